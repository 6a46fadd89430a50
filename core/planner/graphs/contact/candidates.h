/* Partial expansion. An expanded node is bounded against every other, but such a candidate becomes
 * an edge only when the search comes near to needing it, and few ever do. The rest wait behind one
 * deferral, which costs as little as a path by any of them could. */
#ifndef SPL_CONTACT_CANDIDATES_H
#define SPL_CONTACT_CANDIDATES_H

#include "core/planner/graphs/contact/nodes.h"

typedef struct spl_candidate {
    uint32_t to;
    float bound;
} spl_candidate;

/* What leaves an expanded node. */
typedef struct spl_expansion {
    uint32_t node;
    uint32_t seen;     /* it has a candidate or an edge to every node below this */
    uint32_t deferral; /* SPL_NONE until it is needed */
    double cost;       /* at which the node was last settled */
    double reach;      /* the estimate, from the node on, up to which candidates become edges */
    SPL_ARRAY(spl_candidate) candidates;
} spl_expansion;

/* The owner sets the first member, and zeroes the rest. */
typedef struct spl_candidates {
    spl_contact_nodes *nodes;
    SPL_ARRAY(spl_expansion) expansions; /* those beyond `expanded` are kept for their memory */
    uint32_t expanded;
    SPL_ARRAY(uint32_t) expansion_of; /* by node, as far as any is expanded; or SPL_NONE */
    size_t made;                      /* how many candidates there have ever been */
} spl_candidates;

void spl_candidates_reset(spl_candidates *self);
void spl_candidates_release(spl_candidates *self, spl_host *host);

/* Expands a node that has been settled at a cost, unless it has been. */
void spl_candidates_expand(spl_candidates *self, uint32_t node, double cost);

/* Sets the heuristics of the new nodes from `first` on, and makes them candidates of all that have
 * been expanded. */
void spl_candidates_join(spl_candidates *self, uint32_t first);

/* Makes more edges, now that the search has come to a node's deferral. Gives its new cost. */
double spl_candidates_resume(spl_candidates *self, uint32_t node);

/* Estimates the candidates afresh, after the target has moved. */
void spl_candidates_review(spl_candidates *self);

#endif
