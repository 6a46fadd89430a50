/* Finding and measuring a band's springs. A taut band touches a box only at its edges, and a
 * polygon only at its vertices, so those alone have springs. */
#include "core/geometry/piece.h"
#include "core/geometry/polygon.h"
#include "core/geometry/sweep.h"
#include "core/planner/refine/band.h"

static double dot(const double *a, const double *b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static void measure_to_edge(spl_spring *spring, const double *from, const double *to) {
    double way[3];
    double edge[3];
    double apart[3];
    for (size_t axis = 0; axis < 3; axis++) {
        way[axis] = to[axis] - from[axis];
        edge[axis] = spring->edge[1][axis] - spring->edge[0][axis];
        apart[axis] = from[axis] - spring->edge[0][axis];
    }
    const double ww = dot(way, way);
    const double ee = dot(edge, edge);
    const double we = dot(way, edge);
    const double wa = dot(way, apart);
    const double ea = dot(edge, apart);
    const double skew = ww * ee - we * we;
    double along = skew > 0 ? spl_clamp((we * ea - ee * wa) / skew, 0, 1) : 0;
    const double on_edge = ee > 0 ? spl_clamp((ea + along * we) / ee, 0, 1) : 0;
    along = ww > 0 ? spl_clamp((on_edge * we - wa) / ww, 0, 1) : 0;
    for (size_t axis = 0; axis < 3; axis++) {
        apart[axis] += along * way[axis] - on_edge * edge[axis];
    }
    const double distance = sqrt(dot(apart, apart));
    for (size_t axis = 0; axis < 3; axis++) {
        spring->normal[axis] = distance > 0 ? apart[axis] / distance : 0;
    }
    spring->along = along;
    spring->gap = distance - spring->radius;
}

static void measure(spl_spring *spring, const double *from, const double *to) {
    if (spl_is_obstacle(spring->obstacle)) {
        measure_to_edge(spring, from, to);
    } else {
        spring->gap = dot(spring->normal, to) - dot(spring->normal, spring->edge[0]);
    }
}

/* One segment's search for springs. */
typedef struct gatherer {
    spl_elastic_band *band;
    uint32_t segment;
    spl_sweep sweep;
} gatherer;

/* The band's ends cannot move, so a spring that reached past one would press for ever. */
static void stop_short_of(spl_spring *spring, const double *end, double margin) {
    spl_spring probe = *spring;
    measure(&probe, end, end);
    spring->padding = spl_min(spring->padding, spl_max(probe.gap, margin));
}

static void add_spring(const gatherer *g, spl_spring *spring, bool always) {
    spl_elastic_band *band = g->band;
    const spl_band_point *point = &band->points.items[g->segment];
    spring->segment = g->segment;
    spring->padding = band->padding;
    measure(spring, point[0].at, point[1].at);
    if (!always && spring->gap > band->padding + band->skin) {
        return;
    }
    /* Near an end of the band, a spring has only a short lever on the point that can move. */
    double lever = 1;
    if (g->segment == 0) {
        stop_short_of(spring, point[0].at, band->robot->body.margin);
        lever = spring->along;
    }
    if (g->segment + 2 == band->points.count) {
        stop_short_of(spring, point[1].at, band->robot->body.margin);
        lever = 1 - spring->along;
    }
    spring->stiffness = SPL_SPRING_FORCE / (spring->padding * spl_max(lever, SPL_LEAST_LEVER));
    spl_spring *kept = SPL_PUSH(band->robot->host, &band->springs);
    if (kept) {
        *kept = *spring;
    }
}

static void set_edge(spl_spring *spring, const spl_shape *shape, uint32_t index) {
    if (shape->kind != SPL_SHAPE_CUBOID) {
        memcpy(spring->edge[0], shape->vertices[index], sizeof shape->vertices[index]);
        memcpy(spring->edge[1], shape->vertices[index], sizeof shape->vertices[index]);
        return;
    }
    const spl_box *box = &shape->bounds;
    const size_t along = index / 4;
    spring->edge[0][along] = box->min[along];
    spring->edge[1][along] = box->max[along];
    for (size_t k = 0; k < 2; k++) {
        const size_t axis = (along + 1 + k) % 3;
        spring->edge[0][axis] = spring->edge[1][axis] =
            index >> k & 1 ? box->max[axis] : box->min[axis];
    }
}

/* The edges of a cuboid that may come to press on a segment, as bits: those that its line passes
 * near, on their outer side. */
static uint32_t facing_edges(const spl_sweep *sweep, const spl_box *box, double skin) {
    const double *from = sweep->piece->from;
    uint32_t edges = 0;
    for (uint32_t along = 0; along < 3; along++) {
        const size_t u = (along + 1) % 3;
        const size_t v = (along + 2) % 3;
        const spl_vec way = {sweep->travel[u], sweep->travel[v]};

        for (uint32_t i = 0; i < 4; i++) {
            const spl_vec offset = {from[u] - (i & 1 ? box->max[u] : box->min[u]),
                                    from[v] - (i & 2 ? box->max[v] : box->min[v])};
            const double part = spl_edge_fraction(way, spl_scale(offset, -1));
            const spl_vec apart = spl_add(offset, spl_scale(way, part));
            const bool faces =
                (i & 1 ? apart.x : -apart.x) >= -skin && (i & 2 ? apart.y : -apart.y) >= -skin;
            edges |= (uint32_t)(faces && spl_dot(apart, apart) <= sweep->radius * sweep->radius)
                     << (4 * along + i);
        }
    }
    return edges;
}

/* Every obstacle within the skin gets a spring, so that crossing it is noticed. */
static bool gather_obstacle(void *context, uint32_t obstacle) {
    const gatherer *g = context;
    spl_robot *robot = g->band->robot;
    const spl_shape *shape = spl_scene_shape(robot->scene, obstacle);
    if (spl_sweep_meets(&g->sweep, shape)) {
        const size_t before = g->band->springs.count;
        uint32_t edges =
            shape->kind == SPL_SHAPE_CUBOID
                ? facing_edges(&g->sweep, &shape->bounds, g->band->skin + g->band->padding)
                : (1U << shape->vertex_count) - 1;
        spl_spring spring = {.obstacle = obstacle, .radius = robot->body.radius + shape->radius};
        for (; edges; edges &= edges - 1) {
            set_edge(&spring, shape, (uint32_t)__builtin_ctz(edges));
            add_spring(g, &spring, false);
        }
        if (g->band->springs.count == before) {
            set_edge(&spring, shape, 0);
            add_spring(g, &spring, true);
        }
    }
    return !spl_scene_halted(robot->scene);
}

static void gather_bounds(const gatherer *g) {
    const spl_robot *robot = g->band->robot;
    const double *at = g->band->points.items[g->segment + 1].at;
    for (size_t i = 0; i < 2 * robot->dimensions; i++) {
        const size_t axis = i / 2;
        const double bound = i % 2 ? robot->bounds.max[axis] : robot->bounds.min[axis];
        if (fabs(at[axis] - bound) < g->band->padding + g->band->skin) {
            spl_spring spring = {.obstacle = SPL_BOUND(axis, i % 2), .along = 1};
            spring.edge[0][axis] = bound;
            spring.normal[axis] = i % 2 ? -1 : 1;
            add_spring(g, &spring, true);
        }
    }
}

bool spl_band_find_springs(spl_elastic_band *band) {
    spl_robot *robot = band->robot;
    const spl_band_point *points = band->points.items;
    spl_body wide = robot->body;
    wide.reach = wide.radius += band->padding + band->skin;
    band->springs.count = 0;
    for (uint32_t i = 0; i + 1 < band->points.count && !spl_scene_halted(robot->scene); i++) {
        const spl_piece piece = spl_piece_line(points[i].at, points[i + 1].at, 3);
        gatherer g = {.band = band, .segment = i};
        spl_sweep_prepare(&g.sweep, &wide, &piece);
        spl_shape_set_visit(&robot->scene->known, &g.sweep.bounds, gather_obstacle, &g);
        if (i + 2 < band->points.count) {
            gather_bounds(&g);
        }
    }
    return !spl_scene_failed(robot->scene);
}

/* Whether the line itself meets the obstacle, so that the springs no longer know its side. */
static bool crosses(const spl_elastic_band *band, const spl_spring *spring) {
    const spl_band_point *point = &band->points.items[spring->segment];
    const spl_body bare = {.margin = band->robot->body.margin};
    const spl_piece piece = spl_piece_line(point[0].trial, point[1].trial, 3);
    return spl_is_obstacle(spring->obstacle) &&
           spl_sweep_touches(&bare, &piece, spl_scene_shape(band->robot->scene, spring->obstacle));
}

static double trial_energy(const spl_spring *spring, const spl_band_point *point) {
    const double moved = spl_max(point[0].moved, point[1].moved);
    if (spring->gap - moved >= spring->padding) {
        return 0;
    }
    spl_spring tried = *spring;
    if (moved > 0) {
        measure(&tried, point[0].trial, point[1].trial);
    }
    const double pressed = spl_max(tried.padding - tried.gap, 0);
    return tried.stiffness * pressed * pressed / 2;
}

double spl_band_trial_energy(const spl_elastic_band *band) {
    const spl_band_point *points = band->points.items;
    const spl_spring *springs = band->springs.items;
    double energy = 0;
    for (size_t i = 0; i + 1 < band->points.count; i++) {
        energy += spl_distance(points[i].trial, points[i + 1].trial, 3);
    }
    for (size_t i = 0; i < band->springs.count; i++) {
        const spl_spring *spring = &springs[i];
        const bool is_new = i == 0 || spring->obstacle != spring[-1].obstacle ||
                            spring->segment != spring[-1].segment;
        if (is_new && crosses(band, spring)) {
            return INFINITY;
        }
        energy += trial_energy(spring, &points[spring->segment]);
    }
    return energy;
}
