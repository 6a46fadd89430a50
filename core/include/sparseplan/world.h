/* A world is a config brought to life: its plugins loaded and its map read. It is read-only, so
 * any number of planners on any number of threads can share it. */
#ifndef SPARSEPLAN_WORLD_H
#define SPARSEPLAN_WORLD_H

#include <sparseplan/config.h>
#include <sparseplan/geometry.h>

typedef struct spl_world spl_world;

/* A point for a path to pass through: a whole state, or only a position. */
typedef struct spl_via {
    const double *state;
    size_t size;
} spl_via;

/* The world owns it. Later versions may add members at the end. */
typedef struct spl_world_info {
    const char *model; /* the plugins' names */
    const char *searcher;
    const char *sensor; /* those of a list are joined by '+' */
    uint32_t dimensions;
    uint32_t state_size;
    const char *state_names; /* separated by commas */
    bool has_heading;
    bool y_down;   /* pictures of this map show y downward */
    spl_body body; /* what is planned for: the robot, grown by its padding */
    bool bounded;
    spl_box bounds;      /* in the config's coordinates; infinite if not bounded */
    spl_box extent;      /* of the sensor's data, in the config's coordinates */
    const double *start; /* NULL if the config has none */
    const double *goal;
    size_t goal_size;    /* the state size, or the dimensions if the goal is only a position */
    double load_ms;      /* reading the config and the files that it names */
    const char *graph;   /* "sparse", "primitives", "subproblems" or "lattice" */
    double time_limit;   /* seconds a query */
    size_t memory_limit; /* bytes a planner */
    double padding;
    spl_body bare_body;    /* the robot alone */
    double clearance;      /* nearer to an obstacle than this, a path pays */
    double clearance_cost; /* for a unit of length that touches one; 0 without a clearance */
    bool is_graded;        /* the sensor puts a price on free space */
    const spl_via *via;    /* the config's, in order */
    size_t via_count;
} spl_world_info;

/* Validates the config and loads what it names. The config may be destroyed afterwards. */
SPL_EXPORT spl_status spl_world_create(const spl_config *config, spl_world **world,
                                       spl_error *error);
SPL_EXPORT void spl_world_destroy(spl_world *world);

SPL_EXPORT const spl_world_info *spl_world_describe(const spl_world *world);

#endif
