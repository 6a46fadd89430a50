/* Folders in the layout of the TUM RGB-D benchmark. */
#ifndef SPL_DEPTH_TUM_H
#define SPL_DEPTH_TUM_H

#include "plugins/sensors/camera/rig.h"

/* The depth for a unit of their images, in metres. */
#define DEPTH_TUM_SCALE (1.0 / 5000)

/* Adds to the rig one in `every` of the images that have a pose, starting with the first. */
bool depth_load_tum(spl_rig *rig, spl_host *host, const spl_value *folder, size_t every);

#endif
