/* A map as a plain array of cells. */
#include "tests/sensors/dense.h"

#include <math.h>
#include <stdlib.h>

dense_map dense_new(int width, int height, int depth) {
    dense_map map = {.dimensions = depth ? 3 : 2,
                     .size = {width, height, depth ? depth : 1},
                     .resolution = 1,
                     .walled = true};
    map.cells = calloc(dense_count(&map), 1);
    if (!map.cells) {
        abort();
    }
    return map;
}

void dense_release(dense_map *map) { free(map->cells); }

size_t dense_count(const dense_map *map) {
    return (size_t)map->size[0] * (size_t)map->size[1] * (size_t)map->size[2];
}

uint8_t *dense_at(const dense_map *map, const int cell[3]) {
    for (size_t axis = 0; axis < 3; axis++) {
        if (cell[axis] < 0 || cell[axis] >= map->size[axis]) {
            return NULL;
        }
    }
    return &map->cells[(cell[2] * map->size[1] + cell[1]) * map->size[0] + cell[0]];
}

bool dense_is_blocked(const dense_map *map, const int cell[3]) {
    const uint8_t *value = dense_at(map, cell);
    return value ? *value != 0 : map->walled;
}

void dense_paint(dense_map *map, test_random *random, int side, uint8_t value, int low[3],
                 int high[3]) {
    for (size_t axis = 0; axis < 3; axis++) {
        const int length = test_integer(random, 1, side);
        const int first = test_integer(random, 1 - length, map->size[axis] - 1);
        low[axis] = first < 0 ? 0 : first;
        high[axis] = first + length < map->size[axis] ? first + length : map->size[axis];
    }
    int cell[3];
    DENSE_EACH(cell, low, high) { *dense_at(map, cell) = value; }
}

void dense_clutter(dense_map *map, test_random *random, int boxes, int side, int specks) {
    int low[3];
    int high[3];
    for (int i = 0; i < boxes + specks; i++) {
        dense_paint(map, random, i < boxes ? side : 1, 1, low, high);
    }
}

void dense_centre(const dense_map *map, const int cell[3], double centre[3]) {
    for (size_t axis = 0; axis < 3; axis++) {
        centre[axis] = axis < map->dimensions ? (cell[axis] + 0.5) * map->resolution : 0;
    }
}

static void turn(double point[2], double angle) {
    const double x = point[0];
    point[0] = cos(angle) * x - sin(angle) * point[1];
    point[1] = sin(angle) * x + cos(angle) * point[1];
}

void dense_to_world(const dense_map *map, const double origin[3], double point[3]) {
    turn(point, map->yaw);
    for (size_t axis = 0; axis < map->dimensions; axis++) {
        point[axis] += map->origin[axis] - origin[axis];
    }
}

void dense_from_world(const dense_map *map, const double origin[3], double point[3]) {
    for (size_t axis = 0; axis < map->dimensions; axis++) {
        point[axis] -= map->origin[axis] - origin[axis];
    }
    turn(point, -map->yaw);
}
