/* The nodes of one search through space, and their edges to its target. */
#include "core/planner/graphs/visibility3d/sample_graph.h"

#include "core/geometry/piece.h"

void spl_sample_graph_reset(spl_sample_graph *graph) {
    for (size_t i = 0; i < graph->nodes.count; i++) {
        graph->samples->all.items[graph->nodes.items[i].sample].nodes[graph->side] = SPL_NONE;
    }
    graph->nodes.count = 0;
    spl_search_reset(&graph->search);
    graph->search.backward ^= graph->side == 1;
}

void spl_sample_graph_close(spl_sample_graph *graph) {
    SPL_RELEASE(graph->search.scene->host, &graph->nodes);
    spl_search_close(&graph->search);
}

spl_piece spl_sample_graph_piece(const spl_sample_graph *graph, uint32_t edge) {
    const spl_edge *ends = &graph->search.edges.items[edge];
    return spl_piece_line(spl_node_sample(graph, ends->from)->at,
                          spl_node_sample(graph, ends->to)->at, 3);
}

static const double *target_of(const spl_sample_graph *graph) {
    const spl_query *query = graph->samples->query;
    return graph->search.backward ? query->start : query->goal;
}

uint32_t spl_sample_graph_node(spl_sample_graph *graph, uint32_t sample) {
    spl_edge_sample *kept = &graph->samples->all.items[sample];
    if (kept->nodes[graph->side] == SPL_NONE &&
        SPL_RESERVE(graph->search.scene->host, &graph->nodes, graph->nodes.count + 1)) {
        const uint32_t node =
            spl_search_add_node(&graph->search, spl_distance(kept->at, target_of(graph), 3));
        if (node != SPL_NONE) {
            graph->nodes.items[graph->nodes.count++] = (spl_sample_node){
                .sample = sample, .parent = SPL_NONE, .aim = SPL_NONE, .cost = INFINITY};
            kept->nodes[graph->side] = node;
        }
    }
    return kept->nodes[graph->side];
}

uint32_t spl_sample_graph_add_end(spl_sample_graph *graph, const double *position) {
    const uint32_t sample = spl_edge_samples_add_end(graph->samples, position);
    return sample == SPL_NONE ? SPL_NONE : spl_sample_graph_node(graph, sample);
}

static void try_target(spl_sample_graph *graph, uint32_t node) {
    spl_search *search = &graph->search;
    const uint32_t target = search->view.target;
    if (graph->nodes.items[node].aim != target && node != target) {
        graph->nodes.items[node].aim = target;
        spl_search_add_edge(search, node, target, search->nodes.items[node].heuristic,
                            SPL_LINE_UNCHECKED);
    }
}

void spl_sample_graph_move_target(spl_sample_graph *graph) {
    spl_search *search = &graph->search;
    const double *target = target_of(graph);
    search->view.target = spl_sample_graph_add_end(graph, target);
    for (uint32_t node = 0; node < graph->nodes.count && !spl_scene_halted(search->scene); node++) {
        spl_search_set_heuristic(search, node,
                                 spl_distance(spl_node_sample(graph, node)->at, target, 3));
        if (graph->nodes.items[node].aim != SPL_NONE) {
            try_target(graph, node);
        }
    }
}

void spl_sample_graph_settle(spl_sample_graph *graph, uint32_t node, uint32_t edge, double cost) {
    graph->nodes.items[node].cost = cost;
    graph->nodes.items[node].parent =
        edge == SPL_NONE ? SPL_NONE : graph->search.edges.items[edge].from;
    try_target(graph, node);
}
