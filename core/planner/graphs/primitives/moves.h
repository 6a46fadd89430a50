/* Motion primitives for any model: the beginnings of its own motions toward its
 * manoeuvres() or, if it has none, toward a ring of states. They only propose where to go. The way
 * there is always asked of the model again. */
#ifndef SPL_PRIMITIVES_MOVES_H
#define SPL_PRIMITIVES_MOVES_H

#include "core/planner/scene/guide.h"
#include "core/planner/scene/surcharge.h"

/* The scale of a set of moves. */
typedef struct spl_stride {
    double length; /* that the body travels */
    double lever;  /* the length that a radian counts as */
} spl_stride;

/* A zeroed set is empty and ready for use. */
typedef struct spl_move_set {
    size_t count;
    double costs[SPL_MOST_MOVES];
    int8_t gears[SPL_MOST_MOVES]; /* 0 if gears have no price */
    SPL_ARRAY(double) ends;
} spl_move_set;

/* Finds the moves that leave a state or, with `arriving`, that lead to it. The ring's states take
 * what is beyond a pose, such as a velocity, from `like`. */
void spl_moves_find(spl_move_set *moves, spl_robot *robot, const double *state, const double *like,
                    bool arriving, spl_stride stride);

/* A pose that is given in the frame of another. */
static inline void spl_pose_place(const spl_robot *robot, const double *frame, spl_vec facing,
                                  const double *local, double *pose) {
    const spl_vec at = spl_add(spl_vec_of(frame), spl_rotate(spl_vec_of(local), facing));
    pose[0] = at.x;
    pose[1] = at.y;
    for (size_t k = 2; k < robot->dimensions + robot->has_heading; k++) {
        pose[k] = frame[k] + local[k];
    }
}

/* The share of a motion that is clear, from its beginning or, with `arriving`, from its end. It is
 * 1 only if the sensor confirms all of it. */
double spl_clear_share(spl_robot *robot, spl_pieces pieces, bool arriving);

#endif
