/* The graph for any model in the plane, among any clutter: a tree of short moves from each end,
 * which grow in turns until a motion joins them. It is anytime: the same trees grow on to a cheaper
 * path, as in Anytime Weighted A* (Hansen and Zhou, 2007). */
#ifndef SPL_PRIMITIVES_PRIMITIVES_H
#define SPL_PRIMITIVES_PRIMITIVES_H

#include "core/planner/scene/guide.h"
#include "core/planner/search/graph.h"

typedef struct spl_primitives spl_primitives;

/* NULL after a failure. The robot must outlast the graph. */
spl_primitives *spl_primitives_create(spl_robot *robot);
void spl_primitives_destroy(spl_primitives *self);

/* Drops the trees. */
void spl_primitives_reset(spl_primitives *self);

/* Plants the trees, after a reset. The query and the guide must outlast the search. */
void spl_primitives_begin(spl_primitives *self, const spl_query *query, const spl_guide *guide);

/* How many moves and joins have been tried since then. */
size_t spl_primitives_work(const spl_primitives *self);

/* What the trees expect the query to cost, soft costs included. */
double spl_primitives_estimate(const spl_primitives *self);

/* Searches on for another path, which costs less than the ceiling, until that work reaches the
 * limit. If it finds one, it fills an empty route, which the sensor has confirmed. */
spl_outcome spl_primitives_search(spl_primitives *self, double ceiling, double work_limit,
                                  spl_route *route);

/* As in spl_graph_kind. */
spl_graph_size spl_primitives_size(const spl_primitives *self);
void spl_primitives_draw(const spl_primitives *self, spl_layer layer, spl_layer_sink sink,
                         void *context);

#endif
