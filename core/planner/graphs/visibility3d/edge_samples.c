/* Making samples: from the model's boundary states, and beside narrow gaps. */
#include "core/planner/graphs/visibility3d/edge_samples.h"

#include "core/geometry/vector.h"

#define UNSAMPLED (SPL_NONE - 1)

void spl_edge_samples_clear(spl_edge_samples *samples) {
    samples->all.count = samples->contacts.count = samples->firsts.count = 0;
    spl_table_clear(&samples->gaps);
}

void spl_edge_samples_release(spl_edge_samples *samples) {
    spl_host *host = samples->robot->host;
    SPL_RELEASE(host, &samples->all);
    SPL_RELEASE(host, &samples->contacts);
    SPL_RELEASE(host, &samples->firsts);
    spl_table_release(&samples->gaps, host);
    spl_samples_release(&samples->from_model, host);
}

static uint32_t add_sample(spl_edge_samples *samples, const double *at, uint32_t obstacle,
                           uint32_t contact) {
    spl_edge_sample *sample = SPL_PUSH(samples->robot->host, &samples->all);
    if (!sample) {
        return SPL_NONE;
    }
    const uint32_t id = (uint32_t)samples->all.count - 1;
    *sample = (spl_edge_sample){.at = {at[0], at[1], at[2]},
                                .next = SPL_NONE,
                                .obstacle = obstacle,
                                .neighbour = SPL_CLEAR,
                                .contact = contact,
                                .nodes = {SPL_NONE, SPL_NONE}};
    if (obstacle != SPL_CLEAR) {
        const spl_box *box = &spl_scene_shape(samples->robot->scene, obstacle)->bounds;
        for (size_t axis = 0; axis < 3; axis++) {
            sample->out[axis] = at[axis] - spl_clamp(at[axis], box->min[axis], box->max[axis]);
        }
        sample->next = samples->firsts.items[obstacle];
        samples->firsts.items[obstacle] = id;
    }
    return id;
}

uint32_t spl_edge_samples_add_end(spl_edge_samples *samples, const double *position) {
    return add_sample(samples, position, SPL_CLEAR, SPL_NONE);
}

static void sample_obstacle(spl_edge_samples *samples, uint32_t obstacle) {
    spl_samples *made = &samples->from_model;
    samples->firsts.items[obstacle] = SPL_NONE;
    if (!spl_sample_boundary(samples->robot, samples->query, obstacle, samples->level, made) ||
        !SPL_RESERVE(samples->robot->host, &samples->contacts,
                     samples->contacts.count + made->count)) {
        return;
    }
    for (size_t i = 0; i < made->count; i++) {
        add_sample(samples, &made->states.items[3 * i], obstacle,
                   (uint32_t)samples->contacts.count);
        samples->contacts.items[samples->contacts.count++] = made->contacts.items[i];
    }
}

uint32_t spl_edge_samples_first(spl_edge_samples *samples, uint32_t obstacle) {
    if (!SPL_RESERVE(samples->robot->host, &samples->firsts, (size_t)obstacle + 1)) {
        return SPL_NONE;
    }
    while (samples->firsts.count <= obstacle) {
        samples->firsts.items[samples->firsts.count++] = UNSAMPLED;
    }
    if (samples->firsts.items[obstacle] == UNSAMPLED) {
        sample_obstacle(samples, obstacle);
    }
    return samples->firsts.items[obstacle];
}

static bool runs_beside_edge(const spl_edge_sample *sample, const spl_robot *robot, size_t axis) {
    const double u = sample->out[(axis + 1) % 3];
    const double v = sample->out[(axis + 2) % 3];
    return u != 0 && v != 0 && u * u + v * v > robot->body.radius * robot->body.radius;
}

static bool is_covered_all_along(const spl_edge_sample *sample, const spl_robot *robot,
                                 size_t axis) {
    const spl_box *own = &spl_scene_shape(robot->scene, sample->obstacle)->bounds;
    const spl_box *neighbour = &spl_scene_shape(robot->scene, sample->neighbour)->bounds;
    return neighbour->min[axis] - robot->body.radius <= own->min[axis] &&
           neighbour->max[axis] + robot->body.radius >= own->max[axis];
}

static bool is_in_line(const spl_edge_samples *samples, const spl_edge_sample *a,
                       const spl_edge_sample *b, size_t axis) {
    const double near =
        samples->robot->standoff + SPL_SAME_EDGE_SHARE * samples->robot->body.radius;
    return a->obstacle == b->obstacle &&
           fabs(a->at[(axis + 1) % 3] - b->at[(axis + 1) % 3]) < near &&
           fabs(a->at[(axis + 2) % 3] - b->at[(axis + 2) % 3]) < near;
}

/* Puts `other` among the nearest samples below and above `sample` along an axis, if it is nearer.
 */
static void keep_nearest(const spl_edge_sample *sample, const spl_edge_sample *other, size_t axis,
                         const spl_edge_sample *nearest[2]) {
    const double apart = other->at[axis] - sample->at[axis];
    const spl_edge_sample **kept = &nearest[apart > 0];
    if (apart != 0 && (!*kept || fabs(apart) < fabs((*kept)->at[axis] - sample->at[axis]))) {
        *kept = other;
    }
}

/* The next samples either way along an axis, or NULL. The samples of one edge are made together, so
 * only at its ends need all of the obstacle's be tried. */
static void find_next_samples(const spl_edge_samples *samples, uint32_t id, size_t axis,
                              const spl_edge_sample *nearest[2]) {
    const spl_edge_sample *all = samples->all.items;
    const spl_edge_sample *sample = &all[id];
    for (size_t i = id; i-- > 0 && is_in_line(samples, sample, &all[i], axis);) {
        keep_nearest(sample, &all[i], axis, nearest);
    }
    for (size_t i = id + 1; i < samples->all.count && is_in_line(samples, sample, &all[i], axis);
         i++) {
        keep_nearest(sample, &all[i], axis, nearest);
    }
    if (nearest[0] && nearest[1]) {
        return;
    }
    for (uint32_t i = samples->firsts.items[sample->obstacle]; i != SPL_NONE; i = all[i].next) {
        if (is_in_line(samples, sample, &all[i], axis)) {
            keep_nearest(sample, &all[i], axis, nearest);
        }
    }
}

static uint64_t position_key(const spl_edge_samples *samples, const double *at, uint32_t obstacle) {
    uint64_t key = obstacle;
    for (size_t axis = 0; axis < 3; axis++) {
        key = (key ^
               (uint64_t)llrint(at[axis] / samples->robot->standoff / SPL_SAME_SAMPLE_STANDOFFS)) *
              0x9E3779B97F4A7C15U;
        key ^= key >> 32;
    }
    return key;
}

/* Finds the place beside the gap between the neighbours of two successive samples, if there is a
 * gap. */
static bool find_gap(const spl_robot *robot, const spl_edge_sample *sample,
                     const spl_edge_sample *next, size_t axis, double at[3]) {
    if (!next || next->neighbour == SPL_CLEAR || next->neighbour == sample->neighbour) {
        return false;
    }
    const bool rises = next->at[axis] > sample->at[axis];
    const spl_edge_sample *low = rises ? sample : next;
    const spl_edge_sample *high = rises ? next : sample;
    const double from =
        spl_scene_shape(robot->scene, low->neighbour)->bounds.max[axis] + robot->body.radius;
    const double to =
        spl_scene_shape(robot->scene, high->neighbour)->bounds.min[axis] - robot->body.radius;
    memcpy(at, sample->at, sizeof sample->at);
    at[axis] = (from + to) / 2;
    return to - from > robot->standoff && at[axis] > low->at[axis] + robot->standoff &&
           at[axis] < high->at[axis] - robot->standoff;
}

/* Gives SPL_NONE if there is such a sample already. */
static uint32_t add_gap(spl_edge_samples *samples, const double *at, uint32_t obstacle) {
    uint32_t *id =
        spl_table_at(&samples->gaps, samples->robot->host, position_key(samples, at, obstacle));
    if (!id || *id != SPL_ABSENT) {
        return SPL_NONE;
    }
    return *id = add_sample(samples, at, obstacle, SPL_NONE);
}

size_t spl_edge_samples_add_gaps(spl_edge_samples *samples, uint32_t id,
                                 uint32_t made[SPL_GAP_SAMPLES]) {
    const spl_edge_sample *sample = &samples->all.items[id];
    double places[SPL_GAP_SAMPLES][3];
    size_t found = 0;
    for (size_t axis = 0; axis < 3; axis++) {
        const spl_edge_sample *next[2] = {NULL, NULL};
        if (runs_beside_edge(sample, samples->robot, axis) &&
            !is_covered_all_along(sample, samples->robot, axis)) {
            find_next_samples(samples, id, axis, next);
        }
        for (size_t side = 0; side < 2; side++) {
            found += find_gap(samples->robot, sample, next[side], axis, places[found]);
        }
    }
    const uint32_t obstacle = sample->obstacle;
    size_t count = 0;
    for (size_t i = 0; i < found; i++) {
        made[count] = add_gap(samples, places[i], obstacle);
        count += made[count] != SPL_NONE;
    }
    return count;
}
