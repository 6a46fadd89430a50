/* Planning and replanning.
 *
 * A planner answers queries in one world. It keeps the obstacles that it has found, its graph and
 * its search from one call to the next. One thread uses it at a time, but any may cancel.
 * Coordinates are the config's. `error` may be NULL, and is written only on failure.
 */
#ifndef SPARSEPLAN_PLANNER_H
#define SPARSEPLAN_PLANNER_H

#include <sparseplan/camera.h>
#include <sparseplan/geometry.h>
#include <sparseplan/world.h>

typedef struct spl_planner spl_planner;

typedef struct spl_stats {
    double plan_ms; /* the query, and the changes reported since the last one */
    uint64_t nodes; /* in the graphs, those that the query dropped included */
    uint64_t edges;
    uint64_t obstacles;      /* in the known map */
    uint64_t sensor_queries; /* for this query */
    uint64_t expansions;     /* nodes that the searcher settled for this query */
    uint64_t data_read;      /* since the planner last forgot everything */
    uint64_t data_total;
    int64_t area_sensed; /* cells of side planner.sensed_cell; -1 if that is not set */
    uint64_t memory;     /* bytes that the planner holds */
} spl_stats;

/* The planner owns it, until its next query. Later versions may add members at the end. */
typedef struct spl_result {
    spl_status status;
    const char *message; /* the cause, for any status but SPL_OK */
    /* A clear, drivable path. There is one with SPL_OK. There may be one after a limit or a
     * cancellation, and `final` is then false, since a shorter one may exist. */
    size_t state_count;
    const double *states;
    const int8_t *directions; /* 1 or -1 for each neighbouring pair */
    double cost;
    bool final;
    bool goal_moved; /* the goal was blocked, and the path ends within planner.goal_tolerance */
    spl_stats stats;
    double lower_bound; /* with every path: it is proved that none at all costs less */
    /* The start was blocked, and the path begins within planner.start_tolerance. */
    bool start_moved;
    double length;             /* that the reference point travels */
    const size_t *via_indices; /* with every path: the state at which it passes each via point */
    size_t via_count;
    const double *times; /* when each state is reached, from 0; NULL unless the model has time */
} spl_result;

/* The planner starts with the config's start, goal and via points, if any. The world must outlive
 * it. */
SPL_EXPORT spl_status spl_planner_create(const spl_world *world, spl_planner **planner,
                                         spl_error *error);
SPL_EXPORT void spl_planner_destroy(spl_planner *planner);

/* `count` is the model's state size. A goal may also be just a position, leaving the rest free. */
SPL_EXPORT spl_status spl_planner_set_start(spl_planner *planner, const double *state, size_t count,
                                            spl_error *error);
SPL_EXPORT spl_status spl_planner_set_goal(spl_planner *planner, const double *state, size_t count,
                                           spl_error *error);

/* Replaces the points that the path must pass, in order, and copies them. A count of 0 leaves none.
 * Where one is only a position, the rest of its state is chosen to suit the whole path. */
SPL_EXPORT spl_status spl_planner_set_via(spl_planner *planner, const spl_via *via, size_t count,
                                          spl_error *error);

/* Leaves no gap longer than `step` between the states of later paths. 0, the default, gives only
 * the ends of straights and arcs, and a state every 2 degrees. */
SPL_EXPORT spl_status spl_planner_set_step(spl_planner *planner, double step, spl_error *error);

/* Replaces planner.time_limit for later queries. INFINITY lifts it. */
SPL_EXPORT spl_status spl_planner_set_time_limit(spl_planner *planner, double seconds,
                                                 spl_error *error);

/* These give this planner alone other costs or another model with the same states, another body, or
 * another sensor, such as a costmap that has moved. Each reads the one section of `config` that it
 * is named for, which replaces the old one whole. The config may be destroyed afterwards, but
 * memory that it lends must last until the sensor is replaced again or the planner destroyed. The
 * search starts afresh, and a new sensor drops what the old one found. Added obstacles, the query
 * and the settings stay. A failure changes nothing.
 */
SPL_EXPORT spl_status spl_planner_set_model(spl_planner *planner, const spl_config *config,
                                            spl_error *error);
SPL_EXPORT spl_status spl_planner_set_robot(spl_planner *planner, const spl_config *config,
                                            spl_error *error);
SPL_EXPORT spl_status spl_planner_set_sensor(spl_planner *planner, const spl_config *config,
                                             spl_error *error);

/* As spl_world_describe(), with the planner's own time limit, model, body and sensor. It is valid
 * until one of those changes. */
SPL_EXPORT const spl_world_info *spl_planner_describe(const spl_planner *planner);

/* Answers the query. It never returns NULL. */
SPL_EXPORT const spl_result *spl_planner_plan(spl_planner *planner);

/* Stops the query that is running or, if none is, the next. Safe from any thread, and from a signal
 * handler. */
SPL_EXPORT void spl_planner_cancel(spl_planner *planner);

/* Withdraws a cancellation that has yet to stop anything, and says whether there was one. It is as
 * safe as spl_planner_cancel(). */
SPL_EXPORT bool spl_planner_clear_cancel(spl_planner *planner);

/* Returns true to cancel. It runs on the thread that is planning, and may not use the planner. */
typedef bool (*spl_cancel_check)(void *context);

/* Has `check` asked as each query, or other long call, begins, and then whenever `interval` seconds
 * have passed since it returned. NULL ends that. */
SPL_EXPORT void spl_planner_set_cancel_check(spl_planner *planner, spl_cancel_check check,
                                             void *context, double interval);

typedef enum spl_forget {
    SPL_FORGET_SEARCH = 0, /* the graph and the search */
    SPL_FORGET_SENSED = 1  /* and all that the sensor has found; added obstacles stay */
} spl_forget;

SPL_EXPORT void spl_planner_forget(spl_planner *planner, spl_forget what);

/* Adds an obstacle that the sensor does not know. A rectangle or cuboid needs only its kind and
 * bounds; the others need no bounds, and may wind either way. `id`, if not NULL, gets its name. */
SPL_EXPORT spl_status spl_planner_add_obstacle(spl_planner *planner, const spl_shape *shape,
                                               uint32_t *id, spl_error *error);
SPL_EXPORT spl_status spl_planner_remove_obstacle(spl_planner *planner, uint32_t id,
                                                  spl_error *error);

/* Says that the sensor's data has changed within `region`, so that obstacles appear or go. NULL
 * means everywhere. */
SPL_EXPORT spl_status spl_planner_region_changed(spl_planner *planner, const spl_box *region,
                                                 spl_error *error);

/* Gives the sensor a new frame from its camera, which is copied, and replans where that changes the
 * world. The frame belongs to this planner alone. See `live_frames` in sparseplan-depth(7). */
SPL_EXPORT spl_status spl_planner_add_frame(spl_planner *planner, const spl_camera_frame *frame,
                                            spl_error *error);

#define SPL_PERCEIVED_SHARE 0.9

/* Simulates a robot with a limited view. From the first call on, the planner takes as free all that
 * it has not perceived, but keeps within a map whose outside is blocked. Each call perceives all
 * that lies within SPL_PERCEIVED_SHARE of `range` from `position`, and nothing beyond `range` but
 * the rest of a circle that is partly in it. What it perceives stays, as added obstacles do, and
 * the time that this takes is not planning time. */
SPL_EXPORT spl_status spl_planner_perceive(spl_planner *planner, const double *position,
                                           double range, spl_error *error);

#endif
