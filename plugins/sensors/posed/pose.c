/* Checking poses, and applying them. */
#include "plugins/sensors/posed/pose.h"

#include "plugins/sensors/input/values.h"

#include <math.h>

/* How far from 1 a quaternion's length may be. */
#define UNIT_TOLERANCE 0.01

static void cross(const double *a, const double *b, double product[3]) {
    product[0] = a[1] * b[2] - a[2] * b[1];
    product[1] = a[2] * b[0] - a[0] * b[2];
    product[2] = a[0] * b[1] - a[1] * b[0];
}

static void rotate(const spl_pose *pose, double vector[3]) {
    double inner[3];
    double outer[3];
    cross(pose->rotation, vector, inner);
    for (size_t axis = 0; axis < 3; axis++) {
        inner[axis] += pose->rotation[3] * vector[axis];
    }
    cross(pose->rotation, inner, outer);
    for (size_t axis = 0; axis < 3; axis++) {
        vector[axis] += 2 * outer[axis];
    }
}

const char *spl_pose_set(spl_pose *pose, const double numbers[7]) {
    for (size_t i = 0; i < 7; i++) {
        if (!(fabs(numbers[i]) <= SPL_POSITION_LIMIT)) {
            return "the pose has a number that is not from -1e12 to 1e12";
        }
    }
    const double *turn = numbers + 3;
    const double length =
        sqrt(turn[0] * turn[0] + turn[1] * turn[1] + turn[2] * turn[2] + turn[3] * turn[3]);
    if (fabs(length - 1) > UNIT_TOLERANCE) {
        return "the quaternion is far from unit length; a pose is " SPL_POSE_FORM;
    }
    *pose = (spl_pose){.position = {numbers[0], numbers[1], numbers[2]}};
    for (size_t i = 0; i < 4; i++) {
        pose->rotation[i] = turn[i] / length;
    }
    for (size_t axis = 0; axis < 3; axis++) {
        pose->axes[axis][axis] = 1;
        rotate(pose, pose->axes[axis]);
    }
    return NULL;
}

bool spl_pose_read(spl_pose *pose, spl_host *host, const spl_value *value) {
    double numbers[7];
    if (!spl_value_numbers(host, value, SPL_POSE_FORM, 7, numbers)) {
        return false;
    }
    const char *fault = spl_pose_set(pose, numbers);
    return !fault || host->fail(host, SPL_BAD_INPUT, value, "%s", fault);
}

void spl_pose_apply(const spl_pose *pose, double point[3]) {
    rotate(pose, point);
    for (size_t axis = 0; axis < 3; axis++) {
        point[axis] += pose->position[axis];
    }
}
