/* The index of a cloud, which is built in one pass and takes 8 bytes a point.
 *
 * Each point becomes a key that names its voxel, and joins the bucket that its page of 16 x 16 x 16
 * voxels hashes to. Nothing is sorted or counted. A key is relative to a zone, a large cube of
 * voxels that exists only if a point is in it, so it does not matter where the points are or how
 * far apart.
 */
#ifndef SPL_CLOUD_INDEX_H
#define SPL_CLOUD_INDEX_H

#include "plugins/sensors/posed/pose.h"
#include "plugins/sensors/posed/voxels.h"

#define CLOUD_POINT_LIMIT 1000000000

enum { CLOUD_PAGE_SIDE = 16, CLOUD_CHUNK_KEYS = 63 };

typedef struct cloud_zone {
    int64_t first[3];     /* voxel */
    spl_voxel_box bounds; /* of its points */
    uint64_t points;
    spl_range range; /* the bounds in cells; it meets nothing if the zone is left out */
} cloud_zone;

typedef struct cloud_chunk {
    uint64_t keys[CLOUD_CHUNK_KEYS];
    uint64_t older; /* 1 + the bucket's chunk before this one, which is full; or 0 */
} cloud_chunk;

typedef struct cloud_bucket {
    uint32_t newest; /* 1 + its chunk; or 0 */
    uint32_t room;   /* the keys at the start of that chunk that are not in use */
} cloud_bucket;

typedef struct cloud_index {
    spl_voxel_map voxels;
    const spl_pose *pose; /* while it is built; or NULL */
    SPL_ARRAY(cloud_zone) zones;
    spl_table zone_ids;
    uint32_t last_zone;
    SPL_ARRAY(cloud_chunk) chunks;
    cloud_bucket *buckets;
    int bucket_bits;
    uint64_t at_origin; /* points that are not in the buckets, */
    uint64_t too_far;   /* for each reason */
    bool is_single;     /* the coordinates were 32-bit floats */
} cloud_index;

/* Readies a zeroed index that has its resolution for about so many points, and takes little memory
 * until they come. */
bool cloud_index_begin(cloud_index *index, spl_host *host, uint64_t expected);

/* Takes `count` points of three numbers each. Those that are not finite are skipped. */
bool cloud_index_add(cloud_index *index, spl_host *host, const spl_value *where,
                     const double *points, size_t count);

/* Places the cells, and warns of the points that are left out. */
bool cloud_index_finish(cloud_index *index, spl_host *host, const spl_value *where);

void cloud_index_release(cloud_index *index, spl_host *host);

/* Gets the cell of a point. It returns false to stop. */
typedef bool (*cloud_point_sink)(void *context, const int32_t cell[3]);

/* Gives each point in the page at `corner`, whose cells are multiples of its side. False if the
 * sink or the host has stopped it. */
bool cloud_index_visit_page(const cloud_index *index, spl_cells *cells, const int32_t corner[3],
                            cloud_point_sink sink, void *context);

/* The same for the points of one bucket that are in a range. */
bool cloud_index_visit_bucket(const cloud_index *index, spl_cells *cells, size_t bucket,
                              const spl_range *range, cloud_point_sink sink, void *context);

#endif
