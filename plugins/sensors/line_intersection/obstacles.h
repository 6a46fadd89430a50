/* The data of the line_intersection sensor: obstacles, packed and indexed. */
#ifndef SPL_LINE_INTERSECTION_OBSTACLES_H
#define SPL_LINE_INTERSECTION_OBSTACLES_H

#include "core/geometry/box_tree.h"
#include "core/geometry/polygon.h"

#include <sparseplan/sensor.h>

#define OBSTACLE_LIMIT 10000000 /* in each list */

/* The parameters, in the order of their declaration. */
typedef enum obstacle_list {
    LIST_SEGMENTS,
    LIST_POLYGONS,
    LIST_CIRCLES,
    LIST_BOXES,
    LIST_COUNT
} obstacle_list;

typedef enum obstacle_kind {
    OBSTACLE_SEGMENT, /* its two ends */
    OBSTACLE_CONVEX,  /* the vertices of one shape */
    OBSTACLE_OUTLINE, /* the vertices of any other polygon */
    OBSTACLE_CIRCLE,  /* its centre, and a pair that begins with its radius */
    OBSTACLE_BOX      /* three pairs that make an spl_box */
} obstacle_kind;

typedef struct obstacle {
    obstacle_kind kind;
    uint32_t first; /* its pairs of numbers, of which the first also names it */
    uint32_t count;
    uint32_t edges; /* for an outline, which of the edge trees is its own */
} obstacle;

typedef double number_pair[2];

typedef struct obstacle_map {
    uint32_t dimensions; /* 0 while there is no obstacle */
    double origin[3];
    spl_box extent;
    SPL_ARRAY(obstacle) obstacles;
    SPL_ARRAY(number_pair) pairs;
    spl_box_tree tree;
    SPL_ARRAY(spl_box_tree) edge_trees;
} obstacle_map;

/* Fills a zeroed map from the parameters. Release it even if this fails. */
bool obstacles_load(obstacle_map *map, spl_host *host, const spl_value *const *lists);
void obstacles_release(obstacle_map *map, spl_host *host);

static inline spl_polygon obstacle_boundary(const obstacle_map *map, const obstacle *which) {
    return (spl_polygon){(const number_pair *)map->pairs.items + which->first, which->count};
}

/* Any obstacle but an outline. Vertices beyond its count are left as they were. */
void obstacle_shape(const obstacle_map *map, const obstacle *which, spl_shape *shape);

#endif
