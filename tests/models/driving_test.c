/* Whole queries for the models whose motions curve: tight places, no way through, and goals that
 * are only a position. Every path that comes back is checked. */
#include "tests/paper/problems.h"

#define PI 3.14159265358979323846

static const char *const CARS[] = {"dubins", "reeds_shepp"};

/* Where a scene is put. Its y axis is multiplied by `mirror` first. */
typedef struct frame {
    double scale;
    double angle;
    double mirror;
    double x;
    double y;
} frame;

static const frame FRAMES[] = {
    {1, 0, 1, 0, 0}, {1, 0.7, -1, 4e5, 5e6}, {1000, -2, 1, -300, 20}, {0.01, PI, -1, 0, 0}};

static const char *point(const frame *f, double x, double y) {
    const double c = f->scale * cos(f->angle);
    const double s = f->scale * sin(f->angle);
    return test_format("%.17g, %.17g", f->x + c * x - s * f->mirror * y,
                       f->y + s * x + c * f->mirror * y);
}

static const char *pose(const frame *f, double x, double y, double heading) {
    return test_format("[%s, %.17g]", point(f, x, y), f->angle + f->mirror * heading);
}

static const char *block(const frame *f, double left, double low, double right, double high) {
    return test_format("[[%s], [%s], [%s], [%s]]", point(f, left, low), point(f, right, low),
                       point(f, right, high), point(f, left, high));
}

/* A street, with a gap at the kerb that is `extra` longer than the car. */
static const char *street(const frame *f, const char *model, double extra, bool leaves) {
    const double k = f->scale;
    const char *ends[2] = {pose(f, -6, 4.2, 0), pose(f, 0.9 + extra / 2, 1.2, 0)};
    return test_format(
        "model: {plugin: %s, turning_radius: %g}\n"
        "robot: {footprint: [[%g, %g], [%g, %g], [%g, %g], [%g, %g]]}\n"
        "sensor: {plugin: line_intersection, polygons: [%s, %s, %s, %s]}\nstart: %s\ngoal: %s\n",
        model, 4 * k, 3.5 * k, 0.9 * k, -0.9 * k, 0.9 * k, -0.9 * k, -0.9 * k, 3.5 * k, -0.9 * k,
        block(f, -15, -1, 20, 0), block(f, -15, 7.5, 20, 8), block(f, -15, 0.2, 0, 2.1),
        block(f, 4.4 + extra, 0.2, 20, 2.1), ends[leaves], ends[!leaves]);
}

Test(driving, parking_costs_the_same_wherever_the_street_is_and_in_any_unit) {
    const double cost = plan("%s", street(FRAMES, "reeds_shepp", 1.6, false)).cost;
    cr_assert_lt(cost, 17);
    for (size_t i = 1; i < COUNT_OF(FRAMES); i++) {
        const answer found = plan("%ssearcher: {plugin: %s}",
                                  street(&FRAMES[i], "reeds_shepp", 1.6, i == 2), SEARCHERS[i - 1]);
        cr_expect(costs_agree(found.cost / FRAMES[i].scale, cost, 0.01), "frame %zu: %g, not %g", i,
                  found.cost / FRAMES[i].scale, cost);
    }
}

Test(driving, a_multi_point_turn_enters_a_gap_that_no_one_motion_enters) {
    for (int leaves = 0; leaves < 2; leaves++) {
        const answer found = plan("%s", street(FRAMES, "reeds_shepp", 0.7, leaves));
        cr_expect(found.status == SPL_OK && found.cost < 20, "%s at %g",
                  spl_status_name(found.status), found.cost);
    }
}

Test(driving, a_car_that_cannot_reverse_is_soon_told_that_it_cannot_park) {
    for (int leaves = 0; leaves < 2; leaves++) {
        const answer found = plan("%s", street(FRAMES, "dubins", 1.6, leaves));
        cr_expect_eq(found.status, SPL_NO_PATH);
        cr_expect_lt(found.stats.edges, 100000, "%d edges", (int)found.stats.edges);
    }
}

/* The car faces the end of a blind alley. To turn around it needs a width of two radii. */
static answer leave_alley(const char *model, const char *searcher, double width, bool arrives) {
    const char *ends[2] = {arrives ? "[0, 0.02, 3.14159]" : "[0, 0.02, 0]", "[-9, 0.5, 3]"};
    return plan("model: {plugin: %s}\nsearcher: {plugin: %s}\nstart: %s\ngoal: %s\n"
                "sensor: {plugin: line_intersection, segments: "
                "[[-5, 0, 3, 0], [3, 0, 3, %g], [3, %g, -5, %g]]}",
                model, searcher, ends[arrives], ends[!arrives], width, width, width);
}

Test(driving, an_end_is_boxed_in_only_if_there_is_no_space_to_turn) {
    for (size_t i = 0; i < 2 * COUNT_OF(SEARCHERS); i++) {
        const char *searcher = SEARCHERS[i / 2];
        cr_expect_eq(leave_alley("dubins", searcher, 2.03, i % 2).status, SPL_OK, "%zu", i);
        cr_expect_eq(leave_alley("dubins", searcher, 1.9, i % 2).status, SPL_NO_PATH, "%zu", i);
        cr_expect_eq(leave_alley("reeds_shepp", searcher, 0.8, i % 2).status, SPL_OK, "%zu", i);
    }
}

Test(driving, a_car_that_reverses_is_soon_told_that_it_is_shut_in) {
    static const char *const robots[] = {
        "", "robot: {footprint: [[0.6, 0.2], [-0.2, 0.2], [-0.2, -0.2], [0.6, -0.2]]}"};
    for (size_t i = 0; i < 2 * COUNT_OF(robots); i++) {
        const char *ends[2] = {"[0, 0, 0]", "[9, 1, 0]"};
        const answer found =
            plan("model: {plugin: reeds_shepp}\n%s\nstart: %s\ngoal: %s\n"
                 "sensor: {plugin: line_intersection, segments: "
                 "[[-2, -2, 2, -2], [2, -2, 2, 2], [2, 2, -2, 2], [-2, 2, -2, -2]]}",
                 robots[i / 2], ends[i % 2], ends[1 - i % 2]);
        cr_expect_eq(found.status, SPL_NO_PATH);
        cr_expect_lt(found.stats.edges, 200000);
    }
}

Test(driving, a_free_heading_is_as_cheap_as_the_best_that_could_be_given) {
    for (uint64_t seed = 0; seed < 8; seed++) {
        const char *problem =
            test_format("model: {plugin: %s}\nsearcher: {plugin: %s}\nstart: [0, 0, 2]\n%s",
                        CARS[seed % 2], SEARCHERS[seed % 3], random_segments(seed, 12));
        double best = INFINITY;
        for (int i = 0; i < 24; i++) {
            best = fmin(best, plan("%sgoal: [9, 11.2, %g]", problem, i * PI / 12).cost);
        }
        const double cost = plan("%sgoal: [9, 11.2]", problem).cost;
        cr_expect(cost <= 1.001 * best && cost > 0.99 * best, "seed %d: %g, against %g", (int)seed,
                  cost, best);
    }
}

Test(driving, the_default_sampling_costs_little_more_than_a_fine_one) {
    double excess = 0;
    for (uint64_t seed = 0; seed < 40; seed++) {
        const char *problem =
            test_format("start: [-1, 0, 2]\ngoal: [12, 13, -1]\n%s", random_segments(seed, 14));
        const char *car = CARS[seed % 2];
        const double ratio = plan("model: {plugin: %s}\n%s", car, problem).cost /
                             plan("model: {plugin: %s, headings: 48}\n%s", car, problem).cost;
        cr_expect_float_eq(ratio, 1, 0.01, "seed %d: %g", (int)seed, ratio);
        excess += (ratio - 1) / 40;
    }
    cr_expect_lt(excess, 5e-4);
}

Test(driving, obstacles_that_are_out_of_the_way_add_no_work) {
    const char *far = "";
    for (int i = 0; i < 200; i++) {
        far = test_format("%s[%d, 40, %d, 41], ", far, 2 * i, 2 * i + 1);
    }
    for (size_t i = 0; i < COUNT_OF(CARS); i++) {
        const char *problem = test_format(
            "model: {plugin: %s}\nstart: [0, 0, 0]\ngoal: [12, 1, 0]\n"
            "sensor: {plugin: line_intersection, segments: [[4, -2, 4, 2], [8, 0, 8, 4], ",
            CARS[i]);
        const answer few = plan("%s]}", problem);
        const answer many = plan("%s%s]}", problem, far);
        cr_expect(few.status == SPL_OK && costs_agree(few.cost, many.cost, 1e-6));
        cr_expect_eq(few.stats.edges, many.stats.edges);
        cr_expect_eq(many.stats.obstacles, 2);
    }
}

/* The same room as shapes and as cells. */
Test(driving, every_model_pays_the_same_with_every_searcher_and_sensor) {
    static const char *const footprint =
        "robot: {footprint: [[0.9, 0.3], [-0.3, 0.3], [-0.3, -0.3], [0.9, -0.3]]}\n"
        "start: [1.5, 1.5, 0]\ngoal: [10, 1.5, -1.5]\n";
    const char *const problems[] = {
        test_format("model: {plugin: dubins}\n%s", footprint),
        test_format("model: {plugin: reeds_shepp}\n%s", footprint),
        test_format("model: {plugin: diff_drive}\n%s", footprint),
        "model: {plugin: diff_drive}\nrobot: {radius: 0.3}\nstart: [1, 1, 0]\ngoal: [10, 1, 2]\n",
        test_format("model: {plugin: double_integrator}\nrobot: {radius: 0.3}\n%s",
                    "start: [1.5, 1.5, 0.5, 0]\ngoal: [10, 1.5, 0, 0]\n"),
    };
    const char *map = test_write("room.map", "type octile\nheight 8\nwidth 12\nmap\n"
                                             ".....@@.....\n.....@@.....\n.....@@.....\n"
                                             "............\n............\n"
                                             ".....@@.....\n.....@@.....\n.....@@.....\n");
    const char *const sensors[] = {
        "sensor: {plugin: line_intersection, boxes: [[5, 0, 7, 3], [5, 5, 7, 8], [-1, -1, 13, 0], "
        "[-1, 8, 13, 9], [-1, 0, 0, 8], [12, 0, 13, 8]]}",
        test_format("sensor: {plugin: grid, map: '%s'}", map)};
    for (size_t i = 0; i < COUNT_OF(problems); i++) {
        const double cost = plan("%s%s", problems[i], sensors[0]).cost;
        cr_assert(isfinite(cost), "%s", problems[i]);
        for (size_t k = 0; k < 2 * COUNT_OF(SEARCHERS); k++) {
            const answer found =
                plan("%ssearcher: {plugin: %s}\n%s", problems[i], SEARCHERS[k / 2], sensors[k % 2]);
            cr_expect(costs_agree(found.cost, cost, 0.005), "%s%s, %s: %g, not %g", problems[i],
                      SEARCHERS[k / 2], sensors[k % 2], found.cost, cost);
        }
    }
}
