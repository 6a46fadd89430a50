/* The nodes that the pair graph gets at a corridor's bends, before it meets any obstacle. */
#include "core/planner/pairs/pairs.h"

/* How far outside a bend the robot may pass, in rooms. */
static const double BERTHS[] = {0.02, 0.12, 0.5};

/* How far a footprint runs straight to either side of a door, in its reach, if it can. */
static const double RUNS[] = {1.25, 0.6};

typedef struct bend_site {
    spl_pairs *graph;
    const spl_corridor *corridor;
    uint32_t index;
    bool is_door; /* it is too tight for a footprint to turn in */
} bend_site;

static void add_pose(const bend_site *site, const double *state, double ahead) {
    const spl_bend *bend = &site->corridor->bends.items[site->index];
    spl_post post = {.at = spl_gait_centre(&site->corridor->gait, state),
                     .along = bend->along + ahead,
                     .bend = site->index - (ahead < 0)};
    post.aside = (float)(spl_norm(spl_sub(post.at, bend->at)) + site->graph->search.scene->hair);
    spl_pairs_add_node(site->graph, state, (spl_pair_node){.obstacle = SPL_CLEAR, .post = post});
}

/* The pose that passes a bend with the heading that the disc has there. */
static void find_pass(const bend_site *site, double berth, bool is_reversed, double *state) {
    const spl_gait *gait = &site->corridor->gait;
    const spl_bend *bend = &site->corridor->bends.items[site->index];
    const spl_vec ahead = {cos(bend->heading), sin(bend->heading)};
    const spl_vec out = spl_scale((spl_vec){ahead.y, -ahead.x}, bend->turn * berth * gait->room);
    const spl_vec back = spl_scale(ahead, is_reversed ? gait->offset : -gait->offset);
    state[0] = bend->at.x + out.x + back.x;
    state[1] = bend->at.y + out.y + back.y;
    state[2] = remainder(bend->heading + (is_reversed ? SPL_PI : 0), SPL_TAU);
}

/* Sampled headings are too coarse to follow a curve of many small steps, and these are not. */
static void add_passes(bend_site *site) {
    spl_scene *scene = site->graph->search.scene;
    double state[SPL_STATE_LIMIT] = {0};
    for (size_t i = 0; i < sizeof BERTHS / sizeof *BERTHS; i++) {
        for (int is_reversed = 0; is_reversed <= site->corridor->gait.reverses; is_reversed++) {
            find_pass(site, BERTHS[i], is_reversed, state);
            const spl_piece still = spl_state_piece(scene, state);
            const uint32_t met = scene->body.outline ? spl_scene_sense(scene, &still, 1)
                                                     : spl_scene_check(scene, &still, 1, 0);
            if (met == SPL_CLEAR) {
                add_pose(site, state, 0);
            }
            site->is_door |= met != SPL_CLEAR && scene->body.outline;
        }
    }
}

/* How far the robot can go straight from a pose, forward or with a `sign` of -1 backward. */
static double clear_run(spl_scene *scene, const double *state, double sign, double *end) {
    memcpy(end, state, scene->state_size * sizeof *state);
    for (size_t i = 0; i < sizeof RUNS / sizeof *RUNS; i++) {
        const double run = sign * RUNS[i] * scene->body.reach;
        spl_piece line = spl_state_piece(scene, state);
        line.to[0] = end[0] = state[0] + run * cos(state[2]);
        line.to[1] = end[1] = state[1] + run * sin(state[2]);
        if (spl_scene_check(scene, &line, 1, 0) == SPL_CLEAR) {
            return run;
        }
    }
    return 0;
}

/* A footprint cannot turn while it is in a door. Where it can go straight through a pose that
 * touches the jamb, the two ends of that run become nodes. */
static void add_runs(const bend_site *site, uint32_t obstacle) {
    spl_pairs *graph = site->graph;
    spl_scene *scene = graph->search.scene;
    const spl_gait *gait = &site->corridor->gait;
    const spl_bend *bend = &site->corridor->bends.items[site->index];
    const spl_query *query = &graph->query;
    spl_sample_boundary(scene, query, obstacle, graph->level, &graph->samples);
    for (size_t i = 0; i < graph->samples.count && !spl_scene_halted(scene); i++) {
        const double *state = &graph->samples.states.items[i * scene->state_size];
        const double facing = cos(state[2] - bend->heading);
        if (spl_norm(spl_sub(spl_gait_centre(gait, state), bend->at)) > gait->room / 2 ||
            (gait->reverses ? fabs(facing) : facing) < 0.5) {
            continue;
        }
        double ends[2][SPL_STATE_LIMIT];
        const double forth = clear_run(scene, state, 1, ends[0]);
        const double back = forth > 0 ? clear_run(scene, state, -1, ends[1]) : 0;
        if (back < 0) {
            add_pose(site, ends[0], forth * facing);
            add_pose(site, ends[1], back * facing);
        }
    }
}

static bool sample_obstacle(void *context, uint32_t obstacle) {
    const bend_site *site = context;
    if (site->is_door) {
        const uint32_t first = (uint32_t)site->graph->nodes.count;
        add_runs(site, obstacle);
        spl_pairs_join(site->graph, first);
    }
    spl_pairs_sample(site->graph, obstacle);
    return !spl_scene_halted(site->graph->search.scene);
}

void spl_pairs_sample_bends(spl_pairs *graph) {
    spl_scene *scene = graph->search.scene;
    const spl_corridor *corridor = graph->query.corridor;
    for (uint32_t i = 1; corridor && i + 1 < corridor->bends.count && !spl_scene_halted(scene);
         i++) {
        bend_site site = {graph, corridor, i, false};
        if (corridor->gait.steers) {
            const uint32_t first = (uint32_t)graph->nodes.count;
            add_passes(&site);
            spl_pairs_join(graph, first);
        }
        const spl_vec at = corridor->bends.items[i].at;
        const spl_box around = spl_box_grown((spl_box){{at.x, at.y}, {at.x, at.y}},
                                             scene->body.reach + corridor->gait.room / 2, 2);
        spl_shape_set_visit(&scene->known.set, &around, sample_obstacle, &site);
    }
}
