/* The steps of a path that came from anywhere, and the ways in which the model can drive them. */
#ifndef SPL_PLANNER_PATH_STEPS_H
#define SPL_PLANNER_PATH_STEPS_H

#include "core/planner/scene/motion.h"

/* Radians. No step of a path that the planner gives turns more, as sparseplan(1) promises. */
#define SPL_WIDEST_STEP (2 * SPL_PI / 180)

/* How far a path's numbers may be from those that were meant, judging by their digits. */
typedef struct spl_rounding {
    double position;
    double heading;
    double shift; /* how far the body may shift to clear an obstacle; 0 for an exact path */
} spl_rounding;

spl_rounding spl_rounding_of(const spl_robot *robot, const double *states, size_t count);

/* What rounding has been asked to excuse. True rounding cancels out from one step to the next,
 * while a slide or a tight turn in many tiny steps adds up. It starts at zero. */
typedef struct spl_drift {
    double aside;
    double shortfall; /* of the length that the turning needs */
} spl_drift;

/* Whether two poses lie, within rounding, on one straight, arc or helix that the model can drive.
 */
bool spl_step_is_arc(spl_robot *robot, const double *from, const double *to,
                     const spl_rounding *rounding, spl_drift *drift, double *cost);

/* The same for a robot that slides, and a short step at any angle to the heading. */
bool spl_step_is_slide(spl_robot *robot, const double *from, const double *to,
                       const spl_rounding *rounding, double *cost);

/* That straight or arc, through both positions. */
spl_piece spl_step_arc(const spl_robot *robot, const double *from, const double *to);

/* Whether a motion with these pieces goes directly, rather than by a loop or a manoeuvre. */
bool spl_step_is_direct(const spl_robot *robot, spl_pieces pieces, const spl_rounding *rounding);

#endif
