/* One search through space, from one end of a query toward the other. */
#ifndef SPL_VISIBILITY3D_ONE_WAY_H
#define SPL_VISIBILITY3D_ONE_WAY_H

#include "core/planner/graphs/visibility3d/successors.h"
#include "core/planner/search/graph.h"

typedef struct spl_one_way {
    spl_sample_graph graph;
    spl_visits visits;
    bool senses_edges;   /* rather than only whole paths */
    bool is_stale;       /* costs have risen since an edge was left out for them */
    size_t checks;       /* of an edge, ever */
    size_t earlier_work; /* before this query */
    size_t suspend_at;   /* this much work */
} spl_one_way;

/* Readies a zeroed search. Close it even if this fails. */
bool spl_one_way_open(spl_one_way *self, spl_robot *robot, spl_edge_samples *samples, size_t side);
void spl_one_way_close(spl_one_way *self);

void spl_one_way_reset(spl_one_way *self);

/* Takes up the samples' query, and keeps what it has if the root is the same. */
bool spl_one_way_begin(spl_one_way *self);

/* Since then, in checks of an edge. */
static inline size_t spl_one_way_work(const spl_one_way *self) {
    return self->checks + self->visits.work - self->earlier_work;
}

/* Searches on, with a budget of about so much more work. Unless the scene has failed, a search that
 * is out of budget can be run again. */
spl_search_result spl_one_way_run(spl_one_way *self, size_t budget);

/* Withdraws the trust in edges that new obstacles may block. */
void spl_one_way_update(spl_one_way *self, const spl_change *change);

#endif
