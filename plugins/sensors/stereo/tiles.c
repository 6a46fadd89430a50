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
        spl_free(host, pairs[i].left ? pairs[i].left->landings : NULL);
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

static stereo_tile *match_left(spl_cells *cells, const spl_slot *slot, int32_t u, int32_t v) {
    const stereo_map *map = (const stereo_map *)spl_rig_of(cells);
    const size_t count = (size_t)map->disparity_count;
    stereo_tile *tile =
        spl_allocate(cells->host, 1, sizeof *tile + (count + 1) * sizeof *tile->below);
    if (!tile || !match(cells, &slot->shot, u, v, false, tile->matches)) {
        spl_free(cells->host, tile);
        return NULL;
    }
    tile->u = u;
    tile->v = v;
    const size_t rows = (size_t)spl_cell_min(map->rig.camera.size[1] - v, STEREO_TILE);
    for (size_t column = 0; column < STEREO_TILE; column++) {
        uint16_t *matches = tile->matches[column];
        for (size_t row = 0; row < rows; row++) {
            tile->below[(matches[row] + STEREO_STEPS - 1) / STEREO_STEPS]++;
        }
        memset(matches + rows, 0, (STEREO_TILE - rows) * sizeof *matches);
    }
    tile->below[0] = 0;
    for (size_t i = 1; i <= count; i++) {
        tile->below[i] = (uint16_t)(tile->below[i] + tile->below[i - 1]);
    }
    return tile;
}

stereo_tile *stereo_matched_tile(spl_cells *cells, spl_slot *slot, int32_t u, int32_t v) {
    if (cells->failed || !spl_slot_tiles(cells, slot)) {
        return NULL;
    }
    const spl_rig *rig = spl_rig_of(cells);
    tile_pair *pair = pair_at(rig, slot, u, v);
    if (pair->left && pair->left->is_sensed) {
        return pair->left;
    }
    if (cells->peeking) {
        cells->refusals++;
        return NULL;
    }
    if (!pair->left) {
        pair->left = match_left(cells, slot, u & -STEREO_TILE, v & -STEREO_TILE);
        cells->failed = !pair->left;
    }
    stereo_tile *tile = pair->left;
    if (tile && !cells->surveying) {
        tile->is_sensed = true;
        slot->data_read += (uint64_t)(spl_cell_min(rig->camera.size[0] - tile->u, STEREO_TILE) *
                                      spl_cell_min(rig->camera.size[1] - tile->v, STEREO_TILE));
    }
    return tile;
}

/* Some of a tile's pixels, each as its column times the tile's side, plus its row. The loops over
 * them have no branch on a match, as that cannot be predicted. */
typedef struct pixel_list {
    size_t count;
    uint16_t items[TILE_PIXELS];
} pixel_list;

static uint16_t match_of(const stereo_tile *tile, size_t pixel) {
    return tile->matches[pixel / STEREO_TILE][pixel % STEREO_TILE];
}

/* The matches for which the right image's pixel has the same disparity, to within one. */
static bool cross_check(spl_cells *cells, const spl_slot *slot, const stereo_tile *tile,
                        pixel_list *pixels) {
    const stereo_map *map = (const stereo_map *)spl_rig_of(cells);
    size_t count = 0;
    for (size_t pixel = 0; pixel < TILE_PIXELS; pixel++) {
        pixels->items[count] = (uint16_t)pixel;
        count += match_of(tile, pixel) != 0;
    }
    tile_pair *band = pair_at(&map->rig, slot, 0, tile->v);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const uint16_t pixel = pixels->items[i];
        const int32_t whole = (match_of(tile, pixel) - 1 + STEREO_STEPS / 2) / STEREO_STEPS;
        const uint32_t u = (uint32_t)(tile->u + pixel / STEREO_TILE - map->first_disparity - whole);
        tile_pair *pair = &band[u / STEREO_TILE];
        if (!pair->right &&
            !match_right(cells, &slot->shot, (int32_t)u & -STEREO_TILE, tile->v, pair)) {
            return false;
        }
        const int32_t back = (*pair->right)[u % STEREO_TILE][pixel % STEREO_TILE] / STEREO_STEPS;
        pixels->items[kept] = pixel;
        kept += (uint32_t)(back - whole + 1) <= 2;
    }
    pixels->count = kept;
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

static bool land(spl_cells *cells, const spl_slot *slot, stereo_tile *tile,
                 const pixel_list *pixels) {
    const stereo_map *map = (const stereo_map *)spl_rig_of(cells);
    const spl_viewpoint *view = &slot->shot.view;
    int32_t landed[TILE_PIXELS][3];
    size_t count = 0;
    for (size_t i = 0; i < pixels->count; i++) {
        const uint16_t pixel = pixels->items[i];
        const double depth = stereo_depth(map, match_of(tile, pixel));
        if (depth <= view->farthest) {
            spl_pinhole_cell(&map->rig.camera, view, tile->u + pixel / STEREO_TILE,
                             tile->v + pixel % STEREO_TILE, depth, landed[count++]);
        }
    }
    landing_list list;
    list.count = 0;
    memset(list.hashed, 0, sizeof list.hashed);
    for (size_t i = 0; i < count; i++) {
        add_landing(&list, landed[i]);
    }
    tile->bounds = SPL_NO_CELLS;
    if (list.count == 0) {
        return true;
    }
    tile->landings = cells->host->resize(cells->host, NULL, list.count, sizeof *list.items);
    for (size_t i = 0; tile->landings && i < list.count; i++) {
        const spl_range cell = spl_range_of(list.items[i].cell);
        tile->bounds = spl_range_union(tile->bounds, &cell);
        tile->landings[tile->landing_count++] = list.items[i];
    }
    return tile->landings != NULL;
}

bool stereo_check_tile(spl_cells *cells, const spl_slot *slot, stereo_tile *tile) {
    if (tile->is_checked) {
        return true;
    }
    pixel_list pixels;
    if (!cross_check(cells, slot, tile, &pixels) || !land(cells, slot, tile, &pixels)) {
        cells->failed = true;
        return false;
    }
    stereo_matches confirmed = {{0}};
    uint16_t farthest = UINT16_MAX;
    for (size_t i = 0; i < pixels.count; i++) {
        const uint16_t found = match_of(tile, pixels.items[i]);
        confirmed[pixels.items[i] / STEREO_TILE][pixels.items[i] % STEREO_TILE] = found;
        farthest = found < farthest ? found : farthest;
    }
    memcpy(tile->matches, confirmed, sizeof confirmed);
    tile->farthest = farthest;
    tile->is_checked = true;
    return true;
}

const stereo_tile *stereo_checked_tile(spl_cells *cells, spl_slot *slot, int32_t u, int32_t v) {
    stereo_tile *tile = stereo_matched_tile(cells, slot, u, v);
    return tile && stereo_check_tile(cells, slot, tile) ? tile : NULL;
}
