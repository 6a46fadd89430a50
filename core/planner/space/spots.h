/* Spots: the places on the known boxes at which a path in space may bend. An obstacle is sampled
 * when a search first looks at it. */
#ifndef SPL_PLANNER_SPACE_SPOTS_H
#define SPL_PLANNER_SPACE_SPOTS_H

#include "core/planner/motion.h"

typedef struct spl_spot {
    double at[3];
    double out[3];     /* from the nearest point of its obstacle; zero for a query's end */
    uint32_t next;     /* on the same obstacle, or SPL_NONE */
    uint32_t obstacle; /* SPL_CLEAR for a query's end */
    uint32_t crowder;  /* an obstacle next to its own that has blocked the way here, or SPL_CLEAR */
    bool is_buried;    /* the body is known to touch an obstacle here */
    uint32_t contact;  /* in `contacts`, or SPL_NONE if the model did not give this spot */
    uint32_t nodes[2]; /* in the search from either end, or SPL_NONE */
} spl_spot;

typedef struct spl_spots {
    spl_scene *scene;
    const spl_query *query;
    uint32_t level;
    SPL_ARRAY(spl_spot) all;
    SPL_ARRAY(spl_contact) contacts;
    SPL_ARRAY(uint32_t) firsts; /* by obstacle */
    spl_table flanks;           /* by position */
    spl_samples samples;
} spl_spots;

/* The most spots that spl_spots_flank() makes. */
#define SPL_FLANKS 6

void spl_spots_clear(spl_spots *spots);
void spl_spots_release(spl_spots *spots);

/* These give SPL_NONE if there is none, or no memory. */
uint32_t spl_spots_add_end(spl_spots *spots, const double *position);
uint32_t spl_spots_first(spl_spots *spots, uint32_t obstacle);

/* Makes spots on the edges through a crowded one, midway between its crowder and that of the next
 * spot along. Those flank the gaps that are narrower than the spacing. */
size_t spl_spots_flank(spl_spots *spots, uint32_t crowded, uint32_t made[SPL_FLANKS]);

#endif
