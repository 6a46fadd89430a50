/* Dynamic programming over a trellis. Only links on the cheapest way are checked for collisions. */
#include "core/planner/refine/trellis.h"

#include <math.h>

/* Gives a link the cheapest motion that has not been refused. */
static void take_next_motion(spl_robot *robot, spl_stage *stage, size_t from, size_t to) {
    spl_trellis_link *link = &stage->links[from][to];
    const double *tail = stage[0].choices[from].state;
    const double *head = stage[1].choices[to].state;
    link->penalty = spl_least_penalty(robot, stage->gear);
    link->motion = spl_ranked_motion(robot, tail, head, link->refused, SPL_REFINE_MOTIONS);
    link->surcharge = spl_motion_soft_cost(robot, tail, head, &link->motion);
}

static void link_to_next(spl_robot *robot, spl_stage *stage) {
    for (size_t from = 0; from < SPL_CHOICES; from++) {
        for (size_t to = 0; to < SPL_CHOICES; to++) {
            spl_trellis_link *link = &stage->links[from][to];
            link->refused = 0;
            link->clear = from == 0 && to == 0;
            if (!stage[0].choices[from].exists || !stage[1].choices[to].exists) {
                *link = (spl_trellis_link){.motion.cost = INFINITY};
            } else if (!link->clear) {
                take_next_motion(robot, stage, from, to);
            }
        }
    }
    stage->blocker = SPL_CLEAR;
}

/* Ties go to the first choice, so that nothing moves without a gain. */
static void choose(spl_stage *stages, size_t count) {
    memset(stages[count - 1].to_go, 0, sizeof stages->to_go);
    for (size_t i = count - 1; i-- > 0;) {
        spl_stage *stage = &stages[i];
        for (size_t from = 0; from < SPL_CHOICES; from++) {
            stage->to_go[from] = INFINITY;
            stage->through[from] = 0;
            for (uint32_t to = 0; to < SPL_CHOICES; to++) {
                const spl_trellis_link *link = &stage->links[from][to];
                const double cost = spl_link_cost(link) + link->penalty + stage[1].to_go[to];
                if (cost < stage->to_go[from]) {
                    stage->to_go[from] = cost;
                    stage->through[from] = to;
                }
            }
        }
    }
    stages[0].chosen = 0;
    for (size_t i = 0; i + 1 < count; i++) {
        stages[i + 1].chosen = stages[i].through[stages[i].chosen];
    }
}

/* Whether the chosen link is clear, at the cost that it was chosen for. If it is blocked, it moves
 * on to its next motion. */
static bool verify(spl_robot *robot, spl_stage *stage, bool sense) {
    spl_trellis_link *link = &stage->links[stage[0].chosen][stage[1].chosen];
    if (link->clear || spl_scene_halted(robot->scene)) {
        return link->clear;
    }
    const double *from = stage[0].choices[stage[0].chosen].state;
    const double *to = stage[1].choices[stage[1].chosen].state;
    const spl_pieces pieces = spl_motion_pieces(robot, from, to, &link->motion);
    const double penalty = spl_motion_penalty(robot, pieces, stage[0].gear, stage[1].gear);
    if (pieces.count == 0 || penalty > link->penalty) {
        link->penalty = penalty;
        return false;
    }
    const uint32_t met = sense ? spl_robot_confirm(robot, pieces.items, pieces.count)
                               : spl_robot_check(robot, pieces.items, pieces.count, 0);
    link->clear = met == SPL_CLEAR;
    if (!link->clear) {
        stage->blocker = met;
        link->refused++;
        take_next_motion(robot, stage, stage[0].chosen, stage[1].chosen);
    }
    return link->clear;
}

bool spl_trellis_solve(spl_robot *robot, spl_stage *stages, size_t count, bool sense) {
    for (size_t i = 0; i + 1 < count; i++) {
        if (spl_scene_halted(robot->scene)) {
            return false;
        }
        link_to_next(robot, &stages[i]);
    }
    bool clear = false;
    while (!clear && !spl_scene_halted(robot->scene)) {
        choose(stages, count);
        clear = true;
        for (size_t i = 0; i + 1 < count; i++) {
            clear &= verify(robot, &stages[i], sense);
        }
    }
    return !spl_scene_failed(robot->scene);
}
