/* Rays: how they are kept, deferred and traced. */
#include "core/planner/graphs/visibility2d/rays.h"

#include "core/geometry/piece.h"

bool spl_rays_open(spl_ray_graph *graph, spl_robot *robot, const spl_graph_rules *rules,
                   void *owner) {
    graph->allowance = -1;
    graph->senses_rays = robot->scene->world->options.sensing != SPL_SENSING_PATH;
    return spl_search_open(&graph->search, robot, rules, owner);
}

void spl_rays_close(spl_ray_graph *graph) {
    spl_host *host = graph->search.scene->host;
    spl_search_close(&graph->search);
    spl_inflated_release(&graph->polygons, host);
    SPL_RELEASE(host, &graph->nodes);
    SPL_RELEASE(host, &graph->live);
    SPL_RELEASE(host, &graph->sectors);
    SPL_RELEASE(host, &graph->rays);
    SPL_RELEASE(host, &graph->due);
}

void spl_rays_reset(spl_ray_graph *graph) {
    if (graph->polygons.vertices.count > SPL_KEPT_VERTICES) {
        spl_inflated_clear(&graph->polygons);
    }
    spl_search_reset(&graph->search);
    graph->nodes.count = graph->live.count = graph->sectors.count = 0;
    graph->rays.count = graph->due.count = 0;
}

static uint32_t add_node(spl_ray_graph *graph, spl_vec at, double heuristic) {
    spl_host *host = graph->search.scene->host;
    uint32_t *live = SPL_PUSH(host, &graph->live);
    spl_ray_node *place = live ? SPL_PUSH(host, &graph->nodes) : NULL;
    if (!place) {
        return SPL_NONE;
    }
    *live = graph->search.view.node_count;
    *place = (spl_ray_node){at, INFINITY, SPL_NONE, SPL_NONE};
    return spl_search_add_node(&graph->search, heuristic);
}

uint32_t spl_rays_add_node(spl_ray_graph *graph, spl_vec at) {
    return add_node(graph, at, spl_norm(spl_sub(graph->target, at)));
}

/* Gives the live nodes their distances to the target. */
static void renew_heuristics(spl_ray_graph *graph) {
    spl_search *search = &graph->search;
    size_t kept = 0;
    for (size_t i = 0; i < graph->live.count; i++) {
        const uint32_t node = graph->live.items[i];
        const spl_ray_node *place = &graph->nodes.items[node];
        const uint32_t edge = search->nodes.items[node].first_in;
        if (place->vertex != SPL_NONE || edge == SPL_NONE ||
            isfinite(search->edges.items[edge].cost)) {
            graph->live.items[kept++] = node;
            spl_search_set_heuristic(search, node, spl_norm(spl_sub(graph->target, place->at)));
        }
    }
    graph->live.count = kept;
}

void spl_rays_set_target(spl_ray_graph *graph, spl_vec target) {
    graph->target = target;
    renew_heuristics(graph);
    graph->search.view.target = spl_rays_add_node(graph, target);
}

/* A vertex outlasts the search, so the node that it names counts only if that names it too. */
static uint32_t node_of_vertex(spl_ray_graph *graph, uint32_t vertex) {
    spl_inflated_vertex *kept = &graph->polygons.vertices.items[vertex];
    if (kept->node >= graph->nodes.count || graph->nodes.items[kept->node].vertex != vertex) {
        kept->node = spl_rays_add_node(graph, kept->at);
        if (kept->node != SPL_NONE) {
            graph->nodes.items[kept->node].vertex = vertex;
        }
    }
    return kept->node;
}

static uint32_t id_of(const spl_ray_graph *graph, const spl_sector_ray *ray) {
    return (uint32_t)(ray - graph->rays.items);
}

spl_sector_ray *spl_ray_add(spl_ray_graph *graph, uint32_t sector, spl_ray_kind kind, int turn) {
    spl_sector_ray *ray = SPL_PUSH(graph->search.scene->host, &graph->rays);
    if (ray) {
        *ray = (spl_sector_ray){.from = graph->sectors.items[sector].at,
                                .reached = -1,
                                .sector = sector,
                                .aim = SPL_NONE,
                                .edge = SPL_NONE,
                                .blocker = SPL_CLEAR,
                                .probe = SPL_NONE,
                                .older = graph->sectors.items[sector].newest,
                                .earlier = SPL_NONE,
                                .kind = (uint8_t)kind,
                                .turn = (int8_t)turn};
        graph->sectors.items[sector].newest = id_of(graph, ray);
    }
    return ray;
}

/* The least that it costs to get from the sector's node to `by` with the help of a ray. One to the
 * target is priced so that it can wait on when the target moves. */
static double price_of(const spl_ray_graph *graph, const spl_sector_ray *ray, spl_vec *by) {
    switch (ray->kind) {
    case SPL_RAY_TARGET:
    case SPL_RAY_REVIEW:
        *by = graph->sectors.items[ray->sector].at;
        return 0;
    case SPL_RAY_PROBE:
        *by = ray->from;
        return ray->cost;
    default:
        *by = ray->to;
        return ray->cost + spl_ray_length(ray);
    }
}

void spl_ray_queue(spl_ray_graph *graph, spl_sector_ray *ray) {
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
        const uint32_t placeholder = add_node(graph, by, rest);
        spl_search_defer(&graph->search, graph->sectors.items[ray->sector].node, placeholder, price,
                         id_of(graph, ray));
    }
}

/* The farther a line is from the target or the longer it has been, the
 * less a further stretch adds to the price, and so the more of it is taken. */
double spl_rays_probe_length(const spl_ray_graph *graph, spl_vec end, double length) {
    return spl_max(2 * length, 0.5 * spl_norm(spl_sub(graph->target, end))) +
           graph->search.robot->standoff;
}

spl_sector_ray *spl_ray_add_probe(spl_ray_graph *graph, uint32_t id, double length, spl_vec end) {
    const spl_sector_ray *line = &graph->rays.items[id];
    spl_sector_ray *probe = spl_ray_add(graph, line->sector, SPL_RAY_PROBE, line->turn);
    if (probe) {
        spl_sector_ray *before = &graph->rays.items[id];
        before->probe = id_of(graph, probe);
        probe->from = before->to;
        probe->to = end;
        probe->cost = before->cost + length;
    }
    return probe;
}

spl_vec spl_ray_probe_end(const spl_ray_graph *graph, const spl_sector_ray *ray, double length) {
    return spl_add(ray->to, spl_scale(spl_sub(ray->to, ray->from),
                                      spl_rays_probe_length(graph, ray->to, length) / length));
}

/* The fraction of the way at which a line from within the region leaves it, if below 1. */
static double fraction_within(const spl_robot *robot, spl_vec from, spl_vec to) {
    const double ends[2][2] = {{from.x, from.y}, {to.x, to.y}};
    double fraction = 1;
#pragma GCC unroll 2
    for (size_t axis = 0; axis < 2; axis++) {
        const double end = spl_clamp(ends[1][axis], robot->region.min[axis] - robot->body.margin,
                                     robot->region.max[axis] + robot->body.margin);
        if (end != ends[1][axis]) {
            fraction = spl_min(fraction, (end - ends[0][axis]) / (ends[1][axis] - ends[0][axis]));
        }
    }
    return spl_max(fraction, 0);
}

uint32_t spl_rays_sweep(spl_ray_graph *graph, const spl_piece *piece, double *fraction) {
    const spl_robot *robot = graph->search.robot;
    if (!graph->senses_rays) {
        return spl_shape_set_first(&robot->scene->known, &graph->body, piece, fraction);
    }
    return spl_scene_sense(robot->scene, &robot->body, piece, 1, fraction);
}

uint32_t spl_rays_trace(spl_ray_graph *graph, spl_vec from, spl_vec to, double *reached) {
    const double within = fraction_within(graph->search.robot, from, to);
    const spl_piece line = spl_piece_between(
        from, within < 1 ? spl_add(from, spl_scale(spl_sub(to, from), within)) : to);
    double fraction = 1;
    const uint32_t blocker = spl_rays_sweep(graph, &line, &fraction);
    *reached = blocker == SPL_CLEAR ? within : within * fraction;
    return blocker == SPL_CLEAR && within < 1 ? SPL_BOUND(0, 0) : blocker;
}

void spl_ray_note_outcome(spl_ray_graph *graph, spl_sector_ray *ray, uint32_t blocker,
                          double reached) {
    ray->blocker = blocker;
    ray->reached = (float)(reached + SPL_FLOAT_ROUNDING);
    spl_sector *sector = &graph->sectors.items[ray->sector];
    const spl_vec end = spl_ray_end(ray);
    sector->low = (spl_vec){spl_min(sector->low.x, end.x), spl_min(sector->low.y, end.y)};
    sector->high = (spl_vec){spl_max(sector->high.x, end.x), spl_max(sector->high.y, end.y)};
}

void spl_ray_make_edge(spl_ray_graph *graph, spl_sector_ray *ray, double cost) {
    if (ray->edge != SPL_NONE) {
        spl_search_change(&graph->search, ray->edge, cost);
    } else {
        const uint32_t to =
            ray->kind == SPL_RAY_TARGET ? ray->aim : node_of_vertex(graph, ray->aim);
        ray->edge = spl_search_add_edge(&graph->search, graph->sectors.items[ray->sector].node, to,
                                        cost, id_of(graph, ray));
    }
}

void spl_ray_share(spl_ray_graph *graph, spl_sector_ray *ray) {
    spl_sector *sector = &graph->sectors.items[ray->sector];
    ray->earlier = sector->latest;
    sector->latest = id_of(graph, ray);
}

void spl_rays_allow(spl_ray_graph *graph, uint32_t node, double price, uint32_t by) {
    const spl_graph *view = &graph->search.view;
    const double rest = view->nodes[by].heuristic;
    const double excess =
        graph->nodes.items[node].cost + price + rest - view->nodes[view->root].heuristic;
    graph->allowance =
        price + view->weight * rest + SPL_RAY_LOOKAHEAD * excess + graph->search.robot->standoff;
}

uint32_t spl_rays_next_due(spl_ray_graph *graph) {
    if (graph->due.count > 0 && !spl_scene_halted(graph->search.scene)) {
        return graph->due.items[--graph->due.count];
    }
    graph->allowance = -1;
    return SPL_NONE;
}
