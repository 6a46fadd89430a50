/* Stereo pairs as a source of cells. */
#ifndef SPL_STEREO_VOXELS_H
#define SPL_STEREO_VOXELS_H

#include "plugins/sensors/cells/cells.h"

/* In cells. */
enum { STEREO_MARGIN_LIMIT = 4 };

/* The first takes what is unknown as free, and the second as blocked. */
extern const spl_cell_source stereo_open_source;
extern const spl_cell_source stereo_closed_source;

#endif
