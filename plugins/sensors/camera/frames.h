/* Frames from files. */
#ifndef SPL_CAMERA_FRAMES_H
#define SPL_CAMERA_FRAMES_H

#include "plugins/sensors/camera/rig.h"

/* Adds a frame to the rig. `where` has the value that names each of the paths. */
bool spl_frames_load(spl_rig *rig, spl_host *host, const spl_pose *pose, const char *const paths[2],
                     const spl_value *const where[2]);

/* Adds those of a config's list, which may be NULL. */
bool spl_frames_read(spl_rig *rig, spl_host *host, const spl_value *list);

#endif
