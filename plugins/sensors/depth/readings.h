/* Depth images, as shots keep them.
 *
 * Plane 0 has a 16-bit level for each pixel, the high byte first, by which pixels are culled. For a
 * 16-bit image that is the reading itself. For a float image it is the reading's step on a scale up
 * to the farthest, and plane 1 has the floats. A level or a float times its plane's scale is a
 * depth.
 */
#ifndef SPL_DEPTH_READINGS_H
#define SPL_DEPTH_READINGS_H

#include "plugins/sensors/camera/rig.h"

/* Level 0 is no reading, and so is the one above this. */
enum { DEPTH_LAST_LEVEL = UINT16_MAX - 1 };

typedef struct depth_map {
    spl_rig rig;
    double word_scale; /* the depth for a unit of a 16-bit image, and of a float one */
    double float_scale;
} depth_map;

extern const spl_rig_kind depth_kind;

/* That of a pixel, counted by rows, whose level is a reading. */
static inline double depth_of(const spl_shot *shot, size_t pixel, uint16_t level) {
    if (!shot->planes[1]) {
        return level * shot->scales[0];
    }
    float value = 0;
    memcpy(&value, shot->planes[1] + pixel * sizeof value, sizeof value);
    return value * shot->scales[1];
}

#endif
