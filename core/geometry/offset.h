/* Growing a simple polygon, convex or not, by a distance. */
#ifndef SPL_GEOMETRY_OFFSET_H
#define SPL_GEOMETRY_OFFSET_H

#include "core/geometry/polygon.h"

#include <sparseplan/plugin.h>

/* Writes a simple polygon that holds all that is within `distance` of `polygon`. Its sides are at
 * that distance, and its corners stand out by at most `excess` more. A hollow whose mouth closes is
 * filled. Gives the count of vertices, or 0 if there is no memory, or no such polygon was found
 * within `capacity`. */
size_t spl_polygon_offset(spl_host *host, spl_polygon polygon, double distance, double excess,
                          double (*vertices)[2], size_t capacity);

#endif
