/* Writing the planner's route out as the states of its result. */
#include "core/planner/output.h"

#include "core/geometry/piece.h"
#include "core/geometry/vector.h"

#define WIDEST_TURN (2 * SPL_PI / 180)
#define SPECK_HAIRS 100
#define STATE_COUNT_LIMIT 10000000

/* Appends a state of the scene's, reached in the given direction unless it is the first. */
static bool append(spl_planner *planner, const double *state, int32_t direction) {
    spl_scene *scene = &planner->scene;
    const size_t at = planner->states.count;
    if (!SPL_RESERVE(scene->host, &planner->states, at + scene->state_size) ||
        !SPL_RESERVE(scene->host, &planner->directions, planner->directions.count + 1)) {
        return false;
    }
    const double *origin = planner->world->sensor_info.origin;
    for (size_t i = 0; i < scene->state_size; i++) {
        planner->states.items[at + i] = i < scene->dimensions ? state[i] + origin[i] : state[i];
    }
    planner->states.count += scene->state_size;
    if (at > 0) {
        planner->directions.items[planner->directions.count++] = direction < 0 ? -1 : 1;
    }
    return true;
}

/* Into how many steps a piece is cut; 0 if that would be too many. */
static size_t count_steps(spl_planner *planner, const spl_piece *piece) {
    double steps = spl_max(1, ceil(fabs(piece->turn) / WIDEST_TURN));
    if (planner->step > 0) {
        /* A chord's curve is longer than the chord, and is not run at an even speed. */
        const double length = piece->deviation > 0
                                  ? 2 * spl_piece_length(piece) + 4 * piece->deviation
                                  : spl_piece_length(piece);
        steps = spl_max(steps, ceil((length + 4 * planner->scene.hair) / planner->step));
    }
    if (steps + (double)planner->directions.count > STATE_COUNT_LIMIT) {
        spl_host *host = planner->scene.host;
        return host->fail(host, SPL_BAD_INPUT, NULL,
                          "step: the path would pass the limit of %d states", STATE_COUNT_LIMIT);
    }
    return (size_t)steps;
}

/* Rounding would hide which curve joins the ends of so short a chord, so it is not a step. */
static bool is_speck(const spl_planner *planner, const spl_piece *piece) {
    return planner->step == 0 && piece->deviation > 0 &&
           spl_piece_length(piece) < SPECK_HAIRS * planner->scene.hair;
}

static bool write_leg(spl_planner *planner, size_t leg) {
    spl_scene *scene = &planner->scene;
    const spl_world *world = planner->world;
    const double *from = spl_route_state(&planner->route, scene, leg);
    const double *to = spl_route_state(&planner->route, scene, leg + 1);
    const spl_motion *motion = &planner->route.joints.items[leg].motion;
    if (!spl_motion_pieces(scene, from, to, motion)) {
        return false;
    }
    double begun = 0;
    for (size_t i = 0; i < scene->pieces.count; i++) {
        const spl_piece *piece = &scene->pieces.items[i];
        if (i + 1 < scene->pieces.count && is_speck(planner, piece)) {
            begun = piece->until;
            continue;
        }
        const size_t steps = count_steps(planner, piece);
        for (size_t step = 1; step <= steps; step++) {
            double state[SPL_STATE_LIMIT];
            const bool is_last = step == steps && i + 1 == scene->pieces.count;
            if (!is_last) {
                const double part = (piece->until - begun) * (double)step / (double)steps;
                world->model.state_at(world->model_self, from, to, motion,
                                      step == steps ? piece->until : begun + part, state);
            }
            if (!append(planner, is_last ? to : state, piece->direction)) {
                return false;
            }
        }
        if (steps == 0) {
            return false;
        }
        begun = piece->until;
    }
    return true;
}

bool spl_write_path(spl_planner *planner) {
    const spl_route *route = &planner->route;
    const size_t size = planner->scene.state_size;
    planner->states.count = planner->directions.count = 0;
    if (!append(planner, route->states.items, 1)) {
        return false;
    }
    for (size_t leg = 0; leg + 1 < route->joints.count; leg++) {
        const bool is_needed = route->joints.items[leg].motion.cost > 0 ||
                               (leg + 2 == route->joints.count && planner->states.count == size);
        if (is_needed && !write_leg(planner, leg)) {
            return false;
        }
    }
    /* The ends are those that were given, to the bit, though they were placed a hair away. */
    spl_result *result = &planner->result;
    double *states = planner->states.items;
    if (!result->goal_moved) {
        memcpy(&states[planner->states.count - size], planner->goal.given,
               planner->goal.size * sizeof *states);
    }
    memcpy(states, planner->start.given, size * sizeof *states);
    result->state_count = planner->directions.count + 1;
    result->states = states;
    result->directions = planner->directions.items;
    result->cost = spl_route_cost(route);
    return true;
}
