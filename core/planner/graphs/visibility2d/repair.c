/* Finding the rays and sectors that a change affects. */
#include "core/planner/graphs/visibility2d/repair.h"

#include "core/geometry/piece.h"
#include "core/geometry/polygon.h"
#include "core/planner/graphs/visibility2d/corner_arcs.h"

/* Holds every position at which the body can touch what has appeared. */
static spl_box reach_of(const spl_ray_graph *graph, const spl_change *change) {
    spl_box box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (size_t i = 0; i < change->appeared.shapes.count; i++) {
        spl_box_include(&box, change->appeared.shapes.items[i].bounds.min, 2);
        spl_box_include(&box, change->appeared.shapes.items[i].bounds.max, 2);
    }
    return spl_box_grown(box, graph->body.reach + SPL_TOUCH_MARGINS * graph->body.margin, 2);
}

static bool is_affected(const spl_ray_graph *graph, const spl_sector_ray *ray,
                        const spl_change *change, const spl_box *reach) {
    if (change->vanished && spl_scene_is_gone(graph->search.scene, ray->blocker)) {
        return true;
    }
    const spl_vec from = ray->from;
    const spl_vec to = spl_ray_end(ray);
    const spl_box bounds = spl_edge_bounds(from, to);
    if (!spl_boxes_meet(&bounds, reach)) {
        return false;
    }
    const spl_piece line = spl_piece_between(from, to);
    return spl_shape_set_any(&change->appeared, &graph->body, &line, 0) != SPL_ABSENT;
}

/* Drops a sector whose corner arc has changed, since all its rays start from there. Its node is
 * settled again if it can still be reached, and then gets a new one. */
static void close_sector(spl_ray_graph *graph, uint32_t id) {
    spl_search *search = &graph->search;
    const uint32_t node = graph->sectors.items[id].node;
    graph->sectors.items[id].is_closed = graph->sectors.items[id].is_altered = true;
    for (uint32_t edge = search->nodes.items[node].first_out; edge != SPL_NONE;
         edge = search->edges.items[edge].next_out) {
        if (graph->rays.items[spl_search_label(&graph->search, edge)].sector == id &&
            isfinite(search->edges.items[edge].cost)) {
            spl_search_change(search, edge, INFINITY);
        }
    }
    if (graph->nodes.items[node].sector == id) {
        graph->nodes.items[node].sector = SPL_NONE;
    }
    const uint32_t parent = spl_search_parent(search, node);
    if (parent != SPL_NONE) {
        spl_search_change(search, parent, search->edges.items[parent].cost);
    }
}

static void request_review(spl_ray_graph *graph, uint32_t id) {
    spl_sector *sector = &graph->sectors.items[id];
    spl_sector_ray *review =
        sector->has_review || sector->is_closed ? NULL : spl_ray_add(graph, id, SPL_RAY_REVIEW, 0);
    if (review) {
        sector->is_altered = sector->has_review = true;
        spl_ray_queue(graph, review);
    }
}

/* Has the sectors reviewed whose walls have lost an obstacle. */
static void drop_dependencies(spl_ray_graph *graph, spl_walls *walls) {
    size_t kept = 0;
    for (size_t i = 0; i < walls->dependencies.count; i++) {
        const spl_wall_dependency dependency = walls->dependencies.items[i];
        if (spl_scene_is_gone(graph->search.scene, dependency.obstacle)) {
            request_review(graph, dependency.sector);
        } else {
            walls->dependencies.items[kept++] = dependency;
        }
    }
    walls->dependencies.count = kept;
}

/* Sends the rays that are affected back to wait their turn. */
static void update_sector(spl_ray_graph *graph, uint32_t id, const spl_change *change,
                          const spl_box *reach) {
    const spl_sector *sector = &graph->sectors.items[id];
    if (spl_arc_touches(graph, sector, &change->appeared)) {
        close_sector(graph, id);
        return;
    }
    bool is_changed = false;
    for (uint32_t next = sector->newest;
         next != SPL_NONE && !spl_scene_halted(graph->search.scene);) {
        spl_sector_ray *ray = &graph->rays.items[next];
        next = ray->older;
        if (ray->reached < 0 || !is_affected(graph, ray, change, reach)) {
            continue;
        }
        if (ray->kind == SPL_RAY_ARC) {
            close_sector(graph, id);
            return;
        }
        if (ray->edge != SPL_NONE && ray->blocker == SPL_CLEAR) {
            spl_search_change(&graph->search, ray->edge, INFINITY);
        }
        spl_ray_queue(graph, ray);
        is_changed = true;
    }
    if (is_changed && !sector->is_altered) {
        request_review(graph, id);
    }
}

void spl_rays_repair(spl_ray_graph *graph, spl_walls *walls, const spl_change *change) {
    const spl_box reach = reach_of(graph, change);
    const size_t count = graph->sectors.count;
    for (uint32_t id = 0; id < count; id++) {
        const spl_sector *sector = &graph->sectors.items[id];
        const spl_box swept = {{sector->low.x, sector->low.y}, {sector->high.x, sector->high.y}};
        if (!sector->is_closed && (change->vanished || spl_boxes_meet(&swept, &reach))) {
            update_sector(graph, id, change, &reach);
        }
    }
    if (change->vanished) {
        drop_dependencies(graph, walls);
    }
}
