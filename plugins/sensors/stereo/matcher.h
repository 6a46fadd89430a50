/* Block matching of one tile, over all disparities.
 *
 * A pixel's census says which of the 24 around it are darker. Two pixels differ by the bits in
 * which their censuses do, and the cost of a disparity is the sum of that over 9 x 9 pixels.
 *
 * Images are stored by columns, so that a disparity shifts whole columns, and vectors run down
 * them. Beyond an image, its outermost pixels repeat.
 */
#ifndef SPL_STEREO_MATCHER_H
#define SPL_STEREO_MATCHER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    STEREO_TILE = 32,
    STEREO_CENSUS_REACH = 2,
    STEREO_WINDOW_REACH = 4,
    /* The rows that are stored above an image, and below its last tile. */
    STEREO_BORDER = STEREO_CENSUS_REACH + STEREO_WINDOW_REACH,
    /* The side of a tile, with the pixels that its windows take in. */
    STEREO_PATCH = STEREO_TILE + 2 * STEREO_WINDOW_REACH,
    /* Percent: how much less the best disparity must cost than any that is not next to it. */
    STEREO_UNIQUENESS = 10,
    STEREO_STEPS = 16, /* in a pixel of disparity */
    STEREO_DISPARITY_LIMIT = 1024
};

/* A match is 0 if there is none, or else 1 + its steps above the first disparity. */
typedef uint16_t stereo_matches[STEREO_TILE][STEREO_TILE]; /* by column, then row */

typedef struct stereo_job {
    const int8_t *own; /* grey less 128, from the top of the first column's border */
    const int8_t *other;
    size_t column_size;
    int32_t width;
    int32_t u; /* the tile's top left */
    int32_t v;
    int32_t first; /* disparity */
    int32_t count;
    /* The tile is the right image's, and serves only to check the left's. Each pixel then gets its
     * best whole disparity, unique or not. */
    bool is_right;
} stereo_job;

/* The bytes of scratch that a matcher needs. */
static inline size_t stereo_scratch_size(int32_t count) {
    const size_t costs = (size_t)count * STEREO_TILE * STEREO_TILE * sizeof(uint16_t);
    const size_t censuses = 3 * (size_t)(2 * STEREO_PATCH + count) * STEREO_PATCH;
    return costs + censuses + 64; /* and room to align them */
}

typedef void stereo_matcher(const stereo_job *job, void *scratch, stereo_matches matches);

/* Both give the same matches. */
stereo_matcher stereo_match_portable;

/* NULL if this processor has nothing quicker than the portable one. */
stereo_matcher *stereo_wide_matcher(void);

#endif
