/* Moving AI's .map and .3dmap, and sweeps through the voxels of the latter. */
#include "tests/sensors/judge.h"
#include "tests/sensors/streams.h"

#include <criterion/criterion.h>

#include <string.h>

static const char *section_of(const char *path) {
    return test_format("{plugin: grid, map: '%s'}", path);
}

static void expect_map(const char *path, const dense_map *map) {
    probe *sensor = probe_load(map->dimensions, "%s", section_of(path));
    judge_cells(sensor, map);
    cr_expect_eq(sensor->world->info.y_down, map->dimensions == 2);
    cr_expect_eq(sensor->world->sensor_info.data_total, dense_count(map));
    probe_close(sensor);
}

static const char *write_octile(const dense_map *map, const char *line_end) {
    FILE *file = stream_create("a.map");
    fprintf(file, "type octile%sheight %d%swidth %d%smap", line_end, map->size[1], line_end,
            map->size[0], line_end);
    int cell[3];
    DENSE_ALL(cell, map) {
        const int turn = cell[0] + cell[1];
        fprintf(file, "%s%c", cell[0] ? "" : line_end,
                dense_is_blocked(map, cell) ? "@OTW"[turn % 4] : ".GS"[turn % 3]);
    }
    return stream_finish(file, "a.map");
}

static const char *write_voxels(const dense_map *map) {
    FILE *file = stream_create("a.3dmap");
    fprintf(file, "voxel %d %d %d\n", map->size[0], map->size[1], map->size[2]);
    int cell[3];
    DENSE_ALL(cell, map) {
        if (dense_is_blocked(map, cell)) {
            fprintf(file, "%d %d %d\n", cell[0], cell[1], cell[2]);
        }
    }
    return stream_finish(file, "a.3dmap");
}

Test(octile, reads_every_letter_at_any_width_and_line_end) {
    static const char *const line_ends[] = {"\n", "\r\n", "\r", " \t\n\n"};
    for (int width = 1; width < 70; width++) {
        dense_map map = dense_new(width, 1 + width % 11, 0);
        dense_clutter(&map, &(test_random){(uint64_t)width}, 2, 4, width);
        expect_map(write_octile(&map, line_ends[width % 4]), &map);
        dense_release(&map);
    }
}

static void expect_each_saved_form(const char *text, const dense_map *map) {
    expect_map(test_write("map.txt", "%s", text), map);
    expect_map(test_write("map.txt", "\xEF\xBB\xBF%s\r\n\r\n", text), map);
    expect_map(test_write("map.txt", "\n# \xE9tage 2\n%s\n", text), map);
    expect_map(write_utf16("map.txt", text, false), map);
    expect_map(write_utf16("map.txt", text, true), map);
}

Test(octile, reads_a_map_as_people_save_it) {
    dense_map map = dense_new(3, 2, 0);
    map.cells[1] = map.cells[5] = 1;
    expect_each_saved_form("type octile\nheight 2\nwidth 3\nmap\n.@.\n..T", &map);
    expect_each_saved_form("Type Octile\r\nWidth\t3\r\nHeight  2\r\nMap\r\n.@.\r\n..T", &map);
    dense_release(&map);
}

Test(voxels, reads_a_map_as_people_save_it) {
    dense_map map = dense_new(3, 2, 2);
    map.cells[1] = map.cells[11] = 1;
    expect_each_saved_form("voxel 3 2 2\n1 0 0\n2 1 1", &map);
    expect_each_saved_form("Voxel\t3\t2\t2\r\n\r\n 2  1 1 \r\n1\t0\t0\r\n2 1 1", &map);
    dense_release(&map);
}

static void expect_refusal(const char *text, const char *words) {
    probe_expect_refusal(section_of(test_write("bad", "%s", text)), words);
}

Test(octile, says_where_a_map_is_wrong) {
#define HEADER "type octile\nheight 2\nwidth 3\nmap\n"
    expect_refusal(HEADER "...\n", "cut off after 1 rows of 2");
    expect_refusal(HEADER "...\n..", "bad:6: the row is cut off at 2 cells of 3");
    expect_refusal(HEADER "....\n...\n", "bad:5: the row is longer than the width");
    expect_refusal(HEADER "...\n.x.\n", "bad:6: column 2 is not one of");
    expect_refusal(HEADER "...\n...\n...\n", "bad:7: there are more rows than the height");
    expect_refusal("type octile\nheight -2\nwidth 3\nmap\n", "bad:2: expected \"height H\"");
    expect_refusal("type octile\nwidth 3\nmap\n...\n", "needs a width and a height");
    expect_refusal("type octile\nheight 99999\nwidth 99999\nmap\n.", "over the limit");
    expect_refusal("\n", "the file is empty");
    expect_refusal("# Octomap OcTree file\nid OcTree\n", "the octomap sensor reads");
    expect_refusal("just words", "not a ROS map's YAML, a Moving AI .map or a .3dmap");
}

Test(voxels, says_where_a_map_is_wrong) {
    expect_refusal("voxel 3 3\n", "bad:1: expected \"voxel X Y Z\"");
    expect_refusal("voxel 3 0 3\n", "bad:1: each side must be from 1");
    expect_refusal("voxel 3 100001 3\n", "limit of 100000");
    expect_refusal("voxel 3 3 3\n0 0 0\n1 3 1\n", "bad:3: the voxel is outside the map");
    expect_refusal("voxel 3 3 3\n0 -1 0\n", "bad:2: expected three whole numbers");
    expect_refusal("voxel 3 3 3\n0 0 0\n1 1", "bad:3: the file is cut off");
}

Test(voxels, keeps_only_the_blocked_voxels_of_a_vast_map) {
    const char *path = test_write("vast", "voxel 100000 100000 100000\n99999 5 70000\n");
    probe *sensor = probe_load(3, "%s", section_of(path));
    cr_expect(probe_is_blocked(sensor, 99999.5, 5.5, 70000.5));
    cr_expect_not(probe_is_blocked(sensor, 99998.5, 5.5, 70000.5));
    probe_close(sensor);
}

static void sweep_voxels(case_body_kind kind, uint64_t count) {
    dense_map map = dense_new(41, 22, 19);
    dense_clutter(&map, &(test_random){3}, 25, 8, kind == CASE_POINT ? 900 : 40);
    probe *sensor = probe_load(3, "%s", section_of(write_voxels(&map)));
    judge_sweeps(sensor, &map, kind, count);
    judge_surveys(sensor, &map);
    judge_cells(sensor, &map);
    probe_close(sensor);
    dense_release(&map);
}

Test(voxels, rays_meet_what_brute_force_finds) { sweep_voxels(CASE_POINT, 8000); }
Test(voxels, spheres_meet_what_brute_force_finds) { sweep_voxels(CASE_DISC, 3000); }

Test(voxels, rays_between_lattice_points_graze_one_voxel_rightly) {
    dense_map map = dense_new(9, 9, 9);
    *dense_at(&map, (int[3]){4, 4, 4}) = 1;
    probe *sensor = probe_load(3, "%s", section_of(write_voxels(&map)));
    judge_rays_around(sensor, &map, (int[3]){4, 4, 4});
    probe_close(sensor);
    dense_release(&map);
}
