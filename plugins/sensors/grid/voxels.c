/* Moving AI's .3dmap: its size, then one blocked voxel a line. Only bricks that hold one are kept,
 * so that the cost follows the file and not the volume. */
#include "plugins/sensors/cells/cache.h"
#include "plugins/sensors/grid/grid.h"

/* In voxels, the same as for the side of an image. */
enum { SIDE_LIMIT = 100000 };

static uint64_t brick_key(const int32_t cell[3]) {
    return spl_block_key(cell, spl_brick_shift(3), 3);
}

static uint32_t read_brick(spl_cells *cells, const int32_t corner[3], uint64_t wanted,
                           spl_brick *brick) {
    (void)wanted;
    const grid_map *map = (const grid_map *)cells->map;
    const uint32_t id = spl_table_get(&map->brick_ids, brick_key(corner));
    const uint64_t blocked = id == SPL_ABSENT ? 0 : map->bricks.items[id].blocked;
    *brick = (spl_brick){~blocked, blocked};
    const spl_range read =
        spl_range_within(spl_range_around(corner, spl_brick_side(3), 3), &map->cells.extent);
    return (uint32_t)spl_range_volume(&read);
}

static bool scatter(spl_cells *cells, const spl_range *range) {
    const grid_map *map = (const grid_map *)cells->map;
    for (size_t i = 0; i < map->bricks.count; i++) {
        const grid_brick *brick = &map->bricks.items[i];
        const spl_range held = spl_range_around(brick->corner, spl_brick_side(3), 3);
        if (spl_ranges_meet(&held, range) &&
            !spl_cells_block(cells, brick->corner, brick->blocked)) {
            return false;
        }
    }
    return true;
}

static bool block(grid_map *map, spl_host *host, const int32_t voxel[3]) {
    uint32_t *id = spl_table_at(&map->brick_ids, host, brick_key(voxel));
    if (!id) {
        return false;
    }
    if (*id == SPL_ABSENT) {
        grid_brick *brick = SPL_PUSH(host, &map->bricks);
        if (!brick) {
            return false;
        }
        const int32_t side = spl_brick_side(3);
        *brick = (grid_brick){{voxel[0] & -side, voxel[1] & -side, voxel[2] & -side}, 0};
        *id = (uint32_t)map->bricks.count - 1;
    }
    map->bricks.items[*id].blocked |= spl_brick_bit(voxel, 3);
    return true;
}

static bool read_triple(spl_text *text, int32_t triple[3]) {
    for (size_t axis = 0; axis < 3; axis++) {
        uint64_t count = 0;
        if (!spl_text_count(text, &count)) {
            return false;
        }
        triple[axis] = count > INT32_MAX ? INT32_MAX : (int32_t)count;
    }
    return spl_text_ends_line(text);
}

bool grid_load_voxels(grid_map *map, spl_text *text) {
    static const spl_cell_source source = {.read = read_brick, .scatter = scatter};
    map->cells.source = &source;
    map->cells.dimensions = 3;
    int32_t size[3];
    if (!read_triple(text, size)) {
        return spl_text_refuse_line(text, "expected \"voxel X Y Z\"");
    }
    for (size_t axis = 0; axis < 3; axis++) {
        if (size[axis] == 0 || size[axis] > SIDE_LIMIT) {
            return spl_text_refuse_line(text, "each side must be from 1 to the limit of %d voxels",
                                        SIDE_LIMIT);
        }
        map->cells.extent.max[axis] = size[axis] - 1;
    }
    while (spl_text_next(text)) {
        int32_t voxel[3];
        if (!read_triple(text, voxel)) {
            return spl_text_refuse_line(text, "%sexpected three whole numbers, \"x y z\"",
                                        text->at == text->end ? "the file is cut off: " : "");
        }
        if (voxel[0] >= size[0] || voxel[1] >= size[1] || voxel[2] >= size[2]) {
            return spl_text_refuse_line(text, "the voxel is outside the map, which is %d x %d x %d",
                                        size[0], size[1], size[2]);
        }
        if (!block(map, text->host, voxel)) {
            return false;
        }
    }
    return true;
}
