/* Stereo pairs, as shots keep them: the left image in plane 0 and the right in plane 1, in the
 * matcher's form. */
#ifndef SPL_STEREO_PAIRS_H
#define SPL_STEREO_PAIRS_H

#include "plugins/sensors/camera/rig.h"
#include "plugins/sensors/stereo/matcher.h"

typedef struct stereo_map {
    spl_rig rig;
    double focal_baseline; /* depth times disparity, once that has its offset */
    double offset;
    double min_range;
    int32_t first_disparity;
    int32_t disparity_count;
    stereo_matcher *match;
} stereo_map;

/* A rig's take(). */
bool stereo_take_pair(const spl_rig *rig, spl_host *host, spl_exposure *images, spl_shot *shot);

static inline int32_t stereo_tiles_along(const spl_rig *rig, size_t axis) {
    return (rig->camera.size[axis] + STEREO_TILE - 1) / STEREO_TILE;
}

static inline size_t stereo_column_size(const spl_rig *rig) {
    return (size_t)stereo_tiles_along(rig, 1) * STEREO_TILE + 2 * (size_t)STEREO_BORDER;
}

/* That of a pixel of the left image. */
static inline uint8_t stereo_grey(const spl_rig *rig, const spl_shot *shot, size_t u, size_t v) {
    return shot->planes[0][u * stereo_column_size(rig) + STEREO_BORDER + v] ^ 0x80;
}

/* That of a match. It is infinite if the disparity is not above 0. */
static inline double stereo_depth(const stereo_map *map, uint16_t match) {
    const double disparity = map->first_disparity + map->offset + (match - 1.0) / STEREO_STEPS;
    return disparity > 0 ? map->focal_baseline / disparity : __builtin_inf();
}

/* The same the other way, not rounded. */
static inline double stereo_match_at(const stereo_map *map, double depth) {
    return 1 + STEREO_STEPS * (map->focal_baseline / depth - map->first_disparity - map->offset);
}

#endif
