/* How the tangent graph grows: each node that is settled looks for its successors with rays.
 *
 * A shortest path leaves a corner within a fan of directions, from straight on round to the
 * obstacle's next side. The first ray goes to the target. A ray that is blocked calls for rays to
 * the blocker's two tangents. One that reaches a tangent becomes an edge, and carries on as a probe
 * to find what lies behind. No shortest path crosses a clear ray from its own corner, as following
 * the ray would be shorter, so it must go round whatever stops the ray: the rays miss no successor.
 *
 * A ray waits in the search as an edge to a dead end, priced at the least that any path which needs
 * it can cost. It is shot only if the search gets that far.
 */
#ifndef SPL_PLANNER_FANS_H
#define SPL_PLANNER_FANS_H

#include "core/planner/graph.h"
#include "core/planner/rings.h"

typedef struct spl_fan {
    spl_vec ahead; /* the unit direction in which the path arrives */
    double slack;  /* how wrong that may be, in radians */
    uint32_t node;
    uint32_t obstacle;
    spl_ring ring;  /* empty at the root, whose fan is a full circle */
    uint32_t first; /* the node's vertex */
    uint16_t span; /* how many more vertices round the same corner, as far as they can be reached */
    uint16_t clear; /* how many of those are known to be */
    int8_t turn;
    bool has_straight_on; /* whether the rays that bound it have been called for */
    bool has_side;
    bool is_closed; /* it has been replaced */
} spl_fan;

typedef enum spl_ray_kind {
    SPL_RAY_TANGENT, /* to a vertex */
    SPL_RAY_TARGET,
    SPL_RAY_PROBE, /* a stretch of a line that goes on to the edge of the region */
    SPL_RAY_ROUND  /* from one vertex of the fan's corner to the next */
} spl_ray_kind;

typedef struct spl_ray {
    spl_vec from;
    spl_vec to;
    double cost;   /* from the fan's node to `from` */
    float reached; /* the fraction of it that was clear, rounded up; negative until it is shot */
    uint32_t fan;
    uint32_t aim;     /* the vertex, or the target's node */
    uint32_t ring;    /* the obstacle whose vertex that is */
    uint32_t waiting; /* the edge as which it waits */
    uint32_t edge;    /* the edge that it has become, or SPL_NONE */
    uint32_t blocker;
    uint16_t leave; /* how many vertices round the fan's corner it starts */
    uint8_t kind;
    int8_t turn; /* round what it is aimed at, or looks for */
    bool has_probe;
} spl_ray;

typedef struct spl_place {
    spl_vec at;
    uint32_t fan; /* the latest, or SPL_NONE */
    bool is_node; /* rather than the dead end of a ray */
} spl_place;

typedef struct spl_tangents {
    spl_search search;
    spl_query query;
    bool senses_rays; /* rather than only whole paths */
    /* For the known map. Its margin is wider than the sensor's, so that what the sensor finds
     * blocked is never clear here. */
    spl_body wary;
    spl_rings rings;
    SPL_ARRAY(spl_place) places; /* by node */
    SPL_ARRAY(uint32_t) ray_of;  /* by edge */
    SPL_ARRAY(spl_fan) fans;
    SPL_ARRAY(spl_ray) rays;
    spl_table called; /* the fans, obstacles and turns for which there is a ray */
    spl_vec target;
    /* Optional. What an edge costs beyond its length. Paths stay taut, so they go round a toll
     * only if an obstacle offers a way. `is_first` tells an edge that leaves the root. */
    double (*toll)(const void *context, const spl_ray *ray, bool is_first);
    const void *toll_context;
    spl_change found; /* what sensing a whole path has just shown */
} spl_tangents;

/* SPL_NONE if there is no memory. */
uint32_t spl_tangents_add_node(spl_tangents *graph, spl_vec at, bool is_node);

/* The searcher's two callbacks. */
bool spl_fan_expand(spl_graph *view, uint32_t node, uint32_t edge, double cost);
spl_verdict spl_fan_verify(spl_graph *view, uint32_t edge);

/* Starts a fan at a node, like `fan` but with nothing shot. */
void spl_fan_open(spl_tangents *graph, spl_fan fan);

/* Calls for the first rays toward the target. */
void spl_fan_aim(spl_tangents *graph, uint32_t fan);

/* Shoots a ray, perhaps again, and calls for those that follow from it. */
void spl_ray_shoot(spl_tangents *graph, uint32_t ray);

/* The cost at which a ray waits. */
double spl_ray_price(const spl_ray *ray);

static inline spl_piece spl_piece_between(spl_vec from, spl_vec to) {
    return (spl_piece){.from = {from.x, from.y}, .to = {to.x, to.y}, .until = 1, .direction = 1};
}

#endif
