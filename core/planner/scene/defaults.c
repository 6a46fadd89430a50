/* States along pieces, at a position and round a shape, for any model. */
#include "core/planner/scene/defaults.h"

#include "core/geometry/box_edges.h"

#include <sparseplan/model_kit.h>

bool spl_default_state_at(const spl_robot *robot, const spl_piece *pieces, size_t count,
                          double fraction, double *state) {
    const spl_piece *piece = pieces;
    double since = 0;
    while (piece->until < fraction && piece + 1 < pieces + count) {
        since = piece++->until;
    }
    const double part = fraction > since ? (fraction - since) / (piece->until - since) : 0;
    double position[3];
    spl_piece_point(piece, part, position);
    memcpy(state, position, robot->dimensions * sizeof *state);
    if (robot->has_heading) {
        state[robot->dimensions] = spl_kit_wrap(piece->heading + part * piece->turn);
    }
    return piece->deviation == 0;
}

size_t spl_default_states_at(const spl_robot *robot, const double *position, uint32_t level,
                             double *states, size_t capacity) {
    const size_t count = robot->has_heading ? (size_t)SPL_DEFAULT_HEADINGS << level : 1;
    for (size_t i = 0; i < count && i < capacity; i++) {
        double *state = &states[i * robot->state_size];
        memcpy(state, position, robot->dimensions * sizeof *state);
        if (robot->has_heading) {
            state[robot->dimensions] = spl_kit_wrap(SPL_TAU * (double)i / (double)count);
        }
    }
    return count;
}

typedef struct state_sampler {
    spl_kit_samples samples;
    const spl_robot *robot;
    const double *like;
} state_sampler;

static void add_state(spl_kit_samples *samples, const spl_contact *contact, const double *pose) {
    const state_sampler *sampler = (const state_sampler *)samples;
    const spl_robot *robot = sampler->robot;
    double state[SPL_STATE_LIMIT];
    memcpy(state, sampler->like, robot->state_size * sizeof *state);
    memcpy(state, pose, (robot->dimensions + robot->has_heading) * sizeof *state);
    spl_kit_add(samples, contact, state, robot->state_size);
}

static size_t straight_boundary(const spl_robot *robot, const spl_boundary *boundary,
                                double *states, spl_contact *contacts, size_t capacity) {
    if (robot->dimensions == 3) {
        return spl_straight3d_boundary(&(spl_straight3d){.straight = {3}}, boundary, states,
                                       contacts, capacity);
    }
    spl_straight2d model;
    spl_straight2d_init(&model, SPL_NORMAL_LIMIT);
    return spl_straight2d_boundary(&model, boundary, states, contacts, capacity);
}

size_t spl_default_boundary(const spl_robot *robot, const spl_boundary *boundary,
                            const double *like, double *states, spl_contact *contacts,
                            size_t capacity) {
    if (robot->info->flags & SPL_MODEL_STRAIGHT) {
        return straight_boundary(robot, boundary, states, contacts, capacity);
    }
    state_sampler sampler = {spl_kit_no_samples(boundary, states, contacts, capacity), robot, like};
    sampler.samples.add = add_state;
    const double room = robot->info->turning_room;
    if (robot->dimensions == 3) {
        const double trip = spl_distance(boundary->start, boundary->goal, 3);
        spl_kit_box_edges(&sampler.samples, spl_max(room, trip / SPL_DEFAULT_EDGE_SAMPLES),
                          robot->has_heading ? SPL_DEFAULT_HEADINGS / 2 : 1);
    } else {
        spl_kit_pass_corners(&sampler.samples, SPL_DEFAULT_HEADINGS, room);
    }
    if (robot->dimensions == 2 && room == 0) {
        spl_kit_turning_places(&sampler.samples, SPL_DEFAULT_HEADINGS);
    }
    return sampler.samples.count;
}
