/* Angles. Unlike libm's, these functions have no branch to mispredict, so that several can be under
 * way at once. */
#ifndef SPARSEPLAN_KIT_ANGLE_H
#define SPARSEPLAN_KIT_ANGLE_H

#include <float.h>
#include <math.h>

#define SPL_KIT_PI 3.14159265358979323846
#define SPL_KIT_TAU (2 * SPL_KIT_PI)

/* For a function that is quick only where its arguments are known. */
#ifdef __GNUC__
#define SPL_KIT_HOT __attribute__((always_inline)) static inline
#else
#define SPL_KIT_HOT static inline
#endif

/* Unlike fmin() and fmax(), these compile to one instruction. */
static inline double spl_kit_min(double a, double b) { return a < b ? a : b; }
static inline double spl_kit_max(double a, double b) { return a > b ? a : b; }

static inline double spl_kit_round(double value) {
#if FLT_EVAL_METHOD == 0 && !defined(__FAST_MATH__) && !defined(__ASSOCIATIVE_MATH__)
    const double rounder = 6755399441055744.0; /* a sum with 3 x 2^51 has no bits for a fraction */
    return value + rounder - rounder;
#else
    return rint(value);
#endif
}

/* The same angle, between -pi and pi. */
static inline double spl_kit_wrap(double angle) {
    return angle - SPL_KIT_TAU * spl_kit_round(angle * (1 / SPL_KIT_TAU));
}

/* cos() and sin(), to 1e-15, of an angle between -pi and pi: Taylor's series about the nearest
 * quarter turn. */
static inline void spl_kit_direction(double angle, double *x, double *y) {
    const double quarters = spl_kit_round(angle * (2 / SPL_KIT_PI));
    const double t = angle - quarters * (SPL_KIT_PI / 2);
    const double s = t * t;
    const double q = s * s;
    const double cosine =
        1 + q * (1. / 24 + q * (1. / 40320 + q * (1. / 479001600 + q * (1. / 20922789888000)))) -
        s * (1. / 2 + q * (1. / 720 + q * (1. / 3628800 + q * (1. / 87178291200))));
    const double ratio =
        1 + q * (1. / 120 + q * (1. / 362880 + q * (1. / 6227020800))) -
        s * (1. / 6 + q * (1. / 5040 + q * (1. / 39916800 + q * (1. / 1307674368000))));
    const double turned[2] = {1 - fabs(quarters), quarters * (2 - fabs(quarters))};
    *x = cosine * turned[0] - t * ratio * turned[1];
    *y = cosine * turned[1] + t * ratio * turned[0];
}

/* atan2(), to 1e-15. The vector is folded to within pi/8 of the x axis or of the diagonal, where a
 * Chebyshev fit serves. */
SPL_KIT_HOT double spl_kit_bearing(double y, double x) {
    static const double fit[] = {-0.3333333333333325,  0.19999999999898324,  -0.1428571426608229,
                                 0.11111109635603796,  -0.09090852527088297, 0.07691054614825647,
                                 -0.06649607953399717, 0.057362969593526145, -0.04483218628995374,
                                 0.022748939747779046};
    const double tan_pi_8 = 0.4142135623730950; /* halfway between an axis and a diagonal */
    const double low = spl_kit_min(fabs(x), fabs(y));
    const double high = spl_kit_max(fabs(x), fabs(y)) + DBL_MIN;
    const double diagonal = 0.5 + copysign(0.5, low - tan_pi_8 * high); /* 1 or 0 */
    const double t = (low - diagonal * high) / (high + diagonal * low);
    const double s = t * t;
    const double q = s * s;
    const double even = fit[0] + q * (fit[2] + q * (fit[4] + q * (fit[6] + q * fit[8])));
    const double odd = fit[1] + q * (fit[3] + q * (fit[5] + q * (fit[7] + q * fit[9])));
    const double from_diagonal = (1 - diagonal) * (SPL_KIT_PI / 4) - (t + t * s * (even + s * odd));
    const double from_upright = SPL_KIT_PI / 4 + copysign(from_diagonal, fabs(x) - fabs(y));
    return copysign(SPL_KIT_PI / 2 - copysign(from_upright, x), y);
}

#endif
