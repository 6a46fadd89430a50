/* Writing the planner's route out as the states of its result. */
#ifndef SPL_PLANNER_OUTPUT_H
#define SPL_PLANNER_OUTPUT_H

#include "core/planner/state.h"

/* Fills in the result's path and cost. It does not stop for the time limit or a cancellation. */
bool spl_write_path(spl_planner *planner);

#endif
