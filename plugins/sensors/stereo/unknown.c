/* A cell is seen through if most pixels of the square that it covers have a match beyond it. */
#include "plugins/sensors/stereo/unknown.h"

#include "core/geometry/vector.h"
#include "plugins/sensors/stereo/tiles.h"

#include <float.h>

/* In pixels. A cell that looks narrower is too far to tell. */
#define LEAST_SIDE 2.0

/* In cells. */
static double farthest_seen(const spl_pinhole *camera, const spl_viewpoint *view) {
    return spl_min(view->farthest / camera->voxels.cells.resolution,
                   spl_min(camera->focal[0], camera->focal[1]) / LEAST_SIDE);
}

/* The pixels of a rectangle, within the image, that have a match up to `nearest`. */
static int32_t count_beyond(spl_cells *cells, spl_slot *slot, const spl_window *window,
                            uint16_t nearest) {
    int32_t count = 0;
    int32_t u = 0;
    int32_t v = 0;
    STEREO_EACH_TILE(u, v, window) {
        const stereo_tile *tile = stereo_checked_tile(cells, slot, u, v);
        if (!tile || !spl_cells_proceed(cells) || tile->farthest > nearest) {
            continue;
        }
        const int32_t top = spl_cell_max(window->min[1] - v, 0);
        const int32_t bottom = spl_cell_min(window->max[1] - v, STEREO_TILE - 1);
        const int32_t right = spl_cell_min(window->max[0] - u, STEREO_TILE - 1);
        for (int32_t column = spl_cell_max(window->min[0] - u, 0); column <= right; column++) {
            for (int32_t row = top; row <= bottom; row++) {
                count += (uint16_t)(tile->matches[column][row] - 1) < nearest;
            }
        }
    }
    return count;
}

static uint16_t nearest_beyond(const stereo_map *map, double depth) {
    return (uint16_t)spl_clamp(stereo_match_at(map, depth), 0, UINT16_MAX - 1);
}

bool stereo_is_empty(spl_cells *cells, spl_slot *slot, const int32_t cell[3]) {
    const stereo_map *map = (const stereo_map *)spl_rig_of(cells);
    const spl_pinhole *camera = &map->rig.camera;
    const double near = map->min_range * cells->scale;
    double seen[3];
    spl_viewpoint_see(&slot->shot.view, cell, seen);
    if (spl_distance(seen, (const double[3]){0}, 3) < near) {
        return true;
    }
    if (seen[2] <= 0 || seen[2] > farthest_seen(camera, &slot->shot.view)) {
        return false;
    }
    spl_window square;
    double area = 1;
    for (size_t axis = 0; axis < 2; axis++) {
        const double side = camera->focal[axis] / seen[2];
        const double middle = camera->centre[axis] + seen[axis] * side;
        if (!(middle >= 0 && middle <= camera->size[axis] - 1)) {
            return false;
        }
        const double first = ceil(middle - side / 2);
        const double last = floor(middle + side / 2);
        area *= last - first + 1;
        square.min[axis] = (int32_t)spl_max(first, 0);
        square.max[axis] = (int32_t)spl_min(last, camera->size[axis] - 1);
    }
    const double depth = seen[2] * camera->voxels.cells.resolution;
    return seen[2] < near ||
           count_beyond(cells, slot, &square, nearest_beyond(map, depth)) > area / 2;
}

bool stereo_may_be_empty(spl_cells *cells, spl_slot *slot, const spl_range *range) {
    const stereo_map *map = (const stereo_map *)spl_rig_of(cells);
    const spl_pinhole *camera = &map->rig.camera;
    spl_viewpoint view = slot->shot.view;
    double nearest[3];
    for (size_t axis = 0; axis < 3; axis++) {
        nearest[axis] = spl_clamp(view.eye[axis], range->min[axis], range->max[axis] + 1);
    }
    if (spl_distance(nearest, view.eye, 3) < map->min_range * cells->scale) {
        return true;
    }
    /* No image is as wide as this leaves out. */
    view.nearest = DBL_EPSILON * map->min_range;
    view.farthest = farthest_seen(camera, &view) * camera->voxels.cells.resolution;
    const spl_range near = spl_range_grown(*range, 1); /* holds the squares of the range's cells */
    spl_window window;
    return spl_pinhole_window(camera, &view, &near, &window) &&
           (window.nearest < map->min_range ||
            count_beyond(cells, slot, &window, nearest_beyond(map, window.nearest)) > 0);
}
