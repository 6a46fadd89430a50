/* A*: every search starts from nothing. */
#include "plugins/searchers/search.h"

static spl_searched search(void *session, spl_graph *graph) {
    search_reset(session);
    return search_resume(session, graph);
}

const spl_plugin *spl_plugin_entry(void) {
    static const spl_searcher table =
        SEARCHER_TABLE("astar", "A*: searches from the start, afresh every time", 0, search);
    return &table.plugin;
}
