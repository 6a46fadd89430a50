/* Where the lattice's nodes are, and how a query's ends are joined to them. */
#ifndef SPL_LATTICE_SITES_H
#define SPL_LATTICE_SITES_H

#include "core/planner/graphs/lattice/moves.h"
#include "core/planner/search/roadmap.h"

typedef struct spl_lattice_node {
    spl_site site;
    uint32_t state; /* among the model's; SPL_NONE for an end that is off the lattice */
    bool is_expanded;
} spl_lattice_node;

/* The owner sets the first two members, and zeroes the rest. */
typedef struct spl_sites {
    spl_roadmap *roadmap;
    const spl_moves *moves;
    double spacing;
    double anchor[3]; /* the position of site 0 */
    spl_site low;     /* the sites within the robot's region */
    spl_site high;
    spl_table first_slots;             /* by site */
    SPL_ARRAY(uint32_t) slots;         /* a node or SPL_NONE, for each state of each site */
    SPL_ARRAY(spl_lattice_node) nodes; /* by the roadmap's ids */
    SPL_ARRAY(spl_motion) joins;       /* between the ends and the lattice */
} spl_sites;

/* Lays the lattice over the region, and joins to it the ends of a roadmap that has just begun. */
bool spl_sites_lay_out(spl_sites *sites);

/* The node of one of a site's states; SPL_NONE outside the region, or if there is no memory. */
uint32_t spl_sites_node(spl_sites *sites, spl_site site, uint32_t index);

/* Whether a node is one of the lattice's states, rather than an end off it. */
static inline bool spl_sites_hold(const spl_sites *sites, uint32_t node) {
    return sites->nodes.items[node].state != SPL_NONE;
}

/* An edge's label is the index of its move or, counting on from those, of its join. This is NULL
 * for SPL_ARRIVAL. */
const spl_motion *spl_sites_motion(const spl_sites *sites, uint32_t label);

void spl_sites_release(spl_sites *sites, spl_host *host);

#endif
