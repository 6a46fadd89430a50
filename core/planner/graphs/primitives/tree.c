/* Growing a tree of moves. */
#include "core/planner/graphs/primitives/tree.h"

#include "core/planner/search/lazy.h"

/* The cost of a deferral that is to come after all else. */
#define LAST_OF_ALL 1e100

/* What the rest of a path from a state is expected to cost. */
static double estimate(const spl_move_tree *tree, const double *state) {
    const spl_robot *robot = tree->nodes.search.robot;
    const spl_query *query = tree->nodes.query;
    const bool backward = tree->nodes.search.backward;
    double bound = 0;
    if (backward) {
        spl_lower_bounds(robot, query->start, 0, state, 0, 1, &bound);
    } else if (!query->goal_is_position) {
        spl_lower_bounds(robot, state, 0, query->goal, 0, 1, &bound);
    }
    const spl_vec centre = spl_disc_centre(&tree->guide->disc, robot, state);
    const double at[3] = {centre.x, centre.y, robot->dimensions == 3 ? state[2] : 0};
    return spl_max(bound, tree->nodes.bins->rate * spl_field_distance(tree->field, at, !backward));
}

static uint32_t add_node(spl_move_nodes *nodes, const double *state, spl_move_node node,
                         double heuristic) {
    const spl_robot *robot = nodes->search.robot;
    if (!SPL_RESERVE(robot->host, &nodes->states, nodes->states.count + robot->state_size) ||
        !SPL_RESERVE(robot->host, &nodes->all, nodes->all.count + 1)) {
        return SPL_NONE;
    }
    const uint32_t id = spl_search_add_node(&nodes->search, heuristic);
    if (id != SPL_NONE) {
        memcpy(&nodes->states.items[nodes->states.count], state, robot->state_size * sizeof *state);
        nodes->states.count += robot->state_size;
        nodes->all.items[nodes->all.count++] = node;
    }
    return id;
}

/* Until there is a path to beat, a bin is never taken twice. */
static bool is_bin_open(const spl_move_nodes *nodes, uint64_t bin, double cost) {
    const uint32_t holder = spl_table_get(&nodes->holders, bin);
    return holder == SPL_ABSENT ||
           cost + SPL_REOPENING_GAIN * nodes->ceiling < nodes->all.items[holder].cost;
}

static bool take_bin(spl_move_nodes *nodes, uint64_t bin, uint32_t node) {
    uint32_t *holder = spl_table_at(&nodes->holders, nodes->search.scene->host, bin);
    if (holder) {
        *holder = node;
    }
    return holder;
}

/* A move is short, so its soft cost is taken at its far end. */
static double surcharge_of(const spl_move_nodes *nodes, uint32_t from, const double *state,
                           int gear) {
    spl_robot *robot = nodes->search.robot;
    const double rate = robot->has_soft_costs ? spl_soft_rate(robot, state) : 0;
    return spl_cusp_cost(robot, nodes->all.items[from].gear, gear) +
           (rate > 0 ? rate * spl_distance(spl_move_state(nodes, from), state, robot->dimensions)
                     : 0);
}

static void add_move(spl_move_tree *tree, uint32_t from, const double *state, double cost,
                     int level, int gear) {
    spl_move_nodes *nodes = &tree->nodes;
    const spl_move_node *parent = &nodes->all.items[from];
    spl_move_node node = {
        .parent = from, .level = (int16_t)level, .gear = (int8_t)(gear != 0 ? gear : parent->gear)};
    node.bin = spl_bin_of(nodes->bins, state, level, node.gear);
    if (!spl_box_holds(&nodes->search.robot->region, state, nodes->search.robot->dimensions) ||
        !is_bin_open(nodes, node.bin, parent->cost + cost)) {
        return;
    }
    cost += surcharge_of(nodes, from, state, gear);
    node.cost = parent->cost + cost;
    const double rest = estimate(tree, state);
    if (node.cost + rest < nodes->ceiling) {
        spl_search_add_edge(&nodes->search, from, add_node(nodes, state, node, rest), cost,
                            SPL_NONE);
        tree->open++;
    }
}

/* Senses the move to a node, and gives its cost. That is infinite if it is blocked; if it gets some
 * way even so, and the robot could back off again, that part becomes a move of its own. */
static double drive(spl_move_tree *tree, uint32_t id) {
    const spl_move_nodes *nodes = &tree->nodes;
    spl_robot *robot = nodes->search.robot;
    const bool backward = nodes->search.backward;
    const spl_move_node node = nodes->all.items[id];
    const double *near = spl_move_state(nodes, node.parent);
    const double *far = spl_move_state(nodes, id);
    spl_motion motion = {0};
    const double share =
        spl_clear_share(robot, spl_move_motion(nodes, node.parent, far, true, &motion), backward);
    double state[SPL_STATE_LIMIT];
    if (tree->guide->reverses && share < 1 && share >= SPL_LEAST_MOVE &&
        spl_motion_state(robot, backward ? far : near, backward ? near : far, &motion,
                         backward ? 1 - share : share, state)) {
        add_move(tree, node.parent, state, share * motion.cost,
                 node.level - (share < 0.5 && node.level > 0), node.gear);
    }
    tree->work++;
    return share == 1 ? motion.cost + surcharge_of(nodes, node.parent, far, node.gear) : INFINITY;
}

static spl_verdict price_move(spl_move_tree *tree, uint32_t edge) {
    spl_move_nodes *nodes = &tree->nodes;
    const spl_edge ends = nodes->search.edges.items[edge];
    const spl_move_node before = nodes->all.items[ends.to];
    const bool is_wanted =
        spl_move_is_promising(nodes, ends.to) && is_bin_open(nodes, before.bin, before.cost);
    const double cost = is_wanted ? drive(tree, ends.to) : INFINITY;
    spl_move_node *node = &nodes->all.items[ends.to];
    tree->open--;
    node->cost = nodes->all.items[ends.from].cost + cost;
    node->stage = cost < INFINITY && take_bin(nodes, node->bin, ends.to) ? SPL_MOVE_REACHED
                                                                         : SPL_MOVE_DROPPED;
    return node->stage == SPL_MOVE_REACHED && cost <= ends.cost * (1 + SPL_SPLIT_COST_ROUNDING)
               ? SPL_EDGE_TRUSTED
               : spl_search_raise(&nodes->search, edge, cost);
}

static void suspend_if_due(spl_move_tree *tree, uint32_t edge) {
    if (tree->work >= tree->suspend_at) {
        tree->suspend_at = SIZE_MAX;
        spl_search_suspend(&tree->nodes.search, edge, 0);
    }
}

static spl_verdict price(void *context, uint32_t edge) {
    spl_move_tree *tree = context;
    const uint32_t to = tree->nodes.search.edges.items[edge].to;
    if (tree->nodes.all.items[to].stage >= SPL_MOVE_REACHED) {
        return SPL_EDGE_TRUSTED;
    }
    suspend_if_due(tree, edge);
    tree->work += to == SPL_MOVES_TARGET;
    return to == SPL_MOVES_TARGET ? spl_joins_price(&tree->joins, edge) : price_move(tree, edge);
}

/* Adds a node's moves at a level, and leaves the next finer one to the reserves. Long moves are
 * those of the level above. */
static void branch(spl_move_tree *tree, uint32_t node, int level, bool are_long) {
    const spl_move_nodes *nodes = &tree->nodes;
    spl_robot *robot = nodes->search.robot;
    double state[SPL_STATE_LIMIT];
    memcpy(state, spl_move_state(nodes, node), robot->state_size * sizeof *state);
    const bool is_pose = spl_state_is_pose(robot); /* so that the moves at the origin will do */
    spl_move_set *moves = &tree->moves[level + are_long - SPL_FINEST_LEVEL];
    if (!is_pose || moves->count == 0) {
        const double origin[4] = {0};
        spl_moves_find(moves, robot, is_pose ? origin : state, nodes->query->goal,
                       nodes->search.backward, spl_stride_at(nodes->bins, level + are_long));
    }
    const spl_vec facing = spl_facing(robot, state);
    for (size_t i = 0; i < moves->count; i++) {
        const double *next = &moves->ends.items[i * robot->state_size];
        double pose[4];
        if (is_pose) {
            spl_pose_place(robot, state, facing, next, pose);
        }
        add_move(tree, node, is_pose ? pose : next, moves->costs[i], level, moves->gears[i]);
    }
    spl_reserves_add(&tree->reserves, nodes, node, (level < 0 ? level : 0) - 1);
}

static bool branch_from_reserves(spl_move_tree *tree, bool are_long) {
    int level = 0;
    const uint32_t node = spl_reserves_take(&tree->reserves, &tree->nodes, &level);
    if (node != SPL_NONE) {
        branch(tree, node, level, are_long);
    }
    return node != SPL_NONE;
}

/* The coarsest level, up to one above its own, for which a node has a bin of clearance in the known
 * map. */
static int level_with_room(const spl_move_nodes *nodes, uint32_t node) {
    const spl_robot *robot = nodes->search.robot;
    spl_piece still = spl_state_piece(robot, spl_move_state(nodes, node));
    int level = nodes->all.items[node].level;
    for (level += level<SPL_COARSEST_LEVEL; level> 0; level--) {
        still.deviation = spl_bin_side(nodes->bins, level);
        if (spl_robot_check(robot, &still, 1, 0) == SPL_CLEAR) {
            return level;
        }
    }
    return 0;
}

static void expand(void *context, uint32_t id, uint32_t edge, double cost) {
    (void)edge, (void)cost;
    spl_move_tree *tree = context;
    spl_move_nodes *nodes = &tree->nodes;
    const spl_move_node node = nodes->all.items[id];
    if (node.stage != SPL_MOVE_REACHED) {
        return;
    }
    nodes->all.items[id].stage = SPL_MOVE_SETTLED;
    spl_joins_add(&tree->joins, id);

    /* A fine move is worth a coarse branching only if it has got somewhere new. */
    if (node.level < 0) {
        const uint64_t bin = spl_bin_of(nodes->bins, spl_move_state(nodes, id), 0, node.gear);
        if (!is_bin_open(nodes, bin, node.cost) || !take_bin(nodes, bin, id)) {
            spl_reserves_add(&tree->reserves, nodes, id, node.level);
            return;
        }
    }
    branch(tree, id, level_with_room(nodes, id), false);
    tree->patience += tree->branched++ < SPL_PATIENT_NODES ? SPL_NODE_PATIENCE : 1;

    /* While the search makes no headway, the finer levels get as much work as it does. */
    const double heuristic = spl_move_heuristic(nodes, id);
    tree->stalled = heuristic < tree->nearest ? 0 : tree->stalled + 1;
    tree->nearest = spl_min(tree->nearest, heuristic);
    if (tree->stalled > SPL_STALLED_NODES) {
        branch_from_reserves(tree, false);
    }
}

/* Nothing is left but the reserves, so the end is hemmed in. A multi-point turn goes from contact
 * to contact, which long moves do sooner. With a path in hand, the caller's budget ends the search.
 */
static double resume(void *context, uint32_t deferral) {
    spl_move_tree *tree = context;
    suspend_if_due(tree, deferral);
    if (tree->patience == 0 || !branch_from_reserves(tree, tree->guide->reverses)) {
        return INFINITY;
    }
    tree->patience -= tree->nodes.ceiling == INFINITY;
    return tree->nodes.search.edges.items[deferral].cost * (1 + SPL_SPLIT_COST_ROUNDING);
}

/* The moves have been sensed already. */
static uint32_t sense(void *context, uint32_t edge) {
    const spl_move_tree *tree = context;
    return tree->nodes.search.edges.items[edge].to == SPL_MOVES_TARGET
               ? spl_joins_sense(&tree->joins, edge)
               : SPL_CLEAR;
}

static void grow(void *context, spl_collision collision) {
    spl_search_change(&((spl_move_tree *)context)->nodes.search, collision.edge, INFINITY);
}

bool spl_move_tree_open(spl_move_tree *tree, spl_robot *robot, const spl_bins *bins,
                        spl_distance_field *field, const spl_move_tree *other) {
    static const spl_graph_rules rules = {
        .price = price, .expand = expand, .resume = resume, .sense = sense, .grow = grow};
    tree->nodes.bins = bins;
    tree->field = field;
    tree->joins = (spl_joins){.nodes = &tree->nodes, .other = &other->joins};
    return spl_search_open(&tree->nodes.search, robot, &rules, tree);
}

void spl_move_tree_close(spl_move_tree *tree) {
    if (!tree->nodes.search.scene) {
        return;
    }
    spl_host *host = tree->nodes.search.scene->host;
    spl_search_close(&tree->nodes.search);
    SPL_RELEASE(host, &tree->nodes.all);
    SPL_RELEASE(host, &tree->nodes.states);
    spl_table_release(&tree->nodes.holders, host);
    spl_table_release(&tree->joins.sectors, host);
    spl_reserves_release(&tree->reserves, host);
    spl_samples_release(&tree->samples, host);
    for (size_t i = 0; i < SPL_LEVELS; i++) {
        SPL_RELEASE(host, &tree->moves[i].ends);
    }
}

static void add_end(spl_move_tree *tree, const double *state) {
    const spl_move_node node = {.parent = SPL_NONE, .stage = SPL_MOVE_REACHED};
    const uint32_t id = add_node(&tree->nodes, state, node, estimate(tree, state));
    spl_search_add_edge(&tree->nodes.search, SPL_MOVES_ROOT, id, 0, SPL_NONE);
}

void spl_move_tree_plant(spl_move_tree *tree, const spl_query *query, const spl_guide *guide,
                         bool at_goal) {
    spl_move_nodes *nodes = &tree->nodes;
    spl_search *search = &nodes->search;
    const double *end = at_goal ? query->goal : query->start;
    search->backward = at_goal;
    search->view.weight *=
        search->robot->info->cost_per_length > 0 ? SPL_TREE_WEIGHT : SPL_UNRATED_WEIGHT;
    nodes->query = query;
    nodes->all.count = nodes->states.count = tree->open = tree->work = tree->stalled =
        tree->branched = 0;
    tree->nearest = INFINITY;
    tree->guide = guide;
    tree->patience = guide->reverses ? SPL_REVERSING_PATIENCE : 0;
    spl_table_clear(&nodes->holders);
    spl_table_clear(&tree->joins.sectors);
    spl_reserves_clear(&tree->reserves);
    for (size_t i = 0; i < SPL_LEVELS; i++) {
        tree->moves[i].count = 0;
    }
    for (uint32_t id = 0; id < SPL_MOVES_END; id++) {
        if (add_node(nodes, end, (spl_move_node){.stage = SPL_MOVE_DROPPED}, 0) == SPL_NONE) {
            return;
        }
    }
    search->view.root = SPL_MOVES_ROOT;
    search->view.target = SPL_MOVES_TARGET;
    spl_search_defer(search, SPL_MOVES_ROOT, SPL_MOVES_PLACEHOLDER, LAST_OF_ALL, SPL_NONE);
    add_end(tree, end);
    if (at_goal && query->goal_is_position &&
        spl_sample_position(search->robot, end, 0, &tree->samples)) {
        for (size_t i = 0; i < tree->samples.count; i++) {
            add_end(tree, &tree->samples.states.items[i * search->robot->state_size]);
        }
    }
}

spl_outcome spl_move_tree_grow(spl_move_tree *tree, size_t work, double ceiling) {
    tree->suspend_at = tree->work + work;
    tree->nodes.ceiling = ceiling;
    return spl_lazy_search(&tree->nodes.search).outcome;
}

void spl_move_tree_review(spl_move_tree *tree) {
    spl_move_nodes *nodes = &tree->nodes;
    for (uint32_t id = 0; id < nodes->all.count && !spl_scene_halted(nodes->search.scene); id++) {
        if (nodes->all.items[id].stage != SPL_MOVE_DROPPED) {
            spl_search_set_heuristic(&nodes->search, id, estimate(tree, spl_move_state(nodes, id)));
        }
    }
    spl_reserves_sort(&tree->reserves, nodes);
}
