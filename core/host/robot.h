/* Reads the config's `robot` section. */
#ifndef SPL_HOST_ROBOT_H
#define SPL_HOST_ROBOT_H

#include "core/config/limits.h"
#include "core/config/sources.h"

#include <sparseplan/world.h>

/* Fills in the body, for the model that `info` describes. `section` may be NULL. A footprint is
 * kept in `outline`. */
bool spl_read_robot(spl_sources *sources, const spl_value *section, spl_world_info *info,
                    double outline[SPL_FOOTPRINT_LIMIT][2]);

#endif
