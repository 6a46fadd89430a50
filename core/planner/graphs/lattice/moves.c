/* Which motions the lattice has: those within its connectivity, less the paper's two prunings. */
#include "core/planner/graphs/lattice/moves.h"

#include "core/geometry/vector.h"

#include <stdlib.h>

/* A motion that turns this much is nearly a loop. Many turn by exactly three quarters, and rounding
 * must not decide for them. */
#define NEAR_FULL_TURN (0.75 * SPL_TAU - SPL_SAME_TURN)

bool spl_site_next(spl_site *site, const spl_site *low, const spl_site *high) {
    for (size_t axis = 0; axis < 3; axis++) {
        if (site->at[axis] < high->at[axis]) {
            site->at[axis]++;
            return true;
        }
        site->at[axis] = low->at[axis];
    }
    return false;
}

void spl_moves_state(const spl_moves *moves, const spl_robot *robot, uint32_t index,
                     const double *position, double *state) {
    memcpy(state, &moves->states.states.items[index * robot->state_size],
           robot->state_size * sizeof *state);
    memcpy(state, position, robot->dimensions * sizeof *state);
}

static int common_divisor(int a, int b) {
    while (b != 0) {
        const int rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static bool is_connected(const spl_robot *robot, const spl_site *step) {
    const int x = abs(step->at[0]);
    const int y = abs(step->at[1]);
    const int z = abs(step->at[2]);
    if (robot->scene->world->options.lattice_connectivity == 0) {
        return x + y + z == 1;
    }
    /* A straight move that is a multiple of another adds nothing. */
    const int multiple = common_divisor(x, common_divisor(y, z));
    return robot->info->flags & SPL_MODEL_STRAIGHT ? multiple == 1 : multiple > 0;
}

/* All the turning in a motion, whether by arcs or from one chord of a curve to the next. */
static double total_turn(spl_pieces pieces) {
    double total = 0;
    for (size_t i = 0; i < pieces.count; i++) {
        const spl_piece *piece = &pieces.items[i];
        total += fabs(piece->turn);
        if (i > 0 && piece->deviation > 0) {
            const spl_piece *last = piece - 1;
            const spl_vec before = spl_sub(spl_vec_of(last->to), spl_vec_of(last->from));
            const spl_vec after = spl_sub(spl_vec_of(piece->to), spl_vec_of(piece->from));
            total += fabs(atan2(spl_cross(before, after), spl_dot(before, after)));
        }
    }
    return total;
}

/* Adds the move with the cheapest motion, unless that turns by `turn_limit` or more. */
static bool add_move(spl_moves *moves, spl_robot *robot, spl_move move, double turn_limit) {
    const double spacing = robot->scene->world->options.lattice_spacing;
    const double position[3] = {move.step.at[0] * spacing, move.step.at[1] * spacing,
                                move.step.at[2] * spacing};
    double far[SPL_STATE_LIMIT];
    spl_moves_state(moves, robot, move.far, position, far);
    const double *near = &moves->states.states.items[move.near * robot->state_size];
    const double *from = moves->backward ? far : near;
    const double *to = moves->backward ? near : far;
    if (spl_motions(robot, from, to, &move.motion, 1) == 1 &&
        total_turn(spl_motion_pieces(robot, from, to, &move.motion)) < turn_limit) {
        spl_move *added = SPL_PUSH(robot->host, &moves->moves);
        if (added) {
            *added = move;
        }
    }
    return !spl_scene_halted(robot->scene);
}

static bool add_moves_from(spl_moves *moves, spl_robot *robot, uint32_t near, double turn_limit) {
    const uint32_t connectivity = robot->scene->world->options.lattice_connectivity;
    const int32_t reach = connectivity > 0 ? (int32_t)connectivity : 1;
    const int32_t rise = robot->dimensions == 3 ? reach : 0;
    const spl_site low = {{-reach, -reach, -rise}};
    const spl_site high = {{reach, reach, rise}};
    spl_move move = {.step = low, .near = near};
    bool ok = true;
    do {
        const size_t count = is_connected(robot, &move.step) ? moves->states.count : 0;
        for (move.far = 0; ok && move.far < count; move.far++) {
            ok = add_move(moves, robot, move, turn_limit);
        }
    } while (ok && spl_site_next(&move.step, &low, &high));
    return ok;
}

static bool add_all_moves(spl_moves *moves, spl_robot *robot, double turn_limit) {
    moves->moves.count = 0;
    for (uint32_t near = 0; near < moves->states.count; near++) {
        moves->first.items[near] = moves->moves.count;
        if (!add_moves_from(moves, robot, near, turn_limit)) {
            return false;
        }
    }
    moves->first.items[moves->states.count] = moves->moves.count;
    return true;
}

static bool can_steer(const spl_moves *moves) {
    for (size_t i = 0; i < moves->moves.count; i++) {
        if (moves->moves.items[i].near != moves->moves.items[i].far) {
            return true;
        }
    }
    return moves->states.count == 1;
}

bool spl_moves_prepare(spl_moves *moves, spl_robot *robot, bool backward) {
    if (moves->ready && moves->backward == backward) {
        return true;
    }
    const double origin[3] = {0};
    moves->backward = backward;
    /* Where the steps are too short for any but a looping turn, the loops must stay. */
    moves->ready = spl_sample_position(robot, origin, 0, &moves->states) &&
                   SPL_RESERVE(robot->host, &moves->first, moves->states.count + 1) &&
                   add_all_moves(moves, robot, NEAR_FULL_TURN) &&
                   (can_steer(moves) || add_all_moves(moves, robot, INFINITY));
    return moves->ready;
}

void spl_moves_release(spl_moves *moves, spl_host *host) {
    spl_samples_release(&moves->states, host);
    SPL_RELEASE(host, &moves->moves);
    SPL_RELEASE(host, &moves->first);
}
