/* Reading, checking and packing the lists of obstacles. */
#include "plugins/sensors/line_intersection/obstacles.h"

#include "core/geometry/shape.h"
#include "plugins/sensors/input/values.h"
#include "plugins/sensors/line_intersection/outline.h"

#include <float.h>

#define POLYGON_LIMIT 100000  /* vertices in one */
#define PAIR_LIMIT 100000000U /* in all */

/* The obstacles read between asking the host whether to stop. */
#define POLL_OBSTACLES 4096

/* The origin is a multiple of this many times the map's size, rounded down to a power of two. So it
 * stays at 0 unless the map is far enough away to lose bits. A map below POINT_SIZE has no size. */
#define ORIGIN_STEP 16
#define POINT_SIZE 1e-100

/* How many roundings of a vertex's coordinates the test for a crossing must allow. */
#define CROSSING_ROUNDINGS 4

typedef struct loader {
    obstacle_map *map;
    spl_host *host;
} loader;

/* Takes one item of a list. */
typedef bool (*item_reader)(const loader *load, const spl_value *item);

static bool refuse(const loader *load, const spl_value *where, const char *cause) {
    load->host->fail(load->host, SPL_BAD_INPUT, where, "%s", cause);
    return false;
}

/* `form` is the message for a value of another shape. */
static bool read_numbers(const loader *load, const spl_value *list, size_t count, const char *form,
                         double *numbers) {
    if (list->kind != SPL_VALUE_LIST || list->count != count) {
        return refuse(load, list, form);
    }
    for (size_t i = 0; i < count; i++) {
        const spl_value *item = &list->items[i];
        if (item->kind == SPL_VALUE_TEXT) {
            load->host->fail(load->host, SPL_BAD_INPUT, item, "'%.40s' is not a finite number",
                             item->text);
            return false;
        }
        if (item->kind != SPL_VALUE_NUMBER) {
            return refuse(load, item, "expected a number");
        }
        if (!(fabs(item->number) <= SPL_POSITION_LIMIT)) {
            return refuse(load, item, "is beyond the limit of 1e12 on coordinates");
        }
        numbers[i] = item->number;
    }
    return true;
}

/* Adds an obstacle, and gives its pairs to be filled in. */
static double *add(const loader *load, const spl_value *item, obstacle_kind kind, uint32_t count,
                   uint32_t dimensions) {
    obstacle_map *map = load->map;
    if (map->dimensions != 0 && map->dimensions != dimensions) {
        refuse(load, item,
               dimensions == 3 ? "is a 3D box, but the obstacles before it are 2D"
                               : "is a 2D box, but the boxes before it are 3D");
        return NULL;
    }
    if (map->pairs.count + count > PAIR_LIMIT) {
        refuse(load, item, "is past the limit of 100000000 vertices in all");
        return NULL;
    }
    if (!SPL_RESERVE(load->host, &map->pairs, map->pairs.count + count) ||
        !SPL_RESERVE(load->host, &map->obstacles, map->obstacles.count + 1)) {
        return NULL;
    }
    map->dimensions = dimensions;
    const uint32_t first = (uint32_t)map->pairs.count;
    map->obstacles.items[map->obstacles.count++] = (obstacle){kind, first, count, 0};
    map->pairs.count += count;
    return memset(map->pairs.items + first, 0, count * sizeof(number_pair));
}

static bool read_segment(const loader *load, const spl_value *item) {
    double *ends = add(load, item, OBSTACLE_SEGMENT, 2, 2);
    if (!ends || !read_numbers(load, item, 4, "a segment is [x1, y1, x2, y2]", ends)) {
        return false;
    }
    spl_box_include(&load->map->extent, ends, 2);
    spl_box_include(&load->map->extent, ends + 2, 2);
    return true;
}

static bool read_polygon(const loader *load, const spl_value *item) {
    if (item->kind != SPL_VALUE_LIST || item->count < 3) {
        return refuse(load, item, "a polygon is a list of at least three vertices, each [x, y]");
    }
    if (item->count > POLYGON_LIMIT) {
        return refuse(load, item, "is past the limit of 100000 vertices in one polygon");
    }
    double *vertices = add(load, item, OBSTACLE_OUTLINE, item->count, 2);
    for (size_t i = 0; vertices && i < item->count; i++) {
        if (!read_numbers(load, &item->items[i], 2, "a vertex is [x, y]", vertices + 2 * i)) {
            return false;
        }
        spl_box_include(&load->map->extent, vertices + 2 * i, 2);
    }
    return vertices;
}

static bool read_circle(const loader *load, const spl_value *item) {
    double *circle = add(load, item, OBSTACLE_CIRCLE, 2, 2);
    if (!circle || !read_numbers(load, item, 3, "a circle is [x, y, radius]", circle)) {
        return false;
    }
    const double radius = circle[2];
    if (radius < 0) {
        return refuse(load, &item->items[2], "a circle's radius must not be negative");
    }
    spl_box_include(&load->map->extent, (double[]){circle[0] - radius, circle[1] - radius}, 2);
    spl_box_include(&load->map->extent, (double[]){circle[0] + radius, circle[1] + radius}, 2);
    return true;
}

static bool read_box(const loader *load, const spl_value *item) {
    const size_t dimensions = item->count == 6 ? 3 : 2;
    double numbers[6];
    if (!read_numbers(load, item, 2 * dimensions,
                      "a box is [xmin, ymin, xmax, ymax] or [xmin, ymin, zmin, xmax, ymax, zmax]",
                      numbers)) {
        return false;
    }
    double *box = add(load, item, OBSTACLE_BOX, 3, (uint32_t)dimensions);
    for (size_t axis = 0; box && axis < dimensions; axis++) {
        box[axis] = numbers[axis];
        box[3 + axis] = numbers[dimensions + axis];
        if (box[axis] > box[3 + axis]) {
            return load->host->fail(load->host, SPL_BAD_INPUT, item,
                                    "the box's %cmin is above its %cmax", "xyz"[axis], "xyz"[axis]);
        }
    }
    spl_box_include(&load->map->extent, numbers, dimensions);
    spl_box_include(&load->map->extent, numbers + dimensions, dimensions);
    return box;
}

static bool read_list(const loader *load, const spl_value *list, item_reader read) {
    for (size_t i = 0; list && i < list->count; i++) {
        if (!read(load, &list->items[i]) ||
            (i % POLL_OBSTACLES == POLL_OBSTACLES - 1 && load->host->should_stop(load->host))) {
            return false;
        }
    }
    return true;
}

/* A multiple of a large power of two can be subtracted exactly, and is 0 for data near 0. */
static void choose_origin(obstacle_map *map) {
    double size = 0;
    for (size_t axis = 0; axis < 3; axis++) {
        if (axis >= map->dimensions) {
            map->extent.min[axis] = map->extent.max[axis] = 0;
        }
        size = spl_max(size, map->extent.max[axis] - map->extent.min[axis]);
    }
    const double step = ldexp(ORIGIN_STEP, size > POINT_SIZE ? ilogb(size) : 0);
    for (size_t axis = 0; axis < map->dimensions; axis++) {
        const double middle = (map->extent.min[axis] + map->extent.max[axis]) / 2;
        map->origin[axis] = floor(middle / step + 0.5) * step;
        map->extent.min[axis] -= map->origin[axis];
        map->extent.max[axis] -= map->origin[axis];
    }
}

static void subtract_origin(obstacle_map *map, const obstacle *which) {
    const size_t stride = which->kind == OBSTACLE_BOX ? 3 : 2;
    const size_t count = which->kind == OBSTACLE_CIRCLE ? 2 : 2 * (size_t)which->count;
    double *numbers = (double *)(map->pairs.items + which->first);
    for (size_t first = 0; first < count; first += stride) {
        for (size_t axis = 0; axis < stride; axis++) {
            numbers[first + axis] -= map->origin[axis];
        }
    }
}

static bool index_outline(const loader *load, const spl_value *item, obstacle *polygon) {
    obstacle_map *map = load->map;
    polygon->edges = (uint32_t)map->edge_trees.count;
    spl_box_tree *edges = SPL_PUSH(load->host, &map->edge_trees);
    if (!edges) {
        return false;
    }
    *edges = (spl_box_tree){0};
    const outline whole = {obstacle_boundary(map, polygon), edges};
    if (!outline_index(whole.boundary, load->host, edges)) {
        return false;
    }
    /* The vertices were rounded where the config has them, not where they are now. */
    const spl_box bounds = spl_polygon_bounds(whole.boundary);
    const double rounding =
        DBL_EPSILON * (fabs(map->origin[0]) + fabs(map->origin[1]) +
                       CROSSING_ROUNDINGS * (fabs(bounds.min[0]) + fabs(bounds.min[1]) +
                                             fabs(bounds.max[0]) + fabs(bounds.max[1])));
    spl_vec crossing = {0, 0};
    if (outline_crosses_itself(&whole, load->host, rounding, &crossing)) {
        return load->host->fail(load->host, SPL_BAD_INPUT, item,
                                "the polygon crosses itself at (%.12g, %.12g)",
                                crossing.x + map->origin[0], crossing.y + map->origin[1]);
    }
    return !load->host->should_stop(load->host);
}

static bool is_flat(spl_polygon boundary) {
    const spl_vec base = spl_polygon_at(boundary, 0);
    for (size_t i = 2; i < boundary.count; i++) {
        if (spl_cross(spl_sub(spl_polygon_at(boundary, 1), base),
                      spl_sub(spl_polygon_at(boundary, i), base)) != 0) {
            return false;
        }
    }
    return true;
}

/* Decides whether a polygon is one convex shape or an outline. */
static bool finish_polygon(const loader *load, const spl_value *item, obstacle *polygon) {
    number_pair *vertices = load->map->pairs.items + polygon->first;
    polygon->count = (uint32_t)outline_tidy(vertices, polygon->count);
    if (is_flat(obstacle_boundary(load->map, polygon))) {
        return refuse(load, item, "the polygon has no area; give a thin wall as a segment");
    }
    if (polygon->count <= SPL_SHAPE_VERTICES) {
        spl_shape shape = {.kind = SPL_SHAPE_POLYGON, .vertex_count = polygon->count};
        memcpy(shape.vertices, vertices, polygon->count * sizeof *vertices);
        if (spl_shape_complete(&shape)) {
            polygon->kind = OBSTACLE_CONVEX;
            polygon->count = shape.vertex_count;
            memcpy(vertices, shape.vertices, polygon->count * sizeof *vertices);
            return true;
        }
    }
    return index_outline(load, item, polygon);
}

static bool finish_obstacles(const loader *load, const spl_value *polygons) {
    obstacle_map *map = load->map;
    size_t polygon = 0;
    for (size_t i = 0; i < map->obstacles.count; i++) {
        obstacle *which = &map->obstacles.items[i];
        subtract_origin(map, which);
        const spl_polygon boundary = obstacle_boundary(map, which);
        if (which->kind == OBSTACLE_SEGMENT && boundary.vertices[0][0] == boundary.vertices[1][0] &&
            boundary.vertices[0][1] == boundary.vertices[1][1]) {
            *which = (obstacle){OBSTACLE_CONVEX, which->first, 1, 0};
        }
        if (which->kind == OBSTACLE_OUTLINE &&
            !finish_polygon(load, &polygons->items[polygon++], which)) {
            return false;
        }
    }
    return true;
}

static bool index_obstacles(obstacle_map *map, spl_host *host) {
    const size_t count = map->obstacles.count;
    spl_tree_entry *entries = host->resize(host, NULL, count + 1, sizeof *entries);
    if (!entries) {
        return false;
    }
    for (uint32_t i = 0; i < count; i++) {
        const obstacle *which = &map->obstacles.items[i];
        spl_shape shape;
        if (which->kind == OBSTACLE_OUTLINE) {
            shape.bounds = spl_polygon_bounds(obstacle_boundary(map, which));
        } else {
            obstacle_shape(map, which, &shape);
        }
        entries[i] = spl_tree_entry_of(&shape.bounds, i);
    }
    const bool built = spl_box_tree_build(&map->tree, host, entries, count);
    spl_free(host, entries);
    return built;
}

bool obstacles_load(obstacle_map *map, spl_host *host, const spl_value *const *lists) {
    const loader load = {map, host};
    map->extent = (spl_box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    if (!read_list(&load, lists[LIST_SEGMENTS], read_segment) ||
        !read_list(&load, lists[LIST_POLYGONS], read_polygon) ||
        !read_list(&load, lists[LIST_CIRCLES], read_circle) ||
        !read_list(&load, lists[LIST_BOXES], read_box)) {
        return false;
    }
    choose_origin(map);
    return finish_obstacles(&load, lists[LIST_POLYGONS]) && index_obstacles(map, host);
}

void obstacles_release(obstacle_map *map, spl_host *host) {
    for (size_t i = 0; i < map->edge_trees.count; i++) {
        spl_box_tree_release(&map->edge_trees.items[i], host);
    }
    SPL_RELEASE(host, &map->edge_trees);
    spl_box_tree_release(&map->tree, host);
    SPL_RELEASE(host, &map->pairs);
    SPL_RELEASE(host, &map->obstacles);
}

void obstacle_shape(const obstacle_map *map, const obstacle *which, spl_shape *shape) {
    const spl_polygon boundary = obstacle_boundary(map, which);
    if (which->kind == OBSTACLE_SEGMENT) {
        outline_edge_shape(boundary, 0, shape);
        shape->kind = SPL_SHAPE_SEGMENT;
    } else if (which->kind == OBSTACLE_BOX) {
        spl_box box;
        memcpy(&box, boundary.vertices, sizeof box);
        spl_shape_from_box(shape, &box, map->dimensions);
    } else {
        const bool is_circle = which->kind == OBSTACLE_CIRCLE;
        shape->kind = SPL_SHAPE_POLYGON;
        shape->vertex_count = is_circle ? 1 : which->count;
        shape->radius = is_circle ? boundary.vertices[1][0] : 0;
        memcpy(shape->vertices, boundary.vertices, shape->vertex_count * sizeof(number_pair));
        shape->bounds =
            spl_box_grown(spl_polygon_bounds(spl_shape_polygon(shape)), shape->radius, 2);
    }
}
