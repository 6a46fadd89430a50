/* A band holds all the cells that a ball can touch as it moves along a line: in each layer across
 * the line's major axis, a range of them. Lengths are in cells. */
#ifndef SPL_CELLS_BAND_H
#define SPL_CELLS_BAND_H

#include "core/geometry/vector.h"
#include "plugins/sensors/cells/cells.h"

/* Bounds the rounding of a band's arithmetic, as a share of the size of its numbers. */
#define SPL_BAND_ROUNDING 2e-15

/* A ray's padding, in margins. It is over one, and times sqrt(3) at a cube's corner still under
 * two. */
#define SPL_RAY_PADDING 1.125

/* A ray that moves fewer cells than the first along an axis gets the second as its reciprocal. That
 * acts as infinity, but makes no NaN with a 0. */
#define SPL_RAY_TINY_DELTA 1e-200
#define SPL_RAY_HUGE_INVERSE 1e200

typedef struct spl_band {
    double from[3];
    double delta[3];
    double radius;
    spl_range bounds;

    /* For a ray, which is a point that slides: the reciprocals of `delta`, and the ray's margin. */
    double inverse[3];
    double padding;

    /* Along each minor axis, the layers from i to j reach from below + slope * (i or j) to
     * above + slope * (j or i), as the slope is positive or negative. */
    double slope[3];
    double below[3];
    double above[3];
} spl_band;

SPL_INLINE size_t spl_band_major(const spl_band *band, size_t dimensions) {
    const size_t axis = fabs(band->delta[1]) > fabs(band->delta[0]) ? 1 : 0;
    return dimensions == 3 && fabs(band->delta[2]) > fabs(band->delta[axis]) ? 2 : axis;
}

/* Sets the bounds from the line and radius. False if no cell of the extent is in them. */
SPL_INLINE bool spl_band_bound(spl_band *band, const spl_range *extent, size_t dimensions) {
    band->bounds.min[2] = band->bounds.max[2] = 0;
#pragma GCC unroll 3
    for (size_t axis = 0; axis < dimensions; axis++) {
        const double to = band->from[axis] + band->delta[axis];
        const double low = spl_min(band->from[axis], to) - band->radius;
        const double high = spl_max(band->from[axis], to) + band->radius;
        if (!(low < extent->max[axis] + 1 && high >= extent->min[axis])) {
            return false;
        }
        band->bounds.min[axis] = (int32_t)spl_max(low, extent->min[axis]);
        band->bounds.max[axis] = (int32_t)spl_min(high, extent->max[axis]);
    }
    return true;
}

/* Sets up the band of a ball that goes between two points of the map's frame. The radius is in
 * cells. False if it holds no cell of the extent. */
SPL_INLINE bool spl_band_init(spl_band *band, const spl_cells *cells, const double *from,
                              const double *to, double radius, size_t dimensions) {
    double size = 1;
#pragma GCC unroll 3
    for (size_t axis = 0; axis < dimensions; axis++) {
        band->from[axis] = from[axis] * cells->scale;
        band->delta[axis] = (to[axis] - from[axis]) * cells->scale;
        size += fabs(band->from[axis]) + cells->map->extent.max[axis];
    }
    band->radius = radius + SPL_BAND_ROUNDING * (size + radius);
    return spl_band_bound(band, &cells->map->extent, dimensions);
}

/* The same for a ray. */
SPL_INLINE bool spl_band_init_ray(spl_band *band, const spl_cells *cells, const spl_piece *piece,
                                  double margin, size_t dimensions) {
    band->padding = SPL_RAY_PADDING * margin * cells->scale;
    const bool any = spl_band_init(band, cells, piece->from, piece->to, band->padding, dimensions);
#pragma GCC unroll 3
    for (size_t axis = 0; axis < dimensions; axis++) {
        band->inverse[axis] = fabs(band->delta[axis]) > SPL_RAY_TINY_DELTA ? 1 / band->delta[axis]
                                                                           : SPL_RAY_HUGE_INVERSE;
    }
    return any;
}

/* The fraction at which a ray first touches a range of cells, or INFINITY. */
SPL_INLINE double spl_band_enter(const spl_band *band, const spl_range *range, size_t dimensions) {
    double enter = 0;
    double leave = 1;
#pragma GCC unroll 3
    for (size_t axis = 0; axis < dimensions; axis++) {
        const double from = band->from[axis];
        const double low = (range->min[axis] - from - band->padding) * band->inverse[axis];
        const double high = (range->max[axis] + 1 - from + band->padding) * band->inverse[axis];
        enter = spl_max(enter, spl_min(low, high));
        leave = spl_min(leave, spl_max(low, high));
    }
    return enter <= leave ? enter : INFINITY;
}

/* Sets the slopes and sides. The ball is round, or else a cube. */
SPL_INLINE void spl_band_set_slopes(spl_band *band, bool is_round, size_t major,
                                    size_t dimensions) {
#pragma GCC unroll 3
    for (size_t axis = 0; axis < dimensions; axis++) {
        if (axis != major) {
            const double run = band->delta[major];
            const double slope = run != 0 ? band->delta[axis] / run : 0;
            const double half =
                band->radius * (is_round ? sqrt(1 + slope * slope) : 1 + fabs(slope));
            const double middle = band->from[axis] - slope * band->from[major];
            band->slope[axis] = slope;
            band->below[axis] = middle - half + spl_min(slope, 0);
            band->above[axis] = middle + half + spl_max(slope, 0);
        }
    }
}

/* The band's cells within `limit` in the layers from `first` to `last`; false if there are none. */
SPL_INLINE bool spl_band_section(const spl_band *band, int32_t first, int32_t last,
                                 const spl_range *limit, spl_range *section, size_t major,
                                 size_t dimensions) {
    bool any = true;
    *section = (spl_range){{0}, {0}};
    section->min[major] = first;
    section->max[major] = last;
#pragma GCC unroll 3
    for (size_t axis = 0; axis < dimensions; axis++) {
        if (axis != major) {
            const double at_first = band->slope[axis] * first;
            const double at_last = band->slope[axis] * last;
            const double low = band->below[axis] + spl_min(at_first, at_last);
            const double high = band->above[axis] + spl_max(at_first, at_last);
            /* Truncation rounds the wrong way only below 0, where it can but add a cell. */
            section->min[axis] = (int32_t)spl_clamp(low, limit->min[axis], INT32_MAX);
            section->max[axis] = (int32_t)spl_clamp(high, -1, limit->max[axis]);
            any = any && section->min[axis] <= section->max[axis];
        }
    }
    return any;
}

/* The band's cells among those of a range that lies in the brick at `corner`. */
SPL_INLINE uint64_t spl_band_mask(const spl_band *band, const int32_t corner[3],
                                  const spl_range *range, size_t major, size_t dimensions) {
    uint64_t mask = 0;
    for (int32_t layer = range->min[major]; layer <= range->max[major]; layer++) {
        spl_range section;
        if (spl_band_section(band, layer, layer, range, &section, major, dimensions)) {
            mask |= spl_brick_mask(corner, &section, dimensions);
        }
    }
    return mask;
}

#endif
