/* The paper's baseline: states at regular positions, joined by motion primitives and sensed lazily.
 * Nodes and edges are made as the search reaches them. */
#include "core/planner/paper/lattice.h"

#include <math.h>

/* The work, in nodes and expansions, at which to ask first whether an end is boxed in. */
#define FIRST_DOUBT 4096

/* The nodes that the search could reach from its root, or from which it could reach its target. */
typedef struct end_flood {
    spl_lattice *graph;
    bool from_root;
    SPL_ARRAY(uint32_t) queue;
    spl_table seen;
} end_flood;

/* Takes in `outer` if the motion between it and `inner`, which may be NULL, is clear of the known
 * map. */
static void spread(end_flood *flood, uint32_t inner, uint32_t outer, const spl_motion *motion) {
    const spl_roadmap *roadmap = &flood->graph->roadmap;
    spl_scene *scene = roadmap->search.scene;
    if (outer == SPL_NONE || spl_table_get(&flood->seen, outer) != SPL_ABSENT) {
        return;
    }
    const bool from_start = flood->from_root != roadmap->search.backward;
    const double *from = spl_roadmap_state(roadmap, from_start ? inner : outer);
    const double *to = spl_roadmap_state(roadmap, from_start ? outer : inner);
    if (spl_scene_halted(scene) ||
        (motion && spl_motion_check(scene, from, to, motion) != SPL_CLEAR)) {
        return;
    }
    uint32_t *mark = spl_table_at(&flood->seen, scene->host, outer);
    uint32_t *queued = SPL_PUSH(scene->host, &flood->queue);
    if (mark && queued) {
        *mark = *queued = outer;
    }
}

static void spread_by_joins(end_flood *flood, uint32_t inner) {
    const spl_lattice *graph = flood->graph;
    const spl_search *search = &graph->roadmap.search;
    const size_t move_count = graph->moves.moves.count;
    const spl_node node = search->nodes.items[inner];
    for (uint32_t id = flood->from_root ? node.first_out : node.first_in; id != SPL_NONE;) {
        const spl_edge edge = search->edges.items[id];
        const uint32_t label = graph->roadmap.labels.items[id];
        if (label >= move_count) {
            spread(flood, inner, flood->from_root ? edge.to : edge.from,
                   label == SPL_ARRIVAL ? NULL : &graph->joins.items[label - move_count]);
        }
        id = flood->from_root ? edge.next_out : edge.next_in;
    }
}

static void spread_by_moves(end_flood *flood, uint32_t inner) {
    spl_lattice *graph = flood->graph;
    const spl_place here = graph->places.items[inner];
    for (size_t i = 0; i < graph->moves.moves.count; i++) {
        const spl_move *move = &graph->moves.moves.items[i];
        if ((flood->from_root ? move->near : move->far) == here.state) {
            const spl_site site =
                spl_site_stepped(here.site, &move->step, flood->from_root ? 1 : -1);
            spread(flood, inner,
                   spl_lattice_node(graph, site, flood->from_root ? move->far : move->near),
                   &move->motion);
        }
    }
}

/* Whether the known map shuts one end off from the other. The search would find that out only by
 * filling the whole region, or by sensing every way to the box. This gives up at a small share of
 * the search's own size. */
static bool is_boxed_in(spl_lattice *graph, uint32_t end) {
    const spl_search *search = &graph->roadmap.search;
    spl_scene *scene = search->scene;
    end_flood flood = {.graph = graph, .from_root = end == search->view.root};
    const uint32_t other = flood.from_root ? search->view.target : search->view.root;
    const size_t budget = search->nodes.count / 16;
    spread(&flood, end, end, NULL);
    size_t done = 0;
    for (; !spl_scene_halted(scene) && done < flood.queue.count && flood.queue.count <= budget &&
           flood.queue.items[done] != other;
         done++) {
        spread_by_joins(&flood, flood.queue.items[done]);
        spread_by_moves(&flood, flood.queue.items[done]);
    }
    const bool boxed_in = done == flood.queue.count;
    SPL_RELEASE(scene->host, &flood.queue);
    spl_table_release(&flood.seen, scene->host);
    return boxed_in;
}

/* Fails the query if an end is boxed in. It looks each time that the work has doubled. */
static void doubt_ends(spl_lattice *graph) {
    const spl_search *search = &graph->roadmap.search;
    spl_host *host = search->scene->host;
    const size_t work = graph->places.count + search->scene->expansions;
    if (work < graph->doubt) {
        return;
    }
    graph->doubt = 2 * work;
    const uint32_t ends[] = {search->view.target, search->view.root};
    for (size_t i = 0; i < 2; i++) {
        if (is_boxed_in(graph, ends[i])) {
            host->fail(host, SPL_NO_PATH, NULL, "on this lattice the %s is boxed in",
                       ends[i] == SPL_START_NODE ? "start" : "goal");
            return;
        }
    }
}

static void add_moves(spl_lattice *graph, uint32_t near) {
    spl_roadmap *roadmap = &graph->roadmap;
    const spl_place here = graph->places.items[near];
    const size_t end = graph->moves.first.items[here.state + 1];
    for (size_t i = graph->moves.first.items[here.state];
         i < end && !spl_scene_halted(graph->roadmap.search.scene); i++) {
        const spl_move *move = &graph->moves.moves.items[i];
        const uint32_t far =
            spl_lattice_node(graph, spl_site_stepped(here.site, &move->step, 1), move->far);
        if (far != SPL_NONE) {
            const bool backward = roadmap->search.backward;
            spl_roadmap_add_edge(roadmap, backward ? far : near, backward ? near : far,
                                 move->motion.cost, (uint32_t)i);
        }
    }
}

static bool expand(spl_graph *view, uint32_t node, uint32_t edge, double cost) {
    (void)edge, (void)cost;
    spl_lattice *graph = (spl_lattice *)view;
    spl_scene *scene = graph->roadmap.search.scene;
    scene->expansions++;
    if (spl_lattice_holds(graph, node) && !graph->places.items[node].expanded) {
        graph->places.items[node].expanded = true;
        add_moves(graph, node);
    }
    doubt_ends(graph);
    return !spl_scene_halted(scene);
}

static spl_verdict verify(spl_graph *view, uint32_t edge) {
    spl_lattice *graph = (spl_lattice *)view;
    if (spl_scene_halted(graph->roadmap.search.scene)) {
        return SPL_EDGE_STOP;
    }
    if (graph->senses_edges && spl_roadmap_sense(&graph->roadmap, edge) != SPL_CLEAR) {
        return spl_search_raise(&graph->roadmap.search, edge, INFINITY);
    }
    return SPL_EDGE_TRUSTED;
}

static void leave(spl_roadmap *roadmap, uint32_t edge, spl_joint *joint) {
    const spl_lattice *graph = (spl_lattice *)roadmap;
    const size_t label = roadmap->labels.items[edge];
    const size_t move_count = graph->moves.moves.count;
    joint->motion = label < move_count ? graph->moves.moves.items[label].motion
                                       : graph->joins.items[label - move_count];
}

static bool begin(spl_lattice *graph, const spl_query *query) {
    const spl_search *search = &graph->roadmap.search;
    const spl_options *options = &search->scene->world->options;
    graph->joins.count = graph->slots.count = graph->places.count = 0;
    spl_table_clear(&graph->sites);
    graph->spacing = options->lattice_spacing;
    graph->doubt = FIRST_DOUBT;
    if (!spl_roadmap_begin(&graph->roadmap, query, 0)) {
        return false;
    }
    /* A search from the start that senses each edge as it settles it is itself lazy from the start
     * forward, and spares a searcher that cannot repair from starting over at every blocked edge.
     */
    graph->senses_edges = options->sensing == SPL_SENSING_AUTO
                              ? !search->backward
                              : options->sensing == SPL_SENSING_EDGE;
    return spl_moves_prepare(&graph->moves, search->scene, search->backward) &&
           spl_lattice_lay_out(graph);
}

static bool solve(spl_search *search, const spl_query *query, spl_route *route) {
    spl_lattice *graph = (spl_lattice *)search;
    if (!begin(graph, query)) {
        return false;
    }
    while (!spl_scene_halted(search->scene) && spl_search_run(search)) {
        const spl_blockage blockage = spl_roadmap_sense_path(&graph->roadmap);
        if (blockage.met == SPL_CLEAR) {
            return spl_roadmap_trace(&graph->roadmap, route);
        }
        spl_search_change(search, blockage.edge, INFINITY);
    }
    return false;
}

static spl_search *create(spl_scene *scene) {
    spl_roadmap *roadmap = spl_roadmap_create(scene, sizeof(spl_lattice));
    if (!roadmap) {
        return NULL;
    }
    roadmap->leave = leave;
    roadmap->search.view.verify = verify;
    roadmap->search.view.expand = expand;
    return &roadmap->search;
}

static void destroy(spl_search *search) {
    spl_lattice *graph = (spl_lattice *)search;
    spl_host *host = search->scene->host;
    spl_moves_release(&graph->moves, host);
    SPL_RELEASE(host, &graph->joins);
    SPL_RELEASE(host, &graph->slots);
    SPL_RELEASE(host, &graph->places);
    spl_table_release(&graph->sites, host);
    spl_roadmap_destroy(&graph->roadmap);
}

const spl_graph_kind spl_lattice_graph = {
    .create = create,
    .destroy = destroy,
    .reset = spl_roadmap_reset,
    .solve = solve,
    .draw = spl_roadmap_draw,
};
