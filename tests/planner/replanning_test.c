/* A planner that is told of changes answers as a fresh one would. */
#include "tests/planner/oracle.h"
#include "tests/support/files.h"
#include "tests/support/worlds.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

static const char *const searchers[] = {"astar", "lpastar", "dstar_lite"};

typedef struct replanning_robot {
    const char *yaml;
    size_t state_size;
    double radius;
    double tolerance; /* on the cost, relative */
    int shapes;
} replanning_robot;

/* A changing world, and the planner that is kept through the changes. */
typedef struct replanning_run {
    test_random random;
    const replanning_robot *robot;
    const char *settings;
    bool whole;
    oracle_world shapes; /* the sensor's come first, and then those that were added */
    int fixed;
    uint32_t ids[ORACLE_SHAPES];
    double ends[2][3];
    spl_planner *planner;
    const spl_result *result;
} replanning_run;

static void move_end(replanning_run *run, int end) {
    const double clearance = run->robot->radius + 1e-3;
    oracle_random_point(&run->random, &run->shapes, clearance, run->whole, run->ends[end]);
    run->ends[end][2] = test_uniform(&run->random, -3, 3);
}

static void advance(replanning_run *run) {
    const int last = (int)run->result->state_count - 1;
    const size_t size = run->robot->state_size;
    if (last > 0) {
        const size_t at = (size_t)test_integer(&run->random, 1, (last + 1) / 2);
        memcpy(run->ends[0], &run->result->states[at * size], size * sizeof(double));
    }
}

static void change_something(replanning_run *run) {
    oracle_world *shapes = &run->shapes;
    const int choice = test_integer(&run->random, 0, 9);
    if (choice < 4) {
        shapes->shapes[shapes->count] = oracle_random_shape(&run->random, shapes->side, run->whole);
        const spl_shape shape = oracle_as_shape(&shapes->shapes[shapes->count]);
        cr_assert_eq(
            spl_planner_add_obstacle(run->planner, &shape, &run->ids[shapes->count++], NULL),
            SPL_OK);
    } else if (choice < 6 && shapes->count > run->fixed) {
        const int gone = test_integer(&run->random, run->fixed, --shapes->count);
        cr_assert_eq(spl_planner_remove_obstacle(run->planner, run->ids[gone], NULL), SPL_OK);
        shapes->shapes[gone] = shapes->shapes[shapes->count];
        run->ids[gone] = run->ids[shapes->count];
    } else if (choice < 8) {
        advance(run);
    } else {
        move_end(run, test_integer(&run->random, 0, 2) == 0);
    }
}

static void expect_as_fresh(const replanning_run *run, const char *label) {
    spl_world *world = test_world("%s%s", run->settings, oracle_yaml(&run->shapes));
    spl_planner *planner = planner_in(world);
    const spl_result *fresh =
        plan_between(planner, run->ends[0], run->ends[1], run->robot->state_size);
    const spl_result *kept = run->result;
    cr_assert_eq(kept->status, fresh->status, "%s: %s, not %s", label,
                 spl_status_name(kept->status), spl_status_name(fresh->status));
    if (kept->status == SPL_OK) {
        cr_assert_float_eq(kept->cost, fresh->cost, run->robot->tolerance * fresh->cost + 1e-5,
                           "%s: %.9g, not %.9g", label, kept->cost, fresh->cost);
        /* A car's arcs are given as chords. */
        const double sag = run->robot->state_size == 3 ? 1e-3 : 1e-9;
        cr_assert_geq(oracle_path_clearance(&run->shapes, kept, run->robot->state_size),
                      run->robot->radius - sag, "%s", label);
    }
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}

static void replan_through_changes(const replanning_robot *subject, uint64_t seeds) {

    for (uint64_t seed = 0; seed < seed_count(seeds); seed++) {
        replanning_run run = {.random = {seed}, .robot = subject, .fixed = subject->shapes};
        run.whole = subject->state_size == 2 && seed % 4 < 2;
        run.settings = test_format("%s\nsearcher: {plugin: %s}\nplanner: {sensing: %s}\n",
                                   subject->yaml, searchers[seed % 3], seed % 2 ? "path" : "edge");
        run.shapes = oracle_random_world(&run.random, run.fixed, 14, run.whole);
        spl_world *world = test_world("%s%s", run.settings, oracle_yaml(&run.shapes));
        run.planner = planner_in(world);
        cr_assert_eq(spl_planner_set_step(run.planner, 0.7, NULL), SPL_OK);
        move_end(&run, 0);
        move_end(&run, 1);
        for (int step = 0; step < 25; step++) {
            run.result = plan_between(run.planner, run.ends[0], run.ends[1], subject->state_size);
            expect_as_fresh(&run, test_format("seed %d, step %d", (int)seed, step));
            change_something(&run);
        }
        spl_planner_destroy(run.planner);
        spl_world_destroy(world);
    }
}

Test(replanning, a_point_pays_what_a_fresh_plan_would) {
    replan_through_changes(&(replanning_robot){"model: {plugin: holonomic2d}", 2, 0, 0, 16}, 120);
}

Test(replanning, a_disc_pays_what_a_fresh_plan_would) {
    replan_through_changes(
        &(replanning_robot){"model: {plugin: holonomic2d}\nrobot: {radius: 0.23}", 2, 0.23, 5e-4,
                            12},
        60);
}

Test(replanning, a_dubins_car_pays_about_what_a_fresh_plan_would) {
    replan_through_changes(
        &(replanning_robot){"model: {plugin: dubins, turning_radius: 0.4}\nrobot: {radius: 0.1}", 3,
                            0.1, 0.02, 5},
        6);
}

Test(replanning, a_reeds_shepp_car_pays_about_what_a_fresh_plan_would) {
    replan_through_changes(
        &(replanning_robot){
            "model: {plugin: reeds_shepp, turning_radius: 0.4}\nrobot: {radius: 0.1}", 3, 0.1, 0.02,
            5},
        6);
}

Test(replanning, senses_again_only_what_a_change_can_affect) {
    test_random random = {6};
    oracle_world shapes = oracle_random_world(&random, 60, 27, false);
    spl_world *world = test_world("model: {plugin: holonomic2d}\n%s", oracle_yaml(&shapes));
    spl_planner *planner = planner_in(world);
    const spl_result *result = plan_between(planner, (double[]){0, 0}, (double[]){27, 20}, 2);
    cr_assert_eq(result->status, SPL_OK);
    const spl_stats first = result->stats;

    /* A pillar on the path's first straight. */
    const double *at = result->states;
    const double along = 0.5 / hypot(at[2], at[3]);
    const spl_shape pillar = {
        .vertex_count = 1, .radius = 0.01, .vertices = {{at[2] * along, at[3] * along}}};
    const double cost = result->cost;
    cr_assert_eq(spl_planner_add_obstacle(planner, &pillar, NULL, NULL), SPL_OK);
    result = spl_planner_plan(planner);
    cr_assert_gt(result->cost, cost);
    cr_assert_lt(result->stats.sensor_queries * 4, first.sensor_queries);
    cr_assert_lt(result->stats.expansions * 2, first.expansions);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}

Test(replanning, keeps_its_graph_in_proportion_however_often_the_start_moves) {
    test_random random = {6};
    const oracle_world shapes = oracle_random_world(&random, 60, 27, false);
    spl_world *world = test_world("model: {plugin: holonomic2d}\n%s", oracle_yaml(&shapes));
    spl_planner *planners[2] = {planner_in(world), planner_in(world)};
    uint64_t most[2] = {0};
    for (int step = 0; step < 300; step++) {
        double start[2];
        oracle_random_point(&random, &shapes, 1e-3, false, start);
        spl_planner_forget(planners[1], SPL_FORGET_SEARCH);
        for (size_t i = 0; i < 2; i++) {
            const uint64_t nodes =
                plan_between(planners[i], start, (double[]){27, 20}, 2)->stats.nodes;
            most[i] = nodes > most[i] ? nodes : most[i];
        }
    }
    cr_assert_lt(most[0], 4 * most[1]);
    spl_planner_destroy(planners[0]);
    spl_planner_destroy(planners[1]);
    spl_world_destroy(world);
}

static uint32_t add_square(spl_planner *planner, double x, double y) {
    const spl_shape square = {.kind = SPL_SHAPE_RECTANGLE, .bounds = {{x, y - 4}, {x + 2, y + 3}}};
    uint32_t id = 0;
    cr_assert_eq(spl_planner_add_obstacle(planner, &square, &id, NULL), SPL_OK);
    return id;
}

Test(replanning, removed_obstacles_are_freed_and_the_rest_keep_their_ids) {
    enum { COUNT = 20000 };
    spl_world *world = test_world("model: {plugin: holonomic2d}\nsensor: {plugin: "
                                  "line_intersection}\nstart: [0, 0]\ngoal: [10, 0]");
    spl_planner *planner = planner_in(world);
    const uint32_t first = add_square(planner, 4, 50);
    const uint32_t lasting = add_square(planner, 4, 0);
    cr_assert_eq(spl_planner_remove_obstacle(planner, first, NULL), SPL_OK);

    /* One at a time, and then all at once. */
    for (int i = 0; i < COUNT; i++) {
        const uint32_t id = add_square(planner, 4, 50);
        cr_assert_float_eq(spl_planner_plan(planner)->cost, 12, 1e-5);
        cr_assert_eq(spl_planner_remove_obstacle(planner, id, NULL), SPL_OK);
    }
    const uint64_t little = COUNT * sizeof(spl_shape) / 10;
    cr_expect_lt(spl_planner_plan(planner)->stats.memory, little);
    static uint32_t ids[COUNT];
    for (int i = 0; i < COUNT; i++) {
        ids[i] = add_square(planner, i, 50);
    }
    for (int i = 0; i < COUNT; i++) {
        cr_assert_eq(spl_planner_remove_obstacle(planner, ids[i], NULL), SPL_OK);
    }
    cr_expect_lt(spl_planner_plan(planner)->stats.memory, little);

    cr_expect_eq(spl_planner_remove_obstacle(planner, first, NULL), SPL_BAD_INPUT);
    cr_expect_float_eq(spl_planner_plan(planner)->cost, 12, 1e-5);
    cr_expect_eq(spl_planner_remove_obstacle(planner, lasting, NULL), SPL_OK);
    cr_expect_float_eq(spl_planner_plan(planner)->cost, 10, 1e-5);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}
