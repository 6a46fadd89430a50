/* Plane worlds, and their shortest paths by brute force. */
#include "tests/planner/oracle.h"

#include "tests/support/files.h"

#include <criterion/criterion.h>
#include <math.h>
#include <stdlib.h>

/* The graph's nodes are the corners of a regular polygon around every vertex: a square of this
 * half-side for a point, and one of DISC_SIDES for a disc. */
#define STAND_OFF 1e-7
#define DISC_SIDES 128
#define NODES 5000

static double pick(test_random *random, double low, double high, bool whole) {
    return whole ? test_integer(random, (int)low, (int)high) : test_uniform(random, low, high);
}

static double side_of(const double *a, const double *b, const double *point) {
    return (b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0]);
}

oracle_shape oracle_random_shape(test_random *random, double side, bool whole) {
    const double x = pick(random, 0, side, whole);
    const double y = pick(random, 0, side, whole);
    const double u = pick(random, 1, 3, whole);
    const double v = pick(random, 1, 3, whole);
    const double slant = pick(random, -3, 3, whole);
    switch (test_integer(random, 0, 3)) {
    case 0:
        return (oracle_shape){2, {{x, y}, {x + u, y + slant}}};
    case 1:
        return (oracle_shape){2, {{x, y}, {x, y + v}}};
    case 2:
        return (oracle_shape){3, {{x, y}, {x + u, y}, {x + slant, y + v}}};
    default:
        return (oracle_shape){4, {{x, y}, {x + u, y}, {x + u, y + v}, {x, y + v}}};
    }
}

oracle_world oracle_random_world(test_random *random, int count, double side, bool whole) {
    oracle_world world = {.side = side, .count = count};
    for (int i = 0; i < count; i++) {
        world.shapes[i] = oracle_random_shape(random, side, whole);
    }
    return world;
}

void oracle_random_point(test_random *random, const oracle_world *world, double clearance,
                         bool whole, double *point) {
    do {
        point[0] = pick(random, 0, 2 * world->side, whole) / 2;
        point[1] = pick(random, 0, 2 * world->side, whole) / 2;
    } while (oracle_clearance(world, point, point) <= clearance);
}

const char *oracle_yaml(const oracle_world *world) {
    const char *segments = "";
    const char *polygons = "";
    for (int i = 0; i < world->count; i++) {
        const oracle_shape *shape = &world->shapes[i];
        const char *points = "";
        for (int k = 0; k < shape->count; k++) {
            points = test_format(shape->count == 2 ? "%s%.17g, %.17g, " : "%s[%.17g, %.17g], ",
                                 points, shape->at[k][0], shape->at[k][1]);
        }
        const char **list = shape->count == 2 ? &segments : &polygons;
        *list = test_format("%s[%s], ", *list, points);
    }
    return test_format("sensor: {plugin: line_intersection, segments: [%s], polygons: [%s]}\n"
                       "bounds: {min: [0, 0], max: [%.17g, %.17g]}\n",
                       segments, polygons, world->side, world->side);
}

spl_shape oracle_as_shape(const oracle_shape *shape) {
    spl_shape made = {.kind = shape->count == 2 ? SPL_SHAPE_SEGMENT : SPL_SHAPE_POLYGON,
                      .vertex_count = (uint32_t)shape->count};
    for (int i = 0; i < shape->count; i++) {
        made.vertices[i][0] = shape->at[i][0];
        made.vertices[i][1] = shape->at[i][1];
    }
    return made;
}

static double square_to_segment(const double *point, const double *a, const double *b) {
    const double x = b[0] - a[0];
    const double y = b[1] - a[1];
    const double along = (point[0] - a[0]) * x + (point[1] - a[1]) * y;
    const double t = along <= 0 ? 0 : along >= x * x + y * y ? 1 : along / (x * x + y * y);
    return pow(a[0] + t * x - point[0], 2) + pow(a[1] + t * y - point[1], 2);
}

/* Lines that are collinear but for rounding do not cross: their distance decides. */
static bool straddles(const double *a, const double *b, const double *c, const double *d) {
    const double first = side_of(a, b, c);
    const double second = side_of(a, b, d);
    return first * second < 0 && fabs(first - second) > 1e-12;
}

double oracle_clearance(const oracle_world *world, const double *from, const double *to) {
    double square = INFINITY;
    for (int i = 0; i < world->count; i++) {
        const oracle_shape *shape = &world->shapes[i];
        bool is_inside = shape->count > 2;
        for (int k = 0; k < shape->count; k++) {
            const double *a = shape->at[k];
            const double *b = shape->at[(k + 1) % shape->count];
            if (straddles(a, b, from, to) && straddles(from, to, a, b)) {
                return 0;
            }
            is_inside = is_inside && side_of(a, b, from) >= 0;
            const double squares[3] = {square_to_segment(from, a, b), square_to_segment(to, a, b),
                                       square_to_segment(a, from, to)};
            for (int j = 0; j < 3; j++) {
                square = squares[j] < square ? squares[j] : square;
            }
        }
        if (is_inside) {
            return 0;
        }
    }
    return sqrt(square);
}

double oracle_path_clearance(const oracle_world *world, const spl_result *result, size_t size) {
    double least = INFINITY;
    for (size_t i = 0; i + 1 < result->state_count; i++) {
        const double *state = &result->states[i * size];
        least = fmin(least, oracle_clearance(world, state, state + size));
    }
    return least;
}

static int list_nodes(const oracle_world *world, double radius, double (*nodes)[2], int count) {
    const int sides = radius > 0 ? DISC_SIDES : 4;
    const double half_angle = acos(-1) / sides;
    const double reach = (radius + STAND_OFF) / cos(half_angle);
    for (int i = 0; i < world->count; i++) {
        for (int k = 0; k < sides * world->shapes[i].count; k++) {
            cr_assert_lt(count, NODES);
            double *node = nodes[count];
            node[0] = world->shapes[i].at[k / sides][0] + reach * cos((2 * k + 1) * half_angle);
            node[1] = world->shapes[i].at[k / sides][1] + reach * sin((2 * k + 1) * half_angle);
            count += fmin(node[0], node[1]) >= 0 && fmax(node[0], node[1]) <= world->side &&
                     oracle_clearance(world, node, node) > radius + STAND_OFF / 10;
        }
    }
    return count;
}

double oracle_shortest(const oracle_world *world, const double *start, const double *goal,
                       double radius) {
    double nodes[NODES][2] = {{start[0], start[1]}, {goal[0], goal[1]}};
    const int count = list_nodes(world, radius, nodes, 2);
    double costs[NODES] = {0};
    bool done[NODES] = {false};
    for (int i = 1; i < count; i++) {
        costs[i] = INFINITY;
    }
    for (int at = 0; at != 1 && costs[at] < INFINITY;) {
        done[at] = true;
        int next = 1;
        for (int i = 1; i < count; i++) {
            const double cost =
                costs[at] + hypot(nodes[i][0] - nodes[at][0], nodes[i][1] - nodes[at][1]);
            if (cost < costs[i] &&
                oracle_clearance(world, nodes[at], nodes[i]) > radius + STAND_OFF / 10) {
                costs[i] = cost;
            }
            next = !done[i] && costs[i] < costs[next] ? i : next;
        }
        at = next;
    }
    return costs[1];
}

const spl_result *plan_between(spl_planner *planner, const double *start, const double *goal,
                               size_t size) {
    cr_assert_eq(spl_planner_set_start(planner, start, size, NULL), SPL_OK);
    cr_assert_eq(spl_planner_set_goal(planner, goal, size, NULL), SPL_OK);
    return spl_planner_plan(planner);
}

spl_planner *planner_in(const spl_world *world) {
    spl_planner *planner = NULL;
    spl_error error;
    cr_assert_eq(spl_planner_create(world, &planner, &error), SPL_OK, "%s", error.message);
    return planner;
}

uint64_t seed_count(uint64_t usual) {
    const char *wanted = getenv("SPARSEPLAN_SEEDS");
    return wanted ? strtoull(wanted, NULL, 10) : usual;
}
