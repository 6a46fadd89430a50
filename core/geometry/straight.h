/* The straight line as the only motion: the callbacks that the holonomic models share with the 2D
 * relaxation. */
#ifndef SPL_GEOMETRY_STRAIGHT_H
#define SPL_GEOMETRY_STRAIGHT_H

#include "core/geometry/inflate.h"
#include "core/geometry/piece.h"
#include "core/geometry/vector.h"

#include <sparseplan/model.h>

/* The first member of the model's instance. */
typedef struct spl_straight {
    size_t dimensions;
} spl_straight;

static inline size_t spl_straight_dimensions(const void *self) {
    return ((const spl_straight *)self)->dimensions;
}

static inline void spl_straight_describe(const void *self, spl_model_info *info) {
    info->dimensions = info->state_size = (uint32_t)spl_straight_dimensions(self);
    info->flags = SPL_MODEL_STRAIGHT;
    info->state_names = info->dimensions == 3 ? "x,y,z" : "x,y";
    info->cost_per_length = 1;
}

static inline size_t spl_straight_motions(const void *self, const double *from, const double *to,
                                          spl_motion *motions, size_t capacity) {
    if (capacity == 0) {
        return 0;
    }
    motions[0] = (spl_motion){.cost = spl_distance(from, to, spl_straight_dimensions(self))};
    return 1;
}

static inline size_t spl_straight_pieces(const void *self, const double *from, const double *to,
                                         const spl_motion *motion, spl_piece *pieces,
                                         size_t capacity) {
    (void)motion;
    if (capacity > 0) {
        pieces[0] = spl_piece_line(from, to, spl_straight_dimensions(self));
    }
    return 1;
}

static inline void spl_straight_state_at(const void *self, const double *from, const double *to,
                                         const spl_motion *motion, double fraction, double *state) {
    (void)motion;
    for (size_t axis = 0; axis < spl_straight_dimensions(self); axis++) {
        state[axis] = fraction < 1 ? from[axis] + fraction * (to[axis] - from[axis]) : to[axis];
    }
}

/* The instance of a straight model in the plane. */
typedef struct spl_straight2d {
    spl_straight straight;
    spl_normals normals;
} spl_straight2d;

/* Curves are drawn as so many tangents. */
static inline void spl_straight2d_init(spl_straight2d *self, size_t normals) {
    self->straight.dimensions = 2;
    spl_normals_init(&self->normals, normals);
}

static inline size_t spl_straight2d_boundary(const void *self, const spl_boundary *request,
                                             double *states, spl_contact *contacts,
                                             size_t capacity) {
    return spl_inflate(&((const spl_straight2d *)self)->normals, request, states, contacts,
                       capacity);
}

#endif
