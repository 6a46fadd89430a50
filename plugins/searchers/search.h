/* The best-first search that astar, lpastar and dstar_lite share. They differ in what they keep
 * from one call to the next. A session is a search_tree. */
#ifndef SPL_SEARCHERS_SEARCH_H
#define SPL_SEARCHERS_SEARCH_H

#include "plugins/searchers/tree.h"

/* The callbacks of spl_searcher, but for search(). */
bool search_open(const void *self, spl_host *host, void **session);
void search_close(void *session);
void search_reset(void *session);
uint32_t search_parent(const void *session, uint32_t node);

/* Computes every key anew, from the graph's heuristics. */
void search_rekey(search_tree *tree, spl_graph *graph);

/* Applies what has changed in the graph, and searches on. Keys must be lower bounds. */
spl_searched search_resume(search_tree *tree, spl_graph *graph);

/* A searcher's table, around its own search(). */
#define SEARCHER_TABLE(searcher_name, searcher_summary, searcher_flags, searcher_search)           \
    {                                                                                              \
        .plugin = {.size = sizeof(spl_searcher),                                                   \
                   .abi = SPL_SEARCHER_ABI,                                                        \
                   .kind = SPL_PLUGIN_SEARCHER,                                                    \
                   .name = (searcher_name),                                                        \
                   .summary = (searcher_summary)},                                                 \
        .flags = (searcher_flags), .open = search_open, .close = search_close,                     \
        .reset = search_reset, .search = (searcher_search), .parent = search_parent                \
    }

#endif
