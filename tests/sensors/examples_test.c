/* The example configs that show one hangar through each sensor of voxels. */
#include "tests/sensors/judge.h"
#include "tests/support/files.h"

#include <criterion/criterion.h>

/* The path is clear of the hangar's true solids. It gives the cost, in metres. */
static double fly(const char *name, double metres_per_unit) {
    probe *truth =
        probe_load(3, "{plugin: grid, map: '%s'}", test_source("configs/hangar/hangar.3dmap"));
    dense_map hangar = dense_new(24, 16, 8);
    judge_copy(truth, &hangar);
    probe_close(truth);
    hangar.resolution = 0.5 / metres_per_unit;

    const char *path = test_source(test_format("configs/%s", name));
    spl_config *config = NULL;
    cr_assert_eq(spl_config_load(path, &config, NULL), SPL_OK);
    cr_assert_eq(spl_config_add_plugin_dir(config, TEST_PLUGIN_DIR, NULL), SPL_OK);
    cr_assert_eq(spl_config_set(config, "planner.time_limit", "1000", NULL), SPL_OK);
    probe *sensor = probe_open(config);
    cr_expect_str_empty(sensor->warnings);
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

#ifdef HAVE_OCTOMAP
Test(examples, the_octomap_gives_the_path_that_voxels_do) {
    const double cost = fly("voxels.yaml", 0.5);
    const double mapped = fly("octomap.yaml", 1);
    cr_expect_float_eq(mapped, cost, 0.005 * cost);
}
#endif
