/* Cutting a shape down to a box. */
#ifndef SPL_GEOMETRY_CLIP_H
#define SPL_GEOMETRY_CLIP_H

#include <sparseplan/sensor.h>

/* Gives the part of a shape that is within the box, whose sides may be infinite, as shapes. There
 * may be none. The shape must have no radius. False if the sink has failed. */
bool spl_clip(const spl_shape *shape, const spl_box *box, spl_shape_sink sink, void *context);

#endif
