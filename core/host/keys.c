/* The core's own keys, declared as a plugin declares its parameters. */
#include "core/host/keys.h"

#define SECTION(key, required, example)                                                            \
    {                                                                                              \
        .name = (key), .type = SPL_PARAM_SECTION, .flags = (required),                             \
        .help = "a map such as " example                                                           \
    }

static const spl_param top_params[SPL_TOP_KEYS] = {
    [SPL_KEY_MODEL] = SECTION("model", SPL_PARAM_REQUIRED, "{plugin: holonomic2d}"),
    [SPL_KEY_SEARCHER] = SECTION("searcher", 0, "{plugin: astar}"),
    [SPL_KEY_SENSOR] = {.name = "sensor",
                        .type = SPL_PARAM_ANY,
                        .flags = SPL_PARAM_REQUIRED,
                        .help = "a map such as {plugin: grid, map: office.yaml}"},
    [SPL_KEY_ROBOT] = SECTION("robot", 0, "{radius: 0.2}"),
    [SPL_KEY_BOUNDS] = SECTION("bounds", 0, "{min: [0, 0], max: [30, 30]}"),
    [SPL_KEY_START] = {.name = "start", .type = SPL_PARAM_LIST},
    [SPL_KEY_GOAL] = {.name = "goal", .type = SPL_PARAM_LIST},
    [SPL_KEY_VIA] = {.name = "via", .type = SPL_PARAM_LIST},
    [SPL_KEY_PLANNER] = SECTION("planner", 0, "{time_limit: 10}"),
};

static const spl_param robot_params[SPL_ROBOT_KEYS] = {
    [SPL_KEY_RADIUS] = {.name = "radius", .max = SPL_COORDINATE_LIMIT},
    [SPL_KEY_FOOTPRINT] = {.name = "footprint", .type = SPL_PARAM_ANY},
    [SPL_KEY_PADDING] = {.name = "padding", .max = SPL_COORDINATE_LIMIT},
    [SPL_KEY_ROBOT_RADIUS] = {.name = "robot_radius", .max = SPL_COORDINATE_LIMIT},
    [SPL_KEY_FOOTPRINT_PADDING] = {.name = "footprint_padding", .max = SPL_COORDINATE_LIMIT},
    [SPL_KEY_CLEARANCE] = {.name = "clearance", .fallback = "0", .max = SPL_COORDINATE_LIMIT},
    [SPL_KEY_CLEARANCE_COST] = {.name = "clearance_cost", .max = 1e6},
};

static const spl_param bounds_params[SPL_BOUNDS_KEYS] = {
    [SPL_KEY_MIN] = {.name = "min", .type = SPL_PARAM_LIST, .flags = SPL_PARAM_REQUIRED},
    [SPL_KEY_MAX] = {.name = "max", .type = SPL_PARAM_LIST, .flags = SPL_PARAM_REQUIRED},
};

enum {
    GRAPH,
    SENSING,
    REFINE,
    WEIGHT,
    TIME_LIMIT,
    MEMORY_LIMIT,
    START_TOLERANCE,
    GOAL_TOLERANCE,
    HYSTERESIS,
    SENSED_CELL,
    LATTICE,
    PLANNER_KEYS
};

/* Choices are in the order of their enums. */
static const spl_param planner_params[PLANNER_KEYS] = {
    [GRAPH] = {.name = "graph",
               .type = SPL_PARAM_CHOICE,
               .fallback = "sparse",
               .choices = "sparse|subproblems|lattice|primitives"},
    [SENSING] = {.name = "sensing",
                 .type = SPL_PARAM_CHOICE,
                 .fallback = "auto",
                 .choices = "auto|edge|path"},
    [REFINE] = {.name = "refine", .type = SPL_PARAM_BOOLEAN, .fallback = "true"},
    [WEIGHT] = {.name = "weight", .fallback = "1", .min = 1, .max = 1e6},
    [TIME_LIMIT] = {.name = "time_limit",
                    .flags = SPL_PARAM_ABOVE_MIN,
                    .fallback = "10",
                    .max = 1e9},
    [MEMORY_LIMIT] = {.name = "memory_limit",
                      .flags = SPL_PARAM_ABOVE_MIN,
                      .fallback = "4096",
                      .max = 1e9},
    [START_TOLERANCE] = {.name = "start_tolerance", .fallback = "0", .max = SPL_COORDINATE_LIMIT},
    [GOAL_TOLERANCE] = {.name = "goal_tolerance", .fallback = "0", .max = SPL_COORDINATE_LIMIT},
    [HYSTERESIS] = {.name = "hysteresis", .fallback = "0", .max = 1},
    [SENSED_CELL] = {.name = "sensed_cell",
                     .flags = SPL_PARAM_ABOVE_MIN,
                     .max = SPL_COORDINATE_LIMIT},
    [LATTICE] = SECTION("lattice", 0, "{spacing: 0.25, connectivity: 4}"),
};

enum { SPACING, CONNECTIVITY, LATTICE_KEYS };

static const spl_param lattice_params[LATTICE_KEYS] = {
    [SPACING] = {.name = "spacing",
                 .flags = SPL_PARAM_ABOVE_MIN,
                 .fallback = "0.25",
                 .max = SPL_COORDINATE_LIMIT},
    [CONNECTIVITY] = {.name = "connectivity",
                      .type = SPL_PARAM_INTEGER,
                      .fallback = "4",
                      .max = 32},
};

const spl_schema spl_top_schema = {"", top_params, SPL_TOP_KEYS, NULL};
const spl_schema spl_robot_schema = {"robot", robot_params, SPL_ROBOT_KEYS, NULL};
const spl_schema spl_bounds_schema = {"bounds", bounds_params, SPL_BOUNDS_KEYS, NULL};
const spl_schema spl_planner_schema = {"planner", planner_params, PLANNER_KEYS, NULL};
const spl_schema spl_lattice_schema = {"planner.lattice", lattice_params, LATTICE_KEYS, NULL};

bool spl_read_options(spl_sources *sources, const spl_value *section, spl_options *options) {
    const spl_value *planner[PLANNER_KEYS];
    const spl_value *lattice[LATTICE_KEYS];
    if (!spl_schema_bind(sources, &spl_planner_schema, section, planner) ||
        !spl_schema_bind(sources, &spl_lattice_schema, planner[LATTICE], lattice)) {
        return false;
    }
    const double bytes = planner[MEMORY_LIMIT]->number * SPL_MEGABYTE;
    *options = (spl_options){
        .graph = (spl_graph_choice)planner[GRAPH]->number,
        .sensing = (spl_sensing)planner[SENSING]->number,
        .refine = planner[REFINE]->number != 0,
        .weight = planner[WEIGHT]->number,
        .time_limit = planner[TIME_LIMIT]->number,
        .memory_limit = bytes < (double)SIZE_MAX ? (size_t)bytes : SIZE_MAX,
        .start_tolerance = planner[START_TOLERANCE]->number,
        .goal_tolerance = planner[GOAL_TOLERANCE]->number,
        .hysteresis = planner[HYSTERESIS]->number,
        .sensed_cell = planner[SENSED_CELL] ? planner[SENSED_CELL]->number : 0,
        .lattice_spacing = lattice[SPACING]->number,
        .lattice_connectivity = (uint32_t)lattice[CONNECTIVITY]->number,
    };
    return true;
}
