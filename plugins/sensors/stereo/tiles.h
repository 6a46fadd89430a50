/* A frame's tiles, each matched when it is first needed, and then kept. Checking a tile from the
 * right image costs more than matching it, so that waits until its pixels may block something. What
 * a tile holds depends on the images alone, never on which others have been matched. */
#ifndef SPL_STEREO_TILES_H
#define SPL_STEREO_TILES_H

#include "plugins/sensors/camera/session.h"
#include "plugins/sensors/stereo/pairs.h"

/* A cell, and how many of a tile's pixels land in it. */
typedef struct stereo_landing {
    int32_t cell[3];
    uint32_t pixels;
} stereo_landing;

typedef struct stereo_tile {
    int32_t u; /* its top left */
    int32_t v;
    bool is_sensed; /* a query has needed it, and not only a survey */
    bool is_checked;
    stereo_matches matches; /* 0 beyond the image, and where the check has failed */

    /* These are set by the check. */
    uint16_t farthest; /* the least match that is not 0, or UINT16_MAX */
    spl_range bounds;  /* of the landings; it meets nothing if there are none */
    size_t landing_count;
    stereo_landing *landings;

    /* For each whole disparity, from the first, how many pixels had a lesser one before the check.
     */
    uint16_t below[];
} stereo_tile;

/* Repeats what follows with (u, v) at the top left of each tile that a window meets. */
#define STEREO_EACH_TILE(u, v, window)                                                             \
    SPL_EACH_LAYER(v, (window)->min[1], (window)->max[1], STEREO_TILE)                             \
    SPL_EACH_LAYER(u, (window)->min[0], (window)->max[0], STEREO_TILE)

/* The tile of the left image that holds a pixel. NULL after a failure, and when the
 * cells are peeking at one that no query has needed yet. */
stereo_tile *stereo_matched_tile(spl_cells *cells, spl_slot *slot, int32_t u, int32_t v);

/* Keeps the matches that the right image confirms, and lands them. False after a failure. */
bool stereo_check_tile(spl_cells *cells, const spl_slot *slot, stereo_tile *tile);

/* Both of those. */
const stereo_tile *stereo_checked_tile(spl_cells *cells, spl_slot *slot, int32_t u, int32_t v);

/* The tile if it has been matched, or else NULL. */
const stereo_tile *stereo_known_tile(const spl_rig *rig, const spl_slot *slot, int32_t u,
                                     int32_t v);

/* A rig's `tiles_size` and release_tiles(). */
size_t stereo_tiles_size(const spl_rig *rig);
void stereo_release_tiles(const spl_rig *rig, spl_host *host, void *tiles);

#endif
