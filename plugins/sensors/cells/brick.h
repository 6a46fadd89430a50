/* Cells, ranges of them, and bricks: 8 x 8 cells in the plane or 4 x 4 x 4 in space, one bit each
 * in a word. The last axis varies fastest from bit to bit. In the plane every z is 0. */
#ifndef SPL_CELLS_BRICK_H
#define SPL_CELLS_BRICK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* For the hot paths, which are compiled once for each number of dimensions. */
#define SPL_INLINE static inline __attribute__((always_inline))

/* Cell i spans from i to i + 1. Both ends of a range are in it, and neither is negative. */
typedef struct spl_range {
    int32_t min[3];
    int32_t max[3];
} spl_range;

/* It meets no range, and its union with one is that one. */
#define SPL_NO_CELLS                                                                               \
    ((spl_range){{INT32_MAX, INT32_MAX, INT32_MAX}, {INT32_MIN, INT32_MIN, INT32_MIN}})

/* A cell that is in neither word has not been read. */
typedef struct spl_brick {
    uint64_t free;
    uint64_t blocked;
} spl_brick;

SPL_INLINE int32_t spl_cell_min(int32_t a, int32_t b) { return a < b ? a : b; }
SPL_INLINE int32_t spl_cell_max(int32_t a, int32_t b) { return a > b ? a : b; }

SPL_INLINE spl_range spl_range_of(const int32_t cell[3]) {
    return (spl_range){{cell[0], cell[1], cell[2]}, {cell[0], cell[1], cell[2]}};
}

/* The aligned square or cube of the given side, a power of two, that holds the cell. */
SPL_INLINE spl_range spl_range_around(const int32_t cell[3], int32_t side, size_t dimensions) {
    spl_range range = {{0}, {0}};
    for (size_t axis = 0; axis < dimensions; axis++) {
        range.min[axis] = cell[axis] & -side;
        range.max[axis] = cell[axis] | (side - 1);
    }
    return range;
}

SPL_INLINE int32_t spl_range_side(const spl_range *range, size_t axis) {
    return range->max[axis] - range->min[axis] + 1;
}

SPL_INLINE uint64_t spl_range_volume(const spl_range *range) {
    return (uint64_t)spl_range_side(range, 0) * (uint64_t)spl_range_side(range, 1) *
           (uint64_t)spl_range_side(range, 2);
}

SPL_INLINE size_t spl_range_longest(const spl_range *range) {
    const size_t axis = spl_range_side(range, 1) > spl_range_side(range, 0) ? 1 : 0;
    return spl_range_side(range, 2) > spl_range_side(range, axis) ? 2 : axis;
}

SPL_INLINE bool spl_ranges_meet(const spl_range *a, const spl_range *b) {
    return a->min[0] <= b->max[0] && b->min[0] <= a->max[0] && a->min[1] <= b->max[1] &&
           b->min[1] <= a->max[1] && a->min[2] <= b->max[2] && b->min[2] <= a->max[2];
}

/* The part of one range that is in another, which it must meet. */
SPL_INLINE spl_range spl_range_within(spl_range range, const spl_range *limit) {
    for (size_t axis = 0; axis < 3; axis++) {
        range.min[axis] = spl_cell_max(range.min[axis], limit->min[axis]);
        range.max[axis] = spl_cell_min(range.max[axis], limit->max[axis]);
    }
    return range;
}

/* Its low ends may be negative. */
SPL_INLINE spl_range spl_range_grown(spl_range range, int32_t by) {
    for (size_t axis = 0; axis < 3; axis++) {
        range.min[axis] -= by;
        range.max[axis] += by;
    }
    return range;
}

SPL_INLINE spl_range spl_range_union(spl_range range, const spl_range *other) {
    for (size_t axis = 0; axis < 3; axis++) {
        range.min[axis] = spl_cell_min(range.min[axis], other->min[axis]);
        range.max[axis] = spl_cell_max(range.max[axis], other->max[axis]);
    }
    return range;
}

/* Cuts a range of more than one cell across its longest axis, where an octree would. */
SPL_INLINE size_t spl_range_split(const spl_range *range, spl_range halves[2]) {
    const size_t axis = spl_range_longest(range);
    const int level = 31 - __builtin_clz((uint32_t)(range->min[axis] ^ range->max[axis]));
    halves[0] = halves[1] = *range;
    halves[1].min[axis] = range->max[axis] >> level << level;
    halves[0].max[axis] = halves[1].min[axis] - 1;
    return axis;
}

SPL_INLINE int spl_brick_shift(size_t dimensions) { return dimensions == 2 ? 3 : 2; }
SPL_INLINE int32_t spl_brick_side(size_t dimensions) { return 1 << spl_brick_shift(dimensions); }

/* Repeats what follows with `corner` at the low corner of each brick that meets the range. */
#define SPL_EACH_BRICK(corner, range, dimensions)                                                  \
    SPL_EACH_LAYER((corner)[2], (dimensions) == 2 ? 0 : (range)->min[2],                           \
                   (dimensions) == 2 ? 0 : (range)->max[2], spl_brick_side(dimensions))            \
    SPL_EACH_LAYER((corner)[1], (range)->min[1], (range)->max[1], spl_brick_side(dimensions))      \
    SPL_EACH_LAYER((corner)[0], (range)->min[0], (range)->max[0], spl_brick_side(dimensions))

#define SPL_EACH_LAYER(at, first, last, side)                                                      \
    for ((at) = (first) & -(side); (at) <= (last); (at) += (side))

/* The bit that stands for a cell in its brick. */
SPL_INLINE uint64_t spl_brick_bit(const int32_t cell[3], size_t dimensions) {
    const int32_t index = dimensions == 2 ? (cell[0] & 7) << 3 | (cell[1] & 7)
                                          : (cell[0] & 3) << 4 | (cell[1] & 3) << 2 | (cell[2] & 3);
    return UINT64_C(1) << index;
}

/* The cells of a brick that are in its first `layers` layers along an axis. */
SPL_INLINE uint64_t spl_brick_below(size_t axis, int32_t layers, size_t dimensions) {
    static const uint64_t plane[2][9] = {
        {0, 0xff, 0xffff, 0xffffff, 0xffffffff, 0xffffffffff, 0xffffffffffff, 0xffffffffffffff,
         UINT64_MAX},
        {0, 0x0101010101010101, 0x0303030303030303, 0x0707070707070707, 0x0f0f0f0f0f0f0f0f,
         0x1f1f1f1f1f1f1f1f, 0x3f3f3f3f3f3f3f3f, 0x7f7f7f7f7f7f7f7f, UINT64_MAX}};
    static const uint64_t space[3][5] = {
        {0, 0xffff, 0xffffffff, 0xffffffffffff, UINT64_MAX},
        {0, 0x000f000f000f000f, 0x00ff00ff00ff00ff, 0x0fff0fff0fff0fff, UINT64_MAX},
        {0, 0x1111111111111111, 0x3333333333333333, 0x7777777777777777, UINT64_MAX}};
    return dimensions == 2 ? plane[axis][layers] : space[axis][layers];
}

/* The cells of the brick at `corner` that are in a range, which must meet it. */
SPL_INLINE uint64_t spl_brick_mask(const int32_t corner[3], const spl_range *range,
                                   size_t dimensions) {
    uint64_t mask = UINT64_MAX;
#pragma GCC unroll 3
    for (size_t axis = 0; axis < dimensions; axis++) {
        const int32_t first = spl_cell_max(range->min[axis] - corner[axis], 0);
        const int32_t end =
            spl_cell_min(range->max[axis] - corner[axis] + 1, spl_brick_side(dimensions));
        mask &= spl_brick_below(axis, first, dimensions) ^ spl_brick_below(axis, end, dimensions);
    }
    return mask;
}

/* The smallest range that holds the given cells, at least one, of the brick at `corner`. */
SPL_INLINE spl_range spl_brick_bounds(const int32_t corner[3], uint64_t cells, size_t dimensions) {
    spl_range range = {{0}, {0}};
#pragma GCC unroll 3
    for (size_t axis = 0; axis < dimensions; axis++) {
        const int stride = spl_brick_shift(dimensions) * (int)(dimensions - 1 - axis);
        range.min[axis] = corner[axis] + (__builtin_ctzll(cells) >> stride);
        range.max[axis] = corner[axis] + ((63 ^ __builtin_clzll(cells)) >> stride);
        /* Folds the layers along this axis into the first. */
#pragma GCC unroll 3
        for (int fold = spl_brick_shift(dimensions) - 1; fold >= 0; fold--) {
            cells |= cells >> (1 << (stride + fold));
        }
        cells &= (UINT64_C(1) << (1 << stride)) - 1;
    }
    return range;
}

#endif
