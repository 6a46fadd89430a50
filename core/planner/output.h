/* Writing a route out as the states of a result. */
#ifndef SPL_PLANNER_OUTPUT_H
#define SPL_PLANNER_OUTPUT_H

#include "core/planner/ends.h"
#include "core/planner/scene/route.h"

#include <sparseplan/planner.h>

/* A zeroed output is ready for use. */
typedef struct spl_output {
    double step; /* the longest gap between states; 0 for no limit */
    double length;
    SPL_ARRAY(double) states;
    SPL_ARRAY(int8_t) directions;
    SPL_ARRAY(double) times;
    SPL_ARRAY(size_t) via_indices;
} spl_output;

/* Fills in the result's path and cost. It does not stop for the time limit or a cancellation. */
bool spl_output_write(spl_output *output, spl_robot *robot, const spl_route *route,
                      const spl_ends *ends, spl_result *result);

void spl_output_release(spl_output *output, spl_host *host);

#endif
