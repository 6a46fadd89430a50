/* sparseplan generate: its worlds against the paper's description of them. */
#include "tests/cli/shell.h"

#include <math.h>

static const spl_value *generate(const char *options) {
    return answer_of(shell("sparseplan generate --format json %s", options), 0);
}

static const spl_value *obstacles_of(const spl_value *world, const char *kind) {
    return list_of(member_of(world, "sensor"), kind);
}

/* The start is at 5 along every axis, and the goal is 20 away before it is rounded. */
static void expect_the_papers_ends(const spl_value *world, size_t dimensions) {
    double square = 0;
    for (size_t axis = 0; axis < dimensions; axis++) {
        const double goal = list_of(world, "goal")->items[axis].number;
        cr_expect_eq(list_of(world, "start")->items[axis].number, 5);
        cr_expect(goal >= 5 && goal == round(goal), "%g", goal);
        square += (goal - 5) * (goal - 5);
    }
    cr_expect_float_eq(sqrt(square), 20, sqrt((double)dimensions) / 2);
}

static void expect_segments(const spl_value *world, size_t count, double length) {
    const spl_value *segments = obstacles_of(world, "segments");
    cr_assert_eq(segments->count, count);
    for (size_t i = 0; i < count; i++) {
        double span[2];
        for (size_t axis = 0; axis < 2; axis++) {
            span[axis] = coordinate_of(segments, i, 2 + axis) - coordinate_of(segments, i, axis);
            cr_expect_float_eq(coordinate_of(segments, i, axis) + span[axis] / 2, 15, 15);
        }
        cr_expect_float_eq(hypot(span[0], span[1]), length, 1e-8);
    }
}

Test(generate, scatters_segments_around_a_car_that_faces_along_an_axis) {
    for (int seed = 0; seed < 5; seed++) {
        const spl_value *world = generate(test_format("dubins --seed %d", seed));
        expect_the_papers_ends(world, 2);
        expect_segments(world, 100, 2);
        cr_expect_eq(number_of(member_of(world, "model"), "turning_radius"), 1);
        cr_expect_float_eq(sin(2 * list_of(world, "start")->items[2].number), 0, 1e-12);
        cr_expect_float_eq(sin(2 * list_of(world, "goal")->items[2].number), 0, 1e-12);
    }
}

Test(generate, scatters_cubes_in_space) {
    const spl_value *world = generate("holonomic3d --seed 3");
    const spl_value *cubes = obstacles_of(world, "boxes");
    expect_the_papers_ends(world, 3);
    cr_assert_eq(cubes->count, 200);
    for (size_t i = 0; i < 3 * (size_t)cubes->count; i++) {
        const double low = coordinate_of(cubes, i / 3, i % 3);
        cr_expect_float_eq(coordinate_of(cubes, i / 3, 3 + i % 3) - low, 2, 1e-8);
        cr_expect_float_eq(low + 1, 15, 15);
    }
}

Test(generate, keeps_even_huge_cubes_off_the_ends) {
    expect_output(shell("sparseplan generate holonomic3d --size 15 --obstacles 50 >w.yaml\n"
                        "for end in start goal; do\n"
                        "  at=$(sed -n \"s/^$end: \\[\\(.*\\)]/\\1/p\" w.yaml | tr -d ' ')\n"
                        "  sparseplan plan w.yaml --start $at --goal $at || exit\n"
                        "done"),
                  0, "solved");
}

Test(generate, takes_the_count_and_the_size) {
    expect_segments(generate("holonomic2d --obstacles 7 --size 0.5"), 7, 0.5);
    expect_segments(generate("holonomic2d --obstacles 0"), 0, 2);
    const spl_value *sensor = member_of(generate("holonomic3d --octomap 0.1"), "sensor");
    cr_expect_str_eq(text_of(sensor, "plugin"), "octomap");
    cr_expect_eq(number_of(sensor, "resolution"), 0.1);
}

/* Published figures name only seeds, so a seed's world must never change. */
Test(generate, gives_a_seed_the_same_world_for_good) {
    const outcome first = shell("sparseplan generate dubins --seed 0");
    expect_output(first, 0, "goal: [9, 25, -1.5707963267948966]");
    expect_output(first, 0, "[28.610204575, 2.333965686, 29.642714114, 4.046835808]");
    cr_expect_str_neq(strchr(first.out, '\n'),
                      strchr(shell("sparseplan generate dubins --seed 1").out, '\n'));
}

Test(generate, gives_every_model_a_config_that_plans_alike_as_yaml_and_json) {
    static const char *const models[] = {"holonomic2d", "holonomic3d", "dubins", "reeds_shepp",
                                         "double_integrator"};
    for (size_t i = 0; i < sizeof models / sizeof *models; i++) {
        const outcome both =
            shell("for f in text json; do sparseplan generate %s --seed 3 --format $f >$f; done\n"
                  "sparseplan batch text json --format json" PATIENTLY,
                  models[i]);
        cr_expect_eq(number_of(answer_of(both, 0), "cost"), number_of(answer_of(both, 1), "cost"));
    }
}

Test(generate, names_the_cause_of_a_refusal) {
    expect_message(shell("sparseplan generate dubin"), 2, "did you mean 'dubins'");
    expect_message(shell("sparseplan generate astar"), 2, "a searcher, not a model");
    expect_message(shell("sparseplan generate dubins --seed -1"), 2, "--seed");
    expect_message(shell("sparseplan generate dubins --size 21"), 2, "at most 20");
    expect_message(shell("sparseplan generate dubins --octomap 0.1"), 2, "needs a 3D model");
    expect_message(shell("sparseplan generate dubins --format csv"), 2, "not csv");
}
