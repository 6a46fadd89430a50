/* The primitives graph alone, and what it gives when it is cut short. */
#include "core/planner/state.h"
#include "tests/planner/rooms.h"
#include "tests/support/files.h"
#include "tests/support/worlds.h"

#include <criterion/criterion.h>
#include <math.h>

#define RADIUS 0.2

/* Two walls that make a slalom. */
static const oracle_world slalom = {
    8, 2, {{4, {{2.5, -1}, {3, -1}, {3, 5}, {2.5, 5}}}, {4, {{5, 3}, {5.5, 3}, {5.5, 9}, {5, 9}}}}};

/* The edge of a wall, for what is too slow for the slalom. */
static const oracle_world kerb = {8, 1, {{4, {{1.7, -1}, {2, -1}, {2, 1}, {1.7, 1}}}}};

typedef struct crossing {
    const char *model;
    const oracle_world *world;
    double goal[4]; /* from 1, 1 */
} crossing;

static double cost_of(crossing c, const char *searcher, const char *planner_keys,
                      bool to_position) {
    spl_world *world =
        test_world("model: {plugin: %s}\nsearcher: {plugin: %s}\n%s"
                   "robot: {radius: %g}\nplanner: {time_limit: 1000, memory_limit: 32, %s}",
                   c.model, searcher, oracle_yaml(c.world), RADIUS, planner_keys);
    const size_t size = spl_world_describe(world)->state_size;
    const double start[4] = {1, 1};
    const double *goal = c.goal;
    const size_t goal_size = to_position ? 2 : size;
    spl_planner *planner = planner_in(world);
    spl_planner_set_step(planner, 0.02, NULL);
    cr_assert_eq(spl_planner_set_start(planner, start, size, NULL), SPL_OK);
    cr_assert_eq(spl_planner_set_goal(planner, goal, goal_size, NULL), SPL_OK);
    const spl_result *result = spl_planner_plan(planner);
    cr_assert(result->status == SPL_OK && result->final, "%s, %s: %s", c.model, searcher,
              result->message);
    cr_expect_arr_eq(result->states, start, size * sizeof *start);
    cr_expect_arr_eq(&result->states[(result->state_count - 1) * size], goal,
                     goal_size * sizeof *goal);
    /* The chords between its states cut its curves a little. */
    cr_expect_gt(oracle_path_clearance(c.world, result, size), RADIUS - 1e-3, "%s", c.model);
    spl_path_report report;
    cr_assert_eq(spl_planner_check(planner, result->states, result->state_count, &report, NULL),
                 SPL_OK);
    cr_expect_eq(report.fault, SPL_FAULT_NONE, "%s, %s", c.model, searcher);
    const double cost = result->cost;
    spl_planner_destroy(planner);
    spl_world_destroy(world);
    return cost;
}

static void expect_like_the_sparse_graph(crossing c, const char *searcher) {
    for (int to_position = 0; to_position < 2; to_position++) {
        const double sparse = cost_of(c, "astar", "graph: sparse", to_position);
        const double cost = cost_of(c, searcher, "graph: primitives", to_position);
        cr_expect_leq(cost, 1.05 * sparse, "%s, %s, goal %d: %g, against %g", c.model, searcher,
                      to_position, cost, sparse);
    }
}

static void expect_with_every_searcher(crossing c) {
    static const char *const searchers[] = {"astar", "lpastar", "dstar_lite"};
    for (size_t i = 0; i < sizeof searchers / sizeof *searchers; i++) {
        expect_like_the_sparse_graph(c, searchers[i]);
    }
    cost_of(c, "astar", "graph: primitives, refine: false, sensing: path", false);
}

static crossing through_the_slalom(const char *model) { return (crossing){model, &slalom, {7, 7}}; }

static crossing over_the_kerb(const char *model) { return (crossing){model, &kerb, {2.7, 1}}; }

Test(primitives, serve_holonomic2d) {
    const crossing c = through_the_slalom("holonomic2d");
    expect_with_every_searcher(c);
    const double best = oracle_shortest(&slalom, (double[]){1, 1}, c.goal, RADIUS);
    const double cost = cost_of(c, "astar", "graph: primitives", false);
    cr_expect(cost > 0.999 * best && cost < 1.02 * best, "%g, against %g", cost, best);
}

Test(primitives, serve_dubins) {
    expect_with_every_searcher(through_the_slalom("dubins, turning_radius: 0.6"));
}

Test(primitives, serve_reeds_shepp) {
    expect_with_every_searcher(through_the_slalom("reeds_shepp, turning_radius: 0.6"));
}

Test(primitives, serve_the_diff_drive_example) {
    expect_with_every_searcher(through_the_slalom("diff_drive"));
}

Test(primitives, serve_the_double_integrator) {
    expect_with_every_searcher(over_the_kerb("double_integrator"));
}

Test(primitives, take_the_double_integrator_through_a_slalom) {
    cost_of(through_the_slalom("double_integrator"), "astar", "graph: primitives", false);
}

/* It knows only the released interface, and scans every edge at every step. */
Test(primitives, run_through_the_example_searcher) {
    expect_like_the_sparse_graph(over_the_kerb("holonomic2d"), "plain_astar");
    expect_like_the_sparse_graph(over_the_kerb("reeds_shepp, turning_radius: 0.6"), "plain_astar");
}

/* It has many more bins than a car, so it should get by on the guide's bends. */
Test(primitives, are_not_needed_by_the_double_integrator_on_a_map) {
    spl_world *world = test_world("model: {plugin: double_integrator}\nrobot: {radius: 0.25}\n"
                                  "sensor: {plugin: grid, map: '%s'}\n"
                                  "planner: {time_limit: 1000, memory_limit: 32}",
                                  test_source("configs/office-map.yaml"));
    spl_planner *planner = planner_in(world);
    const spl_result *result =
        plan_between(planner, (double[]){1.3, 1.3, 0, 0}, (double[]){20.1, 12.8, 0, 0}, 4);
    cr_expect_eq(result->status, SPL_OK, "%s", result->message);
    cr_expect_lt(result->stats.sensor_queries, 20000);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}

/* Round an upright edge of the box: 2 sqrt(2.5) + 1. */
Test(primitives, serve_holonomic3d) {
    spl_world *world =
        test_world("model: {plugin: holonomic3d}\nplanner: {graph: primitives, time_limit: 1000}\n"
                   "sensor: {plugin: line_intersection, boxes: [[1.5, -0.5, -2, 2.5, 2, 2]]}");
    spl_planner *planner = planner_in(world);
    const spl_result *result = plan_between(planner, (double[]){0, 0, 0}, (double[]){4, 0, 0}, 3);
    cr_expect_float_eq(result->cost, 2 * sqrt(2.5) + 1, 1e-3);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}

/* Counts a planner's looks at its limits, and brings one on at one of them. */
static struct {
    spl_planner *planner;
    bool (*should_stop)(spl_host *host); /* the real one */
    spl_status limit;
    size_t calls;
    size_t fatal_call;
} ambush;

static bool should_stop(spl_host *host) {
    if (++ambush.calls == ambush.fatal_call) {
        if (ambush.limit == SPL_CANCELLED) {
            spl_planner_cancel(ambush.planner);
        } else {
            ambush.planner->services.memory_limit = 1;
        }
    }
    return ambush.should_stop(host);
}

static room_answer plan_until(const room_query *query, const spl_world *world, size_t fatal_call) {
    ambush.planner = room_planner(world, ROOM_AS_IT_IS);
    ambush.should_stop = ambush.planner->services.host.should_stop;
    ambush.planner->services.host.should_stop = should_stop;
    ambush.calls = 0;
    ambush.fatal_call = fatal_call;
    const spl_result *result = spl_planner_plan(ambush.planner);
    cr_expect_eq(result->final, fatal_call == 0);
    const room_answer answer = room_judge(query, ROOM_AS_IT_IS, result);
    spl_planner_destroy(ambush.planner);
    return answer;
}

/* The cart has to go to a junction to turn round. That costs far more than a disc's way, so the
 * search goes on long after its first path. */
static void expect_best_so_far(spl_status limit, const char *planner) {
    enum { PARTS = 8 };
    const room_query query = {{"reeds_shepp", 0.5, 0.55, 0.55, 0.3},
                              {7, 4},
                              {{0, 1.2, 3, 4}, {4.5, 1.2, 7, 4}},
                              {1, 0.6, 0},
                              {1, 0.6, 3.14}};
    spl_world *world = room_world(&query, ROOM_AS_IT_IS, NULL, planner);
    ambush.limit = limit;
    const room_answer whole = plan_until(&query, world, 0);
    cr_assert_eq(whole.status, SPL_OK);
    const size_t calls = ambush.calls;
    double last = INFINITY;
    for (size_t part = 0; part < PARTS; part++) {
        const room_answer answer = plan_until(&query, world, 1 + part * calls / PARTS);
        cr_expect_eq(answer.status, limit, "part %zu: %s", part, spl_status_name(answer.status));
        cr_expect(part > 0 || isinf(answer.cost));
        cr_expect(part < PARTS / 2 || isfinite(answer.cost), "no path after part %zu", part);
        /* Refinement may pay a little to be rid of a short stretch. */
        cr_expect_leq(answer.cost, 1.01 * last, "part %zu: %g after %g", part, answer.cost, last);
        cr_expect_leq(answer.lower_bound, whole.cost);
        last = answer.cost;
    }
    spl_world_destroy(world);
}

Test(anytime, a_cancellation_returns_the_best_path_so_far) {
    expect_best_so_far(SPL_CANCELLED, "graph: sparse");
}

Test(anytime, a_memory_limit_returns_the_best_path_so_far) {
    expect_best_so_far(SPL_MEMORY_LIMIT, "graph: primitives");
}
