/* A rig: a camera, and the frames that a config gives it. It starts the instance of a sensor that
 * plans from images, and is read-only once it has been finished.
 *
 * To load one: spl_rig_begin(), then frames by spl_rig_add(), then spl_rig_finish().
 */
#ifndef SPL_CAMERA_RIG_H
#define SPL_CAMERA_RIG_H

#include "plugins/sensors/camera/pinhole.h"

/* One image of a frame that is being taken, from a file or from memory. */
typedef struct spl_exposure {
    spl_pixels pixels;  /* with their stride set */
    bool is_high_first; /* the order of the bytes of a 16-bit sample */
    void *block;        /* holds a file's pixels. Whoever keeps it sets this to NULL. */
    const char *name;   /* for messages */
    const spl_value *where;
} spl_exposure;

/* A frame, as a sensor keeps it. */
typedef struct spl_shot {
    spl_viewpoint view;
    spl_range field;          /* holds every cell that it has a say in */
    const uint8_t *planes[2]; /* the sensor's own form of the images */
    void *blocks[2];          /* hold those, and are released with the shot */
    double scales[2];         /* the sensor's own, for each plane */
} spl_shot;

typedef struct spl_rig spl_rig;

/* What a kind of camera supplies. */
typedef struct spl_rig_kind {
    const char *keys[2]; /* that name a frame's images; the second is NULL if there is one */
    bool is_depth;       /* its images are depths, or else brightness */

    /* Sets a shot's planes, and the depths of its view, from images of the camera's size. */
    bool (*take)(const spl_rig *rig, spl_host *host, spl_exposure *images, spl_shot *shot);

    /* Optional. Releases what a session's `tiles` for one frame point to. */
    void (*release_tiles)(const spl_rig *rig, spl_host *host, void *tiles);
} spl_rig_kind;

struct spl_rig {
    spl_pinhole camera;
    const spl_rig_kind *kind;
    double max_range; /* INFINITY if there is none */
    size_t live_frames;
    SPL_ARRAY(spl_shot) shots;

    /* The sensor sets these, before spl_rig_finish(). */
    int32_t margin;    /* in cells: how far from where a pixel lands it has a say */
    double near_zone;  /* how far all round the camera a frame has one */
    size_t tiles_size; /* in bytes: what a session remembers of one frame */
};

/* `params` begin with SPL_RIG_PARAMS. The rig is zeroed, and is released even if this fails. */
bool spl_rig_begin(spl_rig *rig, spl_host *host, const spl_rig_kind *kind,
                   const spl_value *const *params);

/* Makes a shot from a frame's images. After a failure there is nothing to release. */
bool spl_rig_take(const spl_rig *rig, spl_host *host, const spl_pose *pose, spl_exposure *images,
                  spl_shot *shot);

/* Keeps a shot of the images, whose size is the camera's if that has none yet. */
bool spl_rig_add(spl_rig *rig, spl_host *host, const spl_pose *pose, spl_exposure *images);

/* Checks the intrinsics against the images, and places the cells around the frames. */
bool spl_rig_finish(spl_rig *rig, spl_host *host, const spl_value *const *params);

/* Puts a shot in terms of a finished rig's cells. False if it sees beyond them. */
bool spl_rig_aim(const spl_rig *rig, spl_shot *shot);

void spl_rig_release(spl_rig *rig, spl_host *host);
void spl_shot_release(spl_shot *shot, spl_host *host);

static inline size_t spl_rig_image_count(const spl_rig *rig) { return rig->kind->keys[1] ? 2 : 1; }

static inline size_t spl_sample_size(uint32_t type) {
    return type == SPL_SAMPLE_FLOAT32 ? sizeof(float) : type;
}

static inline const uint8_t *spl_exposure_row(const spl_exposure *image, size_t v) {
    return (const uint8_t *)image->pixels.data + v * image->pixels.stride;
}

/* One of the 16-bit samples of a row. */
static inline uint16_t spl_exposure_word(const spl_exposure *image, const uint8_t *row, size_t i) {
    return (uint16_t)(row[2 * i + !image->is_high_first] << 8 | row[2 * i + image->is_high_first]);
}

#endif
