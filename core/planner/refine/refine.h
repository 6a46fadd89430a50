/* Refinement: moving a route's waypoints continuously, so that its cost does not depend on how the
 * boundaries were sampled. */
#ifndef SPL_REFINE_REFINE_H
#define SPL_REFINE_REFINE_H

#include "core/planner/scene/route.h"

/* Working memory, kept between queries. */
typedef struct spl_refiner spl_refiner;

/* NULL if there is no memory. */
spl_refiner *spl_refiner_create(spl_robot *robot);
void spl_refiner_destroy(spl_refiner *refiner);

typedef enum spl_refinement {
    SPL_REFINE_FULLY,
    SPL_REFINE_ROUGHLY, /* for a route of many short moves; it is quick */
    SPL_REFINE_IN_PLACE /* with no new contact, which could be on an obstacle's other side */
} spl_refinement;

/* Improves a priced route that the sensor has confirmed, and prices it again. Even if the scene
 * halts midway, the route stays confirmed. It costs no more, unless to lose a stretch that was too
 * short to drive. It may add to the known map. */
void spl_refine(spl_refiner *refiner, const spl_query *query, spl_route *route, spl_refinement how);

#endif
