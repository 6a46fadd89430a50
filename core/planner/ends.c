/* Checking a query's ends, placing them, and saying why they are refused. */
#include "core/planner/ends.h"

#include "core/geometry/overlap.h"
#include "core/geometry/vector.h"
#include "core/planner/scene/placement.h"

static void keep(spl_end *end, const double *state, size_t size) {
    if (state) {
        end->size = size;
        memcpy(end->given, state, size * sizeof *state);
    }
}

bool spl_ends_init(spl_ends *ends, const spl_robot *robot) {
    const spl_world_info *world = &robot->scene->world->info;
    keep(&ends->start, world->start, world->state_size);
    keep(&ends->goal, world->goal, world->goal_size);
    return spl_ends_set_via(ends, robot, world->via, world->via_count);
}

void spl_ends_release(spl_ends *ends, spl_host *host) {
    SPL_RELEASE(host, &ends->via);
    spl_samples_release(&ends->samples, host);
}

static spl_message via_name(size_t index) {
    spl_message name = {0};
    spl_message_add(&name, "via point %zu", index + 1);
    return name;
}

spl_message spl_milestone_name(const spl_ends *ends, size_t i) {
    spl_message name = {0};
    spl_message_add(&name, i == 0 ? "the start" : "the goal");
    return i == 0 || i > ends->via.count ? name : via_name(i - 1);
}

static bool accepts(const spl_robot *robot, const char *name, const double *state, size_t count,
                    bool may_be_position) {
    const spl_world *world = robot->scene->world;
    spl_host *host = robot->host;
    if (count != robot->state_size && !(may_be_position && count == robot->dimensions)) {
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
    return true;
}

bool spl_ends_set(spl_ends *ends, const spl_robot *robot, bool is_goal, const double *state,
                  size_t count) {
    if (!accepts(robot, is_goal ? "goal" : "start", state, count, is_goal)) {
        return false;
    }
    keep(is_goal ? &ends->goal : &ends->start, state, count);
    return true;
}

bool spl_ends_set_via(spl_ends *ends, const spl_robot *robot, const spl_via *via, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const spl_message name = via_name(i);
        if (!accepts(robot, name.text, via[i].state, via[i].size, true)) {
            return false;
        }
    }
    if (!SPL_RESERVE(robot->host, &ends->via, count)) {
        return false;
    }
    ends->via.count = count;
    for (size_t i = 0; i < count; i++) {
        keep(&ends->via.items[i], via[i].state, via[i].size);
    }
    return true;
}

spl_box spl_ends_box(const spl_ends *ends, size_t dimensions) {
    spl_box box = {0};
    memcpy(box.min, ends->start.given, dimensions * sizeof *box.min);
    memcpy(box.max, box.min, sizeof box.max);
    for (size_t i = 1; i < spl_milestone_count(ends); i++) {
        spl_box_include(&box, spl_milestone(ends, i)->given, dimensions);
    }
    return box;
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
    for (size_t i = 0; i < spl_milestone_count(ends); i++) {
        if (!has_usable_heading(robot, spl_milestone(ends, i))) {
            return host->fail(host, SPL_BAD_INPUT, NULL,
                              "a heading is beyond the limit of 1e5 radians");
        }
    }
    return true;
}

/* Names the box that the end is outside of, in the config's coordinates. */
static bool refuse_outside(const spl_robot *robot, spl_status status, const char *name,
                           const spl_end *end) {
    const spl_world *world = robot->scene->world;
    const spl_world_info *info = &world->info;
    const bool is_off_map = world->sensor_info.flags & SPL_SENSOR_WALLED &&
                            !spl_box_holds(&info->extent, end->given, info->dimensions);
    const spl_box *box = is_off_map ? &info->extent : &info->bounds;
    spl_message cause = {0};
    spl_message_add(&cause, "%s is outside the %s", name, is_off_map ? "map" : "bounds");
    for (size_t axis = 0; axis < info->dimensions; axis++) {
        const char letter = "xyz"[axis];
        spl_message_add(&cause, "%s %c from %.10g to %.10g", axis > 0 ? "," : ":", letter,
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

static bool refuse_blocked(spl_ends *ends, const spl_robot *robot, spl_status status,
                           const char *name, spl_end *end) {
    spl_message cause = {0};
    spl_message_add(&cause, "at %s, the robot is in an obstacle", name);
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

/* Places the goal or a via point where it was given or, with a tolerance above 0, as near as it can
 * be. One that is only a position takes the first state there that is clear. */
static bool place_goal(spl_ends *ends, const spl_robot *robot, spl_end *goal, double tolerance) {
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

/* A via point is the goal of a leg, and fails as one. */
static bool place_via(spl_ends *ends, const spl_robot *robot, size_t index) {
    spl_end *via = &ends->via.items[index];
    const spl_message name = via_name(index);
    spl_robot_to_scene(robot, via->given, via->size, via->placed);
    if (!spl_is_inside(robot, via->placed)) {
        return refuse_outside(robot, SPL_GOAL_OUTSIDE, name.text, via);
    }
    return place_goal(ends, robot, via, 0) ||
           refuse_blocked(ends, robot, SPL_GOAL_BLOCKED, name.text, via);
}

bool spl_ends_place(spl_ends *ends, const spl_robot *robot, spl_query *query) {
    spl_end *start = &ends->start;
    spl_end *goal = &ends->goal;
    *query = (spl_query){start->placed, goal->placed, goal->size < robot->state_size};
    ends->start_moved = ends->goal_moved = false;
    spl_robot_to_scene(robot, start->given, start->size, start->placed);
    spl_robot_to_scene(robot, goal->given, goal->size, goal->placed);
    if (!spl_is_inside(robot, start->placed)) {
        return refuse_outside(robot, SPL_START_OUTSIDE, "the start", start);
    }
    if (!spl_is_inside(robot, goal->placed)) {
        return refuse_outside(robot, SPL_GOAL_OUTSIDE, "the goal", goal);
    }
    const spl_options *options = &robot->scene->world->options;
    if (!spl_step_clear(robot, start->placed)) {
        ends->start_moved = options->start_tolerance > 0 &&
                            spl_move_clear(robot, start->placed, options->start_tolerance, true);
        if (!ends->start_moved) {
            return refuse_blocked(ends, robot, SPL_START_BLOCKED, "the start", start);
        }
    }
    for (size_t i = 0; i < ends->via.count; i++) {
        if (!place_via(ends, robot, i)) {
            return false;
        }
    }
    if (place_goal(ends, robot, goal, 0)) {
        return true;
    }
    const double tolerance = options->goal_tolerance;
    ends->goal_moved = tolerance > 0 && place_goal(ends, robot, goal, tolerance);
    return ends->goal_moved || refuse_blocked(ends, robot, SPL_GOAL_BLOCKED, "the goal", goal);
}
