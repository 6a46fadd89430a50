/* Drawing problems. Coordinates are few and round, so that things often touch and line up. */
#include "tests/differential/problem.h"

#include "tests/differential/judge.h"

#include <math.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define PICK(random, array) ((array)[test_integer(random, 0, (int)COUNT(array) - 1)])

const char *const model_names[] = {"holonomic2d",  "holonomic3d",    "dubins",
                                   "reeds_shepp",  "diff_drive",     "double_integrator",
                                   "differential", "omnidirectional"};
const char *const searcher_names[] = {"astar", "lpastar", "dstar_lite"};
const char *const sensing_names[] = {"edge", "path"};
const char *const sensor_names[] = {"line_intersection", "grid", "octomap", "depth"};
const char *const graph_names[] = {"sparse", "subproblems", "lattice", "primitives"};

static bool one_in(test_random *random, int count) { return test_integer(random, 1, count) == 1; }

/* A multiple of 1 / `parts`. */
static double draw_between(test_random *random, int low, int high, int parts) {
    return (double)test_integer(random, low * parts, high * parts) / parts;
}

oracle_solid obstacle_solid(const problem_obstacle *o) {
    return (oracle_solid){o->corners, o->count, o->radius, o->box};
}

problem_obstacle obstacle_box(spl_box box, size_t dimensions) {
    return (problem_obstacle){.kind = BOX,
                              .count = dimensions == 2 ? 4 : 0,
                              .corners = {{box.min[0], box.min[1]},
                                          {box.max[0], box.min[1]},
                                          {box.max[0], box.max[1]},
                                          {box.min[0], box.max[1]}},
                              .box = box};
}

static problem_obstacle draw_box(test_random *random, const problem *p, int parts) {
    spl_box box = {{0}, {0}};
    for (size_t axis = 0; axis < p->dimensions; axis++) {
        const int longest = one_in(random, (int)(5 - p->dimensions)) ? p->side : 1;
        const int size = test_integer(random, 1, longest * parts);
        const int low = test_integer(random, 0, p->side * parts - size);
        box.min[axis] = (double)low / parts;
        box.max[axis] = (double)(low + size) / parts;
    }
    return obstacle_box(box, p->dimensions);
}

/* One of a few figures, under a whole-numbered linear map that may mirror or shear it. */
static problem_obstacle draw_polygon(test_random *random, const problem *p, int parts) {
    static const problem_obstacle figures[] = {
        {.count = 3, .corners = {{0, 0}, {1, 0}, {0, 1}}},
        {.count = 3, .corners = {{0, 0}, {3, 1}, {1, 1}}},
        {.count = 5, .corners = {{0, 0}, {1, 0}, {2, 0}, {2, 1}, {0, 1}}},
        {.count = 4, .corners = {{-1, -1}, {0, 0}, {1, -1}, {0, 2}}},
        {.count = 6, .corners = {{-1, -1}, {2, -1}, {2, 0}, {0, 0}, {0, 2}, {-1, 2}}},
        {.count = 8,
         .corners = {{-2, -1}, {2, -1}, {2, 2}, {1, 2}, {1, 0}, {-1, 0}, {-1, 2}, {-2, 2}}}};
    int map[4];
    do {
        for (size_t i = 0; i < 4; i++) {
            map[i] = test_integer(random, -1, 1);
        }
    } while (map[0] * map[3] == map[1] * map[2]);
    const problem_obstacle figure = PICK(random, figures);
    problem_obstacle o = {.kind = POLYGON, .count = figure.count};
    for (size_t axis = 0; axis < 2; axis++) {
        const double shift = draw_between(random, 1, p->side - 1, parts);
        for (size_t i = 0; i < o.count; i++) {
            o.corners[i][axis] = shift + map[2 * axis] * figure.corners[i][0] +
                                 map[2 * axis + 1] * figure.corners[i][1];
        }
    }
    return o;
}

/* A segment often goes on from a corner of the obstacle before it, or along an axis. */
static problem_obstacle draw_segment(test_random *random, const problem *p, int parts) {
    problem_obstacle o = {.kind = SEGMENT, .count = 2};
    const bool goes_on = p->obstacle_count > 0 && one_in(random, 2);
    const size_t level_axis = (size_t)test_integer(random, 0, 3);
    do {
        for (size_t axis = 0; axis < 2; axis++) {
            o.corners[1][axis] = goes_on ? p->obstacles[p->obstacle_count - 1].corners[0][axis]
                                         : draw_between(random, 0, p->side, parts);
            o.corners[0][axis] =
                axis == level_axis ? o.corners[1][axis] : draw_between(random, 0, p->side, parts);
        }
    } while (o.corners[0][0] == o.corners[1][0] && o.corners[0][1] == o.corners[1][1]);
    return o;
}

static problem_obstacle draw_circle(test_random *random, const problem *p, int parts) {
    problem_obstacle o = {.kind = CIRCLE, .count = 1, .radius = test_integer(random, 1, 3) / 2.0};
    for (size_t axis = 0; axis < 2; axis++) {
        o.corners[0][axis] = draw_between(random, 0, p->side, parts);
    }
    return o;
}

static problem_obstacle draw_obstacle(test_random *random, const problem *p, int parts) {
    static problem_obstacle (*const ways[])(test_random *, const problem *, int) = {
        draw_box, draw_box, draw_segment, draw_segment, draw_polygon, draw_circle};
    if (p->is_cells || p->dimensions == 3) {
        return draw_box(random, p, p->is_cells ? 1 : parts);
    }
    problem_obstacle o = PICK(random, ways)(random, p, parts);
    for (size_t axis = 0; axis < 2; axis++) {
        o.box.min[axis] = o.box.max[axis] = o.corners[0][axis];
        for (size_t i = 1; i < o.count; i++) {
            o.box.min[axis] = fmin(o.box.min[axis], o.corners[i][axis]);
            o.box.max[axis] = fmax(o.box.max[axis], o.corners[i][axis]);
        }
    }
    return o;
}

static void add_walls(problem *p) {
    for (size_t face = 0; face < 2 * p->dimensions; face++) {
        spl_box box = {{0}, {0}};
        for (size_t axis = 0; axis < p->dimensions; axis++) {
            box.min[axis] = face == 2 * axis + 1 ? p->side : -2;
            box.max[axis] = face == 2 * axis ? 0 : p->side + 2;
        }
        p->obstacles[p->obstacle_count++] = obstacle_box(box, p->dimensions);
    }
}

static void draw_world(test_random *random, problem *p, int parts) {
    p->side = p->dimensions == 3 ? 4 : 8;
    p->is_cells = one_in(random, 2) || (p->dimensions == 3 && one_in(random, 2));
    p->is_walled = p->is_cells && (p->dimensions == 2 || one_in(random, 2));
    const int most = p->model == HOLONOMIC2D ? 12 : 5;
    for (int left = test_integer(random, 1, most); left > 0; left--) {
        const problem_obstacle o = draw_obstacle(random, p, parts);
        p->obstacles[p->obstacle_count++] = o;
    }
    if (p->is_walled) {
        add_walls(p);
    }
    /* An OctoMap always has bounds. */
    p->is_bounded = one_in(random, 2) || (p->is_cells && p->dimensions == 3);
    for (size_t axis = 0; axis < p->dimensions; axis++) {
        p->bounds.min[axis] = one_in(random, 8);
        p->bounds.max[axis] = p->side - one_in(random, 8);
    }
}

void problem_set_model(problem *p, model_choice model) {
    static const size_t state_sizes[MODEL_COUNT] = {2, 3, 3, 3, 3, 4, 3, 3};
    p->model = model;
    p->dimensions = model == HOLONOMIC3D ? 3 : 2;
    p->state_size = state_sizes[model];
}

static void draw_robot(test_random *random, problem *p) {
    static const model_choice models[] = {
        HOLONOMIC2D,  HOLONOMIC2D,    HOLONOMIC2D, HOLONOMIC2D, HOLONOMIC3D, HOLONOMIC3D,
        DUBINS,       DUBINS,         REEDS_SHEPP, REEDS_SHEPP, DIFF_DRIVE,  DOUBLE_INTEGRATOR,
        DIFFERENTIAL, OMNIDIRECTIONAL};
    static const double sizes[] = {0.25, 0.3, 0.5, 1};
    static const problem_obstacle footprints[] = {
        {.count = 4, .corners = {{-0.5, -0.25}, {0.5, -0.25}, {0.5, 0.25}, {-0.5, 0.25}}},
        {.count = 4, .corners = {{0, -0.2}, {0, 0.2}, {1, 0.2}, {1, -0.2}}},
        {.count = 3, .corners = {{-0.25, -0.25}, {0.5, 0}, {-0.25, 0.25}}},
        {.count = 4, .corners = {{-0.5, -0.5}, {0.5, 0}, {-0.5, 0.5}, {-0.1, 0}}}};
    problem_set_model(p, PICK(random, models));
    p->parameter = PICK(random, sizes);
    if (problem_has_heading(p) && one_in(random, 4)) {
        const problem_obstacle footprint = PICK(random, footprints);
        p->outline_count = footprint.count;
        memcpy(p->outline, footprint.corners, sizeof p->outline);
    } else if (one_in(random, 2)) {
        p->radius = PICK(random, sizes);
        p->radius /= one_in(random, 2) ? 1 : 2;
    }
}

/* Most ends are free, if only just. */
static void draw_end(test_random *random, const problem *p, int parts, double *state) {
    for (int tries = one_in(random, 16) ? 1 : 20; tries > 0; tries--) {
        for (size_t i = 0; i < p->state_size; i++) {
            state[i] = i < p->dimensions ? draw_between(random, 0, p->side, parts)
                                         : draw_between(random, -1, 1, parts) / 2;
        }
        if (problem_has_heading(p)) {
            state[2] = draw_between(random, -4, 4, parts) * acos(0);
        }
        if (judge_end(p, state) == END_FREE) {
            return;
        }
    }
}

problem problem_draw(test_random *random) {
    static const int fineness[] = {1, 1, 2, 10};
    problem p = {.seed = random->state};
    draw_robot(random, &p);
    draw_world(random, &p, PICK(random, fineness));
    draw_end(random, &p, PICK(random, fineness), p.start);
    draw_end(random, &p, PICK(random, fineness), p.goal);
    if (one_in(random, 64)) {
        memcpy(p.goal, p.start, p.dimensions * sizeof *p.goal);
    }
    p.goal_size = one_in(random, 8) ? p.dimensions : p.state_size;
    return p;
}

/* Mostly furniture, and now and then a partition. */
static void draw_clutter(test_random *random, problem *p) {
    p->side = 10;
    p->is_cells = one_in(random, 2);
    p->is_walled = true;
    const int parts = p->is_cells ? 1 : 10;
    for (int left = test_integer(random, 12, OBSTACLE_LIMIT - 4); left > 0; left--) {
        spl_box box = {{0}, {0}};
        const size_t long_axis = (size_t)test_integer(random, 0, 7);
        for (size_t axis = 0; axis < 2; axis++) {
            const int size = test_integer(random, 1, (axis == long_axis ? 4 : 1) * parts);
            const int low = test_integer(random, 0, p->side * parts - size);
            box.min[axis] = (double)low / parts;
            box.max[axis] = (double)(low + size) / parts;
        }
        p->obstacles[p->obstacle_count++] = obstacle_box(box, 2);
    }
    add_walls(p);
}

static void draw_vehicle(test_random *random, problem *p) {
    static const model_choice models[] = {DUBINS,     REEDS_SHEPP,  REEDS_SHEPP,
                                          DIFF_DRIVE, DIFFERENTIAL, OMNIDIRECTIONAL};
    problem_set_model(p, PICK(random, models));
    p->parameter = test_uniform(random, 0.3, 0.8);
    const double half_width = test_uniform(random, 0.12, 0.35);
    if (one_in(random, 5)) {
        p->radius = half_width;
        return;
    }
    const double front = test_uniform(random, 0.3, 0.8);
    const double back = -test_uniform(random, 0, 0.3);
    const double outline[4][2] = {
        {front, half_width}, {back, half_width}, {back, -half_width}, {front, -half_width}};
    p->outline_count = 4;
    memcpy(p->outline, outline, sizeof outline);
}

static void draw_free_pose(test_random *random, const problem *p, double *state) {
    do {
        state[0] = test_uniform(random, 0, p->side);
        state[1] = test_uniform(random, 0, p->side);
        state[2] = test_uniform(random, -3, 3);
    } while (judge_end(p, state) != END_FREE);
}

problem problem_draw_cluttered(test_random *random) {
    problem p = {.seed = random->state};
    draw_vehicle(random, &p);
    draw_clutter(random, &p);
    draw_free_pose(random, &p, p.start);
    draw_free_pose(random, &p, p.goal);
    p.goal_size = one_in(random, 8) ? p.dimensions : p.state_size;
    return p;
}

void problem_add_costs(test_random *random, problem *p) {
    static const double sizes[] = {0.1, 0.3, 1};
    const bool has_gears =
        (p->model == REEDS_SHEPP || p->model == DIFFERENTIAL) && !one_in(random, 3);
    p->reverse_surcharge = has_gears && !one_in(random, 3) ? 2 * PICK(random, sizes) : 0;
    p->cusp_cost = has_gears && !one_in(random, 3) ? PICK(random, sizes) : 0;
    /* A cubic's cost is a time, which a setting does not scale as it does a length. */
    p->clearance =
        p->model == DOUBLE_INTEGRATOR || (has_gears && one_in(random, 2)) ? 0 : PICK(random, sizes);
    const bool may_be_graded = p->dimensions == 2 && p->model != DOUBLE_INTEGRATOR;
    p->grade = may_be_graded && one_in(random, 4) ? 2 * PICK(random, sizes) : 0;
}

static sensor_choice draw_sensor(test_random *random, const problem *p) {
    if (!p->is_cells || one_in(random, 4)) {
        return LINE_INTERSECTION;
    }
    if (p->dimensions == 3 && one_in(random, 2)) {
#ifdef HAVE_OCTOMAP
        return OCTOMAP;
#endif
    }
    return p->is_walled ? GRID : DEPTH;
}

static void draw_placement(test_random *random, const problem *p, setting *s) {
    static const double scales[] = {1, 1, 1, 0.1, 0x1p-10, 1e-5, 30, 1e5};
    static const double distances[] = {0, 0, 0, -3, 1000, -30000, 5e6, 4e9};
    static const int cells[] = {1, 1, 2, 3, 5};
    s->cells = s->sensor == DEPTH ? 1 : PICK(random, cells);
    if (s->sensor == GRID && p->dimensions == 3) {
        s->scale = s->cells; /* a .3dmap has no size or place */
        return;
    }
    s->scale = PICK(random, scales);
    const double farthest = s->sensor == OCTOMAP ? 32000.0 / s->cells : 5e11 / s->scale;
    const double distance = PICK(random, distances);
    for (size_t axis = 0; axis < p->dimensions && fabs(distance) < farthest; axis++) {
        s->origin[axis] = s->scale * distance * test_integer(random, -1, 1);
    }
    if (s->sensor == GRID && !p->is_bounded && one_in(random, 2)) {
        s->yaw = one_in(random, 2) ? acos(0) : test_uniform(random, -3, 3);
    }
}

setting setting_draw(test_random *random, const problem *p, graph_choice graph) {
    setting s = {.sensor = draw_sensor(random, p), .graph = graph, .megabytes = 1};
    draw_placement(random, p, &s);
    s.searcher = PICK(random, searcher_names);
    s.sensing = PICK(random, sensing_names);
    s.refine = !one_in(random, 8);
    s.weight = one_in(random, 8) ? 1.5 : 1;
    s.connectivity = test_integer(random, 0, p->model == HOLONOMIC2D ? 3 : 1);
    s.is_warm = graph == SPARSE && one_in(random, 6);
    return s;
}

/* Turns a state about 0, and scales its lengths and speeds. */
static void turn_and_scale(const problem *p, double yaw, double scale, size_t size, double *state) {
    for (size_t i = 0; i < size; i++) {
        state[i] = problem_has_heading(p) && i == 2 ? state[i] + yaw : state[i] * scale;
    }
    for (size_t i = 0; yaw != 0 && i + 1 < size; i += 2) {
        const double x = state[i];
        state[i] = x * cos(yaw) - state[i + 1] * sin(yaw);
        state[i + 1] = x * sin(yaw) + state[i + 1] * cos(yaw);
    }
}

void setting_place(const setting *s, const problem *p, const double *state, size_t size,
                   double *placed) {
    memmove(placed, state, size * sizeof *state);
    turn_and_scale(p, s->yaw, s->scale, size, placed);
    for (size_t axis = 0; axis < p->dimensions; axis++) {
        placed[axis] += s->origin[axis];
    }
}

void setting_unplace(const setting *s, const problem *p, const double *placed, size_t size,
                     double *state) {
    for (size_t i = 0; i < size; i++) {
        state[i] = i < p->dimensions ? placed[i] - s->origin[i] : placed[i];
    }
    turn_and_scale(p, -s->yaw, 1 / s->scale, size, state);
}
