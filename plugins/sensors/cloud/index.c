/* Building a cloud's index, and finding its points again. */
#include "plugins/sensors/cloud/index.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

/* A key is a zone's number, and then x, y and z within it, in 16 bits each. */
enum { ZONE_BITS = 16, ZONE_SIDE = 1 << ZONE_BITS, ZONE_LIMIT = 1 << 16 };
#define PAGE_MASK UINT64_C(0xFFFFFFF0FFF0FFF0)

/* More buckets are quicker to search, but their newest chunks must stay in the processor's cache
 * while the points come. */
enum { POINTS_IN_BUCKET = 128, MOST_BUCKET_BITS = 12 };

/* More points than this at exactly (0, 0, 0) are a scanner's missing returns. */
enum { HEAP = 10 };

/* In voxels each way from the middle of the fullest zone: the most that the cells can span. */
enum { REACH = SPL_CELL_LIMIT / 2 - ZONE_SIDE };

bool cloud_index_begin(cloud_index *index, spl_host *host, uint64_t expected) {
    index->bucket_bits = 1;
    while (index->bucket_bits < MOST_BUCKET_BITS &&
           expected >> index->bucket_bits > POINTS_IN_BUCKET) {
        index->bucket_bits++;
    }
    index->buckets = spl_allocate(host, (size_t)1 << index->bucket_bits, sizeof *index->buckets);
    return index->buckets != NULL;
}

static size_t bucket_of(const cloud_index *index, uint64_t key) {
    const uint64_t mixed = (key & PAGE_MASK) * UINT64_C(0x9E3779B97F4A7C15);
    return (mixed ^ mixed >> 32) * UINT64_C(0x9E3779B97F4A7C15) >> (64 - index->bucket_bits);
}

/* False if the voxel is not in that zone. */
static inline bool key_in(const cloud_index *index, uint32_t zone, const int64_t voxel[3],
                          uint64_t *key) {
    const int64_t *first = index->zones.items[zone].first;
    const uint64_t x = (uint64_t)(voxel[0] - first[0]);
    const uint64_t y = (uint64_t)(voxel[1] - first[1]);
    const uint64_t z = (uint64_t)(voxel[2] - first[2]);
    *key = (uint64_t)zone << 3 * ZONE_BITS | x << 2 * ZONE_BITS | y << ZONE_BITS | z;
    return (x | y | z) < ZONE_SIDE;
}

/* The world's origin is in the middle of a zone, so that most clouds are in just one. */
static int64_t zone_start(int64_t voxel) {
    return ((voxel + ZONE_SIDE / 2) & -(int64_t)ZONE_SIDE) - ZONE_SIDE / 2;
}

/* The zone that holds a voxel, or SPL_ABSENT. `name` gets where it is in the table, or would be:
 * zones whose names collide take the next. */
static uint32_t find_zone(const cloud_index *index, const int64_t voxel[3], uint64_t *name,
                          uint64_t *key) {
    *name = 0;
    for (size_t axis = 0; axis < 3; axis++) {
        *name = (*name ^ *name >> 31 ^ (uint64_t)zone_start(voxel[axis])) *
                UINT64_C(0x9E3779B97F4A7C15);
    }
    for (;; ++*name) {
        const uint32_t zone = spl_table_get(&index->zone_ids, *name);
        if (zone == SPL_ABSENT || key_in(index, zone, voxel, key)) {
            return zone;
        }
    }
}

/* Makes the voxel's zone the last. */
static __attribute__((noinline)) bool enter_zone(cloud_index *index, spl_host *host,
                                                 const spl_value *where, const int64_t voxel[3],
                                                 uint64_t *key) {
    uint64_t name = 0;
    index->last_zone = find_zone(index, voxel, &name, key);
    if (index->last_zone != SPL_ABSENT) {
        return true;
    }
    if (index->zones.count == ZONE_LIMIT) {
        return host->fail(host, SPL_BAD_INPUT, where,
                          "the points are spread over more than the limit of %d cubes of %d voxels "
                          "a side; check the resolution",
                          ZONE_LIMIT, ZONE_SIDE);
    }
    cloud_zone *zone = SPL_PUSH(host, &index->zones);
    uint32_t *id = zone ? spl_table_at(&index->zone_ids, host, name) : NULL;
    if (!id) {
        return false;
    }
    *zone = (cloud_zone){{zone_start(voxel[0]), zone_start(voxel[1]), zone_start(voxel[2])},
                         SPL_NO_VOXELS,
                         0,
                         SPL_NO_CELLS};
    *id = index->last_zone = (uint32_t)index->zones.count - 1;
    return key_in(index, index->last_zone, voxel, key);
}

static inline bool add_key(cloud_index *index, spl_host *host, uint64_t key) {
    cloud_bucket *bucket = &index->buckets[bucket_of(index, key)];
    if (bucket->room == 0) {
        cloud_chunk *chunk = SPL_PUSH(host, &index->chunks);
        if (!chunk) {
            return false;
        }
        chunk->older = bucket->newest;
        *bucket = (cloud_bucket){(uint32_t)index->chunks.count, CLOUD_CHUNK_KEYS};
    }
    index->chunks.items[bucket->newest - 1].keys[--bucket->room] = key;
    return true;
}

SPL_INLINE bool add_point(cloud_index *index, spl_host *host, const spl_value *where,
                          const double *point) {
    double posed[3];
    if (index->pose) {
        point = memcpy(posed, point, sizeof posed);
        spl_pose_apply(index->pose, posed);
    }
    const double resolution = index->voxels.cells.resolution;
    int64_t voxel[3];
    if (!spl_voxel_of(point[0], resolution, &voxel[0]) ||
        !spl_voxel_of(point[1], resolution, &voxel[1]) ||
        !spl_voxel_of(point[2], resolution, &voxel[2])) {
        index->too_far++;
        return true;
    }
    uint64_t key = 0;
    if ((index->zones.count == 0 || !key_in(index, index->last_zone, voxel, &key)) &&
        !enter_zone(index, host, where, voxel, &key)) {
        return false;
    }
    cloud_zone *zone = &index->zones.items[index->last_zone];
    zone->points++;
    spl_voxels_include(&zone->bounds, voxel);
    return add_key(index, host, key);
}

bool cloud_index_add(cloud_index *index, spl_host *host, const spl_value *where,
                     const double *points, size_t count) {
    for (const double *point = points; point < points + 3 * count; point += 3) {
        if (!isfinite(point[0]) || !isfinite(point[1]) || !isfinite(point[2])) {
            continue;
        }
        index->voxels.cells.data_total++;
        if (point[0] == 0 && point[1] == 0 && point[2] == 0) {
            index->at_origin++;
        } else if (!add_point(index, host, where, point)) {
            return false;
        }
    }
    return true;
}

static bool settle_origin(cloud_index *index, spl_host *host, const spl_value *where) {
    if (index->at_origin > HEAP) {
        host->warn(host, where,
                   "%" PRIu64
                   " points at exactly (0, 0, 0) are taken as missing returns, and ignored",
                   index->at_origin);
        return true;
    }
    for (; index->at_origin > 0; index->at_origin--) {
        if (!add_point(index, host, where, (const double[3]){0})) {
            return false;
        }
    }
    return true;
}

static const cloud_zone *fullest_zone(const cloud_index *index) {
    const cloud_zone *fullest = index->zones.items;
    for (size_t i = 1; i < index->zones.count; i++) {
        fullest = index->zones.items[i].points > fullest->points ? &index->zones.items[i] : fullest;
    }
    return fullest;
}

/* The zones within REACH of the middle of one. */
static spl_voxel_box reach_of(const cloud_zone *zone) {
    spl_voxel_box box;
    for (size_t axis = 0; axis < 3; axis++) {
        box.min[axis] = zone->first[axis] - REACH;
        box.max[axis] = zone->first[axis] + REACH + ZONE_SIDE - 1;
    }
    return box;
}

static bool is_within(const spl_voxel_box *box, const int64_t voxel[3]) {
    bool within = true;
    for (size_t axis = 0; axis < 3; axis++) {
        within = within && voxel[axis] >= box->min[axis] && voxel[axis] <= box->max[axis];
    }
    return within;
}

/* Floats that are farther apart than a voxel leave gaps in every surface. */
static void check_precision(const cloud_index *index, spl_host *host, const spl_value *where,
                            const cloud_zone *fullest) {
    const double resolution = index->voxels.cells.resolution;
    double far = 0;
    for (size_t axis = 0; axis < 3; axis++) {
        far = fmax(far, fabs((double)fullest->bounds.min[axis] * resolution));
    }
    const double spacing = far > 0 ? ldexp(FLT_EPSILON, ilogb(far)) : 0;
    if (index->is_single && !index->pose && spacing > resolution) {
        host->warn(host, where,
                   "its coordinates are 32-bit floats, which are %g apart so far from the origin, "
                   "so surfaces have gaps at this resolution",
                   spacing);
    }
}

bool cloud_index_finish(cloud_index *index, spl_host *host, const spl_value *where) {
    spl_voxel_map *voxels = &index->voxels;
    if (!settle_origin(index, host, where)) {
        return false;
    }
    if (index->zones.count == 0) {
        if (index->too_far > 0) {
            return host->fail(host, SPL_BAD_INPUT, where,
                              "every point is over the limit of 1e13 voxels from the origin");
        }
        host->warn(host, where, "the cloud has no usable point, so nothing is blocked");
        return spl_voxels_place(voxels, &(spl_voxel_box){0});
    }
    const cloud_zone *fullest = fullest_zone(index);
    const spl_voxel_box reach = reach_of(fullest);
    spl_voxel_box data = SPL_NO_VOXELS;
    for (const cloud_zone *zone = index->zones.items;
         zone < index->zones.items + index->zones.count; zone++) {
        if (is_within(&reach, zone->first)) {
            spl_voxels_include(&data, zone->bounds.min);
            spl_voxels_include(&data, zone->bounds.max);
        } else {
            index->too_far += zone->points;
        }
    }
    spl_voxel_box pages = data;
    for (size_t axis = 0; axis < 3; axis++) {
        pages.min[axis] &= -(int64_t)CLOUD_PAGE_SIDE;
    }
    spl_voxels_place(voxels, &pages);
    spl_voxels_range(voxels, &data, &voxels->data);
    for (size_t i = 0; i < index->zones.count; i++) {
        cloud_zone *zone = &index->zones.items[i];
        if (!spl_voxels_range(voxels, &zone->bounds, &zone->range)) {
            zone->range = SPL_NO_CELLS;
        }
    }
    if (index->too_far > 0) {
        spl_voxels_fence(voxels, &reach);
        host->warn(host, where,
                   "points that are over 8e6 voxels from the rest are left out (%" PRIu64
                   " in all), and no path may go that far",
                   index->too_far);
    }
    check_precision(index, host, where, fullest);
    return true;
}

void cloud_index_release(cloud_index *index, spl_host *host) {
    SPL_RELEASE(host, &index->zones);
    SPL_RELEASE(host, &index->chunks);
    spl_table_release(&index->zone_ids, host);
    spl_free(host, index->buckets);
}

/* Gives the points of a bucket whose keys are `wanted` under a mask, and that are in a range. */
SPL_INLINE bool visit(const cloud_index *index, spl_cells *cells, size_t bucket, uint64_t mask,
                      uint64_t wanted, const spl_range *range, cloud_point_sink sink,
                      void *context) {
    size_t i = index->buckets[bucket].room;
    for (uint64_t next = index->buckets[bucket].newest; next; i = 0) {
        const cloud_chunk *chunk = &index->chunks.items[next - 1];
        for (next = chunk->older; i < CLOUD_CHUNK_KEYS; i++) {
            const uint64_t key = chunk->keys[i];
            if ((key & mask) != wanted) {
                continue;
            }
            const cloud_zone *zone = &index->zones.items[key >> 3 * ZONE_BITS];
            int32_t cell[3];
            bool is_wanted = true;
            for (size_t axis = 0; axis < 3; axis++) {
                const int64_t at = zone->first[axis] - index->voxels.first[axis] +
                                   (int64_t)(key >> (2 - axis) * ZONE_BITS & (ZONE_SIDE - 1));
                is_wanted = is_wanted && at >= range->min[axis] && at <= range->max[axis];
                cell[axis] = (int32_t)at;
            }
            if (is_wanted && !sink(context, cell)) {
                return false;
            }
        }
        if (!spl_cells_proceed(cells)) {
            return false;
        }
    }
    return true;
}

bool cloud_index_visit_page(const cloud_index *index, spl_cells *cells, const int32_t corner[3],
                            cloud_point_sink sink, void *context) {
    const int64_t *first = index->voxels.first;
    const int64_t voxel[3] = {first[0] + corner[0], first[1] + corner[1], first[2] + corner[2]};
    const spl_range page = spl_range_around(corner, CLOUD_PAGE_SIDE, 3);
    uint64_t name = 0;
    uint64_t key = 0;
    const uint32_t zone = find_zone(index, voxel, &name, &key);
    return zone == SPL_ABSENT || !spl_ranges_meet(&index->zones.items[zone].range, &page) ||
           visit(index, cells, bucket_of(index, key), PAGE_MASK, key, &page, sink, context);
}

bool cloud_index_visit_bucket(const cloud_index *index, spl_cells *cells, size_t bucket,
                              const spl_range *range, cloud_point_sink sink, void *context) {
    return visit(index, cells, bucket, 0, 0, range, sink, context);
}
