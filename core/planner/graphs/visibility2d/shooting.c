/* Shooting rays, and opening the sectors that they come from. */
#include "core/planner/graphs/visibility2d/shooting.h"

#include "core/planner/graphs/visibility2d/corner_arcs.h"

/* A probe costs no more than its tangent, so one sweep serves both. */
static void trace_with_probe(spl_ray_graph *graph, uint32_t id, double length) {
    spl_sector_ray *ray = &graph->rays.items[id];
    const spl_vec end = spl_ray_probe_end(graph, ray, length);
    const double share = length / spl_norm(spl_sub(end, ray->from));
    double reached = 0;
    const uint32_t blocker = spl_rays_trace(graph, ray->from, end, &reached);
    if (reached <= share || blocker == SPL_HALTED) {
        spl_ray_note_outcome(graph, ray, blocker, reached / share);
        return;
    }
    spl_ray_note_outcome(graph, ray, SPL_CLEAR, 1);
    spl_sector_ray *probe = spl_ray_add_probe(graph, id, length, end);
    if (probe) {
        spl_ray_note_outcome(graph, probe, blocker, (reached - share) / (1 - share));
    }
}

static double penalty_of(const spl_ray_graph *graph, const spl_sector_ray *ray) {
    if (!graph->penalty) {
        return 0;
    }
    const spl_straight_edge edge = {.from = ray->from,
                                    .to = ray->to,
                                    .is_backward = graph->search.backward,
                                    .leaves_root =
                                        graph->sectors.items[ray->sector].polygon.count == 0,
                                    .reaches_target = ray->kind == SPL_RAY_TARGET};
    return graph->penalty(graph->penalty_context, &edge);
}

/* Shoots a ray, perhaps again, and requests those that follow from it. */
static void shoot(spl_successors *self, uint32_t id) {
    spl_ray_graph *graph = self->graph;
    spl_sector_ray *ray = &graph->rays.items[id];
    const double length = spl_ray_length(ray);
    const bool takes_probe = ray->kind == SPL_RAY_TANGENT && ray->probe == SPL_NONE && length > 0;
    if (takes_probe) {
        trace_with_probe(graph, id, length);
        ray = &graph->rays.items[id];
    } else {
        double reached = 0;
        const uint32_t blocker = spl_rays_trace(graph, ray->from, ray->to, &reached);
        spl_ray_note_outcome(graph, ray, blocker, reached);
    }
    if (ray->kind != SPL_RAY_PROBE && ray->blocker == SPL_CLEAR) {
        spl_ray_make_edge(graph, ray, ray->cost + length + penalty_of(graph, ray));
    }
    if (takes_probe || ray->is_bound ||
        (ray->kind == SPL_RAY_TARGET && ray->blocker != SPL_CLEAR)) {
        spl_ray_share(graph, ray);
    }
    spl_ray_go_on(self, takes_probe && ray->probe != SPL_NONE ? ray->probe : id);
}

/* Does what a ray has been waiting for. */
static void run_ray(spl_successors *self, uint32_t id) {
    spl_ray_graph *graph = self->graph;
    spl_sector_ray *ray = &graph->rays.items[id];
    const uint32_t sector = ray->sector;
    const bool is_aim = graph->sectors.items[sector].aim == id;
    if (ray->kind == SPL_RAY_DETOUR || (ray->kind == SPL_RAY_TANGENT && ray->aim == SPL_NONE &&
                                        !spl_ray_find_tangent(graph, ray))) {
        spl_sector_request_bound(self, sector, ray->turn);
    } else if (ray->kind == SPL_RAY_REVIEW) {
        spl_sector_review(self, sector);
    } else if ((ray->kind != SPL_RAY_TARGET || ray->aim == graph->search.view.target) &&
               (ray->leave == 0 || spl_arc_clear(self, sector, ray->leave))) {
        shoot(self, id);
    } else if (is_aim) {
        spl_sector_aim(self, sector);
    }
}

static void run_due_rays(spl_successors *self) {
    for (uint32_t id = 0; (id = spl_rays_next_due(self->graph)) != SPL_NONE;) {
        run_ray(self, id);
    }
}

void spl_rays_resume(spl_successors *self, uint32_t deferral) {
    const spl_search *search = &self->graph->search;
    const spl_edge ends = search->edges.items[deferral];
    spl_rays_allow(self->graph, ends.from, ends.cost, ends.to);
    run_ray(self, spl_search_label(search, deferral));
    run_due_rays(self);
}

/* Centres the sector on the shape's nearest vertex, if the polygon rounds that. */
static void find_pivot(const spl_robot *robot, spl_sector *sector) {
    const spl_shape *shape = spl_scene_shape(robot->scene, sector->obstacle);
    double least = INFINITY;
    sector->pivot = sector->at;
    for (uint32_t i = 0; i < shape->vertex_count && shape->radius + robot->body.radius > 0; i++) {
        const double distance = spl_norm(spl_sub(sector->at, spl_vec_of(shape->vertices[i])));
        if (distance < least) {
            least = distance;
            sector->pivot = spl_vec_of(shape->vertices[i]);
            sector->radius = sector->turn * distance;
        }
    }
}

/* The sector of a path that arrives along a ray. A ray of a few standoffs has no direction to speak
 * of, and gets all that the corner allows. */
static spl_sector sector_after(const spl_ray_graph *graph, uint32_t arrival, uint32_t node) {
    const double standoff = graph->search.robot->standoff;
    const spl_sector_ray *ray = &graph->rays.items[arrival];
    const spl_inflated polygon = graph->polygons.all.items[ray->polygon];
    spl_vec way = spl_sub(ray->to, ray->from);
    double length = spl_norm(way);
    double slack = SPL_ON_LINE_STANDOFFS * standoff / length;
    /* With a weight, a node's parent may not be its best, and says nothing of where to go next. */
    if (length < SPL_NEGLIGIBLE_STANDOFFS * standoff || graph->search.view.weight > 1) {
        way = spl_sub(ray->to,
                      spl_vertex_at(graph, spl_inflated_next(polygon, ray->aim, -ray->turn)));
        length = spl_norm(way);
        slack = spl_min(SPL_ON_LINE_STANDOFFS * standoff / length, SPL_SAME_DIRECTION);
        arrival = SPL_NONE;
    }
    spl_sector sector = {.at = ray->to,
                         .ahead = spl_scale(way, 1 / length),
                         .slack = slack,
                         .run = length,
                         .node = node,
                         .obstacle = ray->polygon,
                         .polygon = polygon,
                         .first = ray->aim,
                         .arrival = arrival,
                         .turn = ray->turn};
    find_pivot(graph->search.robot, &sector);
    return sector;
}

/* Opens a sector for a path that has arrived, unless the node's last is as wide, or the corner arc
 * from an earlier node of the corner may be better. */
static void arrive(spl_successors *self, uint32_t ray, uint32_t node) {
    spl_ray_graph *graph = self->graph;
    const spl_sector sector = sector_after(graph, ray, node);
    const uint32_t id = graph->nodes.items[node].sector;
    const spl_sector *old = id == SPL_NONE ? NULL : &graph->sectors.items[id];
    if (!old || old->turn != sector.turn || sector.turn * spl_cross(old->ahead, sector.ahead) < 0) {
        if (spl_arc_overtake(self, &sector)) {
            /* This has the searcher choose again. */
            const uint32_t edge = graph->rays.items[ray].edge;
            spl_search_change(&graph->search, edge, graph->search.edges.items[edge].cost);
        } else {
            spl_sector_open(self, &sector);
        }
    } else if (old->arrival != SPL_NONE && old->arrival != ray) {
        /* This path is free to cross the line that the last came by. */
        spl_sector_request_bound(self, id, 0);
    }
}

void spl_rays_expand(spl_successors *self, uint32_t node, uint32_t edge, double cost) {
    spl_ray_graph *graph = self->graph;
    spl_ray_node *settled = &graph->nodes.items[node];
    settled->cost = cost;
    spl_rays_allow(graph, node, 0, node);
    if (edge != SPL_NONE) {
        const uint32_t ray = spl_search_label(&graph->search, edge);
        if (graph->rays.items[ray].kind == SPL_RAY_TANGENT) {
            arrive(self, ray, node);
        }
    } else if (settled->sector == SPL_NONE) {
        const spl_sector root = {
            .at = settled->at, .pivot = settled->at, .node = node, .arrival = SPL_NONE};
        spl_sector_open(self, &root);
    }
    run_due_rays(self);
}
