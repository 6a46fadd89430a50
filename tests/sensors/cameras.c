/* Poses and voxels, worked out apart from the sensors. */
#include "tests/sensors/cameras.h"

#include "tests/support/files.h"

#include <criterion/criterion.h>

#include <math.h>
#include <string.h>

static void matrix_of(const double pose[7], double matrix[3][3]) {
    const double x = pose[3];
    const double y = pose[4];
    const double z = pose[5];
    const double w = pose[6];
    const double s = 2 / (x * x + y * y + z * z + w * w);
    const double made[3][3] = {{1 - s * (y * y + z * z), s * (x * y - z * w), s * (x * z + y * w)},
                               {s * (x * y + z * w), 1 - s * (x * x + z * z), s * (y * z - x * w)},
                               {s * (x * z - y * w), s * (y * z + x * w), 1 - s * (x * x + y * y)}};
    memcpy(matrix, made, sizeof made);
}

void pose_to_world(const double pose[7], const double point[3], double moved[3]) {
    double matrix[3][3];
    matrix_of(pose, matrix);
    for (size_t axis = 0; axis < 3; axis++) {
        const double *row = matrix[axis];
        moved[axis] = row[0] * point[0] + row[1] * point[1] + row[2] * point[2] + pose[axis];
    }
}

void pose_from_world(const double pose[7], const double point[3], double moved[3]) {
    double matrix[3][3];
    matrix_of(pose, matrix);
    for (size_t axis = 0; axis < 3; axis++) {
        moved[axis] = 0;
        for (size_t i = 0; i < 3; i++) {
            moved[axis] += matrix[i][axis] * (point[i] - pose[i]);
        }
    }
}

const char *pose_text(const double pose[7]) {
    return test_format("[%.17g, %.17g, %.17g, %.17g, %.17g, %.17g, %.17g]", pose[0], pose[1],
                       pose[2], pose[3], pose[4], pose[5], pose[6]);
}

dense_map voxels_around(const double centre[3], int side, double resolution) {
    dense_map map = dense_new(side, side, side);
    map.walled = false;
    map.resolution = resolution;
    for (size_t axis = 0; axis < 3; axis++) {
        map.origin[axis] = (floor(centre[axis] / resolution) - floor(side / 2.0)) * resolution;
    }
    return map;
}

void voxel_at(const dense_map *map, const double point[3], int cell[3]) {
    for (size_t axis = 0; axis < 3; axis++) {
        cell[axis] = (int)(floor(point[axis] / map->resolution) -
                           round(map->origin[axis] / map->resolution));
    }
}

void probe_add_frame(probe *sensor, const spl_camera_frame *frame) {
    const spl_world *world = sensor->world;
    spl_box changed;
    cr_assert(world->sensor.add_frame(world->sensor_self, sensor->session, frame, &changed), "%s",
              sensor->services.error.message);
    probe_forget(sensor, &changed);
}
