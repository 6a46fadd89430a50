/* Footprints in tight places: against manoeuvres that are known to be clear, and against queries
 * that must have the same answer. */
#include "tests/planner/rooms.h"
#include "tests/support/files.h"
#include "tests/support/worlds.h"

#include <criterion/criterion.h>
#include <math.h>

#define PI 3.14159265358979323846

/* Factors between costs that ought to be equal, for one query and for the mean of several. */
#define CLEARLY_MORE 1.05
#define MORE_ON_AVERAGE 1.01

static const char *const searchers[] = {"astar", "lpastar", "dstar_lite"};

typedef struct manoeuvre_leg {
    int steering;  /* 1 for full left, -1 for full right */
    double length; /* negative in reverse; 0 ends a manoeuvre */
} manoeuvre_leg;

/* Makes the goal the end of a manoeuvre, which must be clear, and gives its length. */
static double drive_to_goal(room_query *query, const manoeuvre_leg *legs) {
    double *pose = memcpy(query->goal, query->start, sizeof query->goal);
    double length = 0;
    for (const manoeuvre_leg *leg = legs; leg->length != 0; leg++) {
        const int steps = 1 + (int)(fabs(leg->length) / 0.002);
        const double step = leg->length / steps;
        const double turn = leg->steering * step / query->vehicle.turning_radius;
        const double chord = leg->steering ? step * sin(turn / 2) / (turn / 2) : step;
        for (int i = 0; i < steps; i++) {
            pose[0] += chord * cos(pose[2] + turn / 2);
            pose[1] += chord * sin(pose[2] + turn / 2);
            pose[2] += turn;
            if (!room_is_free(query, pose)) {
                cr_assert_fail("leg %d of the manoeuvre is blocked", (int)(leg - legs));
            }
        }
        length += fabs(leg->length);
    }
    return length;
}

static void expect_as_good_as(room_query query, const manoeuvre_leg *legs) {
    const double known = drive_to_goal(&query, legs);
    const room_answer answer = room_plan(&query);
    cr_expect_leq(answer.cost, 1.01 * known, "%g, against %g", answer.cost, known);
    cr_expect_leq(answer.lower_bound, known);
    cr_expect_lt(answer.stats.memory, 100 << 20);
    for (size_t i = 0; i < 3; i++) {
        const double cost =
            room_plan_with(&query, ROOM_AS_IT_IS, searchers[i], "graph: primitives").cost;
        cr_expect_leq(cost, CLEARLY_MORE * known, "%s: %g, against %g", searchers[i], cost, known);
    }
}

static const room_query bent_corridor = {
    {"reeds_shepp", 0.55, 0.1, 0.5, 0.14},
    {9, 7},
    {{0, 1.2, 7.7, 1.35}, {7.55, 1.35, 7.7, 4.6}, {6.4, 5.2, 6.55, 7}},
    {2.5, 0.6, 3.1},
    {7.1, 6.3, 1.6}};

Test(footprints, a_car_backs_out_of_a_bent_corridor) {
    static const manoeuvre_leg legs[] = {{-1, -0.0636}, {0, -4.9343},  {-1, -0.8499},
                                         {0, -3.0463},  {-1, -0.1977}, {0, -0.7814},
                                         {-1, -0.8639}, {1, 0.6557},   {0, 0}};
    expect_as_good_as(bent_corridor, legs);
}

/* The vehicle's diagonal is longer than the aisle is wide. */
static const room_query junction = {{"reeds_shepp", 0.45, 0.5, 0.5, 0.33},
                                    {8, 4},
                                    {{0, 1.15, 4, 4}, {5.25, 1.15, 8, 4}},
                                    {1.5, 0.575, 0},
                                    {1.5, 0.575, PI}};

Test(footprints, a_cart_goes_to_a_junction_to_turn_round) {
    static const manoeuvre_leg legs[] = {
        {-1, 0.0169}, {0, 2.3417},   {1, 0.4866}, {-1, -0.1694}, {1, 0.0828}, {-1, -0.0702},
        {1, 0.0554},  {-1, -0.0266}, {1, 0.0632}, {-1, -0.0545}, {1, 0.0371}, {-1, -0.0872},
        {1, 0.3570},  {-1, 0.0432},  {0, 2.3639}, {-1, 0.0162},  {0, 0}};
    expect_as_good_as(junction, legs);
}

Test(footprints, a_forward_only_forklift_winds_through_a_depot) {
    static const room_query depot = {
        {"dubins", 0.9, 0.4, 1.1, 0.4},
        {14, 9},
        {{2, 2.5, 3, 9}, {5.5, 0, 6.5, 6.5}, {9, 2.5, 10, 9}, {11.5, 3, 12.3, 3.8}},
        .start = {1, 7, -1.57}};
    static const manoeuvre_leg legs[] = {{1, 0.0765},  {0, 4.0875}, {1, 1.3325},  {0, 0.4960},
                                         {1, 1.1097},  {0, 4.0053}, {-1, 1.1079}, {0, 0.4295},
                                         {-1, 1.0965}, {0, 4.0607}, {1, 1.0353},  {0, 0.3721},
                                         {1, 1.1074},  {0, 4.8331}, {1, 0.3691},  {0, 0}};
    expect_as_good_as(depot, legs);
}

/* Its nose is half a metre from a shelf, and it needs more to turn away. */
static room_query nose_to_shelf(double side) {
    return (room_query){{"dubins", 0.7, 1.2, 0.35, 0.5},
                        {side, side},
                        {{0, 5, 3.5, 5.15}, {0, 1.5, 2.5, 1.65}},
                        {1.7, 4.1, 1.65},
                        {side - 2, 2, 0.5}};
}

static void expect_prompt_refusal(const room_query *query, const char *searcher, uint64_t most) {
    const room_answer answer = room_plan_with(query, ROOM_AS_IT_IS, searcher, "");
    cr_expect_eq(answer.status, SPL_NO_PATH);
    cr_expect(answer.stats.sensor_queries > 0 && answer.stats.sensor_queries < most,
              "%s, in a room of side %g: %d queries", searcher, query->size[0],
              (int)answer.stats.sensor_queries);
}

/* The work must not grow with the room, which the free end could fill. */
Test(footprints, a_boxed_in_end_gets_no_path_after_bounded_work) {
    for (size_t i = 0; i < 3; i++) {
        room_query query = nose_to_shelf(9 * pow(5, (double)i));
        expect_prompt_refusal(&query, searchers[i], 30000);

        /* Driven backward in time, it is a vehicle that faces the other way. */
        const room_query forward = query;
        query.vehicle.back = forward.vehicle.front;
        query.vehicle.front = forward.vehicle.back;
        for (size_t k = 0; k < 3; k++) {
            query.start[k] = forward.goal[k] - (k == 2 ? PI : 0);
            query.goal[k] = forward.start[k] - (k == 2 ? PI : 0);
        }
        expect_prompt_refusal(&query, searchers[i], 30000);
    }
}

Test(footprints, the_same_end_is_left_in_reverse) {
    room_query query = nose_to_shelf(9);
    query.vehicle.model = "reeds_shepp";
    cr_expect_eq(room_plan(&query).status, SPL_OK);
}

/* The disc within the vehicle cannot pass the door, so no moves need be tried. */
Test(footprints, a_door_that_is_too_narrow_is_refused_with_little_work) {
    const room_query query = {{"reeds_shepp", 0.6, 0.3, 0.6, 0.3},
                              {20, 20},
                              {{10, 0, 10.2, 9.75}, {10, 10.25, 10.2, 20}},
                              {3, 4, 1},
                              {17, 15, 2}};
    expect_prompt_refusal(&query, "astar", 1000);
}

/* A disc would get out of this pen, but the vehicle is too long for the corner of its gangway. */
Test(footprints, a_pen_that_only_a_disc_could_leave_is_refused_after_bounded_work) {
    const room_query query = {{"reeds_shepp", 0.6, 0.8, 0.8, 0.25},
                              {30, 30},
                              {{0, 0.6, 2.4, 3}, {3, 0, 3.2, 3}},
                              {1.2, 0.3, 0},
                              {25, 25, 2}};
    expect_prompt_refusal(&query, "astar", 200000);
}

typedef struct cost_ratios {
    double sum;
    int count;
} cost_ratios;

static void expect_no_more(cost_ratios *ratios, double cost, double other, const char *name) {
    if (isfinite(other)) {
        cr_expect_leq(cost, CLEARLY_MORE * other, "%s: %g, against %g", name, cost, other);
        ratios->sum += cost / other;
        ratios->count++;
    }
}

static void expect_same(cost_ratios *ratios, double a, double b, const char *name) {
    expect_no_more(ratios, fmax(a, b), fmin(a, b), name);
}

static void expect_no_more_on_average(const cost_ratios *ratios, int least_count) {
    cr_expect_geq(ratios->count, least_count, "too few had a path");
    cr_expect_leq(ratios->sum / ratios->count, MORE_ON_AVERAGE, "%g", ratios->sum / ratios->count);
}

static spl_world *office_world(void) {
    return test_world(
        "model: {plugin: reeds_shepp, turning_radius: 0.6}\n"
        "robot: {footprint: [[0.6, 0.25], [-0.15, 0.25], [-0.15, -0.25], [0.6, -0.25]]}\n"
        "sensor: {plugin: grid, map: '%s'}\nplanner: {time_limit: 1000}",
        test_source("configs/office-map.yaml"));
}

/* Infinite if there is no path. */
static double fresh_cost(const spl_world *world, const double *from, const double *to) {
    spl_planner *planner = planner_in(world);
    const spl_result *result = plan_between(planner, from, to, 3);
    cr_assert_lt(result->status, SPL_TIME_LIMIT, "%s", result->message);
    const double cost = result->status == SPL_OK ? result->cost : INFINITY;
    spl_planner_destroy(planner);
    return cost;
}

/* A path of 7.84 is known, and the next way round costs more than twice that. */
Test(footprints, a_car_takes_the_short_way_between_two_offices) {
    const double ends[2][3] = {{11.7, 11.3, 2.9}, {14.7, 11.9, -0.6}};
    spl_world *world = office_world();
    for (size_t i = 0; i < 2; i++) {
        const double cost = fresh_cost(world, ends[i], ends[1 - i]);
        cr_expect_lt(cost, 8.1, "%g", cost);
    }
    spl_world_destroy(world);
}

Test(footprints, a_query_and_its_reverse_agree_on_a_map) {
    spl_world *world = office_world();
    cost_ratios ratios = {0};
    for (uint64_t seed = 0; seed < seed_count(60); seed++) {
        test_random random = {seed};
        double ends[2][3];
        for (size_t i = 0; i < 2; i++) {
            ends[i][0] = test_uniform(&random, 0.5, 25.5);
            ends[i][1] = test_uniform(&random, 0.5, 13.5);
            ends[i][2] = test_uniform(&random, -3, 3);
        }
        expect_same(&ratios, fresh_cost(world, ends[0], ends[1]),
                    fresh_cost(world, ends[1], ends[0]), test_format("seed %d", (int)seed));
    }
    expect_no_more_on_average(&ratios, 8);
    spl_world_destroy(world);
}

Test(footprints, a_query_and_its_reverse_agree_among_boxes) {
    cost_ratios ratios = {0};
    for (uint64_t seed = 0; seed < seed_count(12); seed++) {
        const room_query there = room_draw(seed);
        room_query back = there;
        memcpy(back.start, there.goal, sizeof back.start);
        memcpy(back.goal, there.start, sizeof back.goal);
        expect_same(&ratios, room_plan(&there).cost, room_plan(&back).cost,
                    test_format("seed %d", (int)seed));
    }
    expect_no_more_on_average(&ratios, 8);
}

Test(footprints, turning_scaling_or_moving_a_room_keeps_its_cost) {
    static const room_placement places[] = {{PI / 2, 1, {0, 0}}, {0.7, 1, {0, 0}},
                                            {0, 1e-3, {0, 0}},   {0, 1000, {0, 0}},
                                            {0, 1, {5e5, -4e6}}, {-2, 30, {-777, 1e4}}};
    cost_ratios ratios = {0};
    for (uint64_t seed = 0; seed < seed_count(6); seed++) {
        const room_query query = seed == 0 ? bent_corridor : room_draw(100 + seed);
        const double cost = room_plan(&query).cost;
        for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
            expect_same(&ratios, room_plan_with(&query, places[i], NULL, "").cost, cost,
                        test_format("seed %d, placement %zu", (int)seed, i));
        }
    }
    expect_no_more_on_average(&ratios, 24);
}

/* Each body lies within the last, so it could drive that one's path. */
Test(footprints, a_smaller_body_never_costs_clearly_more) {
    cost_ratios ratios = {0};
    for (uint64_t seed = 0; seed < seed_count(9); seed++) {
        static const char *const models[] = {"reeds_shepp", "dubins", "diff_drive"};
        room_query query = room_draw(200 + seed);
        query.vehicle.model = models[seed % 3];
        double least = room_plan(&query).cost;
        for (int i = 0; i < 3; i++) {
            query.vehicle.half_width *= i == 1 ? 1 : 0.6;
            query.vehicle.front *= i == 0 ? 1 : 0.6;
            const room_answer answer = room_plan(&query);
            expect_no_more(&ratios, answer.cost, least,
                           test_format("seed %d, body %d", (int)seed, i));
            cr_expect_leq(answer.lower_bound, least + 1e-6);
            least = fmin(least, answer.cost);
        }
    }
    expect_no_more_on_average(&ratios, 15);
}

Test(footprints, no_stretch_between_changes_of_gear_is_too_short_to_drive) {
    int with_stretches = 0;
    for (uint64_t seed = 0; seed < seed_count(24); seed++) {
        const room_query query = seed == 0 ? junction : room_draw(300 + seed);
        const char *graph = seed % 3 == 2 ? "graph: primitives" : "";
        const double least = room_plan_with(&query, ROOM_AS_IT_IS, NULL, graph).least_stretch;
        cr_expect_geq(least, 1e-3 * query.vehicle.turning_radius, "seed %d: %g", (int)seed, least);
        with_stretches += isfinite(least);
    }
    cr_expect_geq(with_stretches, 4);
}
