/* What the tests of the models share. */
#include "tests/models/subject.h"

#include "core/geometry/vector.h"

double least_cost(const test_plugin *s, const double *from, const double *to) {
    spl_motion motion;
    return s->model->motions(s->self, from, to, &motion, 1) == 1 ? motion.cost : NAN;
}

void random_state(const test_plugin *s, test_random *random, double range, double *state) {
    for (size_t i = 0; i < s->model_info.state_size; i++) {
        state[i] = i < 2 ? test_uniform(random, -range, range) : test_uniform(random, -7, 7);
    }
}

void drive_pose(double pose[3], double radius, int steering, double length) {
    const double chord = radius * (steering ? 2 * sin(length / 2) : length);
    pose[0] += chord * cos(pose[2] + steering * length / 2);
    pose[1] += chord * sin(pose[2] + steering * length / 2);
    pose[2] += steering * length;
}

double pose_gap(const double *a, const double *b) {
    return fmax(spl_distance(a, b, 2), fabs(remainder(a[2] - b[2], SPL_TAU)));
}
