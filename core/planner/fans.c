/* Fans and their rays. */
#include "core/planner/fans.h"

/* How many hairs outside a fan a point may be and still count as within it. */
#define FAN_SLACK 4

static spl_vec vertex_at(const spl_tangents *graph, uint32_t vertex) {
    return graph->rings.vertices.items[vertex].at;
}

uint32_t spl_tangents_add_node(spl_tangents *graph, spl_vec at, bool is_node) {
    spl_place *place = SPL_PUSH(graph->search.scene->host, &graph->places);
    if (!place) {
        return SPL_NONE;
    }
    *place = (spl_place){at, SPL_NONE, is_node};
    return spl_search_add_node(&graph->search, spl_norm(spl_sub(graph->target, at)));
}

static uint32_t node_of_vertex(spl_tangents *graph, uint32_t vertex) {
    spl_ring_vertex *kept = &graph->rings.vertices.items[vertex];
    if (kept->node == SPL_NONE) {
        kept->node = spl_tangents_add_node(graph, kept->at, true);
    }
    return kept->node;
}

static uint32_t add_edge(spl_tangents *graph, uint32_t ray, uint32_t to, double cost) {
    uint32_t *ray_of = to == SPL_NONE ? NULL : SPL_PUSH(graph->search.scene->host, &graph->ray_of);
    if (!ray_of) {
        return SPL_NONE;
    }
    *ray_of = ray;
    return spl_search_add_edge(&graph->search, graph->fans.items[graph->rays.items[ray].fan].node,
                               to, cost);
}

double spl_ray_price(const spl_ray *ray) {
    return ray->cost + (ray->kind == SPL_RAY_PROBE ? 0 : spl_norm(spl_sub(ray->to, ray->from)));
}

/* Keeps a ray and, unless it rounds a corner, has it wait in the search. */
static uint32_t add_ray(spl_tangents *graph, spl_ray ray) {
    spl_ray *kept = SPL_PUSH(graph->search.scene->host, &graph->rays);
    if (!kept) {
        return SPL_NONE;
    }
    const uint32_t id = (uint32_t)graph->rays.count - 1;
    ray.reached = -1;
    ray.waiting = ray.edge = SPL_NONE;
    ray.blocker = SPL_CLEAR;
    *kept = ray;
    if (ray.kind != SPL_RAY_ROUND) {
        const spl_vec due = ray.kind == SPL_RAY_PROBE ? ray.from : ray.to;
        kept->waiting =
            add_edge(graph, id, spl_tangents_add_node(graph, due, false), spl_ray_price(&ray));
    }
    return id;
}

/* Continues a line from its end. The farther it is from the target or the longer it has been, the
 * less a further stretch adds to the price, and so the more of it is taken at once. */
static void call_probe(spl_tangents *graph, spl_ray line, spl_vec way) {
    const double length = spl_norm(spl_sub(line.to, line.from));
    const double stretch = spl_max(2 * length, 0.5 * spl_norm(spl_sub(graph->target, line.to)));
    line.kind = SPL_RAY_PROBE;
    line.cost += length;
    line.from = line.to;
    line.to = spl_add(line.to, spl_scale(way, stretch + graph->search.scene->hair));
    add_ray(graph, line);
}

/* A walk round a fan's corner, to the vertex from which a ray leaves. */
typedef struct departure {
    uint32_t vertex;
    uint16_t steps;
    spl_vec at;
    double cost;
} departure;

static departure start_round(const spl_tangents *graph, const spl_fan *fan) {
    return (departure){fan->first, 0, graph->places.items[fan->node].at, 0};
}

static void step_round(const spl_tangents *graph, const spl_fan *fan, departure *walk) {
    walk->vertex = spl_ring_next(fan->ring, walk->vertex, fan->turn);
    const spl_vec next = vertex_at(graph, walk->vertex);
    walk->cost += spl_norm(spl_sub(next, walk->at));
    walk->at = next;
    walk->steps++;
}

static spl_ray ray_from(uint32_t fan, const departure *walk, spl_ray_kind kind, spl_vec to) {
    return (spl_ray){.from = walk->at,
                     .to = to,
                     .cost = walk->cost,
                     .fan = fan,
                     .leave = walk->steps,
                     .kind = (uint8_t)kind};
}

/* Whether a point can be reached only by turning further than the side that comes next. */
static bool is_past_side(const spl_tangents *graph, const spl_fan *fan, const departure *walk,
                         spl_vec point) {
    if (fan->ring.count == 0) {
        return false;
    }
    const spl_vec next = vertex_at(graph, spl_ring_next(fan->ring, walk->vertex, fan->turn));
    const spl_vec side = spl_sub(next, walk->at);
    return fan->turn * spl_cross(side, spl_sub(point, walk->at)) >
           FAN_SLACK * graph->search.scene->hair * (fabs(side.x) + fabs(side.y));
}

/* Whether a point can be reached only by turning away from the obstacle, by more than `play`. */
static bool is_before_fan(const spl_tangents *graph, const spl_fan *fan, spl_vec point,
                          double play) {
    const spl_vec way = spl_sub(point, graph->places.items[fan->node].at);
    return -fan->turn * spl_cross(fan->ahead, way) >
           play + FAN_SLACK * graph->search.scene->hair + fan->slack * (fabs(way.x) + fabs(way.y));
}

static void call_straight_on(spl_tangents *graph, uint32_t id) {
    spl_fan *fan = &graph->fans.items[id];
    if (!fan->has_straight_on) {
        fan->has_straight_on = true;
        const departure walk = start_round(graph, fan);
        spl_ray line = ray_from(id, &walk, SPL_RAY_PROBE, walk.at);
        line.turn = (int8_t)-fan->turn;
        call_probe(graph, line, fan->ahead);
    }
}

static void call_side(spl_tangents *graph, uint32_t id) {
    spl_fan *fan = &graph->fans.items[id];
    if (fan->has_side) {
        return;
    }
    fan->has_side = true;
    departure walk = start_round(graph, fan);
    while (walk.steps < fan->span) {
        step_round(graph, fan, &walk);
    }
    const uint32_t next = spl_ring_next(fan->ring, walk.vertex, fan->turn);
    spl_ray ray = ray_from(id, &walk, SPL_RAY_TANGENT, vertex_at(graph, next));
    ray.aim = next;
    ray.ring = fan->obstacle;
    ray.turn = fan->turn;
    add_ray(graph, ray);
}

/* Calls for the ray to an obstacle's tangent or, if that is outside the fan, for the fan's bound on
 * that side: a path may still cross the bound behind something nearer. */
static void call_tangent(spl_tangents *graph, uint32_t id, uint32_t obstacle, int turn) {
    spl_scene *scene = graph->search.scene;
    const uint64_t key = (uint64_t)id << 33 | (uint64_t)obstacle << 1 | (turn > 0);
    uint32_t *called = spl_table_at(&graph->called, scene->host, key);
    if (!called || *called != SPL_ABSENT) {
        return;
    }
    *called = 0;
    const spl_ring ring = spl_ring_of(&graph->rings, scene, &graph->query, obstacle);
    if (ring.count == 0) {
        return;
    }
    const spl_fan *fan = &graph->fans.items[id];
    departure walk = start_round(graph, fan);
    uint32_t vertex = spl_ring_tangent(&graph->rings, scene, obstacle, walk.at, turn);
    /* A ring stands out from a round corner, so the ray that led here may have cut through this one
     * and not been stopped. Then it is from here that the path must go round. */
    const double bulge = spl_ring_bulge(scene, spl_scene_shape(scene, obstacle));
    bool is_outside = is_before_fan(graph, fan, vertex_at(graph, vertex), bulge);
    while (!is_outside && is_past_side(graph, fan, &walk, vertex_at(graph, vertex))) {
        is_outside = walk.steps == fan->span;
        if (!is_outside) {
            step_round(graph, fan, &walk);
            vertex = spl_ring_follow(&graph->rings, ring, vertex, walk.at, turn);
        }
    }
    if (!is_outside) {
        spl_ray ray = ray_from(id, &walk, SPL_RAY_TANGENT, vertex_at(graph, vertex));
        ray.aim = vertex;
        ray.ring = obstacle;
        ray.turn = (int8_t)turn;
        add_ray(graph, ray);
    } else if (turn == fan->turn) {
        call_straight_on(graph, id);
    } else {
        call_side(graph, id);
    }
}

void spl_fan_aim(spl_tangents *graph, uint32_t id) {
    const spl_fan *fan = &graph->fans.items[id];
    departure walk = start_round(graph, fan);
    bool is_outside = is_before_fan(graph, fan, graph->target, 0);
    while (!is_outside && is_past_side(graph, fan, &walk, graph->target)) {
        is_outside = walk.steps == fan->span;
        step_round(graph, fan, &walk);
    }
    if (is_outside) {
        call_straight_on(graph, id);
        call_side(graph, id);
    } else {
        spl_ray ray = ray_from(id, &walk, SPL_RAY_TARGET, graph->target);
        ray.aim = graph->search.view.target;
        add_ray(graph, ray);
    }
}

void spl_fan_open(spl_tangents *graph, spl_fan fan) {
    spl_fan *kept = SPL_PUSH(graph->search.scene->host, &graph->fans);
    if (!kept) {
        return;
    }
    fan.span = fan.clear = 0;
    fan.has_straight_on = fan.has_side = fan.is_closed = false;
    const spl_ring_vertex *vertices = graph->rings.vertices.items;
    for (uint32_t vertex = fan.first; fan.span + 1U < fan.ring.count && fan.span < UINT16_MAX;) {
        vertex = spl_ring_next(fan.ring, vertex, fan.turn);
        if (vertices[vertex].corner != vertices[fan.first].corner) {
            break;
        }
        fan.span++;
    }
    *kept = fan;
    const uint32_t id = (uint32_t)graph->fans.count - 1;
    graph->places.items[fan.node].fan = id;
    spl_fan_aim(graph, id);
}

/* The fan of a path that arrives along a ray. A ray of a few hairs has no direction to speak of,
 * and gets all that the corner allows. */
static spl_fan fan_after(const spl_tangents *graph, const spl_ray *ray, uint32_t node) {
    const double hair = graph->search.scene->hair;
    const spl_ring ring = graph->rings.rings.items[ray->ring];
    spl_vec way = spl_sub(ray->to, ray->from);
    double length = spl_norm(way);
    double slack = FAN_SLACK * hair / length;
    /* With a weight, a node's parent may not be its best, and says nothing of where to go next. */
    if (length < 100 * hair || graph->search.view.weight > 1) {
        way = spl_sub(ray->to, vertex_at(graph, spl_ring_next(ring, ray->aim, -ray->turn)));
        length = spl_norm(way);
        slack = spl_min(FAN_SLACK * hair / length, 1e-4);
    }
    return (spl_fan){.ahead = spl_scale(way, 1 / length),
                     .slack = slack,
                     .node = node,
                     .obstacle = ray->ring,
                     .ring = ring,
                     .first = ray->aim,
                     .turn = ray->turn};
}

bool spl_fan_expand(spl_graph *view, uint32_t node, uint32_t edge, double cost) {
    (void)cost;
    spl_tangents *graph = (spl_tangents *)view;
    const spl_place *place = &graph->places.items[node];
    graph->search.scene->expansions++;
    if (edge == SPL_NONE) {
        if (place->fan == SPL_NONE) {
            spl_fan_open(graph, (spl_fan){.node = node});
        }
    } else if (graph->rays.items[graph->ray_of.items[edge]].kind == SPL_RAY_TANGENT) {
        const spl_fan fan = fan_after(graph, &graph->rays.items[graph->ray_of.items[edge]], node);
        const spl_fan *old = place->fan == SPL_NONE ? NULL : &graph->fans.items[place->fan];
        if (!old || old->turn != fan.turn || fan.turn * spl_cross(old->ahead, fan.ahead) < 0) {
            spl_fan_open(graph, fan);
        }
    }
    return !spl_scene_halted(graph->search.scene);
}

/* The fraction of the way at which a line from within the region leaves it, if below 1. */
static double fraction_within(const spl_scene *scene, spl_vec from, spl_vec to) {
    const double ends[2][2] = {{from.x, from.y}, {to.x, to.y}};
    double fraction = 1;
    for (size_t axis = 0; axis < 2; axis++) {
        const double end = spl_clamp(ends[1][axis], scene->region.min[axis] - scene->body.margin,
                                     scene->region.max[axis] + scene->body.margin);
        if (end != ends[1][axis]) {
            fraction = spl_min(fraction, (end - ends[0][axis]) / (ends[1][axis] - ends[0][axis]));
        }
    }
    return spl_max(fraction, 0);
}

/* Finds how far a ray gets and what stops it; SPL_BOUND() stands for the edge of the region. */
static void trace(spl_tangents *graph, spl_ray *ray) {
    spl_scene *scene = graph->search.scene;
    const double within = fraction_within(scene, ray->from, ray->to);
    const spl_vec end =
        within < 1 ? spl_add(ray->from, spl_scale(spl_sub(ray->to, ray->from), within)) : ray->to;
    const spl_piece line = spl_piece_between(ray->from, end);
    double fraction = 1;
    if (graph->senses_rays) {
        ray->blocker = spl_scene_sense(scene, &line, 1);
        fraction = scene->hit_fraction;
    } else {
        ray->blocker = spl_shape_set_first(&scene->known.set, &graph->wary, &line, &fraction);
    }
    ray->reached = (float)(within * (ray->blocker == SPL_CLEAR ? 1 : fraction) + 1e-6);
    if (ray->blocker == SPL_CLEAR && within < 1) {
        ray->blocker = SPL_BOUND(0, 0);
    }
}

/* Makes or unmakes the edge of a ray that has been traced. */
static void settle_edge(spl_tangents *graph, uint32_t id) {
    spl_ray *ray = &graph->rays.items[id];
    double cost = ray->blocker == SPL_CLEAR ? spl_ray_price(ray) : INFINITY;
    if (graph->toll && ray->blocker == SPL_CLEAR) {
        cost += graph->toll(graph->toll_context, ray, graph->fans.items[ray->fan].ring.count == 0);
    }
    if (ray->edge != SPL_NONE) {
        if (graph->search.edges.items[ray->edge].cost != cost) {
            spl_search_change(&graph->search, ray->edge, cost);
        }
    } else if (ray->blocker == SPL_CLEAR) {
        const uint32_t to =
            ray->kind == SPL_RAY_TARGET ? ray->aim : node_of_vertex(graph, ray->aim);
        ray->edge = add_edge(graph, id, to, cost);
    }
}

static void call_both_tangents(spl_tangents *graph, uint32_t fan, uint32_t obstacle) {
    call_tangent(graph, fan, obstacle, 1);
    call_tangent(graph, fan, obstacle, -1);
}

/* Whether the way round the fan's corner is clear for so many steps. Each step is an edge too, so
 * that a later arrival further round is seen to be no better. */
static bool clear_round(spl_tangents *graph, uint32_t id, uint16_t steps) {
    spl_fan *fan = &graph->fans.items[id];
    departure walk = start_round(graph, fan);
    while (walk.steps < steps && walk.steps < fan->span) {
        spl_ray step = ray_from(id, &walk, SPL_RAY_ROUND, walk.at);
        step_round(graph, fan, &walk);
        if (walk.steps <= fan->clear) {
            continue;
        }
        step.to = walk.at;
        step.aim = walk.vertex;
        const uint32_t ray = add_ray(graph, step);
        if (ray == SPL_NONE) {
            return false;
        }
        trace(graph, &graph->rays.items[ray]);
        const uint32_t blocker = graph->rays.items[ray].blocker;
        if (blocker != SPL_CLEAR) {
            /* This is now the fan's side. */
            fan->span = fan->clear;
            fan->has_side = true;
            if (spl_is_obstacle(blocker)) {
                call_both_tangents(graph, id, blocker);
            }
            return false;
        }
        settle_edge(graph, ray);
        fan->clear++;
    }
    return steps <= fan->clear;
}

void spl_ray_shoot(spl_tangents *graph, uint32_t id) {
    spl_ray *kept = &graph->rays.items[id];
    if (kept->leave > graph->fans.items[kept->fan].clear) {
        if (!clear_round(graph, kept->fan, kept->leave)) {
            return;
        }
        kept = &graph->rays.items[id];
    }
    trace(graph, kept);
    const bool goes_on = kept->blocker == SPL_CLEAR && kept->turn != 0 && !kept->has_probe;
    kept->has_probe |= goes_on;
    spl_ray ray = *kept;
    if (ray.kind != SPL_RAY_PROBE) {
        settle_edge(graph, id);
    }
    if (spl_is_obstacle(ray.blocker) && ray.kind == SPL_RAY_PROBE) {
        call_tangent(graph, ray.fan, ray.blocker, ray.turn);
    } else if (spl_is_obstacle(ray.blocker)) {
        call_both_tangents(graph, ray.fan, ray.blocker);
    } else if (goes_on) {
        const spl_vec way = spl_sub(ray.to, ray.from);
        ray.has_probe = false;
        if (spl_dot(way, way) > 0) {
            call_probe(graph, ray, spl_scale(way, 1 / spl_norm(way)));
        }
    }
}

spl_verdict spl_fan_verify(spl_graph *view, uint32_t edge) {
    spl_tangents *graph = (spl_tangents *)view;
    const uint32_t id = graph->ray_of.items[edge];
    const spl_ray *ray = &graph->rays.items[id];
    if (edge == ray->edge) {
        return SPL_EDGE_TRUSTED;
    }
    const bool is_stale = graph->fans.items[ray->fan].is_closed ||
                          (ray->kind == SPL_RAY_TARGET && ray->aim != view->target);
    if (!is_stale && !spl_scene_halted(graph->search.scene)) {
        spl_ray_shoot(graph, id);
    }
    return spl_search_raise(&graph->search, edge, INFINITY);
}
