/* Coordinate descent on a chain's waypoints.
 *
 * Each round tries a step either way along one freedom of every waypoint, and takes the cheapest
 * clear combination. The same costs give the slope and curvature, from which Newton's method sets
 * the next steps. Where the cost jumps or an obstacle intrudes, they shrink. */
#include "core/planner/refine/slide.h"

#include "core/geometry/vector.h"

enum { STAY, FORTH, BACK };

/* The most that are tried for one waypoint: enough for a position and a velocity in space. */
#define FREEDOMS 6

typedef struct freedom {
    uint32_t axis;     /* of the contact's `at`, or of the state */
    bool is_converged; /* nothing more is to be had here */
    double step;
    double finest;
} freedom;

/* The ways in which a waypoint may move. */
typedef struct spl_freedoms {
    uint32_t obstacle; /* along which it slides, or SPL_CLEAR if it moves in the open */
    spl_vec across;    /* its first axis in the open; zero if that is the state's own */
    uint32_t count;
    freedom axes[FREEDOMS];
    freedom *active; /* in this round, or NULL */
    bool moved;
    /* What blocked the motion onward, in the last two rounds in which it moved. */
    uint32_t constraints[2];
    double tolerance;
    /* The parabola in `active`, in units of its step. It has no curvature if the cost has none. */
    double curvature;
    double pivot;    /* these three serve the tridiagonal solver */
    double coupling; /* with the waypoint before */
    double vertex;
} spl_freedoms;

static void add_freedom(spl_freedoms *own, size_t axis, double step, double precision) {
    if (step > 0 && own->count < FREEDOMS) {
        own->axes[own->count++] = (freedom){
            .axis = (uint32_t)axis, .step = step, .finest = step * SPL_FINEST_STEP * precision};
    }
}

/* How far one number of a state can sensibly move, between these neighbours. */
static double range_of(const spl_robot *robot, const spl_chain_point *point,
                       const spl_chain_point *before, const spl_chain_point *after, size_t axis) {
    if (axis < robot->dimensions) {
        return spl_min(spl_distance(point->state, before->state, robot->dimensions),
                       spl_distance(point->state, after->state, robot->dimensions));
    }
    if (axis == robot->dimensions && robot->has_heading) {
        return 1;
    }
    double size = 0;
    for (size_t k = robot->dimensions; k < robot->state_size; k++) {
        size =
            spl_max(size, fabs(point->state[k]) + fabs(before->state[k]) + fabs(after->state[k]));
    }
    return size > 0 ? size : 1;
}

static void find_freedoms(const spl_chain *chain, const spl_chain_point *point, bool is_end,
                          spl_freedoms *own) {
    const spl_robot *robot = chain->robot;
    const bool stays_put = is_end || point->waypoint.pin != SPL_UNPINNED;
    if (point->waypoint.pin == SPL_PINNED_STATE) {
        return;
    }
    if (!stays_put && point->waypoint.obstacle != SPL_CLEAR && robot->model->place) {
        own->obstacle = point->waypoint.obstacle;
        for (size_t axis = 0; axis < 2; axis++) {
            add_freedom(own, axis, point->waypoint.contact.step[axis] / 2, 1);
        }
    } else {
        const double precision = is_end ? SPL_GOAL_PRECISION : 1;
        own->tolerance *= precision;
        if (robot->has_soft_costs && !stays_put) {
            /* They pull it across the path, and hardly along it. */
            const spl_vec way = spl_sub(spl_vec_of(point[1].state), spl_vec_of(point[-1].state));
            own->across = spl_scale(spl_left(way), spl_norm(way) > 0 ? 1 / spl_norm(way) : 0);
        }
        for (size_t axis = stays_put ? robot->dimensions : 0; axis < robot->state_size; axis++) {
            const double step =
                SPL_OPEN_STEP * range_of(robot, point, point - 1, point + !is_end, axis);
            add_freedom(own, axis, step, precision);
        }
    }
    for (size_t k = 0; k < own->count; k++) {
        own->axes[k].is_converged = point->settled;
    }
}

static void set_choice(const spl_robot *robot, spl_choice *choice, const spl_contact *contact,
                       const double *state) {
    choice->exists = true;
    choice->contact = *contact;
    memcpy(choice->state, state, robot->state_size * sizeof *state);
}

static void propose_step(const spl_chain *chain, const spl_freedoms *own, spl_stage *stage,
                         size_t way) {
    const freedom *active = own->active;
    spl_choice *choice = &stage->choices[way];
    if (!active) {
        choice->exists = false;
        return;
    }
    const double step = way == FORTH ? active->step : -active->step;
    set_choice(chain->robot, choice, &stage->choices[STAY].contact, stage->choices[STAY].state);
    if (active->axis < 2 && spl_dot(own->across, own->across) > 0) {
        const spl_vec axis = active->axis == 0 ? own->across : spl_left(own->across);
        choice->state[0] += step * axis.x;
        choice->state[1] += step * axis.y;
    } else if (own->obstacle == SPL_CLEAR) {
        choice->state[active->axis] += step;
    } else {
        choice->contact.at[active->axis] += step;
        choice->exists = spl_place_contact(chain->robot, chain->query, own->obstacle,
                                           &choice->contact, choice->state);
    }
}

/* The freedom whose turn it is or, if that has converged, the next that has not. */
static freedom *take_turn(spl_freedoms *own, uint32_t round) {
    for (uint32_t k = 0; k < own->count; k++) {
        freedom *next = &own->axes[(round + k) % own->count];
        if (!next->is_converged) {
            return next;
        }
    }
    return NULL;
}

/* The cost of a waypoint's motions if it alone takes a step; infinite if something intruded. */
static double cost_alone(const spl_stage *stage, bool is_end, size_t way) {
    const spl_trellis_link *in = &stage[-1].links[STAY][way];
    const spl_trellis_link *out = &stage->links[way][STAY];
    if (in->refused || in->penalty > stage[-1].links[STAY][STAY].penalty ||
        (!is_end && (out->refused || out->penalty > stage->links[STAY][STAY].penalty))) {
        return INFINITY;
    }
    return spl_link_cost(in) + (is_end ? 0 : spl_link_cost(out));
}

static double mixed_difference(const spl_stage *stage) {
    return (spl_link_cost(&stage->links[FORTH][FORTH]) - spl_link_cost(&stage->links[FORTH][BACK]) -
            spl_link_cost(&stage->links[BACK][FORTH]) + spl_link_cost(&stage->links[BACK][BACK])) /
           4;
}

/* Finds the minimum of the quadratic through this round's costs. */
static void fit_parabolas(const spl_stage *stages, spl_freedoms *all, size_t count) {
    for (size_t i = 1; i < count; i++) {
        spl_freedoms *own = &all[i];
        const double forth = cost_alone(&stages[i], i + 1 == count, FORTH);
        const double back = cost_alone(&stages[i], i + 1 == count, BACK);
        const double curvature = forth + back - 2 * cost_alone(&stages[i], i + 1 == count, STAY);
        own->curvature = isfinite(curvature) && curvature > 0 ? curvature : 0;
        own->pivot = own->curvature;
        own->vertex = (back - forth) / 2;
        own->coupling = 0;
        if (own->curvature > 0 && own[-1].curvature > 0) {
            const double coupling = mixed_difference(&stages[i - 1]);
            const double ratio = coupling / own[-1].pivot;
            if (ratio * coupling < own->pivot) {
                own->coupling = coupling;
                own->pivot -= ratio * coupling;
                own->vertex -= ratio * own[-1].vertex;
            }
        }
    }
    double pull = 0;
    for (size_t i = count - 1; i > 0; i--) {
        spl_freedoms *own = &all[i];
        own->vertex = own->curvature > 0 ? (own->vertex - pull) / own->pivot : 0;
        pull = own->coupling * own->vertex;
    }
}

static void next_step(const spl_stage *stage, bool is_end, spl_freedoms *own) {
    freedom *active = own->active;
    const bool moved = stage->chosen != STAY;
    if (own->curvature > 0) {
        const double offset = stage->chosen == BACK ? -1.0 : (double)stage->chosen;
        const double miss = fabs(own->vertex - offset);

        const double gain = own->curvature * spl_max(miss * miss / 2, SPL_HIDDEN_GAIN);
        active->is_converged = gain < own->tolerance;
        active->step *= spl_clamp(miss, SPL_STEP_LEAST_FACTOR,
                                  moved ? SPL_STEP_MOST_FACTOR : SPL_STEP_IDLE_FACTOR);
    } else if (moved) {
        active->step *= SPL_STEP_GROWTH;
    } else {
        const double rise =
            spl_min(cost_alone(stage, is_end, FORTH), cost_alone(stage, is_end, BACK));
        active->is_converged = rise - cost_alone(stage, is_end, STAY) < own->tolerance;
        active->step /= SPL_STEP_DIVISOR;
    }
    if (active->step < active->finest) {
        active->step = active->finest;
        active->is_converged = true;
    }
}

static void wake(spl_freedoms *own, const freedom *except) {
    for (size_t k = 0; k < own->count; k++) {
        own->axes[k].is_converged &= &own->axes[k] == except;
    }
}

/* Notes what is in the way of the motion that leaves a stage, if either of its ends was moving. */
static void note_constraint(const spl_stage *stage, spl_freedoms *own) {
    if (own[0].active || own[1].active) {
        own->constraints[1] = own->constraints[0];
        own->constraints[0] = stage->blocker;
    }
}

/* Moves each waypoint to its choice. One that gains much disturbs its neighbours. */
static void advance(const spl_robot *robot, spl_stage *stages, spl_freedoms *all, size_t count) {
    for (size_t i = count - 1; i > 0; i--) {
        spl_stage *stage = &stages[i];
        spl_stage *before = &stages[i - 1];
        if (stage->chosen != STAY) {
            const spl_choice *choice = &stage->choices[stage->chosen];
            set_choice(robot, &stage->choices[STAY], &choice->contact, choice->state);
            all[i].moved = true;
            if (all[i].curvature == 0 ||
                all[i].curvature > SPL_DISTURBING_GAIN * all[i].tolerance) {
                wake(&all[i - 1], NULL);
                wake(&all[i], all[i].active);
                wake(&all[i + 1], NULL);
            }
        }
        before->links[STAY][STAY] = before->links[before->chosen][stage->chosen];
        before->links[STAY][STAY].refused = 0;
    }
}

/* False when all have converged, or the scene has halted. */
static bool play_round(spl_slider *slider, const spl_chain *chain, size_t count, uint32_t round) {
    spl_stage *stages = slider->stages.items;
    spl_freedoms *all = slider->freedoms.items;
    bool any = false;
    for (size_t i = 0; i < count; i++) {
        all[i].active = take_turn(&all[i], round);
        any |= all[i].active != NULL;
        propose_step(chain, &all[i], &stages[i], FORTH);
        propose_step(chain, &all[i], &stages[i], BACK);
    }
    if (!any || !spl_trellis_solve(chain->robot, stages, count, false)) {
        return false;
    }
    fit_parabolas(stages, all, count);
    for (size_t i = 1; i < count; i++) {
        note_constraint(&stages[i - 1], &all[i - 1]);
        if (all[i].active) {
            next_step(&stages[i], i + 1 == count, &all[i]);
        }
    }
    advance(chain->robot, stages, all, count);
    return true;
}

static spl_trellis_link link_from(const spl_chain_point *point) {
    return (spl_trellis_link){.motion = point->waypoint.motion,
                              .surcharge = point->waypoint.surcharge,
                              .penalty = point->penalty};
}

/* Keeps as many of the moves as the sensor confirms. A waypoint that must go back, or that has not
 * come to rest, is not settled. */
static void confirm(spl_slider *slider, const spl_chain *chain, spl_chain_point *points,
                    size_t count) {
    spl_robot *robot = chain->robot;
    spl_stage *stages = slider->stages.items;
    spl_freedoms *all = slider->freedoms.items;
    for (size_t i = 0; i < count; i++) {
        spl_choice *choices = stages[i].choices;
        set_choice(robot, &choices[FORTH], &choices[STAY].contact, choices[STAY].state);
        set_choice(robot, &choices[STAY], &points[i].waypoint.contact, points[i].state);
        choices[FORTH].exists = all[i].moved;
        choices[BACK].exists = false;
        stages[i].links[STAY][STAY] = link_from(&points[i]);
    }
    if (!spl_trellis_solve(robot, stages, count, true)) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        const spl_stage *stage = &stages[i];
        const uint32_t *constraints = all[i].constraints;
        spl_chain_point *point = &points[i];
        memcpy(point->state, stage->choices[stage->chosen].state,
               robot->state_size * sizeof(double));
        point->waypoint.contact = stage->choices[stage->chosen].contact;
        point->settled = !all[i].moved || (stage->chosen != STAY && !take_turn(&all[i], 0));
        if (stage->chosen != STAY) {
            point->waypoint.obstacle = all[i].obstacle;
        }
        if (i + 1 < count) {
            const spl_trellis_link *link = &stage->links[stage->chosen][stage[1].chosen];
            point->waypoint.motion = link->motion;
            point->waypoint.surcharge = link->surcharge;
            point->penalty = link->penalty;
            point->constraint = constraints[0] != SPL_CLEAR ? constraints[0] : constraints[1];
        }
    }
}

void spl_slide(spl_slider *slider, const spl_chain *chain, spl_chain_point *points, size_t count,
               bool loose_end) {
    spl_robot *robot = chain->robot;
    if (!SPL_RESERVE(robot->host, &slider->stages, count) ||
        !SPL_RESERVE(robot->host, &slider->freedoms, count + 1)) {
        return;
    }
    for (size_t i = 0; i <= count; i++) {
        spl_freedoms *own = &slider->freedoms.items[i];
        *own = (spl_freedoms){.obstacle = SPL_CLEAR, .tolerance = chain->tolerance};
        own->constraints[0] = own->constraints[1] = SPL_CLEAR;
        if (i > 0 && i + !loose_end < count) {
            find_freedoms(chain, &points[i], i + 1 == count, own);
        }
    }
    for (size_t i = 0; i < count; i++) {
        spl_stage *stage = &slider->stages.items[i];
        set_choice(robot, &stage->choices[STAY], &points[i].waypoint.contact, points[i].state);
        stage->links[STAY][STAY] = link_from(&points[i]);
        stage->gear = points[i].gear;
    }
    for (uint32_t round = 0; round < SPL_SLIDE_ROUNDS && play_round(slider, chain, count, round);
         round++) {
    }
    confirm(slider, chain, points, count);
}

void spl_slider_release(spl_slider *slider, spl_host *host) {
    SPL_RELEASE(host, &slider->stages);
    SPL_RELEASE(host, &slider->freedoms);
}
