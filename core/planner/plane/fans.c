/* Fans, and where their rays go. */
#include "core/planner/plane/rounds.h"

/* How many hairs outside a fan a point may be and still count as within it. */
#define FAN_SLACK 4

static void aim_at_vertex(const spl_tangents *graph, spl_ray *ray, const spl_departure *walk,
                          uint32_t vertex) {
    spl_round_depart(ray, walk);
    ray->to = spl_vertex_at(graph, vertex);
    ray->aim = vertex;
}

/* Whether a point can be reached only by turning further than the side that comes next. */
static inline bool is_past_side(const spl_tangents *graph, const spl_fan *fan,
                                const spl_departure *walk, spl_vec point) {
    if (fan->ring.count == 0) {
        return false;
    }
    const spl_vec next = spl_vertex_at(graph, spl_ring_next(fan->ring, walk->vertex, fan->turn));
    const spl_vec side = spl_sub(next, walk->at);
    return fan->turn * spl_cross(side, spl_sub(point, walk->at)) >
           FAN_SLACK * graph->search.scene->hair * (fabs(side.x) + fabs(side.y));
}

/* Whether a point can be reached only by turning away from the obstacle, by more than `play`. */
static bool is_before_fan(const spl_tangents *graph, const spl_fan *fan, spl_vec point,
                          double play) {
    const spl_vec way = spl_sub(point, fan->at);
    return -fan->turn * spl_cross(fan->ahead, way) >
           play + FAN_SLACK * graph->search.scene->hair + fan->slack * (fabs(way.x) + fabs(way.y));
}

static void call_side(spl_tangents *graph, uint32_t id) {
    const spl_fan *fan = &graph->fans.items[id];
    spl_departure walk = spl_round_start(fan);
    while (walk.steps < fan->span) {
        spl_round_step(graph, fan, &walk);
    }
    spl_ray *ray = spl_ray_add(graph, id, SPL_RAY_TANGENT, fan->turn);
    if (ray) {
        aim_at_vertex(graph, ray, &walk, spl_ring_next(fan->ring, walk.vertex, fan->turn));
        ray->ring = fan->obstacle;
        ray->is_bound = true;
        spl_ray_queue(graph, ray);
    }
}

void spl_fan_call_bound(spl_tangents *graph, uint32_t id, int turn) {
    spl_fan *fan = &graph->fans.items[id];
    if (turn != -fan->turn && !fan->has_straight_on) {
        fan->has_straight_on = true;
        spl_ray_go_straight_on(graph, id);
    }
    if (turn != fan->turn && !fan->has_side) {
        fan->has_side = true;
        call_side(graph, id);
    }
}

/* Calls for a bound once a path by way of `point` could be the best. */
static void call_detour(spl_tangents *graph, uint32_t id, spl_vec point, int turn) {
    const spl_fan *fan = &graph->fans.items[id];
    if ((turn == -fan->turn || fan->has_straight_on) && (turn == fan->turn || fan->has_side)) {
        return;
    }
    spl_ray *ray = spl_ray_add(graph, id, SPL_RAY_DETOUR, turn);
    if (ray) {
        ray->to = point;
        spl_ray_queue(graph, ray);
    }
}

/* Whether a point is past every side of the corner, as far as that can be told with no walk. */
static bool is_past_corner(const spl_tangents *graph, const spl_fan *fan, spl_vec point) {
    const spl_departure first = spl_round_start(fan);
    const spl_vec arm = spl_sub(point, fan->pivot);
    if (fan->span == 0) {
        return is_past_side(graph, fan, &first, point);
    }
    if (fan->radius == 0 || spl_dot(arm, arm) < 4 * fan->radius * fan->radius) {
        return false;
    }
    spl_departure last = {.vertex = spl_ring_step(fan->ring, fan->first, fan->turn, fan->span)};
    last.at = spl_vertex_at(graph, last.vertex);
    return is_past_side(graph, fan, &first, point) && is_past_side(graph, fan, &last, point);
}

/* Whether a wall that reaches this far has plainly left the fan. */
static bool has_left(const spl_tangents *graph, const spl_fan *fan, const spl_wall_tip *tip,
                     int turn) {
    const spl_scene *scene = graph->search.scene;
    if (turn != fan->turn) {
        return is_past_corner(graph, fan, tip->at);
    }
    return spl_dot(fan->ahead, spl_sub(tip->at, fan->at)) > 0 &&
           is_before_fan(graph, fan, tip->at,
                         spl_ring_bulge(scene, spl_scene_shape(scene, tip->obstacle)));
}

/* Calls for the ray to the end of the wall that stops a ray or, if that is outside the fan, for the
 * fan's bound on that side: a path may still cross the bound behind something nearer. */
static void call_wall_end(spl_tangents *graph, uint32_t stopped, int turn) {
    const uint32_t id = graph->rays.items[stopped].fan;
    const spl_wall_tip tip = spl_wall_end(graph, &graph->rays.items[stopped], turn);
    if (tip.obstacle == SPL_NONE) {
        return;
    }
    if (has_left(graph, &graph->fans.items[id], &tip, turn)) {
        call_detour(graph, id, tip.at, turn);
        return;
    }
    const uint64_t key = (uint64_t)id << 33 | (uint64_t)tip.obstacle << 1 | (turn > 0);
    uint32_t *called = spl_table_at(&graph->called, graph->search.scene->host, key);
    spl_ray *ray =
        called && *called == SPL_ABSENT ? spl_ray_add(graph, id, SPL_RAY_TANGENT, turn) : NULL;
    if (!ray) {
        return;
    }
    *called = 0;
    ray->to = tip.at;
    ray->ring = tip.obstacle;
    /* A sharp tip is the tangent but for a hair, and prices the ray with no need of a ring. */
    const spl_scene *scene = graph->search.scene;
    const bool is_sharp = graph->fans.items[id].radius == 0 &&
                          spl_ring_bulge(scene, spl_scene_shape(scene, tip.obstacle)) == 0;
    if (is_sharp || spl_fan_find_tangent(graph, ray)) {
        spl_ray_queue(graph, ray);
    } else {
        spl_fan_call_bound(graph, id, turn);
    }
}

bool spl_fan_find_tangent(spl_tangents *graph, spl_ray *ray) {
    spl_scene *scene = graph->search.scene;
    const spl_ring ring = spl_ring_of(&graph->rings, scene, &graph->query, ray->ring);
    if (ring.count == 0) {
        return false;
    }
    const spl_fan *fan = &graph->fans.items[ray->fan];
    spl_departure walk = spl_round_start(fan);
    uint32_t vertex = spl_ring_tangent(&graph->rings, scene, ray->ring, walk.at, ray->turn);
    /* A ring stands out from a round corner, so the ray that led here may have cut through this one
     * and not been stopped. Then it is from here that the path must go round. */
    const double bulge = spl_ring_bulge(scene, spl_scene_shape(scene, ray->ring));
    if (is_before_fan(graph, fan, spl_vertex_at(graph, vertex), bulge)) {
        return false;
    }
    while (is_past_side(graph, fan, &walk, spl_vertex_at(graph, vertex))) {
        if (walk.steps == fan->span) {
            return false;
        }
        spl_round_step(graph, fan, &walk);
        vertex = spl_ring_follow(&graph->rings, ring, vertex, walk.at, ray->turn);
    }
    aim_at_vertex(graph, ray, &walk, vertex);
    return true;
}

/* Back from a probe runs the wall that called for its tangent, and back from a bound is outside. */
void spl_fan_follow(spl_tangents *graph, uint32_t id) {
    const spl_ray *ray = &graph->rays.items[id];
    if (ray->is_bound || ray->kind == SPL_RAY_PROBE) {
        call_wall_end(graph, id, ray->turn);
    } else {
        call_wall_end(graph, id, 1);
        call_wall_end(graph, id, -1);
    }
}

void spl_fan_review(spl_tangents *graph, uint32_t id) {
    graph->fans.items[id].has_review = false;
    for (uint32_t ray = graph->fans.items[id].newest;
         ray != SPL_NONE && !spl_scene_halted(graph->search.scene);
         ray = graph->rays.items[ray].older) {
        if (graph->rays.items[ray].reached >= 0 &&
            spl_is_obstacle(graph->rays.items[ray].blocker)) {
            spl_fan_follow(graph, ray);
        }
    }
}

void spl_fan_aim(spl_tangents *graph, uint32_t id) {
    spl_fan *fan = &graph->fans.items[id];
    fan->aim = SPL_NONE;
    if (is_before_fan(graph, fan, graph->target, 0)) {
        spl_fan_call_bound(graph, id, fan->turn);
        return;
    }
    spl_departure walk = spl_round_start(fan);
    const bool is_past = is_past_corner(graph, fan, graph->target);
    while (is_past || is_past_side(graph, fan, &walk, graph->target)) {
        if (is_past || walk.steps == fan->span) {
            spl_fan_call_bound(graph, id, -fan->turn);
            return;
        }
        spl_round_step(graph, fan, &walk);
    }
    spl_ray *ray = spl_ray_add(graph, id, SPL_RAY_TARGET, 0);
    if (ray) {
        spl_round_depart(ray, &walk);
        fan->aim = (uint32_t)graph->rays.count - 1;
        ray->to = graph->target;
        ray->aim = graph->search.view.target;
        spl_ray_queue(graph, ray);
    }
}

static uint16_t span_of(const spl_tangents *graph, const spl_fan *fan) {
    const spl_ring_vertex *vertices = graph->rings.vertices.items;
    uint16_t span = 0;
    for (uint32_t vertex = fan->first; span + 1U < fan->ring.count && span < UINT16_MAX; span++) {
        vertex = spl_ring_next(fan->ring, vertex, fan->turn);
        if (vertices[vertex].corner != vertices[fan->first].corner) {
            break;
        }
    }
    return span;
}

void spl_fan_open(spl_tangents *graph, const spl_fan *like) {
    spl_fan *fan = SPL_PUSH(graph->search.scene->host, &graph->fans);
    if (!fan) {
        return;
    }
    const uint32_t id = (uint32_t)graph->fans.count - 1;
    *fan = *like;
    fan->span = span_of(graph, fan);
    fan->clear = 0;
    fan->newest = fan->latest = SPL_NONE;
    const double reach = 2 * fabs(fan->radius) + 8 * graph->search.scene->hair; /* of its round */
    fan->low = spl_sub(fan->at, (spl_vec){reach, reach});
    fan->high = spl_add(fan->at, (spl_vec){reach, reach});
    fan->has_straight_on = fan->has_side = fan->ring.count == 0;
    fan->is_closed = fan->is_altered = fan->has_review = false;
    graph->places.items[fan->node].fan = id;
    /* A path may also wind the long way round to the target, behind the line that it came by. */
    call_detour(graph, id, spl_sub(fan->at, spl_scale(fan->ahead, fan->run)), 0);
    spl_fan_aim(graph, id);
}

/* Centres the fan on the shape's nearest vertex, if the ring rounds that. */
static void find_pivot(const spl_scene *scene, spl_fan *fan) {
    const spl_shape *shape = spl_scene_shape(scene, fan->obstacle);
    double least = INFINITY;
    fan->pivot = fan->at;
    for (uint32_t i = 0; i < shape->vertex_count && shape->radius + scene->body.radius > 0; i++) {
        const double distance = spl_norm(spl_sub(fan->at, spl_vec_of(shape->vertices[i])));
        if (distance < least) {
            least = distance;
            fan->pivot = spl_vec_of(shape->vertices[i]);
            fan->radius = fan->turn * distance;
        }
    }
}

/* The fan of a path that arrives along a ray. A ray of a few hairs has no direction to speak of,
 * and gets all that the corner allows. */
static spl_fan fan_after(const spl_tangents *graph, uint32_t arrival, uint32_t node) {
    const double hair = graph->search.scene->hair;
    const spl_ray *ray = &graph->rays.items[arrival];
    const spl_ring ring = graph->rings.rings.items[ray->ring];
    spl_vec way = spl_sub(ray->to, ray->from);
    double length = spl_norm(way);
    double slack = FAN_SLACK * hair / length;
    /* With a weight, a node's parent may not be its best, and says nothing of where to go next. */
    if (length < 100 * hair || graph->search.view.weight > 1) {
        way = spl_sub(ray->to, spl_vertex_at(graph, spl_ring_next(ring, ray->aim, -ray->turn)));
        length = spl_norm(way);
        slack = spl_min(FAN_SLACK * hair / length, 1e-4);
        arrival = SPL_NONE;
    }
    spl_fan fan = {.at = ray->to,
                   .ahead = spl_scale(way, 1 / length),
                   .slack = slack,
                   .run = length,
                   .node = node,
                   .obstacle = ray->ring,
                   .ring = ring,
                   .first = ray->aim,
                   .arrival = arrival,
                   .turn = ray->turn};
    find_pivot(graph->search.scene, &fan);
    return fan;
}

/* Opens a fan for a path that has arrived, unless the node's last is as wide, or the way round from
 * an earlier node of the corner may be better. */
static void arrive(spl_tangents *graph, uint32_t ray, uint32_t node) {
    const spl_fan fan = fan_after(graph, ray, node);
    const uint32_t id = graph->places.items[node].fan;
    const spl_fan *old = id == SPL_NONE ? NULL : &graph->fans.items[id];
    if (!old || old->turn != fan.turn || fan.turn * spl_cross(old->ahead, fan.ahead) < 0) {
        if (spl_round_overtake(graph, &fan)) {
            /* This has the searcher choose again. */
            const uint32_t edge = graph->rays.items[ray].edge;
            spl_search_change(&graph->search, edge, graph->search.edges.items[edge].cost);
        } else {
            spl_fan_open(graph, &fan);
        }
    } else if (old->arrival != SPL_NONE && old->arrival != ray) {
        /* This path is free to cross the line that the last came by. */
        spl_fan_call_bound(graph, id, 0);
    }
}

void spl_fan_expand(spl_tangents *graph, uint32_t node, uint32_t edge, double cost) {

    spl_place *place = &graph->places.items[node];
    place->cost = cost;
    graph->search.scene->expansions++;
    spl_rays_allow(graph, node, 0, node);
    if (edge == SPL_NONE) {
        if (place->fan == SPL_NONE) {
            spl_fan_open(
                graph,
                &(spl_fan){.at = place->at, .pivot = place->at, .node = node, .arrival = SPL_NONE});
        }
    } else if (graph->rays.items[graph->ray_of.items[edge]].kind == SPL_RAY_TANGENT) {
        arrive(graph, graph->ray_of.items[edge], node);
    }
    spl_rays_shoot_due(graph);
}
