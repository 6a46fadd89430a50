/* Adding up a path that came from anywhere, step by step: its cost, and how it drives. */
#ifndef SPL_PLANNER_TALLY_H
#define SPL_PLANNER_TALLY_H

#include "core/planner/scene/motion.h"

#include <sparseplan/inspect.h>

/* Set the first two members, and zero the rest. */
typedef struct spl_tally {
    spl_robot *robot;
    double noise; /* a piece that is no longer than this is only rounding, and has no gear */
    double cost;
    spl_path_measures measures; /* whose clearance is 0 unless it is watched */
    int gear;
} spl_tally;

/* Measures the clearance where the body stands, and keeps the least from then on. */
void spl_tally_watch_clearance(spl_tally *tally, const spl_piece *still);

/* Adds a step whose pieces are clear, and for which the model charges `cost`. */
void spl_tally_add(spl_tally *tally, spl_pieces pieces, double cost);

#endif
