/* Sliding: moving waypoints continuously, along what they touch or in the open. */
#ifndef SPL_REFINE_SLIDE_H
#define SPL_REFINE_SLIDE_H

#include "core/planner/refine/trellis.h"

/* Working memory. A zeroed slider is ready for use. */
typedef struct spl_slider {
    SPL_ARRAY(spl_stage) stages;
    SPL_ARRAY(struct spl_freedoms) freedoms;
} spl_slider;

/* Slides the points that are not settled, and any neighbours that they disturb, to a local minimum
 * of the cost. The ends stay, but for a `loose_end`, which keeps only its position. The points need
 * not be the chain's own. Their motions are confirmed, before and after. */
void spl_slide(spl_slider *slider, const spl_chain *chain, spl_chain_point *points, size_t count,
               bool loose_end);

void spl_slider_release(spl_slider *slider, spl_host *host);

#endif
