/* Making spots, and the geometry of passing one. */
#include "core/planner/space/spots.h"

#include "core/geometry/piece.h"
#include "core/geometry/sweep.h"

#define UNSAMPLED (SPL_NONE - 1)

void spl_spots_clear(spl_spots *spots) {
    spots->all.count = spots->contacts.count = spots->firsts.count = 0;
    spl_table_clear(&spots->surfaced);
}

void spl_spots_release(spl_spots *spots) {
    spl_host *host = spots->scene->host;
    SPL_RELEASE(host, &spots->all);
    SPL_RELEASE(host, &spots->contacts);
    SPL_RELEASE(host, &spots->firsts);
    spl_table_release(&spots->surfaced, host);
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
                       .burier = SPL_CLEAR,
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

/* The next sample from a spot along an axis, on a side; NULL if there is none. */
static const spl_spot *neighbour(const spl_spots *spots, const spl_spot *spot, size_t axis,
                                 double side) {
    const double near = spots->scene->hair + 0.1 * spots->scene->body.radius;
    const spl_spot *nearest = NULL;
    for (uint32_t id = spots->firsts.items[spot->obstacle]; id != SPL_NONE;) {
        const spl_spot *other = &spots->all.items[id];
        if (side * (other->at[axis] - spot->at[axis]) > 0 &&
            fabs(other->at[(axis + 1) % 3] - spot->at[(axis + 1) % 3]) < near &&
            fabs(other->at[(axis + 2) % 3] - spot->at[(axis + 2) % 3]) < near &&
            (!nearest || side * (other->at[axis] - nearest->at[axis]) < 0)) {
            nearest = other;
        }
        id = other->next;
    }
    return nearest;
}

static uint64_t position_key(const spl_spots *spots, const double *at, uint32_t obstacle) {
    uint64_t key = obstacle;
    for (size_t axis = 0; axis < 3; axis++) {
        key = (key ^ (uint64_t)llrint(at[axis] / spots->scene->hair / 16)) * 0x9E3779B97F4A7C15U;
        key ^= key >> 32;
    }
    return key;
}

static uint32_t surface_toward(spl_spots *spots, const spl_spot *spot, size_t axis, double side) {
    spl_scene *scene = spots->scene;
    const spl_spot *next = neighbour(spots, spot, axis, side);
    if (!next || next->burier == SPL_CLEAR || next->burier == spot->burier) {
        return SPL_NONE;
    }
    spl_piece back = spl_piece_line(spot->at, spot->at, 3);
    back.from[axis] = next->at[axis];
    const double fraction =
        spl_sweep_first(&scene->body, &back, spl_scene_shape(scene, spot->burier));
    if (!(fraction > 0 && fraction <= 1)) {
        return SPL_NONE;
    }
    double at[3];
    spl_piece_point(&back, fraction, at);
    at[axis] += side * (scene->hair + 1e-3 * fraction * spl_piece_length(&back));
    const spl_piece still = spl_piece_line(at, at, 3);
    if (spl_sweep_touches(&scene->body, &still, spl_scene_shape(scene, next->burier))) {
        return SPL_NONE;
    }
    uint32_t *id =
        spl_table_at(&spots->surfaced, scene->host, position_key(spots, at, spot->obstacle));
    if (!id || *id != SPL_ABSENT) {
        return SPL_NONE;
    }
    return *id = add_spot(spots, at, spot->obstacle, SPL_NONE);
}

size_t spl_spots_surface(spl_spots *spots, uint32_t buried, uint32_t made[SPL_SURFACED]) {
    const spl_spot spot = spots->all.items[buried];
    size_t count = 0;
    for (size_t axis = 0; axis < 3; axis++) {
        for (int side = -1; side <= 1 && runs_beside_edge(&spot, spots->scene, axis); side += 2) {
            made[count] = surface_toward(spots, &spot, axis, side);
            count += made[count] != SPL_NONE;
        }
    }
    return count;
}

/* A point's line enters the box only if it closes in on every face that it is outside. */
static spl_passing pass_sharply(const spl_spot *spot, double hair, const double way[3]) {
    bool enters = true;
    bool leaves = true;
    for (size_t axis = 0; axis < 3; axis++) {
        if (spot->out[axis] != 0) {
            const double outward = spot->out[axis] > 0 ? way[axis] : -way[axis];
            enters &= outward < -4 * hair;
            leaves &= outward > 4 * hair;
        }
    }
    return enters ? SPL_ENTERS : leaves ? SPL_LEAVES : SPL_GRAZES;
}

spl_passing spl_spot_passing(const spl_spot *spot, const spl_scene *scene, const double way[3]) {
    const double radius = scene->body.radius;
    if (spot->obstacle == SPL_CLEAR) {
        return SPL_GRAZES;
    }
    if (radius == 0) {
        return pass_sharply(spot, scene->hair, way);
    }
    /* The edge is taken for a whole cylinder, and the corner for a whole ball. */
    double outward = 0;
    double across = 0;
    double spare = -radius * radius;
    for (size_t axis = 0; axis < 3; axis++) {
        outward += spot->out[axis] * way[axis];
        across += spot->out[axis] != 0 ? way[axis] * way[axis] : 0;
        spare += spot->out[axis] * spot->out[axis];
    }
    if (outward * outward <= spare * across || fabs(outward) > across) {
        return SPL_GRAZES;
    }
    return outward < 0 ? SPL_ENTERS : SPL_LEAVES;
}
