/* D* Lite: LPA* rooted at the goal, which keeps its queue as the start moves. */
#include "plugins/searchers/search.h"

/* A drift this many times the length of the search would start to cost the keys their precision. */
#define DRIFT_LIMIT 16

/* Adding the drift to all later keys leaves those in the queue lower bounds. */
static spl_searched search(void *session, spl_graph *graph) {
    search_tree *tree = session;
    if (graph->drift > 0 && tree->queue.count > 0) {
        tree->km += graph->drift;
    }
    if (!isfinite(tree->km) || tree->km > DRIFT_LIMIT * graph->nodes[graph->root].heuristic) {
        search_rekey(tree, graph);
    }
    return search_resume(tree, graph);
}

const spl_plugin *spl_plugin_entry(void) {
    static const spl_searcher table = SEARCHER_TABLE(
        "dstar_lite", "D* Lite: searches from the goal, and repairs its search as the start moves",
        SPL_SEARCHER_FROM_GOAL, search);
    return &table.plugin;
}
