/* A spatial index over shapes that come and go. */
#include "core/geometry/shape_set.h"

#include "core/base/tuning.h"

uint32_t spl_shape_set_add(spl_shape_set *set, spl_host *host, const spl_shape *shape) {
    const spl_shape added = *shape; /* it may lie in the array that is about to move */
    const uint32_t id = (uint32_t)set->shapes.count;
    if (!SPL_RESERVE(host, &set->shapes, id + 1U) || !SPL_RESERVE(host, &set->removed, id + 1U) ||
        !spl_box_tree_insert(&set->tree, host, &added.bounds, id)) {
        return SPL_ABSENT;
    }
    set->shapes.items[set->shapes.count++] = added;
    set->removed.items[set->removed.count++] = false;
    return id;
}

void spl_shape_set_remove(spl_shape_set *set, uint32_t id) {
    if (!set->removed.items[id]) {
        set->removed.items[id] = true;
        spl_box_tree_remove(&set->tree, &set->shapes.items[id].bounds, id);
    }
}

void spl_shape_set_clear(spl_shape_set *set) {
    set->shapes.count = set->removed.count = 0;
    spl_box_tree_clear(&set->tree);
}

void spl_shape_set_release(spl_shape_set *set, spl_host *host) {
    SPL_RELEASE(host, &set->shapes);
    SPL_RELEASE(host, &set->removed);
    spl_box_tree_release(&set->tree, host);
}

uint32_t spl_shape_set_first(const spl_shape_set *set, const spl_body *body, const spl_piece *piece,
                             double *fraction) {
    *fraction = INFINITY;
    if (set->shapes.count == 0) {
        return SPL_ABSENT;
    }
    spl_sweep sweep;
    spl_sweep_prepare(&sweep, body, piece);
    spl_tree_walk walk;
    spl_walk_sweep(&walk, &set->tree, &sweep, 0);
    uint32_t first = SPL_ABSENT;
    for (uint32_t id = 0; *fraction > 0 && (id = spl_walk_next(&walk, *fraction)) != SPL_ABSENT;) {
        const double reached = spl_sweep_fraction(&sweep, &set->shapes.items[id]);
        if (reached < *fraction) {
            *fraction = reached;
            first = id;
        }
    }
    return first;
}

uint32_t spl_shape_set_any(const spl_shape_set *set, const spl_body *body, const spl_piece *piece,
                           uint32_t since) {
    if (since >= set->shapes.count) {
        return SPL_ABSENT;
    }
    spl_sweep sweep;
    spl_sweep_prepare(&sweep, body, piece);
    if (set->shapes.count - since <= SPL_FEW_SHAPES) {
        for (uint32_t id = since; id < set->shapes.count; id++) {
            if (!set->removed.items[id] && spl_sweep_meets(&sweep, &set->shapes.items[id])) {
                return id;
            }
        }
        return SPL_ABSENT;
    }
    spl_tree_walk walk;
    spl_walk_sweep(&walk, &set->tree, &sweep, since);
    uint32_t id = spl_walk_next(&walk, 1);
    while (id != SPL_ABSENT && !spl_sweep_meets(&sweep, &set->shapes.items[id])) {
        id = spl_walk_next(&walk, 1);
    }
    return id;
}

void spl_shape_set_visit(const spl_shape_set *set, const spl_box *region,
                         bool (*visit)(void *context, uint32_t id), void *context) {
    spl_tree_walk walk;
    spl_walk_region(&walk, &set->tree, region);
    for (uint32_t id = 0; (id = spl_walk_next(&walk, 1)) != SPL_ABSENT;) {
        if (spl_boxes_meet(region, &set->shapes.items[id].bounds) && !visit(context, id)) {
            return;
        }
    }
}
