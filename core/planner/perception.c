/* Simulated perception.
 *
 * Space is cut into a fixed lattice of tiles. A tile is perceived once, when it first lies wholly
 * within range, so nothing beyond the range is learnt and standing still adds nothing. Each shape
 * is cut to the new tiles in as few blocks as possible, so a wall adds one shape for each call. */
#include "core/planner/perception.h"

#include "core/base/tolerances.h"
#include "core/geometry/clip.h"
#include "core/geometry/shape.h"
#include "core/geometry/vector.h"

#include <sparseplan/planner.h>

enum { OLD = 0, NEW = 1 };

/* Tiles from `min` up to but not including `end`. In the plane there is one layer. */
typedef struct tile_block {
    int64_t min[3];
    int64_t end[3];
} tile_block;

#define EACH_TILE(tile, tiles)                                                                     \
    for ((tile)[2] = (tiles)->min[2]; (tile)[2] < (tiles)->end[2]; (tile)[2]++)                    \
        for ((tile)[1] = (tiles)->min[1]; (tile)[1] < (tiles)->end[1]; (tile)[1]++)                \
            for ((tile)[0] = (tiles)->min[0]; (tile)[0] < (tiles)->end[0]; (tile)[0]++)

typedef struct perception_pass {
    spl_scene *scene;
    spl_table *seen;
    spl_shape_sink sink;
    void *context;
    size_t dimensions;
    double position[3];
    double range;
    double side;       /* of a tile */
    tile_block window; /* the tiles around the range */
    /* For each of them, OLD if it is out of range or was perceived before. Otherwise it is NEW, or
     * the number of the last shape that was cut to it. */
    uint32_t *marks;
    uint32_t shape_number;
} perception_pass;

static uint64_t mix(uint64_t key, double number) {
    uint64_t bits = 0;
    memcpy(&bits, &number, sizeof bits);
    key = (key ^ bits ^ bits >> 32) * UINT64_C(0x9E3779B97F4A7C15);
    return key ^ key >> 29;
}

static uint64_t tile_key(const perception_pass *self, const int64_t tile[3]) {
    return mix(mix(mix(mix(0, self->side), (double)tile[0]), (double)tile[1]), (double)tile[2]);
}

static uint32_t *mark_of(const perception_pass *self, const int64_t tile[3]) {
    int64_t index = 0;
    for (size_t axis = 3; axis-- > 0;) {
        index = index * (self->window.end[axis] - self->window.min[axis]) + tile[axis] -
                self->window.min[axis];
    }
    return &self->marks[index];
}

/* The tiles that a box is in. */
static tile_block tiles_of(const perception_pass *self, const spl_box *box) {
    tile_block tiles = {.end = {1, 1, 1}};
    for (size_t axis = 0; axis < self->dimensions; axis++) {
        const double limit = 2 * SPL_FARTHEST_TILE;
        const double min =
            floor(spl_clamp(box->min[axis] / self->side, -limit, limit) + SPL_ON_TILE_EDGE);
        const double end =
            ceil(spl_clamp(box->max[axis] / self->side, -limit, limit) - SPL_ON_TILE_EDGE);
        tiles.min[axis] = (int64_t)min;
        tiles.end[axis] = (int64_t)spl_max(end, min + 1);
    }
    return tiles;
}

static bool is_in_range(const perception_pass *self, const int64_t tile[3]) {
    double squared = 0;
    for (size_t axis = 0; axis < 3 && axis < self->dimensions; axis++) {
        const double middle = ((double)tile[axis] + 0.5) * self->side;
        const double farthest = fabs(middle - self->position[axis]) + self->side / 2;
        squared += farthest * farthest;
    }
    return squared <= self->range * self->range;
}

/* Whether the block's tiles are all new, and the present shape has been cut to none of them. */
static bool is_open(const perception_pass *self, const tile_block *tiles) {
    int64_t tile[3];
    EACH_TILE(tile, tiles) {
        const uint32_t mark = *mark_of(self, tile);
        if (mark == OLD || mark == self->shape_number) {
            return false;
        }
    }
    return true;
}

/* Grows an open block along each axis in turn, and closes its tiles to the present shape. */
static void claim_block(const perception_pass *self, const tile_block *limit, tile_block *tiles) {
    for (size_t axis = 0; axis < 3; axis++) {
        tile_block layer = *tiles;
        for (; tiles->end[axis] < limit->end[axis]; tiles->end[axis]++) {
            layer.min[axis] = tiles->end[axis];
            layer.end[axis] = tiles->end[axis] + 1;
            if (!is_open(self, &layer)) {
                break;
            }
        }
    }
    int64_t tile[3];
    EACH_TILE(tile, tiles) { *mark_of(self, tile) = self->shape_number; }
}

/* A block cuts a shape only on the sides where the shape goes on into other tiles. */
static bool add_part(perception_pass *self, const spl_shape *shape, const tile_block *whole,
                     const tile_block *part) {
    spl_box box = spl_box_grown((spl_box){0}, INFINITY, 3);
    for (size_t axis = 0; axis < self->dimensions; axis++) {
        if (part->min[axis] > whole->min[axis]) {
            box.min[axis] = (double)part->min[axis] * self->side;
        }
        if (part->end[axis] < whole->end[axis]) {
            box.max[axis] = (double)part->end[axis] * self->side;
        }
    }
    return spl_clip(shape, &box, self->sink, self->context);
}

/* No shape is a part of a circle, and any arc gives the whole away, so it is perceived whole. */
static bool add_rounded(perception_pass *self, const spl_shape *shape) {
    uint64_t key = mix(1, shape->radius);
    for (size_t i = 0; i < shape->vertex_count; i++) {
        key = mix(mix(key, shape->vertices[i][0]), shape->vertices[i][1]);
    }

    if (spl_shape_distance(shape, self->position, NULL) > self->range ||
        spl_table_get(self->seen, key) != SPL_ABSENT) {
        return true;
    }
    uint32_t *value =
        self->sink(self->context, shape) ? spl_table_at(self->seen, self->scene->host, key) : NULL;
    if (value) {
        *value = NEW;
    }
    return value;
}

static bool perceive_shape(void *context, const spl_shape *shape) {
    perception_pass *self = context;
    if (!spl_shape_is_finite(shape)) {
        return false;
    }
    if (shape->radius > 0) {
        return add_rounded(self, shape);
    }
    const tile_block whole = tiles_of(self, &shape->bounds);
    tile_block seen = self->window;
    for (size_t axis = 0; axis < 3; axis++) {
        seen.min[axis] = whole.min[axis] > seen.min[axis] ? whole.min[axis] : seen.min[axis];
        seen.end[axis] = whole.end[axis] < seen.end[axis] ? whole.end[axis] : seen.end[axis];
    }
    self->shape_number++;
    int64_t tile[3];
    EACH_TILE(tile, &seen) {
        tile_block part = {{tile[0], tile[1], tile[2]}, {tile[0] + 1, tile[1] + 1, tile[2] + 1}};
        if (is_open(self, &part)) {
            claim_block(self, &seen, &part);
            if (!add_part(self, shape, &whole, &part)) {
                return false;
            }
        }
    }
    return !spl_scene_halted(self->scene);
}

static bool mark_new_tiles(perception_pass *self) {
    const tile_block *window = &self->window;
    const int64_t count = (window->end[0] - window->min[0]) * (window->end[1] - window->min[1]) *
                          (window->end[2] - window->min[2]);
    self->marks = spl_allocate(self->scene->host, (size_t)count, sizeof *self->marks);
    if (!self->marks) {
        return false;
    }
    int64_t tile[3];
    EACH_TILE(tile, window) {
        if (is_in_range(self, tile) &&
            spl_table_get(self->seen, tile_key(self, tile)) == SPL_ABSENT) {
            *mark_of(self, tile) = NEW;
        }
    }
    return true;
}

/* This comes last, so that after a failure the same tiles are perceived again. */
static void remember_tiles(const perception_pass *self) {
    int64_t tile[3];
    EACH_TILE(tile, &self->window) {
        if (*mark_of(self, tile) != OLD) {
            uint32_t *value = spl_table_at(self->seen, self->scene->host, tile_key(self, tile));
            if (!value) {
                return;
            }
            *value = NEW;
        }
    }
}

/* Of the endless wall around a map, a few cells' thickness will do. */
static bool survey(perception_pass *self, spl_box region) {
    const spl_world *world = self->scene->world;
    const spl_box data =
        spl_box_grown(self->scene->data, 2 * world->sensor_info.resolution, self->dimensions);
    region = spl_box_clipped(region, &data, self->dimensions);
    return spl_box_is_empty(&region) ||
           spl_scene_survey(self->scene, &region, perceive_shape, self);
}

/* A tile's diagonal is the most that can be missed at the rim. Tiles of whole cells cut none. */
static double tile_side(const spl_world *world, double range) {
    const double side = (1 - SPL_PERCEIVED_SHARE) * range / sqrt(world->info.dimensions);
    const double cell = world->sensor_info.resolution;
    return cell > 0 && cell <= side ? floor(side / cell) * cell : side;
}

bool spl_perception_accepts(const spl_scene *scene, const double position[3], double range) {
    const double offset = spl_distance(position, (const double[3]){0}, 3);
    return (range > 0 && range <= SPL_COORDINATE_LIMIT &&
            offset < SPL_FARTHEST_TILE * tile_side(scene->world, range)) ||
           scene->host->fail(
               scene->host, SPL_BAD_INPUT, NULL,
               "range: it must be above 0, at most 1e12, and not minute beside the position");
}

void spl_perceive(spl_perception *perception, spl_scene *scene, const double position[3],
                  double range, spl_shape_sink sink, void *context) {
    perception_pass self = {.scene = scene,
                            .seen = &perception->seen,
                            .sink = sink,
                            .context = context,
                            .dimensions = scene->world->info.dimensions,
                            .position = {position[0], position[1], position[2]},
                            .range = range,
                            .side = tile_side(scene->world, range),
                            .shape_number = NEW};
    spl_box region = {0};
    memcpy(region.min, position, sizeof region.min);
    memcpy(region.max, position, sizeof region.max);
    region = spl_box_grown(region, range, self.dimensions);
    self.window = tiles_of(&self, &region);
    if (mark_new_tiles(&self) && survey(&self, region)) {
        remember_tiles(&self);
    }
    spl_free(scene->host, self.marks);
}

void spl_perception_forget(spl_perception *perception) { spl_table_clear(&perception->seen); }

void spl_perception_release(spl_perception *perception, spl_host *host) {
    spl_table_release(&perception->seen, host);
}
