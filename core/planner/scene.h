/* The scene: what a planner knows of the world, and how it learns more. Every graph, and
 * refinement, meets obstacles only through it. Coordinates are relative to the sensor's origin.
 *
 * A failure or a limit is recorded in the host and stays there. From then on every sweep answers
 * SPL_HALTED, which counts as blocked, so that nothing unchecked can pass for clear.
 */
#ifndef SPL_PLANNER_SCENE_H
#define SPL_PLANNER_SCENE_H

#include "core/base/services.h"
#include "core/geometry/shape_set.h"
#include "core/host/world.h"

/* What a sweep meets: an obstacle's id in the known map, or one of these. */
#define SPL_CLEAR UINT32_MAX
#define SPL_HALTED (UINT32_MAX - 1)
#define SPL_BOUND(axis, is_max) (UINT32_MAX - 7 + 2 * (uint32_t)(axis) + (uint32_t)(is_max))

static inline bool spl_is_obstacle(uint32_t met) { return met < SPL_BOUND(0, 0); }
static inline bool spl_is_bound(uint32_t met) { return !spl_is_obstacle(met) && met < SPL_HALTED; }

/* Sets the keys of added obstacles apart from the sensor's. */
#define SPL_ADDED_KEY(id) (UINT64_C(1) << 63 | (id))

/* The obstacles that have got in the way. */
typedef struct spl_known_map {
    spl_shape_set set;
    spl_table ids; /* by the sensor's key */
    size_t gone;   /* how many of the set's shapes have been removed */
} spl_known_map;

/* What all the scenes of a planner share: the sensor, and the record of its use. */
typedef struct spl_senses {
    void *session;
    spl_shape_set added; /* obstacles from the caller or from perception, sensed like any other */
    bool blind;          /* only `added` is sensed */
    spl_table perceived; /* the tiles and the circles that perception has taken in */
    uint64_t queries;
    bool recording;
    SPL_ARRAY(spl_piece) swept; /* while recording */
    spl_table cells;            /* of side options.sensed_cell, that were swept */
} spl_senses;

typedef struct spl_scene {
    spl_services *services;
    spl_host *host; /* the same */
    const spl_world *world;
    spl_senses *senses;
    size_t dimensions;
    size_t state_size;
    spl_body body;
    double hair;    /* how far nodes stand off obstacles */
    spl_box bounds; /* of the reference point; infinite where there are none */
    spl_box region; /* finite, within the bounds, and holds all that a shortest path can need */
    spl_known_map known;
    uint32_t hit_piece; /* where the last sweep that was sensed met its obstacle */
    double hit_fraction;
    uint64_t expansions;
    uint32_t polls; /* since the clock was last read */
    SPL_ARRAY(spl_piece) pieces;
} spl_scene;

static inline bool spl_scene_failed(const spl_scene *scene) {
    return scene->services->error.status != SPL_OK;
}

/* Whether the work must end. It reads the clock on every 32nd call, so call it from any loop, at
 * least every 50 microseconds. */
static inline bool spl_scene_halted(spl_scene *scene) {
    return spl_scene_failed(scene) ||
           (++scene->polls % 32 == 0 && scene->host->should_stop(scene->host));
}

/* Follows a pass over so many nodes or states. A long one may outlast many calls of
 * spl_scene_halted(), so the clock is read at once. */
static inline void spl_scene_note_pass(spl_scene *scene, size_t count) {
    if (count > 256) {
        scene->host->should_stop(scene->host);
    }
}

static inline const spl_shape *spl_scene_shape(const spl_scene *scene, uint32_t obstacle) {
    return &scene->known.set.shapes.items[obstacle];
}

/* Whether `met` was an obstacle, and has since left the known map. */
static inline bool spl_scene_is_gone(const spl_scene *scene, uint32_t met) {
    return spl_is_obstacle(met) && scene->known.set.removed.items[met];
}

/* Asks the sensor for the first obstacle along the pieces, and adds it to the known map. The bounds
 * are not checked. */
uint32_t spl_scene_sense(spl_scene *scene, const spl_piece *pieces, size_t count);

/* Any bound that the pieces cross or, if there is none, any known obstacle from id `since` on that
 * they touch. */
uint32_t spl_scene_check(spl_scene *scene, const spl_piece *pieces, size_t count, uint32_t since);

/* Any bound that the pieces cross. */
uint32_t spl_scene_check_bounds(const spl_scene *scene, const spl_piece *pieces, size_t count);

/* Whether a shape from a sensor is safe to work with. */
bool spl_shape_is_sound(const spl_shape *shape);

/* Puts a shape in the known map under a key, unless it is there, and gives its id. */
uint32_t spl_scene_learn(spl_scene *scene, uint64_t key, const spl_shape *shape);

/* Empties the known map. */
void spl_scene_forget(spl_scene *scene);

void spl_scene_release(spl_scene *scene);

#endif
