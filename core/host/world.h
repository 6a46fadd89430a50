/* The inside of a world: all that a config says, validated, with its plugins instantiated. */
#ifndef SPL_HOST_WORLD_H
#define SPL_HOST_WORLD_H

#include "core/config/limits.h"

#include <sparseplan/model.h>
#include <sparseplan/searcher.h>
#include <sparseplan/sensor.h>
#include <sparseplan/world.h>

/* The most numbers in a model's state. */
#define SPL_STATE_LIMIT SPL_MODEL_STATE_LIMIT

typedef enum spl_graph_choice {
    SPL_GRAPH_SPARSE,
    SPL_GRAPH_SUBPROBLEMS,
    SPL_GRAPH_LATTICE,
    SPL_GRAPH_PRIMITIVES
} spl_graph_choice;

typedef enum spl_sensing { SPL_SENSING_AUTO, SPL_SENSING_EDGE, SPL_SENSING_PATH } spl_sensing;

/* The config's `planner` section. */
typedef struct spl_options {
    spl_graph_choice graph;
    spl_sensing sensing;
    bool refine;
    double weight;
    double time_limit;      /* seconds */
    size_t memory_limit;    /* bytes */
    double start_tolerance; /* 0 when off */
    double goal_tolerance;  /* 0 when off */
    double hysteresis;      /* 0 when off */
    double sensed_cell;     /* 0 when off */
    double lattice_spacing;
    uint32_t lattice_connectivity;
} spl_options;

struct spl_world {
    spl_world_info info; /* the body's margin is 0: each planner sets its own */
    spl_options options;
    bool has_given_bounds; /* from the config, and not from the sensor */

    /* The tables are copies, in which what a plugin lacks is NULL. */
    spl_model model;
    void *model_self;
    spl_model_info model_info;

    spl_searcher searcher;
    void *searcher_self;

    spl_sensor sensor;
    void *sensor_self;
    spl_sensor_info sensor_info;
};

typedef enum spl_section { SPL_SECTION_MODEL, SPL_SECTION_ROBOT, SPL_SECTION_SENSOR } spl_section;

/* Makes a world like `base`, but for one section of a config. It
 * owns only that part, and points to the rest. spl_world_destroy() releases it. */
spl_status spl_world_derive(const spl_world *base, const spl_config *config, spl_section section,
                            spl_world **world, spl_error *error);

#endif
