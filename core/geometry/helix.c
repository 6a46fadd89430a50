/* Following a helix by chords. */
#include "core/geometry/helix.h"

#include <float.h>

/* Radians. Such a chord strays by 1% of the radius, so a sensor reads little that it need not. */
#define WIDEST_CHORD 0.28

double spl_helix_first(const spl_piece *helix, double margin, spl_chord_probe probe,
                       void *context) {
    const double radius = spl_distance(helix->from, helix->centre, 2);
    const double bend = radius * helix->turn * helix->turn / 8;
    const double negligible = spl_max(margin / 16, DBL_EPSILON * radius);
    const double widest = WIDEST_CHORD / fabs(helix->turn);
    double step = widest;
    for (double clear = 0; clear < 1;) {
        const double end = spl_min(clear + step, 1);
        const double sagitta = bend * (end - clear) * (end - clear);
        spl_piece chord = spl_piece_part(helix, clear, end);
        chord.turn = 0;
        chord.deviation += sagitta;
        const double touch = probe(context, &chord);
        if (touch > 1) {
            step = spl_min(2 * step, widest);
            clear = end;
            continue;
        }
        step = (end - clear) / 8;
        clear += touch * (end - clear);
        if (sagitta <= negligible) {
            return clear;
        }
        clear = spl_min(clear, end - step);
    }
    return INFINITY;
}
