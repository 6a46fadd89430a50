/* Cutting a route's motions into the states of a path. */
#include "core/planner/output.h"

#include "core/geometry/piece.h"
#include "core/geometry/vector.h"
#include "core/planner/path_steps.h"

/* It is promised to users in sparseplan(1). */
#define STATE_COUNT_LIMIT 10000000

/* Appends a state of the scene's, reached in the given direction unless it is the first. */
static bool append(spl_output *output, const spl_robot *robot, const double *state,
                   int32_t direction) {
    const size_t at = output->states.count;
    if (!SPL_RESERVE(robot->host, &output->states, at + robot->state_size) ||
        !SPL_RESERVE(robot->host, &output->directions, output->directions.count + 1)) {
        return false;
    }
    spl_robot_from_scene(robot, state, &output->states.items[at]);
    output->states.count += robot->state_size;
    if (at > 0) {
        output->directions.items[output->directions.count++] = direction < 0 ? -1 : 1;
    }
    return true;
}

/* Appends the time after a fraction of a motion, if the model has any. */
static bool append_time(spl_output *output, const spl_robot *robot, const spl_route *route,
                        size_t leg, double departure, double fraction) {
    if (!robot->model->time_at) {
        return true;
    }
    const double time = spl_motion_time(robot, spl_route_state(route, robot, leg),
                                        spl_route_state(route, robot, leg + 1),
                                        &route->waypoints.items[leg].motion, fraction);
    double *slot = time >= 0 ? SPL_PUSH(robot->host, &output->times) : NULL;
    if (slot) {
        *slot = departure + time;
    }
    return slot;
}

/* Into how many steps a piece is cut; 0 if that would be too many. */
static size_t count_steps(const spl_output *output, const spl_robot *robot,
                          const spl_piece *piece) {
    double steps = spl_max(1, ceil(fabs(piece->turn) / SPL_WIDEST_STEP));
    if (output->step > 0) {
        /* A chord's curve is longer than the chord, and is not run at an even speed. */
        const double length = piece->deviation > 0
                                  ? 2 * spl_piece_length(piece) + 4 * piece->deviation
                                  : spl_piece_length(piece);
        steps = spl_max(steps,
                        ceil((length + SPL_END_SHIFT_STANDOFFS * robot->standoff) / output->step));
    }
    if (steps + (double)output->directions.count >= STATE_COUNT_LIMIT) {
        spl_host *host = robot->host;
        return host->fail(host, SPL_BAD_INPUT, NULL,
                          "step: the path would pass the limit of %d states", STATE_COUNT_LIMIT);
    }
    return (size_t)steps;
}

/* Rounding would hide which curve joins the ends of so short a chord, so it is not a step. */
static bool is_negligible(const spl_output *output, const spl_robot *robot,
                          const spl_piece *piece) {
    return output->step == 0 && piece->deviation > 0 &&
           spl_piece_length(piece) < SPL_NEGLIGIBLE_STANDOFFS * robot->standoff;
}

static bool write_leg(spl_output *output, spl_robot *robot, const spl_route *route, size_t leg) {
    const double *from = spl_route_state(route, robot, leg);
    const double *to = spl_route_state(route, robot, leg + 1);
    const spl_motion *motion = &route->waypoints.items[leg].motion;
    const spl_pieces pieces = spl_motion_pieces(robot, from, to, motion);
    const double departure = output->times.items[output->times.count - 1];
    double begun = 0;
    for (size_t i = 0; i < pieces.count; i++) {
        const spl_piece *piece = &pieces.items[i];
        output->length += spl_piece_length(piece);
        if (i + 1 < pieces.count && is_negligible(output, robot, piece)) {
            begun = piece->until;
            continue;
        }
        const size_t steps = count_steps(output, robot, piece);
        for (size_t step = 1; step <= steps; step++) {
            double state[SPL_STATE_LIMIT];
            const bool is_last = step == steps && i + 1 == pieces.count;
            const double part = (piece->until - begun) * (double)step / (double)steps;
            const double fraction = step == steps ? piece->until : begun + part;
            if ((!is_last && !spl_motion_state(robot, from, to, motion, fraction, state)) ||
                !append(output, robot, is_last ? to : state, piece->direction) ||
                !append_time(output, robot, route, leg, departure, fraction)) {
                return false;
            }
        }
        if (steps == 0) {
            return false;
        }
        begun = piece->until;
    }
    return pieces.count > 0;
}

bool spl_output_write(spl_output *output, spl_robot *robot, const spl_route *route,
                      const spl_ends *ends, spl_result *result) {
    const size_t size = robot->state_size;
    output->states.count = output->directions.count = 0;
    output->via_indices.count = 0;
    output->length = 0;
    if (!SPL_RESERVE(robot->host, &output->via_indices, ends->via.count) ||
        !SPL_RESERVE(robot->host, &output->times, 1) ||
        !append(output, robot, route->states.items, 1)) {
        return false;
    }
    output->times.items[0] = 0;
    output->times.count = 1;
    for (size_t leg = 0; leg + 1 < route->waypoints.count; leg++) {
        if (route->waypoints.items[leg].pin != SPL_UNPINNED) {
            output->via_indices.items[output->via_indices.count++] = output->directions.count;
        }
        const bool is_needed = route->waypoints.items[leg].motion.cost > 0 ||
                               (leg + 2 == route->waypoints.count && output->states.count == size);
        if (is_needed && !write_leg(output, robot, route, leg)) {
            return false;
        }
    }
    /* The ends are those that were given, to the bit, though they were placed a standoff away. */
    double *states = output->states.items;
    if (!ends->goal_moved) {
        memcpy(&states[output->states.count - size], ends->goal.given,
               ends->goal.size * sizeof *states);
    }
    if (!ends->start_moved) {
        memcpy(states, ends->start.given, size * sizeof *states);
    }
    result->state_count = output->directions.count + 1;
    result->states = states;
    result->directions = output->directions.items;
    result->times = robot->model->time_at ? output->times.items : NULL;
    result->via_indices = output->via_indices.items;
    result->via_count = output->via_indices.count;
    result->length = output->length;
    result->cost = spl_route_cost(route);
    return true;
}

void spl_output_release(spl_output *output, spl_host *host) {
    SPL_RELEASE(host, &output->states);
    SPL_RELEASE(host, &output->directions);
    SPL_RELEASE(host, &output->times);
    SPL_RELEASE(host, &output->via_indices);
}
