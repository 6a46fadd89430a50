/* The cloud sensor, against the map that counting every point makes. */
#include "tests/sensors/cameras.h"
#include "tests/sensors/judge.h"
#include "tests/sensors/streams.h"

#include <criterion/criterion.h>

#include <lzf.h>
#include <math.h>
#include <string.h>

/* So many take a file beyond the reader's window. */
enum { POINTS = 24000, SIDE = 36 };

#define VOXEL 0.25

static double points[POINTS][3];

/* Clumps about a centre, as floats if that is near the origin. One point in 100 is not finite. */
static dense_map scatter_points(const double centre[3], int min_points) {
    dense_map map = voxels_around(centre, SIDE, VOXEL);
    test_random random = {1};
    double clump[3] = {0};
    for (int i = 0; i < POINTS; i++) {
        for (size_t axis = 0; axis < 3; axis++) {
            clump[axis] = i % 600 ? clump[axis] : test_uniform(&random, -3, 3);
            const double at =
                centre[axis] + clump[axis] + test_uniform(&random, -0.6, 0.6) * (double)axis;
            points[i][axis] = fabs(centre[0]) < 100 ? (float)at : at;
        }
        int cell[3];
        voxel_at(&map, points[i], cell);
        if (i % 100 == 7) {
            points[i][i % 3] = i % 200 == 7 ? NAN : -INFINITY;
        } else if (*dense_at(&map, cell) < UINT8_MAX) {
            ++*dense_at(&map, cell);
        }
    }
    for (size_t i = 0; i < dense_count(&map); i++) {
        map.cells[i] = map.cells[i] >= min_points;
    }
    return map;
}

static const double near_origin[3] = {0.3, -1, 2};

/* It straddles a corner of the index's zones. */
static const double utm[3] = {499712.1, 4874240.2, 8191.9};

static void put_bytes(FILE *file, const void *bytes, size_t size, bool big_endian) {
    for (size_t i = 0; i < size; i++) {
        const bool is_swapped = big_endian != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
        fputc(((const uint8_t *)bytes)[is_swapped ? size - 1 - i : i], file);
    }
}

static void put_number(FILE *file, double number, size_t size, bool big_endian) {
    const float single = (float)number;
    put_bytes(file, size == 4 ? (const void *)&single : &number, size, big_endian);
}

static void put_compressed(FILE *file, size_t size) {
    static char packed[POINTS * 32];
    FILE *planes = stream_create("planes");
    for (size_t field = 0; field < 4; field++) {
        for (size_t i = 0; i < POINTS; i++) {
            put_number(planes, field ? points[i][3 - field] : NAN, field ? size : 4, false);
        }
    }
    size_t plain_size = 0;
    const char *plain = test_read(stream_finish(planes, "planes"), &plain_size);
    const uint32_t sizes[2] = {lzf_compress(plain, (unsigned)plain_size, packed, sizeof packed),
                               (uint32_t)plain_size};
    put_bytes(file, &sizes[0], 4, false);
    put_bytes(file, &sizes[1], 4, false);
    fwrite(packed, 1, sizes[0], file);
}

/* With a colour that is NaN, padding twice over, the coordinates backward, and zeros at the end. */
static const char *write_pcd(const char *layout, size_t size) {
    FILE *file = stream_create("cloud");
    fprintf(file,
            "# .PCD v.7\r\nVERSION .7\r\nFIELDS rgb _ Z Y X _\r\nSIZE 4 1 %zu %zu %zu 1\r\n"
            "TYPE F U F F F U\r\nCOUNT 1 2 1 1 1 1\r\nWIDTH 0\r\nHEIGHT 1\r\n"
            "VIEWPOINT 5 5 5 0 1 0 0\r\nPOINTS %d\r\nDATA %s\r\n",
            size, size, size, POINTS, layout);
    for (size_t i = 0; i < POINTS && strcmp(layout, "ascii") == 0; i++) {
        const int digits = size == 4 ? 9 : 17;
        fprintf(file, "nan 0 0\t%.*g %.*g  %.*g 0 \r\n", digits, points[i][2], digits, points[i][1],
                digits, points[i][0]);
    }
    for (size_t i = 0; i < POINTS && strcmp(layout, "binary") == 0; i++) {
        put_number(file, NAN, 4, false);
        fputs("\n\r", file);
        for (size_t axis = 3; axis-- > 0;) {
            put_number(file, points[i][axis], size, false);
        }
        fputc('x', file);
    }
    if (strcmp(layout, "binary_compressed") == 0) {
        put_compressed(file, size);
    }
    fwrite((char[3000]){0}, 1, 3000, file);
    return stream_finish(file, "cloud");
}

/* With elements before and after the vertices, and perhaps a list within them. */
static const char *write_ply(const char *format, size_t size, bool has_list) {
    FILE *file = stream_create("cloud");
    const char *type = size == 4 ? "float32" : "double";
    fprintf(file,
            "ply\nformat %s 1.0\ncomment element vertex 1\nobj_info none\nelement camera 1\n"
            "property list uchar int8 name\nelement vertex %d\nproperty %s x\n%sproperty %s y\n"
            "property %s z\nproperty uchar red\nelement face 0\nproperty list uchar int corners\n"
            "element edge 1\nproperty uchar a\nend_header\n",
            format, POINTS, type, has_list ? "property list uint8 char seen\n" : "", type, type);
    const bool is_text = strcmp(format, "ascii") == 0;
    fputs(is_text ? "2 7 7\n" : "\2ab", file);
    for (size_t i = 0; i < POINTS; i++) {
        for (size_t axis = 0; axis < 3; axis++) {
            if (is_text) {
                fprintf(file, "%.17g ", points[i][axis]);
            } else {
                put_number(file, points[i][axis], size, strstr(format, "big"));
            }
            static const char *const lists[2][2] = {{"\1a", "\3abc"}, {"1 5 ", "3 5 5 5 "}};
            fputs(has_list && axis == 0 ? lists[is_text][i % 2] : "", file);
        }
        fputs("9\n" + !is_text, file);
    }
    fputc('1', file);
    return stream_finish(file, "cloud");
}

static probe *load(const char *path, const char *more) {
    return probe_load(3, "{plugin: cloud, resolution: 0.25, map: '%s', %s}", path, more);
}

static void expect_cloud(probe *sensor, const dense_map *map) {
    cr_expect_str_empty(sensor->warnings);
    judge_cells(sensor, map);
    cr_expect_eq(sensor->world->sensor_info.data_total, POINTS - POINTS / 100);
    cr_expect_eq(probe_data_read(sensor), POINTS - POINTS / 100);
    probe_close(sensor);
}

static void expect_every_form(const double centre[3], size_t size) {
    static const char *const layouts[] = {"ascii", "binary", "binary_compressed"};
    static const char *const formats[] = {"ascii", "binary_little_endian", "binary_big_endian"};
    dense_map map = scatter_points(centre, 1);
    for (size_t i = 0; i < 3; i++) {
        expect_cloud(load(write_pcd(layouts[i], size), ""), &map);
        expect_cloud(load(write_ply(formats[i], size, (i == 1) == (size == 4)), ""), &map);
    }
    dense_release(&map);
}

Test(cloud, every_form_of_floats_gives_the_voxels_of_its_points) {
    expect_every_form(near_origin, 4);
}
Test(cloud, every_form_of_doubles_does_at_utm_coordinates) { expect_every_form(utm, 8); }

Test(cloud, sweeps_and_surveys_meet_what_brute_force_finds) {
    for (int min_points = 1; min_points <= 9; min_points += 8) {
        dense_map map = scatter_points(near_origin, min_points);
        probe *sensor = load(write_pcd("binary", 4), test_format("min_points: %d", min_points));
        judge_surveys(sensor, &map);
        judge_sweeps(sensor, &map, CASE_POINT, 2000);
        judge_sweeps(sensor, &map, CASE_DISC, 500);
        expect_cloud(sensor, &map);
        dense_release(&map);
    }
}

static probe *lend(const void *bytes, size_t size, const char *keys) {
    spl_config *config = test_config(
        "model: {plugin: holonomic3d}\nsensor: {plugin: cloud, resolution: 0.25, %s}", keys);
    cr_assert_eq(spl_config_attach(config, "sensor.points", bytes, size, NULL), SPL_OK);
    return probe_open(config);
}

Test(cloud, takes_points_from_memory_in_any_layout_and_pose) {
    dense_map map = scatter_points(near_origin, 1);
    static float padded[POINTS][5];
    static double local[POINTS][3];
    const double pose[7] = {3, -2, 40, 0.1, 0.7, -0.1, 0.7};
    for (size_t i = 0; i < POINTS; i++) {
        padded[i][1] = (float)points[i][2];
        padded[i][2] = (float)points[i][0];
        padded[i][4] = (float)points[i][1];
        pose_from_world(pose, points[i], local[i]);
    }
    expect_cloud(lend(points, sizeof points, "point_type: float64"), &map);
    expect_cloud(lend(padded, sizeof padded, "point_step: 20, point_offsets: [8, 16, 4]"), &map);
    expect_cloud(
        lend(local, sizeof local, test_format("point_type: float64, pose: %s", pose_text(pose))),
        &map);
    dense_release(&map);
}

Test(cloud, counts_only_the_points_near_what_is_asked) {
    probe *sensor = lend((float[][3]){{1, 1, 1}, {2, 2, 2}, {100, 1, 1}}, 36, "");
    cr_expect_not(probe_is_blocked(sensor, 50, 1.1, 1.1));
    cr_expect_eq(probe_data_read(sensor), 0);
    cr_expect(probe_is_blocked(sensor, 1.1, 1.1, 1.1));
    probe_forget(sensor, &(spl_box){{0, 0, 0}, {9, 9, 9}});
    cr_expect(probe_is_blocked(sensor, 2.1, 2.1, 2.1));
    cr_expect_eq(probe_data_read(sensor), 2);
    probe_close(sensor);
}

Test(cloud, keeps_far_outliers_and_fences_off_those_beyond_the_limit) {
    static const double far[][3] = {
        {1e30, 0, 0}, {0, 0, 1}, {5e5, 4.9e6, 0}, {5e5, 4.9e6, 1}, {5e5, 6e6, 0}};
    probe *sensor = lend(far, sizeof far, "point_type: float64");
    cr_expect(strstr(sensor->warnings, "are left out (2 in all)"), "%s", sensor->warnings);
    cr_expect(probe_is_blocked(sensor, 500000.1, 4900000.1, 1.1));
    cr_expect(probe_is_blocked(sensor, 500000.1, 6000000.1, 0.1));
    const spl_sensor_info *info = &sensor->world->sensor_info;
    cr_expect_gt(info->origin[1] + info->range.min[1], 1);

    /* A ray along all of it keeps little in memory. */
    const spl_piece ray = {
        .from = {0.1, 1, 0.6}, .to = {0.1, 1.1e6, 0.6}, .until = 1, .direction = 1};
    spl_hit hit;
    cr_expect_eq(probe_sense(sensor, &(spl_body){.margin = 1e-6}, &ray, 1, &hit), SPL_SENSED_CLEAR);
    cr_expect_lt(sensor->services.memory, 100000);
    probe_close(sensor);
}

Test(cloud, ignores_a_heap_at_the_origin_but_not_a_point_there) {
    static const float zeros[12][3] = {{1, 1, 1}, {-0.0F, 0, 0}};
    for (size_t count = 11; count <= 12; count++) {
        probe *sensor = lend(zeros, count * sizeof *zeros, "");
        cr_expect_eq(probe_is_blocked(sensor, 0.1, 0.1, 0.1), count == 11);
        cr_expect_eq(strstr(sensor->warnings, "11 points at exactly (0, 0, 0)") != NULL,
                     count == 12);
        probe_close(sensor);
    }
}

#define XYZ "FIELDS x y z\n"
#define VERTEX "element vertex 1\nproperty float x\nproperty float y\nproperty float z\n"
#define FACE "element face 1\nproperty list char int v\n"

/* The file blocks the voxel of (1, -2, 3), and gives the warning, if there is one. */
static void expect_point(const char *path, const char *warning) {
    probe *sensor = load(path, "");
    cr_expect(probe_is_blocked(sensor, 1.1, -1.9, 3.1), "%s", test_read(path, NULL));
    cr_expect(*warning ? strstr(sensor->warnings, warning) != NULL : !*sensor->warnings, "%s",
              sensor->warnings);
    probe_close(sensor);
}

Test(cloud, reads_files_as_old_tools_and_editors_write_them) {
    static const char *const files[][2] = {
        {"COLUMNS x y z\nWIDTH 1\nDATA ascii\n1 -2 3\n", ""},
        {XYZ "POINTS 1\nDATA ascii\n1 -2 3", "may be cut off"},
        {"\xEF\xBB\xBF"
         "fields X Y Z\rwidth 1\rheight 2\rdata ASCII\r\r1.#QNAN -nan(ind) Inf\r+1e0 -2. 3\r",
         ""},
        {XYZ "SIZE 1 2 1\nTYPE U I I\nPOINTS 1\nDATA binary\n\1\xFE\xFF\3", ""},
        {XYZ "POINTS 1\nDATA ascii\n1 -2 3\n4 5 6\n", "holds more than its header counts"},
        {"ply\r\nformat ascii 1.0\r\n" VERTEX FACE "end_header\r\n1 -2 3\r\n3 0 0 0\r\n",
         "it is a mesh"}};
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        expect_point(test_write("a", "%s", files[i][0]), files[i][1]);
    }
    expect_point(write_utf16("a", files[0][0], false), "");
}

Test(cloud, text_keeps_the_digits_that_a_float_would_lose) {
    probe *sensor = load(test_write("a", XYZ "POINTS 1\nDATA ascii\n0 9000000.3 0\n"), "");
    cr_expect(probe_is_blocked(sensor, 0.1, 9000000.3, 0.1));
    probe_close(sensor);
    sensor = lend((float[3]){0, 9e6F, 0}, 12, "");
    cr_expect(strstr(sensor->warnings, "which are 1 apart"), "%s", sensor->warnings);
    probe_close(sensor);
}

static void expect_refusal(const char *path, const char *words) {
    probe_expect_refusal(test_format("{plugin: cloud, map: '%s'}", path), words);
}

Test(cloud, refuses_a_file_that_is_cut_off_anywhere) {
    dense_map map = scatter_points(near_origin, 1);
    for (int form = 0; form < 6; form++) {
        static const char *const names[] = {"ascii",
                                            "binary",
                                            "binary_compressed",
                                            "ascii",
                                            "binary_little_endian",
                                            "binary_big_endian"};
        size_t size = 0;
        const char *bytes = test_read(
            form < 3 ? write_pcd(names[form], 4) : write_ply(names[form], 4, form == 4), &size);
        const size_t last = size - (form < 3 ? 3005 : 1);
        for (size_t kept = last; kept > 25; kept = kept > 400 ? kept / 2 : kept - 7) {
            expect_refusal(test_write_bytes("cut", bytes, kept), "cut off");
        }
    }
    dense_release(&map);
}

Test(cloud, refuses_a_bad_file_with_the_cause) {
    static const char *const files[][2] = {
        {"", "empty"},
        {"1 2 3\n", "not a PCD or PLY"},
        {"LASF", "convert it"},
        {XYZ "POINTS 4000000000\nDATA binary\nabcdefghijkl",
         "12 bytes cannot hold 4000000000 points"},
        {XYZ "WIDTH 99999999999\nHEIGHT 99999999999\nDATA ascii\n1 2 3\n", "cannot hold"},
        {XYZ "POINTS -1\nDATA ascii\n", "a:2: POINTS is a count"},
        {XYZ "DATA ascii\n", "no POINTS"},
        {"FIELDS x y\nPOINTS 1\nDATA ascii\n1 2\n", "have no z"},
        {XYZ "COUNT 1 2 1\nPOINTS 1\nDATA ascii\n1 2 2 3\n", "more than one y"},
        {XYZ "SIZE 4 4\nPOINTS 1\nDATA ascii\n1 2 3\n", "3 FIELDS, and 2 of SIZE"},
        {XYZ "SIZE 4 2 4\nPOINTS 1\nDATA ascii\n1 2 3\n", "y is a float whose SIZE"},
        {XYZ "POINTS 1\nDATA zip\n", "DATA is ascii"},
        {XYZ "POINTS 1\nDATA ascii\n1,5 2 3\n", "a:4: x is '1,5'"},
        {XYZ "POINTS 2\nDATA ascii\n1.0 2.0\n3.0 4.0 5.0 6.0\n", "a:4: the line has fewer"},
        {XYZ "POINTS 1\nDATA ascii\n1 2 3 4\n", "a:4: the line has more"},
        {"ply\n" VERTEX "end_header\n", "no format"},
        {"ply\nformat ascii 1.0\nend_header\n", "no element vertex"},
        {"ply\nformat ascii 1.0\nelement vertex 1\nproperty real x\n", "a:4: expected a type"},
        {"ply\nformat binary_big_endian 1.0\n" VERTEX FACE "end_header\nAAAABBBBCCCC\xFF",
         "negative length"}};
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        expect_refusal(test_write("a", "%s", files[i][0]), files[i][1]);
    }
    static const char bomb[] =
        XYZ "POINTS 300000000\nDATA binary_compressed\n\2\0\0\0\0\xA4\x93\xD6\0a";
    expect_refusal(test_write_bytes("a", bomb, sizeof bomb - 1), "cannot hold 300000000 points");
    static const char corrupt[] = XYZ "POINTS 1\nDATA binary_compressed\n\2\0\0\0\14\0\0\0\0a";
    expect_refusal(test_write_bytes("a", corrupt, sizeof corrupt - 1), "data is corrupt");
    expect_refusal(test_path("lost"), "cannot read");
    probe_expect_refusal("{plugin: cloud}", "needs a file");
    probe_expect_refusal("{plugin: cloud, map: a, point_step: 16}", "does not go with a map");
}

Test(cloud, refuses_memory_that_its_layout_does_not_fit) {
    static const char *const cases[][2] = {{"point_step: 20", "not a whole number of points of 20"},
                                           {"point_offsets: [0, 4, 9]", "z must lie"},
                                           {"point_offsets: [0, -4, 8]", "y must lie"},
                                           {"point_type: float64, point_step: 12", "y must lie"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        spl_config *config =
            test_config("model: {plugin: holonomic3d}\nsensor: {plugin: cloud, %s}", cases[i][0]);
        cr_assert_eq(spl_config_attach(config, "sensor.points", points, 24, NULL), SPL_OK);
        spl_world *world = NULL;
        spl_error error = {SPL_OK, ""};
        spl_world_create(config, &world, &error);
        test_expect_error(error, SPL_BAD_INPUT, cases[i][1]);
        spl_config_destroy(config);
    }
}
