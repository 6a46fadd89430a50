/* The shape of a cloud of points. */
#include "core/cli/bench/cloud.h"

#include "core/cli/bench/summary.h"

#include <math.h>
#include <stdlib.h>

static int compare(double a, double b) { return (a > b) - (a < b); }

static int by_distance(const void *a, const void *b) {
    return compare(((const bench_point *)a)->squared_distance,
                   ((const bench_point *)b)->squared_distance);
}

static int by_position(const void *a, const void *b) {
    const double *first = ((const bench_point *)a)->at;
    const double *second = ((const bench_point *)b)->at;
    return first[0] != second[0] ? compare(first[0], second[0]) : compare(first[1], second[1]);
}

/* The axes have different units, so each is measured by the cloud's own spread along it. */
static void measure_axis(bench_cloud *cloud, size_t axis, double *scratch) {
    for (size_t i = 0; i < cloud->count; i++) {
        scratch[i] = cloud->points[i].at[axis];
    }
    const double median = cloud->median[axis] = bench_median(scratch, cloud->count);
    double spread = 0;
    for (size_t i = 0; i < cloud->count; i++) {
        spread += fabs(scratch[i] - median);
    }
    for (size_t i = 0; spread > 0 && i < cloud->count; i++) {
        const double distance = (cloud->points[i].at[axis] - median) / spread;
        cloud->points[i].squared_distance += distance * distance;
    }
}

static bool turns_left(const double *a, const double *b, const double *c) {
    return (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
}

/* Andrew's monotone chain: along the bottom, and back along the top. */
static void outline(bench_cloud *cloud) {
    qsort(cloud->points, cloud->count, sizeof *cloud->points, by_position);
    bench_point *hull = cloud->outline;
    size_t size = 0;
    size_t fixed = 1;
    for (size_t i = 0; i < 2 * cloud->count - 1; i++) {
        const bench_point *point = &cloud->points[i < cloud->count ? i : 2 * cloud->count - 2 - i];
        if (i == cloud->count) {
            fixed = size;
        }
        while (size > fixed && !turns_left(hull[size - 2].at, hull[size - 1].at, point->at)) {
            size--;
        }
        hull[size++] = *point;
    }
    cloud->outline_count = size;
}

bool bench_cloud_shape(bench_cloud *cloud) {
    if (cloud->count == 0) {
        return true;
    }
    double *scratch = calloc(cloud->count, sizeof *scratch);
    cloud->outline = scratch ? calloc(2 * cloud->count, sizeof *cloud->outline) : NULL;
    if (cloud->outline) {
        measure_axis(cloud, 0, scratch);
        measure_axis(cloud, 1, scratch);
        qsort(cloud->points, cloud->count, sizeof *cloud->points, by_distance);
        cloud->count -= cloud->count / 20;
        outline(cloud);
    }
    free(scratch);
    return cloud->outline != NULL;
}
