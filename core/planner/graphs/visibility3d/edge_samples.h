/* Edge samples: the places on the edges of the known boxes at which a path in space may bend. An
 * obstacle is sampled when a search first needs it. */
#ifndef SPL_VISIBILITY3D_EDGE_SAMPLES_H
#define SPL_VISIBILITY3D_EDGE_SAMPLES_H

#include "core/planner/scene/motion.h"

typedef struct spl_edge_sample {
    double at[3];
    double out[3];      /* from the nearest point of its obstacle; zero for a query's end */
    uint32_t next;      /* on the same obstacle, or SPL_NONE */
    uint32_t obstacle;  /* SPL_CLEAR for a query's end */
    uint32_t neighbour; /* an adjacent obstacle that has blocked the way here, or SPL_CLEAR */
    bool in_collision;  /* the body is known to touch an obstacle here */
    uint32_t contact;   /* in `contacts`, or SPL_NONE if the model did not give this sample */
    uint32_t nodes[2];  /* in the search from either end, or SPL_NONE */
} spl_edge_sample;

typedef struct spl_edge_samples {
    const spl_robot *robot;
    const spl_query *query;
    uint32_t level;
    SPL_ARRAY(spl_edge_sample) all;
    SPL_ARRAY(spl_contact) contacts;
    SPL_ARRAY(uint32_t) firsts; /* by obstacle */
    spl_table gaps;             /* by position */
    spl_samples from_model;
} spl_edge_samples;

/* The most samples that spl_edge_samples_add_gaps() makes. */
#define SPL_GAP_SAMPLES 6

void spl_edge_samples_clear(spl_edge_samples *samples);
void spl_edge_samples_release(spl_edge_samples *samples);

/* These give SPL_NONE if there is none, or no memory. */
uint32_t spl_edge_samples_add_end(spl_edge_samples *samples, const double *position);
uint32_t spl_edge_samples_first(spl_edge_samples *samples, uint32_t obstacle);

/* Makes samples on the edges through one that has a neighbour, midway between that and the
 * neighbour of the next sample along. They find the gaps that are narrower than the spacing. */
size_t spl_edge_samples_add_gaps(spl_edge_samples *samples, uint32_t id,
                                 uint32_t made[SPL_GAP_SAMPLES]);

#endif
