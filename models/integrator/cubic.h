/* The cubics along which a point mass moves between two states (x, y, vx, vy). */
#ifndef SPL_MODELS_CUBIC_H
#define SPL_MODELS_CUBIC_H

#include <sparseplan/model.h>

/* The motions whose time plus `weight` times squared acceleration is locally least, cheapest first.
 * There are one or two. Each has its duration in data[0]. */
size_t spl_cubic_motions(double weight, const double *from, const double *to, spl_motion found[2]);

/* As the callbacks of spl_model. */

size_t spl_cubic_pieces(const void *self, const double *from, const double *to,
                        const spl_motion *motion, spl_piece *pieces, size_t capacity);

void spl_cubic_state_at(const void *self, const double *from, const double *to,
                        const spl_motion *motion, double fraction, double *state);

double spl_cubic_time_at(const void *self, const double *from, const double *to,
                         const spl_motion *motion, double fraction);

#endif
