/* The plain_astar searcher, broken in one of many ways. It is shown a false copy of the graph. */
#include "tests/conformance/broken.h"

#include <sparseplan/searcher.h>

typedef struct mirror {
    spl_graph copy; /* first, so that a copy is also its mirror */
    spl_graph *graph;
} mirror;

static const spl_searcher *sound(void) { return (const spl_searcher *)sound_plugin_entry(); }

static spl_verdict verify(spl_graph *copy, uint32_t edge);
static bool expand(spl_graph *copy, uint32_t node, uint32_t edge, double cost);

static void reflect(mirror *glass) {
    glass->copy = *glass->graph;
    glass->copy.verify = verify;
    glass->copy.expand = expand;
    glass->copy.weight *= broken_by("greedy") ? 50 : 1;
    glass->copy.edge_count -= broken_by("blind") && glass->copy.edge_count > 0;
    if (!broken_by("hoarding")) {
        glass->graph->change_count = 0;
    }
}

static spl_verdict verify(spl_graph *copy, uint32_t edge) {
    mirror *glass = (mirror *)copy;
    const spl_verdict verdict =
        broken_by("credulous") ? SPL_EDGE_TRUSTED : glass->graph->verify(glass->graph, edge);
    reflect(glass);
    return verdict;
}

static bool expand(spl_graph *copy, uint32_t node, uint32_t edge, double cost) {
    mirror *glass = (mirror *)copy;
    const bool going = glass->graph->expand(glass->graph, node, edge, cost);
    reflect(glass);
    return going || broken_by("deaf");
}

static spl_searched search(void *session, spl_graph *graph) {
    mirror glass = {.graph = graph};
    reflect(&glass);
    return sound()->search(session, &glass.copy);
}

static uint32_t parent(const void *session, uint32_t node) {
    return broken_by("orphan") ? SPL_NONE : sound()->parent(session, node);
}

static void close_session(void *session) {
    if (!broken_by("leak")) {
        sound()->close(session);
    }
}

const spl_plugin *spl_plugin_entry(void) {
    static spl_searcher table;
    table = *sound();
    table.plugin.name = "broken_searcher";
    table.search = search;
    table.parent = parent;
    table.close = close_session;
    return &table.plugin;
}
