/* Sensing, and the known map that it fills. */
#include "core/planner/scene.h"

#include "core/geometry/piece.h"
#include "core/geometry/vector.h"
#include "core/planner/sensed.h"

uint32_t spl_scene_learn(spl_scene *scene, uint64_t key, const spl_shape *shape) {
    uint32_t *id = spl_table_at(&scene->known.ids, scene->host, key);
    if (!id) {
        return SPL_HALTED;
    }
    if (*id == SPL_ABSENT || spl_scene_is_gone(scene, *id)) {
        *id = spl_shape_set_add(&scene->known.set, scene->host, shape);
    }
    return *id == SPL_ABSENT ? SPL_HALTED : *id;
}

bool spl_shape_is_sound(const spl_shape *shape) {
    double size = shape->radius;
    for (size_t axis = 0; axis < 3; axis++) {
        size += shape->bounds.max[axis] - shape->bounds.min[axis];
    }
    return isfinite(size) && shape->kind <= SPL_SHAPE_CUBOID &&
           shape->vertex_count <= SPL_SHAPE_VERTICES &&
           (shape->vertex_count > 0 || shape->kind == SPL_SHAPE_CUBOID);
}

static bool is_sound(const spl_hit *hit, size_t piece_count) {
    return hit->piece < piece_count && hit->fraction >= 0 && hit->fraction <= 1 &&
           spl_shape_is_sound(&hit->shape);
}

static spl_sensed ask_sensor(spl_scene *scene, const spl_piece *pieces, size_t count,
                             spl_hit *hit) {
    const spl_world *world = scene->world;
    const spl_sensed sensed = world->sensor.sense(world->sensor_self, scene->senses->session,
                                                  &scene->body, pieces, count, hit);
    if (sensed == SPL_SENSED_CLEAR || (sensed == SPL_SENSED_HIT && is_sound(hit, count))) {
        return sensed;
    }
    scene->host->fail(scene->host, SPL_PLUGIN_ERROR, NULL, "sensor %s: sense() %s",
                      world->info.sensor,
                      sensed == SPL_SENSED_HIT ? "gave a malformed hit" : "failed");
    return SPL_SENSED_FAILURE;
}

/* Replaces the hit, if there is one, by an added obstacle that comes sooner. */
static spl_sensed ask_added(const spl_scene *scene, const spl_piece *pieces, size_t count,
                            spl_sensed sensed, spl_hit *hit) {
    const spl_shape_set *added = &scene->senses->added;
    const size_t end = sensed == SPL_SENSED_HIT ? hit->piece + 1 : count;
    for (uint32_t i = 0; i < end; i++) {
        double fraction = 0;
        const uint32_t id = spl_shape_set_first(added, &scene->body, &pieces[i], &fraction);
        if (id != SPL_ABSENT &&
            (sensed == SPL_SENSED_CLEAR || i < hit->piece || fraction < hit->fraction)) {
            *hit = (spl_hit){SPL_ADDED_KEY(id), i, fraction, added->shapes.items[id]};
            return SPL_SENSED_HIT;
        }
    }
    return sensed;
}

uint32_t spl_scene_sense(spl_scene *scene, const spl_piece *pieces, size_t count) {
    if (spl_scene_halted(scene)) {
        return SPL_HALTED;
    }
    spl_senses *senses = scene->senses;
    senses->queries++;
    spl_hit hit;
    spl_sensed sensed = senses->blind ? SPL_SENSED_CLEAR : ask_sensor(scene, pieces, count, &hit);
    if (sensed == SPL_SENSED_FAILURE) {
        return SPL_HALTED;
    }
    if (senses->added.shapes.count > 0) {
        sensed = ask_added(scene, pieces, count, sensed, &hit);
    }
    const bool is_hit = sensed == SPL_SENSED_HIT;
    scene->hit_piece = is_hit ? hit.piece : (uint32_t)count - 1;
    scene->hit_fraction = is_hit ? hit.fraction : 1;
    if ((senses->recording || scene->world->options.sensed_cell > 0) &&
        !spl_note_sensed(scene, pieces)) {
        return SPL_HALTED;
    }
    return is_hit ? spl_scene_learn(scene, hit.key, &hit.shape) : SPL_CLEAR;
}

/* Spares most arcs the work of finding their tight box. */
static bool is_far_from_bounds(const spl_scene *scene, const spl_piece *piece) {
    const spl_vec arm = spl_sub(spl_vec_of(piece->from), spl_vec_of(piece->centre));
    const spl_box *bounds = &scene->bounds;
    const double room =
        spl_min(spl_min(piece->centre[0] - bounds->min[0], bounds->max[0] - piece->centre[0]),
                spl_min(piece->centre[1] - bounds->min[1], bounds->max[1] - piece->centre[1])) -
        piece->deviation;
    return room > 0 && room * room > spl_dot(arm, arm);
}

uint32_t spl_scene_check_bounds(const spl_scene *scene, const spl_piece *pieces, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const spl_piece *piece = &pieces[i];
        if (piece->turn != 0 && is_far_from_bounds(scene, piece)) {
            continue;
        }
        /* The bounds are closed, and rounding must not put a motion along one outside it. */
        const double slack = scene->body.margin - piece->deviation;
        const spl_box box = spl_piece_bounds(piece);
        for (size_t axis = 0; axis < scene->dimensions; axis++) {
            if (!(box.min[axis] >= scene->bounds.min[axis] - slack)) {
                return SPL_BOUND(axis, 0);
            }
            if (!(box.max[axis] <= scene->bounds.max[axis] + slack)) {
                return SPL_BOUND(axis, 1);
            }
        }
    }
    return SPL_CLEAR;
}

uint32_t spl_scene_check(spl_scene *scene, const spl_piece *pieces, size_t count, uint32_t since) {
    if (spl_scene_halted(scene)) {
        return SPL_HALTED;
    }
    uint32_t met = spl_scene_check_bounds(scene, pieces, count);
    for (size_t i = 0; i < count && met == SPL_CLEAR; i++) {
        met = spl_shape_set_any(&scene->known.set, &scene->body, &pieces[i], since);
    }
    return met;
}

void spl_scene_forget(spl_scene *scene) {
    spl_shape_set_clear(&scene->known.set);
    scene->known.gone = 0;
    spl_table_clear(&scene->known.ids);
}

void spl_scene_release(spl_scene *scene) {
    spl_shape_set_release(&scene->known.set, scene->host);
    spl_table_release(&scene->known.ids, scene->host);
    SPL_RELEASE(scene->host, &scene->pieces);
}
