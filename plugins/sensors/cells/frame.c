/* Turning and scaling between a map's cells and the sensor's coordinates. */
#include "plugins/sensors/cells/frame.h"

#include "core/geometry/polygon.h"
#include "core/geometry/shape.h"
#include "core/geometry/vector.h"

/* Stands for infinity where a box is turned, and is beyond any coordinate. */
#define FAR 1e100

/* In cells, more than the rounding of any coordinate up to SPL_CELL_LIMIT. */
#define CELL_ROUNDING 1e-7

static void turn(double point[2], double cosine, double sine) {
    const spl_vec turned = spl_rotate(spl_vec_of(point), (spl_vec){cosine, sine});
    point[0] = turned.x;
    point[1] = turned.y;
}

static void turn_shape(spl_shape *shape, double cosine, double sine) {
    shape->kind = SPL_SHAPE_POLYGON;
    for (size_t i = 0; i < shape->vertex_count; i++) {
        turn(shape->vertices[i], cosine, sine);
    }
    shape->bounds = spl_polygon_bounds(spl_shape_polygon(shape));
}

void spl_frame_shape(const spl_cell_map *map, const spl_box *box, spl_shape *shape) {
    spl_shape_from_box(shape, box, spl_dimensions(map));
    if (map->yaw != 0) {
        turn_shape(shape, cos(map->yaw), sin(map->yaw));
    }
}

spl_piece spl_frame_piece(const spl_cells *cells, const spl_piece *piece) {
    spl_piece turned = *piece;
    turn(turned.from, cells->cos_yaw, -cells->sin_yaw);
    turn(turned.to, cells->cos_yaw, -cells->sin_yaw);
    turn(turned.centre, cells->cos_yaw, -cells->sin_yaw);
    turned.heading -= cells->map->yaw;
    return turned;
}

spl_box spl_frame_region(const spl_cells *cells, const spl_box *region) {
    if (cells->map->yaw == 0) {
        return *region;
    }
    spl_box finite = {{0}, {0}};
    for (size_t axis = 0; axis < 2; axis++) {
        finite.min[axis] = spl_max(region->min[axis], -FAR);
        finite.max[axis] = spl_min(region->max[axis], FAR);
    }
    spl_shape shape;
    spl_shape_from_box(&shape, &finite, 2);
    turn_shape(&shape, cells->cos_yaw, -cells->sin_yaw);
    return shape.bounds;
}

bool spl_frame_range(const spl_cells *cells, const spl_box *box, spl_range *range) {
    *range = cells->map->extent;
    for (size_t axis = 0; axis < spl_dimensions(cells->map); axis++) {
        const double first = floor(box->min[axis] * cells->scale - CELL_ROUNDING);
        const double last = floor(box->max[axis] * cells->scale + CELL_ROUNDING);
        if (!(first <= last && first <= range->max[axis] && last >= range->min[axis])) {
            return false;
        }
        range->min[axis] = (int32_t)spl_max(first, range->min[axis]);
        range->max[axis] = (int32_t)spl_min(last, range->max[axis]);
    }
    return true;
}

spl_box spl_frame_wall(const spl_cell_map *map, size_t axis, bool is_max, double thickness) {
    const spl_box inside = spl_frame_box(map, &map->extent);
    spl_box wall = spl_box_grown(inside, thickness, spl_dimensions(map));
    if (is_max) {
        wall.min[axis] = inside.max[axis];
    } else {
        wall.max[axis] = inside.min[axis];
    }
    return wall;
}
