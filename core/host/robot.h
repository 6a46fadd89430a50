/* Reads the config's `robot` section. */
#ifndef SPL_HOST_ROBOT_H
#define SPL_HOST_ROBOT_H

#include "core/config/limits.h"
#include "core/config/sources.h"

#include <sparseplan/world.h>

/* The memory behind a footprint. */
typedef struct spl_outlines {
    double bare[SPL_FOOTPRINT_LIMIT][2];
    double padded[SPL_PADDED_LIMIT][2];
} spl_outlines;

/* Fills in the bodies and their margins, for the model that `info` describes. `section` may be
 * NULL.
 */
bool spl_read_robot(spl_sources *sources, const spl_value *section, spl_world_info *info,
                    spl_outlines *outlines);

#endif
