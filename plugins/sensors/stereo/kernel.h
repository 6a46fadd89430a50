/* The matcher, written once in the compiler's vectors. A file includes this after it has defined:
 *
 *   LANES           the bytes in a vector: 16 or 32
 *   KERNEL          how to declare each function, which names the instruction set
 *   octets, words   vectors of uint8_t and of int16_t
 *   count_bits()    the bits that are set in each lane of three octets
 *   lesser()        the lesser of two words, lane by lane
 */
#include "plugins/sensors/stereo/matcher.h"

#include <string.h>

typedef int8_t greys __attribute__((vector_size(LANES)));
typedef uint16_t octet_pairs __attribute__((vector_size(LANES)));

enum {
    WORD_LANES = LANES / 2,
    PATCH_SIZE = STEREO_PATCH * STEREO_PATCH,
    WINDOW = 2 * STEREO_WINDOW_REACH + 1,
    CENSUS = 2 * STEREO_CENSUS_REACH + 1,
    NO_COST = INT16_MAX
};

/* The costs of one column of a tile at one disparity. See slot_of() for their order. */
typedef int16_t column_costs[STEREO_TILE];

KERNEL octets load(const void *from) {
    octets lanes;
    memcpy(&lanes, from, sizeof lanes);
    return lanes;
}

KERNEL void store(void *to, octets lanes) { memcpy(to, &lanes, sizeof lanes); }

KERNEL int32_t clamp(int32_t value, int32_t least, int32_t most) {
    return value < least ? least : value > most ? most : value;
}

/* Bytes are widened by a mask and a shift, which leaves a vector's even rows before its odd ones.
 */
KERNEL size_t slot_of(size_t row) {
    const size_t is_second = row % 2 != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
    return row / LANES * LANES + is_second * WORD_LANES + row % LANES / 2;
}

/* The censuses of `count` columns of a patch from column `first`, as three planes of bytes. */
KERNEL void take_census(const stereo_job *job, const int8_t *image, int32_t first, size_t count,
                        uint8_t *planes) {
    for (size_t column = 0; column < count; column++) {
        const int8_t *around[CENSUS];
        for (int32_t i = 0; i < CENSUS; i++) {
            const int32_t u =
                clamp(first + (int32_t)column + i - STEREO_CENSUS_REACH, 0, job->width - 1);
            around[i] = image + (size_t)u * job->column_size + job->v;
        }
        for (size_t start = 0; start < STEREO_PATCH; start += LANES) {
            const size_t row = start + LANES > STEREO_PATCH ? STEREO_PATCH - LANES : start;
            const greys centre =
                (greys)load(around[STEREO_CENSUS_REACH] + row + STEREO_CENSUS_REACH);
#pragma GCC unroll 3
            for (size_t plane = 0; plane < 3; plane++) {
                octets bits = {0};
#pragma GCC unroll 8
                for (size_t bit = 8 * plane; bit < 8 * plane + 8; bit++) {
                    const size_t i = bit + (bit >= CENSUS * CENSUS / 2);
                    bits += bits -
                            (octets)(centre > (greys)load(around[i / CENSUS] + row + i % CENSUS));
                }
                store(planes + (plane * count + column) * STEREO_PATCH + row, bits);
            }
        }
    }
}

/* Sums over the window at one disparity. `other` has planes of `other_size`, and `costs` gets a
 * column every `stride`. Nine differences down a column fit a byte, and are summed in threes. */
KERNEL void sum_costs(const uint8_t *own, const uint8_t *other, size_t other_size,
                      column_costs *costs, size_t stride) {
    _Alignas(LANES) uint8_t singles[PATCH_SIZE + LANES];
    _Alignas(LANES) uint8_t triples[PATCH_SIZE];
#pragma GCC unroll 2
    for (size_t i = 0; i < PATCH_SIZE; i += LANES) {
        store(singles + i,
              count_bits(load(own + i) ^ load(other + i),
                         load(own + PATCH_SIZE + i) ^ load(other + other_size + i),
                         load(own + 2 * PATCH_SIZE + i) ^ load(other + 2 * other_size + i)));
    }
    store(singles + PATCH_SIZE, (octets){0});
#pragma GCC unroll 5
    for (size_t i = 0; i < PATCH_SIZE; i += LANES) {
        store(triples + i, load(singles + i) + load(singles + i + 1) + load(singles + i + 2));
    }
    for (size_t row = 0; row < STEREO_TILE; row += LANES) {
        /* Even and odd rows are summed as one 16-bit number, from which the odd are taken out. */
        octet_pairs nines[STEREO_PATCH];
        octet_pairs both = {0};
        octet_pairs odd = {0};
#pragma GCC unroll 40
        for (size_t column = 0; column < STEREO_PATCH; column++) {
            const uint8_t *at = triples + column * STEREO_PATCH + row;
            nines[column] = (octet_pairs)(load(at) + load(at + 3) + load(at + 6));
            both += nines[column];
            odd += nines[column] >> 8;
            if (column >= WINDOW - 1) {
                const size_t done = column - (WINDOW - 1);
                store(&costs[done * stride][row], (octets)(both - (odd << 8)));
                store(&costs[done * stride][row + WORD_LANES], (octets)odd);
                both -= nines[done];
                odd -= nines[done] >> 8;
            }
        }
    }
}

enum { VECTORS = STEREO_TILE / WORD_LANES };

/* The first disparity from `low` to `high` at which each pixel of a column costs least. */
KERNEL void find_best(column_costs *costs, int32_t low, int32_t high, column_costs best) {
    words least[VECTORS];
    words negated[VECTORS]; /* the best so far, so that a later one is lesser */
    for (size_t i = 0; i < VECTORS; i++) {
        least[i] = (words){0} + NO_COST;
        negated[i] = (words){0};
    }
    words now = (words){0} - (int16_t)low;
    for (int32_t d = low; d <= high; d++, now -= 1) {
#pragma GCC unroll 4
        for (size_t i = 0; i < VECTORS; i++) {
            const words cost = (words)load(&costs[d][i * WORD_LANES]);
            const words lower = lesser(least[i], cost);
            negated[i] = lesser(negated[i], now & ~(lower == least[i]));
            least[i] = lower;
        }
    }
    for (size_t i = 0; i < VECTORS; i++) {
        store(&best[i * WORD_LANES], (octets)-negated[i]);
    }
}

KERNEL void find_least(column_costs *costs, int32_t low, int32_t high, column_costs least) {
    words lanes[VECTORS];
    for (size_t i = 0; i < VECTORS; i++) {
        lanes[i] = (words){0} + NO_COST;
    }
    for (int32_t d = low; d <= high; d++) {
#pragma GCC unroll 4
        for (size_t i = 0; i < VECTORS; i++) {
            lanes[i] = lesser(lanes[i], (words)load(&costs[d][i * WORD_LANES]));
        }
    }
    memcpy(least, lanes, sizeof lanes);
}

/* In steps: where two lines of equal and opposite slope through three costs meet. */
KERNEL int32_t fit_between(int32_t before, int32_t at, int32_t after) {
    const int32_t rise = (before > after ? before : after) - at;
    return (STEREO_STEPS * (before - after + rise) + rise) / (2 * rise) - STEREO_STEPS / 2;
}

/* Keeps the best disparities that are unique, and refines them. It spoils the costs. */
KERNEL void judge_column(const stereo_job *job, column_costs *costs, int32_t low, int32_t high,
                         const column_costs best, uint16_t *matches) {
    column_costs least;
    for (size_t row = 0; row < STEREO_TILE; row++) {
        const size_t slot = slot_of(row);
        const int32_t d = best[slot];
        int16_t *before = &costs[d - (d > low)][slot];
        int16_t *after = &costs[d + (d < high)][slot];
        least[slot] = costs[d][slot];
        const int32_t steps = d > low && d < high ? fit_between(*before, least[slot], *after) : 0;
        /* Where the image's side ends the search, the true match may lie beyond it. */
        const bool is_cut = (d == low && low > 0) || (d == high && high < job->count - 1);
        matches[row] = is_cut ? 0 : (uint16_t)(1 + STEREO_STEPS * d + steps);
        *before = *after = costs[d][slot] = NO_COST;
    }
    column_costs rival;
    find_least(costs, low, high, rival);
    for (size_t row = 0; row < STEREO_TILE; row++) {
        const size_t slot = slot_of(row);
        const bool is_unique = (rival[slot] != NO_COST) &
                               ((100 - STEREO_UNIQUENESS) * rival[slot] > 100 * least[slot]);
        matches[row] &= (uint16_t)-is_unique;
    }
}

KERNEL void match_column(const stereo_job *job, column_costs *costs, int32_t u, uint16_t *matches) {
    /* The disparities at which the other pixel is within its image. */
    const int32_t least = (job->is_right ? -u : u - (job->width - 1)) - job->first;
    const int32_t low = least > 0 ? least : 0;
    const int32_t most = least + job->width - 1;
    const int32_t high = most < job->count ? most : job->count - 1;
    if (u >= job->width || low > high) {
        memset(matches, 0, STEREO_TILE * sizeof *matches);
        return;
    }
    column_costs best;
    find_best(costs, low, high, best);
    if (job->is_right) {
        for (size_t row = 0; row < STEREO_TILE; row++) {
            matches[row] = (uint16_t)(1 + STEREO_STEPS * best[slot_of(row)]);
        }
    } else {
        judge_column(job, costs, low, high, best, matches);
    }
}

KERNEL void match_tile(const stereo_job *job, void *scratch, stereo_matches matches) {
    const size_t count = (size_t)job->count;
    const size_t strip = STEREO_PATCH + count - 1; /* the other image's columns */
    column_costs *costs = (column_costs *)((uint8_t *)scratch + -(uintptr_t)scratch % 64);
    uint8_t *own = (uint8_t *)(costs + STEREO_TILE * count);
    uint8_t *other = own + 3 * PATCH_SIZE;

    const int32_t first = job->u - STEREO_WINDOW_REACH;
    take_census(job, job->own, first, STEREO_PATCH, own);
    take_census(job, job->other,
                job->is_right ? first + job->first : first - job->first - (job->count - 1), strip,
                other);
    for (size_t d = 0; d < count; d++) {
        const size_t shift = job->is_right ? d : count - 1 - d;
        sum_costs(own, other + shift * STEREO_PATCH, strip * STEREO_PATCH, costs + d, count);
    }
    for (size_t column = 0; column < STEREO_TILE; column++) {
        match_column(job, costs + column * count, job->u + (int32_t)column, matches[column]);
    }
}
