/* How the tangent graph grows: each node that is settled looks for its successors with rays.
 *
 * A shortest path leaves a corner within a fan of directions, from straight on round to the
 * obstacle's next side. The first ray goes to the target. A ray that is blocked calls for rays to
 * the two ends of the wall that stops it. One that reaches such a tangent becomes an edge, and
 * carries on as a probe to find what lies behind. No shortest path crosses a clear ray from its own
 * corner, as following the ray would be shorter, so it must go round whatever stops the ray: the
 * rays miss no successor.
 *
 * A ray waits in the search as an edge to a dead end, priced at the least that any path which needs
 * it can cost. It is shot only if the search gets that far.
 *
 * fans.c decides where rays go, walls.c how far a wall reaches, and rounds.c how far round a corner
 * a path gets. rays.c queues and shoots them, and fans_update.c finds those that a change affects.
 */
#ifndef SPL_PLANNER_FANS_H
#define SPL_PLANNER_FANS_H

#include "core/planner/graph.h"
#include "core/planner/plane/rings.h"
#include "core/planner/plane/seams.h"

typedef struct spl_fan {
    spl_vec at;
    spl_vec ahead; /* the unit direction in which the path arrives */
    double slack;  /* how wrong that may be, in radians */
    double run;    /* how far it has come in that direction */
    spl_vec pivot; /* the centre of the corner, if that is round; otherwise `at` */
    double radius; /* from there to `at`, with the sign of `turn` */
    spl_vec low;   /* these two bound all that it has swept */
    spl_vec high;
    uint32_t node;
    uint32_t obstacle;
    spl_ring ring;    /* empty at the root, whose fan is a full circle */
    uint32_t first;   /* the node's vertex */
    uint32_t arrival; /* the ray by which the path arrives, or SPL_NONE */
    uint32_t aim;     /* the latest ray to the target; SPL_NONE if that is outside the fan */
    uint32_t newest;  /* of its rays, which are linked by `older` */
    uint32_t latest;  /* of those at which a wall may be left, linked by `earlier` */
    uint16_t span; /* how many more vertices round the same corner, as far as they can be reached */
    uint16_t clear; /* how many of those are known to be */
    int8_t turn;
    bool has_straight_on; /* whether the rays that bound it have been called for */
    bool has_side;
    bool is_closed;  /* its round has changed */
    bool is_altered; /* by a change in the world, so that no ray can count on another's walls */
    bool has_review; /* one is waiting */
} spl_fan;

typedef enum spl_ray_kind {
    SPL_RAY_TANGENT, /* to a vertex, which may be found only when its turn comes */
    SPL_RAY_TARGET,
    SPL_RAY_PROBE, /* a stretch of a line that goes on to the edge of the region */
    /* A step round the fan's corner: the one that is blocked, or the last on the way to a node. */
    SPL_RAY_ROUND,
    /* The other two are never shot, and only put work off. */
    SPL_RAY_DETOUR, /* calling for a bound of the fan, which only a path round `to` can cross */
    SPL_RAY_REVIEW  /* following the fan's walls again, after a change */
} spl_ray_kind;

typedef struct spl_ray {
    spl_vec from;
    spl_vec to;
    double cost;   /* from the fan's node to `from` */
    float reached; /* the fraction of it that was clear, rounded up; negative until it is shot */
    uint32_t fan;
    uint32_t aim;  /* the vertex or SPL_NONE, or the target's node */
    uint32_t ring; /* the obstacle whose vertex that is */
    uint32_t edge; /* the edge that it has become, or SPL_NONE */
    uint32_t blocker;
    uint32_t probe; /* the ray that carries it on, or SPL_NONE */
    uint32_t older;
    uint32_t earlier;
    uint16_t leave; /* how many vertices round the fan's corner it starts */
    uint8_t kind;
    int8_t turn;   /* round what it is aimed at, or looks for; 0 for either way */
    bool is_bound; /* of its fan */
} spl_ray;

typedef struct spl_place {
    spl_vec at;
    double cost;     /* at which it was last settled */
    uint32_t fan;    /* the latest, or SPL_NONE */
    uint32_t vertex; /* SPL_NONE for an end, and for the dead end of a ray */
} spl_place;

/* A fan has followed a wall through an obstacle that none of its rays need have met. */
typedef struct spl_reliance {
    uint32_t fan;
    uint32_t obstacle;
} spl_reliance;

typedef struct spl_tangents {
    spl_search search;
    spl_query query;
    bool senses_rays; /* rather than only whole paths */
    /* For the known map. Its margin is wider than the sensor's, so that what the sensor finds
     * blocked is never clear here. */
    spl_body wary;
    spl_rings rings; /* these two outlast the search */
    spl_seams seams;
    SPL_ARRAY(spl_place) places; /* by node */
    SPL_ARRAY(uint32_t) live;    /* the nodes, but for some dead ends whose rays wait no more */
    SPL_ARRAY(uint32_t) ray_of;  /* by edge */
    SPL_ARRAY(spl_fan) fans;
    SPL_ARRAY(spl_ray) rays;
    SPL_ARRAY(spl_reliance) reliances;
    spl_table called; /* the fans, obstacles and turns for which there is a ray */
    /* From the fan that is at work to the target, the cost that the search has all but reached.
     * Rays that cost no more do not wait in it, but in `due`. It is negative while no fan is at
     * work. */
    double allowance;
    SPL_ARRAY(uint32_t) due;
    spl_vec target;
    /* Optional. What an edge costs beyond its length. Paths stay taut, so they go round a toll
     * only if an obstacle offers a way. `is_first` tells an edge that leaves the root. */
    double (*toll)(const void *context, const spl_ray *ray, bool is_first);
    const void *toll_context;
    spl_change found;           /* what sensing a whole path has just shown */
    size_t heeded;              /* how many of the known obstacles the rays were shot against */
    struct spl_tangents *scout; /* searches from the target, to tell whether that is enclosed */
    bool is_scout;
    size_t first_rays; /* that the search needed for its first query */
    size_t old_rays;   /* from earlier queries */
    size_t ray_limit;  /* beyond which a scout is sent out, or gives up */
} spl_tangents;

/* SPL_NONE if there is no memory. */
uint32_t spl_tangents_add_node(spl_tangents *graph, spl_vec at);

/* What the searcher's two callbacks do. */
void spl_fan_expand(spl_tangents *graph, uint32_t node, uint32_t edge, double cost);
spl_verdict spl_ray_verify(spl_graph *view, uint32_t edge);

/* Starts a fan like another, but with nothing shot. */
void spl_fan_open(spl_tangents *graph, const spl_fan *like);

/* Calls for the first ray toward the target. */
void spl_fan_aim(spl_tangents *graph, uint32_t id);

/* Calls for the bound of a fan that a wall reaches when it is followed for a tangent of this turn;
 * for both if that is 0. */
void spl_fan_call_bound(spl_tangents *graph, uint32_t id, int turn);

/* Follows all of a fan's walls again. */
void spl_fan_review(spl_tangents *graph, uint32_t id);

/* Calls for the rays that follow from one that an obstacle has stopped. */
void spl_fan_follow(spl_tangents *graph, uint32_t id);

/* Takes in a change to the world. */
void spl_fans_update(spl_tangents *graph, const spl_change *change);

/* Aims a ray at the tangent of its ring. False if that is outside the fan, or the scene has failed.
 */
bool spl_fan_find_tangent(spl_tangents *graph, spl_ray *ray);

typedef struct spl_wall_tip {
    uint32_t obstacle; /* whose tangent is the wall's end */
    spl_vec at;        /* near that, where the body touches the obstacle */
} spl_wall_tip;

/* Follows the wall that stops a ray, from seam to seam. The obstacle is SPL_NONE if the wall
 * reaches another ray, which has seen to all beyond. */
spl_wall_tip spl_wall_end(spl_tangents *graph, const spl_ray *ray, int turn);

/* Appends a ray that has not been shot, and whose aim is for the caller to fill in. It stays where
 * it is until the next is added. NULL if there is no memory. */
spl_ray *spl_ray_add(spl_tangents *graph, uint32_t fan, spl_ray_kind kind, int turn);

/* Has a ray shot when the search gets that far, perhaps again. */
void spl_ray_queue(spl_tangents *graph, spl_ray *ray);

/* Sets the allowance of the fan at `node`, now that the search has paid `price` from there to `by`.
 */
void spl_rays_allow(spl_tangents *graph, uint32_t node, double price, uint32_t by);

/* Shoots the rays that are due and those that come due meanwhile, and withdraws the allowance. */
void spl_rays_shoot_due(spl_tangents *graph);

/* Starts the probe that is a fan's straight-on bound. */
void spl_ray_go_straight_on(spl_tangents *graph, uint32_t id);

/* Makes an edge of a ray that is clear, at this cost from its fan's node. */
void spl_ray_make_edge(spl_tangents *graph, spl_ray *ray, double cost);

/* What stops the body along a piece, and at what fraction of it. */
uint32_t spl_tangents_sweep(spl_tangents *graph, const spl_piece *piece, double *fraction);

/* The same along a line, which ends at the edge of the region; SPL_BOUND() stands for that. */
uint32_t spl_tangents_trace(spl_tangents *graph, spl_vec from, spl_vec to, double *reached);

/* How far a ray that has been shot got. */
static inline spl_vec spl_ray_end(const spl_ray *ray) {
    return spl_add(ray->from, spl_scale(spl_sub(ray->to, ray->from), spl_min(ray->reached, 1)));
}

static inline spl_piece spl_piece_between(spl_vec from, spl_vec to) {
    return (spl_piece){.from = {from.x, from.y}, .to = {to.x, to.y}, .until = 1, .direction = 1};
}

#endif
