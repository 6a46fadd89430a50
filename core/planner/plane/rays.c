/* Rays: how they wait in the search, and what becomes of them when they are shot. */
#include "core/planner/plane/rounds.h"

/* A search that has gone some way beyond the straight distance is likely to go this share farther,
 * so the rays that it would then reach are not worth queueing. */
#define FORESIGHT 0.1

static uint32_t add_node(spl_tangents *graph, spl_vec at, double heuristic) {
    spl_host *host = graph->search.scene->host;
    uint32_t *live = SPL_PUSH(host, &graph->live);
    spl_place *place = live ? SPL_PUSH(host, &graph->places) : NULL;
    if (!place) {
        return SPL_NONE;
    }
    *live = graph->search.view.node_count;
    *place = (spl_place){at, INFINITY, SPL_NONE, SPL_NONE};
    return spl_search_add_node(&graph->search, heuristic);
}

uint32_t spl_tangents_add_node(spl_tangents *graph, spl_vec at) {
    return add_node(graph, at, spl_norm(spl_sub(graph->target, at)));
}

/* A vertex outlasts the search, so the node that it names counts only if that names it too. */
static uint32_t node_of_vertex(spl_tangents *graph, uint32_t vertex) {
    spl_ring_vertex *kept = &graph->rings.vertices.items[vertex];
    if (kept->node >= graph->places.count || graph->places.items[kept->node].vertex != vertex) {
        kept->node = spl_tangents_add_node(graph, kept->at);
        if (kept->node != SPL_NONE) {
            graph->places.items[kept->node].vertex = vertex;
        }
    }
    return kept->node;
}

static uint32_t id_of(const spl_tangents *graph, const spl_ray *ray) {
    return (uint32_t)(ray - graph->rays.items);
}

static uint32_t add_edge(spl_tangents *graph, const spl_ray *ray, uint32_t to, double cost) {
    uint32_t *ray_of = to == SPL_NONE ? NULL : SPL_PUSH(graph->search.scene->host, &graph->ray_of);
    if (!ray_of) {
        return SPL_NONE;
    }
    *ray_of = id_of(graph, ray);
    return spl_search_add_edge(&graph->search, graph->fans.items[ray->fan].node, to, cost);
}

static double length_of(const spl_ray *ray) { return spl_norm(spl_sub(ray->to, ray->from)); }

spl_ray *spl_ray_add(spl_tangents *graph, uint32_t fan, spl_ray_kind kind, int turn) {
    spl_ray *ray = SPL_PUSH(graph->search.scene->host, &graph->rays);
    if (ray) {
        *ray = (spl_ray){.from = graph->fans.items[fan].at,
                         .reached = -1,
                         .fan = fan,
                         .aim = SPL_NONE,

                         .edge = SPL_NONE,
                         .blocker = SPL_CLEAR,
                         .probe = SPL_NONE,
                         .older = graph->fans.items[fan].newest,
                         .earlier = SPL_NONE,
                         .kind = (uint8_t)kind,
                         .turn = (int8_t)turn};
        graph->fans.items[fan].newest = id_of(graph, ray);
    }
    return ray;
}

/* The least that it costs to get from the fan's node to `by` with the help of a ray. One to the
 * target is priced so that it can wait on when the target moves. */
static double price_of(const spl_tangents *graph, const spl_ray *ray, spl_vec *by) {
    switch (ray->kind) {
    case SPL_RAY_TARGET:
    case SPL_RAY_REVIEW:
        *by = graph->fans.items[ray->fan].at;
        return 0;
    case SPL_RAY_PROBE:
        *by = ray->from;
        return ray->cost;
    default:
        *by = ray->to;
        return ray->cost + length_of(ray);
    }
}

void spl_ray_queue(spl_tangents *graph, spl_ray *ray) {
    spl_vec by;
    const double price = price_of(graph, ray, &by);
    const double rest = spl_norm(spl_sub(graph->target, by));
    ray->reached = -1;
    if (price + graph->search.view.weight * rest <= graph->allowance) {
        uint32_t *due = SPL_PUSH(graph->search.scene->host, &graph->due);
        if (due) {
            *due = id_of(graph, ray);
        }
    } else {
        add_edge(graph, ray, add_node(graph, by, rest), price);
    }
}

/* How far a line goes on at once. The farther it is from the target or the longer it has been, the
 * less a further stretch adds to the price, and so the more of it is taken. */
static double stretch_after(const spl_tangents *graph, spl_vec end, double length) {
    return spl_max(2 * length, 0.5 * spl_norm(spl_sub(graph->target, end))) +
           graph->search.scene->hair;
}

/* Adds the probe that carries a ray on as far as `end`. */
static spl_ray *add_probe(spl_tangents *graph, uint32_t id, double length, spl_vec end) {
    const spl_ray *line = &graph->rays.items[id];
    spl_ray *probe = spl_ray_add(graph, line->fan, SPL_RAY_PROBE, line->turn);
    if (probe) {
        spl_ray *before = &graph->rays.items[id];
        before->probe = id_of(graph, probe);
        probe->from = before->to;
        probe->to = end;
        probe->cost = before->cost + length;
    }
    return probe;
}

static spl_vec probe_end(const spl_tangents *graph, const spl_ray *ray, double length) {
    return spl_add(ray->to, spl_scale(spl_sub(ray->to, ray->from),
                                      stretch_after(graph, ray->to, length) / length));
}

/* The fraction of the way at which a line from within the region leaves it, if below 1. */
static double fraction_within(const spl_scene *scene, spl_vec from, spl_vec to) {
    const double ends[2][2] = {{from.x, from.y}, {to.x, to.y}};
    double fraction = 1;
#pragma GCC unroll 2
    for (size_t axis = 0; axis < 2; axis++) {
        const double end = spl_clamp(ends[1][axis], scene->region.min[axis] - scene->body.margin,
                                     scene->region.max[axis] + scene->body.margin);
        if (end != ends[1][axis]) {
            fraction = spl_min(fraction, (end - ends[0][axis]) / (ends[1][axis] - ends[0][axis]));
        }
    }
    return spl_max(fraction, 0);
}

uint32_t spl_tangents_sweep(spl_tangents *graph, const spl_piece *piece, double *fraction) {
    spl_scene *scene = graph->search.scene;
    if (!graph->senses_rays) {
        return spl_shape_set_first(&scene->known.set, &graph->wary, piece, fraction);
    }
    const uint32_t blocker = spl_scene_sense(scene, piece, 1);
    *fraction = scene->hit_fraction;
    return blocker;
}

uint32_t spl_tangents_trace(spl_tangents *graph, spl_vec from, spl_vec to, double *reached) {
    const double within = fraction_within(graph->search.scene, from, to);
    const spl_piece line = spl_piece_between(
        from, within < 1 ? spl_add(from, spl_scale(spl_sub(to, from), within)) : to);
    double fraction = 1;
    const uint32_t blocker = spl_tangents_sweep(graph, &line, &fraction);
    *reached = blocker == SPL_CLEAR ? within : within * fraction;
    return blocker == SPL_CLEAR && within < 1 ? SPL_BOUND(0, 0) : blocker;
}

static void note_outcome(spl_tangents *graph, spl_ray *ray, uint32_t blocker, double reached) {
    ray->blocker = blocker;
    ray->reached = (float)(reached + 1e-6);
    spl_fan *fan = &graph->fans.items[ray->fan];
    const spl_vec end = spl_ray_end(ray);
    fan->low = (spl_vec){spl_min(fan->low.x, end.x), spl_min(fan->low.y, end.y)};
    fan->high = (spl_vec){spl_max(fan->high.x, end.x), spl_max(fan->high.y, end.y)};
}

/* A probe costs no more than its tangent, so one sweep serves both. */
static void trace_with_probe(spl_tangents *graph, uint32_t id, double length) {
    spl_ray *ray = &graph->rays.items[id];
    const spl_vec end = probe_end(graph, ray, length);
    const double share = length / spl_norm(spl_sub(end, ray->from));
    double reached = 0;
    const uint32_t blocker = spl_tangents_trace(graph, ray->from, end, &reached);
    if (reached <= share || blocker == SPL_HALTED) {
        note_outcome(graph, ray, blocker, reached / share);
        return;
    }
    note_outcome(graph, ray, SPL_CLEAR, 1);
    spl_ray *probe = add_probe(graph, id, length, end);
    if (probe) {
        note_outcome(graph, probe, blocker, (reached - share) / (1 - share));
    }
}

void spl_ray_make_edge(spl_tangents *graph, spl_ray *ray, double cost) {
    if (ray->edge != SPL_NONE) {
        spl_search_change(&graph->search, ray->edge, cost);
    } else {
        const uint32_t to =
            ray->kind == SPL_RAY_TARGET ? ray->aim : node_of_vertex(graph, ray->aim);
        ray->edge = add_edge(graph, ray, to, cost);
    }
}

static double toll_of(const spl_tangents *graph, const spl_ray *ray) {
    return graph->toll
               ? graph->toll(graph->toll_context, ray, graph->fans.items[ray->fan].ring.count == 0)
               : 0;
}

/* Lets the fan's other rays leave their walls at this one. */
static void enlist(spl_tangents *graph, spl_ray *ray) {
    spl_fan *fan = &graph->fans.items[ray->fan];
    ray->earlier = fan->latest;
    fan->latest = id_of(graph, ray);
}

/* Goes on from a ray that has been traced: round what stopped it, or farther along its line. */
static void go_on(spl_tangents *graph, uint32_t id) {
    const spl_ray *ray = &graph->rays.items[id];
    if (spl_is_obstacle(ray->blocker)) {
        spl_fan_follow(graph, id);
    } else if (ray->blocker == SPL_CLEAR && ray->kind == SPL_RAY_PROBE && ray->probe == SPL_NONE) {
        const double length = length_of(ray);
        spl_ray *probe = add_probe(graph, id, length, probe_end(graph, ray, length));
        if (probe) {
            spl_ray_queue(graph, probe);
        }
    }
}

/* Shoots a ray, perhaps again, and calls for those that follow from it. */
static void shoot(spl_tangents *graph, uint32_t id) {
    spl_ray *ray = &graph->rays.items[id];
    const double length = length_of(ray);
    const bool takes_probe = ray->kind == SPL_RAY_TANGENT && ray->probe == SPL_NONE && length > 0;
    if (takes_probe) {
        trace_with_probe(graph, id, length);
        ray = &graph->rays.items[id];
    } else {
        double reached = 0;
        const uint32_t blocker = spl_tangents_trace(graph, ray->from, ray->to, &reached);
        note_outcome(graph, ray, blocker, reached);
    }
    if (ray->kind != SPL_RAY_PROBE && ray->blocker == SPL_CLEAR) {
        spl_ray_make_edge(graph, ray, ray->cost + length + toll_of(graph, ray));
    }
    if (takes_probe || ray->is_bound ||
        (ray->kind == SPL_RAY_TARGET && ray->blocker != SPL_CLEAR)) {
        enlist(graph, ray);
    }
    go_on(graph, takes_probe && ray->probe != SPL_NONE ? ray->probe : id);
}

/* The probe that carried on the path's last ray, if it runs straight on and still stands. */
static const spl_ray *inherited_probe(const spl_tangents *graph, const spl_fan *fan) {
    if (fan->arrival == SPL_NONE) {
        return NULL;
    }
    const spl_ray *arrival = &graph->rays.items[fan->arrival];
    if (arrival->probe == SPL_NONE || graph->fans.items[arrival->fan].is_altered) {
        return NULL;
    }
    return &graph->rays.items[arrival->probe];
}

void spl_ray_go_straight_on(spl_tangents *graph, uint32_t id) {
    const spl_fan *fan = &graph->fans.items[id];
    spl_ray *ray = spl_ray_add(graph, id, SPL_RAY_PROBE, -fan->turn);
    if (!ray) {
        return;
    }
    ray->is_bound = true;
    const spl_ray *twin = inherited_probe(graph, fan);
    if (!twin) {
        ray->to = spl_add(fan->at, spl_scale(fan->ahead, stretch_after(graph, fan->at, 0)));
        spl_ray_queue(graph, ray);
        return;
    }
    ray->to = twin->to;
    note_outcome(graph, ray, twin->blocker, twin->reached);
    enlist(graph, ray);
    go_on(graph, id_of(graph, ray));
}

/* Does what a ray has been waiting for. */
static void release(spl_tangents *graph, uint32_t id) {
    spl_ray *ray = &graph->rays.items[id];
    const uint32_t fan = ray->fan;
    const bool is_aim = graph->fans.items[fan].aim == id;
    if (ray->kind == SPL_RAY_DETOUR || (ray->kind == SPL_RAY_TANGENT && ray->aim == SPL_NONE &&
                                        !spl_fan_find_tangent(graph, ray))) {
        spl_fan_call_bound(graph, fan, ray->turn);
    } else if (ray->kind == SPL_RAY_REVIEW) {
        spl_fan_review(graph, fan);
    } else if ((ray->kind != SPL_RAY_TARGET || ray->aim == graph->search.view.target) &&
               (ray->leave == 0 || spl_round_clear(graph, fan, ray->leave))) {
        shoot(graph, id);
    } else if (is_aim) {
        spl_fan_aim(graph, fan);
    }
}

void spl_rays_allow(spl_tangents *graph, uint32_t node, double price, uint32_t by) {
    const spl_graph *view = &graph->search.view;
    const double rest = view->nodes[by].heuristic;
    const double excess =
        graph->places.items[node].cost + price + rest - view->nodes[view->root].heuristic;
    graph->allowance = price + view->weight * rest + FORESIGHT * excess + graph->search.scene->hair;
}

void spl_rays_shoot_due(spl_tangents *graph) {
    while (graph->due.count > 0 && !spl_scene_halted(graph->search.scene)) {
        release(graph, graph->due.items[--graph->due.count]);
    }
    graph->allowance = -1;
}

spl_verdict spl_ray_verify(spl_graph *view, uint32_t edge) {
    spl_tangents *graph = (spl_tangents *)view;
    const uint32_t id = graph->ray_of.items[edge];
    const spl_ray *ray = &graph->rays.items[id];
    if (edge == ray->edge) {
        return SPL_EDGE_TRUSTED;
    }
    if (!spl_scene_halted(graph->search.scene)) {
        spl_rays_allow(graph, view->edges[edge].from, view->edges[edge].cost, view->edges[edge].to);
        release(graph, id);
        spl_rays_shoot_due(graph);
    }
    return spl_search_raise(&graph->search, edge, INFINITY);
}
