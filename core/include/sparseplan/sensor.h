/* The ABI of sensors. A sensor knows its data, and finds the first obstacle that a body meets. It
 * knows nothing of models or graphs.
 *
 * The instance holds the data, is read-only, and is shared between threads. Whatever a query
 * changes lives in a session, which belongs to one planner and is used by one thread at a time.
 */
#ifndef SPARSEPLAN_SENSOR_H
#define SPARSEPLAN_SENSOR_H

#include <sparseplan/camera.h>
#include <sparseplan/geometry.h>
#include <sparseplan/plugin.h>

#define SPL_SENSOR_ABI 1

enum {
    /* `extent` serves as the bounds when the config gives none. */
    SPL_SENSOR_DEFAULT_BOUNDS = 1,
    /* All beyond `extent` is blocked, and a start or goal there is outside. */
    SPL_SENSOR_WALLED = 2,
    /* Rows are counted from the top, so that pictures show y downward. */
    SPL_SENSOR_Y_DOWN = 4,
    /* Looking costs more than searching, so `planner.sensing: auto` senses only whole paths. */
    SPL_SENSOR_COSTLY = 8,
    /* Free space has a price, which cost_rate() gives. */
    SPL_SENSOR_GRADED = 16
};

typedef struct spl_sensor_info {
    size_t size;
    uint32_t dimensions; /* 2 or 3; 0 if the data suits either, as an empty world does */
    uint32_t flags;
    /* A point in or near the data, in the config's coordinates. Every other coordinate in this ABI
     * is relative to it. */
    double origin[3];
    spl_box extent; /* finite, and holds all the data */
    /* The sensor can be asked only about points within this box. It arrives infinite. */
    spl_box range;
    double resolution;   /* the side of a cell; 0 if there are none */
    uint64_t data_total; /* cells, pixels or shapes */
    /* Optional. Advice that follows the message for a blocked start or goal. It must last as long
     * as the instance. */
    const char *blocked_hint;
} spl_sensor_info;

typedef struct spl_hit {
    /* Names the shape: within a session, until forget(), equal keys mean equal shapes. A shape
     * that is met again should come with the same key. The top bit is the core's, and stays 0. */
    uint64_t key;
    uint32_t piece;  /* which piece met it */
    double fraction; /* how far along that piece the body first touches, from 0 to 1 */
    spl_shape shape; /* wholly within the obstacles, and touched by the swept body */
} spl_hit;

typedef enum spl_sensed {
    SPL_SENSED_FAILURE = -1,
    SPL_SENSED_CLEAR = 0,
    SPL_SENSED_HIT = 1
} spl_sensed;

/* Takes one shape of a survey. It returns false to fail the survey. */
typedef bool (*spl_shape_sink)(void *context, const spl_shape *shape);

typedef struct spl_sensor {
    spl_plugin plugin;

    /* Fills in `info`, which arrives zeroed but for its size and range. */
    void (*describe)(const void *self, spl_sensor_info *info);

    /* Optional, as a pair. Without them `session` is NULL in every callback. After a failure
     * close() is still called, if `*session` was set. */
    bool (*open)(const void *self, spl_host *host, void **session);
    void (*close)(const void *self, spl_host *host, void *session);

    /* Sweeps the body along the pieces, in order, and fills in `hit` with the first obstacle that
     * it touches. A body that starts inside an obstacle touches it at once. */
    spl_sensed (*sense)(const void *self, void *session, const spl_body *body,
                        const spl_piece *pieces, size_t count, spl_hit *hit);

    /* Gives shapes that lie within the obstacles and cover all of them inside `region`, which may
     * be infinite. It serves pictures and simulated perception, never a search. */
    bool (*survey)(const void *self, void *session, const spl_box *region, spl_shape_sink sink,
                   void *context);

    /* Optional. How many distinct cells, pixels or shapes sense() has examined since open() or the
     * last forget() of everything. */
    uint64_t (*data_read)(const void *self, const void *session);

    /* Optional. Drops what the session remembers of `region`, whose data has changed, and every
     * shape that meets it; their keys are not used again. NULL drops everything. */
    void (*forget)(const void *self, void *session, const spl_box *region);

    /* Optional. A small world for `sparseplan check-plugin` to use when it is given no parameters:
     * a YAML map of them, and the text of a file that they may name as "sample". */
    const char *sample_params;
    const char *sample_file;

    /* Optional. Copies a camera's frame into the session, and gives a finite box around all that
     * this changes, which the core then has the session forget(). A failure changes nothing. */
    bool (*add_frame)(const void *self, void *session, const spl_camera_frame *frame,
                      spl_box *changed);

    /* Optional, for pictures. Gives each camera's view, oldest first. */
    void (*views)(const void *self, const void *session, spl_view_sink sink, void *context);

    /* Optional. As sense(), but the hit may be any that the body touches, at any point where it
     * does, if that saves looking. It serves where the core needs only to know what is in the way.
     */
    spl_sensed (*sense_any)(const void *self, void *session, const spl_body *body,
                            const spl_piece *pieces, size_t count, spl_hit *hit);

    /* Optional. As survey(), for a small region near a path, from which the core measures the
     * body's clearance. What it examines counts as read. Without it the core calls survey(). */
    bool (*sense_region)(const void *self, void *session, const spl_box *region,
                         spl_shape_sink sink, void *context);

    /* Only with SPL_SENSOR_GRADED. Gives what a unit of length costs, on top of the model's own
     * cost, as a mean over the reference point's way along the piece; or at `from`, if it has no
     * length. That is finite and not negative, even within an obstacle. */
    bool (*cost_rate)(const void *self, void *session, const spl_piece *piece, double *rate);
} spl_sensor;

#endif
