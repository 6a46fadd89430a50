/* Matching a tile, checking it from the right image, and landing its pixels in cells. */
#include "plugins/sensors/stereo/tiles.h"

enum { TILE_PIXELS = STEREO_TILE * STEREO_TILE, HASH_BITS = 11 };

/* A slot's `tiles` are these, by row and then column. */
typedef struct tile_pair {
    stereo_tile *left;
    stereo_matches *right;
} tile_pair;

static size_t tile_count(const spl_rig *rig) {
    return (size_t)stereo_tiles_along(rig, 0) * (size_t)stereo_tiles_along(rig, 1);
}

size_t stereo_tiles_size(const spl_rig *rig) { return tile_count(rig) * sizeof(tile_pair); }

void stereo_release_tiles(const spl_rig *rig, spl_host *host, void *tiles) {
    const tile_pair *pairs = tiles;
    for (size_t i = 0; i < tile_count(rig); i++) {
        spl_free(host, pairs[i].left);
        spl_free(host, pairs[i].right);
    }
}

static tile_pair *pair_at(const spl_rig *rig, const spl_slot *slot, int32_t u, int32_t v) {
    return (tile_pair *)slot->tiles + v / STEREO_TILE * stereo_tiles_along(rig, 0) +
           u / STEREO_TILE;
}

const stereo_tile *stereo_known_tile(const spl_rig *rig, const spl_slot *slot, int32_t u,
                                     int32_t v) {
    return slot->tiles ? pair_at(rig, slot, u, v)->left : NULL;
}

static bool match(spl_cells *cells, const spl_shot *shot, int32_t u, int32_t v, bool is_right,
                  stereo_matches matches) {
    const stereo_map *map = (const stereo_map *)spl_rig_of(cells);
    spl_rig_session *session = spl_session_of(cells);
    if (!session->scratch) {
        session->scratch =
            cells->host->resize(cells->host, NULL, 1, stereo_scratch_size(map->disparity_count));
    }
    if (!session->scratch || cells->host->should_stop(cells->host)) {
        return false;
    }
    const stereo_job job = {.own = (const int8_t *)shot->planes[is_right],
                            .other = (const int8_t *)shot->planes[!is_right],
                            .column_size = stereo_column_size(&map->rig),
                            .width = map->rig.camera.size[0],
                            .u = u,
                            .v = v,
                            .first = map->first_disparity,
                            .count = map->disparity_count,
                            .is_right = is_right};
    map->match(&job, session->scratch, matches);
    return true;
}

static bool match_right(spl_cells *cells, const spl_shot *shot, int32_t u, int32_t v,
                        tile_pair *pair) {
    stereo_matches *matches = cells->host->resize(cells->host, NULL, 1, sizeof *matches);
    if (!matches || !match(cells, shot, u, v, true, *matches)) {
        spl_free(cells->host, matches);
        return false;
    }
    pair->right = matches;
    return true;
}

/* Drops each match unless the right image's pixel has the same disparity, to within one. */
static bool cross_check(spl_cells *cells, const spl_slot *slot, int32_t u, int32_t v,
                        stereo_matches matches) {
    const stereo_map *map = (const stereo_map *)spl_rig_of(cells);
    const int32_t rows = map->rig.camera.size[1] - v;
    tile_pair *band = pair_at(&map->rig, slot, 0, v);
    for (int32_t column = 0; column < STEREO_TILE; column++) {
        for (int32_t row = 0; row < STEREO_TILE; row++) {
            const int32_t found = row < rows ? matches[column][row] : 0;
            matches[column][row] = 0;
            if (found == 0) {
                continue;
            }
            const int32_t whole = (found - 1 + STEREO_STEPS / 2) / STEREO_STEPS;
            const uint32_t right_u = (uint32_t)(u + column - map->first_disparity - whole);
            tile_pair *pair = &band[right_u / STEREO_TILE];
            if (!pair->right &&
                !match_right(cells, &slot->shot, (int32_t)right_u & -STEREO_TILE, v, pair)) {
                return false;
            }
            const int32_t back = (*pair->right)[right_u % STEREO_TILE][row] / STEREO_STEPS;
            matches[column][row] = (uint16_t)((uint32_t)(back - whole + 1) <= 2 ? found : 0);
        }
    }
    return true;
}

/* The cells in which a tile's pixels land, each once. */
typedef struct landing_list {
    size_t count;
    stereo_landing items[TILE_PIXELS];
    uint16_t hashed[1 << HASH_BITS]; /* 1 + an index; or 0 */
} landing_list;

static void add_landing(landing_list *list, const int32_t cell[3]) {
    const uint32_t hash = (uint32_t)cell[0] * 0x9E3779B1 + (uint32_t)cell[1] * 0x85EBCA77 +
                          (uint32_t)cell[2] * 0xC2B2AE3D;
    for (uint32_t i = hash >> (32 - HASH_BITS);; i = (i + 1) % (1 << HASH_BITS)) {
        if (list->hashed[i] == 0) {
            list->items[list->count++] = (stereo_landing){{cell[0], cell[1], cell[2]}, 1};
            list->hashed[i] = (uint16_t)list->count;
            return;
        }
        stereo_landing *item = &list->items[list->hashed[i] - 1];
        if (item->cell[0] == cell[0] && item->cell[1] == cell[1] && item->cell[2] == cell[2]) {
            item->pixels++;
            return;
        }
    }
}

static stereo_tile *make_tile(spl_cells *cells, const spl_slot *slot, int32_t u, int32_t v) {
    const stereo_map *map = (const stereo_map *)spl_rig_of(cells);
    const spl_viewpoint *view = &slot->shot.view;
    stereo_tile made = {
        .farthest = UINT16_MAX,
        .bounds = {{INT32_MAX, INT32_MAX, INT32_MAX}, {INT32_MIN, INT32_MIN, INT32_MIN}}};
    if (!match(cells, &slot->shot, u, v, false, made.matches) ||
        !cross_check(cells, slot, u, v, made.matches)) {
        return NULL;
    }
    landing_list list;
    list.count = 0;
    memset(list.hashed, 0, sizeof list.hashed);
    for (int32_t i = 0; i < TILE_PIXELS; i++) {
        const uint16_t found = made.matches[i / STEREO_TILE][i % STEREO_TILE];
        if (found == 0) {
            continue;
        }
        made.farthest = found < made.farthest ? found : made.farthest;
        const double depth = stereo_depth(map, found);
        if (depth <= view->farthest) {
            int32_t cell[3];
            spl_pinhole_cell(&map->rig.camera, view, u + i / STEREO_TILE, v + i % STEREO_TILE,
                             depth, cell);
            add_landing(&list, cell);
        }
    }
    for (made.count = 0; made.count < list.count; made.count++) {
        const spl_range cell = spl_range_of(list.items[made.count].cell);
        made.bounds = spl_range_union(made.bounds, &cell);
    }
    const size_t size = list.count * sizeof *list.items;
    stereo_tile *tile = cells->host->resize(cells->host, NULL, 1, sizeof *tile + size);
    if (tile) {
        *tile = made;
        memcpy(tile->landings, list.items, size);
    }
    return tile;
}

const stereo_tile *stereo_tile_at(spl_cells *cells, spl_slot *slot, int32_t u, int32_t v) {
    if (cells->failed || !spl_slot_tiles(cells, slot)) {
        return NULL;
    }
    const spl_rig *rig = spl_rig_of(cells);
    u &= -STEREO_TILE;
    v &= -STEREO_TILE;
    tile_pair *pair = pair_at(rig, slot, u, v);
    if (!pair->left) {
        pair->left = make_tile(cells, slot, u, v);
        cells->failed = !pair->left;
    }
    if (pair->left && !pair->left->is_sensed && !cells->surveying) {
        pair->left->is_sensed = true;
        slot->data_read += (uint64_t)(spl_cell_min(rig->camera.size[0] - u, STEREO_TILE) *
                                      spl_cell_min(rig->camera.size[1] - v, STEREO_TILE));
    }
    return pair->left;
}
