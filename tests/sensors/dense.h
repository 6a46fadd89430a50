/* A map as a plain array of cells, which the sensors are compared with. */
#ifndef TESTS_SENSORS_DENSE_H
#define TESTS_SENSORS_DENSE_H

#include "tests/support/random.h"

#include <stdbool.h>
#include <stddef.h>

/* Its frame has the low corner of cell 0 at `origin`, and is turned about it by `yaw`. */
typedef struct dense_map {
    size_t dimensions;
    int size[3];
    double origin[3];
    double resolution;
    double yaw;
    bool walled;    /* whether all beyond it is blocked */
    uint8_t *cells; /* x varies fastest; 0 is free */
} dense_map;

/* Repeats what follows with `cell` at each cell from `low` up to, but not including, `high`. */
#define DENSE_EACH(cell, low, high)                                                                \
    for ((cell)[2] = (low)[2]; (cell)[2] < (high)[2]; (cell)[2]++)                                 \
        for ((cell)[1] = (low)[1]; (cell)[1] < (high)[1]; (cell)[1]++)                             \
            for ((cell)[0] = (low)[0]; (cell)[0] < (high)[0]; (cell)[0]++)

#define DENSE_ALL(cell, map) DENSE_EACH(cell, (int[3]){0}, (map)->size)

/* Free unit cells within walls. A `depth` of 0 makes a plane. */
dense_map dense_new(int width, int height, int depth);
void dense_release(dense_map *map);

size_t dense_count(const dense_map *map);

/* NULL beyond the map. */
uint8_t *dense_at(const dense_map *map, const int cell[3]);

bool dense_is_blocked(const dense_map *map, const int cell[3]);

/* Gives `value` to a random box of cells, of up to `side` each way, and says where it is. */
void dense_paint(dense_map *map, test_random *random, int side, uint8_t value, int low[3],
                 int high[3]);

/* Blocks boxes of up to `side` each way, and single cells. */
void dense_clutter(dense_map *map, test_random *random, int boxes, int side, int specks);

/* In the map's frame. */
void dense_centre(const dense_map *map, const int cell[3], double centre[3]);

/* From the map's frame to the config's coordinates less `origin`, and back. */
void dense_to_world(const dense_map *map, const double origin[3], double point[3]);
void dense_from_world(const dense_map *map, const double origin[3], double point[3]);

#endif
