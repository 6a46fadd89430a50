/* Seeded problems for the paper's graphs, and their checked answers. */
#include "tests/paper/problems.h"

const char *const SEARCHERS[3] = {"astar", "lpastar", "dstar_lite"};

const char *random_segments(uint64_t seed, int count) {
    test_random random = {seed};
    const char *list = "";
    for (int i = 0; i < count; i++) {
        const double x = test_uniform(&random, 2, 10);
        const double y = test_uniform(&random, 2, 10);
        const double angle = test_uniform(&random, 0, 3.14);
        list = test_format("%s[%.6f, %.6f, %.6f, %.6f], ", list, x - cos(angle), y - sin(angle),
                           x + cos(angle), y + sin(angle));
    }
    return test_format("sensor: {plugin: line_intersection, segments: [%s]}\n", list);
}

const char *random_cubes(uint64_t seed, int count) {
    test_random random = {seed};
    const char *list = "";
    for (int i = 0; i < count; i++) {
        const double x = test_uniform(&random, 2, 7);
        const double y = test_uniform(&random, 2, 7);
        const double z = test_uniform(&random, 2, 7);
        list = test_format("%s[%.6f, %.6f, %.6f, %.6f, %.6f, %.6f], ", list, x, y, z, x + 3, y + 3,
                           z + 3);
    }
    return test_format("sensor: {plugin: line_intersection, boxes: [%s]}\n", list);
}

const char *random_touching_shapes(uint64_t seed) {
    test_random random = {seed};
    const char *lists[3] = {"", "", ""};
    for (int i = 0; i < 21; i++) {
        const int x = test_integer(&random, 1, 9);
        const int y = test_integer(&random, 1, 9);
        const int far_x = x + test_integer(&random, 1, 2);
        const int far_y = y + test_integer(&random, 1, 2);
        const char *const shapes[] = {
            test_format("[%d, %d, %d, %d]", x, y, far_x, far_y),
            test_format("[%d, %d, %d, %d]", x, y + 1, far_x, far_y - 1),
            test_format("[[%d, %d], [%d, %d], [%d, %d]]", x, y, far_x, y, x, far_y),
        };
        lists[i % 3] = test_format("%s%s, ", lists[i % 3], shapes[i % 3]);
    }
    return test_format(
        "sensor: {plugin: line_intersection, boxes: [%s], segments: [%s], polygons: [%s]}\n",
        lists[0], lists[1], lists[2]);
}

answer plan(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *config = test_format_list(format, arguments);
    va_end(arguments);
    spl_world *world = test_world("%s", config);
    spl_planner *planner = NULL;
    cr_assert_eq(spl_planner_create(world, &planner, NULL), SPL_OK);
    const spl_result *result = spl_planner_plan(planner);
    const answer found = {result->status, result->state_count > 0 ? result->cost : INFINITY,
                          result->stats};
    if (result->state_count > 0) {
        spl_path_report report;
        cr_assert_eq(spl_planner_check(planner, result->states, result->state_count, &report, NULL),
                     SPL_OK);
        cr_assert_eq(report.fault, SPL_FAULT_NONE, "fault %d at step %zu in\n%s", report.fault,
                     report.step, config);
    }
    spl_planner_destroy(planner);
    spl_world_destroy(world);
    return found;
}

double cheapest_way(size_t count, double (*cost)(void *context, size_t from, size_t to),
                    void *context) {
    struct {
        double cost;
        bool settled;
    } *nodes = calloc(count, sizeof *nodes);
    cr_assert(nodes);
    for (size_t i = 1; i < count; i++) {
        nodes[i].cost = INFINITY;
    }
    size_t nearest = 0;
    while (nearest != 1) {
        const size_t from = nearest;
        nodes[from].settled = true;
        nearest = 1;
        for (size_t to = 1; to < count; to++) {
            if (!nodes[to].settled) {
                nodes[to].cost = fmin(nodes[to].cost, nodes[from].cost + cost(context, from, to));
                nearest = nodes[to].cost < nodes[nearest].cost ? to : nearest;
            }
        }
    }
    const double cheapest = nodes[1].cost;
    free(nodes);
    return cheapest;
}
