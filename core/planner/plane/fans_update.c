/* Bringing the fans up to date with a change in the world. */
#include "core/planner/plane/rounds.h"

/* Holds every position at which the body can touch what has appeared. */
static spl_box reach_of(const spl_tangents *graph, const spl_change *change) {
    spl_box box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (size_t i = 0; i < change->appeared.shapes.count; i++) {
        spl_box_include(&box, change->appeared.shapes.items[i].bounds.min, 2);
        spl_box_include(&box, change->appeared.shapes.items[i].bounds.max, 2);
    }
    return spl_box_grown(box, graph->wary.reach + 2 * graph->wary.margin, 2);
}

static bool is_affected(const spl_tangents *graph, const spl_ray *ray, const spl_change *change,
                        const spl_box *reach) {
    if (change->vanished && spl_scene_is_gone(graph->search.scene, ray->blocker)) {
        return true;
    }
    const spl_vec from = ray->from;
    const spl_vec to = spl_ray_end(ray);
    const spl_box bounds = {{spl_min(from.x, to.x), spl_min(from.y, to.y)},
                            {spl_max(from.x, to.x), spl_max(from.y, to.y)}};
    if (!spl_boxes_meet(&bounds, reach)) {
        return false;
    }
    const spl_piece line = spl_piece_between(from, to);
    return spl_shape_set_any(&change->appeared, &graph->wary, &line, 0) != SPL_ABSENT;
}

/* Drops a fan whose round has changed, since all its rays start from there. Its node is settled
 * again if it can still be reached, and then gets a new one. */
static void close_fan(spl_tangents *graph, uint32_t id) {
    spl_search *search = &graph->search;
    const uint32_t node = graph->fans.items[id].node;
    graph->fans.items[id].is_closed = graph->fans.items[id].is_altered = true;
    for (uint32_t edge = search->nodes.items[node].first_out; edge != SPL_NONE;
         edge = search->edges.items[edge].next_out) {
        if (graph->rays.items[graph->ray_of.items[edge]].fan == id &&
            isfinite(search->edges.items[edge].cost)) {
            spl_search_change(search, edge, INFINITY);
        }
    }
    if (graph->places.items[node].fan == id) {
        graph->places.items[node].fan = SPL_NONE;
    }
    const uint32_t parent = spl_search_parent(search, node);
    if (parent != SPL_NONE) {
        spl_search_change(search, parent, search->edges.items[parent].cost);
    }
}

static void call_review(spl_tangents *graph, uint32_t id) {
    spl_fan *fan = &graph->fans.items[id];
    spl_ray *review =
        fan->has_review || fan->is_closed ? NULL : spl_ray_add(graph, id, SPL_RAY_REVIEW, 0);
    if (review) {
        fan->is_altered = fan->has_review = true;
        spl_ray_queue(graph, review);
    }
}

/* Has the fans reviewed whose walls have lost an obstacle. */
static void drop_reliances(spl_tangents *graph) {
    size_t kept = 0;
    for (size_t i = 0; i < graph->reliances.count; i++) {
        const spl_reliance reliance = graph->reliances.items[i];
        if (spl_scene_is_gone(graph->search.scene, reliance.obstacle)) {
            call_review(graph, reliance.fan);
        } else {
            graph->reliances.items[kept++] = reliance;
        }
    }
    graph->reliances.count = kept;
}

/* Sends the rays that are affected back to wait their turn. */
static void update_fan(spl_tangents *graph, uint32_t id, const spl_change *change,
                       const spl_box *reach) {
    const spl_fan *fan = &graph->fans.items[id];
    if (spl_round_touches(graph, fan, &change->appeared)) {
        close_fan(graph, id);
        return;
    }
    bool is_changed = false;
    for (uint32_t next = fan->newest; next != SPL_NONE && !spl_scene_halted(graph->search.scene);) {
        spl_ray *ray = &graph->rays.items[next];
        next = ray->older;
        if (ray->reached < 0 || !is_affected(graph, ray, change, reach)) {
            continue;
        }
        if (ray->kind == SPL_RAY_ROUND) {
            close_fan(graph, id);
            return;
        }
        if (ray->edge != SPL_NONE && ray->blocker == SPL_CLEAR) {
            spl_search_change(&graph->search, ray->edge, INFINITY);
        }
        spl_ray_queue(graph, ray);
        is_changed = true;
    }
    if (is_changed && !fan->is_altered) {
        call_review(graph, id);
    }
}

void spl_fans_update(spl_tangents *graph, const spl_change *change) {
    const spl_box reach = reach_of(graph, change);
    const size_t count = graph->fans.count;
    for (uint32_t id = 0; id < count; id++) {
        const spl_fan *fan = &graph->fans.items[id];
        const spl_box swept = {{fan->low.x, fan->low.y}, {fan->high.x, fan->high.y}};
        if (!fan->is_closed && (change->vanished || spl_boxes_meet(&swept, &reach))) {
            update_fan(graph, id, change, &reach);
        }
    }
    if (change->vanished) {
        drop_reliances(graph);
    }
}
