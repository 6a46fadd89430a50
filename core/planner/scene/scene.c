/* Sensing, and the known map that it fills. */
#include "core/planner/scene/scene.h"

#include "core/geometry/helix.h"
#include "core/geometry/shape.h"
#include "core/geometry/vector.h"

#include <stdlib.h>

/* Sets the keys of added obstacles apart from the sensor's. */
#define ADDED_KEY(id) (UINT64_C(1) << 63 | (id))

static bool blame_sensor(const spl_scene *scene, const char *fault) {
    return scene->host->fail(scene->host, SPL_PLUGIN_ERROR, NULL, "sensor %s: %s",
                             scene->world->info.sensor, fault);
}

bool spl_scene_open(spl_scene *scene, spl_services *services, const spl_world *world) {
    scene->services = services;
    scene->host = &services->host;
    scene->world = world;
    scene->contents = scene->data = world->sensor_info.extent;
    return !world->sensor.open ||
           world->sensor.open(world->sensor_self, scene->host, &scene->session) ||
           blame_sensor(scene, "open() failed");
}

void spl_scene_close(spl_scene *scene) {
    if (scene->session) {
        scene->world->sensor.close(scene->world->sensor_self, scene->host, scene->session);
    }
    spl_shape_set_release(&scene->known, scene->host);
    spl_table_release(&scene->known_ids, scene->host);
    spl_shape_set_release(&scene->added, scene->host);
    SPL_RELEASE(scene->host, &scene->added_ids);
    spl_sensing_log_release(&scene->log, scene->host);
}

uint32_t spl_scene_learn(spl_scene *scene, uint64_t key, const spl_shape *shape) {
    uint32_t *id = spl_table_at(&scene->known_ids, scene->host, key);
    if (!id) {
        return SPL_HALTED;
    }
    if (*id == SPL_ABSENT || spl_scene_is_gone(scene, *id)) {
        *id = spl_shape_set_add(&scene->known, scene->host, shape);
    }
    return *id == SPL_ABSENT ? SPL_HALTED : *id;
}

static bool is_valid_shape(const spl_shape *shape) {
    return shape->kind <= SPL_SHAPE_CUBOID && shape->vertex_count <= SPL_SHAPE_VERTICES &&
           (shape->vertex_count > 0 || shape->kind == SPL_SHAPE_CUBOID);
}

static bool is_valid_hit(const spl_hit *hit, size_t piece_count) {
    return hit->piece < piece_count && hit->fraction >= 0 && hit->fraction <= 1 &&
           is_valid_shape(&hit->shape) && spl_shape_is_finite(&hit->shape);
}

static spl_sensed ask_sensor(spl_scene *scene, const spl_body *body, const spl_piece *pieces,
                             size_t count, bool needs_first, spl_hit *hit) {
    const spl_world *world = scene->world;
    const spl_sensor *sensor = &world->sensor;
    const spl_sensed sensed =
        (needs_first || !sensor->sense_any ? sensor->sense : sensor->sense_any)(
            world->sensor_self, scene->session, body, pieces, count, hit);
    if (sensed == SPL_SENSED_CLEAR || (sensed == SPL_SENSED_HIT && is_valid_hit(hit, count))) {
        return sensed;
    }
    blame_sensor(scene,
                 sensed == SPL_SENSED_HIT ? "sense() gave a malformed hit" : "sense() failed");
    return SPL_SENSED_FAILURE;
}

typedef struct chord_sensing {
    spl_scene *scene;
    const spl_body *body;
    spl_hit *hit;
    spl_sensed sensed;
} chord_sensing;

/* After a failure every chord is blocked, which soon ends the helix. */
static double sense_chord(void *context, const spl_piece *chord) {
    chord_sensing *self = context;
    if (self->sensed != SPL_SENSED_FAILURE) {
        self->sensed = ask_sensor(self->scene, self->body, chord, 1, true, self->hit);
    }
    return self->sensed == SPL_SENSED_CLEAR ? INFINITY
           : self->sensed == SPL_SENSED_HIT ? self->hit->fraction
                                            : 0;
}

/* A sensor is never given a helix, but only its chords, so that all agree on it. */
static spl_sensed ask_sensor_in_space(spl_scene *scene, const spl_body *body,
                                      const spl_piece *pieces, size_t count, bool needs_first,
                                      spl_hit *hit) {
    chord_sensing sensing = {scene, body, hit, SPL_SENSED_CLEAR};
    for (size_t first = 0, end = 0; first < count && sensing.sensed == SPL_SENSED_CLEAR;
         first = end) {
        while (end < count && !spl_is_helix(&pieces[end])) {
            end++;
        }
        if (end > first) {
            sensing.sensed = ask_sensor(scene, body, &pieces[first], end - first, needs_first, hit);
        } else {
            hit->fraction = spl_helix_first(&pieces[end++], body->margin, sense_chord, &sensing);
        }
        if (sensing.sensed == SPL_SENSED_HIT) {
            hit->piece += (uint32_t)first;
        }
    }
    return sensing.sensed;
}

/* Replaces the hit, if there is one, by an added obstacle that comes sooner. */
static spl_sensed ask_added(const spl_scene *scene, const spl_body *body, const spl_piece *pieces,
                            size_t count, spl_sensed sensed, spl_hit *hit) {
    const spl_shape_set *added = &scene->added;
    const size_t end = sensed == SPL_SENSED_HIT ? hit->piece + 1 : count;
    for (uint32_t i = 0; i < end; i++) {
        double fraction = 0;
        const uint32_t id = spl_shape_set_first(added, body, &pieces[i], &fraction);
        if (id != SPL_ABSENT &&
            (sensed == SPL_SENSED_CLEAR || i < hit->piece || fraction < hit->fraction)) {
            *hit = (spl_hit){ADDED_KEY(scene->added_ids.items[id]), i, fraction,
                             added->shapes.items[id]};
            return SPL_SENSED_HIT;
        }
    }
    return sensed;
}

uint32_t spl_scene_sense(spl_scene *scene, const spl_body *body, const spl_piece *pieces,
                         size_t count, double *fraction) {
    double unwanted = 0;
    fraction = fraction ? fraction : &unwanted;
    *fraction = 0;
    if (spl_scene_halted(scene)) {
        return SPL_HALTED;
    }
    scene->sensor_queries++;
    spl_hit hit;
    const bool needs_first = fraction != &unwanted;
    spl_sensed sensed = SPL_SENSED_CLEAR;
    if (!scene->is_blind) {
        sensed = scene->world->info.dimensions == 3
                     ? ask_sensor_in_space(scene, body, pieces, count, needs_first, &hit)
                     : ask_sensor(scene, body, pieces, count, needs_first, &hit);
    }
    if (sensed == SPL_SENSED_FAILURE) {
        return SPL_HALTED;
    }
    if (scene->added.shapes.count > 0) {
        sensed = ask_added(scene, body, pieces, count, sensed, &hit);
    }
    const bool is_hit = sensed == SPL_SENSED_HIT;
    *fraction = is_hit ? hit.fraction : 1;
    if (spl_sensing_log_is_on(&scene->log, scene->world) &&
        !spl_sensing_log_add(&scene->log, scene->host, scene->world, pieces,
                             is_hit ? hit.piece + 1 : count, *fraction)) {
        return SPL_HALTED;
    }
    return is_hit ? spl_scene_learn(scene, hit.key, &hit.shape) : SPL_CLEAR;
}

typedef struct survey_sink {
    spl_shape_sink sink;
    void *context;
} survey_sink;

static bool pass_on_if_valid(void *context, const spl_shape *shape) {
    const survey_sink *next = context;
    return is_valid_shape(shape) && next->sink(next->context, shape);
}

bool spl_scene_survey(spl_scene *scene, const spl_box *region, spl_shape_sink sink, void *context) {
    const spl_world *world = scene->world;
    return world->sensor.survey(world->sensor_self, scene->session, region, pass_on_if_valid,
                                &(survey_sink){sink, context}) ||
           blame_sensor(scene, "survey() failed, or gave a malformed shape");
}

bool spl_scene_sense_region(spl_scene *scene, const spl_box *region, spl_shape_sink sink,
                            void *context) {
    const spl_world *world = scene->world;
    scene->sensor_queries++;
    if (!world->sensor.sense_region) {
        return spl_scene_survey(scene, region, sink, context);
    }
    return world->sensor.sense_region(world->sensor_self, scene->session, region, pass_on_if_valid,
                                      &(survey_sink){sink, context}) ||
           blame_sensor(scene, "sense_region() failed, or gave a malformed shape");
}

double spl_scene_cost_rate(spl_scene *scene, const spl_piece *piece) {
    const spl_world *world = scene->world;
    double rate = 0;
    if (world->sensor.cost_rate(world->sensor_self, scene->session, piece, &rate) && rate >= 0 &&
        rate < INFINITY) {
        return rate;
    }
    blame_sensor(scene, "cost_rate() failed, or gave a rate that is NaN, negative or infinite");
    return 0;
}

uint64_t spl_scene_data_read(const spl_scene *scene) {
    const spl_world *world = scene->world;
    return world->sensor.data_read ? world->sensor.data_read(world->sensor_self, scene->session)
                                   : 0;
}

bool spl_scene_add_frame(spl_scene *scene, const spl_camera_frame *frame, spl_box *changed) {
    const spl_world *world = scene->world;
    if (!world->sensor.add_frame) {
        return scene->host->fail(scene->host, SPL_BAD_INPUT, NULL,
                                 "frame: the sensor %s takes none", world->info.sensor);
    }
    if (!world->sensor.add_frame(world->sensor_self, scene->session, frame, changed) ||
        !isfinite(spl_distance(changed->min, changed->max, world->info.dimensions))) {
        return blame_sensor(scene, "add_frame() failed, or gave a box that is not finite");
    }
    for (size_t i = 0; i < 4; i++) {
        spl_box_include(i < 2 ? &scene->data : &scene->contents,
                        i % 2 ? changed->min : changed->max, world->info.dimensions);
    }
    return true;
}

uint32_t spl_scene_add(spl_scene *scene, const spl_shape *shape) {
    scene->revision++;
    spl_box_include(&scene->contents, shape->bounds.min, scene->world->info.dimensions);
    spl_box_include(&scene->contents, shape->bounds.max, scene->world->info.dimensions);
    if (scene->next_id == SPL_ABSENT) {
        scene->host->fail(scene->host, SPL_BAD_INPUT, NULL,
                          "obstacle: this planner has used every id");
        return SPL_ABSENT;
    }
    if (!SPL_RESERVE(scene->host, &scene->added_ids, scene->added_ids.count + 1) ||
        spl_shape_set_add(&scene->added, scene->host, shape) == SPL_ABSENT) {
        return SPL_ABSENT;
    }
    return scene->added_ids.items[scene->added_ids.count++] = scene->next_id++;
}

bool spl_scene_inherit(spl_scene *scene, const spl_scene *other) {
    double shift[3];
    for (size_t axis = 0; axis < 3; axis++) {
        shift[axis] =
            other->world->sensor_info.origin[axis] - scene->world->sensor_info.origin[axis];
    }
    for (size_t i = 0; i < other->added_ids.count; i++) {
        spl_shape shape = other->added.shapes.items[i];
        spl_shape_translate(&shape, shift);
        scene->next_id = other->added_ids.items[i];
        if (!other->added.removed.items[i] && spl_scene_add(scene, &shape) == SPL_ABSENT) {
            return false;
        }
    }
    scene->next_id = other->next_id;
    scene->is_blind = other->is_blind;
    scene->log.keeps_pieces = other->log.keeps_pieces;
    return true;
}

bool spl_scene_free_removed(spl_scene *scene) {
    spl_shape_set kept = {0};
    SPL_ARRAY(uint32_t) ids = {0};
    for (size_t i = 0; i < scene->added_ids.count; i++) {
        if (scene->added.removed.items[i]) {
            continue;
        }
        if (!SPL_RESERVE(scene->host, &ids, ids.count + 1) ||
            spl_shape_set_add(&kept, scene->host, &scene->added.shapes.items[i]) == SPL_ABSENT) {
            spl_shape_set_release(&kept, scene->host);
            SPL_RELEASE(scene->host, &ids);
            return false;
        }
        ids.items[ids.count++] = scene->added_ids.items[i];
    }
    spl_shape_set_release(&scene->added, scene->host);
    SPL_RELEASE(scene->host, &scene->added_ids);
    scene->added = kept;
    memcpy(&scene->added_ids, &ids, sizeof ids);
    scene->removed = 0;
    return true;
}

static bool drop_known(void *context, uint32_t obstacle) {
    spl_scene *scene = context;
    spl_shape_set_remove(&scene->known, obstacle);
    scene->gone++;
    return true;
}

static int compare_ids(const void *a, const void *b) {
    const uint32_t first = *(const uint32_t *)a;
    const uint32_t second = *(const uint32_t *)b;
    return (first > second) - (first < second);
}

bool spl_scene_remove(spl_scene *scene, uint32_t id) {
    const uint32_t *ids = scene->added_ids.items;
    const uint32_t *found =
        ids ? bsearch(&id, ids, scene->added_ids.count, sizeof id, compare_ids) : NULL;
    if (!found || scene->added.removed.items[found - ids]) {
        return scene->host->fail(scene->host, SPL_BAD_INPUT, NULL, "obstacle: none has the id %u",
                                 id);
    }
    spl_shape_set_remove(&scene->added, (uint32_t)(found - ids));
    scene->removed++;
    scene->revision++;
    const uint32_t known = spl_table_get(&scene->known_ids, ADDED_KEY(id));
    return known != SPL_ABSENT && !spl_scene_is_gone(scene, known) && drop_known(scene, known);
}

/* NULL is everywhere. */
static void make_sensor_forget(spl_scene *scene, const spl_box *region) {
    const spl_world *world = scene->world;
    scene->revision++;
    if (world->sensor.forget) {
        world->sensor.forget(world->sensor_self, scene->session, region);
    }
}

bool spl_scene_invalidate(spl_scene *scene, const spl_box *region) {
    const size_t gone = scene->gone;
    make_sensor_forget(scene, region);
    spl_shape_set_visit(&scene->known, region, drop_known, scene);
    return scene->gone > gone;
}

void spl_scene_clear_known(spl_scene *scene) {
    spl_shape_set_clear(&scene->known);
    spl_table_clear(&scene->known_ids);
    scene->gone = 0;
}

void spl_scene_forget(spl_scene *scene) {
    make_sensor_forget(scene, NULL);
    spl_scene_clear_known(scene);
    spl_sensing_log_clear(&scene->log);
}
