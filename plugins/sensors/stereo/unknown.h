/* What a frame shows to be empty, for `unknown: blocked`. */
#ifndef SPL_STEREO_UNKNOWN_H
#define SPL_STEREO_UNKNOWN_H

#include "plugins/sensors/camera/session.h"

/* Whether a cell is too near the camera to be seen, or the camera sees past it. It is false after a
 * failure. */
bool stereo_is_empty(spl_cells *cells, spl_slot *slot, const int32_t cell[3]);

/* False only if that holds for no cell of the range. */
bool stereo_may_be_empty(spl_cells *cells, spl_slot *slot, const spl_range *range);

#endif
