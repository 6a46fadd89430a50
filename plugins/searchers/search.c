/* Best-first search over edges that are verified lazily, and its repair. */
#include "plugins/searchers/search.h"

#include "plugins/searchers/predecessors.h"

/* Most searches never outgrow this, and so allocate once. */
enum { INITIAL_NODES = 256 };

/* Costs that differ by less than this share are equal but for rounding. */
#define COST_EPSILON 1e-12

/* The last bits of a key, dropped so that sums which differ only by rounding mostly tie. */
#define KEY_ROUNDING_BITS UINT64_C(0xFF)

/* For tree_count_work(): the rough cost, in steps, of each thing that a search does. */
enum { EDGE_STEPS = 1, REKEY_STEPS = 4, CHANGE_STEPS = 4, ORPHAN_STEPS = 8, ADVANCE_STEPS = 16 };

/* New nodes and edges take a step each, and are counted this many at a time. */
enum { SYNC_BATCH = 1024 };

bool search_open(const void *self, spl_host *host, void **session) {
    (void)self;
    search_tree *tree = spl_allocate(host, 1, sizeof *tree);
    if (!tree) {
        return false;
    }
    tree->host = host;
    search_reset(tree);
    *session = tree;
    return true;
}

void search_close(void *session) {
    search_tree *tree = session;
    SPL_RELEASE(tree->host, &tree->labels);
    SPL_RELEASE(tree->host, &tree->queue);
    SPL_RELEASE(tree->host, &tree->positions);
    predecessors_release(tree);
    SPL_RELEASE(tree->host, &tree->orphans);
    spl_free(tree->host, tree);
}

void search_reset(void *session) {
    search_tree *tree = session;
    tree->labels.count = tree->queue.count = 0;
    predecessors_clear(tree);
    tree->unexpanded = SPL_NONE;
    tree->km = 0;
    tree->stopped = false;
}

uint32_t search_parent(const void *session, uint32_t node) {
    const search_tree *tree = session;
    return node < tree->labels.count ? tree->labels.items[node].parent : SPL_NONE;
}

static inline uint64_t key_of(const search_tree *tree, double estimate) {
    return heap_key(estimate + tree->graph->weight * tree->km) & ~KEY_ROUNDING_BITS;
}

/* Of equal keys, the greater cost so far comes first. For a settled node the weight applies to that
 * cost too, which puts off settling it again for as long as the bound on the path allows. */
static inline heap_entry entry_of(const search_tree *tree, uint32_t node) {
    const tree_label *label = &tree->labels.items[node];
    const double weight = tree->graph->weight;
    const double so_far = label->g < INFINITY ? weight * label->rhs : label->rhs;
    return (heap_entry){key_of(tree, so_far + weight * tree->graph->nodes[node].heuristic),
                        (~heap_key(label->rhs) & ~UINT64_C(0xFFFFFFFF)) | node};
}

/* Puts a node in the queue, or moves it, by its rhs. */
static inline void enqueue(search_tree *tree, uint32_t node) {
    heap_entry *queue = tree->queue.items;
    const heap_entry entry = entry_of(tree, node);
    const uint32_t position = tree->positions.items[node];
    if (position != SPL_NONE && heap_before(queue[position], entry)) {
        heap_sift_down(queue, tree->queue.count, tree->positions.items, position, entry);
    } else {
        heap_sift_up(queue, tree->positions.items,
                     position == SPL_NONE ? tree->queue.count++ : position, entry);
    }
}

/* Takes a node off the queue, if it is on it, until an edge improves on its g. */
static inline void dequeue(search_tree *tree, uint32_t node) {
    tree_label *label = &tree->labels.items[node];
    label->rhs = label->g * (1 - COST_EPSILON);
    label->rhs_edge = SPL_NONE;
    const uint32_t position = tree->positions.items[node];
    if (position == SPL_NONE) {
        return;
    }
    heap_entry *queue = tree->queue.items;
    const heap_entry last = queue[--tree->queue.count];
    if (position > 0 && heap_before(last, queue[position])) {
        heap_sift_up(queue, tree->positions.items, position, last);
    } else {
        heap_sift_down(queue, tree->queue.count, tree->positions.items, position, last);
    }
    tree->positions.items[node] = SPL_NONE;
}

void search_rekey(search_tree *tree, spl_graph *graph) {
    tree->graph = graph;
    tree->km = 0;
    heap_entry *queue = tree->queue.items;
    for (size_t position = tree->queue.count;
         position-- > 0 && tree_count_work(tree, REKEY_STEPS);) {
        heap_sift_down(queue, tree->queue.count, tree->positions.items, position,
                       entry_of(tree, heap_id(queue[position])));
    }
}

static inline void relax(search_tree *tree, uint32_t edge) {
    const double cost = tree_cost_via(tree, edge);
    const uint32_t node = tree->graph->edges[edge].to;
    tree_label *label = &tree->labels.items[node];
    predecessors_note(tree, label, edge, cost);
    if (cost < label->rhs) {
        label->rhs = cost;
        label->rhs_edge = edge;
        enqueue(tree, node);
    }
}

/* Recomputes an rhs that is out of date: LPA*'s UpdateVertex. */
static inline void update_rhs(search_tree *tree, uint32_t node) {
    const uint32_t edge = predecessors_best(tree, node);
    const double cost = edge == SPL_NONE ? INFINITY : tree_cost_via(tree, edge);
    tree_label *label = &tree->labels.items[node];
    if (cost < label->g * (1 - COST_EPSILON)) {
        label->rhs = cost;
        label->rhs_edge = edge;
        enqueue(tree, node);
    } else {
        dequeue(tree, node);
    }
}

/* Queues a settled node at its old g, which is a lower bound on its new rhs. */
static void orphan(search_tree *tree, uint32_t node) {
    tree->labels.items[node].g = INFINITY;
    tree->labels.items[node].parent = SPL_NONE;
    enqueue(tree, node);
    uint32_t *listed = SPL_PUSH(tree->host, &tree->orphans);
    if (listed) {
        *listed = node;
    } else {
        tree->stopped = true;
    }
}

/* Unsettles a node and all its descendants. Doing so at once, and not in order of key, leaves no
 * cycle of zero-cost edges whose nodes are each other's parents. */
static void prune(search_tree *tree, uint32_t top) {
    const spl_edge *edges = tree->graph->edges;
    tree->orphans.count = 0;
    orphan(tree, top);
    while (tree->orphans.count > 0 && tree_count_work(tree, ORPHAN_STEPS)) {
        const uint32_t node = tree->orphans.items[--tree->orphans.count];
        for (uint32_t e = tree->graph->nodes[node].first_out;
             e != SPL_NONE && tree_count_work(tree, EDGE_STEPS); e = edges[e].next_out) {
            if (tree->labels.items[edges[e].to].parent == e) {
                orphan(tree, edges[e].to);
            }
        }
    }
}

static bool sync_nodes(search_tree *tree) {
    const size_t count = tree->graph->node_count;
    const size_t capacity = count > INITIAL_NODES ? count : INITIAL_NODES;
    if (!SPL_RESERVE(tree->host, &tree->labels, capacity) ||
        !SPL_RESERVE(tree->host, &tree->queue, capacity) ||
        !SPL_RESERVE(tree->host, &tree->positions, capacity)) {
        tree->stopped = true;
        return false;
    }
    for (size_t node = tree->labels.count; node < count; node++) {
        if (node % SYNC_BATCH == SYNC_BATCH - 1 && !tree_count_work(tree, SYNC_BATCH)) {
            return false;
        }
        tree->labels.items[node] = (tree_label){INFINITY, INFINITY, SPL_NONE, SPL_NONE, SPL_NONE};
        tree->positions.items[node] = SPL_NONE;
    }
    tree->labels.count = count;
    return true;
}

static void sync_changes(search_tree *tree) {
    spl_graph *graph = tree->graph;
    for (size_t i = 0; i < graph->change_count && tree_count_work(tree, CHANGE_STEPS); i++) {
        const uint32_t edge = graph->changes[i];
        tree_label *label = &tree->labels.items[graph->edges[edge].to];
        label->rhs_edge = label->rhs_edge == edge ? SPL_NONE : label->rhs_edge;
        if (label->parent == edge) {
            prune(tree, graph->edges[edge].to);
        }
        relax(tree, edge);
    }
    graph->change_count = 0;
}

/* Catches up with the graph, as after every callback. False if the search must stop. */
static inline bool sync_graph(search_tree *tree) {
    const spl_graph *graph = tree->graph;
    if (tree->labels.count < graph->node_count && !sync_nodes(tree)) {
        return false;
    }
    if (graph->change_count > 0) {
        sync_changes(tree);
    }
    for (uint32_t edge = tree->edges_seen; edge < graph->edge_count; edge++) {
        if (edge % SYNC_BATCH == 0 && !tree_count_work(tree, SYNC_BATCH)) {
            return false;
        }
        relax(tree, edge);
    }
    tree->edges_seen = graph->edge_count;
    return !tree->stopped;
}

static void expand(search_tree *tree, uint32_t node) {
    spl_graph *graph = tree->graph;
    for (uint32_t e = graph->nodes[node].first_out;
         e != SPL_NONE && tree_count_work(tree, EDGE_STEPS); e = graph->edges[e].next_out) {
        relax(tree, e);
    }
    const tree_label *label = &tree->labels.items[node];
    tree->stopped =
        tree->stopped || !graph->expand(graph, node, label->parent, label->g) || !sync_graph(tree);
}

static void settle(search_tree *tree, uint32_t node) {
    tree_label *label = &tree->labels.items[node];
    label->g = label->rhs;
    label->parent = label->rhs_edge;
    predecessors_invalidate(tree, label);
    dequeue(tree, node);
    if (node == tree->graph->target) {
        tree->unexpanded = node;
    } else {
        expand(tree, node);
    }
}

static inline bool rhs_is_current(const search_tree *tree, uint32_t node) {
    const tree_label *label = &tree->labels.items[node];
    return label->rhs_edge != SPL_NONE && tree_cost_via(tree, label->rhs_edge) == label->rhs;
}

/* Takes the node at the top of the queue one step toward being settled. */
static inline void advance(search_tree *tree) {
    const heap_entry top = tree->queue.items[0];
    const uint32_t node = heap_id(top);
    if (!rhs_is_current(tree, node)) {
        update_rhs(tree, node);
        return;
    }
    if (entry_of(tree, node).key > top.key) {
        enqueue(tree, node);
        return;
    }
    const uint32_t edge = tree->labels.items[node].rhs_edge;
    const spl_verdict verdict = tree->graph->verify(tree->graph, edge);
    if (verdict == SPL_EDGE_STOP || !sync_graph(tree)) {
        tree->stopped = true;
    } else if (!rhs_is_current(tree, node)) {
        update_rhs(tree, node);
    } else if (verdict == SPL_EDGE_TRUSTED && tree->labels.items[node].rhs_edge == edge &&
               tree->queue.items[0].key >= top.key) {
        settle(tree, node);
    }
}

static inline double target_cost(const search_tree *tree) {
    const uint32_t target = tree->graph->target;
    return target < tree->labels.count ? tree->labels.items[target].g : INFINITY;
}

static void begin(search_tree *tree) {
    spl_graph *graph = tree->graph;
    graph->change_count = 0;
    tree->edges_seen = graph->edge_count;
    if (sync_nodes(tree)) {
        tree->labels.items[graph->root].rhs = 0;
        settle(tree, graph->root);
    }
}

/* Expands the last target, now that the search may have to pass through it. */
static void leave_target(search_tree *tree) {
    const uint32_t node = tree->unexpanded;
    if (node != SPL_NONE && node != tree->graph->target) {
        tree->unexpanded = SPL_NONE;
        if (tree->labels.items[node].g < INFINITY) {
            expand(tree, node);
        }
    }
}

spl_searched search_resume(search_tree *tree, spl_graph *graph) {
    tree->graph = graph;
    if (tree->labels.count == 0) {
        begin(tree);
    } else if (sync_graph(tree)) {
        leave_target(tree);
    }
    while (tree_count_work(tree, ADVANCE_STEPS) && tree->queue.count > 0 &&
           tree->queue.items[0].key < key_of(tree, target_cost(tree))) {
        advance(tree);
    }
    if (tree->stopped) {
        return SPL_SEARCH_STOPPED;
    }
    return target_cost(tree) < INFINITY ? SPL_SEARCH_FOUND : SPL_SEARCH_EXHAUSTED;
}
