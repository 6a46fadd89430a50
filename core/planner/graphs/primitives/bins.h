/* The bins into which the space of states is cut, and the moves that suit them. Both come in
 * levels, each twice as large as the one below. */
#ifndef SPL_PRIMITIVES_BINS_H
#define SPL_PRIMITIVES_BINS_H

#include "core/planner/graphs/primitives/moves.h"

#define SPL_LEVELS (SPL_COARSEST_LEVEL - SPL_FINEST_LEVEL + 1)

typedef struct spl_bins {
    const spl_robot *robot;
    const double *origin; /* the start, so that the bins move with the scene */
    double unit;          /* about the body's half-width */
    double lever;         /* the scale of a turn: the body's reach, or the turning radius */
    double rate;          /* what a unit of length is expected to cost */
    double sides[SPL_STATE_LIMIT]; /* at level 0, for height and what is beyond a pose */
} spl_bins;

/* Sets the scales for a query. `scratch` is working memory. */
void spl_bins_fit(spl_bins *bins, spl_robot *robot, const spl_query *query, const spl_guide *guide,
                  spl_move_set *scratch);

static inline double spl_bin_side(const spl_bins *bins, int level) {
    return SPL_BIN_SIDE * bins->unit * (1 << (level - SPL_FINEST_LEVEL)) / (1 << -SPL_FINEST_LEVEL);
}

static inline spl_stride spl_stride_at(const spl_bins *bins, int level) {
    const double length = SPL_STRIDE_BINS * spl_bin_side(bins, level);
    return (spl_stride){length, spl_max(bins->lever, length / SPL_WIDEST_MOVE)};
}

/* These name a state's bin, and its sector: a far coarser bin, of a lever a side. */
uint64_t spl_bin_of(const spl_bins *bins, const double *state, int level, int gear);
uint64_t spl_sector_of(const spl_bins *bins, const double *state);

#endif
