/* What Nav2 asks of a global planner, without ROS: one planner for the node's life, a costmap that
 * changes and rolls, a start that moves, poses to pass, a cancel callback, and Nav2's error codes.
 *
 *     cc global_planner.c -o global_planner $(pkg-config --cflags --libs sparseplan)
 */
#include <sparseplan/sparseplan.h>

#include <stdio.h>
#include <string.h>

#define RESOLUTION 0.05
enum { LETHAL = 254, MOST_CELLS = 240 * 160 };

/* As a nav2_costmap_2d::Costmap2D. */
typedef struct rolling_costmap {
    double origin[2];
    size_t width;
    size_t height;
    unsigned char costs[MOST_CELLS];
} rolling_costmap;

/* Those of nav2_msgs/action/ComputePathToPose. A cancelled goal has none. */
static int error_code(spl_status status) {
    switch (status) {
    case SPL_OK:
    case SPL_CANCELLED:
        return 0; /* NONE */
    case SPL_START_OUTSIDE:
        return 203; /* START_OUTSIDE_MAP */
    case SPL_GOAL_OUTSIDE:
        return 204; /* GOAL_OUTSIDE_MAP */
    case SPL_START_BLOCKED:
        return 205; /* START_OCCUPIED */
    case SPL_GOAL_BLOCKED:
        return 206; /* GOAL_OCCUPIED */
    case SPL_TIME_LIMIT:
        return 207; /* TIMEOUT */
    case SPL_NO_PATH:
        return 208; /* NO_VALID_PATH */
    default:
        return 200; /* UNKNOWN */
    }
}

/* A config that lends the costmap's cells. The planner sweeps the body itself, so only lethal cells
 * block, and not inflated ones. With hysteresis the robot does not dither between two equal ways.
 * Numbers need a decimal point, as the "C" locale gives them. */
static bool describe(const rolling_costmap *map, spl_config **config, spl_error *error) {
    char text[512];
    snprintf(text, sizeof text,
             "model: {plugin: holonomic2d}\n"
             "robot: {robot_radius: 0.2}\n"
             "planner: {hysteresis: 0.05}\n"
             "sensor: {plugin: grid, width: %zu, height: %zu, resolution: %.17g,\n"
             "  origin: [%.17g, %.17g, 0], values: costmap, threshold: %d}\n",
             map->width, map->height, RESOLUTION, map->origin[0], map->origin[1], LETHAL);
    return spl_config_parse(text, strlen(text), "costmap", config, error) == SPL_OK &&
           spl_config_attach(*config, "sensor.cells", map->costs, map->width * map->height,
                             error) == SPL_OK;
}

/* Once, as in configure(). The time limit stands for a parameter, max_planning_time. */
static bool configure(const rolling_costmap *map, spl_world **world, spl_planner **planner,
                      spl_error *error) {
    spl_config *config = NULL;
    const bool done = describe(map, &config, error) &&
                      spl_world_create(config, world, error) == SPL_OK &&
                      spl_planner_create(*world, planner, error) == SPL_OK &&
                      spl_planner_set_step(*planner, RESOLUTION, error) == SPL_OK &&
                      spl_planner_set_time_limit(*planner, 5, error) == SPL_OK;
    spl_config_destroy(config);
    return done;
}

/* Whenever the costmap's origin, size or memory has changed. */
static bool follow_costmap(spl_planner *planner, const rolling_costmap *map, spl_error *error) {
    spl_config *config = NULL;
    const bool done =
        describe(map, &config, error) && spl_planner_set_sensor(planner, config, error) == SPL_OK;
    spl_config_destroy(config);
    return done;
}

/* Whenever the footprint, the radius or the clearance has. */
static bool change_body(spl_planner *planner, const char *yaml, spl_error *error) {
    spl_config *config = NULL;
    const bool done = spl_config_parse(yaml, strlen(yaml), "body", &config, error) == SPL_OK &&
                      spl_planner_set_robot(planner, config, error) == SPL_OK;
    spl_config_destroy(config);
    return done;
}

/* In C++, the context would be createPlan()'s cancel_checker. */
static bool cancel_checker(void *is_cancelled) { return *(const bool *)is_cancelled; }

/* A node holds the costmap's lock for all of this, and publishes result->states. */
static bool create_plan(spl_planner *planner, const char *event, const double start[2],
                        const double goal[2], bool is_cancelled, spl_error *error) {
    if (spl_planner_set_start(planner, start, 2, error) != SPL_OK ||
        spl_planner_set_goal(planner, goal, 2, error) != SPL_OK) {
        return false;
    }
    /* One that came too late for the last goal is not meant for this one. */
    spl_planner_clear_cancel(planner);
    spl_planner_set_cancel_check(planner, cancel_checker, &is_cancelled, 0.01);
    const spl_result *result = spl_planner_plan(planner);
    spl_planner_set_cancel_check(planner, NULL, NULL, 0);

    printf("%s: %s, error code %d", event, spl_status_name(result->status),
           error_code(result->status));
    if (result->status == SPL_OK) {
        printf(", %.2f m", result->length);
    }
    printf("\n");
    return true;
}

/* Stands for the costmap's layers. */
static void mark(rolling_costmap *map, const spl_box *obstacle) {
    for (size_t row = 0; row < map->height; row++) {
        for (size_t column = 0; column < map->width; column++) {
            const double x = map->origin[0] + ((double)column + 0.5) * RESOLUTION;
            const double y = map->origin[1] + ((double)row + 0.5) * RESOLUTION;
            if (x > obstacle->min[0] && x < obstacle->max[0] && y > obstacle->min[1] &&
                y < obstacle->max[1]) {
                map->costs[row * map->width + column] = LETHAL;
            }
        }
    }
}

static const spl_box shelf = {{4, 2, 0}, {5, 5, 0}};
static const spl_box cart = {{4, 0, 0}, {5, 2, 0}};

static bool navigate(spl_planner *planner, rolling_costmap *map, spl_error *error) {
    const double here[2] = {2, 2.6};
    const double goal[2] = {9, 3};
    bool ok = create_plan(planner, "a goal", (const double[2]){1, 3}, goal, false, error) &&
              create_plan(planner, "the robot moves", here, goal, false, error);

    mark(map, &cart);
    ok = ok && spl_planner_region_changed(planner, &cart, error) == SPL_OK &&
         create_plan(planner, "a cart appears", here, goal, false, error);

    ok = ok && change_body(planner, "robot: {robot_radius: 0.6}", error) &&
         create_plan(planner, "it takes a wide load", here, goal, false, error);

    *map = (rolling_costmap){.origin = {1, 0}, .width = 240, .height = 160};
    mark(map, &shelf);
    mark(map, &cart);
    ok = ok && follow_costmap(planner, map, error) &&
         create_plan(planner, "the window rolls and grows", here, goal, false, error);

    const spl_via via = {(const double[2]){3, 7}, 2};
    ok = ok && spl_planner_set_via(planner, &via, 1, error) == SPL_OK &&
         create_plan(planner, "it must call on the way", here, goal, false, error) &&
         spl_planner_set_via(planner, NULL, 0, error) == SPL_OK;

    ok = ok && create_plan(planner, "the goal is cancelled", here, goal, true, error);
    spl_planner_cancel(planner);
    return ok && create_plan(planner, "a cancellation comes late", here, goal, false, error) &&
           create_plan(planner, "a goal on the shelf", here, (const double[2]){4.5, 3}, false,
                       error) &&
           create_plan(planner, "a goal off the window", here, (const double[2]){0.5, 3}, false,
                       error);
}

int main(void) {
    static rolling_costmap map = {.width = 200, .height = 120};
    spl_world *world = NULL;
    spl_planner *planner = NULL;
    spl_error error;
    mark(&map, &shelf);
    const bool ok = configure(&map, &world, &planner, &error) && navigate(planner, &map, &error);
    if (!ok) {
        fprintf(stderr, "%s\n", error.message);
    }
    spl_planner_destroy(planner);
    spl_world_destroy(world);
    return ok ? 0 : 1;
}
