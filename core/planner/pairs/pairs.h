/* The sparse graph for sampled boundaries. Its nodes are the boundary states of the known
 * obstacles, and any pair of them is an edge, which gets dearer in steps as the search needs it.
 *
 * Most states and most pairs are too far out of the way ever to be needed, and wait behind a
 * horizon: an edge that leads nowhere, and is as dear as the cheapest path by any of them could be.
 * When the search comes to verify a horizon, it recedes, and lets some of them in. */
#ifndef SPL_PLANNER_PAIRS_H
#define SPL_PLANNER_PAIRS_H

#include "core/planner/graph.h"
#include "core/planner/pairs/corridor.h"
#include "core/planner/pairs/escape.h"
#include "core/planner/pairs/leeway.h"

typedef struct spl_pair_node {
    uint32_t obstacle; /* or the bound that it touches; SPL_CLEAR for an end */
    uint32_t fan;      /* SPL_NONE until it is expanded */
    bool is_joined;    /* the searcher may have seen it */
    spl_contact contact;
    spl_post post; /* if there is a corridor */
    spl_leeway leeway;
} spl_pair_node;

/* A pair that is not yet an edge. */
typedef struct spl_pair_offer {
    uint32_t to;
    float bound;
} spl_pair_offer;

/* The pairs that leave an expanded node. */
typedef struct spl_pair_fan {
    uint32_t node;
    uint32_t offered; /* it has an offer or an edge to every node below this */
    uint32_t horizon; /* SPL_NONE until it is needed */
    double cost;      /* at which the node was last settled */
    double reach;     /* the estimate, from the node on, up to which offers become edges */
    SPL_ARRAY(spl_pair_offer) offers;
} spl_pair_fan;

/* How much is known of an edge that is more than a lower bound. */
typedef enum spl_pair_stage {
    SPL_PAIR_COSTED, /* its cheapest motion is blocked, and it has only the cost of the next */
    SPL_PAIR_EXACT,  /* its cheapest motion that is not known to be blocked */
    SPL_PAIR_SENSED, /* that motion is confirmed by the sensor */
    SPL_PAIR_FREE,   /* it joins a goal that is only a position to one of the states there */
    SPL_PAIR_VACANT  /* all its motions were blocked, and the record is for another edge to take */
} spl_pair_stage;

/* What an edge has once it is exact. */
typedef struct spl_pair_motion {
    spl_motion motion;
    double next_cost; /* of the motion after the cheapest; infinite if there is none */
    uint32_t edge;    /* or the next vacancy */
    uint32_t checked; /* it is clear of the known obstacles below this id; SPL_NONE if unchecked */
    uint8_t rank;     /* how many cheaper motions are blocked */
    uint8_t stage;
} spl_pair_motion;

static inline bool spl_pair_has_motion(const spl_pair_motion *exact) {
    return exact->stage == SPL_PAIR_EXACT || exact->stage == SPL_PAIR_SENSED;
}

/* A boundary state that is not a node. */
typedef struct spl_spare {
    double estimate; /* bounds a path through it; infinite if it lies in another obstacle */
    uint32_t obstacle;
    spl_contact contact;
    spl_post post;
} spl_spare;

/* The boundary states that wait behind the root's second horizon. */
typedef struct spl_reserve {
    SPL_ARRAY(spl_spare) spares;
    SPL_ARRAY(double) states;
    double admitted;  /* the estimate up to which states become nodes */
    uint32_t horizon; /* SPL_NONE until it is needed */
} spl_reserve;

typedef struct spl_pairs {
    spl_search search;
    spl_query query;
    bool senses_edges; /* rather than only whole paths */
    uint32_t level;    /* of the sampling */
    uint32_t start;    /* the ends' nodes */
    uint32_t goal;
    uint32_t beyond; /* the node at the end of every horizon, whose heuristic is 0 */
    bool goal_is_position;
    bool shuffles; /* the ends have ways out by short moves among the nodes, if there are any */
    bool has_reconsidered; /* on getting into difficulty with this query */
    bool is_hopeless;      /* the query has been shown to have no way */
    uint32_t patience;     /* how many more motions may be blocked before the ends are compared */
    size_t work; /* on this query: one for each pair, and several for each blocked motion */

    SPL_ARRAY(spl_pair_node) nodes;
    SPL_ARRAY(double) states;
    SPL_ARRAY(spl_pair_fan) fans;
    uint32_t expanded;             /* how many of the fans are in use */
    SPL_ARRAY(uint32_t) motion_of; /* by edge; SPL_NONE if it is only a bound, or is blocked */
    SPL_ARRAY(spl_pair_motion) motions;
    uint32_t vacancy;  /* the first among the motions, or SPL_NONE */
    spl_table sampled; /* the obstacles and bounds that have nodes */
    spl_reserve reserve;

    spl_samples samples;
    spl_escape escape;
    SPL_ARRAY(double) bounds;
} spl_pairs;

static inline const double *spl_pair_state(const spl_pairs *graph, uint32_t node) {
    return &graph->states.items[node * graph->search.scene->state_size];
}

/* A goal that is only a position is a hub, joined at no cost to the states there and no other. */
static inline bool spl_pairs_is_hub(const spl_pairs *graph, uint32_t node) {
    return graph->goal_is_position && node == graph->goal;
}

static inline bool spl_pairs_gave_up(const spl_pairs *graph) {
    const spl_query *query = &graph->query;
    return (query->obstacle_limit > 0 && graph->sampled.count > query->obstacle_limit) ||
           (query->work_limit > 0 && graph->work > query->work_limit);
}

/* Whether the search has got about freely. If it has failed, the fault is then at the other end. */
static inline bool spl_pairs_roamed(const spl_pairs *graph) {
    return 4 * (size_t)graph->expanded > graph->nodes.count;
}

static inline bool spl_pairs_may_have_way(spl_pairs *graph) {
    spl_query *query = &graph->query;
    if (query->may_have_way) {
        graph->is_hopeless = !query->may_have_way(query->context, query);
        query->may_have_way = NULL;
    }
    return !graph->is_hopeless;
}

/* pair_corridor.c: what a corridor changes. Without one, these allow everything. */

/* Whether any state of an obstacle can be in the corridor. Call it before locating them. */
bool spl_pairs_focus(spl_pairs *graph, uint32_t met);

/* The post of a state that touches nothing, and so is an end or grew out of one. */
spl_post spl_pairs_end_post(const spl_pairs *graph, const double *state);

/* Whether there may be an edge from one node to the other. */
static inline bool spl_pairs_may_join(const spl_pairs *graph, uint32_t from, uint32_t to) {
    const spl_pair_node *nodes = graph->nodes.items;
    const bool backward = graph->search.backward;
    return !graph->query.corridor ||
           spl_corridor_joins(graph->query.corridor, &nodes[backward ? to : from].post,
                              &nodes[backward ? from : to].post);
}

/* What the way along the corridor costs at least, between a post and the target or the root. */
double spl_pairs_way(const spl_pairs *graph, spl_post post, bool to_target);

/* Tells the corridor that the search has got to a node. */
void spl_pairs_note_progress(const spl_pairs *graph, uint32_t node);

/* Whether a search that found nothing got no farther from its root than the corridor is wide. Then
 * a wider one would fare no better. */
bool spl_pairs_are_boxed_in(const spl_pairs *graph);

/* How far along the corridor the path that was found loses the most on the disc's. */
double spl_pairs_worst_loss(const spl_pairs *graph);

/* pair_bends.c */

/* Adds poses at the corridor's bends, and samples the obstacles that it bends round. */
void spl_pairs_sample_bends(spl_pairs *graph);

/* pair_nodes.c */

/* These give the new id, or SPL_NONE if there is no memory. */
uint32_t spl_pairs_add_node(spl_pairs *graph, const double *state, spl_pair_node node);
uint32_t spl_pairs_add_edge(spl_pairs *graph, uint32_t from, uint32_t to, double cost);

/* Bounds the costs between a node and some states, which lie toward the target from it if it
 * `is_rootward`. The bounds last until the next call; NULL if there is no memory. */
const double *spl_pairs_bound(spl_pairs *graph, uint32_t node, bool is_rootward,
                              const double *states, size_t count);

/* Adds the start's node, or the goal's, and gives it. */
uint32_t spl_pairs_add_end(spl_pairs *graph, bool is_goal);

/* Sets the heuristics of the nodes from `first` on, and gives them edges from all that have been
 * expanded. */
void spl_pairs_join(spl_pairs *graph, uint32_t first);
void spl_pairs_set_heuristics(spl_pairs *graph, uint32_t first, uint32_t end);

/* Adds the states along some ways out of an end. False if the robot cannot shuffle. */
bool spl_pairs_add_escapes(spl_pairs *graph, bool is_goal);

/* Makes sure that a node's horizon, which is SPL_NONE until it is needed, costs no more. */
void spl_pairs_lower_horizon(spl_pairs *graph, uint32_t node, uint32_t *horizon, double cost);

/* Up to what estimate a horizon recedes, when the search has come to this one. */
double spl_pairs_allowance(const spl_pairs *graph, double estimate);

/* pair_offers.c */

bool spl_pairs_expand(spl_graph *view, uint32_t node, uint32_t edge, double cost);

/* Offers a fan the nodes that are new to it. */
void spl_pairs_offer(spl_pairs *graph, spl_pair_fan *fan);

/* Makes more edges, now that the search has come to a node's horizon. Gives its new cost. */
double spl_pairs_widen_fan(spl_pairs *graph, uint32_t node);

/* Estimates the offers afresh, after the target has moved. */
void spl_pairs_review_fans(spl_pairs *graph);

/* pair_reserve.c */

/* Takes the boundary states of an obstacle or bound that has got in the way, unless it has them. */
void spl_pairs_sample(spl_pairs *graph, uint32_t met);

/* Admits more states as nodes, now that the search has come to the horizon. Gives its new cost. */
double spl_pairs_widen(spl_pairs *graph);

/* Estimates the reserve afresh, after the target has moved or obstacles have gone. */
void spl_pairs_review(spl_pairs *graph);

/* pair_edges.c */

spl_verdict spl_pairs_verify(spl_graph *view, uint32_t edge);

/* Senses the path that the search found, from the start forward, until something blocks it. */
bool spl_pairs_confirm(spl_pairs *graph);

void spl_pairs_update(spl_search *search, const spl_change *change);

/* Puts an exact edge's pieces in the scene. */
bool spl_pairs_pieces(spl_pairs *graph, const spl_pair_motion *exact);

#endif
