/* A planner that lives as long as a robot's node: its limit, body and sensor change, and its
 * queries are cancelled. After a change it must answer as a new planner does. */
#include "tests/planner/oracle.h"
#include "tests/support/files.h"
#include "tests/support/worlds.h"

#include <criterion/criterion.h>
#include <math.h>

#define AT(...) ((const double[]){__VA_ARGS__})
#define PATIENT "planner: {time_limit: 600}\n"
#define POINT "model: {plugin: holonomic2d}\n" PATIENT
#define BOX "sensor: {plugin: line_intersection, boxes: [[4, -3, 6, 4]]}\n"

typedef spl_status section_setter(spl_planner *, const spl_config *, spl_error *);

static spl_error set(section_setter *setter, spl_planner *planner, spl_config *config) {
    spl_error error = {SPL_OK, ""};
    setter(planner, config, &error);
    spl_config_destroy(config);
    return error;
}

static double cost_between(spl_planner *planner, const double *start, const double *goal) {
    const spl_result *result =
        plan_between(planner, start, goal, spl_planner_describe(planner)->state_size);
    return result->status == SPL_OK ? result->cost : -(double)result->status;
}

static double cost_afresh(spl_config *config, const double *start, const double *goal) {
    spl_world *world = NULL;
    cr_assert_eq(spl_world_create(config, &world, NULL), SPL_OK);
    spl_planner *planner = planner_in(world);
    const double cost = cost_between(planner, start, goal);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
    return cost;
}

Test(live, the_time_limit_is_the_planners_own) {
    spl_world *world = test_world(POINT BOX);
    spl_planner *hurried = planner_in(world);
    spl_planner *other = planner_in(world);
    cr_assert_eq(spl_planner_set_time_limit(hurried, 1e-300, NULL), SPL_OK);
    cr_expect_eq(spl_planner_set_time_limit(hurried, 0, NULL), SPL_BAD_INPUT);
    cr_expect_eq(spl_planner_set_time_limit(hurried, NAN, NULL), SPL_BAD_INPUT);
    cr_expect_eq(cost_between(hurried, AT(0, 0), AT(10, 0)), -SPL_TIME_LIMIT);
    cr_expect_float_eq(cost_between(other, AT(0, 0), AT(10, 0)), 12, 1e-5);
    cr_assert_eq(spl_planner_set_time_limit(hurried, INFINITY, NULL), SPL_OK);
    cr_expect_float_eq(cost_between(hurried, AT(0, 0), AT(10, 0)), 12, 1e-5);
    spl_planner_destroy(other);
    spl_planner_destroy(hurried);
    spl_world_destroy(world);
}

Test(live, a_new_body_replaces_the_old_one_whole) {
    static const char car[] = "model: {plugin: reeds_shepp, turning_radius: 1}\n" PATIENT BOX;
    static const char *const bodies[] = {
        "{radius: 0.5}", "{footprint: [[1, 0.4], [-1, 0.4], [-1, -0.4], [1, -0.4]], padding: 0.1}",
        "{robot_radius: 0.2}", "{radius: 4.5}", "{}"};
    spl_world *world = test_world(car);
    spl_planner *planner = planner_in(world);
    for (size_t i = 0; i < sizeof bodies / sizeof *bodies; i++) {
        spl_config *config = test_config("%srobot: %s", car, bodies[i]);
        const double wanted = cost_afresh(config, AT(0, 0, 0), AT(10, 0, 0));
        cr_assert_eq(set(spl_planner_set_robot, planner, config).status, SPL_OK);
        cr_expect_float_eq(cost_between(planner, AT(0, 0, 0), AT(10, 0, 0)), wanted,
                           1e-3 * fabs(wanted), "%s", bodies[i]);
        cr_expect_eq(spl_planner_describe(planner)->body.outline != NULL, i == 1);
    }
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}

enum { WIDEST = 40 };

/* A window on an endless field of pillars. */
static spl_config *window_at(int x, int y, int side, int8_t *cells, const char *more) {
    for (int i = 0; i < side * side; i++) {
        const int column = x + i % side;
        const int row = y + i / side;
        cells[i] = column % 4 > 1 && (row + column / 4) % 5 > 1 ? 100 : 0;
    }
    spl_config *config = test_config(POINT "sensor: {plugin: grid, width: %d, height: %d, "
                                           "resolution: 1, origin: [%d, %d, 0]}\n%s",
                                     side, side, x, y, more);
    cr_assert_eq(spl_config_attach(config, "sensor.cells", cells, (size_t)(side * side), NULL),
                 SPL_OK);
    return config;
}

Test(live, a_rolling_costmap_answers_as_a_new_world_does) {
    static int8_t cells[WIDEST * WIDEST];
    spl_world *world = test_world(POINT BOX);
    spl_planner *planner = planner_in(world);
    set(spl_planner_set_robot, planner, test_config("robot: {radius: 0.3}"));
    size_t solved = 0;
    for (int x = 0; x < 120; x += 4) {
        const double start[2] = {x + 1, x / 2.0 + 3};
        const double goal[2] = {x + 25, x / 2.0 + 17};
        spl_config *config = window_at(x, x / 2, WIDEST - x % 20, cells, "robot: {radius: 0.3}");
        const double wanted = cost_afresh(config, start, goal);
        cr_assert_eq(set(spl_planner_set_sensor, planner, config).status, SPL_OK);
        cr_expect_eq(cost_between(planner, start, goal), wanted, "at %d", x);
        cr_expect_eq(spl_planner_describe(planner)->extent.min[0], x);
        solved += wanted > hypot(24, 14);
    }
    cr_expect_eq(solved, 24, "the narrowest windows leave out the goal");
    cr_expect_str_eq(spl_world_describe(world)->sensor, "line_intersection");
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}

Test(live, added_obstacles_and_given_bounds_stay_in_place_under_a_new_sensor) {
    spl_world *world = test_world(POINT "sensor: {plugin: line_intersection}\n"
                                        "bounds: {min: [-1, -2], max: [11, 9]}");
    spl_planner *planner = planner_in(world);
    const spl_shape box = {.kind = SPL_SHAPE_RECTANGLE, .bounds = {{4, -3}, {6, 4}}};
    uint32_t ids[3];
    spl_planner_add_obstacle(planner, &box, &ids[0], NULL);
    spl_planner_add_obstacle(planner, &box, &ids[1], NULL);
    spl_planner_remove_obstacle(planner, ids[0], NULL);

    static const int8_t cells[4];
    spl_config *config = test_config(
        "sensor: {plugin: grid, width: 2, height: 2, resolution: 50, origin: [-37, -21, 0]}");
    spl_config_attach(config, "sensor.cells", cells, sizeof cells, NULL);
    cr_assert_eq(set(spl_planner_set_sensor, planner, config).status, SPL_OK);
    cr_expect_float_eq(cost_between(planner, AT(0, 0), AT(10, 0)), 2 + 2 * hypot(4, 4), 1e-5);
    cr_expect_eq(spl_planner_remove_obstacle(planner, ids[0], NULL), SPL_BAD_INPUT);
    cr_expect_eq(spl_planner_remove_obstacle(planner, ids[1], NULL), SPL_OK);
    cr_expect_eq(cost_between(planner, AT(0, 0), AT(10, 0)), 10);
    spl_planner_add_obstacle(planner, &box, &ids[2], NULL);
    cr_expect_gt(ids[2], ids[1]);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}

Test(live, a_refused_section_changes_nothing) {
    static const struct {
        section_setter *setter;
        const char *config;
        const char *words;
    } cases[] = {
        {spl_planner_set_robot, "radius: 1", "the key 'robot' is missing"},
        {spl_planner_set_robot, "[robot]", "the key 'robot' is missing"},
        {spl_planner_set_robot, "robot: 1", "robot: must be a map"},
        {spl_planner_set_robot, "robot: {footprint: [[1, 0], [0, 1], [0, -1]]}", "give a radius"},
        {spl_planner_set_sensor, "sensor: {plugin: astar}", "not a sensor"},
        {spl_planner_set_sensor, "sensor: {plugin: line_intersection, boxes: [[0, 0, 0, 1, 1, 1]]}",
         "moves in 2 dimensions"},
    };
    spl_world *world = test_world(POINT BOX);
    spl_planner *planner = planner_in(world);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        test_expect_error(set(cases[i].setter, planner, test_config("%s", cases[i].config)),
                          SPL_BAD_INPUT, cases[i].words);
        cr_expect_float_eq(cost_between(planner, AT(0, 0), AT(10, 0)), 12, 1e-5);
    }
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}

static bool count_down(void *left) { return --*(int *)left <= 0; }

Test(live, a_late_cancellation_is_cleared_and_a_check_is_asked) {
    spl_world *world = test_world("model: {plugin: holonomic2d}\n" BOX
                                  "planner: {time_limit: 600, graph: lattice}");
    spl_planner *planner = planner_in(world);
    int left = 3;
    spl_planner_set_cancel_check(planner, count_down, &left, 0);
    cr_expect_eq(cost_between(planner, AT(0, 0), AT(10, 0)), -SPL_CANCELLED);
    cr_expect_eq(left, 0);

    left = 2;
    spl_planner_set_cancel_check(planner, count_down, &left, INFINITY);
    spl_planner_cancel(planner);
    cr_expect(spl_planner_clear_cancel(planner));
    cr_expect_not(spl_planner_clear_cancel(planner));
    cr_expect_geq(cost_between(planner, AT(0, 0), AT(10, 0)), 12);
    cr_expect_eq(left, 1, "it is asked as a query begins, and no more within the interval");
    cr_expect_eq(cost_between(planner, AT(0, 0), AT(10, 0)), -SPL_CANCELLED);

    spl_planner_set_cancel_check(planner, NULL, NULL, 0);
    cr_expect_geq(cost_between(planner, AT(0, 0), AT(10, 0)), 12);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}

Test(live, a_new_model_changes_the_costs_but_not_the_states) {
    spl_world *world = test_world("model: {plugin: reeds_shepp}\n" PATIENT BOX);
    spl_planner *planner = planner_in(world);
    cr_expect_float_eq(cost_between(planner, AT(0, 0, 0), AT(-1, 0, 0)), 1, 1e-9);
    cr_assert_eq(set(spl_planner_set_model, planner,
                     test_config("model: {plugin: reeds_shepp, reverse_cost: 3}"))
                     .status,
                 SPL_OK);
    cr_expect_float_eq(cost_between(planner, AT(0, 0, 0), AT(-1, 0, 0)), 3, 1e-9);
    test_expect_error(
        set(spl_planner_set_model, planner, test_config("model: {plugin: holonomic3d}")),
        SPL_BAD_INPUT, "make a new world");
    cr_expect_float_eq(cost_between(planner, AT(0, 0, 0), AT(-1, 0, 0)), 3, 1e-9);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}

/* Plans from a height beside the box, and gives the side on which the path passes it. */
static int side_taken(spl_planner *planner, double y) {
    const size_t size = spl_planner_describe(planner)->state_size;
    const spl_result *result = plan_between(planner, AT(0, y, 0, 0), AT(10, 0, 0, 0), size);
    spl_path_report report;
    cr_assert_eq(result->status, SPL_OK, "%s", result->message);
    spl_planner_check(planner, result->states, result->state_count, &report, NULL);
    cr_expect(report.fault == SPL_FAULT_NONE && fabs(report.cost - result->cost) < 0.02);
    size_t i = 0;
    while (result->states[i * size] < 3.9) {
        i++;
    }
    return result->states[i * size + 1] > 0 ? 1 : -1;
}

Test(live, hysteresis_keeps_to_a_way_until_the_other_is_clearly_better) {
    static const char *const robots[] = {
        "holonomic2d}", "holonomic2d}\nrobot: {radius: 0.2, clearance: 0.3}", "reeds_shepp}",
        "dubins, turning_radius: 0.5}", "double_integrator}"};
    static const char box[] = "sensor: {plugin: line_intersection, boxes: [[4, -3, 6, %g]]}\n";
    for (size_t i = 0; i < 2 * sizeof robots / sizeof *robots; i++) {
        const bool keeps = i % 2;
        spl_world *world =
            test_world("model: {plugin: %s\nplanner: {time_limit: 600, hysteresis: %g}\n%s",
                       robots[i / 2], 0.1 * keeps, test_format(box, 3.0));
        spl_planner *planner = planner_in(world);
        cr_expect_eq(side_taken(planner, 0.2), 1);
        cr_expect_eq(side_taken(planner, -0.2), keeps ? 1 : -1, "%s", robots[i / 2]);
        /* The box grows onto the route. */
        set(spl_planner_set_sensor, planner, test_config(box, 3.2));
        cr_expect_eq(side_taken(planner, -0.1), keeps ? 1 : -1, "%s", robots[i / 2]);
        cr_expect_eq(side_taken(planner, -1.5), -1, "%s", robots[i / 2]);
        spl_planner_destroy(planner);
        spl_world_destroy(world);
    }
}
