/* Deciding voxels from the pixels that they cover. Most of those lie wholly nearer or farther than
 * the voxels, which their tile shows at once; only the rest are put in their cells. */
#include "plugins/sensors/depth/voxels.h"

/* The part of a window that is in the tile at (u, v). */
static depth_window within_tile(depth_window window, int32_t u, int32_t v) {
    window.min[0] = spl_cell_max(window.min[0], u);
    window.min[1] = spl_cell_max(window.min[1], v);
    window.max[0] = spl_cell_min(window.max[0], u + DEPTH_TILE_SIDE - 1);
    window.max[1] = spl_cell_min(window.max[1], v + DEPTH_TILE_SIDE - 1);
    return window;
}

static depth_window whole_image(const depth_map *map) {
    return (depth_window){{0, 0}, {map->size[0] - 1, map->size[1] - 1}, 1, UINT16_MAX};
}

static inline uint16_t value_at(const depth_frame *frame, int32_t u, int32_t v) {
    const uint8_t *bytes = frame->image.pixels + 2 * ((size_t)v * frame->image.width + (size_t)u);
    return (uint16_t)(bytes[0] << 8 | bytes[1]);
}

typedef uint16_t tile_row __attribute__((vector_size(2 * DEPTH_TILE_SIDE)));

/* The values of a row of the tile at column `u`, with 0 beyond the image. */
static inline tile_row row_at(const depth_frame *frame, int32_t u, int32_t v) {
    const uint8_t *bytes = frame->image.pixels + 2 * ((size_t)v * frame->image.width + (size_t)u);
    const size_t left = 2 * (frame->image.width - (size_t)u);
    tile_row row = {0};
    if (left >= sizeof row) {
        memcpy(&row, bytes, sizeof row);
    } else {
        memcpy(&row, bytes, left);
    }
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? row : row << 8 | row >> 8;
}

static inline tile_row greater(tile_row a, tile_row b) { return a ^ ((a ^ b) & (tile_row)(b > a)); }

static depth_tile read_tile(spl_cells *cells, const depth_frame *frame, int32_t u, int32_t v) {
    const depth_window tile = within_tile(whole_image((const depth_map *)cells->map), u, v);
    tile_row nearness = {0}; /* the negative of a value, so that no reading is least */
    tile_row farthest = {0};
    for (int32_t line = v; line <= tile.max[1]; line++) {
        const tile_row row = row_at(frame, u, line);
        nearness = greater(nearness, -row);
        farthest = greater(farthest, row);
    }
    uint16_t most[2] = {1, 0};
    for (size_t i = 0; i < DEPTH_TILE_SIDE; i++) {
        most[0] = nearness[i] > most[0] ? nearness[i] : most[0];
        most[1] = farthest[i] > most[1] ? farthest[i] : most[1];
    }
    cells->data_read += (uint64_t)(tile.max[0] - u + 1) * (uint64_t)(tile.max[1] - v + 1);
    return (depth_tile){(uint16_t)-most[0], most[1]};
}

/* The cells of the brick at `corner` in which the pixels land of a window within one tile. */
static uint64_t project_window(const depth_map *map, const depth_frame *frame,
                               const depth_window *window, const int32_t corner[3]) {
    static const tile_row columns = {0, 1, 2, 3, 4, 5, 6, 7};
    const int32_t first = window->min[0] & -DEPTH_TILE_SIDE;
    const tile_row inside = (tile_row)((columns >= (uint16_t)(window->min[0] - first)) &
                                       (columns <= (uint16_t)(window->max[0] - first)));
    const uint16_t span = (uint16_t)(window->farthest - window->nearest);
    uint64_t blocked = 0;
    for (int32_t v = window->min[1]; v <= window->max[1]; v++) {
        const tile_row row = row_at(frame, first, v);
        const tile_row near = inside & (tile_row)(row - window->nearest <= span);
        uint64_t halves[2];
        memcpy(halves, &near, sizeof halves);
        for (int32_t i = 0; (halves[0] | halves[1]) && i < DEPTH_TILE_SIDE; i++) {
            if (near[i]) {
                int32_t cell[3];
                depth_cell(map, frame, first + i, v, row[i], cell);
                if (((cell[0] ^ corner[0]) | (cell[1] ^ corner[1]) | (cell[2] ^ corner[2])) <
                    spl_brick_side(3)) {
                    blocked |= spl_brick_bit(cell, 3);
                }
            }
        }
    }
    return blocked;
}

/* Blocks the cells of the brick that a frame's window shows, and stops once all the wanted are. */
static void read_window(depth_session *session, size_t index, const depth_window *window,
                        const int32_t corner[3], uint64_t wanted, spl_brick *brick) {
    const depth_map *map = (const depth_map *)session->cells.map;
    const depth_frame *frame = &map->frames.items[index];
    int32_t u = 0;
    int32_t v = 0;
    SPL_EACH_LAYER(v, window->min[1], window->max[1], DEPTH_TILE_SIDE) {
        const size_t row = index * depth_tiles_along(map, 1) + (size_t)v / DEPTH_TILE_SIDE;
        depth_tile *tiles = &session->tiles[row * depth_tiles_along(map, 0)];
        SPL_EACH_LAYER(u, window->min[0], window->max[0], DEPTH_TILE_SIDE) {
            depth_tile *tile = &tiles[(size_t)u / DEPTH_TILE_SIDE];
            if (tile->nearest == 0) {
                *tile = read_tile(&session->cells, frame, u, v);
            }
            if (tile->nearest <= window->farthest && tile->farthest >= window->nearest) {
                const depth_window part = within_tile(*window, u, v);
                brick->blocked |= project_window(map, frame, &part, corner);
                if (!(wanted & ~brick->blocked)) {
                    return;
                }
            }
        }
        if (!spl_cells_proceed(&session->cells)) {
            return;
        }
    }
}

static uint32_t read_voxels(spl_cells *cells, const int32_t corner[3], uint64_t wanted,
                            spl_brick *brick) {
    const depth_map *map = (const depth_map *)cells->map;
    for (size_t i = 0; i < map->frames.count && wanted && !cells->failed; i++) {
        const spl_range range = spl_brick_bounds(corner, wanted, 3);
        depth_window window;
        if (depth_window_of(map, &map->frames.items[i], &range, &window)) {
            read_window((depth_session *)cells, i, &window, corner, wanted, brick);
            wanted &= ~brick->blocked;
        }
    }
    if (wanted && !cells->failed) {
        const spl_range range = spl_brick_bounds(corner, wanted, 3);
        brick->free |= spl_brick_mask(corner, &range, 3) & ~brick->blocked;
    }
    return 0; /* the tiles are counted instead */
}

/* Only what no camera could see is known to be uniform. */
static bool is_uniform(spl_cells *cells, const spl_range *range, bool blocked) {
    const depth_map *map = (const depth_map *)cells->map;
    bool unseen = !blocked;
    for (size_t i = 0; unseen && i < map->frames.count; i++) {
        depth_window window;
        unseen = !depth_window_of(map, &map->frames.items[i], range, &window);
    }
    return unseen;
}

static bool scatter_row(spl_cells *cells, const depth_frame *frame, const depth_window *window,
                        int32_t v) {
    for (int32_t u = window->min[0]; u <= window->max[0]; u++) {
        const uint16_t value = value_at(frame, u, v);
        if (value >= window->nearest && value <= window->farthest) {
            int32_t cell[3];
            depth_cell((const depth_map *)cells->map, frame, u, v, value, cell);
            if (!spl_cells_block(cells, cell, spl_brick_bit(cell, 3))) {
                return false;
            }
        }
    }
    return !cells->host->should_stop(cells->host);
}

static bool scatter(spl_cells *cells, const spl_range *range) {
    const depth_map *map = (const depth_map *)cells->map;
    for (size_t i = 0; i < map->frames.count; i++) {
        depth_window window;
        if (!depth_window_of(map, &map->frames.items[i], range, &window)) {
            continue;
        }
        for (int32_t v = window.min[1]; v <= window.max[1]; v++) {
            if (!scatter_row(cells, &map->frames.items[i], &window, v)) {
                return false;
            }
        }
    }
    return true;
}

const spl_cell_source depth_source = {
    .read = read_voxels, .uniform = is_uniform, .scatter = scatter, .cellwise = true};
