/* Making the pieces of any smooth curve, as chords. */
#ifndef SPARSEPLAN_KIT_CHORDS_H
#define SPARSEPLAN_KIT_CHORDS_H

#include <sparseplan/kit/angle.h>
#include <sparseplan/model.h>

#include <string.h>

/* Where a curve is cut. It is cut into `even` equal parts. The first and the last are then cut to a
 * third, `tapers` times over, until a chord strays by less than any body's margin. Otherwise no
 * motion could leave a state at the standoff from an obstacle. */
typedef struct spl_kit_cuts {
    size_t even;
    size_t tapers;
} spl_kit_cuts;

/* For a curve that would stray by `deviation` from a single chord, which is `distance` long. The
 * margins are about 1e-8, but shrink with a tiny world and grow with a huge one. */
static inline spl_kit_cuts spl_kit_cuts_of(double distance, double deviation, size_t even) {
    const double size = distance + deviation;
    const double enough = spl_kit_max(spl_kit_min(1e-8, 2.5e-9 * size), 2e-13 * size);
    spl_kit_cuts cuts = {deviation > enough ? even : 1, 0};
    for (deviation /= (double)(even * even); deviation > enough && cuts.tapers < 16;
         cuts.tapers++) {
        deviation /= 9;
    }
    return cuts;
}

static inline size_t spl_kit_chord_count(spl_kit_cuts cuts) { return cuts.even + 2 * cuts.tapers; }

/* The fraction of the curve at which so many of its chords have been passed. */
static inline double spl_kit_chord_end(spl_kit_cuts cuts, size_t passed) {
    const size_t count = spl_kit_chord_count(cuts);
    const size_t index = 2 * passed > count ? count - passed : passed;
    double share = index > cuts.tapers ? (double)(index - cuts.tapers) : (double)(index > 0);
    for (size_t i = index; i <= cuts.tapers; i++) {
        share /= 3;
    }
    share /= (double)cuts.even;
    return index == passed ? share : 1 - share;
}

/* A motion, as the model's own callbacks give it. */
typedef struct spl_kit_curve {
    const void *self;
    void (*describe)(const void *self, spl_model_info *info);
    void (*state_at)(const void *self, const double *from, const double *to,
                     const spl_motion *motion, double fraction, double *state);
    /* No less than the size of the position's second derivative by the fraction, anywhere along it.
     * At a steady speed, that is the square of the length times the greatest curvature. */
    double acceleration;
    double turn; /* about how far the heading turns in all, either way; 0 if there is none */
} spl_kit_curve;

/* Does the work of pieces(). A chord is in reverse if it runs against its heading. */
static inline size_t spl_kit_chords(const spl_kit_curve *curve, const double *from,
                                    const double *to, const spl_motion *motion, spl_piece *pieces,
                                    size_t capacity) {
    spl_model_info info;
    memset(&info, 0, sizeof info);
    info.size = sizeof info;
    curve->describe(curve->self, &info);
    const size_t position = info.dimensions * sizeof *from;
    /* A footprint swings as the heading turns, which counts as straying too. */
    const double turn = fabs(curve->turn);
    const size_t even = (size_t)spl_kit_max(16, ceil(turn * 90 / SPL_KIT_PI));
    const double distance = hypot(to[0] - from[0], to[1] - from[1]);
    const spl_kit_cuts cuts = spl_kit_cuts_of(distance, curve->acceleration / 8 + turn, even);
    const size_t count = spl_kit_chord_count(cuts);
    double state[SPL_MODEL_STATE_LIMIT];
    memcpy(state, from, info.state_size * sizeof *from);
    for (size_t i = 0; i < count && i < capacity; i++) {
        spl_piece *chord = (spl_piece *)memset(&pieces[i], 0, sizeof *chord);
        memcpy(chord->from, state, position);
        chord->heading = info.flags & SPL_MODEL_HEADING ? state[info.dimensions] : 0;
        chord->until = spl_kit_chord_end(cuts, i + 1);
        curve->state_at(curve->self, from, to, motion, chord->until, state);
        memcpy(chord->to, i + 1 < count ? state : to, position);
        const double span = chord->until - (i > 0 ? chord[-1].until : 0);
        chord->deviation = spl_kit_max(curve->acceleration * span * span / 8, DBL_MIN);
        const double x = chord->to[0] - chord->from[0];
        const double y = chord->to[1] - chord->from[1];
        const bool reverses =
            info.flags & SPL_MODEL_HEADING &&
            x * cos(chord->heading) + y * sin(chord->heading) < -1e-9 * hypot(x, y);
        chord->direction = reverses ? -1 : 1;
    }
    return count;
}

#endif
