/* Small, awkward planning problems, and the many ways to pose each of them. */
#ifndef TESTS_DIFFERENTIAL_PROBLEM_H
#define TESTS_DIFFERENTIAL_PROBLEM_H

#include "tests/geometry/oracle.h"
#include "tests/support/random.h"

#include <sparseplan/world.h>

enum { OBSTACLE_LIMIT = 28, CORNER_LIMIT = 8, STATE_LIMIT = 4 };
enum { SEARCHER_COUNT = 3, SENSING_COUNT = 2 };

typedef enum model_choice {
    HOLONOMIC2D,
    HOLONOMIC3D,
    DUBINS,
    REEDS_SHEPP,
    DIFF_DRIVE,
    DOUBLE_INTEGRATOR,
    DIFFERENTIAL,
    OMNIDIRECTIONAL,
    MODEL_COUNT
} model_choice;

typedef enum sensor_choice { LINE_INTERSECTION, GRID, OCTOMAP, DEPTH, SENSOR_COUNT } sensor_choice;
typedef enum graph_choice { SPARSE, SUBPROBLEMS, LATTICE, PRIMITIVES, GRAPH_COUNT } graph_choice;
typedef enum problem_obstacle_kind { SEGMENT, POLYGON, CIRCLE, BOX } problem_obstacle_kind;

extern const char *const model_names[MODEL_COUNT];
extern const char *const searcher_names[SEARCHER_COUNT];
extern const char *const sensing_names[SENSING_COUNT];
extern const char *const sensor_names[SENSOR_COUNT];
extern const char *const graph_names[GRAPH_COUNT];

typedef struct problem_obstacle {
    problem_obstacle_kind kind;
    size_t count; /* of corners; 0 for a box in space */
    double corners[CORNER_LIMIT][2];
    double radius;
    spl_box box; /* around the corners */
} problem_obstacle;

/* It lies between 0 and `side` on every axis, in units that a setting gives a size and a place. */
typedef struct problem {
    uint64_t seed;
    model_choice model;
    size_t dimensions;
    size_t state_size;
    double parameter;         /* the turning radius, or what a turn or an acceleration costs */
    double reverse_surcharge; /* reverse_cost, less 1 */
    double cusp_cost;
    double clearance;
    double grade; /* what a unit of length costs on top, within problem_zone() */

    double radius;
    size_t outline_count;
    double outline[CORNER_LIMIT][2];

    int side;
    bool is_cells;  /* the obstacles are boxes on whole numbers */
    bool is_walled; /* the last obstacles shut the world in, as the outside of a grid does */
    size_t obstacle_count;
    problem_obstacle obstacles[OBSTACLE_LIMIT];
    bool is_bounded;
    spl_box bounds;

    double start[STATE_LIMIT];
    double goal[STATE_LIMIT];
    size_t goal_size;
} problem;

/* All that should make no difference to the answer, or only a known one. */
typedef struct setting {
    sensor_choice sensor;
    bool is_layered; /* every other obstacle comes from a second sensor, which has shapes */
    int cells;       /* to a unit, for a sensor that has them */
    double scale;
    double origin[3];
    double yaw; /* of a grid in the plane */

    graph_choice graph;
    const char *searcher;
    const char *sensing;
    bool refine;
    double weight;
    int connectivity;
    bool is_warm;  /* the planner has answered another query first */
    int megabytes; /* a planner that needs more is left undecided */
} setting;

problem problem_draw(test_random *random);

/* A robot with a heading, and mostly a footprint, in a room full of boxes. Both ends are free. */
problem problem_draw_cluttered(test_random *random);

/* Gives it a clearance, a graded zone or a price on its gears, as far as its model takes them. */
void problem_add_costs(test_random *random, problem *p);

/* Also sets the sizes that follow from it. */
void problem_set_model(problem *p, model_choice model);

setting setting_draw(test_random *random, const problem *p, graph_choice graph);

static inline bool problem_has_heading(const problem *p) {
    return p->dimensions == 2 && p->state_size == 3;
}

static inline bool problem_turns_on_the_spot(const problem *p) {
    return p->model == DIFF_DRIVE || p->model == DIFFERENTIAL || p->model == OMNIDIRECTIONAL;
}

/* A square of whole cells, in the plane. */
static inline spl_box problem_zone(void) { return (spl_box){{2, 2}, {5, 5}}; }

/* The obstacle must outlive the solid. */
oracle_solid obstacle_solid(const problem_obstacle *o);
problem_obstacle obstacle_box(spl_box box, size_t dimensions);

/* These convert the first `size` numbers of a state to the config's coordinates, and back. */
void setting_place(const setting *s, const problem *p, const double *state, size_t size,
                   double *placed);
void setting_unplace(const setting *s, const problem *p, const double *placed, size_t size,
                     double *state);

/* Writes STEM.yaml and the files that it names. False if it cannot. */
bool config_write(const problem *p, const setting *s, const char *stem);

/* Writes those files, and loads them. NULL on failure. */
spl_world *config_load(const problem *p, const setting *s, const char *stem, spl_error *error);

#endif
