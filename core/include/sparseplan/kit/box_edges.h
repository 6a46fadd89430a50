/* Sampling the poses at which a point or a sphere passes a box in space. */
#ifndef SPARSEPLAN_KIT_BOX_EDGES_H
#define SPARSEPLAN_KIT_BOX_EDGES_H

#include <sparseplan/kit/boundary.h>

/* A contact's feature is an edge: 4 times the axis along which it runs, plus 1 and 2 if it is on
 * the greater side along the next axis and the one after. at[0] is the coordinate along the edge,
 * and at[1] is the heading. */
enum { SPL_KIT_EDGES = 12 };

/* A place() for those contacts, whose state is x, y, z and heading. The edges are those of the box
 * once it is grown by the body's radius. */
static inline bool spl_kit_place_on_edge(const void *self, const spl_boundary *boundary,
                                         const spl_contact *contact, double *pose) {
    const spl_box *box = &boundary->shape->bounds;
    const double out = boundary->body->radius + boundary->hair;
    const uint32_t along = contact->feature / 4;
    (void)self;
    for (uint32_t k = 1; k <= 2; k++) {
        const uint32_t axis = (along + k) % 3;
        pose[axis] = contact->feature & k ? box->max[axis] + out : box->min[axis] - out;
    }
    pose[along] = contact->at[0];
    pose[3] = spl_kit_wrap(contact->at[1]);
    return pose[along] >= box->min[along] - out && pose[along] <= box->max[along] + out;
}

/* Takes a pose of x, y, z and heading as the whole state. */
static inline void spl_kit_add_spatial_pose(spl_kit_samples *samples, const spl_contact *contact,
                                            const double *pose) {
    spl_kit_add(samples, contact, pose, 4);
}

/* Whether a heading at an upright edge leads neither into the box nor out of it. */
static inline bool spl_kit_passes_edge(uint32_t edge, double heading) {
    return ((edge & 1) == (edge >> 1 & 1) ? 1 : -1) * sin(2 * heading) < 1e-9;
}

/* Adds poses along the twelve edges: at most `spacing` apart but no more than 65 to an edge, and
 * with `headings` in a full turn. Both are for level 0. Unless the samples have an add() of their
 * own, each pose is a whole state. */
static inline void spl_kit_box_edges(spl_kit_samples *samples, double spacing, size_t headings) {
    const spl_boundary *boundary = samples->boundary;
    const spl_box *region = &boundary->region;
    const double out = boundary->body->radius + boundary->hair;
    const size_t turns = headings > 1 ? headings << boundary->level : 1;
    const double step = turns > 1 ? SPL_KIT_TAU / (double)turns : 0;
    samples->add = samples->add == spl_kit_add_pose ? spl_kit_add_spatial_pose : samples->add;
    for (uint32_t edge = 0; edge < SPL_KIT_EDGES; edge++) {
        const uint32_t axis = edge / 4;
        const double low = spl_kit_max(boundary->shape->bounds.min[axis] - out, region->min[axis]);
        const double high = spl_kit_min(boundary->shape->bounds.max[axis] + out, region->max[axis]);
        const size_t parts = spl_kit_parts(high - low, spl_kit_max(spacing, (high - low) / 64))
                             << boundary->level;
        const double gap = (high - low) / (double)parts;
        for (size_t i = 0; low <= high && i < (low < high ? parts + 1 : 1) * turns; i++) {
            const size_t place = i / turns;
            const double at = place < parts ? low + gap * (double)place : high;
            const spl_contact contact = {edge, {at, step * (double)(i % turns)}, {gap, step}};
            double pose[4];
            if (spl_kit_place_on_edge(NULL, boundary, &contact, pose) &&
                pose[2] >= region->min[2] && pose[2] <= region->max[2] &&
                (axis < 2 || spl_kit_passes_edge(edge, pose[3]))) {
                samples->add(samples, &contact, pose);
            }
        }
    }
}

#endif
