/* A corridor: the band round a disc's shortest path within which a car's is looked for. It says
 * which states are worth a node, how far each has to go, and which pairs are worth an edge. */
#ifndef SPL_PLANNER_CORRIDOR_H
#define SPL_PLANNER_CORRIDOR_H

#include "core/geometry/vector.h"
#include "core/planner/route.h"

/* A bend in the disc's path. */
typedef struct spl_bend {
    spl_vec at;
    double along; /* from the start */
} spl_bend;

/* Where a state lies in the corridor. */
typedef struct spl_post {
    double along;
    uint32_t bend; /* the last before it */
} spl_post;

typedef struct spl_corridor {
    SPL_ARRAY(spl_bend) bends; /* the start and the goal included */
    double room;               /* that a manoeuvre takes */
    double width;              /* to either side */
    bool has_heading;
    SPL_ARRAY(uint32_t) near; /* the stretches that spl_corridor_focus() picked */
} spl_corridor;

/* Lays the corridor along a route of positions. */
bool spl_corridor_lay(spl_corridor *corridor, spl_scene *scene, const spl_route *route);

static inline double spl_corridor_length(const spl_corridor *corridor) {
    return corridor->bends.items[corridor->bends.count - 1].along;
}

spl_vec spl_corridor_point(const spl_corridor *corridor, double along);

/* Readies the corridor to locate states within a box. False if none there can be in it. */
bool spl_corridor_focus(spl_corridor *corridor, spl_host *host, const spl_box *box);

/* False if the state is outside the corridor, or lies across it far from either end. */
bool spl_corridor_locate(const spl_corridor *corridor, const double *state, spl_post *post);

/* Whether a path may go from one post to the other with no joint between. It may pass a few bends
 * without touching what they go round; refinement drops any further joints that it does not need. */
static inline bool spl_corridor_joins(const spl_corridor *corridor, spl_post from, spl_post to) {
    const double advance = to.along - from.along;
    return advance > -2 * corridor->width &&
           (advance < 2 * corridor->width || to.bend <= from.bend + 3);
}

void spl_corridor_release(spl_corridor *corridor, spl_host *host);

#endif
