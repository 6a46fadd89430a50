/* The shape of a cloud of points: its middle, and the outline of most of it. */
#ifndef SPL_CLI_BENCH_CLOUD_H
#define SPL_CLI_BENCH_CLOUD_H

#include <sparseplan/plugin.h>

typedef struct bench_point {
    double at[2];
    double squared_distance; /* for bench_cloud_shape()'s own use */
} bench_point;

/* Set `points` and `count`, and zero the rest. */
typedef struct bench_cloud {
    bench_point *points;
    size_t count;
    double median[2];
    bench_point *outline; /* convex; the caller frees it */
    size_t outline_count;
} bench_cloud;

/* Keeps the 95% of the points that are nearest to their median, and outlines them. False if there
 * is no memory. */
bool bench_cloud_shape(bench_cloud *cloud);

#endif
