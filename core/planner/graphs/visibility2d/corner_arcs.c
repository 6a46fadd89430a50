/* Checking the corner arcs of sectors. */
#include "core/planner/graphs/visibility2d/corner_arcs.h"

#include "core/geometry/piece.h"

static spl_vec vertex_after(const spl_ray_graph *graph, const spl_sector *sector, uint32_t steps) {
    return spl_vertex_at(graph,
                         spl_inflated_step(sector->polygon, sector->first, sector->turn, steps));
}

/* An arc about the pivot, with a deviation that covers the steps from `first` up to `end`. */
static spl_piece arc_over(const spl_ray_graph *graph, const spl_sector *sector, uint32_t first,
                          uint32_t end) {
    const spl_vec from = spl_sub(vertex_after(graph, sector, first), sector->pivot);
    spl_vec to = from;
    double inner = INFINITY; /* these two are squared at first */
    double outer = spl_dot(from, from);
    for (uint32_t step = first + 1; step <= end; step++) {
        const spl_vec next = spl_sub(vertex_after(graph, sector, step), sector->pivot);
        const spl_vec side = spl_sub(next, to);
        const double area = spl_cross(to, side);
        inner = spl_min(area * area / spl_dot(side, side), inner);
        outer = spl_max(outer, spl_dot(next, next));
        to = next;
    }
    const double radius = (sqrt(inner) + sqrt(outer)) / 2;
    spl_piece arc =
        spl_piece_between(spl_add(sector->pivot, spl_scale(from, radius / spl_norm(from))),
                          spl_add(sector->pivot, spl_scale(to, radius / spl_norm(to))));
    arc.centre[0] = sector->pivot.x;
    arc.centre[1] = sector->pivot.y;
    arc.turn = atan2(spl_cross(from, to), spl_dot(from, to));
    arc.deviation = sqrt(outer) - radius;
    return arc;
}

/* Clears in one sweep as many of the steps as are plainly clear. */
static void clear_by_arc(spl_ray_graph *graph, spl_sector *sector, uint16_t steps) {
    const spl_piece arc = arc_over(graph, sector, sector->clear, steps);
    if (!isfinite(arc.deviation) ||
        spl_robot_check_bounds(graph->search.robot, &arc, 1) != SPL_CLEAR) {
        return;
    }
    double fraction = 0;
    const uint32_t blocker = spl_rays_sweep(graph, &arc, &fraction);
    if (blocker == SPL_CLEAR) {
        sector->clear = steps;
    } else if (spl_is_obstacle(blocker)) {
        double contact[3];
        spl_piece_point(&arc, SPL_SHORT_OF_CONTACT * fraction, contact);
        const spl_vec arm = spl_sub(spl_vec_of(contact), sector->pivot);
        while (sector->clear < steps &&
               sector->turn * spl_cross(spl_sub(vertex_after(graph, sector, sector->clear + 1U),
                                                sector->pivot),
                                        arm) >
                   0) {
            sector->clear++;
        }
    }
}

static void clear_step(spl_successors *self, uint32_t id) {
    spl_ray_graph *graph = self->graph;
    spl_sector *sector = &graph->sectors.items[id];
    const spl_vec from = vertex_after(graph, sector, sector->clear);
    const spl_vec to = vertex_after(graph, sector, sector->clear + 1U);
    double reached = 0;
    const uint32_t blocker = spl_rays_trace(graph, from, to, &reached);
    if (blocker == SPL_CLEAR) {
        sector->clear++;
        return;
    }
    sector->span = sector->clear;
    sector->has_side = true;
    spl_sector_ray *side =
        spl_is_obstacle(blocker) ? spl_ray_add(graph, id, SPL_RAY_ARC, sector->turn) : NULL;
    if (side) {
        side->from = from;
        side->to = to;
        side->reached = 1;
        side->blocker = blocker;
        side->is_bound = true;
        spl_ray_go_on(self, sector->newest);
    }
}

bool spl_arc_clear(spl_successors *self, uint32_t id, uint16_t steps) {
    spl_ray_graph *graph = self->graph;
    spl_sector *sector = &graph->sectors.items[id];
    if (sector->radius != 0 && steps >= sector->clear + SPL_ARC_STEPS && steps <= sector->span) {
        clear_by_arc(graph, sector, steps);
    }
    while (sector->clear < steps && sector->clear < sector->span) {
        clear_step(self, id);
    }
    return steps <= sector->clear;
}

static bool has_edge(const spl_search *search, uint32_t from, uint32_t to) {
    const spl_edge *edges = search->edges.items;
    uint32_t edge = search->nodes.items[to].first_in;
    while (edge != SPL_NONE && (edges[edge].from != from || isinf(edges[edge].cost))) {
        edge = edges[edge].next_in;
    }
    return edge != SPL_NONE;
}

/* Adds the edge from a sector's node to the vertex so many steps round, if the way is clear. */
static bool add_arc_edge(spl_successors *self, uint32_t id, uint16_t steps, double cost) {
    spl_ray_graph *graph = self->graph;
    const double allowance = graph->allowance;
    graph->allowance = -1; /* it is another sector's */
    const bool is_clear = spl_arc_clear(self, id, steps);
    graph->allowance = allowance;
    const spl_sector *sector = &graph->sectors.items[id];
    spl_sector_ray *last = is_clear ? spl_ray_add(graph, id, SPL_RAY_ARC, sector->turn) : NULL;
    if (last) {
        last->leave = steps - 1;
        last->aim = spl_inflated_step(sector->polygon, sector->first, sector->turn, steps);
        last->from = vertex_after(graph, sector, last->leave);
        last->to = spl_vertex_at(graph, last->aim);
        spl_ray_make_edge(graph, last, cost);
    }
    return last;
}

bool spl_arc_overtake(spl_successors *self, const spl_sector *sector) {
    spl_ray_graph *graph = self->graph;
    const spl_inflated_vertex *vertices = graph->polygons.vertices.items;
    const spl_ray_node *nodes = graph->nodes.items;
    const spl_sector backward = {.polygon = sector->polygon, .turn = (int8_t)-sector->turn};
    for (spl_arc_walk walk = spl_arc_start(sector); walk.steps + 1U < sector->polygon.count;) {
        spl_arc_step(graph, &backward, &walk);
        const uint32_t node = vertices[walk.vertex].node;
        if (vertices[walk.vertex].corner != vertices[sector->first].corner) {
            break;
        }
        if (node >= graph->nodes.count || nodes[node].vertex != walk.vertex ||
            nodes[node].sector == SPL_NONE) {
            continue;
        }
        const spl_sector *earlier = &graph->sectors.items[nodes[node].sector];
        if (earlier->turn == sector->turn && walk.steps <= earlier->span &&
            nodes[node].cost + walk.cost < nodes[sector->node].cost &&
            !has_edge(&graph->search, node, sector->node)) {
            return add_arc_edge(self, nodes[node].sector, walk.steps, walk.cost);
        }
    }
    return false;
}

bool spl_arc_touches(const spl_ray_graph *graph, const spl_sector *sector,
                     const spl_shape_set *shapes) {
    if (sector->clear == 0) {
        return false;
    }
    if (sector->clear >= SPL_ARC_STEPS && sector->radius != 0) {
        /* All of a quarter turn or less is within half its chord of the chord's middle. */
        const spl_vec end = vertex_after(graph, sector, sector->clear);
        const spl_vec middle = spl_scale(spl_add(sector->at, end), 0.5);
        spl_piece around = spl_piece_between(middle, middle);
        around.deviation = spl_norm(spl_sub(end, middle));
        if (spl_shape_set_any(shapes, &graph->body, &around, 0) == SPL_ABSENT) {
            return false;
        }
    }
    for (uint32_t step = 0; step < sector->clear; step++) {
        const spl_piece line = spl_piece_between(vertex_after(graph, sector, step),
                                                 vertex_after(graph, sector, step + 1));
        if (spl_shape_set_any(shapes, &graph->body, &line, 0) != SPL_ABSENT) {
            return true;
        }
    }
    return false;
}
