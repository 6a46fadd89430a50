/* Making spots: from the model's samples, and beside narrow gaps. */
#include "core/planner/space/spots.h"

#include "core/geometry/vector.h"

#define UNSAMPLED (SPL_NONE - 1)

void spl_spots_clear(spl_spots *spots) {
    spots->all.count = spots->contacts.count = spots->firsts.count = 0;
    spl_table_clear(&spots->flanks);
}

void spl_spots_release(spl_spots *spots) {
    spl_host *host = spots->scene->host;
    SPL_RELEASE(host, &spots->all);
    SPL_RELEASE(host, &spots->contacts);
    SPL_RELEASE(host, &spots->firsts);
    spl_table_release(&spots->flanks, host);
    spl_samples_release(&spots->samples, host);
}

static uint32_t add_spot(spl_spots *spots, const double *at, uint32_t obstacle, uint32_t contact) {
    spl_spot *spot = SPL_PUSH(spots->scene->host, &spots->all);
    if (!spot) {
        return SPL_NONE;
    }
    const uint32_t id = (uint32_t)spots->all.count - 1;
    *spot = (spl_spot){.at = {at[0], at[1], at[2]},
                       .next = SPL_NONE,
                       .obstacle = obstacle,
                       .crowder = SPL_CLEAR,
                       .contact = contact,
                       .nodes = {SPL_NONE, SPL_NONE}};
    if (obstacle != SPL_CLEAR) {
        const spl_box *box = &spl_scene_shape(spots->scene, obstacle)->bounds;
        for (size_t axis = 0; axis < 3; axis++) {
            spot->out[axis] = at[axis] - spl_clamp(at[axis], box->min[axis], box->max[axis]);
        }
        spot->next = spots->firsts.items[obstacle];
        spots->firsts.items[obstacle] = id;
    }
    return id;
}

uint32_t spl_spots_add_end(spl_spots *spots, const double *position) {
    return add_spot(spots, position, SPL_CLEAR, SPL_NONE);
}

static void sample(spl_spots *spots, uint32_t obstacle) {
    spl_samples *samples = &spots->samples;
    spots->firsts.items[obstacle] = SPL_NONE;
    if (!spl_sample_boundary(spots->scene, spots->query, obstacle, spots->level, samples) ||
        !SPL_RESERVE(spots->scene->host, &spots->contacts,
                     spots->contacts.count + samples->count)) {
        return;
    }
    for (size_t i = 0; i < samples->count; i++) {
        add_spot(spots, &samples->states.items[3 * i], obstacle, (uint32_t)spots->contacts.count);
        spots->contacts.items[spots->contacts.count++] = samples->contacts.items[i];
    }
}

uint32_t spl_spots_first(spl_spots *spots, uint32_t obstacle) {
    if (!SPL_RESERVE(spots->scene->host, &spots->firsts, (size_t)obstacle + 1)) {
        return SPL_NONE;
    }
    while (spots->firsts.count <= obstacle) {
        spots->firsts.items[spots->firsts.count++] = UNSAMPLED;
    }
    if (spots->firsts.items[obstacle] == UNSAMPLED) {
        sample(spots, obstacle);
    }
    return spots->firsts.items[obstacle];
}

static bool runs_beside_edge(const spl_spot *spot, const spl_scene *scene, size_t axis) {
    const double u = spot->out[(axis + 1) % 3];
    const double v = spot->out[(axis + 2) % 3];
    return u != 0 && v != 0 && u * u + v * v > scene->body.radius * scene->body.radius;
}

static bool is_crowded_all_along(const spl_spot *spot, const spl_scene *scene, size_t axis) {
    const spl_box *own = &spl_scene_shape(scene, spot->obstacle)->bounds;
    const spl_box *crowder = &spl_scene_shape(scene, spot->crowder)->bounds;
    return crowder->min[axis] - scene->body.radius <= own->min[axis] &&
           crowder->max[axis] + scene->body.radius >= own->max[axis];
}

static bool is_in_line(const spl_spots *spots, const spl_spot *a, const spl_spot *b, size_t axis) {
    const double near = spots->scene->hair + 0.1 * spots->scene->body.radius;
    return a->obstacle == b->obstacle &&
           fabs(a->at[(axis + 1) % 3] - b->at[(axis + 1) % 3]) < near &&
           fabs(a->at[(axis + 2) % 3] - b->at[(axis + 2) % 3]) < near;
}

/* Puts `other` among the nearest spots below and above `spot` along an axis, if it is nearer. */
static void keep_nearest(const spl_spot *spot, const spl_spot *other, size_t axis,
                         const spl_spot *nearest[2]) {
    const double apart = other->at[axis] - spot->at[axis];
    const spl_spot **kept = &nearest[apart > 0];
    if (apart != 0 && (!*kept || fabs(apart) < fabs((*kept)->at[axis] - spot->at[axis]))) {
        *kept = other;
    }
}

/* The next spots either way along an axis, or NULL. The samples of one edge are made together, so
 * only at its ends need all of the obstacle's be tried. */
static void find_neighbours(const spl_spots *spots, uint32_t id, size_t axis,
                            const spl_spot *nearest[2]) {
    const spl_spot *all = spots->all.items;
    const spl_spot *spot = &all[id];
    for (size_t i = id; i-- > 0 && is_in_line(spots, spot, &all[i], axis);) {
        keep_nearest(spot, &all[i], axis, nearest);
    }
    for (size_t i = id + 1; i < spots->all.count && is_in_line(spots, spot, &all[i], axis); i++) {
        keep_nearest(spot, &all[i], axis, nearest);
    }
    if (nearest[0] && nearest[1]) {
        return;
    }
    for (uint32_t i = spots->firsts.items[spot->obstacle]; i != SPL_NONE; i = all[i].next) {
        if (is_in_line(spots, spot, &all[i], axis)) {
            keep_nearest(spot, &all[i], axis, nearest);
        }
    }
}

static uint64_t position_key(const spl_spots *spots, const double *at, uint32_t obstacle) {
    uint64_t key = obstacle;
    for (size_t axis = 0; axis < 3; axis++) {
        key = (key ^ (uint64_t)llrint(at[axis] / spots->scene->hair / 16)) * 0x9E3779B97F4A7C15U;
        key ^= key >> 32;
    }
    return key;
}

/* Finds the place beside the gap between the crowders of two neighbours, if there is a gap. */
static bool find_flank(const spl_scene *scene, const spl_spot *spot, const spl_spot *next,
                       size_t axis, double at[3]) {
    if (!next || next->crowder == SPL_CLEAR || next->crowder == spot->crowder) {
        return false;
    }
    const bool rises = next->at[axis] > spot->at[axis];
    const spl_spot *low = rises ? spot : next;
    const spl_spot *high = rises ? next : spot;
    const double from = spl_scene_shape(scene, low->crowder)->bounds.max[axis] + scene->body.radius;
    const double to = spl_scene_shape(scene, high->crowder)->bounds.min[axis] - scene->body.radius;
    memcpy(at, spot->at, sizeof spot->at);
    at[axis] = (from + to) / 2;
    return to - from > scene->hair && at[axis] > low->at[axis] + scene->hair &&
           at[axis] < high->at[axis] - scene->hair;
}

/* Gives SPL_NONE if there is such a spot already. */
static uint32_t add_flank(spl_spots *spots, const double *at, uint32_t obstacle) {
    uint32_t *id =
        spl_table_at(&spots->flanks, spots->scene->host, position_key(spots, at, obstacle));
    if (!id || *id != SPL_ABSENT) {
        return SPL_NONE;
    }
    return *id = add_spot(spots, at, obstacle, SPL_NONE);
}

size_t spl_spots_flank(spl_spots *spots, uint32_t crowded, uint32_t made[SPL_FLANKS]) {
    const spl_spot *spot = &spots->all.items[crowded];
    double places[SPL_FLANKS][3];
    size_t found = 0;
    for (size_t axis = 0; axis < 3; axis++) {
        const spl_spot *next[2] = {NULL, NULL};
        if (runs_beside_edge(spot, spots->scene, axis) &&
            !is_crowded_all_along(spot, spots->scene, axis)) {
            find_neighbours(spots, crowded, axis, next);
        }
        for (size_t side = 0; side < 2; side++) {
            found += find_flank(spots->scene, spot, next[side], axis, places[found]);
        }
    }
    const uint32_t obstacle = spot->obstacle;
    size_t count = 0;
    for (size_t i = 0; i < found; i++) {
        made[count] = add_flank(spots, places[i], obstacle);
        count += made[count] != SPL_NONE;
    }
    return count;
}
