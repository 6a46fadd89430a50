/* The example configs of the sensors of voxels, most of which show one hangar. */
#include "tests/sensors/judge.h"
#include "tests/support/files.h"

#include <criterion/criterion.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

static probe *open_example(const char *name) {
    const char *path = test_source(test_format("configs/%s", name));
    spl_config *config = NULL;
    cr_assert_eq(spl_config_load(path, &config, NULL), SPL_OK);
    cr_assert_eq(spl_config_add_plugin_dir(config, TEST_PLUGIN_DIR, NULL), SPL_OK);
    cr_assert_eq(spl_config_set(config, "planner.time_limit", "1000", NULL), SPL_OK);
    probe *sensor = probe_open(config);
    cr_expect_str_empty(sensor->warnings);
    return sensor;
}

/* The path is clear of the hangar's true solids. It gives the cost, in metres. */
static double fly(const char *name, double metres_per_unit) {
    probe *truth =
        probe_load(3, "{plugin: grid, map: '%s'}", test_source("configs/hangar/hangar.3dmap"));
    dense_map hangar = dense_new(24, 16, 8);
    judge_copy(truth, &hangar);
    probe_close(truth);
    hangar.resolution = 0.5 / metres_per_unit;

    probe *sensor = open_example(name);
    spl_planner *planner = NULL;
    cr_assert_eq(spl_planner_create(sensor->world, &planner, NULL), SPL_OK);
    const spl_result *result = spl_planner_plan(planner);
    cr_assert_eq(result->status, SPL_OK, "%s: %s", name, result->message);
    const double radius = sensor->world->info.body.radius;
    cr_expect_geq(judge_clearance(&hangar, result, 3, radius), radius - 1e-9, "%s", name);
    const double cost = result->cost * metres_per_unit;
    spl_planner_destroy(planner);
    probe_close(sensor);
    dense_release(&hangar);
    return cost;
}

/* The voxels that the readings block stand out from the solids. */
Test(examples, depth_images_give_about_the_path_that_voxels_do) {
    const double cost = fly("voxels.yaml", 0.5);
    const double seen = fly("depth.yaml", 1);
    cr_expect_float_eq(seen, cost, 0.05 * cost);
}

Test(examples, the_cloud_gives_the_path_that_voxels_do) {
    const double cost = fly("voxels.yaml", 0.5);
    cr_expect_float_eq(fly("cloud.yaml", 1), cost, 0.005 * cost);
}

/* How near a path comes to the axis of an upright trunk. */
static double gap_to_trunk(const spl_result *result, double x, double y) {
    double gap = INFINITY;
    for (const double *from = result->states; from < result->states + 3 * (result->state_count - 1);
         from += 3) {
        const double run[2] = {from[3] - from[0], from[4] - from[1]};
        const double along =
            ((x - from[0]) * run[0] + (y - from[1]) * run[1]) / (run[0] * run[0] + run[1] * run[1]);
        const double share = fmin(fmax(along, 0), 1);
        gap = fmin(gap, hypot(from[0] + share * run[0] - x, from[1] + share * run[1] - y));
    }
    return gap;
}

Test(examples, the_stereo_pair_gives_a_path_round_the_true_trunks) {
    probe *sensor = open_example("stereo.yaml");
    spl_planner *planner = NULL;
    cr_assert_eq(spl_planner_create(sensor->world, &planner, NULL), SPL_OK);
    const spl_result *result = spl_planner_plan(planner);
    cr_assert_eq(result->status, SPL_OK, "%s", result->message);
    cr_expect_gt(result->state_count, 2);
    cr_expect_lt(result->stats.data_read, result->stats.data_total / 3);
    char *at = strchr(test_read(test_source("configs/forest/trunks.txt"), NULL), '\n');
    while (at[1]) {
        const double x = strtod(at, &at);
        const double y = strtod(at, &at);
        const double radius = strtod(at, &at);
        cr_expect_gt(gap_to_trunk(result, x, y), radius + sensor->world->info.body.radius, "%g, %g",
                     x, y);
    }
    spl_planner_destroy(planner);
    probe_close(sensor);
}

#ifdef HAVE_OCTOMAP
Test(examples, the_octomap_gives_the_path_that_voxels_do) {
    const double cost = fly("voxels.yaml", 0.5);
    const double mapped = fly("octomap.yaml", 1);
    cr_expect_float_eq(mapped, cost, 0.005 * cost);
}
#endif
