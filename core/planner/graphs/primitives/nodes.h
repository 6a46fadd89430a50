/* The nodes of one tree of moves, and the bins that they hold. */
#ifndef SPL_PRIMITIVES_NODES_H
#define SPL_PRIMITIVES_NODES_H

#include "core/planner/graphs/primitives/bins.h"
#include "core/planner/search/search.h"

/* The first three stand for no state. The end's own states follow. */
enum { SPL_MOVES_ROOT, SPL_MOVES_TARGET, SPL_MOVES_PLACEHOLDER, SPL_MOVES_END };

typedef enum spl_move_stage {
    SPL_MOVE_OPEN,
    SPL_MOVE_DROPPED,
    SPL_MOVE_REACHED, /* the sensor has confirmed the move to it */
    SPL_MOVE_SETTLED
} spl_move_stage;

typedef struct spl_move_node {
    double cost; /* from the tree's end */
    uint64_t bin;
    uint32_t parent; /* SPL_NONE at the end itself */
    int16_t level;   /* of the bin */
    uint8_t stage;
    int8_t gear; /* in which the robot is there; 0 at the end itself, and if gears have no price */
} spl_move_node;

typedef struct spl_move_nodes {
    spl_search search;
    const spl_bins *bins;
    const spl_query *query;
    double ceiling; /* no path that costs this much is wanted */
    SPL_ARRAY(spl_move_node) all;
    SPL_ARRAY(double) states;
    spl_table holders; /* by bin */
} spl_move_nodes;

static inline const double *spl_move_state(const spl_move_nodes *nodes, uint32_t node) {
    return &nodes->states.items[node * nodes->search.robot->state_size];
}

static inline double spl_move_heuristic(const spl_move_nodes *nodes, uint32_t node) {
    return nodes->search.nodes.items[node].heuristic;
}

static inline bool spl_move_is_promising(const spl_move_nodes *nodes, uint32_t node) {
    return nodes->all.items[node].cost + spl_move_heuristic(nodes, node) < nodes->ceiling;
}

/* The direct or the cheapest motion between a node and a state that is farther from the tree's end,
 * and its pieces. There are none if there is no such motion. A move is always direct. */
static inline spl_pieces spl_move_motion(const spl_move_nodes *nodes, uint32_t node,
                                         const double *state, bool is_direct, spl_motion *motion) {
    spl_robot *robot = nodes->search.robot;
    const double *from = nodes->search.backward ? state : spl_move_state(nodes, node);
    const double *to = nodes->search.backward ? spl_move_state(nodes, node) : state;
    if (is_direct) {
        return spl_direct_motion(robot, from, to, motion);
    }
    return spl_motions(robot, from, to, motion, 1) > 0 ? spl_motion_pieces(robot, from, to, motion)
                                                       : (spl_pieces){0};
}

#endif
