/* The inside of a planner, for the files that implement the embedding API. */
#ifndef SPL_PLANNER_STATE_H
#define SPL_PLANNER_STATE_H

#include "core/planner/graph.h"
#include "core/planner/refine.h"

/* A start or a goal. */
typedef struct spl_end {
    size_t size;                    /* how many numbers were given; 0 until it is set */
    double given[SPL_STATE_LIMIT];  /* in the config's coordinates */
    double placed[SPL_STATE_LIMIT]; /* in the scene's: a whole state, clear of obstacles */
} spl_end;

struct spl_planner {
    spl_services services;
    const spl_world *world;
    spl_senses senses;
    spl_scene scene;
    spl_box contents; /* holds the sensor's data and the added obstacles, in the scene's terms */
    spl_end start;
    spl_end goal;
    double step;

    const spl_graph_kind *kind;
    spl_search *graph;
    spl_change change; /* what the graph has yet to hear */
    spl_refiner *refiner;
    spl_samples samples;

    /* The last answer, and whether it is still the best way along itself unless blocked. */
    spl_route route;
    bool route_holds;

    spl_result result;
    spl_error outcome; /* holds the result's message, which outlives other calls' failures */
    SPL_ARRAY(double) states;
    SPL_ARRAY(int8_t) directions;
    double pending_seconds; /* spent on changes, and owed to the next query's plan_ms */
};

/* Starts a call of the API: clears the last failure, and lifts the time limit. */
void spl_planner_begin(spl_planner *planner);

/* Sets the scene's hair and region to suit its contents and these positions, which are in the
 * scene's coordinates and `stride` apart. The graph is dropped if they must change. */
void spl_planner_fit_scene(spl_planner *planner, const double *positions, size_t count,
                           size_t stride);

/* Copies a state from the config's coordinates to the scene's. */
void spl_planner_to_scene(const spl_planner *planner, const double *state, size_t size,
                          double *local);

/* Adds a complete shape, in the scene's coordinates, to `senses.added`. It gives the id there, or
 * SPL_ABSENT if there is no memory. */
uint32_t spl_planner_add_shape(spl_planner *planner, const spl_shape *shape);

#endif
