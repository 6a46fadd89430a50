/* A spatial index over shapes that come and go. A zeroed set is empty and ready for use. */
#ifndef SPL_GEOMETRY_SHAPE_SET_H
#define SPL_GEOMETRY_SHAPE_SET_H

#include "core/geometry/box_tree.h"

typedef struct spl_shape_set {
    SPL_ARRAY(spl_shape) shapes; /* by id, which counts from 0 and is not used again */
    SPL_ARRAY(bool) removed;
    spl_box_tree tree;
} spl_shape_set;

/* Gives the shape's id, or SPL_ABSENT if there is no memory. */
uint32_t spl_shape_set_add(spl_shape_set *set, spl_host *host, const spl_shape *shape);

void spl_shape_set_remove(spl_shape_set *set, uint32_t id);

/* Empties the set, and keeps its memory. */
void spl_shape_set_clear(spl_shape_set *set);

void spl_shape_set_release(spl_shape_set *set, spl_host *host);

/* The first shape that the body touches along the piece, and at what fraction; or SPL_ABSENT. */
uint32_t spl_shape_set_first(const spl_shape_set *set, const spl_body *body, const spl_piece *piece,
                             double *fraction);

/* Any shape from id `since` on that the body touches, or SPL_ABSENT. This is faster. */
uint32_t spl_shape_set_any(const spl_shape_set *set, const spl_body *body, const spl_piece *piece,
                           uint32_t since);

/* Calls `visit` on each shape whose bounds meet the region, until it returns false. It must not
 * change the set. */
void spl_shape_set_visit(const spl_shape_set *set, const spl_box *region,
                         bool (*visit)(void *context, uint32_t id), void *context);

#endif
