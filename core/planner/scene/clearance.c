/* Sensing tiles, listing their buckets, and measuring among what is listed. */
#include "core/planner/scene/clearance.h"

#include "core/base/tolerances.h"
#include "core/geometry/shape.h"

/* A tile has 4 by 4 buckets in the plane, and 2 by 2 by 2 in space. */
#define MOST_BUCKETS 16
#define INDEX_BITS 21

typedef struct index_range {
    uint32_t first;
    uint32_t end;
} index_range;

typedef struct spl_clearance_tile {
    index_range obstacles;
    index_range
        buckets[MOST_BUCKETS]; /* in `listed`; one begins at SPL_ABSENT until it is listed */
} tile;

typedef struct spl_near_obstacle {
    spl_box bounds;
    uint32_t shape; /* SPL_ABSENT if it fills its bounds */
} near_obstacle;

/* A bucket's are in order of distance. */
typedef struct spl_listed_obstacle {
    double distance; /* from the bucket's centre */
    uint32_t obstacle;
} listed_obstacle;

static const spl_world_info *world_of(const spl_clearance_map *map) {
    return &map->scene->world->info;
}

void spl_clearance_fit(spl_clearance_map *map, spl_scene *scene) {
    if (map->scene && map->revision == scene->revision) {
        return;
    }
    const spl_world_info *world = &scene->world->info;
    const spl_box *contents = &scene->contents;
    const double size = spl_box_is_empty(contents)
                            ? 0
                            : spl_distance(contents->min, contents->max, world->dimensions);
    map->scene = scene;
    map->revision = scene->revision;
    map->footprint = spl_footprint_of(&world->bare_body);
    map->side = spl_max(SPL_BUCKET_SHARE * (world->body.reach + world->clearance),
                        spl_max(SPL_BUCKET_CELLS * scene->world->sensor_info.resolution,
                                spl_max(size / SPL_MOST_BUCKETS, SPL_STANDOFF)));
    map->horizon = world->clearance + world->padding + SPL_HORIZON_BUCKETS * map->side;
    map->last_tile = SPL_ABSENT;
    map->tiles.count = map->listed.count = map->obstacles.count = map->shapes.count = 0;
    spl_table_clear(&map->tile_ids);
}

void spl_clearance_release(spl_clearance_map *map, spl_host *host) {
    spl_table_release(&map->tile_ids, host);
    SPL_RELEASE(host, &map->tiles);
    SPL_RELEASE(host, &map->listed);
    SPL_RELEASE(host, &map->obstacles);
    SPL_RELEASE(host, &map->shapes);
    map->scene = NULL;
}

/* Beyond this distance from the reference point, an obstacle makes no difference. */
static double range_of(const spl_clearance_map *map) {
    return map->horizon + world_of(map)->bare_body.reach;
}

static bool keep_obstacle(void *context, const spl_shape *shape) {
    spl_clearance_map *map = context;
    spl_host *host = map->scene->host;
    const bool is_box = shape->kind == SPL_SHAPE_RECTANGLE || shape->kind == SPL_SHAPE_CUBOID;
    if (!SPL_RESERVE(host, &map->obstacles, map->obstacles.count + 1) ||
        !SPL_RESERVE(host, &map->shapes, map->shapes.count + !is_box)) {
        return false;
    }
    map->obstacles.items[map->obstacles.count++] =
        (near_obstacle){shape->bounds, is_box ? SPL_ABSENT : (uint32_t)map->shapes.count};
    if (!is_box) {
        map->shapes.items[map->shapes.count++] = *shape;
    }
    return true;
}

static bool keep_added(void *context, uint32_t id) {
    const spl_clearance_map *map = context;
    return keep_obstacle(context, &map->scene->added.shapes.items[id]);
}

/* The tile's id, or SPL_ABSENT after a failure. */
static uint32_t sense_tile(spl_clearance_map *map, const spl_box *box) {
    spl_scene *scene = map->scene;
    const spl_box region = spl_box_grown(*box, range_of(map), world_of(map)->dimensions);
    const uint32_t first = (uint32_t)map->obstacles.count;
    if (!scene->host->should_stop(scene->host) &&
        (scene->is_blind || spl_scene_sense_region(scene, &region, keep_obstacle, map))) {
        spl_shape_set_visit(&scene->added, &region, keep_added, map);
    }
    tile *made = spl_scene_failed(scene) ? NULL : SPL_PUSH(scene->host, &map->tiles);
    if (!made) {
        return SPL_ABSENT;
    }
    memset(made, 0xFF, sizeof *made);
    made->obstacles = (index_range){first, (uint32_t)map->obstacles.count};
    return (uint32_t)map->tiles.count - 1;
}

static const spl_shape *shape_of(const spl_clearance_map *map, const near_obstacle *obstacle) {
    return obstacle->shape == SPL_ABSENT ? NULL : &map->shapes.items[obstacle->shape];
}

/* 0 within it. */
static inline double distance_to(const spl_clearance_map *map, uint32_t id, const double point[3]) {
    const near_obstacle *obstacle = &map->obstacles.items[id];
    if (obstacle->shape != SPL_ABSENT) {
        return spl_max(spl_shape_distance(shape_of(map, obstacle), point, NULL), 0);
    }
    double squared = 0;
    for (size_t axis = 0; axis < 3; axis++) {
        const double offset = spl_box_offset(&obstacle->bounds, axis, point[axis]);
        squared += offset * offset;
    }
    return sqrt(squared);
}

static index_range list_bucket(spl_clearance_map *map, index_range obstacles,
                               const double centre[3]) {
    const spl_world_info *world = world_of(map);
    const uint32_t first = (uint32_t)map->listed.count;
    if (!SPL_RESERVE(map->scene->host, &map->listed, first + obstacles.end - obstacles.first)) {
        return (index_range){SPL_ABSENT, SPL_ABSENT};
    }
    /* An obstacle that is this much farther than another is the farther from all of the body. */
    const double diagonal = map->side * sqrt(world->dimensions);
    const double slack = diagonal + (world->bare_body.outline ? 2 * world->bare_body.reach : 0);
    listed_obstacle *listed = map->listed.items;
    double farthest = range_of(map) + diagonal / 2;
    uint32_t end = first;
    for (uint32_t id = obstacles.first; id < obstacles.end; id++) {
        const double distance = distance_to(map, id, centre);
        if (distance <= farthest) {
            uint32_t place = end++;
            for (; place > first && listed[place - 1].distance > distance; place--) {
                listed[place] = listed[place - 1];
            }
            listed[place] = (listed_obstacle){distance, id};
            farthest = spl_min(farthest, distance + slack);
            while (listed[end - 1].distance > farthest) {
                end--;
            }
        }
    }
    map->listed.count = end;
    return (index_range){first, end};
}

/* What the bucket at a position lists, which is nothing after a failure. `offset` gets the
 * position's distance from its centre. */
static index_range bucket_at(spl_clearance_map *map, const double position[3], double *offset) {
    const size_t dimensions = world_of(map)->dimensions;
    const uint32_t bits = dimensions == 2 ? 2 : 1;
    const double middle = 1U << (INDEX_BITS - 1);
    double centre[3] = {0};
    spl_box box = {0};
    uint64_t key = 0;
    uint32_t bucket = 0;
    for (size_t axis = 0; axis < dimensions; axis++) {
        const uint32_t index =
            (uint32_t)spl_clamp(position[axis] / map->side + middle, 0, 2 * middle - 1);
        const uint32_t within = index & ((1U << bits) - 1);
        key = key << INDEX_BITS | index >> bits;
        bucket = bucket << bits | within;
        centre[axis] = (index - middle + 0.5) * map->side;
        box.min[axis] = centre[axis] - (within + 0.5) * map->side;
        box.max[axis] = box.min[axis] + (1U << bits) * map->side;
    }
    if (key != map->last_key || map->last_tile == SPL_ABSENT) {
        uint32_t *id = spl_table_at(&map->tile_ids, map->scene->host, key);
        if (id && *id == SPL_ABSENT) {
            *id = sense_tile(map, &box);
        }
        map->last_key = key;
        map->last_tile = id ? *id : SPL_ABSENT;
    }
    if (map->last_tile == SPL_ABSENT) {
        return (index_range){0};
    }
    tile *own = &map->tiles.items[map->last_tile];
    if (own->buckets[bucket].first == SPL_ABSENT) {
        own->buckets[bucket] = list_bucket(map, own->obstacles, centre);
    }
    *offset = spl_distance(position, centre, 3);
    return own->buckets[bucket];
}

static void find_way_from(const spl_clearance_map *map, const near_obstacle *obstacle,
                          const double position[3], double distance, double away[3]) {
    if (obstacle->shape != SPL_ABSENT) {
        spl_shape_distance(shape_of(map, obstacle), position, away);
        return;
    }
    for (size_t axis = 0; axis < 3; axis++) {
        away[axis] = spl_box_offset(&obstacle->bounds, axis, position[axis]) / distance;
    }
}

double spl_clearance_of_point(spl_clearance_map *map, const double position[3], double away[3]) {
    double offset = 0;
    const index_range bucket = bucket_at(map, position, &offset);
    double least = range_of(map);
    uint32_t nearest = SPL_ABSENT;
    for (uint32_t i = bucket.first;
         i < bucket.end && map->listed.items[i].distance - offset < least; i++) {
        const double distance = distance_to(map, map->listed.items[i].obstacle, position);
        nearest = distance < least ? map->listed.items[i].obstacle : nearest;
        least = spl_min(distance, least);
    }
    if (away) {
        away[0] = away[1] = away[2] = 0;
    }
    if (away && nearest != SPL_ABSENT && least > 0) {
        find_way_from(map, &map->obstacles.items[nearest], position, least, away);
    }
    return least;
}

double spl_clearance_of(spl_clearance_map *map, const double position[3], spl_vec facing) {
    const spl_body *body = &world_of(map)->bare_body;
    if (!body->outline) {
        return spl_max(spl_clearance_of_point(map, position, NULL) - body->radius, 0);
    }
    double offset = 0;
    const index_range bucket = bucket_at(map, position, &offset);
    double least = map->horizon;
    if (bucket.first == bucket.end) {
        return least;
    }
    const spl_placed_footprint placed =
        spl_footprint_place(&map->footprint, spl_vec_of(position), facing);
    for (uint32_t i = bucket.first;
         i < bucket.end && map->listed.items[i].distance - offset - body->reach < least; i++) {
        const near_obstacle *obstacle = &map->obstacles.items[map->listed.items[i].obstacle];
        least = spl_footprint_gap(&placed, &obstacle->bounds, shape_of(map, obstacle), least);
    }
    return least;
}
