/* Plans from a program of your own, then replans around an obstacle that has appeared.
 *
 *     cc embed.c -o embed $(pkg-config --cflags --libs sparseplan)
 */
#include <sparseplan/sparseplan.h>

#include <stdio.h>
#include <string.h>

static const char settings[] = "model: {plugin: holonomic2d}\n"
                               "sensor: {plugin: line_intersection, boxes: [[4, -1, 6, 3]]}\n"
                               "start: [0, 0]\n"
                               "goal: [10, 0]\n";

static bool plan_and_print(spl_planner *planner) {
    const spl_result *result = spl_planner_plan(planner);
    if (result->status != SPL_OK) {
        fprintf(stderr, "%s: %s\n", spl_status_name(result->status), result->message);
        return false;
    }
    printf("cost %.3f:", result->cost);
    for (size_t i = 0; i < result->state_count; i++) {
        printf(" (%.1f, %.1f)", result->states[2 * i], result->states[2 * i + 1]);
    }
    printf("\n");
    return true;
}

int main(void) {
    const spl_shape crate = {.kind = SPL_SHAPE_RECTANGLE, .bounds = {{4, -5, 0}, {6, -1, 0}}};
    spl_config *config = NULL;
    spl_world *world = NULL;
    spl_planner *planner = NULL;
    spl_error error = {SPL_OK, ""};

    const bool solved =
        spl_config_parse(settings, strlen(settings), "settings", &config, &error) == SPL_OK &&
        spl_world_create(config, &world, &error) == SPL_OK &&
        spl_planner_create(world, &planner, &error) == SPL_OK && plan_and_print(planner) &&
        spl_planner_add_obstacle(planner, &crate, NULL, &error) == SPL_OK &&
        plan_and_print(planner);
    if (error.status != SPL_OK) {
        fprintf(stderr, "%s\n", error.message);
    }

    spl_planner_destroy(planner);
    spl_world_destroy(world);
    spl_config_destroy(config);
    return solved ? 0 : 1;
}
