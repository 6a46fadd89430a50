/* The parameters that every sensor with a camera has. They come first in its declaration. */
#ifndef SPL_CAMERA_PARAMS_H
#define SPL_CAMERA_PARAMS_H

#include "plugins/sensors/image/image.h"
#include "plugins/sensors/input/values.h"
#include "plugins/sensors/posed/voxels.h"

#define SPL_FRAME_LIMIT 10000

enum {
    SPL_RIG_RESOLUTION,
    SPL_RIG_INTRINSICS,
    SPL_RIG_FRAMES,
    SPL_RIG_MAX_RANGE,
    SPL_RIG_LIVE_FRAMES,
    SPL_RIG_IMAGE_SIZE,
    SPL_RIG_LIVE_CENTRE,
    SPL_RIG_PARAM_COUNT
};

/* `images` shows the keys that name a frame's files. */
/* clang-format off */
#define SPL_RIG_PARAMS(images)                                                                     \
    [SPL_RIG_RESOLUTION] = SPL_RESOLUTION_PARAM("0.05"),                                           \
    [SPL_RIG_INTRINSICS] = {.name = "intrinsics",                                                  \
                            .type = SPL_PARAM_NUMBERS,                                             \
                            .flags = SPL_PARAM_REQUIRED,                                           \
                            .min = 4,                                                              \
                            .max = 4,                                                              \
                            .unit = "pixels",                                                      \
                            .help = "the camera's [fx, fy, cx, cy]"},                              \
    [SPL_RIG_FRAMES] = {.name = "frames",                                                          \
                        .type = SPL_PARAM_LIST,                                                    \
                        .max = SPL_FRAME_LIMIT,                                                    \
                        .help = "each {" images ", pose: [tx, ty, tz, qx, qy, qz, qw]}, "          \
                                "camera to world"},                                                \
    [SPL_RIG_MAX_RANGE] = {.name = "max_range",                                                    \
                           .type = SPL_PARAM_NUMBER,                                               \
                           .flags = SPL_PARAM_ABOVE_MIN,                                           \
                           .max = SPL_POSITION_LIMIT,                                              \
                           .unit = "length",                                                       \
                           .help = "a greater depth is no obstacle"},                              \
    [SPL_RIG_LIVE_FRAMES] = {.name = "live_frames",                                                \
                             .type = SPL_PARAM_INTEGER,                                            \
                             .fallback = "0",                                                      \
                             .max = SPL_FRAME_LIMIT,                                               \
                             .help = "how many of the latest frames from "                         \
                                     "spl_planner_add_frame() a planner keeps"},                   \
    [SPL_RIG_IMAGE_SIZE] = {.name = "image_size",                                                  \
                            .type = SPL_PARAM_NUMBERS,                                             \
                            .min = 2,                                                              \
                            .max = 2,                                                              \
                            .unit = "pixels",                                                      \
                            .help = "[width, height] of every image; needed if no file gives it"}, \
    [SPL_RIG_LIVE_CENTRE] = {.name = "live_centre",                                                \
                             .type = SPL_PARAM_NUMBERS,                                            \
                             .min = 3,                                                             \
                             .max = 3,                                                             \
                             .unit = "length",                                                     \
                             .help = "a point near the live frames; the first frame's, or 0"}
/* clang-format on */

#endif
