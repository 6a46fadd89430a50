/* The boundary states that are not yet nodes. Most are too far out of the way ever to be needed, so
 * they wait behind a deferral at the root, which costs as little as a path by any of them could. */
#ifndef SPL_CONTACT_DEFERRED_SAMPLES_H
#define SPL_CONTACT_DEFERRED_SAMPLES_H

#include "core/planner/graphs/contact/candidates.h"

typedef struct spl_deferred_sample {
    double estimate; /* bounds a path through it; infinite if it lies in another obstacle */
    uint32_t obstacle;
    spl_contact contact;
} spl_deferred_sample;

/* The owner sets the first two members, and zeroes the rest. */
typedef struct spl_deferred_samples {
    spl_contact_nodes *nodes;
    spl_candidates *candidates;
    spl_table sampled; /* the obstacles and bounds whose states have been taken */
    SPL_ARRAY(spl_deferred_sample) waiting;
    SPL_ARRAY(double) states; /* one for each of those */
    double admitted;          /* the estimate up to which they become nodes */
    uint32_t deferral;        /* SPL_NONE until it is needed */
    spl_samples from_model;
} spl_deferred_samples;

void spl_deferred_reset(spl_deferred_samples *self);
void spl_deferred_release(spl_deferred_samples *self, spl_host *host);

/* Takes the boundary states of an obstacle or bound that has got in the way, unless it has them. */
void spl_deferred_sample_boundary(spl_deferred_samples *self, uint32_t met);

/* Admits more states as nodes, now that the search has come to the deferral. Gives its new cost. */
double spl_deferred_resume(spl_deferred_samples *self);

/* Estimates the states afresh, after the target has moved or obstacles have gone. */
void spl_deferred_review(spl_deferred_samples *self);

#endif
