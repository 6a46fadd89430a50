/* A sensor for any map made of cells, in the plane or in space. The map says only which cells are
 * blocked. This code asks about those that a body sweeps, remembers the answers, and reports a box
 * grown from the first blocked one.
 *
 * A sensor's instance starts with an spl_cell_map and its session with an spl_cells, so that the
 * spl_cells_* callbacks below go straight into its table.
 */
#ifndef SPL_CELLS_CELLS_H
#define SPL_CELLS_CELLS_H

#include "core/base/array.h"
#include "core/base/table.h"
#include "plugins/sensors/cells/brick.h"

#include <sparseplan/sensor.h>

/* The most cells along an axis. */
#define SPL_CELL_LIMIT (1 << 24)

/* The range of a cell's side. */
#define SPL_RESOLUTION_MIN 1e-6
#define SPL_RESOLUTION_MAX 1e6

typedef struct spl_cells spl_cells;

/* What a kind of map supplies. Each callback is given the session that asks. */
typedef struct spl_cell_source {
    /* Decides at least the `wanted` cells of the brick at `corner`. It returns how much data it
     * examined, which is counted the first time that the brick is read. */
    uint32_t (*read)(spl_cells *cells, const int32_t corner[3], uint64_t wanted, spl_brick *brick);

    /* Optional. True only if the whole range is blocked, or the whole range free, as asked. It
     * says false where finding out would be slow. */
    bool (*uniform)(spl_cells *cells, const spl_range *range, bool blocked);

    /* Optional, for a survey of a map that is mostly empty. Passes all the blocked cells of the
     * range, and perhaps others, to spl_cells_block(). */
    bool (*scatter)(spl_cells *cells, const spl_range *range);

    /* Each cell is costly to read, so that none is asked about without need. */
    bool cellwise;
} spl_cell_source;

/* Its frame has the low corner of cell 0 at `origin`, and is turned about it by `yaw`. */
typedef struct spl_cell_map {
    const spl_cell_source *source;
    size_t dimensions;
    spl_range extent; /* all cells beyond it are free, or all blocked if the map is walled */
    double resolution;
    double origin[3];
    double yaw;
    uint32_t flags; /* of spl_sensor_info */
    uint64_t data_total;
    bool unknown_blocks; /* the format has unknown cells, and they are obstacles */
    int32_t box_reach;   /* the most cells that a box grows from its seed; 0 for no limit */
} spl_cell_map;

/* Written so that the compiler knows its two values. */
SPL_INLINE size_t spl_dimensions(const spl_cell_map *map) { return map->dimensions == 2 ? 2 : 3; }

/* 64 bricks, laid out as the cells of a brick are. */
typedef struct spl_page {
    spl_brick bricks[64];
    uint32_t links[64]; /* for each brick, 1 + the first of its links; or 0 */
    uint64_t counted;   /* the bricks that have been read */
    int32_t corner[3];
} spl_page;

typedef struct spl_grown_box {
    spl_range range; /* that of a forgotten box meets no other */
    uint64_t key;
} spl_grown_box;

/* One of the boxes that meet a brick. */
typedef struct spl_box_link {
    uint32_t box;
    uint32_t next; /* 1 + the next link; or 0 */
} spl_box_link;

/* 32 x 32 pages in the plane, or 16 x 8 x 8 in space: see spl_cache_recent(). */
#define SPL_RECENT_PAGES 1024

struct spl_cells {
    const spl_cell_map *map;
    spl_host *host;
    spl_cells *session; /* the sensor's: this one, or the one for which it surveys */
    double scale;       /* cells in a unit of length */
    double cos_yaw;
    double sin_yaw;
    bool surveying; /* this is a survey's scratch session, with nothing of the sensor's after it */
    bool peeking;   /* a costly source then leaves undecided the cells that need more of its data */
    uint64_t refusals; /* and counts here each time that it does without some */
    bool failed;       /* during the current call; the host has the cause */
    uint32_t work;     /* since the host was last asked whether to stop */
    uint64_t data_read;

    SPL_ARRAY(spl_page *) pages;
    size_t pages_used; /* the rest are kept for reuse */
    spl_table page_ids;

    SPL_ARRAY(spl_grown_box) boxes; /* the oldest first */
    SPL_ARRAY(spl_box_link) links;
    SPL_ARRAY(uint32_t) large; /* the boxes that meet too many bricks to be linked from each */
    uint64_t next_key;
    uint64_t wall_age; /* how often the walls have been forgotten */

    /* In front of `page_ids`, and indexed by a page's position. A key of 0 is no page. */
    struct spl_recent_page {
        uint64_t key;
        spl_page *page;
    } recent[SPL_RECENT_PAGES];
};

/* Makes a zeroed session of `size` bytes, and readies the spl_cells at its start. */
bool spl_cells_start(const spl_cell_map *map, spl_host *host, size_t size, void **session);

/* As a sensor's open(), for one whose session is only its spl_cells. */
bool spl_cells_open(const void *self, spl_host *host, void **session);

/* Counts a few microseconds' work or less. False if the call has failed, or must now. */
bool spl_cells_proceed(spl_cells *cells);

/* Records that the given cells of the brick at `corner` are blocked. */
bool spl_cells_block(spl_cells *cells, const int32_t corner[3], uint64_t blocked);

void spl_cells_describe(const void *self, spl_sensor_info *info);
void spl_cells_close(const void *self, spl_host *host, void *session);
spl_sensed spl_cells_sense(const void *self, void *session, const spl_body *body,
                           const spl_piece *pieces, size_t count, spl_hit *hit);
spl_sensed spl_cells_sense_any(const void *self, void *session, const spl_body *body,
                               const spl_piece *pieces, size_t count, spl_hit *hit);
bool spl_cells_survey(const void *self, void *session, const spl_box *region, spl_shape_sink sink,
                      void *context);
bool spl_cells_sense_region(const void *self, void *session, const spl_box *region,
                            spl_shape_sink sink, void *context);
uint64_t spl_cells_data_read(const void *self, const void *session);
void spl_cells_forget(const void *self, void *session, const spl_box *region);

#endif
