/* Seams: where two known obstacles in the plane leave the body no room to pass between them. */
#ifndef SPL_PLANNER_SEAMS_H
#define SPL_PLANNER_SEAMS_H

#include "core/geometry/vector.h"
#include "core/planner/scene.h"

/* Anywhere in the box from `low` to `high`, the body touches both obstacles. */
typedef struct spl_seam {
    spl_vec low;
    spl_vec high;
    uint32_t other; /* the obstacle across it, which may have left the known map */
    uint32_t next;  /* of the same obstacle's seams, or SPL_NONE */
} spl_seam;

typedef struct spl_seam_list {
    uint32_t first;
    uint16_t count;
    bool is_joined;
} spl_seam_list;

/* Seams only save work, so those of a crowded obstacle are not all kept. */
typedef struct spl_seams {
    SPL_ARRAY(spl_seam_list) lists; /* by obstacle */
    SPL_ARRAY(spl_seam) seams;
} spl_seams;

/* Finds the obstacle's seams with those that were joined before, unless it is one of them. False
 * if there is no memory. */
bool spl_seams_join(spl_seams *seams, const spl_scene *scene, uint32_t obstacle);

static inline void spl_seams_clear(spl_seams *seams) {
    seams->lists.count = seams->seams.count = 0;
}

void spl_seams_release(spl_seams *seams, spl_host *host);

#endif
