/* The state of the lattice graph. */
#ifndef SPL_PLANNER_LATTICE_H
#define SPL_PLANNER_LATTICE_H

#include "core/planner/paper/lattice_moves.h"
#include "core/planner/paper/roadmap.h"

/* Where a node is in the lattice. */
typedef struct spl_place {
    spl_site site;
    uint32_t state; /* among the model's; SPL_NONE for an end that is off the spl_lattice */
    bool expanded;
} spl_place;

/* An edge's label is the index of its move or, counting on from those, of its join. */
typedef struct spl_lattice {
    spl_roadmap roadmap;
    spl_moves moves;
    SPL_ARRAY(spl_motion) joins;
    double spacing;
    double anchor[3]; /* the position of site 0 */
    spl_site low;     /* the sites within the scene's region */
    spl_site high;
    spl_table sites;             /* where each site's nodes begin in `slots` */
    SPL_ARRAY(uint32_t) slots;   /* a node or SPL_NONE, for each state of each site */
    SPL_ARRAY(spl_place) places; /* one for each node */
    size_t doubt;
    bool senses_edges; /* as they are settled, rather than whole paths */
} spl_lattice;

/* Lays the lattice over the region, and joins to it the ends of a roadmap that has just begun. */
bool spl_lattice_lay_out(spl_lattice *graph);

/* The node of one of a site's states; SPL_NONE outside the region, or if there is no memory. */
uint32_t spl_lattice_node(spl_lattice *graph, spl_site site, uint32_t index);

/* Whether a node is one of the lattice's states, rather than an end off it. */
static inline bool spl_lattice_holds(const spl_lattice *graph, uint32_t node) {
    return graph->places.items[node].state != SPL_NONE;
}

#endif
