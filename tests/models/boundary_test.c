/* The boundary states of the planar models, for each kind of body and shape. */
#include "core/geometry/shape.h"
#include "core/geometry/sweep.h"
#include "core/geometry/vector.h"
#include "tests/models/subject.h"

#include <criterion/criterion.h>

#define STANDOFF 1e-7
#define MARGIN 1e-8
#define MOST_SAMPLES 20000

static const double sedan[][2] = {{1.2, 0.4}, {-0.3, 0.4}, {-0.3, -0.4}, {1.2, -0.4}};
static const double fork_lift[][2] = {{1, 0.5},  {-0.5, 0.5}, {-0.5, -0.5}, {1, -0.5},
                                      {1, -0.3}, {0.2, -0.3}, {0.2, 0.3},   {1, 0.3}};

static const spl_body bodies[] = {
    {.margin = MARGIN},
    {.radius = 0.3, .reach = 0.3, .margin = MARGIN},
    {.radius = 2, .reach = 2, .margin = MARGIN},
    {.outline = sedan, .outline_count = 4, .reach = 1.265, .margin = MARGIN},
    {.outline = fork_lift, .outline_count = 8, .reach = 1.119, .margin = MARGIN},
};
enum { POINT, DISC, WIDE_DISC, SEDAN, FORK_LIFT, BODIES };

static const spl_shape shapes[] = {
    {.kind = SPL_SHAPE_SEGMENT, .vertex_count = 2, .vertices = {{0, 0}, {2, 1}}},
    {.kind = SPL_SHAPE_RECTANGLE, .bounds = {{0, 0}, {0.05, 0.05}}},
    {.kind = SPL_SHAPE_POLYGON, .vertex_count = 3, .vertices = {{0, 0}, {4, -1}, {1, 2}}},
    {.kind = SPL_SHAPE_POLYGON, .vertex_count = 1, .radius = 3, .vertices = {{1, 0}}},
    {.kind = SPL_SHAPE_RECTANGLE, .bounds = {{-500, -1}, {500, 0}}},
};
enum { SEGMENT, CELL, TRIANGLE, CIRCLE, LONG_WALL, SHAPES };

static double states[MOST_SAMPLES * MOST_STATE];
static spl_contact contacts[MOST_SAMPLES];
static spl_shape shape;
static spl_boundary boundary;

static size_t sample(const test_plugin *s, size_t body, size_t which, uint32_t level) {
    static const double start[MOST_STATE] = {1, 3.5, 1, 0};
    static const double goal[MOST_STATE] = {-3, -1.5, 0, 0};
    shape = shapes[which];
    cr_assert(spl_shape_complete(&shape));
    boundary = (spl_boundary){.size = sizeof boundary,
                              .shape = &shape,
                              .body = &bodies[body],
                              .hair = STANDOFF,
                              .level = level,
                              .start = start,
                              .goal = goal,
                              .region = {{-1000, -1000}, {1000, 1000}}};
    const size_t count = s->model->boundary(s->self, &boundary, states, contacts, MOST_SAMPLES);
    cr_assert(count > 0 && count <= MOST_SAMPLES);
    cr_assert_eq(s->model->boundary(s->self, &boundary, NULL, NULL, 0), count);
    return count;
}

static bool is_within(const double *state, double gap) {
    const spl_piece still = {.from = {state[0], state[1]},
                             .to = {state[0], state[1]},
                             .heading = state[2],
                             .deviation = gap,
                             .until = 1,
                             .direction = 1};
    return spl_sweep_touches(boundary.body, &still, &shape);
}

/* The state is its contact's, and moves only a little when that does. */
static bool slides(const test_plugin *s, const spl_contact *contact, const double *state) {
    double placed[MOST_STATE];
    bool sound =
        s->model->place(s->self, &boundary, contact, placed) && pose_gap(placed, state) < 1e-9;
    for (size_t i = 0; i < 2; i++) {
        spl_contact moved = *contact;
        moved.at[i] += 1e-6 * contact->step[i];
        sound = sound && (!s->model->place(s->self, &boundary, &moved, placed) ||
                          pose_gap(placed, state) < 1e-4);
    }
    return sound;
}

/* `max_gap` is how far from the obstacle a state may stand. */
static void check_all(const char *section, size_t body_count, double max_gap) {
    test_plugin *s = test_plugin_load("%s", section);
    for (size_t i = 0; i < body_count * SHAPES; i++) {
        const size_t count = sample(s, i / SHAPES, i % SHAPES, 0);
        size_t sound = 0;
        for (size_t k = 0; k < count; k++) {
            const double *state = &states[k * s->model_info.state_size];
            sound +=
                !is_within(state, 0) && is_within(state, max_gap) && slides(s, &contacts[k], state);
        }
        cr_assert_eq(sound, count, "%s: body %zu, shape %zu", section, i / SHAPES, i % SHAPES);
    }
    test_plugin_unload(s);
}

Test(boundary, states_are_clear_but_close_and_slide_smoothly) {
    check_all("{plugin: dubins}", BODIES, 0.02);
    check_all("{plugin: reeds_shepp}", BODIES, 0.02);
    check_all("{plugin: double_integrator}", SEDAN, 0.02);
    check_all("{plugin: released_diff_drive}", SEDAN, 0.03);
    check_all("{plugin: released_diff_drive}", BODIES, 5);
}

Test(boundary, a_long_wall_and_a_single_cell_get_few_states_and_more_at_the_next_level) {
    test_plugin *s = test_plugin_load("{plugin: reeds_shepp}");
    cr_assert_lt(sample(s, DISC, CELL, 0), 50);
    cr_assert_lt(sample(s, DISC, LONG_WALL, 0), 300);
    const size_t coarse = sample(s, DISC, LONG_WALL, 0);
    cr_assert_gt(sample(s, DISC, LONG_WALL, 1), 2 * coarse);
    test_plugin_unload(s);
}

Test(boundary, the_defaults_do_not_depend_on_the_unit) {
    test_plugin *metres = test_plugin_load("{plugin: reeds_shepp, turning_radius: 1.3}");
    test_plugin *millimetres = test_plugin_load("{plugin: reeds_shepp, turning_radius: 1300}");
    const size_t count = sample(metres, POINT, SEGMENT, 0);
    shape.vertices[1][0] *= 1000;
    shape.vertices[1][1] *= 1000;
    boundary.start = (double[]){1000, 3500, 1};
    boundary.goal = (double[]){-3000, -1500, 0};
    boundary.region = spl_box_grown(boundary.region, 1e6, 2);
    cr_assert_eq(millimetres->model->boundary(millimetres->self, &boundary, NULL, NULL, 0), count);
    test_plugin_unload(metres);
    test_plugin_unload(millimetres);
}

Test(boundary, a_car_can_drive_from_state_to_state_around_a_wide_circle) {
    test_plugin *s = test_plugin_load("{plugin: dubins}");
    sample(s, DISC, CIRCLE, 0);
    /* Far from the ends the states only circle the obstacle, once each way. */
    boundary.start = boundary.goal = (double[]){90, 90, 0};
    const size_t count = s->model->boundary(s->self, &boundary, states, contacts, MOST_SAMPLES) / 2;
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        const double *from = &states[3 * i];
        const double *to = &states[3 * ((i + 1) % count)];
        spl_motion motion;
        spl_piece pieces[MOST_PIECES];
        s->model->motions(s->self, from, to, &motion, 1);
        for (size_t k = s->model->pieces(s->self, from, to, &motion, pieces, 5); k-- > 0;) {
            cr_assert_not(spl_sweep_touches(boundary.body, &pieces[k], &shape));
        }
        total += motion.cost;
    }
    cr_assert_float_eq(total, SPL_TAU * 3.3, 0.01 * total);
    test_plugin_unload(s);
}
