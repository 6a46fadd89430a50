/* Vehicles in walled rooms of boxes. Every path that is planned here is checked by the oracle. */
#ifndef SPL_TESTS_PLANNER_ROOMS_H
#define SPL_TESTS_PLANNER_ROOMS_H

#include "tests/planner/oracle.h"

#define ROOM_BOXES 16

typedef struct room_vehicle {
    const char *model;     /* dubins, reeds_shepp or diff_drive */
    double turning_radius; /* or the cost of a turn */
    double back;           /* a rectangle about the reference point */
    double front;
    double half_width;
} room_vehicle;

typedef struct room_query {
    room_vehicle vehicle;
    double size[2];
    double boxes[ROOM_BOXES][4]; /* up to the first that is all zeros */
    double start[3];
    double goal[3];
} room_query;

/* The room is turned about its origin, scaled and then moved. */
typedef struct room_placement {
    double turn;
    double scale;
    double shift[2];
} room_placement;

/* Lengths are the room's own, wherever it was placed. */
typedef struct room_answer {
    spl_status status;
    double cost; /* infinite if there is no path */
    double lower_bound;
    double least_stretch; /* between two changes of gear; infinite if there is none */
    spl_stats stats;
} room_answer;

/* A car that reverses, among furniture, with both ends free. */
room_query room_draw(uint64_t seed);

bool room_is_free(const room_query *query, const double *pose);

/* Its config has the start and the goal. `planner` is the inside of that section. */
spl_world *room_world(const room_query *query, room_placement place, const char *searcher,
                      const char *planner);

/* The test fails unless the result's path, if any, joins the ends and is clear. */
room_answer room_judge(const room_query *query, room_placement place, const spl_result *result);

/* A planner whose states are close enough for that. */
spl_planner *room_planner(const spl_world *world, room_placement place);

room_answer room_plan_with(const room_query *query, room_placement place, const char *searcher,
                           const char *planner);

#define ROOM_AS_IT_IS ((room_placement){.scale = 1})

/* With the default settings. */
room_answer room_plan(const room_query *query);

#endif
