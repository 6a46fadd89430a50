/* What the tests of posed readings share: where a reading lands, and a planner that is given
 * frames.
 */
#ifndef TESTS_SENSORS_CAMERAS_H
#define TESTS_SENSORS_CAMERAS_H

#include "tests/sensors/dense.h"
#include "tests/sensors/probe.h"

#include <sparseplan/planner.h>

/* Takes a point from a pose's frame to the world's, by a matrix; or back. */
void pose_to_world(const double pose[7], const double point[3], double moved[3]);
void pose_from_world(const double pose[7], const double point[3], double moved[3]);

const char *pose_text(const double pose[7]);

/* A free map with no walls, of `side` voxels each way about the voxel that holds a point. */
dense_map voxels_around(const double centre[3], int side, double resolution);

/* The cell of such a map that holds a point. */
void voxel_at(const dense_map *map, const double point[3], int cell[3]);

/* Gives a session a frame, and has it forget what the sensor says has changed. */
void probe_add_frame(probe *sensor, const spl_camera_frame *frame);

#endif
