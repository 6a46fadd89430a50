/* An elastic band: a polyline under tension, which the edges of the known obstacles hold off by
 * springs.
 *
 * Its energy is its length plus that of the springs. A spring reaches `padding` beyond the body,
 * and is stiff enough that the band comes to rest clear. Positions have three coordinates in the
 * plane too.
 */
#ifndef SPL_REFINE_BAND_H
#define SPL_REFINE_BAND_H

#include "core/planner/scene/robot.h"

typedef struct spl_band_point {
    double at[3];
    double trial[3];
    double moved;    /* how far `trial` is from `at` */
    double safe[3];  /* where it was when the sensor last saw the band cross nothing */
    double slack[2]; /* how far the band is free before and after it, as of the last relaxation */
    double step[3];
    double inverse[3][3]; /* of its block of the Hessian, as it is eliminated */
    double link[3][3];    /* the block that joins it to the next */
} spl_band_point;

/* Between one segment and one edge of an obstacle, or between a segment's end and a bound. */
typedef struct spl_spring {
    uint32_t segment;
    uint32_t obstacle;
    double edge[2][3];
    double radius;  /* of the body and the obstacle together */
    double padding; /* less than the band's, beside an end that is nearer than that */
    double stiffness;
    double gap;   /* beyond the radius */
    double along; /* the fraction of the segment at which the gap is least */
    double normal[3];
    bool pressed;
} spl_spring;

typedef struct spl_elastic_band {
    spl_robot *robot;
    double padding;
    double skin; /* springs are found this far out, so no point may move farther in a step */
    SPL_ARRAY(spl_band_point) points;
    SPL_ARRAY(spl_spring) springs;
} spl_elastic_band;

/* Finds the springs within the skin, and measures them. False if there is no memory. */
bool spl_band_find_springs(spl_elastic_band *band);

/* The energy at the points' `trial` places; infinite if the band crosses an obstacle there. */
double spl_band_trial_energy(const spl_elastic_band *band);

/* Sets each point's `step` to the minimum of the energy's quadratic model. */
void spl_band_find_step(spl_elastic_band *band);

#endif
