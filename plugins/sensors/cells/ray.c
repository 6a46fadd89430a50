/* A point that slides in the plane, which planners ask about far more than anything else. Its band
 * is only a few cells wide and is followed in fixed point, so that the first blocked cell falls
 * out of a brick's bits, and is as a rule the only one that is put to the exact test. */
#include "plugins/sensors/cells/band.h"
#include "plugins/sensors/cells/cache.h"
#include "plugins/sensors/cells/walk.h"

#include <stdlib.h>

enum { FRACTION_BITS = 32 };
#define FIXED_ONE 0x1p32

/* In cells, the radius up to which a band is no more than about two cells wide. */
#define MAX_RADIUS 0.25

/* In cells, an intercept beyond which a ray misses every map, and which fits in fixed point. */
#define MAX_INTERCEPT (4.0 * SPL_CELL_LIMIT)

typedef struct caster {
    spl_band band;
    spl_cell_contact *contact; /* the earliest so far */

    /* Layers are numbered in the order of travel: as they are, or with every bit flipped. */
    int32_t flip;
    int32_t last; /* that can hold an earlier contact */

    /* In fixed point: the band's low side in layer 0, its rise with each layer, and its width. */
    int64_t side;
    int64_t rise;
    int64_t width;
} caster;

static inline uint64_t swap_bits(uint64_t word, uint64_t mask, int distance) {
    const uint64_t differing = (word ^ word >> distance) & mask;
    return word ^ differing ^ differing << distance;
}

/* A brick's cells with a byte for each layer, the nearest lowest. */
SPL_INLINE uint64_t by_layer(const caster *ray, uint64_t cells, size_t major) {
    if (major == 1) {
        cells = swap_bits(cells, 0x00aa00aa00aa00aa, 7);
        cells = swap_bits(cells, 0x0000cccc0000cccc, 14);
        cells = swap_bits(cells, 0x00000000f0f0f0f0, 28);
    }
    return ray->flip ? __builtin_bswap64(cells) : cells;
}

/* The bits of a byte from `first` to `last`, which may lie up to 16 beyond it. */
static inline uint32_t bits_between(int32_t first, int32_t last) {
    return (uint32_t)(((UINT64_C(2) << (last + 16)) - (UINT64_C(1) << (first + 16))) >> 16) & 0xff;
}

static inline int32_t cell_of(int64_t fixed) { return (int32_t)(fixed >> FRACTION_BITS); }

SPL_INLINE void touch(caster *ray, int32_t layer, int32_t across, size_t major) {
    int32_t cell[3] = {0};
    cell[major] = layer ^ ray->flip;
    cell[1 - major] = across;
    const spl_range range = spl_range_of(cell);
    const spl_band *band = &ray->band;
    const double fraction = spl_band_enter(band, &range, 2);
    if (fraction < ray->contact->fraction) {
        *ray->contact = (spl_cell_contact){fraction, {cell[0], cell[1], 0}};
        const double at = band->from[major] + fraction * band->delta[major];
        const int32_t reached = (int32_t)(ray->flip ? at - band->radius : at + band->radius);
        ray->last = spl_cell_min(ray->last, reached ^ ray->flip);
    }
}

/* The candidates are blocked cells of the brick at layer `slab` and at `across`, by layer. */
SPL_INLINE void touch_candidates(caster *ray, uint64_t candidates, int32_t slab, int32_t across,
                                 size_t major) {
    while (candidates) {
        const int shift = __builtin_ctzll(candidates) & 56;
        const int32_t layer = slab + shift / 8;
        if (layer > ray->last) {
            return;
        }
        const int64_t side = ray->side + layer * ray->rise;
        const uint32_t band =
            bits_between(cell_of(side) - across, cell_of(side + ray->width) - across);
        for (uint32_t met = (uint32_t)(candidates >> shift) & band; met; met &= met - 1) {
            touch(ray, layer, across + __builtin_ctz(met), major);
        }
        candidates &= UINT64_MAX << 8 << shift;
    }
}

/* Deals with the layers from `first` to the end of its slab. */
SPL_INLINE void cast_slab(caster *ray, spl_cells *cells, int32_t first, size_t major) {
    const size_t minor = 1 - major;
    const int64_t near = ray->side + first * ray->rise;
    const int64_t far = ray->side + spl_cell_min(first | 7, ray->last) * ray->rise;
    const int32_t low = spl_cell_max(cell_of(near < far ? near : far), ray->band.bounds.min[minor]);
    const int32_t high =
        spl_cell_min(cell_of((near < far ? far : near) + ray->width), ray->band.bounds.max[minor]);
    int32_t corner[3] = {0};
    corner[major] = (first ^ ray->flip) & -8;
    for (int32_t across = low; across <= high; across = corner[minor] + 8) {
        corner[minor] = across & -8;
        spl_brick *brick = spl_cache_brick(cells, corner, 2);
        if (!brick) {
            return;
        }
        if (brick->free == UINT64_MAX) {
            continue;
        }
        spl_cache_read(cells, brick, corner, UINT64_MAX);
        const uint64_t section =
            UINT64_C(0x0101010101010101) * bits_between(across & 7, high - corner[minor])
            << 8 * (first & 7);
        touch_candidates(ray, by_layer(ray, brick->blocked, major) & section, first & -8,
                         corner[minor], major);
    }
}

SPL_INLINE void cast(caster *ray, spl_cells *cells, size_t major) {
    const size_t minor = 1 - major;
    const spl_band *band = &ray->band;
    const bool downward = band->delta[major] < 0;
    ray->flip = downward ? -1 : 0;
    ray->last = downward ? ~band->bounds.min[major] : band->bounds.max[major];
    int32_t layer = downward ? ~band->bounds.max[major] : band->bounds.min[major];

    const double rise = band->delta[minor] * fabs(band->inverse[major]);
    const double start = downward ? -band->from[major] : band->from[major];
    const double half = 2 * band->radius + (abs(layer) + abs(ray->last) + 2) / FIXED_ONE;
    const double side = band->from[minor] - rise * start + spl_min(rise, 0) - half;
    if (!(fabs(side) < MAX_INTERCEPT)) {
        return; /* it passes far from any map */
    }
    ray->side = (int64_t)(side * FIXED_ONE);
    ray->rise = (int64_t)(rise * FIXED_ONE);
    ray->width = (int64_t)((fabs(rise) + 2 * half) * FIXED_ONE);
    for (; layer <= ray->last && !cells->failed; layer = (layer | 7) + 1) {
        cast_slab(ray, cells, layer, major);
    }
}

void spl_cast_ray(spl_cells *cells, const spl_body *body, const spl_piece *piece,
                  spl_cell_contact *contact) {
    caster ray;
    ray.contact = contact;
    contact->fraction = INFINITY;
    if (!spl_band_init_ray(&ray.band, cells, piece, body->margin, 2)) {
        return;
    }
    if (ray.band.radius > MAX_RADIUS) {
        spl_walk(cells, body, piece, contact); /* the margin makes the band too wide */
    } else if (spl_band_major(&ray.band, 2) == 0) {
        cast(&ray, cells, 0);
    } else {
        cast(&ray, cells, 1);
    }
}
