/* The sensor's callbacks, for any map of cells. */
#include "plugins/sensors/cells/cells.h"

#include "core/geometry/shape.h"
#include "core/geometry/sweep.h"
#include "core/geometry/vector.h"
#include "plugins/sensors/cells/boxes.h"
#include "plugins/sensors/cells/cache.h"
#include "plugins/sensors/cells/frame.h"
#include "plugins/sensors/cells/walk.h"

/* Walls come in thicknesses, each WALL_GROWTH times the last, and each has a key of its own. */
enum { WALL_TIERS = 32, WALL_GROWTH = 16 };
#define WALL_KEY(age, tier, side) (UINT64_C(1) << 62 | (age) << 8 | (tier) << 3 | (side))

void spl_cells_describe(const void *self, spl_sensor_info *info) {
    const spl_cell_map *map = self;
    const spl_box extent = spl_frame_box(map, &map->extent);
    spl_shape shape;
    spl_frame_shape(map, &extent, &shape);
    info->dimensions = (uint32_t)spl_dimensions(map);
    info->flags = map->flags;
    memcpy(info->origin, map->origin, sizeof info->origin);
    info->extent = shape.bounds;
    info->resolution = map->resolution;
    info->data_total = map->data_total;
    if (map->unknown_blocks) {
        info->blocked_hint = "unknown space counts as one, unless the sensor has 'unknown: free'";
    }
}

bool spl_cells_start(const spl_cell_map *map, spl_host *host, size_t size, void **session) {
    spl_cells *cells = spl_allocate(host, 1, size);
    if (!cells) {
        return false;
    }
    cells->map = map;
    cells->host = host;
    cells->session = cells;
    cells->scale = 1 / map->resolution;
    cells->cos_yaw = cos(map->yaw);
    cells->sin_yaw = sin(map->yaw);
    *session = cells;
    return true;
}

bool spl_cells_open(const void *self, spl_host *host, void **session) {
    return spl_cells_start(self, host, sizeof(spl_cells), session);
}

void spl_cells_close(const void *self, spl_host *host, void *session) {
    (void)self;
    spl_cells *cells = session;
    spl_cache_release(cells);
    spl_boxes_release(cells);
    spl_free(host, cells);
}

/* The walls that a box reaches, as a bit for each side. */
SPL_INLINE unsigned sides_reached(const spl_cell_map *map, const spl_box *box, size_t dimensions) {
    unsigned sides = 0;
#pragma GCC unroll 3
    for (size_t axis = 0; axis < dimensions; axis++) {
        const unsigned low = box->min[axis] <= map->extent.min[axis] * map->resolution;
        const unsigned high = box->max[axis] >= (map->extent.max[axis] + 1) * map->resolution;
        sides |= (low | high << 1) << 2 * axis;
    }
    return sides;
}

/* The walls that the body may touch, up to a fraction of the piece. */
SPL_INLINE unsigned sides_swept(const spl_cell_map *map, const spl_body *body,
                                const spl_piece *piece, double until, size_t dimensions) {
    spl_box swept;
    if (piece->turn == 0) {
        const double reach =
            spl_max(body->reach, body->radius) + piece->deviation + 2 * body->margin;
#pragma GCC unroll 3
        for (size_t axis = 0; axis < dimensions; axis++) {
            const double from = piece->from[axis];
            const double to = from + until * (piece->to[axis] - from);
            swept.min[axis] = spl_min(from, to) - reach;
            swept.max[axis] = spl_max(from, to) + reach;
        }
    } else {
        swept = spl_sweep_bounds(body, piece);
    }
    return sides_reached(map, &swept, dimensions);
}

/* The first of these walls that the body touches, as a hit whose shape is left out, and as a box.
 */
static void sense_walls(const spl_cells *cells, const spl_body *body, const spl_piece *piece,
                        unsigned sides, spl_hit *hit, spl_box *box) {
    const spl_cell_map *map = cells->map;
    const spl_box inside = spl_frame_box(map, &map->extent);
    double needed = 0;
    for (size_t axis = 0; axis < spl_dimensions(map); axis++) {
        needed = spl_max(needed, spl_max(inside.min[axis] - piece->from[axis],
                                         piece->from[axis] - inside.max[axis]));
    }
    /* A footprint need not hold its reference point, and may lie wholly beyond it. */
    needed += body->outline ? body->reach : 0;
    double thickness = SPL_WALL_CELLS * map->resolution;
    size_t tier = 0;
    for (; thickness < needed && tier + 1 < WALL_TIERS; tier++) {
        thickness *= WALL_GROWTH;
    }
    for (; sides; sides &= sides - 1) {
        const size_t side = (size_t)__builtin_ctz(sides);
        const spl_box wall = spl_frame_wall(map, side / 2, side % 2 == 1, thickness);
        spl_shape shape;
        spl_shape_from_box(&shape, &wall, spl_dimensions(map));
        const double fraction = spl_sweep_first(body, piece, &shape);
        if (fraction < hit->fraction) {
            hit->fraction = fraction;
            hit->key = WALL_KEY(cells->wall_age, tier, side);
            *box = wall;
        }
    }
}

/* The piece is in the map's frame. */
SPL_INLINE spl_sensed sense_piece(spl_cells *cells, const spl_body *body, const spl_piece *piece,
                                  spl_hit *hit, size_t dimensions) {
    const spl_cell_map *map = cells->map;
    spl_cell_contact contact;
    if (dimensions == 2 && spl_is_ray(body, piece)) {
        spl_cast_ray(cells, body, piece, &contact);
    } else {
        spl_walk(cells, body, piece, &contact);
    }
    if (cells->failed) {
        return SPL_SENSED_FAILURE;
    }
    spl_box box;
    hit->fraction = INFINITY;
    const unsigned sides =
        map->flags & SPL_SENSOR_WALLED
            ? sides_swept(map, body, piece, spl_min(contact.fraction, 1), dimensions)
            : 0;
    if (sides) {
        sense_walls(cells, body, piece, sides, hit, &box);
    }
    if (contact.fraction < hit->fraction) {
        const spl_grown_box *grown = spl_boxes_around(cells, contact.cell);
        if (!grown) {
            return SPL_SENSED_FAILURE;
        }
        hit->fraction = contact.fraction;
        hit->key = grown->key;
        box = spl_frame_box(map, &grown->range);
    }
    if (hit->fraction > 1) {
        return SPL_SENSED_CLEAR;
    }
    spl_frame_shape(map, &box, &hit->shape);
    return SPL_SENSED_HIT;
}

spl_sensed spl_cells_sense(const void *self, void *session, const spl_body *body,
                           const spl_piece *pieces, size_t count, spl_hit *hit) {
    const spl_cell_map *map = self;
    spl_cells *cells = session;
    cells->failed = false;
    for (size_t i = 0; i < count; i++) {
        const spl_piece *piece = &pieces[i];
        spl_piece turned;
        if (map->yaw != 0) {
            turned = spl_frame_piece(cells, piece);
            piece = &turned;
        }
        const spl_sensed sensed = spl_dimensions(map) == 2
                                      ? sense_piece(cells, body, piece, hit, 2)
                                      : sense_piece(cells, body, piece, hit, 3);
        if (sensed != SPL_SENSED_CLEAR) {
            hit->piece = (uint32_t)i;
            return sensed;
        }
    }
    return SPL_SENSED_CLEAR;
}

/* Tries what has been read already, then the line of a ball's centre, and only then the rest. */
spl_sensed spl_cells_sense_any(const void *self, void *session, const spl_body *body,
                               const spl_piece *pieces, size_t count, spl_hit *hit) {
    spl_cells *cells = session;
    cells->peeking = true;
    cells->refusals = 0;
    spl_sensed sensed = spl_cells_sense(self, session, body, pieces, count, hit);
    cells->peeking = false;
    if (sensed != SPL_SENSED_CLEAR || cells->refusals == 0) {
        return sensed;
    }
    if (body->radius > 0) {
        sensed =
            spl_cells_sense(self, session, &(spl_body){.margin = body->margin}, pieces, count, hit);
    }
    return sensed != SPL_SENSED_CLEAR ? sensed
                                      : spl_cells_sense(self, session, body, pieces, count, hit);
}

uint64_t spl_cells_data_read(const void *self, const void *session) {
    (void)self;
    const spl_cells *cells = session;
    return cells->data_read;
}

void spl_cells_forget(const void *self, void *session, const spl_box *region) {
    (void)self;
    spl_cells *cells = session;
    if (!region) {
        cells->wall_age++;
        spl_boxes_clear(cells);
        spl_cache_clear(cells);
        return;
    }
    const spl_box box = spl_frame_region(cells, region);
    cells->wall_age += sides_reached(cells->map, &box, spl_dimensions(cells->map)) ? 1 : 0;
    spl_range range;
    if (spl_frame_range(cells, &box, &range)) {
        spl_boxes_forget(cells, &range);
        spl_cache_forget(cells, &range);
    }
}
