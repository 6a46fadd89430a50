/* Each allocation fails in turn. The error is always clean, nothing leaks, and a planner that has
 * failed still finds its path. */
#include "core/planner/state.h"
#include "tests/host/heap.h"
#include "tests/support/files.h"
#include "tests/support/worlds.h"

#include <sparseplan/sparseplan.h>

#include <criterion/criterion.h>

#include <math.h>
#include <unistd.h>

#define SHAPES                                                                                     \
    "{plugin: line_intersection, segments: [[0, 3, 1, 3]], circles: [[3, 3, 0.2]],"                \
    " polygons: [[[1.5, 0.5], [2.5, 0.5], [2, 1], [2, 1.5]]]}"
#define PLANE_QUERY "bounds: {min: [0, 0], max: [4, 3]}\nstart: [0.5, 1]\ngoal: [3.5, 1]\n"
#define CAR_QUERY "bounds: {min: [0, 0], max: [4, 3]}\nstart: [0.5, 1, 0]\ngoal: [3.5, 1, 0]\n"
#define SPACE_QUERY                                                                                \
    "bounds: {min: [0, 0, 0], max: [4, 3, 2]}\nstart: [0.5, 1.2, 1.2]\ngoal: [3.5, 1.2, 1.2]\n"
#define POINT(sensor) "model: {plugin: holonomic2d}\nsensor: " sensor "\n" PLANE_QUERY
#define DRONE(sensor) "model: {plugin: holonomic3d, spacing: 1}\nsensor: " sensor "\n" SPACE_QUERY
#define CAR(plugin)                                                                                \
    "model: {plugin: " plugin ", turning_radius: 0.4, headings: 8}\nsensor: " SHAPES "\n" CAR_QUERY

/* Between them, every model and every sensor, and each kind of body and of map. */
static const char *const problems[] = {
    POINT(SHAPES),
    POINT("{plugin: grid, map: ros.yaml}") "robot: {radius: 0.1}\n",
    POINT("{plugin: grid, map: room.map}"),
    POINT("[{plugin: grid, map: ros.yaml}, " SHAPES
          "]") "robot: {clearance: 0.2}\nvia: [[0.6, 1]]\n",
    CAR("dubins"),
    CAR("reeds_shepp") "robot: {footprint: [[0.2, 0], [-0.1, 0.1], [-0.1, -0.1]]}\n",
    "model: {plugin: differential}\nsensor: " SHAPES "\n" CAR_QUERY,
    "model: {plugin: omnidirectional}\nsensor: " SHAPES "\n" CAR_QUERY,
    "model: {plugin: fixed_wing}\nsensor: {plugin: grid, map: room.3dmap}\n"
    "start: [0.5, 1.5, 1.5, 0]\ngoal: [4.5, 1.5, 1.5, 0]\n",
    "model: {plugin: double_integrator, headings: 4, speeds: 1}\nsensor: " SHAPES "\n"
    "bounds: {min: [0, 0], max: [4, 3]}\nstart: [0.5, 1, 0, 0]\ngoal: [3.5, 1, 0, 0]\n",
    DRONE("{plugin: line_intersection, boxes: [[2, 1, 1, 3, 2, 2]]}"),
    DRONE("{plugin: grid, map: room.3dmap}"),
    DRONE("{plugin: depth, resolution: 1, intrinsics: [1, 1, 0, 0],"
          " frames: [{image: frame.pgm, pose: [2.5, 1.5, 0, 0, 0, 0, 1]}]}"),
    DRONE("{plugin: depth, resolution: 1, intrinsics: [1, 1, 0, 0], tum: .}"),
    DRONE("{plugin: stereo, resolution: 1, margin: 0, intrinsics: [16, 16, 3.5, 0.5], baseline: "
          "0.375,"
          " disparity_offset: 4, min_range: 1,"
          " frames: [{left: eye.pgm, right: eye.pgm, pose: [2.5, 1.5, 0, 0, 0, 0, 1]}]}"),
    DRONE("{plugin: cloud, resolution: 1, map: room.pcd}"),
    DRONE("{plugin: octomap, resolution: 1, boxes: [[2, 1, 1, 3, 2, 2]]}")};
enum { PROBLEMS = sizeof problems / sizeof *problems };

static void write_maps(void) {
    cr_assert_eq(chdir(test_path("")), 0);
    test_write("room.map", "type octile\nheight 3\nwidth 4\nmap\n..@.\n....\n....\n");
    test_write("room.3dmap", "voxel 5 5 3\n2 1 1\n");
    test_write("frame.pgm", "P2 1 1 65535 1500\n");
    test_write("frame.pfm", "Pf 1 1 1\n?\xC1\1\1");
    test_write("depth.txt", "1 frame.pfm\n");
    test_write("groundtruth.txt", "1 2.5 1.5 0 0 0 0 1\n");
    test_write("eye.pgm", "P2 8 2 9 3 1 4 1 5 9 2 6 5 3 5 8 9 7 9 3\n");
    test_write("room.pcd", "FIELDS x y z\nPOINTS 1\nDATA ascii\n2.5 1.5 1.5\n");
    test_write("room.pgm", "P2 4 3 999\n999 999 999 999\n999 999 999 999\n999 999 0 999\n");
    test_write("ros.yaml", "%%YAML:1.0\nimage: room.pgm\nresolution: 1\norigin: [&o 0, *o, 0]\n"
                           "<<: {negate: 0, occupied_thresh: 0.65, free_thresh: 0.196}\n");
}

TestSuite(memory, .init = write_maps);

static void ignore_plugin(void *context, const spl_plugin *plugin, const char *path,
                          const char *problem) {
    (void)context;
    (void)plugin;
    (void)path;
    (void)problem;
}

static bool is_built(const char *problem) {
    return !strstr(problem, "octomap") ||
           spl_catalog_visit(NULL, "octomap", ignore_plugin, NULL, NULL) == SPL_OK;
}

static spl_status load(const char *path, const char *searcher, spl_world **world,
                       spl_error *error) {
    spl_config *config = NULL;
    const bool loaded = spl_config_load(path, &config, error) == SPL_OK &&
                        spl_config_add_plugin_dir(config, "absent", error) == SPL_OK &&
                        spl_config_set(config, "searcher.plugin", searcher, error) == SPL_OK &&
                        spl_world_create(config, world, error) == SPL_OK;
    spl_config_destroy(config);
    return loaded ? SPL_OK : error->status;
}

static const char *searcher_for(size_t number) {
    static const char *const searchers[] = {"astar", "lpastar", "dstar_lite"};
    return searchers[number % 3];
}

/* Ends a trial, and says whether it got as far as the refusal. Criterion allocates as well, so the
 * heap is read before anything is asserted. */
static bool judge(long blocks, long refused, const spl_error *error, const char *problem) {
    const test_heap after = heap;
    heap.countdown = 0;
    const bool reached = after.countdown == 0;
    const bool clean = error->status == SPL_OK || (reached && error->status == SPL_SYSTEM_ERROR &&
                                                   strstr(error->message, "memory"));
    if (!clean || after.blocks != blocks) {
        cr_assert_fail("allocation %ld: %ld blocks leaked; %s \"%s\"\n%s", refused,
                       after.blocks - blocks, spl_status_name(error->status), error->message,
                       problem);
    }
    return reached;
}

static void fail_each_in_loading(const char *problem, const char *searcher) {
    const char *path = test_write("config.yaml", "%s", problem);
    /* This world keeps the plugins loaded. What dlopen() holds on to is not ours to release. */
    spl_world *first = NULL;
    spl_error error;
    cr_assert_eq(load(path, searcher, &first, &error), SPL_OK, "%s", error.message);
    long refused = 0;
    for (bool reached = true; reached;) {
        long blocks = 0;
        refused++;
        /* C++ keeps a block from a thread's first exception on. A leak would come again. */
        for (int tries = 0; tries == 0 || (tries == 1 && heap.blocks != blocks); tries++) {
            spl_world *world = NULL;
            blocks = heap.blocks;
            error = (spl_error){SPL_OK, ""};
            heap.countdown = refused;
            load(path, searcher, &world, &error);
            spl_world_destroy(world);
        }
        reached = judge(blocks, refused, &error, problem);
    }
    cr_expect_gt(refused, 100, "the heap was not in the way");
    spl_world_destroy(first);
}

Test(memory, runs_out_in_loading) {
    for (size_t i = 0; i < PROBLEMS; i++) {
        if (is_built(problems[i])) {
            fail_each_in_loading(problems[i], searcher_for(i));
        }
    }
}

static void ignore_item(void *context, const spl_shape *shape, const spl_piece *piece) {
    (void)context;
    (void)shape;
    (void)piece;
}

/* The cost, or NaN after a failure. */
static double plan(spl_planner *planner, spl_error *error) {
    const spl_result *result = spl_planner_plan(planner);
    spl_path_report report;
    if (result->status != SPL_OK) {
        spl_error_set(error, result->status, "%s", result->message);
        return NAN;
    }
    return spl_planner_check(planner, result->states, result->state_count, &report, error) ==
                       SPL_OK &&
                   report.fault == SPL_FAULT_NONE
               ? result->cost
               : NAN;
}

/* Plans, changes the world without changing the answer, and plans again. */
static double use(spl_planner *planner, bool in_space, spl_error *error) {
    const spl_shape aside = {.kind = in_space ? SPL_SHAPE_CUBOID : SPL_SHAPE_RECTANGLE,
                             .bounds = {{3.9, 2.9, 0}, {4, 3, in_space ? 0.1 : 0}}};
    spl_planner_record(planner, true);
    return !isnan(plan(planner, error)) &&
                   spl_planner_inspect(planner, SPL_LAYER_MAP, ignore_item, NULL, error) ==
                       SPL_OK &&
                   spl_planner_add_obstacle(planner, &aside, NULL, error) == SPL_OK &&
                   spl_planner_region_changed(planner, &aside.bounds, error) == SPL_OK
               ? plan(planner, error)
               : NAN;
}

/* The cost that a planner finds in the end, although it may fail on the way; 0 if there is none. */
static double cost_in_the_end(const spl_world *world, spl_error *error) {
    spl_planner *planner = NULL;
    if (spl_planner_create(world, &planner, error) != SPL_OK) {
        return 0;
    }
    double cost = use(planner, spl_world_describe(world)->dimensions == 3, error);
    if (error->status != SPL_OK) {
        cost = plan(planner, NULL);
    }
    spl_planner_destroy(planner);
    return cost;
}

static void fail_each_in_planning(const char *problem) {
    spl_world *world = test_world("%s", problem);
    spl_error error = {SPL_OK, ""};
    const double wanted = cost_in_the_end(world, &error);
    cr_assert_gt(wanted, 3, "%s\n%s", error.message, problem);
    /* Sampled graphs depend on the order in which obstacles are found. */
    const spl_world_info *info = spl_world_describe(world);
    const double slack = info->state_size == 2 && info->clearance == 0 ? 1e-6 : 0.05 * wanted;
    long refused = 0;
    for (bool reached = true; reached;) {
        const long blocks = heap.blocks;
        error = (spl_error){SPL_OK, ""};
        heap.countdown = ++refused;
        const double cost = cost_in_the_end(world, &error);
        reached = judge(blocks, refused, &error, problem);
        if (cost != 0 && !(fabs(cost - wanted) <= slack)) {
            cr_assert_fail("allocation %ld: cost %g, not %g\n%s", refused, cost, wanted, problem);
        }
    }
    cr_expect_gt(refused, 10, "the heap was not in the way");
    spl_world_destroy(world);
}

/* The cost that a planner finds with a new body and a new sensor, or with whichever of them it
 * could take. `wanted` gets the cost for those. */
static double cost_after_replacing(const spl_world *world, const spl_config *config, double *wanted,
                                   long refused, spl_error *error) {
    const spl_shape box = {.kind = SPL_SHAPE_RECTANGLE, .bounds = {{4, -3}, {6, 4}}};
    spl_planner *planner = NULL;
    spl_planner_create(world, &planner, NULL);
    spl_planner_add_obstacle(planner, &box, NULL, NULL);
    plan(planner, NULL);
    heap.countdown = refused;
    const bool has_sensor = spl_planner_set_sensor(planner, config, error) == SPL_OK;
    const bool has_body = has_sensor && spl_planner_set_robot(planner, config, error) == SPL_OK;
    const long left = heap.countdown;
    heap.countdown = 0;
    *wanted = has_body ? NAN : has_sensor ? 2 + 2 * hypot(4, 4) : 12;
    const double cost = plan(planner, NULL);
    spl_planner_destroy(planner);
    heap.countdown = left;
    return cost;
}

Test(memory, runs_out_in_replacing_the_body_and_the_sensor) {
    spl_world *world =
        test_world("model: {plugin: holonomic2d}\nstart: [0, 0]\ngoal: [10, 0]\n"
                   "sensor: {plugin: line_intersection}\nplanner: {time_limit: 600}");
    /* The sensor closes the way below the box, and the body does not fit at the start. */
    spl_config *config = test_config("sensor: {plugin: line_intersection, boxes: [[4, -9, 6, 0]]}\n"
                                     "robot: {radius: 5}");
    double wanted = 0;
    cost_after_replacing(world, config, &wanted, 0, NULL); /* for what dlopen() holds on to */
    long refused = 0;
    for (bool reached = true; reached;) {
        const long blocks = heap.blocks;
        spl_error error = {SPL_OK, ""};
        const double cost = cost_after_replacing(world, config, &wanted, ++refused, &error);
        reached = judge(blocks, refused, &error, "replacing");
        cr_assert(isnan(wanted) ? isnan(cost) : fabs(cost - wanted) < 1e-5,
                  "allocation %ld: cost %g, not %g", refused, cost, wanted);
    }
    cr_expect_gt(refused, 20, "the heap was not in the way");
    spl_config_destroy(config);
    spl_world_destroy(world);
}

/* The searchers take turns, so that each meets every graph and every problem. */
static void fail_each_with_graph(const char *graph, size_t turn) {
    for (size_t i = 0; i < PROBLEMS; i++) {
        if (is_built(problems[i])) {
            fail_each_in_planning(
                test_format("%ssearcher: {plugin: %s}\nplanner: {graph: %s, time_limit: 600,"
                            " sensed_cell: 0.5, lattice: {spacing: 1, connectivity: 1}}",
                            problems[i], searcher_for(i + turn), graph));
        }
    }
}

Test(memory, runs_out_in_the_sparse_graph) { fail_each_with_graph("sparse", 0); }
Test(memory, runs_out_in_the_subproblems) { fail_each_with_graph("subproblems", 1); }
Test(memory, runs_out_in_the_lattice) { fail_each_with_graph("lattice", 2); }

/* The test fails unless the query is left to the bends or, if not that, to the primitives. */
static void fail_each_in_guided_graph(const char *problem, bool is_bends) {
    spl_world *world = test_world("%s", problem);
    spl_planner *planner = NULL;
    cr_assert_eq(spl_planner_create(world, &planner, NULL), SPL_OK);
    cr_assert_eq(spl_planner_plan(planner)->status, SPL_OK);
    const spl_strategy *strategy = planner->strategy;
    cr_assert_gt(is_bends ? strategy->bends.search.path.count
                          : spl_primitives_size(strategy->primitives).nodes,
                 0, "the graph was not reached by\n%s", problem);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
    fail_each_in_planning(problem);
}

Test(memory, runs_out_in_the_bends) {
    static const char *const goals[] = {"3.5, 0.6, -1", "3.5, 0.6"};
    for (size_t i = 0; i < 2; i++) {
        fail_each_in_guided_graph(
            test_format("model: {plugin: reeds_shepp, turning_radius: 0.2, headings: 8}\n"
                        "robot: {footprint: [[0.2, 0], [-0.1, 0.1], [-0.1, -0.1]]}\n"
                        "sensor: {plugin: grid, map: room.map}\nsearcher: {plugin: %s}\n"
                        "start: [0.5, 0.5, 0]\ngoal: [%s]\nplanner: {time_limit: 600}",
                        searcher_for(i), goals[i]),
            true);
    }
}

/* The double integrator needs too many moves to be planned for so often. */
Test(memory, runs_out_in_the_primitives) {
    for (size_t i = 0; i < PROBLEMS; i++) {
        if (!strstr(problems[i], "holonomic3d") && !strstr(problems[i], "double_integrator")) {
            fail_each_in_guided_graph(
                test_format(
                    "%ssearcher: {plugin: %s}\nplanner: {graph: primitives, time_limit: 600}",
                    problems[i], searcher_for(i)),
                false);
        }
    }
}

Test(memory, runs_out_in_keeping_to_a_route) {
    fail_each_in_planning(
        CAR("dubins") "via: [[3, 2]]\nplanner: {hysteresis: 0.1, time_limit: 600}");
}
