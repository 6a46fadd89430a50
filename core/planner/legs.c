/* Choosing the states at the milestones, and joining the legs between them. */
#include "core/planner/legs.h"

#include "core/planner/scene/surcharge.h"

/* A choice is reached in reverse, in no gear or forward. The index of each is the gear plus 1. */
enum { GEARS = 3 };

typedef struct spl_leg_milestone {
    size_t first; /* choice */
    size_t count;
    size_t first_leg;
    size_t chosen;
    bool has_pattern;   /* a leg from it has been found, which the estimates follow */
    double lower_bound; /* on the way to the next milestone */
} leg_milestone;

typedef struct arrival {
    double cost; /* the least from the start */
    size_t from; /* the choice before, and its gear */
    int gear;
} arrival;

typedef struct spl_milestone_choice {
    bool is_ruled_out;
    arrival arrivals[GEARS];
} milestone_choice;

typedef struct spl_leg {
    double cost;    /* an estimate, until it has a route */
    uint32_t route; /* in `found`, or SPL_NONE */
    spl_gears gears;
} leg;

static const double *state_of(const spl_legs *self, size_t choice) {
    return &self->states.items[choice * self->strategy->robot->state_size];
}

static leg *leg_between(const spl_legs *self, const leg_milestone *milestone, size_t from,
                        size_t to) {
    return &self->legs.items[milestone->first_leg + (from - milestone->first) * milestone[1].count +
                             to - milestone[1].first];
}

static leg *chosen_leg(const spl_legs *self, const leg_milestone *milestone) {
    return leg_between(self, milestone, milestone[0].chosen, milestone[1].chosen);
}

static void add_choice(spl_legs *self, const double *state) {
    const spl_robot *robot = self->strategy->robot;
    if (SPL_RESERVE(robot->host, &self->choices, self->choices.count + 1) &&
        SPL_RESERVE(robot->host, &self->states, (self->choices.count + 1) * robot->state_size)) {
        memcpy(&self->states.items[self->choices.count * robot->state_size], state,
               robot->state_size * sizeof *state);
        self->choices.items[self->choices.count++] = (milestone_choice){0};
    }
}

/* Leaves only the states at a position that are clear, and gives how many they are. */
static size_t sample_clear(spl_legs *self, const double *position, uint32_t level) {
    const spl_robot *robot = self->strategy->robot;
    const size_t size = robot->state_size;
    size_t count = 0;
    spl_sample_position(robot, position, level, &self->samples);
    double *states = self->samples.states.items;
    for (size_t i = 0; i < self->samples.count; i++) {
        const spl_piece still = spl_state_piece(robot, &states[i * size]);
        if (spl_robot_sense(robot, &still, 1) == SPL_CLEAR) {
            memmove(&states[count++ * size], &states[i * size], size * sizeof *states);
        }
    }
    return count;
}

static void add_choices(spl_legs *self, const spl_end *end) {
    const size_t size = self->strategy->robot->state_size;
    size_t count = 0;
    for (uint32_t level = 0;
         end->size < size && count < SPL_LEAST_VIA_STATES && level <= SPL_GOAL_HEADING_LEVEL;
         level++) {
        count = sample_clear(self, end->placed, level);
    }
    const size_t kept = count < SPL_MOST_VIA_STATES ? count : SPL_MOST_VIA_STATES;
    for (size_t i = 0; i < kept; i++) {
        add_choice(self, &self->samples.states.items[i * count / kept * size]);
    }
    if (kept == 0) {
        add_choice(self, end->placed);
    }
}

/* At first a leg is taken to cost what it does in the open. */
static void add_legs(spl_legs *self, leg_milestone *milestone) {
    spl_robot *robot = self->strategy->robot;
    milestone->first_leg = self->legs.count;
    milestone->lower_bound = spl_position_bound(robot, state_of(self, milestone->first),
                                                state_of(self, milestone[1].first));
    if (!SPL_RESERVE(robot->host, &self->legs,
                     self->legs.count + milestone->count * milestone[1].count)) {
        return;
    }
    for (size_t from = milestone->first; from < milestone[1].first; from++) {
        for (size_t to = milestone[1].first; to < milestone[1].first + milestone[1].count; to++) {
            const double cost = spl_free_cost(robot, state_of(self, from), state_of(self, to));
            self->legs.items[self->legs.count++] =
                (leg){.cost = spl_min(cost, SPL_UNJOINED_COST), .route = SPL_NONE};
        }
    }
}

static bool lay_out(spl_legs *self, const spl_ends *ends) {
    spl_scene *scene = self->strategy->robot->scene;
    self->choices.count = self->legs.count = self->milestones.count = 0;
    if (!SPL_RESERVE(scene->host, &self->milestones, spl_milestone_count(ends))) {
        return false;
    }
    for (size_t i = 0; i < spl_milestone_count(ends) && !scene->host->should_stop(scene->host);
         i++) {
        leg_milestone *milestone = &self->milestones.items[self->milestones.count++];
        *milestone = (leg_milestone){.first = self->choices.count};
        add_choices(self, spl_milestone(ends, i));
        milestone->count = self->choices.count - milestone->first;
        if (i > 0 && !spl_scene_failed(scene)) {
            add_legs(self, milestone - 1);
        }
    }
    return !spl_scene_failed(scene);
}

static void relax(spl_legs *self, const leg *way, size_t from, size_t to) {
    for (int gear = -1; gear <= 1; gear++) {
        const double cost = self->choices.items[from].arrivals[gear + 1].cost + way->cost +
                            spl_cusp_cost(self->strategy->robot, gear, way->gears.first);
        const bool keeps_gear = way->route != SPL_NONE && way->gears.last == 0;
        arrival *best =
            &self->choices.items[to].arrivals[(keeps_gear ? gear : way->gears.last) + 1];
        if (cost < best->cost) {
            *best = (arrival){cost, from, gear};
        }
    }
}

/* Makes the cheapest choices, by any legs or only by those that have been found. False if there are
 * none that lead to the goal. */
static bool choose(spl_legs *self, bool only_found) {
    milestone_choice *choices = self->choices.items;
    leg_milestone *last = &self->milestones.items[self->milestones.count - 1];
    for (size_t i = 0; i < GEARS * self->choices.count; i++) {
        choices[i / GEARS].arrivals[i % GEARS].cost = i == 1 ? 0 : INFINITY;
    }
    for (const leg_milestone *milestone = self->milestones.items; milestone < last; milestone++) {
        for (size_t i = 0; i < milestone->count * milestone[1].count; i++) {
            const leg *way = &self->legs.items[milestone->first_leg + i];
            const size_t from = milestone->first + i / milestone[1].count;
            const size_t to = milestone[1].first + i % milestone[1].count;
            if (way->route != SPL_NONE ||
                !(only_found || choices[from].is_ruled_out || choices[to].is_ruled_out)) {
                relax(self, way, from, to);
            }
        }
    }
    arrival at = {.cost = INFINITY};
    for (size_t i = GEARS * last->first; i < GEARS * self->choices.count; i++) {
        const double cost = choices[i / GEARS].arrivals[i % GEARS].cost;
        at = cost < at.cost ? (arrival){cost, i / GEARS, (int)(i % GEARS) - 1} : at;
    }
    if (isinf(at.cost)) {
        return false;
    }
    for (size_t i = self->milestones.count; i-- > 0;) {
        self->milestones.items[i].chosen = at.from;
        at = choices[at.from].arrivals[at.gear + 1];
    }
    return true;
}

/* The state at which a route's motions have cost so much. */
static void state_after(const spl_robot *robot, const spl_route *route, double cost,
                        double *state) {
    const spl_waypoint *waypoints = route->waypoints.items;
    size_t i = 0;
    for (; i + 2 < route->waypoints.count && cost > waypoints[i].motion.cost; i++) {
        cost -= waypoints[i].motion.cost;
    }
    spl_motion_state(robot, spl_route_state(route, robot, i), spl_route_state(route, robot, i + 1),
                     &waypoints[i].motion,
                     cost < waypoints[i].motion.cost ? cost / waypoints[i].motion.cost : 1, state);
}

/* The other legs between two milestones are taken to differ from the chosen one only near their
 * ends, and there by as much as they would in the open. */
static void follow_pattern(spl_legs *self, const leg_milestone *milestone) {
    const spl_robot *robot = self->strategy->robot;
    const leg *pattern = chosen_leg(self, milestone);
    const spl_route *route = &self->found.items[pattern->route];
    const double run = SPL_LEG_END_LEVERS * spl_robot_lever(robot) * robot->info->cost_per_length;
    double whole = 0;
    for (size_t i = 0; i + 1 < route->waypoints.count; i++) {
        whole += route->waypoints.items[i].motion.cost;
    }
    double inner[2][SPL_STATE_LIMIT];
    const double near = run > 0 ? run : route->waypoints.items[0].motion.cost;
    const double far =
        run > 0 ? run : route->waypoints.items[route->waypoints.count - 2].motion.cost;
    state_after(robot, route, spl_min(near, whole / 2), inner[0]);
    state_after(robot, route, whole - spl_min(far, whole / 2), inner[1]);
    double leaving[SPL_MOST_VIA_STATES];
    double arriving[SPL_MOST_VIA_STATES];
    for (size_t i = 0; i < milestone->count; i++) {
        leaving[i] = spl_free_cost(robot, state_of(self, milestone->first + i), inner[0]);
    }
    for (size_t i = 0; i < milestone[1].count; i++) {
        arriving[i] = spl_free_cost(robot, inner[1], state_of(self, milestone[1].first + i));
    }
    const double middle = pattern->cost - leaving[milestone->chosen - milestone->first] -
                          arriving[milestone[1].chosen - milestone[1].first];
    for (size_t i = 0; i < milestone->count * milestone[1].count; i++) {
        leg *way = &self->legs.items[milestone->first_leg + i];
        const double estimate =
            leaving[i / milestone[1].count] + middle + arriving[i % milestone[1].count];
        if (way->route == SPL_NONE && isfinite(estimate)) {
            way->cost = spl_max(way->cost, estimate);
        }
    }
}

static spl_gears gears_of_route(spl_robot *robot, const spl_route *route) {
    spl_gears whole = {0};
    for (size_t i = 0; i + 1 < route->waypoints.count; i++) {
        const spl_gears gears = spl_gears_of(robot, spl_route_pieces(route, robot, i));
        whole = (spl_gears){(int8_t)(whole.first != 0 ? whole.first : gears.first),
                            (int8_t)(gears.last != 0 ? gears.last : whole.last)};
    }
    return whole;
}

static bool keep_leg(spl_legs *self, leg_milestone *milestone, const spl_route *route) {
    spl_robot *robot = self->strategy->robot;
    spl_route *kept = SPL_PUSH(robot->host, &self->found);
    if (!kept) {
        return false;
    }
    *kept = (spl_route){0};
    if (!spl_route_extend(kept, robot, route, 0, route->waypoints.count)) {
        return false;
    }
    *chosen_leg(self, milestone) =
        (leg){spl_min(spl_route_cost(kept), SPL_UNJOINED_COST), (uint32_t)self->found.count - 1,
              gears_of_route(robot, kept)};
    /* If it is no costlier than in the open, the estimates stand as they are. */
    if (!milestone->has_pattern &&
        spl_route_cost(kept) >
            (1 + SPL_TOLERATED_GAP) * spl_free_cost(robot, state_of(self, milestone->chosen),
                                                    state_of(self, milestone[1].chosen))) {
        milestone->has_pattern = true;
        follow_pattern(self, milestone);
    }
    return true;
}

/* If there is no route, it rules out the choice that is to blame. */
static bool search_leg(spl_legs *self, const spl_ends *ends, size_t index) {
    leg_milestone *milestone = &self->milestones.items[index];
    const size_t size = self->strategy->robot->state_size;
    spl_query query = {state_of(self, milestone[0].chosen), state_of(self, milestone[1].chosen),
                       false};
    const spl_route *route = spl_strategy_solve_leg(self->strategy, &query);
    if (route && spl_milestone(ends, index)->size == size &&
        spl_milestone(ends, index + 1)->size == size) {
        milestone->lower_bound = self->strategy->lower_bound;
    }
    if (route) {
        return keep_leg(self, milestone, route);
    }
    query.goal_is_position = true;
    const bool can_leave = milestone[1].count > 1 && spl_strategy_solve_leg(self->strategy, &query);
    self->choices.items[milestone[can_leave].chosen].is_ruled_out = true;
    return false;
}

/* Gives the leg that failed last. */
static size_t search_choices(spl_legs *self, const spl_ends *ends) {
    const spl_scene *scene = self->strategy->robot->scene;
    size_t failed = 0;
    bool has_searched = true;
    for (int rounds = 0; rounds <= SPL_VIA_ROUNDS && has_searched && !spl_scene_failed(scene) &&
                         choose(self, false);) {
        bool is_whole = true;
        has_searched = false;
        for (size_t i = 0; is_whole && i + 1 < self->milestones.count; i++) {
            if (chosen_leg(self, &self->milestones.items[i])->route == SPL_NONE) {
                has_searched = true;
                is_whole = search_leg(self, ends, i);
                failed = is_whole ? failed : i;
            }
        }
        rounds += is_whole || rounds > 0;
    }
    return failed;
}

static bool join(spl_legs *self, const spl_ends *ends) {
    const spl_robot *robot = self->strategy->robot;
    spl_route *route = &self->route;
    spl_route_clear(route);
    self->lower_bound = 0;
    for (size_t i = 0; i + 1 < self->milestones.count; i++) {
        const spl_route *part =
            &self->found.items[chosen_leg(self, &self->milestones.items[i])->route];
        if (!spl_route_extend(route, robot, part, 0, part->waypoints.count)) {
            return false;
        }
        if (i < ends->via.count) {
            route->waypoints.items[route->waypoints.count - 1].pin =
                ends->via.items[i].size < robot->state_size ? SPL_PINNED_POSITION
                                                            : SPL_PINNED_STATE;
        }
        self->lower_bound += self->milestones.items[i].lower_bound;
    }
    return true;
}

static void drop_found(spl_legs *self, spl_host *host) {
    for (; self->found.count > 0; self->found.count--) {
        spl_route_release(&self->found.items[self->found.count - 1], host);
    }
}

spl_route *spl_legs_solve(spl_legs *self, spl_strategy *strategy, const spl_ends *ends,
                          const spl_query *query) {
    spl_host *host = strategy->robot->host;
    self->strategy = strategy;
    if (!lay_out(self, ends)) {
        return NULL;
    }
    const size_t failed = search_choices(self, ends);
    const bool is_found = choose(self, true) && join(self, ends);
    drop_found(self, host);
    if (!is_found) {
        const spl_message from = spl_milestone_name(ends, failed);
        const spl_message to = spl_milestone_name(ends, failed + 1);
        host->fail(host, SPL_NO_PATH, NULL, "no path joins %s to %s", from.text, to.text);
        return NULL;
    }
    spl_strategy_refine(strategy, query, &self->route, SPL_REFINE_FULLY);
    return &self->route;
}

void spl_legs_release(spl_legs *self, spl_host *host) {
    spl_samples_release(&self->samples, host);
    SPL_RELEASE(host, &self->milestones);
    SPL_RELEASE(host, &self->choices);
    SPL_RELEASE(host, &self->states);
    SPL_RELEASE(host, &self->legs);
    SPL_RELEASE(host, &self->found);
    spl_route_release(&self->route, host);
}
