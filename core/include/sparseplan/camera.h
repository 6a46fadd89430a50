/* Cameras: the frames that a program hands to a sensor, and the views that a sensor shows of them.
 *
 * A camera's x is to the right, y down and z ahead. A pose takes that frame to the config's
 * coordinates, in plugins too, and is tx, ty, tz, qx, qy, qz, qw.
 */
#ifndef SPARSEPLAN_CAMERA_H
#define SPARSEPLAN_CAMERA_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum spl_sample_type {
    SPL_SAMPLE_UINT8 = 1,
    SPL_SAMPLE_UINT16 = 2, /* these two in the processor's byte order */
    SPL_SAMPLE_FLOAT32 = 3
} spl_sample_type;

/* An image in memory, which need not be aligned. */
typedef struct spl_pixels {
    const void *data;  /* rows from the top */
    uint32_t type;     /* an spl_sample_type */
    uint32_t channels; /* 1 is grey or depth, 3 is RGB or BGR; 2 and 4 add alpha */
    uint32_t width;
    uint32_t height;
    size_t stride; /* bytes from one row to the next; 0 if there are no gaps */
} spl_pixels;

typedef struct spl_camera_frame {
    size_t size; /* sizeof(spl_camera_frame) */
    double pose[7];
    spl_pixels image; /* a depth image, or the left one of a stereo pair */
    spl_pixels right; /* zeroed for a depth image */
} spl_camera_frame;

typedef struct spl_view_pixel {
    double depth; /* along the camera's z; 0 if it is not known */
    uint8_t grey;
    bool is_read; /* the same throughout a tile */
} spl_view_pixel;

/* What a camera saw, and how much of it queries have read. It is valid only within the sink that
 * gets it. Later versions may add members at the end. */
typedef struct spl_view {
    size_t number;        /* of the frame, from 0, among those that the planner has */
    uint64_t data_read;   /* pixels */
    double position[3];   /* in the config's coordinates */
    double axes[3][3];    /* the camera's x, y and z, likewise */
    double intrinsics[4]; /* fx, fy, cx, cy */
    uint32_t width;
    uint32_t height;
    uint32_t tile_side; /* pixels are read in squares of this side, from the top left */
    spl_view_pixel (*pixel)(const struct spl_view *view, uint32_t u, uint32_t v);
} spl_view;

typedef void (*spl_view_sink)(void *context, const spl_view *view);

#endif
