/* Random worlds of boxes in space. */
#include "tests/refine/cuboids.h"

#include "tests/support/files.h"

#include <math.h>

spl_box cuboids_random_box(test_random *random, double side, bool whole) {
    spl_box box;
    for (size_t axis = 0; axis < 3; axis++) {
        const double low = test_uniform(random, -1, side - 1);
        const double size = test_uniform(random, 0.1, side / 3);
        box.min[axis] = whole ? floor(low) : low;
        box.max[axis] = box.min[axis] + (whole ? ceil(size) : size);
    }
    return box;
}

cuboids cuboids_random(test_random *random, size_t count, double side, bool whole) {
    cuboids world = {.side = side, .count = count};
    for (size_t i = 0; i < count; i++) {
        world.boxes[i] = cuboids_random_box(random, side, whole);
    }
    return world;
}

static double distance_at(const spl_box *box, const double *from, const double *to, double part) {
    double square = 0;
    for (size_t axis = 0; axis < 3; axis++) {
        const double at = from[axis] + part * (to[axis] - from[axis]);
        square += pow(fmax(fmax(box->min[axis] - at, at - box->max[axis]), 0), 2);
    }
    return sqrt(square);
}

void cuboids_random_point(test_random *random, const cuboids *world, double clearance,
                          double *point) {
    double nearest = 0;
    while (nearest <= clearance) {
        for (size_t axis = 0; axis < 3; axis++) {
            point[axis] = test_uniform(random, 0, world->side);
        }
        nearest = INFINITY;
        for (size_t i = 0; i < world->count; i++) {
            nearest = fmin(nearest, distance_at(&world->boxes[i], point, point, 0));
        }
    }
}

const char *cuboids_yaml(const cuboids *world) {
    const char *list = "";
    for (size_t i = 0; i < world->count; i++) {
        const spl_box *box = &world->boxes[i];
        list = test_format("%s[%.17g, %.17g, %.17g, %.17g, %.17g, %.17g], ", list, box->min[0],
                           box->min[1], box->min[2], box->max[0], box->max[1], box->max[2]);
    }
    return test_format("sensor: {plugin: line_intersection, boxes: [%s]}\n"
                       "bounds: {min: [0, 0, 0], max: [%g, %g, %g]}\n",
                       list, world->side, world->side, world->side);
}

/* By ternary search, as the distance is convex along a line. */
static double line_distance(const spl_box *box, const double *from, const double *to) {
    double low = 0;
    double high = 1;
    for (int i = 0; i < 64; i++) {
        const double third = (high - low) / 3;
        if (distance_at(box, from, to, low + third) > distance_at(box, from, to, high - third)) {
            low += third;
        } else {
            high -= third;
        }
    }
    return distance_at(box, from, to, low);
}

double cuboids_clearance(const cuboids *world, const spl_result *result) {
    double nearest = INFINITY;
    for (size_t step = 0; step + 1 < result->state_count; step++) {
        const double *from = &result->states[3 * step];
        for (size_t i = 0; i < world->count; i++) {
            nearest = fmin(nearest, line_distance(&world->boxes[i], from, from + 3));
        }
    }
    return nearest;
}
