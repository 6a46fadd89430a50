/* How the cost of an edge of the contact graph rises: from a lower bound to the exact motion, to
 * one that is clear of the known map, to one that the sensor confirms. A blocked motion gives way
 * to the next. An edge's label is its record, or SPL_NONE if it is only a bound or is wholly
 * blocked. */
#ifndef SPL_CONTACT_EDGES_H
#define SPL_CONTACT_EDGES_H

#include "core/planner/graphs/contact/deferred_samples.h"
#include "core/planner/search/graph.h"

typedef enum spl_edge_stage {
    SPL_STAGE_BLOCKED, /* its cheapest motion is blocked, and it has only the cost of the next */
    SPL_STAGE_EXACT,   /* its cheapest motion that is not known to be blocked */
    SPL_STAGE_SENSED,  /* that motion is confirmed by the sensor */
    SPL_STAGE_HUB,     /* it joins a goal that is only a position to one of the states there */
    SPL_STAGE_UNUSED   /* the record is for another edge to take */
} spl_edge_stage;

typedef struct spl_edge_record {
    spl_motion motion;
    double next_cost; /* of the motion after the cheapest; infinite if there is none */
    uint32_t edge;    /* or the next unused record */
    uint32_t checked; /* it is clear of the known obstacles below this id; SPL_NONE if unchecked */
    uint8_t rank;     /* how many cheaper motions are blocked */
    uint8_t stage;
} spl_edge_record;

/* The owner sets the first three members, and zeroes the rest. */
typedef struct spl_contact_edges {
    spl_contact_nodes *nodes;
    spl_deferred_samples *samples;
    bool senses_edges; /* rather than only whole paths */
    SPL_ARRAY(spl_edge_record) records;
    size_t blocked;  /* how many motions have ever been */
    uint32_t unused; /* the first such record, or SPL_NONE */
} spl_contact_edges;

void spl_edges_reset(spl_contact_edges *self);
void spl_edges_release(spl_contact_edges *self, spl_host *host);

/* Joins a node to the hub. */
void spl_edges_join_hub(spl_contact_edges *self, uint32_t node);

/* As in spl_graph_rules. */
spl_verdict spl_edges_price(spl_contact_edges *self, uint32_t edge);
uint32_t spl_edges_sense(spl_contact_edges *self, uint32_t edge);
void spl_edges_grow(spl_contact_edges *self, spl_collision collision);

/* The motion of an edge of the path that was found; NULL for one to the hub. */
const spl_motion *spl_edges_motion(const spl_contact_edges *self, uint32_t edge);

/* Takes each edge that was ever blocked back to its lower bound. */
void spl_edges_unblock(spl_contact_edges *self);

/* Has the confirmed edges that pass where obstacles may have appeared sensed again, when they are
 * next needed. */
void spl_edges_distrust(spl_contact_edges *self, const spl_change *change);

/* Gives the pieces of the edges that are clear of the known map. */
void spl_edges_draw(const spl_contact_edges *self, spl_layer_sink sink, void *context);

#endif
