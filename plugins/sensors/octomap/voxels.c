/* Answering for bricks and for ranges of voxels by descending the tree. A descent ends at a leaf,
 * however large, or at an inner node with nothing blocked below it; that counts as one datum. */
#include "plugins/sensors/octomap/voxels.h"

/* spl_brick_side(3), as a constant. */
enum { BRICK_SIDE = 4 };

typedef enum node_state { FREE, BLOCKED, MIXED } node_state;

static node_state state_of(const tree_map *map, const octree_node *node) {
    if (!node) {
        return map->unknown_blocks ? BLOCKED : FREE;
    }
    const bool occupied = octree_is_occupied(map->tree, node);
    if ((occupied || map->unknown_blocks) && !octree_is_leaf(map->tree, node)) {
        return MIXED;
    }
    return occupied ? BLOCKED : FREE;
}

/* Which child of a node of twice the given side holds a cell. */
static unsigned child_at(const int32_t cell[3], int32_t side) {
    return (cell[0] & side ? 1 : 0) | (cell[1] & side ? 2 : 0) | (cell[2] & side ? 4 : 0);
}

static void count_large(spl_cells *cells, const octree_node *node) {
    if (!node || cells->surveying) {
        return;
    }
    uint32_t *mark = spl_table_at(&((tree_session *)cells)->counted, cells->host, (uintptr_t)node);
    if (!mark) {
        cells->failed = true;
    } else if (*mark == SPL_ABSENT) {
        *mark = 0;
        cells->data_read++;
    }
}

/* The blocked voxels of a node no larger than a brick, placed at the brick's low corner. */
static uint64_t blocked_in(const tree_map *map, const octree_node *node, int32_t side,
                           uint32_t *examined) {
    static const uint64_t cubes[BRICK_SIDE + 1] = {[1] = 1, [2] = 0x330033, [4] = UINT64_MAX};
    const node_state state = state_of(map, node);
    if (state != MIXED) {
        *examined += node ? 1 : 0;
        return state == BLOCKED ? cubes[side] : 0;
    }
    uint64_t blocked = 0;
    for (unsigned i = 0; i < 8; i++) {
        const unsigned offset = (i & 1) << 4 | (i & 2) << 1 | i >> 2;
        blocked |= blocked_in(map, octree_child(map->tree, node, i), side / 2, examined)
                   << offset * (unsigned)side / 2;
    }
    return blocked;
}

static uint32_t read_brick(spl_cells *cells, const int32_t corner[3], uint64_t wanted,
                           spl_brick *brick) {
    (void)wanted;
    const tree_map *map = (const tree_map *)cells->map;
    const octree_node *node = map->tops[child_at(corner, map->top_side)];
    for (int32_t side = map->top_side; side > BRICK_SIDE; side /= 2) {
        const node_state state = state_of(map, node);
        if (state != MIXED) {
            count_large(cells, node);
            *brick = state == FREE ? (spl_brick){UINT64_MAX, 0} : (spl_brick){0, UINT64_MAX};
            return 0;
        }
        node = octree_child(map->tree, node, child_at(corner, side / 2));
    }
    uint32_t examined = 0;
    brick->blocked = blocked_in(map, node, BRICK_SIDE, &examined);
    brick->free = ~brick->blocked;
    return examined;
}

/* Whether all that the children of a node at `corner` hold of a range is as wanted. With no node,
 * the children are the tops. */
static bool children_are(spl_cells *cells, const octree_node *node, const int32_t corner[3],
                         int32_t side, const spl_range *range, node_state wanted) {
    static const unsigned lower_half[3] = {0x55, 0x33, 0x0f};
    const tree_map *map = (const tree_map *)cells->map;
    unsigned met = 0xff;
    for (size_t axis = 0; axis < 3; axis++) {
        met &= range->min[axis] < corner[axis] + side ? 0xff : ~lower_half[axis];
        met &= range->max[axis] < corner[axis] + side ? lower_half[axis] : 0xff;
    }
    for (; met; met &= met - 1) {
        const unsigned i = (unsigned)__builtin_ctz(met);
        const octree_node *child = node ? octree_child(map->tree, node, i) : map->tops[i];
        const node_state state = state_of(map, child);
        if (state != MIXED) {
            count_large(cells, child);
        }
        const int32_t at[3] = {corner[0] + (i & 1 ? side : 0), corner[1] + (i & 2 ? side : 0),
                               corner[2] + (i & 4 ? side : 0)};
        if (state != wanted &&
            (state != MIXED || side / 2 <= BRICK_SIDE || !spl_cells_proceed(cells) ||
             !children_are(cells, child, at, side / 2, range, wanted))) {
            return false;
        }
    }
    return true;
}

static bool is_uniform(spl_cells *cells, const spl_range *range, bool blocked) {
    const int32_t corner[3] = {0};
    return children_are(cells, NULL, corner, ((const tree_map *)cells->map)->top_side, range,
                        blocked ? BLOCKED : FREE);
}

static const octree_node *find_top(const tree_map *map, const int32_t key[3]) {
    const bool in_range = key[0] < TREE_SIDE && key[1] < TREE_SIDE && key[2] < TREE_SIDE;
    const octree_node *node = in_range ? octree_root(map->tree) : NULL;
    for (int32_t side = TREE_SIDE; side > map->top_side && state_of(map, node) == MIXED;) {
        side /= 2;
        node = octree_child(map->tree, node, child_at(key, side));
    }
    return node;
}

void tree_map_place(tree_map *map, const tree_stream *stream) {
    static const spl_cell_source source = {.read = read_brick, .uniform = is_uniform};
    const int32_t middle[3] = {TREE_MIDDLE, TREE_MIDDLE, TREE_MIDDLE};
    const spl_range keys = stream->leaves ? stream->keys : spl_range_of(middle);
    map->top_side = 2 * BRICK_SIDE;
    while (map->top_side < spl_range_side(&keys, spl_range_longest(&keys))) {
        map->top_side *= 2;
    }
    map->cells = (spl_cell_map){.source = &source,
                                .dimensions = 3,
                                .resolution = stream->resolution,
                                .flags = (stream->leaves ? SPL_SENSOR_DEFAULT_BOUNDS : 0) |
                                         (map->unknown_blocks ? SPL_SENSOR_WALLED : 0),
                                .data_total = stream->leaves,
                                .unknown_blocks = map->unknown_blocks};
    spl_range around;
    for (size_t axis = 0; axis < 3; axis++) {
        around.min[axis] = keys.min[axis] & -map->top_side;
        around.max[axis] = around.min[axis] + 2 * map->top_side - 1;
        map->cells.origin[axis] = (around.min[axis] - TREE_MIDDLE) * stream->resolution;
        map->cells.extent.min[axis] = keys.min[axis] - around.min[axis];
        map->cells.extent.max[axis] = keys.max[axis] - around.min[axis];
    }
    for (unsigned i = 0; i < 8; i++) {
        const spl_range top = tree_child_keys(&around, i);
        map->tops[i] = find_top(map, top.min);
    }
}
