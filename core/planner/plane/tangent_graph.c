/* The sparse graph for straight motions in the plane. Its nodes are the vertices of rings, and its
 * edges the tangents between them that fans.c finds. */
#include "core/geometry/piece.h"
#include "core/planner/plane/fans.h"

/* A search that has called for this many rays sends out a scout, and again at each fourfold. */
#define FIRST_SCOUTING 4096

/* The search's rays for each that its scout may call for. */
#define SCOUT_SHARE 16

/* Beyond this many, making rings again is quicker than finding fresh memory for new ones. */
#define KEPT_VERTICES 12000

static void destroy(spl_search *search) {
    spl_tangents *graph = (spl_tangents *)search;
    spl_host *host = search->scene->host;
    if (graph->scout) {
        destroy(&graph->scout->search);
    }
    spl_search_close(search);
    spl_rings_release(&graph->rings, host);
    spl_seams_release(&graph->seams, host);
    SPL_RELEASE(host, &graph->reliances);
    SPL_RELEASE(host, &graph->due);
    SPL_RELEASE(host, &graph->live);
    SPL_RELEASE(host, &graph->places);
    SPL_RELEASE(host, &graph->ray_of);
    SPL_RELEASE(host, &graph->fans);
    SPL_RELEASE(host, &graph->rays);
    spl_table_release(&graph->called, host);
    spl_shape_set_release(&graph->found.appeared, host);
    spl_free(host, graph);
}

static bool expand(spl_graph *view, uint32_t node, uint32_t edge, double cost);

static spl_search *create(spl_scene *scene) {
    spl_tangents *graph = spl_allocate(scene->host, 1, sizeof *graph);
    if (!graph) {
        return NULL;
    }
    if (!spl_search_open(&graph->search, scene)) {
        destroy(&graph->search);
        return NULL;
    }
    graph->search.view.verify = spl_ray_verify;
    graph->search.view.expand = expand;
    graph->allowance = -1;
    graph->senses_rays = scene->world->options.sensing != SPL_SENSING_PATH;
    return &graph->search;
}

/* Drops the search. It keeps the seams, and the rings while they are few. */
static void restart(spl_tangents *graph) {
    if (graph->rings.vertices.count > KEPT_VERTICES) {
        spl_rings_clear(&graph->rings);
    }
    spl_search_reset(&graph->search);
    graph->places.count = graph->ray_of.count = graph->fans.count = graph->rays.count = 0;
    graph->reliances.count = graph->due.count = graph->live.count = 0;
    spl_table_clear(&graph->called);
}

static void reset(spl_search *search) {
    spl_tangents *graph = (spl_tangents *)search;
    restart(graph);
    spl_rings_clear(&graph->rings);
    spl_seams_clear(&graph->seams);
}

/* Rays that earlier targets and obstacles called for stay in the search, and call for more. Once
 * they have grown it by half, it is cheaper to start again than to keep them in repair. */
static bool is_overgrown(const spl_tangents *graph) {
    return 2 * graph->rays.count > 3 * graph->first_rays;
}

static void update(spl_search *search, const spl_change *change) {
    spl_tangents *graph = (spl_tangents *)search;
    if (is_overgrown(graph)) {
        restart(graph);
    } else {
        spl_fans_update(graph, change);
    }
}

static bool is_at(const spl_tangents *graph, uint32_t node, spl_vec at) {
    return node != SPL_NONE && graph->places.items[node].at.x == at.x &&
           graph->places.items[node].at.y == at.y;
}

/* Gives the live nodes their distances to the target. */
static void renew_heuristics(spl_tangents *graph) {
    spl_search *search = &graph->search;
    size_t kept = 0;
    for (size_t i = 0; i < graph->live.count; i++) {
        const uint32_t node = graph->live.items[i];
        const spl_place *place = &graph->places.items[node];
        const uint32_t edge = search->nodes.items[node].first_in;
        if (place->vertex != SPL_NONE || edge == SPL_NONE ||
            isfinite(search->edges.items[edge].cost)) {
            graph->live.items[kept++] = node;
            spl_search_set_heuristic(search, node, spl_norm(spl_sub(graph->target, place->at)));
        }
    }
    graph->live.count = kept;
}

/* A ray that is still waiting is aimed anew when its turn comes. One that was clear is of no more
 * use. */
static void aim_anew(spl_tangents *graph, uint32_t fan) {
    const uint32_t id = graph->fans.items[fan].aim;
    spl_ray *last = id == SPL_NONE ? NULL : &graph->rays.items[id];
    if (last && last->reached < 0) {
        return;
    }
    if (last && last->blocker == SPL_CLEAR) {
        last->reached = -1;
        spl_search_change(&graph->search, last->edge, INFINITY);
    }
    spl_fan_aim(graph, fan);
}

static void move_target(spl_tangents *graph, spl_vec target) {
    graph->target = target;
    renew_heuristics(graph);
    graph->search.view.target = spl_tangents_add_node(graph, target);
    for (uint32_t id = 0; id < graph->fans.count && !spl_scene_halted(graph->search.scene); id++) {
        if (!graph->fans.items[id].is_closed) {
            aim_anew(graph, id);
        }
    }
}

/* Rays that were shot against the known map must learn of what has entered it between two queries,
 * as when an end is placed beside an obstacle. */
static void catch_up(spl_tangents *graph) {
    spl_scene *scene = graph->search.scene;
    const size_t count = scene->known.set.shapes.count;
    if (graph->senses_rays || graph->rays.count == 0 || graph->heeded >= count) {
        return;
    }
    spl_shape_set_clear(&graph->found.appeared);
    for (uint32_t id = (uint32_t)graph->heeded; id < count && !spl_scene_halted(scene); id++) {
        if (!spl_scene_is_gone(scene, id)) {
            spl_shape_set_add(&graph->found.appeared, scene->host, spl_scene_shape(scene, id));
        }
    }
    spl_fans_update(graph, &graph->found);
}

/* Keeps the search if it is rooted where it should be. */
static void pose_query(spl_tangents *graph, const spl_query *query) {
    spl_search *search = &graph->search;
    const double *root = search->backward ? query->goal : query->start;
    const double *target = search->backward ? query->start : query->goal;
    graph->query = *query;
    graph->wary = search->scene->body;
    graph->wary.margin *= 2.6;
    const bool is_new_root = !is_at(graph, search->view.root, spl_vec_of(root));
    const bool is_swallowed =
        spl_rings_swallow(&graph->rings, search->scene, target) ||
        (is_new_root && spl_rings_swallow(&graph->rings, search->scene, root));
    if (is_swallowed) {
        spl_rings_clear(&graph->rings);
    }
    if (is_new_root || is_swallowed || is_overgrown(graph)) {
        restart(graph);
        search->view.root = spl_tangents_add_node(graph, spl_vec_of(root));
    }
    catch_up(graph);
    if (!spl_scene_failed(search->scene) &&
        !is_at(graph, search->view.target, spl_vec_of(target))) {
        move_target(graph, spl_vec_of(target));
    }
}

/* A search floods all that its root can reach before it finds that the target is enclosed. The
 * scout is a short search the other way, which finds that out from within. */
static bool scout_finds_no_path(spl_tangents *graph, size_t rays) {
    if (!graph->scout) {
        graph->scout = (spl_tangents *)create(graph->search.scene);
    }
    spl_tangents *scout = graph->scout;
    if (!scout) {
        return false;
    }
    reset(&scout->search);
    pose_query(scout, &(spl_query){.start = graph->query.goal, .goal = graph->query.start});
    scout->is_scout = true;
    scout->ray_limit = rays;
    if (spl_search_run(&scout->search)) {
        graph->ray_limit = SIZE_MAX;
        return false;
    }
    return !scout->search.abandoned;
}

static bool expand(spl_graph *view, uint32_t node, uint32_t edge, double cost) {
    spl_tangents *graph = (spl_tangents *)view;
    spl_search *search = &graph->search;
    spl_fan_expand(graph, node, edge, cost);
    if (graph->rays.count > graph->ray_limit) {
        const size_t rays = graph->rays.count - graph->old_rays;
        graph->ray_limit = graph->old_rays + 4 * rays;
        search->abandoned = graph->is_scout || scout_finds_no_path(graph, rays / SCOUT_SHARE);
    }
    return !search->abandoned && !spl_scene_halted(search->scene);
}

/* Extends the route by a straight motion. A joint at which it would not turn is left out. */
static void extend(spl_route *route, spl_scene *scene, spl_vec to, double *bent) {
    size_t count = route->joints.count;
    if (count >= 2) {
        const spl_vec from = spl_vec_of(spl_route_state(route, scene, count - 2));
        const spl_vec joint = spl_vec_of(spl_route_state(route, scene, count - 1));
        const spl_vec way = spl_sub(to, from);
        *bent += fabs(spl_cross(way, spl_sub(joint, from))) / spl_norm(way);
        if (*bent < scene->body.margin / 2 && spl_dot(way, spl_sub(to, joint)) >= 0 &&
            spl_dot(way, spl_sub(joint, from)) >= 0) {
            route->joints.count = --count;
            route->states.count -= 2;
        } else {
            *bent = 0;
        }
    }
    if (spl_route_push(route, scene, (const double[2]){to.x, to.y}) && count > 0) {
        spl_motions(scene, spl_route_state(route, scene, count - 1),
                    spl_route_state(route, scene, count), &route->joints.items[count - 1].motion,
                    1);
    }
}

static void read_route(const spl_tangents *graph, spl_route *route) {
    const spl_search *search = &graph->search;
    double bent = 0; /* how far the last straight strays from the joints that it has replaced */
    spl_route_clear(route);
    extend(route, search->scene, spl_vec_of(graph->query.start), &bent);
    for (size_t i = 0; i < search->path.count && !spl_scene_halted(search->scene); i++) {
        const uint32_t edge = search->path.items[i];
        const spl_ray *ray = &graph->rays.items[graph->ray_of.items[edge]];
        const spl_fan *fan = &graph->fans.items[ray->fan];
        for (uint32_t step = 0; step < ray->leave; step++) {
            const uint32_t steps = search->backward ? ray->leave - step : step + 1;
            const uint32_t vertex = spl_ring_step(fan->ring, fan->first, fan->turn, steps);
            extend(route, search->scene, graph->rings.vertices.items[vertex].at, &bent);
        }
        extend(route, search->scene, graph->places.items[spl_search_head(search, edge)].at, &bent);
    }
}

/* Senses the path's edges from the start forward. The first new obstacle goes into the graph. */
static bool confirm(spl_tangents *graph, const spl_route *route) {
    spl_scene *scene = graph->search.scene;
    for (size_t i = 0; i + 1 < route->joints.count; i++) {
        const spl_piece line = spl_piece_line(spl_route_state(route, scene, i),
                                              spl_route_state(route, scene, i + 1), 2);
        const uint32_t met = spl_scene_sense(scene, &line, 1);
        if (met == SPL_CLEAR) {
            continue;
        }
        spl_shape_set_clear(&graph->found.appeared);
        if (met != SPL_HALTED && spl_shape_set_add(&graph->found.appeared, scene->host,
                                                   spl_scene_shape(scene, met)) != SPL_ABSENT) {
            spl_fans_update(graph, &graph->found);
        }
        return false;
    }
    return true;
}

static bool find_route(spl_tangents *graph, spl_route *route) {
    while (spl_search_run(&graph->search)) {
        read_route(graph, route);
        if (graph->senses_rays || confirm(graph, route)) {
            return !spl_scene_failed(graph->search.scene);
        }
    }
    return false;
}

static bool solve(spl_search *search, const spl_query *query, spl_route *route) {
    spl_tangents *graph = (spl_tangents *)search;
    pose_query(graph, query);
    graph->old_rays = graph->rays.count;
    /* Sensing only whole paths floods nothing but the obstacles that those have met. */
    graph->ray_limit = graph->senses_rays ? graph->old_rays + FIRST_SCOUTING : SIZE_MAX;
    const bool found = find_route(graph, route);
    graph->heeded = search->scene->known.set.shapes.count;
    if (graph->old_rays == 0) {
        graph->first_rays = graph->rays.count;
    }
    if (search->abandoned) {
        restart(graph);
    }
    return found;
}

static void draw(spl_search *search, spl_layer layer, spl_layer_sink sink, void *context) {
    const spl_tangents *graph = (spl_tangents *)search;
    for (size_t id = 0; id < graph->rays.count; id++) {
        const spl_ray *ray = &graph->rays.items[id];
        if (ray->edge == SPL_NONE || isinf(search->edges.items[ray->edge].cost) ||
            (layer == SPL_LAYER_NODES && ray->kind == SPL_RAY_ROUND)) {
            continue;
        }
        const spl_piece piece =
            spl_piece_between(layer == SPL_LAYER_NODES ? ray->to : ray->from, ray->to);
        sink(context, NULL, &piece);
    }
}

const spl_graph_kind spl_tangent_graph = {create, destroy, reset, solve, update, draw};
