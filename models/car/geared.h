/* The curves of a car that pays for reversing, or for changing gear.
 *
 * They are Reeds and Shepp's with three changes. An end arc may go the long way round its circle,
 * so as to stay in gear, and so may the middle one of three arcs: that brings in Dubins's curves.
 * And the arc between a cusp and a straight is no longer a quarter turn. By Pontryagin's principle,
 * with reverse costing k, its cosine is (1 - k) / 2 forward and (k - 1) / 2k in reverse. */
#ifndef SPL_MODELS_GEARED_H
#define SPL_MODELS_GEARED_H

#include "models/car/car.h"

/* A straight, either way, with or without such an arc before it and after it. */
#define SPL_STRAIGHT_WORDS 8

/* What a middle does, in the frame in which it begins. */
typedef struct spl_geared_word {
    spl_kit_middle middle;
    double turn;
    spl_vec way;     /* from the first circle's centre to the last's, if the straight is left out */
    size_t straight; /* which segment that is */
    spl_vec along;   /* the direction in which it is driven */
    double gear;     /* 1 or -1 */
    double least_cost; /* of the middle's arcs, and the cusps beside them */
} spl_geared_word;

typedef struct spl_geared_car {
    spl_car car;
    spl_geared_word words[2][SPL_STRAIGHT_WORDS]; /* that end to the left, and to the right */
} spl_geared_car;

/* Works out the words, once `car` is set. */
void spl_geared_prepare(spl_geared_car *self);

/* As motions(). */
size_t spl_geared_motions(const spl_geared_car *self, const double *from, const double *to,
                          spl_motion *motions, size_t capacity);

#endif
