/* Sweeps through a plane of cells, against brute force. */
#include "tests/sensors/judge.h"
#include "tests/sensors/lend.h"

#include <criterion/criterion.h>

#include <math.h>
#include <string.h>

static const spl_body point = {.margin = 1e-8};

static probe *probe_of(const dense_map *map) {
    return probe_open(config_lending(map, "model: {plugin: holonomic2d}"));
}

static void sweep_grids(case_body_kind kind, int specks, uint64_t count) {
    static const struct {
        double resolution;
        double origin[3];
        double yaw;
    } frames[] = {{1, {0}, 0}, {0.05, {4e6, -15.1}, 0}, {0.3, {2, 3}, -2.2}};
    for (size_t i = 0; i < sizeof frames / sizeof *frames; i++) {
        dense_map map = dense_new(131 + (int)i, 70 + (int)i, 0);
        map.resolution = frames[i].resolution;
        map.yaw = frames[i].yaw;
        memcpy(map.origin, frames[i].origin, sizeof map.origin);
        dense_clutter(&map, &(test_random){i}, 14, 20, specks);
        probe *sensor = probe_of(&map);
        judge_sweeps(sensor, &map, kind, count);
        judge_surveys(sensor, &map);
        probe_close(sensor);
        dense_release(&map);
    }
}

Test(plane, points_meet_what_brute_force_finds) { sweep_grids(CASE_POINT, 500, 2000); }
Test(plane, discs_meet_what_brute_force_finds) { sweep_grids(CASE_DISC, 80, 1000); }
Test(plane, convex_footprints_meet_what_brute_force_finds) { sweep_grids(CASE_BOX, 40, 300); }
Test(plane, hooked_footprints_meet_what_brute_force_finds) { sweep_grids(CASE_HOOK, 40, 300); }

Test(plane, rays_between_lattice_points_graze_a_diagonal_pinch_rightly) {
    dense_map map = dense_new(70, 70, 0);
    *dense_at(&map, (int[3]){63, 63}) = *dense_at(&map, (int[3]){64, 64}) = 1;
    probe *sensor = probe_of(&map);
    judge_rays_around(sensor, &map, (int[3]){63, 63});
    judge_rays_around(sensor, &map, (int[3]){64, 63});
    judge_rays_around(sensor, &map, (int[3]){0, 69});
    probe_close(sensor);
    dense_release(&map);
}

Test(plane, long_rays_that_pass_a_corner_by_a_few_margins_are_told_apart) {
    dense_map map = dense_new(30000, 40, 0);
    dense_clutter(&map, &(test_random){1}, 0, 0, 20);
    *dense_at(&map, (int[3]){29000, 20}) = 1;
    probe *sensor = probe_of(&map);
    test_random random = {2};
    for (uint64_t seed = 0; seed < 60; seed++) {
        const double corner[2] = {29000 + (double)(seed % 2), 21 + (seed % 3 ? 3e-8 : 9e-9)};
        const double slope = (seed % 2 ? -1 : 1) * test_uniform(&random, 0, 6e-4);
        spl_piece ray = {.from = {1, corner[1] - slope * (corner[0] - 1)},
                         .to = {29999, corner[1] + slope * (29999 - corner[0])}};
        judge_sweep(sensor, &map, &point, &ray, seed);
        ray = (spl_piece){.from = {ray.to[0], ray.to[1]}, .to = {ray.from[0], ray.from[1]}};
        judge_sweep(sensor, &map, &point, &ray, seed);
    }
    probe_close(sensor);
    dense_release(&map);
}

Test(plane, rays_with_margins_as_wide_as_cells_meet_what_brute_force_finds) {
    dense_map map = dense_new(90, 90, 0);
    test_random random = {3};
    dense_clutter(&map, &random, 0, 0, 60);
    probe *sensor = probe_of(&map);
    for (uint64_t seed = 0; seed < 600; seed++) {
        const spl_body blurred = {.margin = test_uniform(&random, 0.05, 0.5)};
        spl_piece ray = {0};
        for (size_t axis = 0; axis < 2; axis++) {
            ray.from[axis] = test_uniform(&random, 0, 90);
            ray.to[axis] = test_uniform(&random, -5, 95);
        }
        judge_sweep(sensor, &map, &blurred, &ray, seed);
    }
    probe_close(sensor);
    dense_release(&map);
}

/* A wall, from (200, 100) to (203, 400). */
static dense_map walled_field(void) {
    dense_map map = dense_new(1000, 1000, 0);
    int cell[3];
    DENSE_EACH(cell, ((int[]){200, 100, 0}), ((int[]){203, 400, 1})) { *dense_at(&map, cell) = 1; }
    return map;
}

Test(plane, reports_the_first_piece_that_hits_and_the_whole_wall) {
    dense_map map = walled_field();
    probe *sensor = probe_of(&map);
    const spl_piece pieces[] = {{.from = {5, 5}, .to = {100, 300}},
                                {.from = {100, 300}, .to = {500, 300}},
                                {.from = {500, 300}, .to = {5, 120}}};
    spl_hit hit;
    cr_assert_eq(probe_sense(sensor, &point, pieces, 3, &hit), SPL_SENSED_HIT);
    cr_expect_eq(hit.piece, 1);
    cr_expect_float_eq(hit.fraction, 0.25, 1e-9);
    const spl_box *box = &hit.shape.bounds;
    cr_expect(box->min[0] == 200 && box->min[1] == 100 && box->max[0] == 203 && box->max[1] == 400);

    spl_hit again;
    cr_assert_eq(probe_sense(sensor, &point, &pieces[2], 1, &again), SPL_SENSED_HIT);
    cr_expect_eq(again.key, hit.key);
    probe_forget(sensor, &(spl_box){{201, 399}, {202, 401}});
    cr_assert_eq(probe_sense(sensor, &point, &pieces[2], 1, &again), SPL_SENSED_HIT);
    cr_expect_neq(again.key, hit.key);
    probe_close(sensor);
    dense_release(&map);
}

Test(plane, a_region_that_keeps_changing_takes_no_more_memory_and_leaves_other_keys) {
    dense_map map = walled_field();
    *dense_at(&map, (int[3]){210, 300}) = 1;
    probe *sensor = probe_of(&map);
    const spl_piece to_wall = {.from = {5, 300.5}, .to = {900, 300.5}};
    const spl_piece to_speck = {.from = {900, 300.5}, .to = {5, 300.5}};
    spl_hit first;
    spl_hit hit;
    probe_sense(sensor, &point, &to_speck, 1, &hit);
    cr_assert_eq(probe_sense(sensor, &point, &to_wall, 1, &first), SPL_SENSED_HIT);
    const size_t memory = sensor->services.memory;
    for (int i = 0; i < 1000; i++) {
        const uint64_t old_key = hit.key;
        probe_forget(sensor, &(spl_box){{210, 300}, {211, 301}});
        probe_sense(sensor, &point, &to_wall, 1, &hit);
        cr_assert_eq(hit.key, first.key);
        probe_sense(sensor, &point, &to_speck, 1, &hit);
        cr_assert(hit.key > old_key && hit.key != first.key);
    }
    cr_expect_leq(sensor->services.memory, memory + 1000);
    probe_close(sensor);
    dense_release(&map);
}

Test(plane, reads_only_along_the_way_and_counts_each_cell_once) {
    dense_map map = walled_field();
    probe *sensor = probe_of(&map);
    cr_expect_eq(probe_data_read(sensor), 0);
    const spl_piece ray = {.from = {0.5, 500.5}, .to = {999.5, 500.5}};
    spl_hit hit;
    for (int i = 0; i < 2; i++) {
        cr_assert_eq(probe_sense(sensor, &point, &ray, 1, &hit), SPL_SENSED_CLEAR);
        cr_expect_eq(probe_data_read(sensor), 8 * 1000);
    }
    probe_forget(sensor, NULL);
    cr_expect_eq(probe_data_read(sensor), 0);
    probe_close(sensor);
    dense_release(&map);
}

Test(plane, a_sweep_that_is_cancelled_fails_and_the_next_is_right) {
    dense_map map = walled_field();
    probe *sensor = probe_of(&map);
    const spl_body disc = {.radius = 90, .reach = 90, .margin = 1e-8};
    const spl_piece slide = {.from = {890, 300}, .to = {90, 300}};
    spl_hit hit;
    sensor->services.cancelled = true;
    cr_expect_eq(probe_sense(sensor, &disc, &slide, 1, &hit), SPL_SENSED_FAILURE);
    cr_expect_eq(sensor->services.error.status, SPL_CANCELLED);
    spl_services_begin(&sensor->services, INFINITY, SIZE_MAX);
    cr_assert_eq(probe_sense(sensor, &disc, &slide, 1, &hit), SPL_SENSED_HIT);
    cr_expect_float_eq(hit.fraction, (890.0 - 293) / 800, 1e-9);
    probe_close(sensor);
    dense_release(&map);
}
