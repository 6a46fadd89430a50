/* A simulated robot that sees only what is near, and replans as it goes. */
#ifndef SPL_CLI_SIMULATION_H
#define SPL_CLI_SIMULATION_H

#include "core/cli/io/text.h"
#include "core/cli/setup.h"

typedef struct cli_replan {
    size_t state; /* of the driven path, at which the robot stood */
    spl_status status;
    double cost; /* of the plan from there, if it has one */
    spl_stats stats;
} cli_replan;

/* What an animation needs of one replan. */
typedef struct cli_snapshot {
    size_t state;     /* of the driven path, at which the robot stood */
    size_t perceived; /* how many shapes it had perceived by then */
    size_t plan_end;  /* its plan is the states in `plans` from the last snapshot's end to this */
} cli_snapshot;

/* The caller fills in the first members, and zeroes the rest. */
typedef struct cli_simulation {
    const cli_setup *setup; /* whose planner has been given the query */
    const cli_query *query;
    double range;
    double advance;
    bool from_scratch;
    bool animated;

    spl_result result; /* the path that was driven, even if it ends short of the goal */
    bool trapped;      /* there was a way from the start, but there is none from the end */
    spl_error outcome; /* holds the result's message */

    /* Arrays, as bytes. */
    cli_text replans; /* of cli_replan */
    cli_text states;
    cli_text directions;
    cli_text times;       /* of double, for a model that has time */
    cli_text via_indices; /* of size_t, for the via points that it has passed */
    cli_text snapshots;   /* of cli_snapshot, if it is animated */
    cli_text plans;       /* the states of every plan, likewise */
} cli_simulation;

/* Drives until the robot arrives or cannot go on. False if that is not for one of a query's
 * reasons. Release the simulation either way. */
bool cli_simulation_run(cli_simulation *simulation, spl_error *error);
void cli_simulation_release(cli_simulation *simulation);

#endif
