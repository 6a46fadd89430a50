/* Checking a query's ends, placing them, and saying why they are refused. */
#include "core/planner/ends.h"

#include "core/base/message.h"
#include "core/geometry/overlap.h"
#include "core/geometry/vector.h"
#include "core/planner/scene/placement.h"

static void keep(spl_end *end, const double *state, size_t size) {
    if (state) {
        end->size = size;
        memcpy(end->given, state, size * sizeof *state);
    }
}

void spl_ends_init(spl_ends *ends, const spl_world_info *world) {
    keep(&ends->start, world->start, world->state_size);
    keep(&ends->goal, world->goal, world->goal_size);
}

void spl_ends_release(spl_ends *ends, spl_host *host) { spl_samples_release(&ends->samples, host); }

bool spl_ends_set(spl_ends *ends, const spl_robot *robot, bool is_goal, const double *state,
                  size_t count) {
    const spl_world *world = robot->scene->world;
    const char *name = is_goal ? "goal" : "start";
    spl_host *host = robot->host;
    if (count != robot->state_size && !(is_goal && count == robot->dimensions)) {
        return host->fail(host, SPL_BAD_INPUT, NULL, "%s: %s needs %u numbers (%s), not %zu", name,
                          world->info.model, world->info.state_size, world->info.state_names,
                          count);
    }
    for (size_t i = 0; i < count; i++) {
        if (!(fabs(state[i]) <= SPL_COORDINATE_LIMIT)) {
            return host->fail(host, SPL_BAD_INPUT, NULL,
                              "%s: number %zu is not finite, or beyond the limit of 1e12", name,
                              i + 1);
        }
    }
    double local[SPL_STATE_LIMIT] = {0};
    spl_robot_to_scene(robot, state, count, local);
    if (!spl_box_holds(&world->sensor_info.range, local, robot->dimensions)) {
        return host->fail(host, SPL_BAD_INPUT, NULL, "%s: it is beyond the range of the %s sensor",
                          name, world->info.sensor);
    }
    keep(is_goal ? &ends->goal : &ends->start, state, count);
    return true;
}

static bool has_usable_heading(const spl_robot *robot, const spl_end *end) {
    return !robot->has_heading || end->size <= robot->dimensions ||
           fabs(end->given[robot->dimensions]) <= SPL_HEADING_LIMIT;
}

bool spl_ends_are_usable(const spl_ends *ends, const spl_robot *robot) {
    spl_host *host = robot->host;
    if (ends->start.size == 0 || ends->goal.size == 0) {
        return host->fail(host, SPL_BAD_INPUT, NULL, "%s: none was given",
                          ends->start.size ? "goal" : "start");
    }
    return (has_usable_heading(robot, &ends->start) && has_usable_heading(robot, &ends->goal)) ||
           host->fail(host, SPL_BAD_INPUT, NULL, "a heading is beyond the limit of 1e5 radians");
}

/* Names the box that the end is outside of, in the config's coordinates. */
static bool refuse_outside(const spl_robot *robot, spl_status status, const spl_end *end) {
    const spl_world *world = robot->scene->world;
    const spl_world_info *info = &world->info;
    const bool is_off_map = world->sensor_info.flags & SPL_SENSOR_WALLED &&
                            !spl_box_holds(&info->extent, end->given, info->dimensions);
    const spl_box *box = is_off_map ? &info->extent : &info->bounds;
    spl_message cause = {0};
    spl_message_add(&cause, "the %s is outside the %s",
                    status == SPL_START_OUTSIDE ? "start" : "goal", is_off_map ? "map" : "bounds");
    for (size_t axis = 0; axis < info->dimensions; axis++) {
        const char name = "xyz"[axis];
        spl_message_add(&cause, "%s %c from %.10g to %.10g", axis > 0 ? "," : ":", name,
                        box->min[axis], box->max[axis]);
    }
    return robot->host->fail(robot->host, status, NULL, "%s", cause.text);
}

static void find_blocker(spl_ends *ends, const spl_robot *robot, spl_end *end) {
    spl_robot_to_scene(robot, end->given, end->size, end->placed);
    const spl_piece still = spl_state_piece(robot, end->placed);
    const uint32_t met = spl_robot_sense(robot, &still, 1);
    ends->is_blocked = spl_is_obstacle(met);
    if (ends->is_blocked) {
        ends->blocker = *spl_scene_shape(robot->scene, met);
        spl_overlap_point(&robot->body, &still, &ends->blocker, ends->contact);
    }
}

/* In the config's coordinates, without the digits that are only rounding. */
static void add_contact(spl_message *cause, const spl_ends *ends, const spl_robot *robot) {
    const double grain = pow(10, ceil(log10(robot->standoff)) + SPL_CONTACT_SKIPPED_DIGITS);
    for (size_t axis = 0; axis < robot->dimensions; axis++) {
        const double at = ends->contact[axis] + robot->scene->world->sensor_info.origin[axis];
        spl_message_add(cause, "%s%.15g", axis > 0 ? ", " : " at (",
                        round(at / grain) * grain + 0.0);
    }
    spl_message_add(cause, ")");
}

static bool refuse_blocked(spl_ends *ends, const spl_robot *robot, spl_status status) {
    const bool is_start = status == SPL_START_BLOCKED;
    spl_end *end = is_start ? &ends->start : &ends->goal;
    spl_message cause = {0};
    spl_message_add(&cause, "at the %s, the robot is in an obstacle", is_start ? "start" : "goal");
    find_blocker(ends, robot, end);
    if (ends->is_blocked) {
        if (robot->body.outline && end->size < robot->state_size) {
            spl_message_add(&cause, " at every heading tried; at heading %.4g, it touches one",
                            end->placed[robot->dimensions]);
        }
        add_contact(&cause, ends, robot);
    }
    const char *hint = robot->scene->world->sensor_info.blocked_hint;
    return robot->host->fail(robot->host, status, NULL, "%s%s%s", cause.text, hint ? "; " : "",
                             hint ? hint : "");
}

static bool place(const spl_robot *robot, double *state, double tolerance) {
    return tolerance > 0 ? spl_move_clear(robot, state, tolerance, false)
                         : spl_step_clear(robot, state);
}

/* Places the goal where it was given or, with a tolerance above 0, as near as it can be. A goal
 * that is only a position takes the first state there that is clear. */
static bool place_goal(spl_ends *ends, const spl_robot *robot, double tolerance) {
    spl_end *goal = &ends->goal;
    spl_robot_to_scene(robot, goal->given, goal->size, goal->placed);
    if (goal->size == robot->state_size) {
        return place(robot, goal->placed, tolerance);
    }
    /* Only a footprint's heading can matter, and a tight slot admits few of them. */
    const bool turns = robot->body.outline;
    spl_samples *samples = &ends->samples;
    spl_sample_position(robot, goal->placed, turns && tolerance == 0 ? SPL_GOAL_HEADING_LEVEL : 0,
                        samples);
    for (size_t i = 0; i < samples->count && (turns || i == 0); i++) {
        memcpy(goal->placed, &samples->states.items[i * robot->state_size],
               robot->state_size * sizeof *goal->placed);
        if (place(robot, goal->placed, tolerance)) {
            return true;
        }
    }
    return false;
}

bool spl_ends_place(spl_ends *ends, const spl_robot *robot, spl_query *query) {
    spl_end *start = &ends->start;
    spl_end *goal = &ends->goal;
    *query = (spl_query){start->placed, goal->placed, goal->size < robot->state_size};
    ends->start_moved = ends->goal_moved = false;
    spl_robot_to_scene(robot, start->given, start->size, start->placed);
    spl_robot_to_scene(robot, goal->given, goal->size, goal->placed);
    if (!spl_is_inside(robot, start->placed)) {
        return refuse_outside(robot, SPL_START_OUTSIDE, start);
    }
    if (!spl_is_inside(robot, goal->placed)) {
        return refuse_outside(robot, SPL_GOAL_OUTSIDE, goal);
    }
    const spl_options *options = &robot->scene->world->options;
    if (!spl_step_clear(robot, start->placed)) {
        ends->start_moved = options->start_tolerance > 0 &&
                            spl_move_clear(robot, start->placed, options->start_tolerance, true);
        if (!ends->start_moved) {
            return refuse_blocked(ends, robot, SPL_START_BLOCKED);
        }
    }
    if (place_goal(ends, robot, 0)) {
        return true;
    }
    const double tolerance = options->goal_tolerance;
    ends->goal_moved = tolerance > 0 && place_goal(ends, robot, tolerance);
    return ends->goal_moved || refuse_blocked(ends, robot, SPL_GOAL_BLOCKED);
}
