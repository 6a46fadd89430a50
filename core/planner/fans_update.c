/* Bringing the fans up to date with a change in the world. */
#include "core/planner/fans.h"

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
    const spl_vec to = spl_add(from, spl_scale(spl_sub(ray->to, from), spl_min(ray->reached, 1)));
    const spl_box bounds = {{spl_min(from.x, to.x), spl_min(from.y, to.y)},
                            {spl_max(from.x, to.x), spl_max(from.y, to.y)}};
    if (!spl_boxes_meet(&bounds, reach)) {
        return false;
    }
    const spl_piece line = spl_piece_between(from, to);
    return spl_shape_set_any(&change->appeared, &graph->wary, &line, 0) != SPL_ABSENT;
}

/* Replaces a fan whose way round its corner has changed, since all its rays start from there. */
static void reopen(spl_tangents *graph, uint32_t id) {
    spl_search *search = &graph->search;
    spl_fan fan = graph->fans.items[id];
    graph->fans.items[id].is_closed = true;
    for (uint32_t edge = search->nodes.items[fan.node].first_out; edge != SPL_NONE;
         edge = search->edges.items[edge].next_out) {
        if (graph->rays.items[graph->ray_of.items[edge]].fan == id &&
            isfinite(search->edges.items[edge].cost)) {
            spl_search_change(search, edge, INFINITY);
        }
    }
    /* The probe of its arrival may be next to be found out of date. */
    fan.arrival = SPL_NONE;
    fan.run = 0;
    spl_fan_open(graph, &fan);
}

/* Marks the fans whose walls have lost an obstacle. */
static void drop_reliances(spl_tangents *graph) {
    size_t kept = 0;
    for (size_t i = 0; i < graph->reliances.count; i++) {
        const spl_reliance reliance = graph->reliances.items[i];
        if (spl_scene_is_gone(graph->search.scene, reliance.obstacle)) {
            spl_fan *fan = &graph->fans.items[reliance.fan];
            fan->is_altered = fan->is_stale = true;
        } else {
            graph->reliances.items[kept++] = reliance;
        }
    }
    graph->reliances.count = kept;
}

/* An edge is shot again at once, so that the search above it is repaired only if it must be. Other
 * rays go back to wait their turn. */
static void renew(spl_tangents *graph, uint32_t id) {
    spl_ray *ray = &graph->rays.items[id];
    spl_fan *fan = &graph->fans.items[ray->fan];
    fan->is_stale |= !fan->is_altered;
    fan->is_altered = true;
    if (ray->kind == SPL_RAY_ROUND) {
        reopen(graph, ray->fan);
    } else if (ray->edge != SPL_NONE && ray->blocker == SPL_CLEAR) {
        spl_ray_shoot(graph, id);
    } else {
        spl_ray_queue(graph, ray);
    }
}

static void follow_stale_walls(spl_tangents *graph, size_t ray_count) {
    for (uint32_t id = 0; id < ray_count && !spl_scene_halted(graph->search.scene); id++) {
        const spl_ray *ray = &graph->rays.items[id];
        const spl_fan *fan = &graph->fans.items[ray->fan];
        if (fan->is_stale && !fan->is_closed && ray->reached >= 0 &&
            spl_is_obstacle(ray->blocker)) {
            spl_fan_follow(graph, id);
        }
    }
    for (size_t id = 0; id < graph->fans.count; id++) {
        graph->fans.items[id].is_stale = false;
    }
}

void spl_fans_update(spl_tangents *graph, const spl_change *change) {
    if (change->vanished) {
        drop_reliances(graph);
    }
    const spl_box reach = reach_of(graph, change);
    const size_t count = graph->rays.count;
    for (uint32_t id = 0; id < count && !spl_scene_halted(graph->search.scene); id++) {
        const spl_ray *ray = &graph->rays.items[id];
        if (ray->reached >= 0 && !graph->fans.items[ray->fan].is_closed &&
            is_affected(graph, ray, change, &reach)) {
            renew(graph, id);
        }
    }
    follow_stale_walls(graph, count);
}
