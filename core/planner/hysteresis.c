/* Remembering a route, and following it again in the world as it now is. */
#include "core/planner/hysteresis.h"

#include "core/geometry/vector.h"
#include "core/planner/scene/placement.h"
#include "core/planner/scene/surcharge.h"

static size_t anchor_count(const spl_hysteresis *self, const spl_robot *robot) {
    return self->anchors.count / robot->state_size;
}

static void read_anchor(const spl_hysteresis *self, const spl_robot *robot, size_t i,
                        double *state) {
    spl_robot_to_scene(robot, &self->anchors.items[i * robot->state_size], robot->state_size,
                       state);
}

static void remember(spl_hysteresis *self, const spl_robot *robot, const spl_route *route) {
    const size_t count = 2 * spl_route_first_milestone(route) + 1;
    self->anchors.count = 0;
    if (!SPL_RESERVE(robot->host, &self->anchors, count * robot->state_size)) {
        return;
    }
    for (size_t i = 0; i < count; i++, self->anchors.count += robot->state_size) {
        const double *from = spl_route_state(route, robot, i / 2);
        double middle[SPL_STATE_LIMIT];
        if (i % 2 == 1) {
            spl_motion_state(robot, from, from + robot->state_size,
                             &route->waypoints.items[i / 2].motion, 0.5, middle);
        }
        spl_robot_from_scene(robot, i % 2 == 1 ? middle : from,
                             &self->anchors.items[self->anchors.count]);
    }
}

/* The first anchor that is ahead of the robot, and far enough to steer to. */
static size_t first_ahead(const spl_hysteresis *self, const spl_robot *robot, const double *start) {
    const size_t count = anchor_count(self, robot);
    double ends[2][SPL_STATE_LIMIT];
    double least = INFINITY;
    size_t ahead = 1;
    for (size_t i = 1; i < count; i++) {
        read_anchor(self, robot, i - 1, ends[0]);
        read_anchor(self, robot, i, ends[1]);
        const double detour = spl_distance(ends[0], start, robot->dimensions) +
                              spl_distance(start, ends[1], robot->dimensions) -
                              spl_distance(ends[0], ends[1], robot->dimensions);
        ahead = detour < least - robot->standoff ? i : ahead;
        least = spl_min(least, detour);
    }
    for (; ahead < count; ahead++) {
        read_anchor(self, robot, ahead, ends[0]);
        if (spl_distance(start, ends[0], robot->dimensions) >
            SPL_REJOIN_RUN * robot->info->turning_room) {
            break;
        }
    }
    return ahead;
}

/* Beside a stretch that is now blocked, an anchor that leaves no room to steer may be a dead end.
 */
static bool is_usable(const spl_hysteresis *self, spl_robot *robot, size_t i) {
    double states[3][SPL_STATE_LIMIT];
    for (size_t k = 0; k < 3; k++) {
        read_anchor(self, robot, i + k - 1, states[k]);
    }
    if (!spl_box_holds(&robot->region, states[1], robot->dimensions) ||
        !spl_is_inside(robot, states[1])) {
        return false;
    }
    spl_motion motion;
    spl_piece room = spl_state_piece(robot, states[1]);
    const double span = spl_distance(states[0], states[2], robot->dimensions);
    room.deviation = spl_max(robot->info->turning_room, SPL_ANCHOR_ROOM * span);
    return (spl_cheapest_is_clear(robot, states[0], states[1], &motion) &&
            spl_cheapest_is_clear(robot, states[1], states[2], &motion)) ||
           spl_robot_sense(robot, &room, 1) == SPL_CLEAR;
}

/* Takes the kept route on to a state that is clear, by a search if something is in the way. */
static bool go_on_to(spl_route *route, spl_strategy *strategy, const double *state) {
    spl_robot *robot = strategy->robot;
    const size_t last = route->waypoints.count - 1;
    const double *from = spl_route_state(route, robot, last);
    if (spl_cheapest_is_clear(robot, from, state, &route->waypoints.items[last].motion)) {
        return spl_route_push(route, robot, state);
    }
    const spl_route *way = spl_strategy_solve_leg(strategy, &(spl_query){from, state, false});
    return way && spl_route_extend(route, robot, way, 0, way->waypoints.count);
}

/* Makes the kept route: by the anchors that are still usable to the first milestone, and on from
 * there as the fresh one goes. */
static bool follow(spl_hysteresis *self, spl_strategy *strategy, const spl_query *query,
                   const spl_route *fresh) {
    spl_robot *robot = strategy->robot;
    spl_route *kept = &self->kept;
    spl_route_clear(kept);
    bool is_whole = spl_route_push(kept, robot, query->start);
    for (size_t i = first_ahead(self, robot, query->start);
         is_whole && i + 1 < anchor_count(self, robot); i++) {
        double state[SPL_STATE_LIMIT];
        read_anchor(self, robot, i, state);
        is_whole = !is_usable(self, robot, i) || go_on_to(kept, strategy, state);
    }
    const size_t milestone = spl_route_first_milestone(fresh);
    if (!is_whole || !go_on_to(kept, strategy, spl_route_state(fresh, robot, milestone))) {
        return false;
    }
    spl_strategy_refine(strategy,
                        &(spl_query){query->start, spl_route_state(fresh, robot, milestone), false},
                        kept, SPL_REFINE_IN_PLACE);
    kept->waypoints.items[kept->waypoints.count - 1].pin = fresh->waypoints.items[milestone].pin;
    if (!spl_route_extend(kept, robot, fresh, milestone, fresh->waypoints.count - milestone)) {
        return false;
    }
    spl_route_price(kept, robot);
    return !spl_scene_failed(robot->scene);
}

spl_route *spl_hysteresis_choose(spl_hysteresis *self, spl_strategy *strategy, const spl_ends *ends,
                                 const spl_query *query, spl_route *fresh) {
    const spl_robot *robot = strategy->robot;
    const spl_end *milestone = spl_milestone(ends, 1);
    const bool is_same_milestone =
        self->anchors.count > 0 && milestone->size == self->milestone.size &&
        memcmp(milestone->given, self->milestone.given, milestone->size * sizeof(double)) == 0;
    /* A search for a leg would overwrite the strategy's own. */
    spl_route_clear(&self->fresh);
    if (!spl_route_extend(&self->fresh, robot, fresh, 0, fresh->waypoints.count)) {
        return fresh;
    }
    const double share = robot->scene->world->options.hysteresis;
    const bool keeps = is_same_milestone && follow(self, strategy, query, &self->fresh) &&
                       spl_route_cost(&self->fresh) >= (1 - share) * spl_route_cost(&self->kept);
    spl_route *chosen = keeps ? &self->kept : &self->fresh;
    self->milestone = *milestone;
    remember(self, robot, chosen);
    return chosen;
}

void spl_hysteresis_forget(spl_hysteresis *self) { self->anchors.count = 0; }

void spl_hysteresis_release(spl_hysteresis *self, spl_host *host) {
    SPL_RELEASE(host, &self->anchors);
    spl_route_release(&self->fresh, host);
    spl_route_release(&self->kept, host);
}
