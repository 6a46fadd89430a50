/* The traversal. It puts a band over all that the body may touch, and walks it slab by slab, each
 * one brick thick. Only a brick with blocked cells in the band is put to an exact test, and the
 * walk ends at the slab beyond which no contact could be earlier. */
#include "plugins/sensors/cells/walk.h"

#include "core/geometry/piece.h"
#include "core/geometry/polygon.h"
#include "core/geometry/shape.h"
#include "core/geometry/sweep.h"
#include "plugins/sensors/cells/band.h"
#include "plugins/sensors/cells/cache.h"
#include "plugins/sensors/cells/frame.h"

/* The fewest layers of cells that are worth asking a source whether they are all free. */
enum { SKIP_LAYERS = 32 };

/* An arc may stray from its chords by this many cells, or by this share of the ball's radius if
 * that is more. Closer chords would take more bands, and leave out few cells. */
#define CHORD_SAG_CELLS 0.5
#define CHORD_SAG_SHARE 0.25

/* Bounds the rounding of a point on an arc, as a share of the arc's radius. */
#define ARC_ROUNDING 1e-14

/* Halving a brick down to one cell leaves at most 7 parts pending, so this is ample. */
enum { PENDING_LIMIT = 16 };

typedef struct walker {
    spl_cells *cells;
    const spl_body *body;
    const spl_piece *piece;
    bool prepared; /* most walks never need the exact sweep */
    spl_sweep sweep;
    spl_band band;
    double first; /* the fractions of the piece at the band's ends */
    double last;
    double fraction;   /* of the earliest contact so far */
    spl_range touched; /* blocked cells, with one of which that contact is made */
} walker;

static double sweep_to(walker *walk, const spl_range *range) {
    if (!walk->prepared) {
        spl_sweep_prepare(&walk->sweep, walk->body, walk->piece);
        walk->prepared = true;
    }
    const spl_box box = spl_frame_box(walk->cells->map, range);
    spl_shape shape;
    spl_shape_from_box(&shape, &box, spl_dimensions(walk->cells->map));
    return spl_sweep_fraction(&walk->sweep, &shape);
}

/* Where the body first touches a range of cells, or INFINITY. */
SPL_INLINE double first_touch(walker *walk, const spl_range *range, bool ray, size_t dimensions) {
    return ray ? spl_band_enter(&walk->band, range, dimensions) : sweep_to(walk, range);
}

/* Tests some blocked cells of a brick: their bounds, and then each half of them, nearer first. */
SPL_INLINE void touch_cells(walker *walk, const int32_t corner[3], uint64_t blocked, bool ray,
                            size_t dimensions) {
    uint64_t pending[PENDING_LIMIT] = {blocked};
    for (size_t count = 1; count > 0;) {
        const uint64_t part = pending[--count];
        const spl_range range = spl_brick_bounds(corner, part, dimensions);
        const double fraction = first_touch(walk, &range, ray, dimensions);
        if (!(fraction < walk->fraction)) {
            continue;
        }
        /* Of a solid range, a ball touches the cell nearest to it; a footprint, any. */
        const bool whole = !ray && walk->body->outline
                               ? (part & (part - 1)) == 0
                               : part == spl_brick_mask(corner, &range, dimensions);
        if (whole) {
            walk->fraction = fraction;
            walk->touched = range;
            continue;
        }
        const size_t axis = spl_range_longest(&range);
        const int32_t middle = (range.min[axis] + range.max[axis] + 1) / 2;
        const uint64_t below = spl_brick_below(axis, middle - corner[axis], dimensions);
        const uint64_t nearer = walk->band.delta[axis] < 0 ? ~below : below;
        pending[count++] = part & ~nearer;
        pending[count++] = part & nearer;
    }
}

/* Deals with the cells of a brick that may be in the band, and are not known to be free. */
SPL_INLINE void visit_brick(walker *walk, spl_brick *brick, const int32_t corner[3],
                            uint64_t candidates, bool ray, size_t major, size_t dimensions) {
    const bool cellwise = walk->cells->map->source->cellwise;
    if (!cellwise) {
        spl_cache_read(walk->cells, brick, corner, candidates);
        candidates &= brick->blocked;
    }
    if (candidates && (cellwise || !ray)) {
        const spl_range range = spl_brick_bounds(corner, candidates, dimensions);
        candidates &= spl_band_mask(&walk->band, corner, &range, major, dimensions);
        candidates = spl_cells_proceed(walk->cells) ? candidates : 0;
    }
    if (cellwise) {
        spl_cache_read(walk->cells, brick, corner, candidates);
        candidates &= brick->blocked;
    }
    if (candidates) {
        touch_cells(walk, corner, candidates, ray, dimensions);
    }
}

SPL_INLINE void visit_section(walker *walk, const spl_range *section, bool ray, size_t major,
                              size_t dimensions) {
    int32_t corner[3];
    SPL_EACH_BRICK(corner, section, dimensions) {
        spl_brick *brick = spl_cache_brick(walk->cells, corner, dimensions);
        if (!brick) {
            return;
        }
        if (brick->free != UINT64_MAX) {
            const uint64_t candidates = spl_brick_mask(corner, section, dimensions) & ~brick->free;
            if (candidates) {
                visit_brick(walk, brick, corner, candidates, ray, major, dimensions);
            }
        }
    }
}

/* Whether the body reaches a layer only after the earliest contact so far. */
SPL_INLINE bool is_too_late(const walker *walk, int32_t layer, size_t major) {
    if (walk->fraction > walk->last) {
        return false;
    }
    const spl_band *band = &walk->band;
    const double ahead =
        band->delta[major] < 0 ? band->from[major] - (layer + 1) : layer - band->from[major];
    return walk->fraction <= walk->first ||
           (ahead - band->radius) * (walk->last - walk->first) >
               (walk->fraction - walk->first) * fabs(band->delta[major]);
}

/* How many of the next layers, of which `left` remain, the source knows to be free. */
static int32_t skip_free(walker *walk, int32_t layer, int32_t left, size_t major) {
    const spl_cell_map *map = walk->cells->map;
    const int32_t step = walk->band.delta[major] < 0 ? -1 : 1;
    int32_t skipped = 0;
    for (int32_t stride = SKIP_LAYERS; stride >= SKIP_LAYERS && left - skipped >= SKIP_LAYERS;) {
        const int32_t layers = spl_cell_min(stride, left - skipped);
        const int32_t near = layer + step * skipped;
        const int32_t far = near + step * (layers - 1);
        spl_range section;
        if (!spl_band_section(&walk->band, spl_cell_min(near, far), spl_cell_max(near, far),
                              &walk->band.bounds, &section, major, spl_dimensions(map)) ||
            map->source->uniform(walk->cells, &section, false)) {
            skipped += layers;
            stride *= 2;
        } else {
            stride = layers / 2;
        }
    }
    return skipped;
}

SPL_INLINE void walk_slabs(walker *walk, bool ray, size_t major, size_t dimensions) {
    spl_band *band = &walk->band;
    spl_band_set_slopes(band, !ray, major, dimensions);
    const bool upward = !(band->delta[major] < 0);
    const bool can_skip = dimensions == 3 && walk->cells->map->source->uniform;
    const int32_t within_brick = spl_brick_side(dimensions) - 1;
    int32_t low = band->bounds.min[major]; /* the layers that are left */
    int32_t high = band->bounds.max[major];
    int32_t skip_at = high - low + 1;
    while (low <= high && !walk->cells->failed && !is_too_late(walk, upward ? low : high, major)) {
        int32_t layers = 0;
        if (can_skip && high - low < skip_at) {
            layers = skip_free(walk, upward ? low : high, high - low + 1, major);
            skip_at = high - low + 1 - layers - SKIP_LAYERS;
        }
        if (layers == 0) {
            const int32_t first = upward ? low : spl_cell_max(high & ~within_brick, low);
            const int32_t last = upward ? spl_cell_min(low | within_brick, high) : high;
            spl_range section;
            if (spl_band_section(band, first, last, &band->bounds, &section, major, dimensions)) {
                visit_section(walk, &section, ray, major, dimensions);
            }
            layers = last - first + 1;
        }
        low += upward ? layers : 0;
        high -= upward ? 0 : layers;
    }
}

SPL_INLINE void walk_band(walker *walk, bool ray, size_t dimensions) {
    const size_t major = spl_band_major(&walk->band, dimensions);
    if (major == 0) {
        walk_slabs(walk, ray, 0, dimensions);
    } else if (dimensions == 2 || major == 1) {
        walk_slabs(walk, ray, 1, dimensions);
    } else {
        walk_slabs(walk, ray, 2, dimensions);
    }
}

/* The radius is in cells. */
static void walk_ball(walker *walk, const double *from, const double *to, double radius) {
    if (spl_dimensions(walk->cells->map) == 2) {
        if (spl_band_init(&walk->band, walk->cells, from, to, radius, 2)) {
            walk_band(walk, false, 2);
        }
    } else if (spl_band_init(&walk->band, walk->cells, from, to, radius, 3)) {
        walk_band(walk, false, 3);
    }
}

/* Gives the radius of a ball around the body, and makes the piece that of the ball's centre. */
static double enclose(const spl_body *body, spl_piece *piece) {
    if (!body->outline) {
        return body->radius;
    }
    const spl_box box = spl_polygon_bounds((spl_polygon){body->outline, body->outline_count});
    const spl_vec centre = {(box.min[0] + box.max[0]) / 2, (box.min[1] + box.max[1]) / 2};
    double *ends[2] = {piece->from, piece->to};
    for (size_t i = 0; i < 2; i++) {
        const double heading = piece->heading + (double)i * piece->turn;
        const spl_vec offset = spl_rotate(centre, (spl_vec){cos(heading), sin(heading)});
        ends[i][0] += offset.x;
        ends[i][1] += offset.y;
    }
    return spl_distance(box.min, box.max, 2) / 2;
}

/* Walks an arc as chords, with the ball grown by the most that it strays from them. */
static void walk_arc(walker *walk, const spl_piece *arc, double radius) {
    const double bend = spl_distance(arc->from, arc->centre, 2) * walk->cells->scale;
    const double tolerance = spl_max(CHORD_SAG_CELLS, CHORD_SAG_SHARE * radius);
    const size_t chords = 1 + (size_t)(fabs(arc->turn) * sqrt(bend / (8 * tolerance)));
    const double angle = arc->turn / (double)chords;
    double from[3] = {arc->from[0], arc->from[1], arc->from[2]};
    for (size_t i = 1; i <= chords && spl_cells_proceed(walk->cells); i++) {
        walk->last = (double)i / (double)chords;
        double to[3];
        spl_piece_point(arc, walk->last, to);
        walk_ball(walk, from, to, radius + bend * (angle * angle / 8 + ARC_ROUNDING));
        if (walk->fraction <= walk->last) {
            return;
        }
        memcpy(from, to, sizeof from);
        walk->first = walk->last;
    }
}

static void walk_body(walker *walk) {
    spl_piece centre = *walk->piece;
    const double radius = enclose(walk->body, &centre) + centre.deviation + 2 * walk->body->margin;
    if (centre.turn == 0) {
        walk_ball(walk, centre.from, centre.to, radius * walk->cells->scale);
    } else {
        walk_arc(walk, &centre, radius * walk->cells->scale);
    }
}

void spl_walk(spl_cells *cells, const spl_body *body, const spl_piece *piece,
              spl_cell_contact *contact) {
    walker walk;
    walk.cells = cells;
    walk.body = body;
    walk.piece = piece;
    walk.prepared = false;
    walk.first = 0;
    walk.last = 1;
    walk.fraction = INFINITY;
    walk.touched = cells->map->extent;
    if (!spl_is_ray(body, piece) || spl_dimensions(cells->map) == 2) {
        walk_body(&walk);
    } else if (spl_band_init_ray(&walk.band, cells, piece, body->margin, 3)) {
        walk_band(&walk, true, 3);
    }
    contact->fraction = walk.fraction;
    if (walk.fraction == INFINITY) {
        return;
    }
    double point[3];
    spl_piece_point(piece, walk.fraction, point);
    for (size_t axis = 0; axis < 3; axis++) {
        contact->cell[axis] = (int32_t)spl_clamp(point[axis] * cells->scale, walk.touched.min[axis],
                                                 walk.touched.max[axis]);
    }
}
