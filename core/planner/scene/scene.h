/* The scene: what a planner knows of the obstacles, and every call to the sensor, checked.
 * Coordinates are relative to the sensor's origin. The body is an argument, so bodies of several
 * sizes can share what has been found.
 *
 * A failure or a limit is recorded in the host and stays there. From then on every sweep answers
 * SPL_HALTED, which counts as blocked, so that nothing unchecked can pass for clear.
 */
#ifndef SPL_SCENE_SCENE_H
#define SPL_SCENE_SCENE_H

#include "core/base/services.h"
#include "core/base/tuning.h"
#include "core/geometry/shape_set.h"
#include "core/planner/scene/sensing_log.h"

/* What a sweep meets: an obstacle's id in the known map, or one of these. */
#define SPL_CLEAR UINT32_MAX
#define SPL_HALTED (UINT32_MAX - 1)
#define SPL_BOUND(axis, is_max) (UINT32_MAX - 7 + 2 * (uint32_t)(axis) + (uint32_t)(is_max))

static inline bool spl_is_obstacle(uint32_t met) { return met < SPL_BOUND(0, 0); }

typedef struct spl_scene {
    spl_services *services;
    spl_host *host; /* the same */
    const spl_world *world;
    void *session; /* the sensor's */
    spl_box data;  /* the sensor's extent, and what the frames that were added since can see */

    spl_shape_set known; /* the known map: the obstacles that have got in the way */
    spl_table known_ids; /* by the sensor's key */
    size_t gone;         /* how many of them have been removed */

    spl_shape_set added; /* obstacles from the caller or from perception, sensed like any other */
    SPL_ARRAY(uint32_t) added_ids; /* what the caller knows each by, which only rises */
    uint32_t next_id;
    size_t removed;    /* how many of them only wait to be freed */
    bool is_blind;     /* only those are sensed */
    spl_box contents;  /* holds them, and the sensor's data */
    uint64_t revision; /* rises whenever what can be sensed may have changed */

    spl_sensing_log log;
    uint64_t queries;        /* that have been begun */
    uint64_t sensor_queries; /* these four count the work on the last */
    uint64_t expansions;
    uint64_t dropped_nodes; /* of graphs that it searched and did not keep */
    uint64_t dropped_edges;
    uint32_t polls;
} spl_scene;

/* Readies a zeroed scene. Close it even if this fails. */
bool spl_scene_open(spl_scene *scene, spl_services *services, const spl_world *world);
void spl_scene_close(spl_scene *scene);

/* Gives a scene that has just been opened what the caller gave another, whose origin may differ:
 * the added obstacles, with their ids, and the settings. */
bool spl_scene_inherit(spl_scene *scene, const spl_scene *other);

static inline bool spl_scene_failed(const spl_scene *scene) {
    return scene->services->error.status != SPL_OK;
}

/* Whether the work must end. It seldom reads the clock, so call it from any loop, at least every 50
 * microseconds. */
static inline bool spl_scene_halted(spl_scene *scene) {
    return spl_scene_failed(scene) ||
           (++scene->polls % SPL_POLLS_IN_CLOCK_READ == 0 && scene->host->should_stop(scene->host));
}

/* Follows a pass over so many nodes or states. A long one may outlast many calls of
 * spl_scene_halted(), so the clock is read at once. */
static inline void spl_scene_note_pass(spl_scene *scene, size_t count) {
    if (count > SPL_LONG_PASS) {
        scene->host->should_stop(scene->host);
    }
}

static inline const spl_shape *spl_scene_shape(const spl_scene *scene, uint32_t obstacle) {
    return &scene->known.shapes.items[obstacle];
}

/* Whether `met` was an obstacle, and has since left the known map. */
static inline bool spl_scene_is_gone(const spl_scene *scene, uint32_t met) {
    return spl_is_obstacle(met) && scene->known.removed.items[met];
}

/* Asks the sensor for the first obstacle along the pieces, and adds it to the known map.
 * `fraction`, if not NULL, gets how far along its piece the body came. Without it, a costly
 * sensor may give any obstacle in the way. */
uint32_t spl_scene_sense(spl_scene *scene, const spl_body *body, const spl_piece *pieces,
                         size_t count, double *fraction);

/* Gives the sensor's obstacles within a region, and leaves the known map alone. */
bool spl_scene_survey(spl_scene *scene, const spl_box *region, spl_shape_sink sink, void *context);

/* The same, for a search: what the sensor examines counts as read. */
bool spl_scene_sense_region(spl_scene *scene, const spl_box *region, spl_shape_sink sink,
                            void *context);

static inline bool spl_scene_is_graded(const spl_scene *scene) {
    return scene->world->sensor_info.flags & SPL_SENSOR_GRADED;
}

/* As a graded sensor's cost_rate(); 0 after a failure. */
double spl_scene_cost_rate(spl_scene *scene, const spl_piece *piece);

/* How much of its data the sensor has examined. */
uint64_t spl_scene_data_read(const spl_scene *scene);

/* Hands the sensor a frame, and gives the box in which that changes its data. */
bool spl_scene_add_frame(spl_scene *scene, const spl_camera_frame *frame, spl_box *changed);

/* Puts a shape in the known map under a key, unless it is there, and gives its id. */
uint32_t spl_scene_learn(spl_scene *scene, uint64_t key, const spl_shape *shape);

/* Adds a complete shape to `added`. Gives its id, which is never used again, or SPL_ABSENT after a
 * failure. */
uint32_t spl_scene_add(spl_scene *scene, const spl_shape *shape);

/* Frees the memory of those that have been removed. A failure changes nothing. */
bool spl_scene_free_removed(spl_scene *scene);

/* These take out one of `added`, failing if none has the id, and all that was found in a region
 * whose data has changed. Each says whether the known map has lost an obstacle. */
bool spl_scene_remove(spl_scene *scene, uint32_t id);
bool spl_scene_invalidate(spl_scene *scene, const spl_box *region);

/* Empties the known map. */
void spl_scene_clear_known(spl_scene *scene);

/* The same, and also what the sensor remembers, and the log. */
void spl_scene_forget(spl_scene *scene);

#endif
