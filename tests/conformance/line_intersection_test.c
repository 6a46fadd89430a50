/* The line_intersection sensor against brute force over whole obstacles, with no index. */
#include "tests/geometry/cases.h"
#include "tests/geometry/oracle.h"
#include "tests/support/files.h"
#include "tests/support/worlds.h"

#include <criterion/criterion.h>

#include <math.h>

enum { OBSTACLES = 12, VERTICES = 14 };

typedef struct scene {
    test_plugin *plugin;
    void *session;
    double vertices[OBSTACLES][VERTICES][2];
    oracle_solid solids[OBSTACLES];
} scene;

static void open_scene(scene *s, const char *lists) {
    s->plugin = test_plugin_load("{plugin: line_intersection, %s}", lists);
    cr_assert(s->plugin->sensor->open(s->plugin->self, s->plugin->host, &s->session));
}

static void close_scene(const scene *s) {
    s->plugin->sensor->close(s->plugin->self, s->plugin->host, s->session);
    test_plugin_unload(s->plugin);
}

static const char *append(const char *list, const char *item) {
    return test_format("%s%s[%s]", list, *list ? ", " : "", item);
}

/* Its vertices go once around the first, either way, so it is simple. */
static const char *draw_star(case_maker *maker, double (*vertices)[2], size_t count) {
    const double centre[2] = {vertices[0][0], vertices[0][1]};
    const double step = (test_bits(&maker->random) % 2 ? 4 : -4) * acos(0) / (double)count;
    const char *list = "";
    for (size_t i = 0; i < count; i++) {
        const double reach = case_length(maker, 1, 3);
        vertices[i][0] = centre[0] + reach * cos(step * (double)i);
        vertices[i][1] = centre[1] + reach * sin(step * (double)i);
        list = append(list, test_format("%.17g, %.17g", vertices[i][0], vertices[i][1]));
    }
    return list;
}

/* Gives an item of the segments, polygons, circles or boxes, for a kind from 0 to 3. */
static const char *draw_obstacle(case_maker *maker, size_t kind, double (*at)[2],
                                 oracle_solid *solid) {
    spl_box box = {{0}, {0}};
    for (size_t axis = 0; axis < maker->dimensions; axis++) {
        box.min[axis] = case_length(maker, -maker->spread, maker->spread);
        box.max[axis] = box.min[axis] + case_length(maker, 1, 3);
    }
    for (size_t i = 0; i < 4; i++) {
        at[i][0] = i == 0 || i == 3 ? box.min[0] : box.max[0];
        at[i][1] = i < 2 ? box.min[1] : box.max[1];
    }
    *solid = (oracle_solid){.vertices = (const double(*)[2])at, .cuboid = box};
    if (maker->dimensions == 3) {
        return test_format("%.17g, %.17g, %.17g, %.17g, %.17g, %.17g", box.min[0], box.min[1],
                           box.min[2], box.max[0], box.max[1], box.max[2]);
    }
    if (kind == 1) {
        solid->count = (size_t)test_integer(&maker->random, 3, VERTICES);
        return draw_star(maker, at, solid->count);
    }
    if (kind == 2) {
        solid->count = 1;
        solid->radius = case_length(maker, 1, 2);
        return test_format("%.17g, %.17g, %.17g", at[0][0], at[0][1], solid->radius);
    }
    solid->count = kind == 0 ? 2 : 4;
    at[1][1] += kind == 0 ? case_length(maker, -3, 3) : 0;
    return test_format("%.17g, %.17g, %.17g, %.17g", at[0][0], at[0][1], box.max[0],
                       kind == 0 ? at[1][1] : box.max[1]);
}

static void draw_scene(scene *s, case_maker *maker) {
    const char *lists[4] = {"", "", "", ""};
    for (size_t i = 0; i < OBSTACLES; i++) {
        const size_t kind = maker->dimensions == 3 ? 3 : i % 4;
        lists[kind] =
            append(lists[kind], draw_obstacle(maker, kind, s->vertices[i], &s->solids[i]));
    }
    open_scene(s, test_format("segments: [%s], polygons: [%s], circles: [%s], boxes: [%s]",
                              lists[0], lists[1], lists[2], lists[3]));
    const double *origin = s->plugin->sensor_info.origin;
    cr_assert(origin[0] == 0 && origin[1] == 0 && origin[2] == 0);
}

static spl_sensed sense(const scene *s, const spl_body *body, const spl_piece *piece,
                        spl_hit *hit) {
    return s->plugin->sensor->sense(s->plugin->self, s->session, body, piece, 1, hit);
}

/* Nothing is touched before the hit, and at the hit both an obstacle and its shape are. */
static bool is_right(const scene *s, const spl_body *body, const spl_piece *piece,
                     const spl_hit *hit) {
    const double end = hit ? hit->fraction : 1;
    double at_end = INFINITY;
    for (size_t i = 0; i < OBSTACLES; i++) {
        const oracle_solid *solid = &s->solids[i];
        if (end > 0 &&
            oracle_least_gap(body, piece, 0, end, solid, body->margin).size < body->margin / 2) {
            return false;
        }
        at_end = fmin(at_end, oracle_gap_at(body, piece, end, solid).size);
    }
    if (!hit) {
        return true;
    }
    const oracle_solid shape = oracle_solid_of(&hit->shape);
    return fmax(at_end, oracle_gap_at(body, piece, end, &shape).size) <= 2.1 * body->margin;
}

static void try_sweeps(case_body_kind kind, size_t dimensions, uint64_t scenes) {
    size_t counts[3] = {0}; /* clear, hit at once, hit on the way */
    for (uint64_t seed = 0; seed < scenes; seed++) {
        case_maker maker = case_maker_for(seed, dimensions, dimensions == 2 ? 10 : 4);
        scene s;
        draw_scene(&s, &maker);
        for (int i = 0; i < 40; i++) {
            double outline[6][2];
            const spl_body body = case_body(&maker, kind, outline);
            const spl_piece piece = case_piece(&maker);
            spl_hit hit;
            const spl_sensed sensed = sense(&s, &body, &piece, &hit);
            if (sensed == SPL_SENSED_FAILURE ||
                !is_right(&s, &body, &piece, sensed == SPL_SENSED_HIT ? &hit : NULL)) {
                cr_assert_fail("seed %d, sweep %d", (int)seed, i);
            }
            counts[sensed == SPL_SENSED_CLEAR ? 0 : 1 + (hit.fraction > 0)]++;
        }
        close_scene(&s);
    }
    cr_expect(counts[0] > scenes && counts[1] > scenes && counts[2] > scenes, "%zu, %zu, %zu",
              counts[0], counts[1], counts[2]);
}

Test(line_intersection, sweeps_a_point) { try_sweeps(CASE_POINT, 2, 60); }
Test(line_intersection, sweeps_a_disc) { try_sweeps(CASE_DISC, 2, 60); }
Test(line_intersection, sweeps_a_convex_footprint) { try_sweeps(CASE_BOX, 2, 15); }
Test(line_intersection, sweeps_a_hooked_footprint) { try_sweeps(CASE_HOOK, 2, 15); }
Test(line_intersection, sweeps_a_point_in_space) { try_sweeps(CASE_POINT, 3, 40); }
Test(line_intersection, sweeps_a_sphere) { try_sweeps(CASE_DISC, 3, 40); }

static bool keep_gap(void *context, const spl_shape *shape) {
    double *probe = context; /* x, y and the least gap so far */
    const oracle_solid solid = oracle_solid_of(shape);
    probe[2] = fmin(probe[2], oracle_polygon_gap((const double(*)[2])probe, 1, &solid));
    return true;
}

Test(line_intersection, surveys_just_what_the_obstacles_cover) {
    for (uint64_t seed = 0; seed < 40; seed++) {
        case_maker maker = case_maker_for(seed, 2, 8);
        scene s;
        draw_scene(&s, &maker);
        for (int i = 0; i < 50; i++) {
            double probe[3] = {0, 0, INFINITY};
            spl_box region = {{0}, {0}};
            for (size_t axis = 0; axis < 2; axis++) {
                probe[axis] = maker.scale * test_uniform(&maker.random, -8, 8);
                region.min[axis] = probe[axis] - case_length(&maker, 0, 4);
                region.max[axis] = probe[axis] + case_length(&maker, 0, 4);
            }
            double gap = INFINITY;
            for (size_t j = 0; j < OBSTACLES; j++) {
                gap = fmin(gap, oracle_polygon_gap((const double(*)[2])probe, 1, &s.solids[j]));
            }
            cr_assert(
                s.plugin->sensor->survey(s.plugin->self, s.session, &region, keep_gap, probe));
            cr_assert_eq(probe[2] <= 0, gap <= 0, "seed %d, point %d", (int)seed, i);
        }
        close_scene(&s);
    }
}

Test(line_intersection, reads_only_the_obstacles_near_a_sweep) {
    const char *rows = "";
    for (int y = 0; y < 40; y++) {
        const char *row = "";
        for (int x = 0; x < 40; x++) {
            row = append(row, test_format("%d, %d, 0.25", x, y));
        }
        rows = test_format("%s%s%s", rows, y ? ", " : "", row);
    }
    scene s;
    open_scene(&s, test_format("circles: [%s]", rows));
    const spl_piece along_a_row = {.from = {0.5, 20}, .to = {39.5, 20}};
    spl_hit hit;
    cr_assert_eq(sense(&s, &(spl_body){.margin = 1e-8}, &along_a_row, &hit), SPL_SENSED_HIT);
    cr_expect_float_eq(39 * hit.fraction, 0.25, 1e-7);
    cr_expect_leq(s.plugin->sensor->data_read(s.plugin->self, s.session), 4);
    cr_expect_eq(s.plugin->sensor_info.data_total, 1600);
    close_scene(&s);
}

Test(line_intersection, refuses_malformed_obstacles_with_the_cause) {
    static const char *const refusals[][2] = {
        {"segments: [[0, 0, 1]]", "a segment is [x1, y1, x2, y2]"},
        {"segments: [[0, 0, 1, x]]", "not a finite number"},
        {"segments: [[0, 0, 1, 2e12]]", "limit of 1e12"},
        {"polygons: [[[0, 0], [1, 1]]]", "at least three vertices"},
        {"polygons: [[[0, 0], [1, 1], [3, 3]]]", "no area"},
        {"polygons: [[[0, 0], [2, 2], [2, 0], [0, 2]]]", "crosses itself at (1, 1)"},
        {"circles: [[0, 0, -1]]", "must not be negative"},
        {"boxes: [[0, 2, 1, 1]]", "ymin is above its ymax"},
        {"circles: [[0, 0, 1]], boxes: [[0, 0, 0, 1, 1, 1]]", "is a 3D box"}};
    for (size_t i = 0; i < sizeof refusals / sizeof *refusals; i++) {
        test_expect_error(test_plugin_refusal("{plugin: line_intersection, %s}", refusals[i][0]),
                          SPL_BAD_INPUT, refusals[i][1]);
    }
}
