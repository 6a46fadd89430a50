/* The line_intersection sensor: exact sweeps against segments, polygons, circles and boxes. */
#include "plugins/sensors/line_intersection/obstacles.h"
#include "plugins/sensors/line_intersection/outline.h"

/* A key is the pair of numbers with which its shape begins, under how often the obstacle has been
 * forgotten. That of a point inside an outline is this bit and a hash of the point. */
#define INSIDE_KEY (UINT64_C(1) << 62)

/* The 30 bits of a key that lie between its pair's 32 and INSIDE_KEY. */
#define GENERATION_MASK 0x3FFFFFFF

/* 2^64 over the golden ratio, for Fibonacci hashing. */
#define HASH_MULTIPLIER UINT64_C(0x9E3779B97F4A7C15)

/* A survey asks the host whether to stop at one obstacle in this many. */
#define POLL_OBSTACLES 256

typedef struct sensing {
    spl_host *host;
    spl_table generations; /* how often each obstacle has been forgotten */
    uint64_t read_count;
    uint64_t read[]; /* a bit for each obstacle */
} sensing;

static bool create(spl_host *host, const spl_value *const *params, void **self) {
    *self = spl_allocate(host, 1, sizeof(obstacle_map));
    return *self && obstacles_load(*self, host, params);
}

static void destroy(spl_host *host, void *self) {
    obstacles_release(self, host);
    spl_free(host, self);
}

static void describe(const void *self, spl_sensor_info *info) {
    const obstacle_map *map = self;
    info->dimensions = map->dimensions;
    memcpy(info->origin, map->origin, sizeof info->origin);
    info->extent = map->extent;
    info->data_total = map->obstacles.count;
}

static size_t read_size(const obstacle_map *map) {
    return (map->obstacles.count + 63) / 64 * sizeof(uint64_t);
}

static bool open_session(const void *self, spl_host *host, void **session) {
    sensing *opened = spl_allocate(host, 1, sizeof *opened + read_size(self));
    if (opened) {
        opened->host = host;
    }
    *session = opened;
    return opened;
}

static void close_session(const void *self, spl_host *host, void *session) {
    (void)self;
    spl_table_release(&((sensing *)session)->generations, host);
    spl_free(host, session);
}

static void count_as_read(sensing *session, uint32_t id) {
    session->read_count += ~session->read[id / 64] >> id % 64 & 1;
    session->read[id / 64] |= UINT64_C(1) << id % 64;
}

static outline outline_of(const obstacle_map *map, const obstacle *which) {
    return (outline){obstacle_boundary(map, which), &map->edge_trees.items[which->edges]};
}

/* The first touch that a sweep has found so far. */
typedef struct touch {
    double fraction;
    uint32_t obstacle;
    uint32_t edge; /* of an outline, or SPL_ABSENT if the body starts inside it; otherwise 0 */
} touch;

static spl_vec point_of_body(const spl_sweep *sweep) {
    const spl_vec from = spl_vec_of(sweep->piece->from);
    const spl_body *body = sweep->body;
    return body->outline ? spl_add(from, spl_rotate(spl_vec_of(body->outline[0]), sweep->facing))
                         : from;
}

static void sweep_outline(const outline *polygon, const spl_sweep *sweep, uint32_t id,
                          bool may_be_inside, touch *first) {
    spl_tree_walk walk;
    spl_walk_sweep(&walk, polygon->edges, sweep, 0);
    for (uint32_t edge = 0; (edge = spl_walk_next(&walk, first->fraction)) != SPL_ABSENT;) {
        spl_shape shape;
        outline_edge_shape(polygon->boundary, edge, &shape);
        const double fraction = spl_sweep_fraction(sweep, &shape);
        if (fraction < first->fraction) {
            *first = (touch){fraction, id, edge};
        }
    }
    /* A body that touches no edge at the start is wholly inside or wholly outside. */
    if (may_be_inside && first->fraction > 0 && outline_holds(polygon, point_of_body(sweep))) {
        *first = (touch){0, id, SPL_ABSENT};
    }
}

static touch sweep_map(const obstacle_map *map, sensing *session, const spl_sweep *sweep,
                       bool may_be_inside) {
    touch first = {INFINITY, SPL_ABSENT, 0};
    spl_tree_walk walk;
    spl_walk_sweep(&walk, &map->tree, sweep, 0);
    uint32_t id = 0;
    while (first.fraction > 0 && (id = spl_walk_next(&walk, first.fraction)) != SPL_ABSENT) {
        count_as_read(session, id);
        const obstacle *which = &map->obstacles.items[id];
        if (which->kind == OBSTACLE_OUTLINE) {
            const outline polygon = outline_of(map, which);
            sweep_outline(&polygon, sweep, id, may_be_inside, &first);
            continue;
        }
        spl_shape shape;
        obstacle_shape(map, which, &shape);
        const double fraction = spl_sweep_fraction(sweep, &shape);
        if (fraction < first.fraction) {
            first = (touch){fraction, id, 0};
        }
    }
    return first;
}

static void report_inside(spl_vec point, spl_hit *hit) {
    hit->shape = (spl_shape){.kind = SPL_SHAPE_POLYGON,
                             .vertex_count = 1,
                             .bounds = spl_edge_bounds(point, point),
                             .vertices = {{point.x, point.y}}};
    uint64_t bits[2];
    memcpy(bits, hit->shape.vertices[0], sizeof bits);
    uint64_t hash = 0;
    for (size_t i = 0; i < 4; i++) {
        hash = (hash ^ hash >> 32 ^ bits[i % 2]) * HASH_MULTIPLIER;
    }
    hit->key = INSIDE_KEY | hash >> 2;
}

static void report(const obstacle_map *map, const sensing *session, const spl_sweep *sweep,
                   const touch *first, spl_hit *hit) {
    const obstacle *which = &map->obstacles.items[first->obstacle];
    const uint32_t generation = spl_table_get(&session->generations, first->obstacle) + 1;
    hit->fraction = first->fraction;
    if (first->edge == SPL_ABSENT) {
        report_inside(point_of_body(sweep), hit);
    } else {
        memset(hit->shape.vertices, 0, sizeof hit->shape.vertices);
        hit->key = which->first + first->edge;
        if (which->kind == OBSTACLE_OUTLINE) {
            outline_edge_shape(obstacle_boundary(map, which), first->edge, &hit->shape);
        } else {
            obstacle_shape(map, which, &hit->shape);
        }
    }
    hit->key ^= (uint64_t)(generation & GENERATION_MASK) << 32;
}

static spl_sensed sense(const void *self, void *session, const spl_body *body,
                        const spl_piece *pieces, size_t count, spl_hit *hit) {
    for (size_t i = 0; i < count; i++) {
        /* A piece that carries on from a clear one cannot start inside anything. */
        const bool may_be_inside = i == 0 || body->outline ||
                                   pieces[i].from[0] != pieces[i - 1].to[0] ||
                                   pieces[i].from[1] != pieces[i - 1].to[1];
        spl_sweep sweep;
        spl_sweep_prepare(&sweep, body, &pieces[i]);
        const touch first = sweep_map(self, session, &sweep, may_be_inside);
        if (first.obstacle != SPL_ABSENT) {
            hit->piece = (uint32_t)i;
            report(self, session, &sweep, &first, hit);
            return SPL_SENSED_HIT;
        }
    }
    return SPL_SENSED_CLEAR;
}

static bool survey(const void *self, void *session, const spl_box *region, spl_shape_sink sink,
                   void *context) {
    const obstacle_map *map = self;
    spl_host *host = ((sensing *)session)->host;
    spl_tree_walk walk;
    spl_walk_region(&walk, &map->tree, region);
    bool going = true;
    for (uint32_t id = 0; going && (id = spl_walk_next(&walk, 1)) != SPL_ABSENT;) {
        const obstacle *which = &map->obstacles.items[id];
        if (which->kind == OBSTACLE_OUTLINE) {
            const outline polygon = outline_of(map, which);
            going = outline_survey(&polygon, host, region, sink, context);
        } else {
            spl_shape shape = {0};
            obstacle_shape(map, which, &shape);
            going = (!spl_boxes_meet(&shape.bounds, region) || sink(context, &shape)) &&
                    (id % POLL_OBSTACLES != POLL_OBSTACLES - 1 || !host->should_stop(host));
        }
    }
    return going;
}

static bool sense_region(const void *self, void *session, const spl_box *region,
                         spl_shape_sink sink, void *context) {
    spl_tree_walk walk;
    spl_walk_region(&walk, &((const obstacle_map *)self)->tree, region);
    for (uint32_t id = 0; (id = spl_walk_next(&walk, 1)) != SPL_ABSENT;) {
        count_as_read(session, id);
    }
    return survey(self, session, region, sink, context);
}

static uint64_t data_read(const void *self, const void *session) {
    (void)self;
    return ((const sensing *)session)->read_count;
}

static void forget(const void *self, void *session, const spl_box *region) {
    const obstacle_map *map = self;
    sensing *state = session;
    if (!region) {
        memset(state->read, 0, read_size(map));
        state->read_count = 0;
        spl_table_clear(&state->generations);
        return;
    }
    spl_tree_walk walk;
    spl_walk_region(&walk, &map->tree, region);
    for (uint32_t id = 0; (id = spl_walk_next(&walk, 1)) != SPL_ABSENT;) {
        if (state->read[id / 64] >> id % 64 & 1) {
            uint32_t *times = spl_table_at(&state->generations, state->host, id);
            if (!times) {
                return;
            }
            ++*times; /* from SPL_ABSENT, which is one less than 0 */
        }
    }
}

static const spl_param params[LIST_COUNT] = {
    [LIST_SEGMENTS] = {.name = "segments",
                       .type = SPL_PARAM_LIST,
                       .max = OBSTACLE_LIMIT,
                       .help = "walls with no thickness, each [x1, y1, x2, y2]"},
    [LIST_POLYGONS] = {.name = "polygons",
                       .type = SPL_PARAM_LIST,
                       .max = OBSTACLE_LIMIT,
                       .help = "solid polygons, convex or not, each a list of [x, y]"},
    [LIST_CIRCLES] = {.name = "circles",
                      .type = SPL_PARAM_LIST,
                      .max = OBSTACLE_LIMIT,
                      .help = "solid circles, each [x, y, radius]"},
    [LIST_BOXES] = {.name = "boxes",
                    .type = SPL_PARAM_LIST,
                    .max = OBSTACLE_LIMIT,
                    .help = "solid boxes, each [xmin, ymin, xmax, ymax], or six numbers in 3D"}};

const spl_plugin *spl_plugin_entry(void) {
    static const spl_sensor table = {
        .plugin = {.size = sizeof table,
                   .abi = SPL_SENSOR_ABI,
                   .kind = SPL_PLUGIN_SENSOR,
                   .name = "line_intersection",
                   .summary = "exact sweeps against segments, polygons, circles and boxes",
                   .params = params,
                   .param_count = LIST_COUNT,
                   .create = create,
                   .destroy = destroy},
        .describe = describe,
        .open = open_session,
        .close = close_session,
        .sense = sense,
        .survey = survey,
        .sense_region = sense_region,
        .data_read = data_read,
        .forget = forget,
        .sample_params = "{segments: [[0, 0, 3, 1], [3, 1, 3, 4]], circles: [[1, 7, 1.5]],"
                         " boxes: [[5, 0, 7, 2], [7, 2, 9, 3]],"
                         " polygons: [[[0, 2], [2, 3], [0, 4]],"
                         " [[4, 4], [10, 4], [9, 10], [4, 9], [8, 8], [8, 6]]]}"};
    return &table.plugin;
}
