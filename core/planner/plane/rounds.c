/* Clearing the rounds of fans. */
#include "core/planner/plane/rounds.h"

#include "core/geometry/piece.h"

/* Fewer steps than this are quicker to sweep one by one than as an arc. */
#define ARC_STEPS 3

static spl_vec vertex_after(const spl_tangents *graph, const spl_fan *fan, uint32_t steps) {
    return spl_vertex_at(graph, spl_ring_step(fan->ring, fan->first, fan->turn, steps));
}

/* An arc about the pivot, with a deviation that covers the steps from `first` up to `end`. */
static spl_piece arc_over(const spl_tangents *graph, const spl_fan *fan, uint32_t first,
                          uint32_t end) {
    const spl_vec from = spl_sub(vertex_after(graph, fan, first), fan->pivot);
    spl_vec to = from;
    double inner = INFINITY; /* these two are squared at first */
    double outer = spl_dot(from, from);
    for (uint32_t step = first + 1; step <= end; step++) {
        const spl_vec next = spl_sub(vertex_after(graph, fan, step), fan->pivot);
        const spl_vec side = spl_sub(next, to);
        const double area = spl_cross(to, side);
        inner = spl_min(area * area / spl_dot(side, side), inner);
        outer = spl_max(outer, spl_dot(next, next));
        to = next;
    }
    const double radius = (sqrt(inner) + sqrt(outer)) / 2;
    spl_piece arc = spl_piece_between(spl_add(fan->pivot, spl_scale(from, radius / spl_norm(from))),
                                      spl_add(fan->pivot, spl_scale(to, radius / spl_norm(to))));
    arc.centre[0] = fan->pivot.x;
    arc.centre[1] = fan->pivot.y;
    arc.turn = atan2(spl_cross(from, to), spl_dot(from, to));
    arc.deviation = sqrt(outer) - radius;
    return arc;
}

/* Clears in one sweep as many of the steps as are plainly clear. */
static void clear_by_arc(spl_tangents *graph, spl_fan *fan, uint16_t steps) {
    const spl_piece arc = arc_over(graph, fan, fan->clear, steps);
    if (!isfinite(arc.deviation) ||
        spl_scene_check_bounds(graph->search.scene, &arc, 1) != SPL_CLEAR) {
        return;
    }
    double fraction = 0;
    const uint32_t blocker = spl_tangents_sweep(graph, &arc, &fraction);
    if (blocker == SPL_CLEAR) {
        fan->clear = steps;
    } else if (spl_is_obstacle(blocker)) {
        /* Rounding must not put the contact beyond a vertex that it is at. */
        double contact[3];
        spl_piece_point(&arc, 0.99 * fraction, contact);
        const spl_vec arm = spl_sub(spl_vec_of(contact), fan->pivot);
        while (fan->clear < steps &&
               fan->turn * spl_cross(spl_sub(vertex_after(graph, fan, fan->clear + 1U), fan->pivot),
                                     arm) >
                   0) {
            fan->clear++;
        }
    }
}

static void clear_step(spl_tangents *graph, uint32_t id) {
    spl_fan *fan = &graph->fans.items[id];
    const spl_vec from = vertex_after(graph, fan, fan->clear);
    const spl_vec to = vertex_after(graph, fan, fan->clear + 1U);
    double reached = 0;
    const uint32_t blocker = spl_tangents_trace(graph, from, to, &reached);
    if (blocker == SPL_CLEAR) {
        fan->clear++;
        return;
    }
    fan->span = fan->clear;
    fan->has_side = true;
    spl_ray *side =
        spl_is_obstacle(blocker) ? spl_ray_add(graph, id, SPL_RAY_ROUND, fan->turn) : NULL;
    if (side) {
        side->from = from;
        side->to = to;
        side->reached = 1;
        side->blocker = blocker;
        side->is_bound = true;
        spl_fan_follow(graph, fan->newest);
    }
}

bool spl_round_clear(spl_tangents *graph, uint32_t id, uint16_t steps) {
    spl_fan *fan = &graph->fans.items[id];
    if (fan->radius != 0 && steps >= fan->clear + ARC_STEPS && steps <= fan->span) {
        clear_by_arc(graph, fan, steps);
    }
    while (fan->clear < steps && fan->clear < fan->span) {
        clear_step(graph, id);
    }
    return steps <= fan->clear;
}

static bool has_edge(const spl_search *search, uint32_t from, uint32_t to) {
    const spl_edge *edges = search->edges.items;
    uint32_t edge = search->nodes.items[to].first_in;
    while (edge != SPL_NONE && (edges[edge].from != from || isinf(edges[edge].cost))) {
        edge = edges[edge].next_in;
    }
    return edge != SPL_NONE;
}

/* Adds the edge from a fan's node to the vertex so many steps round, if the way is clear. */
static bool add_round_edge(spl_tangents *graph, uint32_t id, uint16_t steps, double cost) {
    const double allowance = graph->allowance;
    graph->allowance = -1; /* it is another fan's */
    const bool is_clear = spl_round_clear(graph, id, steps);
    graph->allowance = allowance;
    const spl_fan *fan = &graph->fans.items[id];
    spl_ray *last = is_clear ? spl_ray_add(graph, id, SPL_RAY_ROUND, fan->turn) : NULL;
    if (last) {
        last->leave = steps - 1;
        last->aim = spl_ring_step(fan->ring, fan->first, fan->turn, steps);
        last->from = vertex_after(graph, fan, last->leave);
        last->to = spl_vertex_at(graph, last->aim);
        spl_ray_make_edge(graph, last, cost);
    }
    return last;
}

bool spl_round_overtake(spl_tangents *graph, const spl_fan *fan) {
    const spl_ring_vertex *vertices = graph->rings.vertices.items;
    const spl_place *places = graph->places.items;
    const spl_fan backward = {.ring = fan->ring, .turn = (int8_t)-fan->turn};
    for (spl_departure walk = spl_round_start(fan); walk.steps + 1U < fan->ring.count;) {
        spl_round_step(graph, &backward, &walk);
        const uint32_t node = vertices[walk.vertex].node;
        if (vertices[walk.vertex].corner != vertices[fan->first].corner) {
            break;
        }
        if (node >= graph->places.count || places[node].vertex != walk.vertex ||
            places[node].fan == SPL_NONE) {
            continue;
        }
        const spl_fan *earlier = &graph->fans.items[places[node].fan];
        if (earlier->turn == fan->turn && walk.steps <= earlier->span &&
            places[node].cost + walk.cost < places[fan->node].cost &&
            !has_edge(&graph->search, node, fan->node)) {
            return add_round_edge(graph, places[node].fan, walk.steps, walk.cost);
        }
    }
    return false;
}

bool spl_round_touches(const spl_tangents *graph, const spl_fan *fan, const spl_shape_set *shapes) {
    if (fan->clear == 0) {
        return false;
    }
    if (fan->clear >= ARC_STEPS && fan->radius != 0) {
        /* All of a quarter turn or less is within half its chord of the chord's middle. */
        const spl_vec end = vertex_after(graph, fan, fan->clear);
        const spl_vec middle = spl_scale(spl_add(fan->at, end), 0.5);
        spl_piece around = spl_piece_between(middle, middle);
        around.deviation = spl_norm(spl_sub(end, middle));
        if (spl_shape_set_any(shapes, &graph->wary, &around, 0) == SPL_ABSENT) {
            return false;
        }
    }
    for (uint32_t step = 0; step < fan->clear; step++) {
        const spl_piece line =
            spl_piece_between(vertex_after(graph, fan, step), vertex_after(graph, fan, step + 1));
        if (spl_shape_set_any(shapes, &graph->wary, &line, 0) != SPL_ABSENT) {
            return true;
        }
    }
    return false;
}
