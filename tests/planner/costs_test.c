/* Soft costs, gears and lists of sensors, against closed forms and sums that are made here. */
#include "tests/planner/oracle.h"
#include "tests/support/files.h"
#include "tests/support/worlds.h"

#include <criterion/criterion.h>
#include <math.h>

#define PATIENT "planner: {time_limit: 600}\n"
#define POINT "model: {plugin: holonomic2d}\n" PATIENT
#define CART "footprint: [[0.3, 0.2], [-0.3, 0.2], [-0.3, -0.2], [0.3, -0.2]]"

static spl_path_measures measure(spl_planner *planner, const spl_result *result) {
    spl_path_report report;
    spl_path_measures measures;
    cr_assert_eq(result->status, SPL_OK, "%s", result->message);
    cr_assert_eq(
        spl_planner_measure(planner, result->states, result->state_count, &report, &measures, NULL),
        SPL_OK);
    cr_expect_eq(report.fault, SPL_FAULT_NONE);
    cr_expect_float_eq(report.cost, result->cost, 2e-3 * result->cost);
    cr_expect_float_eq(measures.length, result->length, 1e-4);
    cr_expect_leq(result->lower_bound, result->cost);
    return measures;
}

typedef struct measured_plan {
    double cost;
    spl_path_measures measures;
    spl_stats stats;
} measured_plan;

static measured_plan plan_in(spl_world *world) {
    spl_planner *planner = planner_in(world);
    const spl_result *result = spl_planner_plan(planner);
    const measured_plan plan = {result->cost, measure(planner, result), result->stats};
    spl_planner_destroy(planner);
    spl_world_destroy(world);
    return plan;
}

/* Each body is 0.3 from both walls when it keeps to the middle, and pays 2 (1 - 0.3 / 0.4)^2. */
Test(clearance, a_corridor_costs_its_closed_form_for_every_model) {
    static const char walls[] =
        "sensor: {plugin: line_intersection, boxes: [[-5, 0.5, 15, 1], [-5, -1, 15, -0.5]]}\n";
    static const char *const robots[] = {
        "model: {plugin: holonomic2d}\nstart: [0, 0]\ngoal: [10, 0]\nrobot: {radius: 0.2",
        "model: {plugin: dubins}\nstart: [0, 0, 0]\ngoal: [10, 0, 0]\nrobot: {radius: 0.2, "
        "padding: 0.1",
        "model: {plugin: reeds_shepp}\nstart: [0, 0, 0]\ngoal: [10, 0]\nrobot: {" CART};
    for (size_t i = 0; i < sizeof robots / sizeof *robots; i++) {
        const measured_plan plan =
            plan_in(test_world(PATIENT "%s%s, clearance: 0.4}", walls, robots[i]));
        cr_expect_float_eq(plan.cost, 11.25, 1e-3, "%s", robots[i]);
        cr_expect_float_eq(plan.measures.clearance, 0.3, 1e-3, "%s", robots[i]);
    }
}

Test(clearance, a_path_takes_the_middle_of_a_door) {
    const measured_plan plan = plan_in(test_world(
        POINT
        "sensor: {plugin: line_intersection, boxes: [[4, -50, 6, 2], [4, 3, 6, 50]]}\n"
        "robot: {radius: 0.2, clearance: 0.5, clearance_cost: 50}\nstart: [0, 0]\ngoal: [10, 0]"));
    cr_expect_float_eq(plan.measures.clearance, 0.3, 0.01);
}

/* The slot is the shorter by under 1, but costs 4 times 2 (1 - 0.05 / 0.5)^2 more. */
Test(clearance, a_wide_way_beats_a_shorter_narrow_one) {
    static const char *const robots[] = {
        "model: {plugin: holonomic2d}\nstart: [0, 0]\ngoal: [20, 0]\nrobot: {radius: 0.2",
        "model: {plugin: reeds_shepp}\nstart: [0, 0, 0]\ngoal: [20, 0, 0]\nrobot: {" CART,
        "model: {plugin: dubins}\nstart: [0, 0, 0]\ngoal: [20, 0, 0]\nrobot: {radius: 0.2"};
    static const char *const graphs[] = {"sparse", "primitives"};
    for (size_t i = 0; i < 2 * sizeof robots / sizeof *robots; i++) {
        const measured_plan plan = plan_in(test_world(
            "sensor: {plugin: line_intersection, boxes: [[8, 0.25, 12, 1.5], [8, -9, 12, -0.25]]}\n"
            "planner: {time_limit: 600, graph: %s}\n%s, clearance: 0.5}",
            graphs[i % 2], robots[i / 2]));
        cr_expect(plan.cost < 21 && plan.measures.clearance > 0.35, "%s %s: %g", graphs[i % 2],
                  robots[i / 2], plan.cost);
    }
}

Test(clearance, it_holds_in_space) {
    const measured_plan plan = plan_in(
        test_world("model: {plugin: holonomic3d}\n" PATIENT
                   "sensor: {plugin: line_intersection, boxes: [[8, 0.25, -9, 12, 1.5, 9], [8, -9, "
                   "-9, 12, -0.25, 9]]}\n"
                   "robot: {radius: 0.2, clearance: 0.5}\nstart: [0, 0, 0]\ngoal: [20, 0, 0]"));
    cr_expect(plan.cost < 21 && plan.measures.clearance > 0.35, "%g", plan.cost);
}

static double summed_cost(const oracle_world *world, const spl_result *result, double radius,
                          double clearance) {
    double cost = 0;
    for (const double *at = result->states; at < result->states + 2 * (result->state_count - 1);
         at += 2) {
        const double middle[2] = {(at[0] + at[2]) / 2, (at[1] + at[3]) / 2};
        const double lack =
            fmax(1 - (oracle_clearance(world, middle, middle) - radius) / clearance, 0);
        cost += hypot(at[2] - at[0], at[3] - at[1]) * (1 + 2 * lack * lack);
    }
    return cost;
}

Test(clearance, the_cost_is_its_integral_and_beats_the_shortest_paths) {
    for (uint64_t seed = 1; seed <= seed_count(12); seed++) {
        test_random random = {seed};
        const oracle_world shapes = oracle_random_world(&random, 14, 12, false);
        double ends[2][2];
        oracle_random_point(&random, &shapes, 0.25, false, ends[0]);
        oracle_random_point(&random, &shapes, 0.25, false, ends[1]);
        double costs[2] = {0};
        for (int is_soft = 0; is_soft < 2; is_soft++) {
            spl_world *world = test_world(POINT "%s\nrobot: {radius: 0.2, clearance: %g}",
                                          oracle_yaml(&shapes), 0.6 * is_soft);
            spl_planner *planner = planner_in(world);
            spl_planner_set_step(planner, 0.005, NULL);
            const spl_result *result = plan_between(planner, ends[0], ends[1], 2);
            costs[is_soft] =
                result->status == SPL_OK ? summed_cost(&shapes, result, 0.2, 0.6) : INFINITY;
            if (is_soft && result->status == SPL_OK) {
                cr_expect_float_eq(result->cost, costs[1], 1e-3 * costs[1]);
                cr_expect_float_eq(measure(planner, result).clearance,
                                   oracle_path_clearance(&shapes, result, 2) - 0.2, 1e-6);
            }
            spl_planner_destroy(planner);
            spl_world_destroy(world);
        }
        cr_expect_leq(costs[1], costs[0] * 1.001, "seed %lu", (unsigned long)seed);
    }
}

Test(clearance, replanning_answers_as_a_new_planner_does) {
    spl_world *world = test_world(POINT "sensor: {plugin: line_intersection}\nrobot: {radius: 0.2, "
                                        "clearance: 1}\nstart: [0, 0]\ngoal: [10, 0]");
    spl_planner *planner = planner_in(world);
    const spl_shape beside = {.kind = SPL_SHAPE_RECTANGLE, .bounds = {{3, 0.3}, {7, 1}}};
    const double wanted =
        plan_in(test_world(POINT
                           "sensor: {plugin: line_intersection, boxes: [[3, 0.3, 7, 1]]}\n"
                           "robot: {radius: 0.2, clearance: 1}\nstart: [0, 0]\ngoal: [10, 0]"))
            .cost;
    uint32_t id = 0;
    cr_expect_float_eq(spl_planner_plan(planner)->cost, 10, 1e-9);
    spl_planner_add_obstacle(planner, &beside, &id, NULL);
    cr_expect_float_eq(spl_planner_plan(planner)->cost, wanted, 1e-3 * wanted);
    spl_planner_remove_obstacle(planner, id, NULL);
    cr_expect_float_eq(spl_planner_plan(planner)->cost, 10, 1e-9);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}

enum { SIDE = 200 };

static spl_world *graded_world(const unsigned char *cells, const char *rest) {
    spl_config *config = test_config(POINT "sensor: {plugin: grid, width: 200, height: 200, "
                                           "resolution: 0.1, values: costmap, cost_weight: 2}\n%s",
                                     rest);
    spl_world *world = NULL;
    spl_config_attach(config, "sensor.cells", cells, SIDE * SIDE, NULL);
    cr_assert_eq(spl_world_create(config, &world, NULL), SPL_OK);
    spl_config_destroy(config);
    return world;
}

/* Above y = 10 a unit costs 2, so the path bends there by Snell's law. */
Test(grades, a_path_is_refracted_and_follows_a_change) {
    static unsigned char cells[SIDE * SIDE];
    memset(&cells[SIDE * SIDE / 2], 126, SIDE * SIDE / 2);
    double least = INFINITY;
    for (int i = 0; i <= 16000; i++) {
        least = fmin(least, hypot(i / 1000.0, 5) + 2 * hypot(16 - i / 1000.0, 5));
    }
    spl_world *world = graded_world(cells, "start: [2, 5]\ngoal: [18, 15]");
    spl_planner *planner = planner_in(world);
    const spl_result *result = spl_planner_plan(planner);
    measure(planner, result);
    cr_expect(result->cost >= least - 1e-6 && result->cost < 1.002 * least, "%g", result->cost);
    double rates[3];
    spl_planner_cost_rates(planner, (const double[]){1, 1, 1, 11, -1, 11}, 3, rates, NULL);
    cr_expect(rates[0] == 0 && rates[1] == 1 && rates[2] == 0);

    memset(cells, 0, sizeof cells);
    spl_planner_region_changed(planner, NULL, NULL);
    cr_expect_float_eq(spl_planner_plan(planner)->cost, hypot(16, 10), 1e-6);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}

Test(grades, only_cells_near_the_path_are_read) {
    static unsigned char cells[SIDE * SIDE];
    cells[22 * SIDE + 40] = 254;
    const measured_plan plan = plan_in(
        graded_world(cells, "robot: {radius: 0.1, clearance: 0.4}\nstart: [2, 2]\ngoal: [6, 2]"));
    cr_expect_gt(plan.measures.clearance, 0.25);
    cr_expect_lt(plan.stats.data_read, SIDE * SIDE / 5);
}

/* To a pose 30 behind, a car backs up, or drives two half turns and a straight. */
Test(gears, a_car_turns_round_once_reversing_costs_more) {
    static const char car[] =
        PATIENT "model: {plugin: reeds_shepp, reverse_cost: %g, cusp_cost: 5}\n"
                "sensor: {plugin: line_intersection}\nstart: [0, 0, 0]\ngoal: [-30, 0, 0]";
    const measured_plan backed = plan_in(test_world(car, 1.1));
    const measured_plan turned = plan_in(test_world(car, 2.0));
    cr_expect_float_eq(backed.cost, 33, 1e-6);
    cr_expect_float_eq(backed.measures.reverse_length, 30, 1e-6);
    cr_expect(isinf(backed.measures.clearance));
    cr_expect_float_eq(turned.cost, 30 + 4 * acos(0), 1e-6);
    cr_expect_eq(turned.measures.reverse_length, 0);
}

Test(gears, every_change_is_counted_on_every_graph) {
    static const char *const graphs[] = {"sparse", "primitives", "subproblems", "lattice"};
    for (size_t i = 0; i < sizeof graphs / sizeof *graphs; i++) {
        spl_world *world =
            test_world("model: {plugin: reeds_shepp, reverse_cost: 1.5, cusp_cost: 0.7}\n"
                       "sensor: {plugin: line_intersection, segments: [[-9, 0.75, 9, 0.75], [-9, "
                       "-0.75, 9, -0.75]]}\n"
                       "planner: {time_limit: 600, graph: %s, lattice: {connectivity: 2}}\nbounds: "
                       "{min: [-3, -1], max: [3, 1]}\n"
                       "start: [0, 0, 0]\ngoal: [0, 0, 180deg]",
                       graphs[i]);
        spl_planner *planner = planner_in(world);
        const spl_result *result = spl_planner_plan(planner);
        size_t cusps = 0;
        for (size_t step = 1; step + 1 < result->state_count; step++) {
            cusps += result->directions[step] != result->directions[step - 1];
        }
        const spl_path_measures measures = measure(planner, result);
        cr_expect(cusps >= 2 && measures.cusps == cusps, "%s", graphs[i]);
        cr_expect_float_eq(result->cost,
                           measures.length + 0.5 * measures.reverse_length + 0.7 * (double)cusps,
                           1e-4, "%s", graphs[i]);
        spl_planner_destroy(planner);
        spl_world_destroy(world);
    }
}

Test(layers, a_list_plans_as_one_sensor_with_all_its_obstacles) {
    test_write("wall.map",
               "type octile\nheight 5\nwidth 6\nmap\n......\n..@...\n..@...\n..@...\n......\n");
    static const char query[] =
        POINT "robot: {radius: 0.2, clearance: %g}\nstart: [0.5, 1.5]\ngoal: [5.5, 1.5]\n"
              "bounds: {min: [0, 0], max: [6, 5]}\nsensor: %s";
    const char *list = test_format("[{plugin: grid, map: %s, outside: free}, {plugin: "
                                   "line_intersection, boxes: [[2, -1, 3, 1]]}]",
                                   test_path("wall.map"));
    for (int is_soft = 0; is_soft < 2; is_soft++) {
        const double wanted =
            plan_in(test_world(query, 0.3 * is_soft,
                               "{plugin: line_intersection, boxes: [[2, -1, 3, 4]]}"))
                .cost;
        cr_expect_float_eq(plan_in(test_world(query, 0.3 * is_soft, list)).cost, wanted,
                           2e-3 * wanted);
    }
}

Test(costs, those_that_make_no_sense_are_refused) {
    static const char *const faults[][2] = {
        {"model: {plugin: reeds_shepp, cusp_cost: -1}\nsensor: {plugin: line_intersection}",
         "cusp_cost"},
        {"model: {plugin: reeds_shepp, reverse_cost: .inf}\nsensor: {plugin: line_intersection}",
         "reverse_cost"},
        {"model: {plugin: dubins, reverse_cost: 2}\nsensor: {plugin: line_intersection}",
         "reverse_cost"},
        {POINT "sensor: {plugin: line_intersection}\nrobot: {clearance: -1}", "clearance"},
        {POINT "sensor: {plugin: line_intersection}\nrobot: {clearance: 1, clearance_cost: .nan}",
         "clearance_cost"},
        {POINT "sensor: {plugin: grid, map: x.yaml, cost_weight: -1}", "cost_weight"},
        {POINT "sensor: []", "from 1 to 16 sensors"},
        {POINT "sensor: [{plugin: line_intersection}, {plugin: line_intersection, boxes: [[0, 0, "
               "0, 1, 1, 1]]}]",
         "has data in 3"}};
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) {
        test_expect_error(test_refusal("%s", faults[i][0]), SPL_BAD_INPUT, faults[i][1]);
    }
}

Test(grades, an_arc_pays_for_the_cells_that_it_crosses) {
    static unsigned char cells[SIDE * SIDE];
    test_random random = {5};
    for (size_t i = 0; i < sizeof cells; i++) {
        cells[i] = (unsigned char)test_integer(&random, 0, 252);
    }
    spl_world *world = graded_world(cells, "");
    void *session = NULL;
    spl_services services;
    spl_services_init(&services);
    cr_assert(world->sensor.open(world->sensor_self, &services.host, &session));
    for (int trial = 0; trial < 60; trial++) {
        const double radius = pow(10, test_uniform(&random, -1.5, 1.3));
        const double first = test_uniform(&random, -4, 4);
        spl_piece arc = {.centre = {test_uniform(&random, 0, 20), test_uniform(&random, 0, 20)},
                         .turn = test_uniform(&random, -6, 6)};
        double wanted = 0;
        for (int i = 0; i <= 100000; i++) {
            double *at = i == 0 ? arc.from : arc.to;
            at[0] = arc.centre[0] + radius * cos(first + arc.turn * i / 100000);
            at[1] = arc.centre[1] + radius * sin(first + arc.turn * i / 100000);
            if (i > 0 && fmin(at[0], at[1]) >= 0 && fmax(at[0], at[1]) < 20) {
                wanted += 2 / 252.0 * cells[(int)(10 * at[1]) * SIDE + (int)(10 * at[0])] / 100000;
            }
        }
        double rate = 0;
        cr_assert(world->sensor.cost_rate(world->sensor_self, session, &arc, &rate));
        cr_expect_float_eq(rate, wanted, 5e-4, "trial %d", trial);
    }
    world->sensor.close(world->sensor_self, &services.host, session);
    spl_world_destroy(world);
}
