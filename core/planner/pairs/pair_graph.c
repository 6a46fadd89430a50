/* The pair graph's loop: search, sense the best path, and go round what blocks it. */
#include "core/planner/pairs/pairs.h"

/* How many motions are blocked before it is worth sensing which end is the tighter. */
#define PATIENCE 100

/* Before a search that finds nothing is believed, the sampling is doubled. It is doubled again for
 * as long as the last search took no more edges and steps than its level allows. */
static const size_t AFFORDABLE[] = {SIZE_MAX, 150000, 10000, 10000};
#define FINEST_LEVEL (sizeof AFFORDABLE / sizeof *AFFORDABLE)

#define USUAL_NODES 128
#define USUAL_EDGES 1024

static void destroy(spl_search *search) {
    spl_pairs *graph = (spl_pairs *)search;
    spl_host *host = search->scene->host;
    spl_search_close(search);
    SPL_RELEASE(host, &graph->nodes);
    SPL_RELEASE(host, &graph->states);
    for (size_t i = 0; i < graph->fans.count; i++) {
        SPL_RELEASE(host, &graph->fans.items[i].offers);
    }
    SPL_RELEASE(host, &graph->fans);
    SPL_RELEASE(host, &graph->motion_of);
    SPL_RELEASE(host, &graph->motions);
    spl_table_release(&graph->sampled, host);
    SPL_RELEASE(host, &graph->reserve.spares);
    SPL_RELEASE(host, &graph->reserve.states);
    spl_escape_release(&graph->escape, host);
    spl_samples_release(&graph->samples, host);
    SPL_RELEASE(host, &graph->bounds);
    spl_free(host, graph);
}

/* Spares most searches the copying that growth takes. */
static bool make_room(spl_pairs *graph) {
    spl_host *host = graph->search.scene->host;
    return SPL_RESERVE(host, &graph->nodes, USUAL_NODES) &&
           SPL_RESERVE(host, &graph->search.nodes, USUAL_NODES) &&
           SPL_RESERVE(host, &graph->states, USUAL_NODES * graph->search.scene->state_size) &&
           SPL_RESERVE(host, &graph->search.edges, USUAL_EDGES) &&
           SPL_RESERVE(host, &graph->motion_of, USUAL_EDGES) &&
           SPL_RESERVE(host, &graph->motions, USUAL_EDGES / 2);
}

static spl_search *create(spl_scene *scene) {
    spl_pairs *graph = spl_allocate(scene->host, 1, sizeof *graph);
    if (!graph) {
        return NULL;
    }
    if (!spl_search_open(&graph->search, scene) || !make_room(graph)) {
        destroy(&graph->search);
        return NULL;
    }
    graph->search.view.verify = spl_pairs_verify;
    graph->search.view.expand = spl_pairs_expand;
    /* A footprint is blocked so often that mending the search for each path costs the more. */
    const spl_sensing sensing = scene->world->options.sensing;
    graph->senses_edges =
        sensing == SPL_SENSING_EDGE || (sensing == SPL_SENSING_AUTO && scene->body.outline);
    return &graph->search;
}

static void reset(spl_search *search) {
    spl_pairs *graph = (spl_pairs *)search;
    spl_search_reset(search);
    graph->level = 0;
    graph->patience = PATIENCE;
    graph->nodes.count = graph->states.count = graph->expanded = 0;
    graph->motion_of.count = graph->motions.count = 0;
    spl_table_clear(&graph->sampled);
    graph->reserve.spares.count = graph->reserve.states.count = 0;
    graph->reserve.admitted = 0;
    graph->reserve.horizon = graph->vacancy = SPL_NONE;
}

/* Makes a node of the end that is the target, or of both. */
static void add_ends(spl_pairs *graph, bool with_root) {
    spl_search *search = &graph->search;
    const uint32_t first = search->view.node_count;
    if (with_root) {
        search->view.weight *= 1 + graph->query.haste;
        graph->beyond =
            spl_pairs_add_node(graph, graph->query.start, (spl_pair_node){.obstacle = SPL_CLEAR});
    }
    if (with_root || search->backward) {
        graph->start = spl_pairs_add_end(graph, false);
    }
    if (with_root || !search->backward) {
        graph->goal_is_position = graph->query.goal_is_position;
        graph->goal = spl_pairs_add_end(graph, true);
    }
    search->view.root = search->backward ? graph->goal : graph->start;
    search->view.target = search->backward ? graph->start : graph->goal;
    if (!spl_scene_failed(search->scene)) {
        spl_pairs_set_heuristics(graph, 0, first);
        spl_pairs_review_fans(graph);
        spl_pairs_join(graph, first);
        spl_pairs_review(graph);
        spl_pairs_sample_bends(graph);
    }
}

static void restart(spl_pairs *graph, uint32_t level, bool backward) {
    reset(&graph->search);
    graph->level = level;
    graph->search.backward = backward;
    graph->patience = 0;
    add_ends(graph, true);
    graph->shuffles = level > 0 && spl_pairs_add_escapes(graph, !backward) &&
                      spl_pairs_add_escapes(graph, backward);
}

static bool is_at(const spl_pairs *graph, uint32_t node, const double *state) {
    const size_t size = graph->search.scene->state_size * sizeof *state;
    return memcmp(spl_pair_state(graph, node), state, size) == 0;
}

/* Keeps the search if it is rooted where it should be. */
static void pose_query(spl_pairs *graph, const spl_query *query) {
    spl_search *search = &graph->search;
    graph->query = *query;
    graph->work = 0;
    graph->has_reconsidered = graph->is_hopeless = false;
    const bool is_empty = search->view.root == SPL_NONE;
    const bool has_start = !is_empty && is_at(graph, graph->start, query->start);
    const bool has_goal = !is_empty && graph->goal_is_position == query->goal_is_position &&
                          is_at(graph, graph->goal, query->goal);
    if (!(search->backward ? has_goal : has_start) || (!has_goal && graph->goal_is_position)) {
        reset(search);
        add_ends(graph, true);
    } else if (!has_start || !has_goal) {
        add_ends(graph, false);
    }
}

static bool read_route(spl_pairs *graph, spl_route *route) {
    const spl_search *search = &graph->search;
    spl_scene *scene = search->scene;
    spl_joint *joint = spl_route_push(route, scene, graph->query.start);
    for (size_t i = 0; joint && i < search->path.count; i++) {
        const uint32_t edge = search->path.items[i];
        const spl_pair_motion *exact = &graph->motions.items[graph->motion_of.items[edge]];
        if (exact->stage == SPL_PAIR_FREE) {
            continue;
        }
        const uint32_t head = spl_search_head(search, edge);
        const spl_pair_node *node = &graph->nodes.items[head];
        joint->motion = exact->motion;
        joint = spl_route_push(route, scene, spl_pair_state(graph, head));
        if (joint && !spl_scene_is_gone(scene, node->obstacle)) {
            joint->obstacle = node->obstacle;
            joint->contact = node->contact;
        }
    }
    return joint;
}

/* Whether a search that found nothing could fare better with finer sampling. */
static bool has_hope(const spl_pairs *graph) {
    if (graph->level > 0 && graph->expanded == 1 && !graph->shuffles) {
        return false; /* not one motion joins the root to anything */
    }
    const size_t work =
        graph->search.edges.count + (graph->shuffles ? graph->escape.steps.count : 0);
    return graph->level < FINEST_LEVEL && work <= AFFORDABLE[graph->level];
}

static bool solve(spl_search *search, const spl_query *query, spl_route *route) {
    spl_pairs *graph = (spl_pairs *)search;
    pose_query(graph, query);
    for (;;) {
        while (spl_search_run(search)) {
            if (spl_pairs_confirm(graph)) {
                return read_route(graph, route);
            }
        }
        if (spl_scene_failed(search->scene) || spl_pairs_gave_up(graph) || graph->is_hopeless ||
            !(search->abandoned || (has_hope(graph) && spl_pairs_may_have_way(graph)))) {
            return false;
        }
        /* A search from an end that is boxed in is soon over. */
        const bool turns = search->abandoned || spl_pairs_roamed(graph);
        restart(graph, graph->level + !search->abandoned, search->backward != turns);
    }
}

static void draw(spl_search *search, spl_layer layer, spl_layer_sink sink, void *context) {
    spl_pairs *graph = (spl_pairs *)search;
    spl_scene *scene = search->scene;
    for (uint32_t node = 0; layer == SPL_LAYER_NODES && node < graph->nodes.count; node++) {
        const spl_piece still = spl_state_piece(scene, spl_pair_state(graph, node));
        sink(context, NULL, &still);
    }
    for (size_t i = 0; layer == SPL_LAYER_GRAPH && i < graph->motions.count; i++) {
        const spl_pair_motion *exact = &graph->motions.items[i];
        if (spl_pair_has_motion(exact) && exact->checked != SPL_NONE &&
            spl_pairs_pieces(graph, exact) &&
            spl_scene_check(scene, scene->pieces.items, scene->pieces.count, exact->checked) ==
                SPL_CLEAR) {
            for (size_t piece = 0; piece < scene->pieces.count; piece++) {
                sink(context, NULL, &scene->pieces.items[piece]);
            }
        }
    }
}

const spl_graph_kind spl_pair_graph = {create, destroy, reset, solve, spl_pairs_update, draw};
