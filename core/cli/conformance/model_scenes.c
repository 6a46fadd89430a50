/* The rules that have a model plan, in scenes that leave any robot room. */
#include "core/cli/conformance/model_calls.h"
#include "core/cli/conformance/rules.h"
#include "core/cli/io/number.h"

#include <sparseplan/planner.h>

enum { MOST_WALLS = 3 };

/* Lengths are in the model's scale. Both ends face along +x. */
typedef struct small_scene {
    const char *rule;
    size_t wall_count;
    double walls[MOST_WALLS][2][2];
    double ends[2][2];
    double shortest; /* about, for a point */
} small_scene;

static const double BOUNDS[2][2] = {{0, 0}, {20, 14}};
static const double FOOTPRINT[4][2] = {{0.3, 0.2}, {-0.3, 0.2}, {-0.3, -0.2}, {0.3, -0.2}};
#define RADIUS 0.2

/* In space, the bounds reach this far up and down, and the walls twice as far. */
#define HEIGHT 2

static const small_scene SCENES[] = {
    {"it plans through a door",
     2,
     {{{9.5, -1}, {10.5, 6.4}}, {{9.5, 7.6}, {10.5, 15}}},
     {{4, 3}, {16, 3}},
     14},
    {"it plans out of a dead end",
     3,
     {{{5, 3.5}, {12, 4}}, {{5, 10}, {12, 10.5}}, {{12, 3.5}, {12.5, 10.5}}},
     {{8, 7}, {17, 7}},
     18},
    {"it plans to a goal beside a wall",
     2,
     {{{2, 10}, {18, 10.5}}, {{8, 5}, {9, 7}}},
     {{4, 3}, {14, 9.7}},
     12.3},
};

/* Puts x and y, and in space a height too. */
static void put_point(cli_text *text, const cli_harness *harness, const double point[2],
                      double height, size_t dimensions) {
    const double scale = cli_model_scale(harness);
    cli_put_numbers(text, (double[]){scale * point[0], scale * point[1], scale * height},
                    dimensions, ", ");
}

/* What is beyond a pose is that of the first state that the model gives there. */
static void put_end(cli_text *text, const cli_harness *harness, const double point[2]) {
    const size_t dimensions = harness->instance->model_info->dimensions;
    const double scale = cli_model_scale(harness);
    const double position[3] = {scale * point[0], scale * point[1], 0};
    double state[CLI_STATE_LIMIT] = {position[0], position[1]};
    if (cli_model_of(harness)->states_at) {
        cli_model_of(harness)->states_at(harness->instance->self, position, 0, state, 1);
    }
    if (cli_model_has_heading(harness)) {
        state[dimensions] = 0;
    }
    cli_put_numbers(text, state, cli_model_state_size(harness), ", ");
}

static void put_config(cli_text *text, const cli_harness *harness, const small_scene *scene) {
    const size_t dimensions = harness->instance->model_info->dimensions;
    cli_put(text, "{sensor: {plugin: line_intersection, boxes: [[");
    for (size_t i = 0; i < 2 * scene->wall_count; i++) {
        cli_put(text, i == 0 ? "" : i % 2 ? ", " : "], [");
        put_point(text, harness, scene->walls[i / 2][i % 2], i % 2 ? 2 * HEIGHT : -2 * HEIGHT,
                  dimensions);
    }
    cli_put(text, "]]}, bounds: {min: [");
    put_point(text, harness, BOUNDS[0], -HEIGHT, dimensions);
    cli_put(text, "], max: [");
    put_point(text, harness, BOUNDS[1], HEIGHT, dimensions);
    if (dimensions == 2 && cli_model_has_heading(harness)) {
        for (size_t i = 0; i < 4; i++) {
            cli_put(text, i == 0 ? "]}, robot: {footprint: [[" : "], [");
            put_point(text, harness, FOOTPRINT[i], 0, 2);
        }
        cli_put(text, "]]");
    } else {
        cli_put(text, "]}, robot: {radius: ");
        cli_put_number(text, RADIUS * cli_model_scale(harness));
    }
    cli_put(text, "}, start: [");
    put_end(text, harness, scene->ends[0]);
    cli_put(text, "], goal: [");
    put_end(text, harness, scene->ends[1]);
    cli_put(text, "]}");
}

static void judge(cli_harness *harness, const small_scene *scene, const spl_result *result) {
    static const char advice[] =
        "A turn should fit within turning_room, and a state part of the way along a motion should "
        "be joined to its ends without a loop";
    const double longest = cli_model_scale(harness) * (1.5 * scene->shortest + 2 * CLI_TAU);
    cli_require(harness, result->status == SPL_OK, "%s: %s. %s", spl_status_name(result->status),
                result->message, result->status == SPL_NO_PATH ? advice : "");
    cli_require(harness, result->length <= longest,
                "its path is %.3g long, and a point's about %.3g. %s", result->length,
                cli_model_scale(harness) * scene->shortest, advice);
}

/* The time limit is the harness's own. */
static void test_scene(cli_harness *harness, uint64_t number) {
    cli_text text = {0};
    put_config(&text, harness, &SCENES[number]);
    cli_harness_describe(harness, "%.*s", (int)text.size, text.bytes ? text.bytes : "");
    cli_harness_announce(harness);
    spl_config *config = NULL;
    spl_world *world = NULL;
    spl_planner *planner = NULL;
    spl_error error = {0};
    if (spl_config_parse(text.bytes, text.size, "the scene", &config, &error) == SPL_OK &&
        harness->set_model(harness->context, config, &error) &&
        spl_world_create(config, &world, &error) == SPL_OK &&
        spl_planner_create(world, &planner, &error) == SPL_OK &&
        spl_planner_set_time_limit(planner, INFINITY, &error) == SPL_OK) {
        judge(harness, &SCENES[number], spl_planner_plan(planner));
    }
    cli_require(harness, error.status == SPL_OK, "%s", error.message);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
    spl_config_destroy(config);
    cli_text_release(&text);
}

void cli_test_model_scenes(cli_harness *harness) {
    if (harness->any_broken) {
        cli_harness_send(harness, CLI_NOTE_REMARK, SPL_OK,
                         "it is not asked to plan, as it broke a rule");
        return;
    }
    for (size_t i = 0; i < sizeof SCENES / sizeof *SCENES; i++) {
        cli_harness_run_once(harness, &(cli_rule){SCENES[i].rule, test_scene}, i);
    }
}
