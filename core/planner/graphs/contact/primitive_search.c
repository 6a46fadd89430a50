/* A breadth-first search over the model's motion primitives, each cut short where it meets
 * something. */
#include "core/planner/graphs/contact/primitive_search.h"

#include "core/geometry/piece.h"
#include "core/geometry/vector.h"

#include <float.h>

/* The primitives at one state. */
typedef struct primitive_set {
    spl_robot *robot;
    bool is_goal;
    size_t count;
    double origin[SPL_STATE_LIMIT];
    double ends[SPL_MOST_PRIMITIVES * SPL_STATE_LIMIT];
    spl_motion motions[SPL_MOST_PRIMITIVES];
    double shares[SPL_MOST_PRIMITIVES]; /* of each that is clear, from the origin outward */
} primitive_set;

static double share_within_bounds(const spl_robot *robot, const spl_piece *piece) {
    double inside = 0;
    double outside = 1;
    if (spl_robot_check_bounds(robot, piece, 1) == SPL_CLEAR) {
        return 1;
    }
    while (outside - inside > SPL_STOP_SHORT) {
        const double middle = (inside + outside) / 2;
        const spl_piece part = spl_piece_part(piece, 0, middle);
        *(spl_robot_check_bounds(robot, &part, 1) == SPL_CLEAR ? &inside : &outside) = middle;
    }
    return inside;
}

/* How much of a motion is clear, from the first on or from the last back. */
static double clear_share(const spl_robot *robot, spl_pieces motion, bool from_last) {
    const spl_piece *pieces = motion.items;
    double passed = 0;
    for (size_t k = 0; k < motion.count; k++) {
        const size_t i = from_last ? motion.count - 1 - k : k;
        const double span = pieces[i].until - (i > 0 ? pieces[i - 1].until : 0);
        const spl_piece piece = from_last ? spl_piece_part(&pieces[i], 1, 0) : pieces[i];
        double fraction = 0;
        const uint32_t met = spl_scene_sense(robot->scene, &robot->body, &piece, 1, &fraction);
        const double share = spl_min(fraction, share_within_bounds(robot, &piece));
        if (met != SPL_CLEAR || share < 1) {
            return (passed + share * span) * (1 - SPL_STOP_SHORT);
        }
        passed += span;
    }
    return motion.count > 0;
}

static void drive_all(primitive_set *set, const double *state) {
    spl_robot *robot = set->robot;
    memcpy(set->origin, state, robot->state_size * sizeof *state);
    set->count =
        spl_primitive_ends(robot, set->origin, set->is_goal, set->ends, SPL_MOST_PRIMITIVES);
    for (size_t i = 0; i < set->count; i++) {
        const double *from = set->is_goal ? &set->ends[i * robot->state_size] : set->origin;
        const double *to = set->is_goal ? set->origin : &set->ends[i * robot->state_size];
        set->shares[i] =
            spl_motions(robot, from, to, &set->motions[i], 1) > 0
                ? clear_share(robot, spl_motion_pieces(robot, from, to, &set->motions[i]),
                              set->is_goal)
                : 0;
    }
}

static void state_along(const primitive_set *set, size_t i, double share, double *state) {
    const double *end = &set->ends[i * set->robot->state_size];
    spl_motion_state(set->robot, set->is_goal ? end : set->origin, set->is_goal ? set->origin : end,
                     &set->motions[i], set->is_goal ? 1 - share : share, state);
}

double spl_free_share(spl_robot *robot, const double *end, bool is_goal) {
    primitive_set set = {.robot = robot, .is_goal = is_goal};
    drive_all(&set, end);
    double sum = 0;
    for (size_t i = 0; i < set.count; i++) {
        sum += set.shares[i];
    }
    return set.count > 0 ? sum / (double)set.count : 1;
}

/* A cell's side is `grain` of the turning radius in position, and `grain` in the other numbers. */
static uint64_t cell_of(const spl_robot *robot, const double *state, const double *end,
                        double grain) {
    uint64_t key = 0;
    for (size_t i = 0; i < robot->state_size; i++) {
        const double unit = i < robot->dimensions ? robot->info->turning_room : 1;
        const double index = spl_clamp(rint((state[i] - end[i]) / (grain * unit)), -1e15, 1e15);
        key = (key + (uint64_t)(int64_t)index) * UINT64_C(0x9E3779B97F4A7C15);
    }
    return key;
}

/* Adds a step, and gives it; SPL_NONE if its cell has one, or there is no memory. */
static uint32_t add_step(spl_primitive_tree *tree, spl_robot *robot, const double *state,
                         uint32_t parent, uint64_t cell) {
    const size_t size = robot->state_size;
    uint32_t *holder = spl_table_at(&tree->cells, robot->host, cell);
    if (!holder || *holder != SPL_ABSENT ||
        !SPL_RESERVE(robot->host, &tree->states, tree->states.count + size) ||
        !SPL_RESERVE(robot->host, &tree->steps, tree->steps.count + 1)) {
        return SPL_NONE;
    }
    memcpy(&tree->states.items[tree->states.count], state, size * sizeof *state);
    tree->states.count += size;
    *holder = (uint32_t)tree->steps.count++;
    tree->steps.items[*holder] = (spl_primitive_step){.parent = parent};
    return *holder;
}

/* Adds the steps that are half and all of the way to each contact. True if one primitive met
 * nothing: that is a way out, and is kept. */
static bool branch(spl_primitive_tree *tree, const primitive_set *set, uint32_t step,
                   double grain) {
    bool is_out = false;
    for (size_t i = 0; i < 2 * set->count; i++) {
        const double share = set->shares[i / 2] / (double)(1 + i % 2);
        if (share > 0) {
            double state[SPL_STATE_LIMIT];
            state_along(set, i / 2, share, state);
            uint32_t kept = add_step(tree, set->robot, state, step,
                                     cell_of(set->robot, state, tree->states.items, grain));
            is_out |= set->shares[i / 2] == 1;
            for (; set->shares[i / 2] == 1 && kept != SPL_NONE;
                 kept = tree->steps.items[kept].parent) {
                tree->steps.items[kept].is_kept = true;
            }
        }
    }
    return is_out;
}

bool spl_can_reverse(const spl_robot *robot, const double *state) {
    double end[SPL_STATE_LIMIT];
    spl_motion forth;
    spl_motion back;
    return spl_primitive_ends(robot, state, false, end, 1) > 0 &&
           spl_motions(robot, state, end, &forth, 1) > 0 &&
           spl_motions(robot, end, state, &back, 1) > 0 && back.cost < 2 * forth.cost;
}

bool spl_primitive_search(spl_primitive_tree *tree, spl_robot *robot, const double *end,
                          bool is_goal, uint32_t level) {
    if (!spl_can_reverse(robot, end)) {
        return false;
    }
    primitive_set set = {.robot = robot, .is_goal = is_goal};
    drive_all(&set, end);
    double grain = DBL_EPSILON;
    for (size_t i = 0; i < set.count; i++) {
        grain = spl_max(grain, ldexp(set.shares[i] / SPL_PRIMITIVE_CELLS, -(int)level));
    }
    tree->steps.count = tree->states.count = 0;
    spl_table_clear(&tree->cells);
    add_step(tree, robot, end, SPL_NONE, 0);
    const size_t budget = (size_t)SPL_PRIMITIVE_STEPS << (3 * level);
    uint32_t ways = 0;
    for (uint32_t step = 0; step < tree->steps.count && step < budget && ways < SPL_WAYS_OUT &&
                            !spl_scene_halted(robot->scene);
         step++) {
        drive_all(&set, &tree->states.items[step * robot->state_size]);
        ways += branch(tree, &set, step, grain);
    }
    return true;
}

void spl_primitive_tree_release(spl_primitive_tree *tree, spl_host *host) {
    SPL_RELEASE(host, &tree->steps);
    SPL_RELEASE(host, &tree->states);
    spl_table_release(&tree->cells, host);
}
