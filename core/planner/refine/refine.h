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

/* Improves a priced route that the sensor has confirmed, and prices it again.
 * Even if the scene halts midway, the route stays
 * confirmed. It costs no more, unless to lose a stretch that was too short to drive. A rough
 * refinement is for a route of many short moves, and is quick. Both may add to the known map. */
void spl_refine(spl_refiner *refiner, const spl_query *query, spl_route *route, bool is_rough);

#endif
