/* A cord: a polyline under tension, which the edges of the known obstacles hold off by springs.
 *
 * Its energy is its length plus that of the springs. A spring reaches `padding` beyond the body,
 * and is stiff enough that the cord comes to rest clear. Points have three coordinates in the plane
 * too.
 */
#ifndef SPL_PLANNER_REFINE_CORD_H
#define SPL_PLANNER_REFINE_CORD_H

#include "core/planner/scene.h"

typedef struct spl_knot {
    double at[3];
    double trial[3];
    double moved;    /* how far `trial` is from `at` */
    double safe[3];  /* where it was when the sensor last saw the cord cross nothing */
    double slack[2]; /* how far the cord is free before and after it, as of the last relaxation */
    double step[3];
    double inverse[3][3]; /* of its block of the Hessian, as it is eliminated */
    double link[3][3];    /* the block that joins it to the next */
} spl_knot;

/* Between one segment and one edge of an obstacle, or between a segment's end and a bound. */
typedef struct spl_spring {
    uint32_t segment;
    uint32_t obstacle;
    double edge[2][3];
    double radius;  /* of the body and the obstacle together */
    double padding; /* less than the cord's, beside an end that is nearer than that */
    double stiffness;
    double gap;   /* beyond the radius */
    double along; /* the fraction of the segment at which the gap is least */
    double normal[3];
    bool pressed;
} spl_spring;

typedef struct spl_cord {
    spl_scene *scene;
    double padding;
    double skin; /* springs are found this far out, so no knot may move farther in a step */
    SPL_ARRAY(spl_knot) knots;
    SPL_ARRAY(spl_spring) springs;
} spl_cord;

/* Finds the springs within the skin, and measures them. False if there is no memory. */
bool spl_cord_find_springs(spl_cord *cord);

/* The energy at the knots' `trial` places; infinite if the cord crosses an obstacle there. */
double spl_cord_trial_energy(const spl_cord *cord);

/* Sets each knot's `step` to the minimum of the energy's quadratic model. */
void spl_cord_find_step(spl_cord *cord);

#endif
