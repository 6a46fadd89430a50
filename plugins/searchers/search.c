/* Best-first search over edges that are verified lazily, and its repair. */
#include "plugins/searchers/search.h"

/* Most searches never outgrow this, and so allocate once. */
enum { USUAL_NODES = 256 };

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
    SPL_RELEASE(tree->host, &tree->places);
    SPL_RELEASE(tree->host, &tree->rankings);
    SPL_RELEASE(tree->host, &tree->offers);
    SPL_RELEASE(tree->host, &tree->orphans);
    spl_free(tree->host, tree);
}

void search_reset(void *session) {
    search_tree *tree = session;
    tree->labels.count = tree->queue.count = tree->rankings.count = tree->offers.count = 0;
    tree->unexpanded = SPL_NONE;
    tree->drift = 0;
    tree->stopped = false;
}

uint32_t search_parent(const void *session, uint32_t node) {
    const search_tree *tree = session;
    return node < tree->labels.count ? tree->labels.items[node].parent : SPL_NONE;
}

/* Blurs the last bits, so that sums which differ only by rounding mostly tie. */
static inline uint64_t key_of(const search_tree *tree, double estimate) {
    return heap_key(estimate + tree->graph->weight * tree->drift) & ~UINT64_C(0xFF);
}

/* Of equal keys, the greater cost so far comes first. For a settled node the weight applies to that
 * cost too, which puts off settling it again for as long as the bound on the path allows. */
static inline heap_entry entry_of(const search_tree *tree, uint32_t node) {
    const tree_label *label = &tree->labels.items[node];
    const double weight = tree->graph->weight;
    const double so_far = label->cost < INFINITY ? weight * label->offer : label->offer;
    return (heap_entry){key_of(tree, so_far + weight * tree->graph->nodes[node].heuristic),
                        (~heap_key(label->offer) & ~UINT64_C(0xFFFFFFFF)) | node};
}

/* Puts a node in the queue, or moves it, by its offer. */
static inline void enqueue(search_tree *tree, uint32_t node) {
    heap_entry *queue = tree->queue.items;
    const heap_entry entry = entry_of(tree, node);
    const uint32_t place = tree->places.items[node];
    if (place != SPL_NONE && heap_before(queue[place], entry)) {
        heap_sink(queue, tree->queue.count, tree->places.items, place, entry);
    } else {
        heap_raise(queue, tree->places.items, place == SPL_NONE ? tree->queue.count++ : place,
                   entry);
    }
}

/* Takes a node off the queue, if it is on it, until a useful offer comes. */
static inline void dequeue(search_tree *tree, uint32_t node) {
    tree_label *label = &tree->labels.items[node];
    label->offer = label->cost * (1 - TREE_NOISE);
    label->via = SPL_NONE;
    const uint32_t place = tree->places.items[node];
    if (place == SPL_NONE) {
        return;
    }
    heap_entry *queue = tree->queue.items;
    const heap_entry last = queue[--tree->queue.count];
    if (place > 0 && heap_before(last, queue[place])) {
        heap_raise(queue, tree->places.items, place, last);
    } else {
        heap_sink(queue, tree->queue.count, tree->places.items, place, last);
    }
    tree->places.items[node] = SPL_NONE;
}

void search_rekey(search_tree *tree, spl_graph *graph) {
    tree->graph = graph;
    tree->drift = 0;
    heap_entry *queue = tree->queue.items;
    for (size_t place = tree->queue.count; place-- > 0 && tree_spend(tree, 4);) {
        heap_sink(queue, tree->queue.count, tree->places.items, place,
                  entry_of(tree, heap_id(queue[place])));
    }
}

static inline void relax(search_tree *tree, uint32_t edge) {
    const double offer = tree_offer_of(tree, edge);
    const uint32_t node = tree->graph->edges[edge].to;
    tree_label *label = &tree->labels.items[node];
    if (label->ranking != SPL_NONE && offer < INFINITY &&
        tree->rankings.items[label->ranking].current) {
        tree_rank_offer(tree, &tree->rankings.items[label->ranking], edge, offer);
    }
    if (offer < label->offer) {
        label->offer = offer;
        label->via = edge;
        enqueue(tree, node);
    }
}

/* Replaces an offer that no longer stands with the best that does. */
static inline void reconsider(search_tree *tree, uint32_t node) {
    const uint32_t edge = tree_best_edge(tree, node);
    const double offer = edge == SPL_NONE ? INFINITY : tree_offer_of(tree, edge);
    tree_label *label = &tree->labels.items[node];
    if (offer < label->cost * (1 - TREE_NOISE)) {
        label->offer = offer;
        label->via = edge;
        enqueue(tree, node);
    } else {
        dequeue(tree, node);
    }
}

/* Queues a settled node at its old cost, which is a lower bound on what is left to it. */
static void orphan(search_tree *tree, uint32_t node) {
    tree->labels.items[node].cost = INFINITY;
    tree->labels.items[node].parent = SPL_NONE;
    enqueue(tree, node);
    uint32_t *listed = SPL_PUSH(tree->host, &tree->orphans);
    if (listed) {
        *listed = node;
    } else {
        tree->stopped = true;
    }
}

/* Unsettles a node and all that hang from it. Doing so at once, and not in order of key, leaves no
 * cycle of free edges that could hold itself up. */
static void prune(search_tree *tree, uint32_t top) {
    const spl_edge *edges = tree->graph->edges;
    tree->orphans.count = 0;
    orphan(tree, top);
    while (tree->orphans.count > 0 && tree_spend(tree, 8)) {
        const uint32_t node = tree->orphans.items[--tree->orphans.count];
        for (uint32_t e = tree->graph->nodes[node].first_out; e != SPL_NONE && tree_spend(tree, 1);
             e = edges[e].next_out) {
            if (tree->labels.items[edges[e].to].parent == e) {
                orphan(tree, edges[e].to);
            }
        }
    }
}

static bool take_in_nodes(search_tree *tree) {
    const size_t count = tree->graph->node_count;
    const size_t room = count > USUAL_NODES ? count : USUAL_NODES;
    if (!SPL_RESERVE(tree->host, &tree->labels, room) ||
        !SPL_RESERVE(tree->host, &tree->queue, room) ||
        !SPL_RESERVE(tree->host, &tree->places, room)) {
        tree->stopped = true;
        return false;
    }
    for (size_t node = tree->labels.count; node < count; node++) {
        if (node % 1024 == 1023 && !tree_spend(tree, 1024)) {
            return false;
        }
        tree->labels.items[node] = (tree_label){INFINITY, INFINITY, SPL_NONE, SPL_NONE, SPL_NONE};
        tree->places.items[node] = SPL_NONE;
    }
    tree->labels.count = count;
    return true;
}

static void take_in_changes(search_tree *tree) {
    spl_graph *graph = tree->graph;
    for (size_t i = 0; i < graph->change_count && tree_spend(tree, 4); i++) {
        const uint32_t edge = graph->changes[i];
        tree_label *label = &tree->labels.items[graph->edges[edge].to];
        label->via = label->via == edge ? SPL_NONE : label->via;
        if (label->parent == edge) {
            prune(tree, graph->edges[edge].to);
        }
        relax(tree, edge);
    }
    graph->change_count = 0;
}

/* Catches up with the graph, as after every callback. False if the search must stop. */
static inline bool take_in(search_tree *tree) {
    const spl_graph *graph = tree->graph;
    if (tree->labels.count < graph->node_count && !take_in_nodes(tree)) {
        return false;
    }
    if (graph->change_count > 0) {
        take_in_changes(tree);
    }
    for (uint32_t edge = tree->edges_seen; edge < graph->edge_count; edge++) {
        if (edge % 1024 == 0 && !tree_spend(tree, 1024)) {
            return false;
        }
        relax(tree, edge);
    }
    tree->edges_seen = graph->edge_count;
    return !tree->stopped;
}

static void expand(search_tree *tree, uint32_t node) {
    spl_graph *graph = tree->graph;
    for (uint32_t e = graph->nodes[node].first_out; e != SPL_NONE && tree_spend(tree, 1);
         e = graph->edges[e].next_out) {
        relax(tree, e);
    }
    const tree_label *label = &tree->labels.items[node];
    tree->stopped =
        tree->stopped || !graph->expand(graph, node, label->parent, label->cost) || !take_in(tree);
}

static void settle(search_tree *tree, uint32_t node) {
    tree_label *label = &tree->labels.items[node];
    label->cost = label->offer;
    label->parent = label->via;
    if (label->ranking != SPL_NONE) {
        tree->rankings.items[label->ranking].current = false;
    }
    dequeue(tree, node);
    if (node == tree->graph->target) {
        tree->unexpanded = node;
    } else {
        expand(tree, node);
    }
}

static inline bool offer_stands(const search_tree *tree, uint32_t node) {
    const tree_label *label = &tree->labels.items[node];
    return label->via != SPL_NONE && tree_offer_of(tree, label->via) == label->offer;
}

/* Takes the node at the top of the queue one step toward being settled. */
static inline void advance(search_tree *tree) {
    const heap_entry top = tree->queue.items[0];
    const uint32_t node = heap_id(top);
    if (!offer_stands(tree, node)) {
        reconsider(tree, node);
        return;
    }
    if (entry_of(tree, node).key > top.key) {
        enqueue(tree, node);
        return;
    }
    const uint32_t edge = tree->labels.items[node].via;
    const spl_verdict verdict = tree->graph->verify(tree->graph, edge);
    if (verdict == SPL_EDGE_STOP || !take_in(tree)) {
        tree->stopped = true;
    } else if (!offer_stands(tree, node)) {
        reconsider(tree, node);
    } else if (verdict == SPL_EDGE_TRUSTED && tree->labels.items[node].via == edge &&
               tree->queue.items[0].key >= top.key) {
        settle(tree, node);
    }
}

static inline double target_cost(const search_tree *tree) {
    const uint32_t target = tree->graph->target;
    return target < tree->labels.count ? tree->labels.items[target].cost : INFINITY;
}

static void begin(search_tree *tree) {
    spl_graph *graph = tree->graph;
    graph->change_count = 0;
    tree->edges_seen = graph->edge_count;
    if (take_in_nodes(tree)) {
        tree->labels.items[graph->root].offer = 0;
        settle(tree, graph->root);
    }
}

/* Expands the last target, now that the search may have to pass through it. */
static void leave_target(search_tree *tree) {
    const uint32_t node = tree->unexpanded;
    if (node != SPL_NONE && node != tree->graph->target) {
        tree->unexpanded = SPL_NONE;
        if (tree->labels.items[node].cost < INFINITY) {
            expand(tree, node);
        }
    }
}

spl_searched search_resume(search_tree *tree, spl_graph *graph) {
    tree->graph = graph;
    if (tree->labels.count == 0) {
        begin(tree);
    } else if (take_in(tree)) {
        leave_target(tree);
    }
    while (tree_spend(tree, 16) && tree->queue.count > 0 &&
           tree->queue.items[0].key < key_of(tree, target_cost(tree))) {
        advance(tree);
    }
    if (tree->stopped) {
        return SPL_SEARCH_STOPPED;
    }
    return target_cost(tree) < INFINITY ? SPL_SEARCH_FOUND : SPL_SEARCH_EXHAUSTED;
}
