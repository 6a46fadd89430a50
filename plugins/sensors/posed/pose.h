/* Poses, each of which takes the frame of a camera or a scanner to the config's coordinates. */
#ifndef SPL_POSED_POSE_H
#define SPL_POSED_POSE_H

#include <sparseplan/plugin.h>

#define SPL_POSE_FORM "[tx, ty, tz, qx, qy, qz, qw]"

typedef struct spl_pose {
    double position[3];
    double rotation[4]; /* a unit quaternion: x, y, z, w */
    double axes[3][3];  /* the frame's, in the world */
} spl_pose;

/* Sets a pose from numbers in SPL_POSE_FORM. It gives NULL, or what is wrong with them. */
const char *spl_pose_set(spl_pose *pose, const double numbers[7]);

bool spl_pose_read(spl_pose *pose, spl_host *host, const spl_value *value);

/* Takes a point from the pose's frame to the world's. */
void spl_pose_apply(const spl_pose *pose, double point[3]);

#endif
