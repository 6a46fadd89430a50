/* Poses at a corridor's bends. */
#include "core/planner/graphs/contact/corridor_poses.h"

/* How far outside a bend the robot may pass, in turning radii. */
static const double LATERAL_OFFSETS[] = {0.02, 0.12, 0.5};

/* How far a footprint runs straight to either side of a door, in its reach, if it can. */
static const double RUNS[] = {1.25, 0.6};

typedef struct bend_site {
    spl_contact_nodes *nodes;
    spl_deferred_samples *samples;
    spl_samples *scratch;
    const spl_corridor *corridor;
    uint32_t index;
    bool is_door; /* it is too tight for a footprint to turn in */
} bend_site;

static void add_pose(const bend_site *site, const double *state, double ahead) {
    const spl_bend *bend = &site->corridor->bends.items[site->index];
    spl_corridor_position position = {.at = spl_disc_centre(&site->corridor->kinematics, state),
                                      .along = bend->along + ahead,
                                      .bend = site->index - (ahead < 0)};
    position.aside =
        (float)(spl_norm(spl_sub(position.at, bend->at)) + site->nodes->search.robot->standoff);
    spl_nodes_add(site->nodes, state,
                  (spl_contact_node){.obstacle = SPL_CLEAR, .position = position});
}

/* The pose that passes a bend with the heading that the disc has there. */
static void find_pass(const bend_site *site, double lateral, bool is_reversed, double *state) {
    const spl_kinematics *kinematics = &site->corridor->kinematics;
    const spl_bend *bend = &site->corridor->bends.items[site->index];
    const spl_vec ahead = {cos(bend->heading), sin(bend->heading)};
    const spl_vec out =
        spl_scale((spl_vec){ahead.y, -ahead.x}, bend->turn * lateral * kinematics->radius);
    const spl_vec back = spl_scale(ahead, is_reversed ? kinematics->offset : -kinematics->offset);
    state[0] = bend->at.x + out.x + back.x;
    state[1] = bend->at.y + out.y + back.y;
    state[2] = remainder(bend->heading + (is_reversed ? SPL_PI : 0), SPL_TAU);
}

/* Sampled headings are too coarse to follow a curve of many small steps, and these are not. */
static void add_passes(bend_site *site) {
    spl_robot *robot = site->nodes->search.robot;
    double state[SPL_STATE_LIMIT] = {0};
    for (size_t i = 0; i < sizeof LATERAL_OFFSETS / sizeof *LATERAL_OFFSETS; i++) {
        for (int is_reversed = 0; is_reversed <= site->corridor->kinematics.reverses;
             is_reversed++) {
            find_pass(site, LATERAL_OFFSETS[i], is_reversed, state);
            const spl_piece still = spl_state_piece(robot, state);
            const uint32_t met = robot->body.outline ? spl_robot_sense(robot, &still, 1)
                                                     : spl_robot_check(robot, &still, 1, 0);
            if (met == SPL_CLEAR) {
                add_pose(site, state, 0);
            }
            site->is_door |= met != SPL_CLEAR && robot->body.outline;
        }
    }
}

/* How far the robot can go straight from a pose, forward or with a `sign` of -1 backward. */
static double clear_run(spl_robot *robot, const double *state, double sign, double *end) {
    memcpy(end, state, robot->state_size * sizeof *state);
    for (size_t i = 0; i < sizeof RUNS / sizeof *RUNS; i++) {
        const double run = sign * RUNS[i] * robot->body.reach;
        spl_piece line = spl_state_piece(robot, state);
        line.to[0] = end[0] = state[0] + run * cos(state[2]);
        line.to[1] = end[1] = state[1] + run * sin(state[2]);
        if (spl_robot_check(robot, &line, 1, 0) == SPL_CLEAR) {
            return run;
        }
    }
    return 0;
}

/* A footprint cannot turn while it is in a door. Where it can go straight through a pose that
 * touches the jamb, the two ends of that run become nodes. */
static void add_runs(const bend_site *site, uint32_t obstacle) {
    spl_contact_nodes *nodes = site->nodes;
    spl_robot *robot = nodes->search.robot;
    const spl_kinematics *kinematics = &site->corridor->kinematics;
    const spl_bend *bend = &site->corridor->bends.items[site->index];
    const spl_query *query = &nodes->query;
    spl_sample_boundary(robot, query, obstacle, nodes->level, site->scratch);
    for (size_t i = 0; i < site->scratch->count && !spl_scene_halted(robot->scene); i++) {
        const double *state = &site->scratch->states.items[i * robot->state_size];
        const double facing = cos(state[2] - bend->heading);
        if (spl_norm(spl_sub(spl_disc_centre(kinematics, state), bend->at)) >
                kinematics->radius / 2 ||
            (kinematics->reverses ? fabs(facing) : facing) < 0.5) {
            continue;
        }
        double ends[2][SPL_STATE_LIMIT];
        const double forth = clear_run(robot, state, 1, ends[0]);
        const double back = forth > 0 ? clear_run(robot, state, -1, ends[1]) : 0;
        if (back < 0) {
            add_pose(site, ends[0], forth * facing);
            add_pose(site, ends[1], back * facing);
        }
    }
}

static bool sample_obstacle(void *context, uint32_t obstacle) {
    const bend_site *site = context;
    if (site->is_door) {
        const uint32_t first = (uint32_t)site->nodes->all.count;
        add_runs(site, obstacle);
        spl_candidates_join(site->samples->candidates, first);
    }
    spl_deferred_sample_boundary(site->samples, obstacle);
    return !spl_scene_halted(site->nodes->search.scene);
}

void spl_corridor_add_poses(spl_deferred_samples *samples, spl_samples *scratch) {
    spl_contact_nodes *nodes = samples->nodes;
    spl_robot *robot = nodes->search.robot;
    const spl_corridor *corridor = nodes->corridor;
    for (uint32_t i = 1;
         corridor && i + 1 < corridor->bends.count && !spl_scene_halted(robot->scene); i++) {
        bend_site site = {nodes, samples, scratch, corridor, i, false};
        if (corridor->kinematics.steers) {
            const uint32_t first = (uint32_t)nodes->all.count;
            add_passes(&site);
            spl_candidates_join(samples->candidates, first);
        }
        const spl_vec at = corridor->bends.items[i].at;
        const spl_box around =
            spl_box_grown((spl_box){{at.x, at.y}, {at.x, at.y}},
                          robot->body.reach + corridor->kinematics.radius / 2, 2);
        spl_shape_set_visit(&robot->scene->known, &around, sample_obstacle, &site);
    }
}
