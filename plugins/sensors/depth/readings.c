/* Taking a depth image into a shot. No pixel of a 16-bit file is looked at. */
#include "plugins/sensors/depth/readings.h"

#include "core/geometry/vector.h"

#include <float.h>

static uint8_t *allocate_plane(const spl_exposure *image, spl_host *host, spl_shot *shot,
                               size_t plane) {
    const size_t pixels = (size_t)image->pixels.width * image->pixels.height;
    shot->blocks[plane] =
        host->resize(host, NULL, pixels, plane ? sizeof(float) : sizeof(uint16_t));
    shot->planes[plane] = shot->blocks[plane];
    return shot->blocks[plane];
}

static void keep_block(spl_exposure *image, spl_shot *shot, size_t plane) {
    shot->planes[plane] = image->pixels.data;
    shot->blocks[plane] = image->block;
    image->block = NULL;
}

static uint8_t *put_level(uint8_t *levels, uint16_t level) {
    levels[0] = (uint8_t)(level >> 8);
    levels[1] = (uint8_t)level;
    return levels + 2;
}

static bool take_words(const depth_map *map, spl_host *host, spl_exposure *image, spl_shot *shot) {
    shot->scales[0] = shot->view.nearest = map->word_scale;
    shot->view.farthest = UINT16_MAX * map->word_scale;
    if (image->block) {
        keep_block(image, shot, 0);
        return true;
    }
    uint8_t *levels = allocate_plane(image, host, shot, 0);
    for (size_t v = 0; levels && v < image->pixels.height; v++) {
        const uint8_t *row = spl_exposure_row(image, v);
        for (size_t u = 0; u < image->pixels.width; u++) {
            levels = put_level(levels, spl_exposure_word(image, row, u));
        }
    }
    return levels != NULL;
}

/* As REP 118 has it, NaN and the infinities are no readings. */
static double reading_of(const spl_rig *rig, const spl_shot *shot, size_t pixel) {
    const double depth = depth_of(shot, pixel, 0);
    return depth > 0 && depth <= DBL_MAX && depth <= rig->max_range ? depth : 0;
}

static bool take_floats(const depth_map *map, spl_host *host, spl_exposure *image, spl_shot *shot) {
    const size_t row_size = image->pixels.width * sizeof(float);
    if (image->block) {
        keep_block(image, shot, 1);
    } else {
        uint8_t *floats = allocate_plane(image, host, shot, 1);
        for (size_t v = 0; floats && v < image->pixels.height; v++) {
            memcpy(floats + v * row_size, spl_exposure_row(image, v), row_size);
        }
    }
    uint8_t *levels = shot->planes[1] ? allocate_plane(image, host, shot, 0) : NULL;
    if (!levels) {
        return false;
    }
    shot->scales[1] = map->float_scale;
    const size_t pixels = (size_t)image->pixels.width * image->pixels.height;
    spl_viewpoint *view = &shot->view;
    view->nearest = view->farthest = map->rig.camera.voxels.cells.resolution;
    for (size_t i = 0; i < pixels; i++) {
        const double depth = reading_of(&map->rig, shot, i);
        view->nearest = depth > 0 ? spl_min(view->nearest, depth) : view->nearest;
        view->farthest = spl_max(view->farthest, depth);
    }
    shot->scales[0] = view->farthest / (DEPTH_LAST_LEVEL - 1);
    for (size_t i = 0; i < pixels; i++) {
        const double depth = reading_of(&map->rig, shot, i);
        levels = put_level(levels, (uint16_t)(depth > 0 ? depth / shot->scales[0] + 1 : 0));
    }
    return true;
}

static bool take(const spl_rig *rig, spl_host *host, spl_exposure *image, spl_shot *shot) {
    const depth_map *map = (const depth_map *)rig;
    return image->pixels.type == SPL_SAMPLE_UINT16 ? take_words(map, host, image, shot)
                                                   : take_floats(map, host, image, shot);
}

const spl_rig_kind depth_kind = {.keys = {"image"}, .is_depth = true, .take = take};
