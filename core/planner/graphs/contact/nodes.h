/* The contact graph's nodes: the query's ends, and states in which the body touches an obstacle. */
#ifndef SPL_CONTACT_NODES_H
#define SPL_CONTACT_NODES_H

#include "core/planner/graphs/contact/blocked_arcs.h"
#include "core/planner/search/search.h"

typedef struct spl_contact_node {
    uint32_t obstacle; /* or the bound that it touches; SPL_CLEAR if it touches none */
    bool is_joined;    /* the searcher may have seen it */
    spl_contact contact;
    spl_blocked_arcs blocked;
} spl_contact_node;

typedef struct spl_contact_nodes {
    spl_search search;
    spl_query query;
    uint32_t placeholder; /* of every deferral; its heuristic is 0 */
    /* A goal that is only a position is a hub, joined at no cost to the states there and to no
     * other. Otherwise this is SPL_NONE. */
    uint32_t hub;
    SPL_ARRAY(spl_contact_node) all;
    SPL_ARRAY(double) states;
    SPL_ARRAY(double) bounds; /* the memory behind spl_nodes_bound() */
} spl_contact_nodes;

/* Readies zeroed nodes. Close them even if this fails. */
bool spl_nodes_open(spl_contact_nodes *nodes, spl_robot *robot, const spl_graph_rules *rules,
                    void *graph);
void spl_nodes_close(spl_contact_nodes *nodes);

void spl_nodes_reset(spl_contact_nodes *nodes);

static inline const double *spl_node_state(const spl_contact_nodes *nodes, uint32_t node) {
    return &nodes->states.items[node * nodes->search.robot->state_size];
}

/* These give the new id, or SPL_NONE if there is no memory. The second is for a state that touches
 * nothing, and so is an end. */
uint32_t spl_nodes_add(spl_contact_nodes *nodes, const double *state, spl_contact_node node);
uint32_t spl_nodes_add_free(spl_contact_nodes *nodes, const double *state);

/* Bounds the costs between a node and some states, which lie toward the target from it if it
 * `is_rootward`. The bounds last until the next call; NULL if there is no memory. */
const double *spl_nodes_bound(spl_contact_nodes *nodes, uint32_t node, bool is_rootward,
                              const double *states, size_t count);

void spl_nodes_set_heuristics(spl_contact_nodes *nodes, uint32_t first, uint32_t end);

/* Makes sure that a deferral at a node, which is SPL_NONE until it is needed, costs no more. */
void spl_nodes_defer(spl_contact_nodes *nodes, uint32_t node, uint32_t *deferral, double cost);

/* Up to what estimate deferred work is done at once, when the search has come to this one. */
double spl_nodes_lookahead(const spl_contact_nodes *nodes, double estimate);

#endif
