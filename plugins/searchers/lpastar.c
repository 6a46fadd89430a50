/* Lifelong Planning A*: every search repairs the last. */
#include "plugins/searchers/search.h"

static spl_searched search(void *session, spl_graph *graph) {
    if (graph->drift >= 0) {
        search_rekey(session, graph);
    }
    return search_resume(session, graph);
}

const spl_plugin *spl_plugin_entry(void) {
    static const spl_searcher table = SEARCHER_TABLE(
        "lpastar", "LPA*: searches from the start, and repairs its last search", 0, search);
    return &table.plugin;
}
