/* Checking a motion against the known map, with what is remembered of its end arcs. */
#include "core/planner/graphs/contact/blocked_arcs.h"

#include "core/geometry/vector.h"

/* The limit for a piece that leaves a state or arrives at it. NULL unless it is an arc of the
 * radius that the limit is for. A wheeled robot's centre of turning lies abeam, so its side follows
 * from the direction of travel. */
static inline spl_arc_limit *limit_of(spl_blocked_arcs *blocked, const spl_piece *piece,
                                      bool arrives) {
    if (piece->turn == 0 || piece->deviation != 0) {
        return NULL;
    }
    const bool left = (piece->turn > 0) == (piece->direction > 0);
    spl_arc_limit *limit = &blocked->arcs[2 * left + ((piece->turn > 0) != arrives)];
    const double radius = spl_distance(piece->from, piece->centre, 2);
    if (limit->turn == 0) {
        limit->radius = (float)radius;
    }
    return fabs(radius - limit->radius) <= SPL_FLOAT_ROUNDING * radius ? limit : NULL;
}

uint32_t spl_blocked_arcs_check(const spl_robot *robot, spl_pieces pieces, spl_blocked_arcs *tail,
                                spl_blocked_arcs *head, bool head_first) {
    const size_t count = pieces.count;
    const spl_piece *ends[2] = {pieces.items, &pieces.items[count - 1]};
    spl_arc_limit *limits[2] = {limit_of(tail, ends[0], false), limit_of(head, ends[1], true)};
    for (size_t i = 0; i < 2; i++) {
        if (limits[i] && limits[i]->turn > 0 && fabs(ends[i]->turn) >= limits[i]->turn &&
            !spl_scene_is_gone(robot->scene, limits[i]->blocker)) {
            return limits[i]->blocker;
        }
    }
    for (size_t k = 0; k < 2 && k < count; k++) {
        const size_t i = k ^ head_first;
        const uint32_t met = spl_robot_check(robot, ends[i], 1, 0);
        if (met != SPL_CLEAR) {
            if (limits[i] && met != SPL_HALTED) {
                limits[i]->turn = (float)(fabs(ends[i]->turn) * (1 + SPL_FLOAT_ROUNDING));
                limits[i]->blocker = met;
            }
            return met;
        }
    }
    return count > 2 ? spl_robot_check(robot, ends[0] + 1, count - 2, 0) : SPL_CLEAR;
}
