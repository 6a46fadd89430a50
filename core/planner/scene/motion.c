/* Calls to the model, with its answers checked. */
#include "core/planner/scene/motion.h"

#include "core/geometry/piece.h"
#include "core/geometry/shape.h"
#include "core/geometry/vector.h"
#include "core/planner/scene/defaults.h"

#include <sparseplan/kit/angle.h>

static bool blame_model(const spl_robot *robot, const char *fault) {
    return robot->host->fail(robot->host, SPL_PLUGIN_ERROR, NULL, "model %s: %s",
                             robot->model->plugin.name, fault);
}

static bool are_finite(const double *numbers, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += numbers[i];
    }
    return isfinite(sum);
}

size_t spl_motions(const spl_robot *robot, const double *from, const double *to,
                   spl_motion *motions, size_t capacity) {
    const size_t count = robot->model->motions(robot->model_self, from, to, motions, capacity);
    if (count > capacity) {
        return blame_model(robot, "motions() returned more than it had room for");
    }
    for (size_t i = 0; i < count; i++) {
        if (!(motions[i].cost >= 0 && motions[i].cost < INFINITY)) {
            return blame_model(robot, "motions() gave a cost that is NaN, negative or infinite");
        }
    }
    return count;
}

spl_motion spl_ranked_motion(const spl_robot *robot, const double *from, const double *to,
                             size_t rank, size_t limit) {
    spl_motion motions[SPL_MOTION_LIMIT];
    return rank < limit && spl_motions(robot, from, to, motions, rank + 1) > rank
               ? motions[rank]
               : (spl_motion){.cost = INFINITY};
}

double spl_free_cost(const spl_robot *robot, const double *from, const double *to) {
    spl_motion motion;
    return spl_motions(robot, from, to, &motion, 1) ? motion.cost : INFINITY;
}

double spl_position_bound(const spl_robot *robot, const double *from, const double *to) {
    return robot->info->cost_per_length * spl_distance(from, to, robot->dimensions);
}

void spl_lower_bounds(const spl_robot *robot, const double *from, size_t from_stride,
                      const double *to, size_t to_stride, size_t count, double *bounds) {
    if (!robot->model->lower_bounds) {
        for (size_t i = 0; i < count; i++) {
            bounds[i] = spl_position_bound(robot, &from[i * from_stride], &to[i * to_stride]);
        }
        return;
    }
    robot->model->lower_bounds(robot->model_self, from, from_stride, to, to_stride, count, bounds);
    for (size_t i = 0; i < count; i++) {
        if (!(bounds[i] >= 0)) {
            blame_model(robot, "lower_bounds() gave a cost that is NaN or negative");
            bounds[i] = 0;
        }
    }
}

double spl_query_bound(const spl_robot *robot, const spl_query *query) {
    const double distance = spl_position_bound(robot, query->start, query->goal);
    double bound = 0;
    if (!query->goal_is_position && robot->info->flags & SPL_MODEL_OPTIMAL) {
        bound = spl_free_cost(robot, query->start, query->goal);
    } else if (!query->goal_is_position) {
        spl_lower_bounds(robot, query->start, 0, query->goal, 0, 1, &bound);
    }
    return spl_max(distance, bound);
}

/* It has memory of its own, as the caller may be holding the robot's pieces. */
static bool state_on_pieces(const spl_robot *robot, const double *from, const double *to,
                            const spl_motion *motion, double fraction, double *state) {
    spl_piece few[SPL_USUAL_PIECES];
    const size_t count =
        robot->model->pieces(robot->model_self, from, to, motion, few, SPL_USUAL_PIECES);
    spl_piece *pieces =
        count > SPL_USUAL_PIECES ? spl_allocate(robot->host, count, sizeof *pieces) : few;
    if (pieces && pieces != few) {
        robot->model->pieces(robot->model_self, from, to, motion, pieces, count);
    }
    const bool is_known =
        pieces && count > 0 && spl_default_state_at(robot, pieces, count, fraction, state);
    spl_free(robot->host, pieces == few ? NULL : pieces);
    return is_known ||
           blame_model(robot, "pieces() gave a chord or nothing, so it needs state_at()");
}

bool spl_motion_state(const spl_robot *robot, const double *from, const double *to,
                      const spl_motion *motion, double fraction, double *state) {
    bool is_known = true;
    if (robot->model->state_at) {
        robot->model->state_at(robot->model_self, from, to, motion, fraction, state);
    } else if (fraction < 1) {
        is_known = state_on_pieces(robot, from, to, motion, fraction, state);
    } else {
        memcpy(state, to, robot->state_size * sizeof *state);
    }
    if (is_known && are_finite(state, robot->state_size)) {
        return true;
    }
    memcpy(state, from, robot->state_size * sizeof *state);
    return blame_model(robot, "a state along a motion is not finite");
}

double spl_motion_time(const spl_robot *robot, const double *from, const double *to,
                       const spl_motion *motion, double fraction) {
    const double time = robot->model->time_at(robot->model_self, from, to, motion, fraction);
    if (time >= 0 && time < INFINITY) {
        return time;
    }
    blame_model(robot, "time_at() gave a time that is NaN, negative or infinite");
    return -1;
}

static bool are_near(const spl_robot *robot, const double *a, const double *b) {
    double gap = 0;
    for (size_t axis = 0; axis < robot->dimensions; axis++) {
        gap += fabs(a[axis] - b[axis]);
    }
    return gap <= SPL_NEGLIGIBLE_STANDOFFS * robot->standoff;
}

/* A gap in the pieces would be a stretch of the path that nothing checks. */
static bool pieces_join(const spl_robot *robot, const double *from, const double *to) {
    for (size_t i = 0; i < robot->pieces.count; i++) {
        const spl_piece *piece = &robot->pieces.items[i];
        if (!are_near(robot, from, piece->from) || !(fabs(piece->turn) <= SPL_TAU) ||
            !(piece->deviation >= 0)) {
            return false;
        }
        from = piece->to;
    }
    return robot->pieces.count > 0 && are_near(robot, from, to);
}

/* A model does not know the body. So each chord is given the heading of its middle, and a deviation
 * that covers the footprint's swing from there to either end. */
static void allow_for_swing(spl_robot *robot, const double *from, const double *to,
                            const spl_motion *motion) {
    double since = 0;
    for (size_t i = 0; i < robot->pieces.count; i++) {
        spl_piece *chord = &robot->pieces.items[i];
        if (chord->deviation > 0 && chord->turn == 0) {
            double states[3][SPL_STATE_LIMIT];
            spl_motion_state(robot, from, to, motion, since, states[0]);
            spl_motion_state(robot, from, to, motion, (since + chord->until) / 2, states[1]);
            spl_motion_state(robot, from, to, motion, chord->until, states[2]);
            chord->heading = states[1][2];
            chord->deviation +=
                robot->body.reach * spl_max(fabs(spl_kit_wrap(states[0][2] - chord->heading)),
                                            fabs(spl_kit_wrap(states[2][2] - chord->heading)));
        }
        since = chord->until;
    }
}

spl_pieces spl_motion_pieces(spl_robot *robot, const double *from, const double *to,
                             const spl_motion *motion) {
    size_t count = SPL_USUAL_PIECES;
    do {
        if (!SPL_RESERVE(robot->host, &robot->pieces, count)) {
            return (spl_pieces){0};
        }
        count = robot->model->pieces(robot->model_self, from, to, motion, robot->pieces.items,
                                     robot->pieces.capacity);
    } while (count > robot->pieces.capacity);
    robot->pieces.count = count;
    if (!pieces_join(robot, from, to)) {
        blame_model(robot, "pieces() gave pieces that do not join the motion's ends");
        return (spl_pieces){0};
    }
    if (robot->body.outline) {
        allow_for_swing(robot, from, to, motion);
    }
    return (spl_pieces){robot->pieces.items, count};
}

double spl_pieces_length(spl_pieces pieces) {
    double length = 0;
    for (size_t i = 0; i < pieces.count; i++) {
        length += spl_piece_length(&pieces.items[i]);
    }
    return length;
}

spl_pieces spl_direct_motion(spl_robot *robot, const double *from, const double *to,
                             spl_motion *motion) {
    if (spl_motions(robot, from, to, motion, 1) == 0) {
        return (spl_pieces){0};
    }
    const spl_pieces pieces = spl_motion_pieces(robot, from, to, motion);
    double least = robot->info->reverse_cost > 0 ? spl_pieces_length(pieces) : 0;
    if (least <= SPL_DIRECT_DETOUR * spl_distance(from, to, robot->dimensions)) {
        return pieces;
    }
    spl_motion others[SPL_MOTION_LIMIT];
    const size_t count = spl_motions(robot, from, to, others, SPL_MOTION_LIMIT);
    for (size_t i = 1; i < count; i++) {
        const double length = spl_pieces_length(spl_motion_pieces(robot, from, to, &others[i]));
        if (length < least - robot->standoff) {
            least = length;
            *motion = others[i];
        }
    }
    return spl_motion_pieces(robot, from, to, motion);
}

bool spl_robot_slides(spl_robot *robot) {
    const double here[SPL_STATE_LIMIT] = {0};
    const double aside[SPL_STATE_LIMIT] = {0, spl_max(spl_robot_lever(robot), robot->standoff)};
    spl_motion motion;
    const spl_pieces pieces =
        robot->has_heading ? spl_direct_motion(robot, here, aside, &motion) : (spl_pieces){0};
    bool keeps_heading = pieces.count > 0;
    for (size_t i = 0; i < pieces.count; i++) {
        keeps_heading &= pieces.items[i].turn == 0 && pieces.items[i].heading == 0;
    }
    return keeps_heading;
}

uint32_t spl_motion_check(spl_robot *robot, const double *from, const double *to,
                          const spl_motion *motion) {
    const spl_pieces pieces = spl_motion_pieces(robot, from, to, motion);
    return pieces.count > 0 ? spl_robot_check(robot, pieces.items, pieces.count, 0) : SPL_HALTED;
}

uint32_t spl_motion_sense(spl_robot *robot, const double *from, const double *to,
                          const spl_motion *motion) {
    const spl_pieces pieces = spl_motion_pieces(robot, from, to, motion);
    return pieces.count > 0 ? spl_robot_confirm(robot, pieces.items, pieces.count) : SPL_HALTED;
}

bool spl_cheapest_is_clear(spl_robot *robot, const double *from, const double *to,
                           spl_motion *motion) {
    return spl_motions(robot, from, to, motion, 1) > 0 &&
           spl_motion_sense(robot, from, to, motion) == SPL_CLEAR;
}

size_t spl_primitive_ends(const spl_robot *robot, const double *state, bool arriving,
                          double *states, size_t capacity) {
    if (!robot->model->manoeuvres) {
        return 0;
    }
    size_t count = robot->model->manoeuvres(robot->model_self, state, arriving, states, capacity);
    count = count < capacity ? count : capacity;
    return are_finite(states, count * robot->state_size)
               ? count
               : blame_model(robot, "manoeuvres() gave a state that is not finite");
}

/* A request for boundary states, with room for the shape and body that stand for a bound. */
typedef struct boundary_request {
    spl_boundary boundary;
    spl_shape wall;
    spl_body point;
} boundary_request;

/* The bounds confine only the reference point, so a model sees one as a wall and a point. */
static void stand_in_for_bound(const spl_robot *robot, uint32_t bound, boundary_request *request) {
    const uint32_t axis = (bound - SPL_BOUND(0, 0)) / 2;
    spl_box face = robot->region;
    face.min[axis] = face.max[axis] =
        bound == SPL_BOUND(axis, 0) ? robot->bounds.min[axis] : robot->bounds.max[axis];
    if (robot->dimensions == 3) {
        spl_shape_from_box(&request->wall, &face, 3);
    } else {
        request->wall = (spl_shape){
            .kind = SPL_SHAPE_SEGMENT,
            .vertex_count = 2,
            .bounds = face,
            .vertices = {{face.min[0], face.min[1]}, {face.max[0], face.max[1]}},
        };
    }
    request->point = (spl_body){.margin = robot->body.margin};
    request->boundary.shape = &request->wall;
    request->boundary.body = &request->point;
}

static void make_request(const spl_robot *robot, const spl_query *query, uint32_t obstacle,
                         uint32_t level, boundary_request *request) {
    request->boundary = (spl_boundary){
        .size = sizeof request->boundary,
        .shape = spl_is_obstacle(obstacle) ? spl_scene_shape(robot->scene, obstacle) : NULL,
        .body = &robot->body,
        .hair = robot->standoff,
        .level = level,
        .start = query->start,
        .goal = query->goal,
        .region = robot->region,
        .resolution = robot->scene->world->sensor_info.resolution,
    };
    if (!request->boundary.shape) {
        stand_in_for_bound(robot, obstacle, request);
    }
}

static bool keep_samples(const spl_robot *robot, spl_samples *samples, size_t count) {
    samples->count = are_finite(samples->states.items, count * robot->state_size) ? count : 0;
    return samples->count == count || blame_model(robot, "it gave a state that is not finite");
}

bool spl_sample_boundary(const spl_robot *robot, const spl_query *query, uint32_t obstacle,
                         uint32_t level, spl_samples *samples) {
    boundary_request request;
    make_request(robot, query, obstacle, level, &request);
    samples->count = 0;
    size_t count = SPL_USUAL_SAMPLES;
    do {
        if (!SPL_RESERVE(robot->host, &samples->contacts, count) ||
            !SPL_RESERVE(robot->host, &samples->states,
                         samples->contacts.capacity * robot->state_size)) {
            return false;
        }
        double *states = samples->states.items;
        spl_contact *contacts = samples->contacts.items;
        const size_t room = samples->contacts.capacity;
        count = robot->model->boundary
                    ? robot->model->boundary(robot->model_self, &request.boundary, states, contacts,
                                             room)
                    : spl_default_boundary(robot, &request.boundary, query->goal, states, contacts,
                                           room);
    } while (count > samples->contacts.capacity);
    return keep_samples(robot, samples, count);
}

bool spl_place_contact(const spl_robot *robot, const spl_query *query, uint32_t obstacle,
                       const spl_contact *contact, double *state) {
    if (!robot->model->place) {
        return false;
    }
    boundary_request request;
    make_request(robot, query, obstacle, 0, &request);
    return robot->model->place(robot->model_self, &request.boundary, contact, state) &&
           are_finite(state, robot->state_size);
}

bool spl_sample_position(const spl_robot *robot, const double *position, uint32_t level,
                         spl_samples *samples) {
    const size_t size = robot->state_size;
    samples->count = 0;
    size_t count = 1;
    do {
        if (!SPL_RESERVE(robot->host, &samples->states, count * size)) {
            return false;
        }
        double *states = samples->states.items;
        const size_t room = samples->states.capacity / size;
        count = robot->model->states_at
                    ? robot->model->states_at(robot->model_self, position, level, states, room)
                    : spl_default_states_at(robot, position, level, states, room);
    } while (count > samples->states.capacity / size);
    return keep_samples(robot, samples, count);
}

void spl_samples_release(spl_samples *samples, spl_host *host) {
    SPL_RELEASE(host, &samples->states);
    SPL_RELEASE(host, &samples->contacts);
}
