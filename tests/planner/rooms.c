/* Writing a room as a config, and judging what comes back. */
#include "tests/planner/rooms.h"

#include "tests/support/files.h"
#include "tests/support/worlds.h"

#include <criterion/criterion.h>
#include <math.h>

#define WALL 0.2
#define STEP 0.02

static void add_box(oracle_world *world, const double *box) {
    world->shapes[world->count++] =
        (oracle_shape){4, {{box[0], box[1]}, {box[2], box[1]}, {box[2], box[3]}, {box[0], box[3]}}};
}

static oracle_world shapes_of(const room_query *query) {
    const double x = query->size[0];
    const double y = query->size[1];
    oracle_world world = {0};
    add_box(&world, (const double[]){-WALL, -WALL, x + WALL, 0});
    add_box(&world, (const double[]){-WALL, y, x + WALL, y + WALL});
    add_box(&world, (const double[]){-WALL, 0, 0, y});
    add_box(&world, (const double[]){x, 0, x + WALL, y});
    for (int i = 0; i < ROOM_BOXES && query->boxes[i][2] > 0; i++) {
        add_box(&world, query->boxes[i]);
    }
    return world;
}

static void place_point(room_placement place, const double *point, double *placed) {
    const double c = place.scale * cos(place.turn);
    const double s = place.scale * sin(place.turn);
    placed[0] = place.shift[0] + c * point[0] - s * point[1];
    placed[1] = place.shift[1] + s * point[0] + c * point[1];
}

static void unplace_pose(room_placement place, const double *placed, double *pose) {
    const double moved[2] = {placed[0] - place.shift[0], placed[1] - place.shift[1]};
    place_point((room_placement){.turn = -place.turn, .scale = 1 / place.scale}, moved, pose);
    pose[2] = placed[2] - place.turn;
}

static oracle_shape outline_of(const room_vehicle *v, room_placement place) {
    const double corners[4][2] = {{v->front, v->half_width},
                                  {-v->back, v->half_width},
                                  {-v->back, -v->half_width},
                                  {v->front, -v->half_width}};
    oracle_shape outline = {.count = 4};
    for (int i = 0; i < 4; i++) {
        place_point(place, corners[i], outline.at[i]);
    }
    return outline;
}

/* No box is small enough to lie within the outline and miss its diagonals. */
static bool is_clear(const oracle_world *world, const room_vehicle *vehicle, const double *pose) {
    const oracle_shape body = outline_of(vehicle, (room_placement){pose[2], 1, {pose[0], pose[1]}});
    bool clear = true;
    for (int i = 0; i < 4; i++) {
        for (int k = i + 1; k < 4; k++) {
            clear = clear && oracle_clearance(world, body.at[i], body.at[k]) > 0;
        }
    }
    return clear;
}

bool room_is_free(const room_query *query, const double *pose) {
    const oracle_world world = shapes_of(query);
    return is_clear(&world, &query->vehicle, pose);
}

static void draw_pose(test_random *random, const room_query *query, double left, double *pose) {
    do {
        pose[0] = test_uniform(random, left, left + 3);
        pose[1] = test_uniform(random, 0, query->size[1]);
        pose[2] = test_uniform(random, -3, 3);
    } while (!room_is_free(query, pose));
}

room_query room_draw(uint64_t seed) {
    test_random random = {seed};
    room_query query = {{"reeds_shepp", 0.6, 0.15, 0.55, 0.22}, .size = {9, 6}};
    for (int i = 0; i < 12; i++) {
        for (int axis = 0; axis < 2; axis++) {
            const double side = test_uniform(&random, 0.4, 1.2);
            query.boxes[i][axis] = test_uniform(&random, 0, query.size[axis] - side);
            query.boxes[i][axis + 2] = query.boxes[i][axis] + side;
        }
    }
    draw_pose(&random, &query, 0, query.start);
    draw_pose(&random, &query, 6, query.goal);
    return query;
}

static const char *point_text(room_placement place, const double *point) {
    double placed[2];
    place_point(place, point, placed);
    return test_format("%.17g, %.17g", placed[0], placed[1]);
}

static const char *shape_text(room_placement place, const oracle_shape *shape) {
    return test_format("[[%s], [%s], [%s], [%s]]", point_text(place, shape->at[0]),
                       point_text(place, shape->at[1]), point_text(place, shape->at[2]),
                       point_text(place, shape->at[3]));
}

spl_world *room_world(const room_query *query, room_placement place, const char *searcher,
                      const char *planner) {
    const room_vehicle *vehicle = &query->vehicle;
    const oracle_world world = shapes_of(query);
    const oracle_shape outline = outline_of(vehicle, (room_placement){.scale = place.scale});
    const char *polygons = "";
    for (int i = 0; i < world.count; i++) {
        polygons = test_format("%s%s, ", polygons, shape_text(place, &world.shapes[i]));
    }
    return test_world("model: {plugin: %s, %s: %.17g}\nrobot: {footprint: %s}\n"
                      "sensor: {plugin: line_intersection, polygons: [%s]}\n"
                      "start: [%s, %.17g]\ngoal: [%s, %.17g]\n%splanner: {time_limit: 1000, %s}\n",
                      vehicle->model,
                      strcmp(vehicle->model, "diff_drive") ? "turning_radius" : "turn_cost",
                      vehicle->turning_radius * place.scale, shape_text(ROOM_AS_IT_IS, &outline),
                      polygons, point_text(place, query->start), query->start[2] + place.turn,
                      point_text(place, query->goal), query->goal[2] + place.turn,
                      searcher ? test_format("searcher: {plugin: %s}\n", searcher) : "", planner);
}

static double pose_gap(const double *a, const double *b) {
    return hypot(a[0] - b[0], a[1] - b[1]) + fabs(remainder(a[2] - b[2], 2 * acos(-1)));
}

static double least_stretch(const spl_result *result) {
    double least = INFINITY;
    double stretch = INFINITY; /* the first begins at no change of gear */
    for (size_t i = 0; i + 2 < result->state_count; i++) {
        const double *state = &result->states[3 * i];
        stretch += hypot(state[3] - state[0], state[4] - state[1]);
        if (result->directions[i] != result->directions[i + 1]) {
            least = fmin(least, stretch);
            stretch = 0;
        }
    }
    return least;
}

room_answer room_judge(const room_query *query, room_placement place, const spl_result *result) {
    const oracle_world world = shapes_of(query);
    for (size_t i = 0; i < result->state_count; i++) {
        double pose[3];
        unplace_pose(place, &result->states[3 * i], pose);
        if (!is_clear(&world, &query->vehicle, pose) ||
            (i == 0 && pose_gap(pose, query->start) > 1e-6) ||
            (i + 1 == result->state_count && pose_gap(pose, query->goal) > 1e-6)) {
            cr_assert_fail("state %zu of %zu is at fault", i, result->state_count);
        }
    }
    return (room_answer){
        result->status, result->state_count > 0 ? result->cost / place.scale : INFINITY,
        result->lower_bound / place.scale, least_stretch(result) / place.scale, result->stats};
}

spl_planner *room_planner(const spl_world *world, room_placement place) {
    spl_planner *planner = planner_in(world);
    cr_assert_eq(spl_planner_set_step(planner, STEP * place.scale, NULL), SPL_OK);
    return planner;
}

room_answer room_plan_with(const room_query *query, room_placement place, const char *searcher,
                           const char *planner) {
    spl_world *world = room_world(query, place, searcher, planner);
    spl_planner *made = room_planner(world, place);
    const spl_result *result = spl_planner_plan(made);
    cr_assert(result->status == SPL_OK || result->status == SPL_NO_PATH, "%s", result->message);
    const room_answer answer = room_judge(query, place, result);
    spl_planner_destroy(made);
    spl_world_destroy(world);
    return answer;
}

room_answer room_plan(const room_query *query) {
    return room_plan_with(query, ROOM_AS_IT_IS, NULL, "");
}
