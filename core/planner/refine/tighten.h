/* Refinement for straight motions, whose cost has derivatives that the core knows. */
#ifndef SPL_REFINE_TIGHTEN_H
#define SPL_REFINE_TIGHTEN_H

#include "core/planner/refine/band.h"
#include "core/planner/scene/route.h"

/* Pulls a route taut. It changes only to one that is shorter and that the sensor confirms. `band`
 * is working memory. */
void spl_tighten(spl_elastic_band *band, spl_route *route);

void spl_band_release(spl_elastic_band *band);

#endif
