/* The parts of a planner, for the files that implement the embedding API. Each part is kept by the
 * file that declares it. */
#ifndef SPL_PLANNER_STATE_H
#define SPL_PLANNER_STATE_H

#include "core/planner/ends.h"
#include "core/planner/hysteresis.h"
#include "core/planner/legs.h"
#include "core/planner/output.h"
#include "core/planner/perception.h"
#include "core/planner/strategy.h"

#include <sparseplan/planner.h>

struct spl_planner {
    spl_services services;
    spl_world world;      /* a copy of the one that it was made for, with what has been set since */
    spl_world *own_model; /* these hold what has replaced the world's own; or NULL */
    spl_world *own_robot;
    spl_world *own_sensor;
    spl_scene scene;
    spl_robot robot;
    spl_ends ends;
    spl_strategy *strategy;
    spl_legs legs;
    spl_hysteresis hysteresis;
    spl_perception perception;
    spl_output output;

    spl_result result;
    spl_error outcome;      /* holds the result's message, which outlives other calls' failures */
    double pending_seconds; /* spent on changes, and owed to the next query's plan_ms */
};

/* Opens a strategy for the robot as it now is, in place of the last. After a failure the last is as
 * it was. */
bool spl_planner_renew_strategy(spl_planner *planner);

/* Starts a call of the API: clears the last failure, and lifts the time limit. */
void spl_planner_begin(spl_planner *planner);

/* Fits the robot to two positions in the config's coordinates. The graph is dropped if it must be.
 */
void spl_planner_fit(spl_planner *planner, const double *start, const double *goal);

#endif
