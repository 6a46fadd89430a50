/* Each round offers every joint a step either way along one of its freedoms, and takes the cheapest
 * clear combination. The costs that this took also give the slope and curvature, from which
 * Newton's method sets the next steps. Where the cost jumps or an obstacle intrudes, they shrink.
 */
#include "core/planner/refine/slide.h"

#include "core/geometry/vector.h"

enum { STAY, FORTH, BACK };

#define FREEDOMS 6

/* A joint that is still moving after this many rounds is creeping past an obstacle, which an edit
 * does better. */
#define ROUNDS 20

/* A joint's first step in the open, as a part of the room that it has. */
#define OPEN_STEP 0.125

/* The finest step, as a part of the first. */
#define FINEST_STEP 2e-3

/* A goal's loose part is wanted for its own sake, so it is found this much more closely. */
#define GOAL_PRECISION 1e-4

typedef struct freedom {
    uint32_t axis; /* of the contact's `at`, or of the state */
    bool quiet;    /* nothing more is to be had here */
    double step;
    double finest;
} freedom;

/* The ways in which a joint may move. */
typedef struct spl_slack {
    uint32_t obstacle; /* along which it slides, or SPL_CLEAR if it moves in the open */
    uint32_t count;
    freedom freedoms[FREEDOMS];
    freedom *active; /* in this round, or NULL */
    bool moved;
    uint32_t jams[2]; /* what blocked the motion onward, in the last rounds in which it moved */
    double tolerance;
    /* The parabola in `active`, in units of its step. It has no curvature if the cost has none. */
    double curvature;
    double pivot;    /* these three serve the tridiagonal solver */
    double coupling; /* with the joint before */
    double vertex;
} spl_slack;

static void add_freedom(spl_slack *slack, size_t axis, double step, double precision) {
    if (step > 0 && slack->count < FREEDOMS) {
        slack->freedoms[slack->count++] = (freedom){
            .axis = (uint32_t)axis, .step = step, .finest = step * FINEST_STEP * precision};
    }
}

/* How far one number of a state can sensibly move, between these neighbours. */
static double room(const spl_scene *scene, const spl_stop *stop, const spl_stop *before,
                   const spl_stop *after, size_t axis) {
    if (axis < scene->dimensions) {
        return spl_min(spl_distance(stop->state, before->state, scene->dimensions),
                       spl_distance(stop->state, after->state, scene->dimensions));
    }
    if (axis == scene->dimensions && (scene->world->model_info.flags & SPL_MODEL_HEADING)) {
        return 1;
    }
    double size = 0;
    for (size_t k = scene->dimensions; k < scene->state_size; k++) {
        size = spl_max(size, fabs(stop->state[k]) + fabs(before->state[k]) + fabs(after->state[k]));
    }
    return size > 0 ? size : 1;
}

static void find_freedoms(const spl_chain *chain, const spl_stop *stop, bool is_end,
                          spl_slack *slack) {
    const spl_scene *scene = chain->scene;
    if (!is_end && stop->joint.obstacle != SPL_CLEAR && scene->world->model.place) {
        slack->obstacle = stop->joint.obstacle;
        for (size_t axis = 0; axis < 2; axis++) {
            add_freedom(slack, axis, stop->joint.contact.step[axis] / 2, 1);
        }
    } else {
        const double precision = is_end ? GOAL_PRECISION : 1;
        slack->tolerance *= precision;
        for (size_t axis = is_end ? scene->dimensions : 0; axis < scene->state_size; axis++) {
            const double step = OPEN_STEP * room(scene, stop, stop - 1, stop + !is_end, axis);
            add_freedom(slack, axis, step, precision);
        }
    }
    for (size_t k = 0; k < slack->count; k++) {
        slack->freedoms[k].quiet = stop->settled;
    }
}

static void set_choice(const spl_scene *scene, spl_choice *choice, const spl_contact *contact,
                       const double *state) {
    choice->exists = true;
    choice->contact = *contact;
    memcpy(choice->state, state, scene->state_size * sizeof *state);
}

static void offer_step(const spl_chain *chain, const spl_slack *slack, spl_stage *stage,
                       size_t way) {
    const freedom *active = slack->active;
    spl_choice *choice = &stage->choices[way];
    if (!active) {
        choice->exists = false;
        return;
    }
    const double step = way == FORTH ? active->step : -active->step;
    set_choice(chain->scene, choice, &stage->choices[STAY].contact, stage->choices[STAY].state);
    if (slack->obstacle == SPL_CLEAR) {
        choice->state[active->axis] += step;
    } else {
        choice->contact.at[active->axis] += step;
        choice->exists = spl_place_contact(chain->scene, chain->query, slack->obstacle,
                                           &choice->contact, choice->state);
    }
}

/* The freedom whose turn it is or, if that is quiet, the next that is not. */
static freedom *take_turn(spl_slack *slack, uint32_t round) {
    for (uint32_t k = 0; k < slack->count; k++) {
        freedom *next = &slack->freedoms[(round + k) % slack->count];
        if (!next->quiet) {
            return next;
        }
    }
    return NULL;
}

/* The cost of a joint's motions if it alone takes a step; infinite if something intruded. */
static double cost_alone(const spl_stage *stage, bool is_end, size_t way) {
    const spl_link *in = &stage[-1].links[STAY][way];
    const spl_link *out = &stage->links[way][STAY];
    if (in->refused || (!is_end && out->refused)) {
        return INFINITY;
    }
    return in->motion.cost + (is_end ? 0 : out->motion.cost);
}

static double mixed_difference(const spl_stage *stage) {
    return (stage->links[FORTH][FORTH].motion.cost - stage->links[FORTH][BACK].motion.cost -
            stage->links[BACK][FORTH].motion.cost + stage->links[BACK][BACK].motion.cost) /
           4;
}

/* Finds the minimum of the quadratic through this round's costs. */
static void fit_parabolas(const spl_stage *stages, spl_slack *slacks, size_t count) {
    for (size_t i = 1; i < count; i++) {
        spl_slack *slack = &slacks[i];
        const double forth = cost_alone(&stages[i], i + 1 == count, FORTH);
        const double back = cost_alone(&stages[i], i + 1 == count, BACK);
        const double curvature = forth + back - 2 * cost_alone(&stages[i], i + 1 == count, STAY);
        slack->curvature = isfinite(curvature) && curvature > 0 ? curvature : 0;
        slack->pivot = slack->curvature;
        slack->vertex = (back - forth) / 2;
        slack->coupling = 0;
        if (slack->curvature > 0 && slack[-1].curvature > 0) {
            const double coupling = mixed_difference(&stages[i - 1]);
            const double ratio = coupling / slack[-1].pivot;
            if (ratio * coupling < slack->pivot) {
                slack->coupling = coupling;
                slack->pivot -= ratio * coupling;
                slack->vertex -= ratio * slack[-1].vertex;
            }
        }
    }
    double pull = 0;
    for (size_t i = count - 1; i > 0; i--) {
        spl_slack *slack = &slacks[i];
        slack->vertex = slack->curvature > 0 ? (slack->vertex - pull) / slack->pivot : 0;
        pull = slack->coupling * slack->vertex;
    }
}

static void next_step(const spl_stage *stage, bool is_end, spl_slack *slack) {
    freedom *active = slack->active;
    const bool moved = stage->chosen != STAY;
    if (slack->curvature > 0) {
        const double offset = stage->chosen == BACK ? -1.0 : (double)stage->chosen;
        const double miss = fabs(slack->vertex - offset);
        /* A parabola over wide steps is trusted only so far. */
        const double gain = slack->curvature * spl_max(miss * miss / 2, 1.0 / 256);
        active->quiet = gain < slack->tolerance;
        active->step *= spl_clamp(miss, 1.0 / 8, moved ? 3 : 0.5);
    } else if (moved) {
        active->step *= 1.5;
    } else {
        const double rise =
            spl_min(cost_alone(stage, is_end, FORTH), cost_alone(stage, is_end, BACK));
        active->quiet = rise - cost_alone(stage, is_end, STAY) < slack->tolerance;
        active->step /= 3;
    }
    if (active->step < active->finest) {
        active->step = active->finest;
        active->quiet = true;
    }
}

static void wake(spl_slack *slack, const freedom *except) {
    for (size_t k = 0; k < slack->count; k++) {
        slack->freedoms[k].quiet &= &slack->freedoms[k] == except;
    }
}

/* Notes what is in the way of the motion that leaves a stage, if either of its ends was moving. */
static void note_jam(const spl_stage *stage, spl_slack *slack) {
    if (slack[0].active || slack[1].active) {
        slack->jams[1] = slack->jams[0];
        slack->jams[0] = stage->blocker;
    }
}

/* Moves each joint to its choice. One that gains much disturbs its neighbours. */
static void advance(const spl_scene *scene, spl_stage *stages, spl_slack *slacks, size_t count) {
    for (size_t i = count - 1; i > 0; i--) {
        spl_stage *stage = &stages[i];
        spl_stage *before = &stages[i - 1];
        if (stage->chosen != STAY) {
            const spl_choice *choice = &stage->choices[stage->chosen];
            set_choice(scene, &stage->choices[STAY], &choice->contact, choice->state);
            slacks[i].moved = true;
            if (slacks[i].curvature == 0 || slacks[i].curvature > 8 * slacks[i].tolerance) {
                wake(&slacks[i - 1], NULL);
                wake(&slacks[i], slacks[i].active);
                wake(&slacks[i + 1], NULL);
            }
        }
        before->links[STAY][STAY] = before->links[before->chosen][stage->chosen];
        before->links[STAY][STAY].refused = 0;
    }
}

/* False when all is quiet, or the scene has halted. */
static bool play_round(spl_slider *slider, const spl_chain *chain, size_t count, uint32_t round) {
    spl_stage *stages = slider->stages.items;
    spl_slack *slacks = slider->slacks.items;
    bool any = false;
    for (size_t i = 0; i < count; i++) {
        slacks[i].active = take_turn(&slacks[i], round);
        any |= slacks[i].active != NULL;
        offer_step(chain, &slacks[i], &stages[i], FORTH);
        offer_step(chain, &slacks[i], &stages[i], BACK);
    }
    if (!any || !spl_trellis_solve(chain->scene, stages, count, false)) {
        return false;
    }
    fit_parabolas(stages, slacks, count);
    for (size_t i = 1; i < count; i++) {
        note_jam(&stages[i - 1], &slacks[i - 1]);
        if (slacks[i].active) {
            next_step(&stages[i], i + 1 == count, &slacks[i]);
        }
    }
    advance(chain->scene, stages, slacks, count);
    return true;
}

/* Keeps as many of the moves as the sensor confirms. A joint that must go back, or that has not
 * come to rest, is not settled. */
static void confirm(spl_slider *slider, const spl_chain *chain, spl_stop *stops, size_t count) {
    spl_scene *scene = chain->scene;
    spl_stage *stages = slider->stages.items;
    spl_slack *slacks = slider->slacks.items;
    for (size_t i = 0; i < count; i++) {
        spl_choice *choices = stages[i].choices;
        set_choice(scene, &choices[FORTH], &choices[STAY].contact, choices[STAY].state);
        set_choice(scene, &choices[STAY], &stops[i].joint.contact, stops[i].state);
        choices[FORTH].exists = slacks[i].moved;
        choices[BACK].exists = false;
        stages[i].links[STAY][STAY].motion = stops[i].joint.motion;
    }
    if (!spl_trellis_solve(scene, stages, count, true)) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        const spl_stage *stage = &stages[i];
        const uint32_t *jams = slacks[i].jams;
        spl_stop *stop = &stops[i];
        memcpy(stop->state, stage->choices[stage->chosen].state,
               scene->state_size * sizeof(double));
        stop->joint.contact = stage->choices[stage->chosen].contact;
        stop->settled = !slacks[i].moved || (stage->chosen != STAY && !take_turn(&slacks[i], 0));
        if (stage->chosen != STAY) {
            stop->joint.obstacle = slacks[i].obstacle;
        }
        if (i + 1 < count) {
            stop->joint.motion = stage->links[stage->chosen][stage[1].chosen].motion;
            stop->jam = jams[0] != SPL_CLEAR ? jams[0] : jams[1];
        }
    }
}

void spl_slide(spl_slider *slider, const spl_chain *chain, spl_stop *stops, size_t count,
               bool loose_end) {
    spl_scene *scene = chain->scene;
    if (!SPL_RESERVE(scene->host, &slider->stages, count) ||
        !SPL_RESERVE(scene->host, &slider->slacks, count + 1)) {
        return;
    }
    for (size_t i = 0; i <= count; i++) {
        spl_slack *slack = &slider->slacks.items[i];
        *slack = (spl_slack){.obstacle = SPL_CLEAR, .tolerance = chain->tolerance};
        slack->jams[0] = slack->jams[1] = SPL_CLEAR;
        if (i > 0 && i + !loose_end < count) {
            find_freedoms(chain, &stops[i], i + 1 == count, slack);
        }
    }
    for (size_t i = 0; i < count; i++) {
        spl_stage *stage = &slider->stages.items[i];
        set_choice(scene, &stage->choices[STAY], &stops[i].joint.contact, stops[i].state);
        stage->links[STAY][STAY].motion = stops[i].joint.motion;
    }
    for (uint32_t round = 0; round < ROUNDS && play_round(slider, chain, count, round); round++) {
    }
    confirm(slider, chain, stops, count);
}

void spl_slider_release(spl_slider *slider, spl_host *host) {
    SPL_RELEASE(host, &slider->stages);
    SPL_RELEASE(host, &slider->slacks);
}
