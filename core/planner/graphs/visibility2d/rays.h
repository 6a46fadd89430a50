/* The store of the visibility graph in the plane: its nodes, their sectors, and their rays.
 *
 * A shortest path leaves a corner within a sector of directions, from straight on round to the
 * obstacle's next side. A settled node looks for its successors by shooting rays within its sector.
 * Each ray is deferred, at the least that any path which needs it can cost, and is shot only if the
 * search gets that far. One that is clear becomes an edge. An edge's label is its ray. */
#ifndef SPL_VISIBILITY2D_RAYS_H
#define SPL_VISIBILITY2D_RAYS_H

#include "core/planner/graphs/visibility2d/inflated.h"
#include "core/planner/graphs/visibility2d/visibility2d.h"

typedef struct spl_sector {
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
    spl_inflated polygon; /* empty at the root, whose sector is a full circle */
    uint32_t first;       /* the node's vertex */
    uint32_t arrival;     /* the ray by which the path arrives, or SPL_NONE */
    uint32_t aim;         /* the latest ray to the target; SPL_NONE if that is outside the sector */
    uint32_t newest;      /* of its rays, which are linked by `older` */
    uint32_t latest;      /* of those at which a wall may be left, linked by `earlier` */
    uint16_t span; /* how many more vertices round the same corner, as far as they can be reached */
    uint16_t clear; /* how many of those are known to be */
    int8_t turn;
    bool has_straight_on; /* whether the rays that bound it have been requested */
    bool has_side;
    bool is_closed;  /* its corner arc has changed */
    bool is_altered; /* by a change in the world, so that no ray can count on another's walls */
    bool has_review; /* one is waiting */
} spl_sector;

typedef enum spl_ray_kind {
    SPL_RAY_TANGENT, /* to a vertex, which may be found only when its turn comes */
    SPL_RAY_TARGET,
    SPL_RAY_PROBE, /* a stretch of a line that goes on to the edge of the region */
    /* A step round the sector's corner: the one that is blocked, or the last on the way to a node.
     */
    SPL_RAY_ARC,
    /* These two are never shot, and only put work off. */
    SPL_RAY_DETOUR, /* requesting a bound of the sector, which only a path round `to` can cross */
    SPL_RAY_REVIEW  /* following the sector's walls again, after a change */
} spl_ray_kind;

typedef struct spl_sector_ray {
    spl_vec from;
    spl_vec to;
    double cost;   /* from the sector's node to `from` */
    float reached; /* the fraction of it that was clear, rounded up; negative until it is shot */
    uint32_t sector;
    uint32_t aim;     /* the vertex or SPL_NONE, or the target's node */
    uint32_t polygon; /* the obstacle whose vertex that is */
    uint32_t edge;    /* the edge that it has become, or SPL_NONE */
    uint32_t blocker;
    uint32_t probe; /* the ray that carries it on, or SPL_NONE */
    uint32_t older;
    uint32_t earlier;
    uint16_t leave; /* how many vertices round the sector's corner it starts */
    uint8_t kind;
    int8_t turn;   /* round what it is aimed at, or looks for; 0 for either way */
    bool is_bound; /* of its sector */
} spl_sector_ray;

typedef struct spl_ray_node {
    spl_vec at;
    double cost;     /* at which it was last settled */
    uint32_t sector; /* the latest, or SPL_NONE */
    uint32_t vertex; /* SPL_NONE for an end, and for the placeholder of a deferred ray */
} spl_ray_node;

typedef struct spl_ray_graph {
    spl_search search;
    spl_query query;
    spl_vec target;
    bool senses_rays;         /* rather than only whole paths */
    spl_body body;            /* for the known map, with SPL_RAY_MARGINS */
    spl_edge_penalty penalty; /* optional */
    const void *penalty_context;

    spl_inflated_set polygons;     /* they outlast the search */
    SPL_ARRAY(spl_ray_node) nodes; /* by the search's ids */
    SPL_ARRAY(uint32_t) live;      /* the nodes, but for some placeholders that are done with */
    SPL_ARRAY(spl_sector) sectors;
    SPL_ARRAY(spl_sector_ray) rays;

    /* From the sector that is at work to the target, the cost that the search has all but reached.
     * Rays that cost no more are not deferred, but are `due`. It is negative while no sector is at
     * work. */
    double allowance;
    SPL_ARRAY(uint32_t) due;
} spl_ray_graph;

/* Readies a zeroed graph. Close it even if this fails. */
bool spl_rays_open(spl_ray_graph *graph, spl_robot *robot, const spl_graph_rules *rules,
                   void *owner);
void spl_rays_close(spl_ray_graph *graph);

/* Drops all but the polygons, which it keeps while they are few. */
void spl_rays_reset(spl_ray_graph *graph);

/* SPL_NONE if there is no memory. */
uint32_t spl_rays_add_node(spl_ray_graph *graph, spl_vec at);

/* Adds a node as the search's new target, and gives the others their distances to it. */
void spl_rays_set_target(spl_ray_graph *graph, spl_vec target);

/* Appends a ray that has not been shot, and whose aim is for the caller to fill in. It stays where
 * it is until the next is added. NULL if there is no memory. */
spl_sector_ray *spl_ray_add(spl_ray_graph *graph, uint32_t sector, spl_ray_kind kind, int turn);

/* Has a ray shot when the search gets that far, perhaps again. */
void spl_ray_queue(spl_ray_graph *graph, spl_sector_ray *ray);

/* Sets the allowance of the sector at `node`, now that the search has paid `price` from there to
 * `by`. */
void spl_rays_allow(spl_ray_graph *graph, uint32_t node, double price, uint32_t by);

/* The next ray that is due. When there is none it gives SPL_NONE, and withdraws the allowance. */
uint32_t spl_rays_next_due(spl_ray_graph *graph);

/* How far a line that has come `length` to `end` goes on in one sweep. */
double spl_rays_probe_length(const spl_ray_graph *graph, spl_vec end, double length);

/* The end of the probe that carries on a ray of this length. */
spl_vec spl_ray_probe_end(const spl_ray_graph *graph, const spl_sector_ray *ray, double length);

/* Adds that probe, as spl_ray_add() does. */
spl_sector_ray *spl_ray_add_probe(spl_ray_graph *graph, uint32_t id, double length, spl_vec end);

/* What stops the body along a piece, and at what fraction of it. */
uint32_t spl_rays_sweep(spl_ray_graph *graph, const spl_piece *piece, double *fraction);

/* The same along a line, which ends at the edge of the region; SPL_BOUND() stands for that. */
uint32_t spl_rays_trace(spl_ray_graph *graph, spl_vec from, spl_vec to, double *reached);

/* Records what a trace of the ray has shown. */
void spl_ray_note_outcome(spl_ray_graph *graph, spl_sector_ray *ray, uint32_t blocker,
                          double reached);

/* Lets the sector's other rays stop following their walls at this one. */
void spl_ray_share(spl_ray_graph *graph, spl_sector_ray *ray);

/* Makes an edge of a ray that is clear, at this cost from its sector's node. */
void spl_ray_make_edge(spl_ray_graph *graph, spl_sector_ray *ray, double cost);

static inline double spl_ray_length(const spl_sector_ray *ray) {
    return spl_norm(spl_sub(ray->to, ray->from));
}

/* How far a ray that has been shot got. */
static inline spl_vec spl_ray_end(const spl_sector_ray *ray) {
    return spl_add(ray->from, spl_scale(spl_sub(ray->to, ray->from), spl_min(ray->reached, 1)));
}

/* How far a walk round the corner has come. */
typedef struct spl_arc_walk {
    uint32_t vertex;
    uint16_t steps;
    spl_vec at;
    double cost;
} spl_arc_walk;

static inline spl_vec spl_vertex_at(const spl_ray_graph *graph, uint32_t vertex) {
    return graph->polygons.vertices.items[vertex].at;
}

static inline spl_arc_walk spl_arc_start(const spl_sector *sector) {
    return (spl_arc_walk){sector->first, 0, sector->at, 0};
}

static inline void spl_arc_step(const spl_ray_graph *graph, const spl_sector *sector,
                                spl_arc_walk *walk) {
    walk->vertex = spl_inflated_next(sector->polygon, walk->vertex, sector->turn);
    const spl_vec next = spl_vertex_at(graph, walk->vertex);
    walk->cost += spl_norm(spl_sub(next, walk->at));
    walk->at = next;
    walk->steps++;
}

/* Has a ray leave from where the walk stands. */
static inline void spl_arc_depart(spl_sector_ray *ray, const spl_arc_walk *walk) {
    ray->from = walk->at;
    ray->cost = walk->cost;
    ray->leave = walk->steps;
}

#endif
