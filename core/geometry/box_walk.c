/* Walking a box tree. */
#include "core/geometry/box_tree.h"

#include <float.h>

static void start(spl_tree_walk *walk, const spl_box_tree *tree, uint32_t since) {
    walk->tree = tree;
    walk->since = (int32_t)since;
    walk->stack[0].link = tree->root | SPL_TREE_BRANCH;
    walk->stack[0].fraction = 0;
    walk->pending = tree->nodes.count > 0;
}

/* Rounding keeps the order of two numbers, so a box that stands still needs no padding. */
void spl_walk_region(spl_tree_walk *walk, const spl_box_tree *tree, const spl_box *region) {
    start(walk, tree, 0);
    for (size_t axis = 0; axis < 3; axis++) {
        walk->near_side[axis] = 0;
        walk->front[axis] = (float)spl_clamp(region->max[axis], -FLT_MAX, FLT_MAX);
        walk->back[axis] = (float)spl_clamp(region->min[axis], -FLT_MAX, FLT_MAX);
        walk->pace[axis] = INFINITY;
    }
}

void spl_walk_sweep(spl_tree_walk *walk, const spl_box_tree *tree, const spl_sweep *sweep,
                    uint32_t since) {
    if (sweep->turns) {
        spl_walk_region(walk, tree, &sweep->bounds);
        walk->since = (int32_t)since;
        return;
    }
    start(walk, tree, since);
    for (size_t axis = 0; axis < (tree->spatial ? 3U : 2U); axis++) {
        /* The padding covers all the rounding of single precision. */
        const double padding =
            0x1p-20 * (fabs(sweep->bounds.min[axis]) + fabs(sweep->bounds.max[axis]));
        const double ends[2] = {sweep->bounds.min[axis] - padding,
                                sweep->bounds.max[axis] + padding};
        const double travel = sweep->travel[axis];
        const size_t backward = signbit(travel) ? 1 : 0;
        walk->near_side[axis] = backward;
        walk->front[axis] = (float)(ends[1 - backward] - travel);
        walk->back[axis] = (float)ends[backward];
        walk->pace[axis] = 1 / (float)travel;
    }
}

/* Narrows each entry's span of fractions by one axis. Zero times an infinite pace is not a number,
 * and the comparisons are written so as to pass it over. */
static inline void clip(const spl_tree_walk *walk, const spl_tree_node *node, size_t axis,
                        float *restrict enter, float *restrict leave) {
    const float *near = node->sides[walk->near_side[axis]][axis];
    const float *far = node->sides[1 - walk->near_side[axis]][axis];
#pragma GCC unroll 2
    for (size_t i = 0; i < SPL_TREE_WIDTH; i++) {
        const float in = (near[i] - walk->front[axis]) * walk->pace[axis];
        const float out = (far[i] - walk->back[axis]) * walk->pace[axis];
        enter[i] = in > enter[i] ? in : enter[i];
        leave[i] = out < leave[i] ? out : leave[i];
    }
}

/* Stacks the entries that are met, with the nearest on top. */
static inline void open_node(spl_tree_walk *walk, const spl_tree_node *node, float limit) {
    static const int32_t bits[SPL_TREE_WIDTH] = {1, 2, 4, 8, 16, 32, 64, 128};
    float enter[SPL_TREE_WIDTH];
    float leave[SPL_TREE_WIDTH];
    for (size_t i = 0; i < SPL_TREE_WIDTH; i++) {
        enter[i] = 0;
        leave[i] = limit;
    }
    clip(walk, node, 0, enter, leave);
    clip(walk, node, 1, enter, leave);
    if (walk->tree->spatial) {
        clip(walk, node, 2, enter, leave);
    }
    int32_t met = 0;
#pragma GCC unroll 2
    for (size_t i = 0; i < SPL_TREE_WIDTH; i++) {
        met |= bits[i] & -(enter[i] <= leave[i]) & -(node->newest[i] > walk->since);
    }
    const size_t base = walk->pending;
    size_t pending = base;
    for (; met; met &= met - 1) {
        const int i = __builtin_ctz((unsigned)met);
        size_t place = pending++;
        for (; place > base && walk->stack[place - 1].fraction < enter[i]; place--) {
            walk->stack[place] = walk->stack[place - 1];
        }
        walk->stack[place].link = node->links[i];
        walk->stack[place].fraction = enter[i];
    }
    walk->pending = pending;
}

uint32_t spl_walk_next(spl_tree_walk *walk, double limit) {
    const float last = (float)spl_min(limit, 1);
    while (walk->pending > 0) {
        const uint32_t link = walk->stack[--walk->pending].link;
        if (walk->stack[walk->pending].fraction > last) {
            continue;
        }
        if (!(link & SPL_TREE_BRANCH)) {
            return link;
        }
        open_node(walk, &walk->tree->nodes.items[link & ~SPL_TREE_BRANCH], last);
    }
    return SPL_ABSENT;
}
