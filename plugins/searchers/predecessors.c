/* A node with few edges in is scanned. One with many keeps a heap of them, as candidate edges. */
#include "plugins/searchers/predecessors.h"

/* A node with no more edges in than this is quicker to scan than to keep a heap for. */
enum { SCAN_LIMIT = 8 };

/* The most entries that a heap gets for each edge in, so that it is seldom rebuilt or moved. */
enum { ENTRIES_PER_EDGE = 3 };

/* For tree_count_work(): the rough cost, in steps, of adding an edge to a heap and of a sift. */
enum { GATHER_STEPS = 2, SIFT_STEPS = 4 };

void predecessors_push(search_tree *tree, tree_edge_heap *in_edges, uint32_t edge, double cost) {
    /* Starting afresh, at twice the size, also drops the entries that are out of date. */
    in_edges->current = in_edges->count < in_edges->capacity;
    if (in_edges->current) {
        heap_sift_up(tree->candidates.items + in_edges->first, NULL, in_edges->count++,
                     (heap_entry){heap_key(cost), edge});
    }
}

static tree_edge_heap *edge_heap_of(search_tree *tree, uint32_t node) {
    tree_label *label = &tree->labels.items[node];
    if (label->edge_heap == SPL_NONE) {
        tree_edge_heap *in_edges = SPL_PUSH(tree->host, &tree->edge_heaps);
        if (!in_edges) {
            return NULL;
        }
        *in_edges = (tree_edge_heap){0};
        label->edge_heap = (uint32_t)(tree->edge_heaps.count - 1);
    }
    return &tree->edge_heaps.items[label->edge_heap];
}

/* Gathers the node's candidate edges beyond the end of `candidates`, and moves them to its old
 * place if they fit. The free capacity is in proportion to the scan, so that later pushes amortise
 * its cost. */
static bool rebuild(search_tree *tree, uint32_t node, tree_edge_heap *in_edges) {
    const spl_edge *edges = tree->graph->edges;
    const size_t end = tree->candidates.count;
    size_t count = 0;
    size_t degree = 0;
    for (uint32_t e = tree->graph->nodes[node].first_in; e != SPL_NONE; e = edges[e].next_in) {
        if (!SPL_RESERVE(tree->host, &tree->candidates, end + ENTRIES_PER_EDGE * ++degree) ||
            !tree_count_work(tree, GATHER_STEPS)) {
            return false;
        }
        const double cost = tree_cost_via(tree, e);
        tree->candidates.items[end + count] = (heap_entry){heap_key(cost), e};
        count += cost < INFINITY;
    }
    if (count + degree / 2 < in_edges->capacity) {
        memcpy(tree->candidates.items + in_edges->first, tree->candidates.items + end,
               count * sizeof(heap_entry));
    } else {
        in_edges->first = end;
        in_edges->capacity = count + degree > in_edges->capacity * 3 / 2
                                 ? count + degree
                                 : ENTRIES_PER_EDGE * degree;
        tree->candidates.count += in_edges->capacity;
    }
    in_edges->count = count;
    in_edges->current = true;
    heap_entry *heap = tree->candidates.items + in_edges->first;
    for (size_t position = count / 2; position-- > 0;) {
        heap_sift_down(heap, count, NULL, position, heap[position]);
    }
    return true;
}

/* Brings the top of the heap up to date. An edge whose cost fell was pushed again. */
static uint32_t best_in_heap(search_tree *tree, tree_edge_heap *in_edges) {
    heap_entry *heap = tree->candidates.items + in_edges->first;
    while (in_edges->count > 0 && tree_count_work(tree, SIFT_STEPS)) {
        const uint32_t edge = heap_id(heap[0]);
        const double cost = tree_cost_via(tree, edge);
        if (heap_key(cost) <= heap[0].key) {
            return edge;
        }
        const heap_entry moved =
            cost < INFINITY ? (heap_entry){heap_key(cost), edge} : heap[--in_edges->count];
        heap_sift_down(heap, in_edges->count, NULL, 0, moved);
    }
    return SPL_NONE;
}

uint32_t predecessors_best(search_tree *tree, uint32_t node) {
    const uint32_t known = tree->labels.items[node].edge_heap;
    if (known != SPL_NONE && tree->edge_heaps.items[known].current) {
        return best_in_heap(tree, &tree->edge_heaps.items[known]);
    }
    uint32_t best = SPL_NONE;
    double least = INFINITY;
    uint32_t edge = tree->graph->nodes[node].first_in;
    for (size_t i = 0; i < SCAN_LIMIT && edge != SPL_NONE; i++) {
        const double cost = tree_cost_via(tree, edge);
        best = cost < least ? edge : best;
        least = cost < least ? cost : least;
        edge = tree->graph->edges[edge].next_in;
    }
    if (edge == SPL_NONE) {
        return best;
    }
    tree_edge_heap *in_edges = edge_heap_of(tree, node);
    if (!in_edges || !rebuild(tree, node, in_edges)) {
        tree->stopped = true;
        return SPL_NONE;
    }
    return best_in_heap(tree, in_edges);
}

void predecessors_clear(search_tree *tree) { tree->edge_heaps.count = tree->candidates.count = 0; }

void predecessors_release(search_tree *tree) {
    SPL_RELEASE(tree->host, &tree->edge_heaps);
    SPL_RELEASE(tree->host, &tree->candidates);
}
