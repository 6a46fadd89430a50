/* Deciding voxels from the pixels that they cover. Most of those lie wholly nearer or farther than
 * the voxels, which their tile shows at once; only the rest are put in their cells. */
#include "plugins/sensors/depth/voxels.h"

#include "core/geometry/vector.h"
#include "plugins/sensors/camera/session.h"

/* Pixels are read in square tiles, of which a session remembers only the range of levels. */
enum { TILE_SIDE = 8 };

typedef struct depth_tile {
    uint16_t nearest; /* 0 until the tile is read; above `farthest` if it has no reading */
    uint16_t farthest;
} depth_tile;

/* A rectangle of pixels, and the levels that matter. */
typedef struct depth_window {
    int32_t min[2];
    int32_t max[2];
    uint16_t nearest; /* never 0 */
    uint16_t farthest;
} depth_window;

static size_t tiles_along(const spl_pinhole *camera, size_t axis) {
    return (size_t)(camera->size[axis] + TILE_SIDE - 1) / TILE_SIDE;
}

size_t depth_tiles_size(const spl_pinhole *camera) {
    return tiles_along(camera, 0) * tiles_along(camera, 1) * sizeof(depth_tile);
}

/* False if no pixel of the frame can land in the range. */
static bool window_of(const spl_rig *rig, const spl_slot *slot, const spl_range *range,
                      depth_window *levels) {
    spl_window window;
    if (!spl_slot_window(rig, slot, range, &window)) {
        return false;
    }
    const double scale = slot->shot.scales[0];
    *levels = (depth_window){{window.min[0], window.min[1]},
                             {window.max[0], window.max[1]},
                             (uint16_t)spl_clamp(window.nearest / scale, 1, DEPTH_LAST_LEVEL),
                             (uint16_t)spl_min(window.farthest / scale + 1, DEPTH_LAST_LEVEL)};
    return true;
}

/* The part of a window that is in the tile at (u, v). */
static depth_window within_tile(depth_window window, int32_t u, int32_t v) {
    window.min[0] = spl_cell_max(window.min[0], u);
    window.min[1] = spl_cell_max(window.min[1], v);
    window.max[0] = spl_cell_min(window.max[0], u + TILE_SIDE - 1);
    window.max[1] = spl_cell_min(window.max[1], v + TILE_SIDE - 1);
    return window;
}

static inline size_t pixel_at(const spl_rig *rig, int32_t u, int32_t v) {
    return (size_t)v * (size_t)rig->camera.size[0] + (size_t)u;
}

/* False if the pixel, whose level is a reading, is beyond max_range. */
static inline bool land(const spl_rig *rig, const spl_shot *shot, int32_t u, int32_t v,
                        uint16_t level, int32_t cell[3]) {
    const double depth = depth_of(shot, pixel_at(rig, u, v), level);
    if (depth > shot->view.farthest) {
        return false;
    }
    spl_pinhole_cell(&rig->camera, &shot->view, u, v, depth, cell);
    return true;
}

typedef uint16_t tile_row __attribute__((vector_size(2 * TILE_SIDE)));

/* The levels of a row of the tile at column `u`, with 0 beyond the image. */
static inline tile_row row_at(const spl_rig *rig, const spl_shot *shot, int32_t u, int32_t v) {
    const uint8_t *bytes = shot->planes[0] + 2 * pixel_at(rig, u, v);
    const size_t left = 2 * (size_t)(rig->camera.size[0] - u);
    tile_row row = {0};
    if (left >= sizeof row) {
        memcpy(&row, bytes, sizeof row);
    } else {
        memcpy(&row, bytes, left);
    }
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? row : row << 8 | row >> 8;
}

static inline tile_row greater(tile_row a, tile_row b) { return a ^ ((a ^ b) & (tile_row)(b > a)); }

static depth_tile read_tile(const spl_rig *rig, spl_slot *slot, int32_t u, int32_t v) {
    const int32_t columns = spl_cell_min(rig->camera.size[0] - u, TILE_SIDE);
    const int32_t rows = spl_cell_min(rig->camera.size[1] - v, TILE_SIDE);
    tile_row nearness = {0}; /* the negative of a level, so that no reading is least */
    tile_row farthest = {0}; /* one more than a level, likewise */
    for (int32_t line = v; line < v + rows; line++) {
        const tile_row row = row_at(rig, &slot->shot, u, line);
        nearness = greater(nearness, -row);
        farthest = greater(farthest, row + 1);
    }
    uint16_t most[2] = {1, 1};
    for (size_t i = 0; i < TILE_SIDE; i++) {
        most[0] = nearness[i] > most[0] ? nearness[i] : most[0];
        most[1] = farthest[i] > most[1] ? farthest[i] : most[1];
    }
    slot->data_read += (uint64_t)(columns * rows);
    return (depth_tile){(uint16_t)-most[0], (uint16_t)(most[1] - 1)};
}

/* The cells of the brick at `corner` in which the pixels land of a window within one tile. */
static uint64_t project_window(const spl_rig *rig, const spl_shot *shot, const depth_window *window,
                               const int32_t corner[3]) {
    static const tile_row columns = {0, 1, 2, 3, 4, 5, 6, 7};
    const int32_t first = window->min[0] & -TILE_SIDE;
    const tile_row inside = (tile_row)((columns >= (uint16_t)(window->min[0] - first)) &
                                       (columns <= (uint16_t)(window->max[0] - first)));
    const uint16_t span = (uint16_t)(window->farthest - window->nearest);
    uint64_t blocked = 0;
    for (int32_t v = window->min[1]; v <= window->max[1]; v++) {
        const tile_row row = row_at(rig, shot, first, v);
        const tile_row near = inside & (tile_row)(row - window->nearest <= span);
        uint64_t halves[2];
        memcpy(halves, &near, sizeof halves);
        for (int32_t i = 0; (halves[0] | halves[1]) && i < TILE_SIDE; i++) {
            int32_t cell[3];
            if (near[i] && land(rig, shot, first + i, v, row[i], cell) &&
                ((cell[0] ^ corner[0]) | (cell[1] ^ corner[1]) | (cell[2] ^ corner[2])) <
                    spl_brick_side(3)) {
                blocked |= spl_brick_bit(cell, 3);
            }
        }
    }
    return blocked;
}

/* Blocks the cells of the brick that a frame's window shows, and stops once all the wanted are. */
static void read_window(spl_cells *cells, spl_slot *slot, const depth_window *window,
                        const int32_t corner[3], uint64_t wanted, spl_brick *brick) {
    const spl_rig *rig = spl_rig_of(cells);
    depth_tile *tiles = spl_slot_tiles(cells, slot);
    if (!tiles) {
        return;
    }
    int32_t u = 0;
    int32_t v = 0;
    SPL_EACH_LAYER(v, window->min[1], window->max[1], TILE_SIDE) {
        depth_tile *row = &tiles[(size_t)v / TILE_SIDE * tiles_along(&rig->camera, 0)];
        SPL_EACH_LAYER(u, window->min[0], window->max[0], TILE_SIDE) {
            depth_tile *tile = &row[(size_t)u / TILE_SIDE];
            if (tile->nearest == 0) {
                *tile = read_tile(rig, slot, u, v);
            }
            if (tile->nearest <= window->farthest && tile->farthest >= window->nearest) {
                const depth_window part = within_tile(*window, u, v);
                brick->blocked |= project_window(rig, &slot->shot, &part, corner);
                if (!(wanted & ~brick->blocked)) {
                    return;
                }
            }
        }
        if (!spl_cells_proceed(cells)) {
            return;
        }
    }
}

static uint32_t read_voxels(spl_cells *cells, const int32_t corner[3], uint64_t wanted,
                            spl_brick *brick) {
    const spl_rig_session *session = spl_session_of(cells);
    for (size_t i = 0; i < session->slots.count && wanted && !cells->failed; i++) {
        const spl_range range = spl_brick_bounds(corner, wanted, 3);
        depth_window window;
        if (window_of(spl_rig_of(cells), &session->slots.items[i], &range, &window)) {
            read_window(cells, &session->slots.items[i], &window, corner, wanted, brick);
            wanted &= ~brick->blocked;
        }
    }
    if (wanted && !cells->failed) {
        const spl_range range = spl_brick_bounds(corner, wanted, 3);
        brick->free |= spl_brick_mask(corner, &range, 3) & ~brick->blocked;
    }
    return 0; /* the tiles are counted instead */
}

static bool scatter_row(spl_cells *cells, const spl_shot *shot, const depth_window *window,
                        int32_t v) {
    const spl_rig *rig = spl_rig_of(cells);
    for (int32_t u = window->min[0]; u <= window->max[0]; u++) {
        const uint8_t *bytes = shot->planes[0] + 2 * pixel_at(rig, u, v);
        const uint16_t level = (uint16_t)(bytes[0] << 8 | bytes[1]);
        int32_t cell[3];
        if (level >= window->nearest && level <= window->farthest &&
            land(rig, shot, u, v, level, cell) &&
            !spl_cells_block(cells, cell, spl_brick_bit(cell, 3))) {
            return false;
        }
    }
    return !cells->host->should_stop(cells->host);
}

static bool scatter(spl_cells *cells, const spl_range *range) {
    const spl_rig_session *session = spl_session_of(cells);
    for (size_t i = 0; i < session->slots.count; i++) {
        const spl_slot *slot = &session->slots.items[i];
        depth_window window;
        if (!window_of(spl_rig_of(cells), slot, range, &window)) {
            continue;
        }
        for (int32_t v = window.min[1]; v <= window.max[1]; v++) {
            if (!scatter_row(cells, &slot->shot, &window, v)) {
                return false;
            }
        }
    }
    return true;
}

const spl_cell_source depth_source = {
    .read = read_voxels, .uniform = spl_session_is_unseen, .scatter = scatter, .cellwise = true};
