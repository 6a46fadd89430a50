/* The paper's baseline: states at regular positions, joined by motion primitives and sensed lazily.
 * Nodes and edges are made as the search reaches them. */
#include "core/planner/lattice.h"

#include <math.h>

/* The number of nodes at which to ask first whether the search's target is boxed in. */
#define FIRST_DOUBT 4096

/* The nodes from which the search could get to its target. */
typedef struct target_flood {
    SPL_ARRAY(uint32_t) queue;
    spl_table seen;
} target_flood;

/* Takes in `near` if its motion to or from `far`, which may be NULL, is clear of the known map. */
static void spread(spl_lattice *graph, target_flood *flood, uint32_t near, uint32_t far,
                   const spl_motion *motion) {
    spl_scene *scene = graph->roadmap.search.scene;
    const bool backward = graph->roadmap.search.backward;
    if (near == SPL_NONE || spl_table_get(&flood->seen, near) != SPL_ABSENT) {
        return;
    }
    const double *from = spl_roadmap_state(&graph->roadmap, backward ? far : near);
    const double *to = spl_roadmap_state(&graph->roadmap, backward ? near : far);
    if (spl_scene_halted(scene) ||
        (motion && spl_motion_check(scene, from, to, motion) != SPL_CLEAR)) {
        return;
    }
    uint32_t *mark = spl_table_at(&flood->seen, scene->host, near);
    uint32_t *queued = SPL_PUSH(scene->host, &flood->queue);
    if (mark && queued) {
        *mark = *queued = near;
    }
}

static void spread_from(spl_lattice *graph, target_flood *flood, uint32_t far) {
    const spl_search *search = &graph->roadmap.search;
    const size_t move_count = graph->moves.moves.count;
    for (uint32_t edge = search->nodes.items[far].first_in; edge != SPL_NONE;
         edge = search->edges.items[edge].next_in) {
        const uint32_t label = graph->roadmap.labels.items[edge];
        if (label >= move_count) {
            spread(graph, flood, search->edges.items[edge].from, far,
                   label == SPL_ARRIVAL ? NULL : &graph->joins.items[label - move_count]);
        }
    }
    const spl_place here = graph->places.items[far];
    for (size_t i = 0; i < move_count; i++) {
        const spl_move *move = &graph->moves.moves.items[i];
        if (move->far == here.state) {
            spread(
                graph, flood,
                spl_lattice_node(graph, spl_site_stepped(here.site, &move->step, -1), move->near),
                far, &move->motion);
        }
    }
}

/* Whether the known map shuts the target off from the root. The search would find that out only by
 * filling the whole region. This gives up at a small share of the search's own size. */
static bool target_is_boxed_in(spl_lattice *graph) {
    const spl_search *search = &graph->roadmap.search;
    spl_scene *scene = search->scene;
    const size_t budget = search->nodes.count / 32;
    target_flood flood = {0};
    spread(graph, &flood, search->view.target, search->view.target, NULL);
    size_t done = 0;
    while (!spl_scene_halted(scene) && done < flood.queue.count && done < budget &&
           flood.queue.items[done] != search->view.root) {
        spread_from(graph, &flood, flood.queue.items[done++]);
    }
    const bool boxed_in = done == flood.queue.count;
    SPL_RELEASE(scene->host, &flood.queue);
    spl_table_release(&flood.seen, scene->host);
    return boxed_in;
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
    if (graph->places.count >= graph->doubt) {
        graph->doubt = 2 * graph->places.count;
        if (target_is_boxed_in(graph)) {
            return scene->host->fail(scene->host, SPL_NO_PATH, NULL,
                                     "on this lattice the %s is boxed in",
                                     view->target == SPL_START_NODE ? "start" : "goal");
        }
    }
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
