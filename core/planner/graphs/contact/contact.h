/* The sparse graph for curved motions. Its nodes are states in which the body touches a known
 * obstacle, and any pair of them is an edge, whose cost rises in steps as the search needs it. */
#ifndef SPL_CONTACT_CONTACT_H
#define SPL_CONTACT_CONTACT_H

#include "core/planner/graphs/contact/corridor.h"
#include "core/planner/search/graph.h"

extern const spl_graph_kind spl_contact_graph;

/* How to search one query. Zeroed options are those of the kind's own solve(). */
typedef struct spl_contact_options {
    spl_corridor *corridor; /* where to look, if not everywhere */
    size_t obstacle_limit;  /* the budget; 0 for no limit */
    size_t work_limit;
    double extra_weight; /* by this share the heuristic weight is above the config's */
    /* Optional. It is asked once, when the search is in difficulty. False proves that there is no
     * path. */
    bool (*may_have_path)(void *context, const spl_query *query);
    void *context;
} spl_contact_options;

typedef struct spl_contact_report {
    spl_search_result result;
    bool is_over_budget; /* it may be so, and yet have found a path */
    /* The rest is for a corridor. With no path: whether the search was exhausted no farther from
     * its root than the corridor is wide, so that a wider one would fare no better. */
    bool is_boxed_in;
    double worst_loss; /* how far along the corridor the path loses the most on the disc's */
} spl_contact_report;

/* As the kind's solve(). */
spl_contact_report spl_contact_solve(void *graph, const spl_query *query,
                                     const spl_contact_options *options, spl_route *route);

#endif
