/* The places on a box's edges at which a straight path in space can bend. */
#ifndef SPL_GEOMETRY_BOX_EDGES_H
#define SPL_GEOMETRY_BOX_EDGES_H

#include "core/geometry/straight.h"

/* The instance of a straight model in space. */
typedef struct spl_straight3d {
    spl_straight straight;
    double spacing; /* between samples; 0 to follow the query and the cells */
} spl_straight3d;

/* As its boundary() and place(). */

size_t spl_straight3d_boundary(const void *self, const spl_boundary *boundary, double *states,
                               spl_contact *contacts, size_t capacity);

bool spl_straight3d_place(const void *self, const spl_boundary *boundary,
                          const spl_contact *contact, double *state);

#endif
