/* A flood's graph: checking its edges, searching it, and keeping it between queries. */
#include "core/planner/space/flood.h"

#include "core/geometry/piece.h"
#include "core/planner/space/look.h"

spl_piece spl_flood_piece(const spl_flood *flood, uint32_t edge) {
    const spl_edge *ends = &flood->search.edges.items[edge];
    return spl_piece_line(spl_flood_spot(flood, ends->from)->at,
                          spl_flood_spot(flood, ends->to)->at, 3);
}

static double to_target(const spl_flood *flood, const double *at) {
    const spl_query *query = flood->spots->query;
    return spl_distance(at, flood->search.backward ? query->start : query->goal, 3);
}

uint32_t spl_flood_node_at(spl_flood *flood, uint32_t id) {
    spl_spot *spot = &flood->spots->all.items[id];
    if (spot->nodes[flood->side] == SPL_NONE &&
        SPL_RESERVE(flood->search.scene->host, &flood->nodes, flood->nodes.count + 1)) {
        const uint32_t node = spl_search_add_node(&flood->search, to_target(flood, spot->at));
        if (node != SPL_NONE) {
            spl_flood_node *made = &flood->nodes.items[flood->nodes.count++];
            *made =
                (spl_flood_node){.spot = id, .parent = SPL_NONE, .aim = SPL_NONE, .cost = INFINITY};
            spot->nodes[flood->side] = node;
        }
    }
    return spot->nodes[flood->side];
}

void spl_flood_add_edge(spl_flood *flood, uint32_t from, uint32_t to, double cost,
                        spl_flood_edge state) {
    if (to != SPL_NONE &&
        SPL_RESERVE(flood->search.scene->host, &flood->edges, flood->edges.count + 1) &&
        spl_search_add_edge(&flood->search, from, to, cost) != SPL_NONE) {
        flood->edges.items[flood->edges.count++] = (uint8_t)state;
    }
}

/* The first known obstacle on an edge or, failing that and if asked, what the sensor finds. */
static uint32_t check(spl_flood *flood, uint32_t edge, bool sense) {
    spl_scene *scene = flood->search.scene;
    const spl_piece piece = spl_flood_piece(flood, edge);
    double fraction = 0;
    uint32_t met = spl_look_screen(flood, edge);
    if (met == SPL_CLEAR) {
        met = spl_shape_set_first(&scene->known.set, &scene->body, &piece, &fraction);
    }
    if (met == SPL_CLEAR) {
        met = spl_scene_check_bounds(scene, &piece, 1);
    }
    if (met == SPL_CLEAR && sense) {
        met = spl_scene_sense(scene, &piece, 1);
    }
    flood->work++;
    if (met == SPL_CLEAR) {
        flood->edges.items[edge] = sense ? SPL_FLOOD_CONFIRMED : SPL_FLOOD_CLEAR;
    } else {
        flood->edges.items[edge] = SPL_FLOOD_UNCHECKED;
        spl_look_past(flood, edge, met);
    }
    return met;
}

static void pause_if_due(spl_flood *flood, const spl_edge *ends) {
    const spl_node *nodes = flood->search.nodes.items;
    if (flood->work >= flood->pause_at) {
        flood->pause_at = SIZE_MAX;
        flood->frontier =
            flood->nodes.items[ends->from].cost + ends->cost + nodes[ends->to].heuristic;
        spl_flood_add_edge(flood, ends->from, flood->search.view.target,
                           nodes[ends->from].heuristic, SPL_FLOOD_PAUSE);
    }
}

static spl_verdict verify(spl_graph *graph, uint32_t edge) {
    spl_flood *flood = (spl_flood *)graph;
    if (spl_scene_halted(flood->search.scene)) {
        return SPL_EDGE_STOP;
    }
    if (flood->edges.items[edge] != SPL_FLOOD_UNCHECKED) {
        return SPL_EDGE_TRUSTED;
    }
    const spl_edge ends = graph->edges[edge];
    const spl_spot *spot = spl_flood_spot(flood, ends.to);
    const bool is_old_target = spot->obstacle == SPL_CLEAR && ends.to != graph->target;
    if (is_old_target || spl_look_is_futile(flood, edge)) {
        return spl_search_raise(&flood->search, edge, INFINITY);
    }
    if (check(flood, edge, flood->senses_edges) == SPL_CLEAR) {
        return SPL_EDGE_TRUSTED;
    }
    pause_if_due(flood, &ends);
    return spl_search_raise(&flood->search, edge, INFINITY);
}

static void try_target(spl_flood *flood, uint32_t node) {
    const uint32_t target = flood->search.view.target;
    if (flood->nodes.items[node].aim != target && node != target) {
        flood->nodes.items[node].aim = target;
        spl_flood_add_edge(flood, node, target, flood->search.nodes.items[node].heuristic,
                           SPL_FLOOD_UNCHECKED);
    }
}

static bool expand(spl_graph *graph, uint32_t node, uint32_t edge, double cost) {
    spl_flood *flood = (spl_flood *)graph;
    flood->search.scene->expansions++;
    flood->nodes.items[node].cost = cost;
    flood->nodes.items[node].parent = edge == SPL_NONE ? SPL_NONE : graph->edges[edge].from;
    try_target(flood, node);
    return !spl_scene_halted(flood->search.scene);
}

bool spl_flood_open(spl_flood *flood, spl_spots *spots, size_t side) {
    flood->spots = spots;
    flood->side = side;
    flood->senses_edges = spots->scene->world->options.sensing != SPL_SENSING_PATH;
    flood->search.view.verify = verify;
    flood->search.view.expand = expand;
    return spl_search_open(&flood->search, spots->scene);
}

void spl_flood_close(spl_flood *flood) {
    if (flood->search.scene) {
        spl_host *host = flood->search.scene->host;
        SPL_RELEASE(host, &flood->nodes);
        SPL_RELEASE(host, &flood->edges);
        SPL_RELEASE(host, &flood->sights);
        spl_table_release(&flood->looks, host);
        spl_search_close(&flood->search);
    }
}

void spl_flood_reset(spl_flood *flood) {
    for (size_t i = 0; i < flood->nodes.count; i++) {
        flood->spots->all.items[flood->nodes.items[i].spot].nodes[flood->side] = SPL_NONE;
    }
    spl_search_reset(&flood->search);
    flood->search.backward ^= flood->side == 1;
    flood->nodes.count = flood->edges.count = flood->sights.count = 0;
    flood->thinned = false;
    spl_table_clear(&flood->looks);
}

static uint32_t add_end(spl_flood *flood, const double *position) {
    const uint32_t spot = spl_spots_add_end(flood->spots, position);
    return spot == SPL_NONE ? SPL_NONE : spl_flood_node_at(flood, spot);
}

static bool stands_at(const spl_flood *flood, uint32_t node, const double *position) {
    return node != SPL_NONE && spl_distance(spl_flood_spot(flood, node)->at, position, 3) == 0;
}

bool spl_flood_aim(spl_flood *flood) {
    spl_search *search = &flood->search;
    const spl_query *query = flood->spots->query;
    if (!stands_at(flood, search->view.root, search->backward ? query->goal : query->start)) {
        spl_flood_reset(flood);
        search->view.root = add_end(flood, search->backward ? query->goal : query->start);
    }
    const double *target = search->backward ? query->start : query->goal;
    if (!stands_at(flood, search->view.target, target)) {
        search->view.target = add_end(flood, target);
        for (uint32_t node = 0; node < flood->nodes.count && !spl_scene_halted(search->scene);
             node++) {
            spl_search_set_heuristic(search, node,
                                     to_target(flood, spl_flood_spot(flood, node)->at));
            if (flood->nodes.items[node].aim != SPL_NONE) {
                try_target(flood, node);
            }
        }
    }
    flood->work = 0;
    flood->frontier = 0;
    return !spl_scene_failed(search->scene);
}

/* Senses the path from the start forward, and gives its first edge that is blocked, if any. */
static uint32_t confirm_path(spl_flood *flood) {
    for (size_t i = 0; i < flood->search.path.count; i++) {
        const uint32_t edge = flood->search.path.items[i];
        if (flood->edges.items[edge] != SPL_FLOOD_CONFIRMED &&
            check(flood, edge, true) != SPL_CLEAR) {
            return edge;
        }
    }
    return SPL_NONE;
}

static bool restart(spl_flood *flood) {
    const size_t work = flood->work;
    spl_flood_reset(flood);
    const bool aimed = spl_flood_aim(flood);
    flood->work = work;
    return aimed;
}

spl_flooded spl_flood_run(spl_flood *flood, size_t work) {
    spl_search *search = &flood->search;
    flood->pause_at = flood->work + work;
    bool stale = false; /* costs have risen since something was left out for them */
    while (true) {
        const bool found = spl_search_run(search);
        if (found) {
            const uint32_t last = spl_search_parent(search, search->view.target);
            if (flood->edges.items[last] == SPL_FLOOD_PAUSE) {
                spl_search_change(search, last, INFINITY);
                return SPL_FLOOD_PAUSED;
            }
            const uint32_t blocked = confirm_path(flood);
            if (blocked != SPL_NONE) {
                spl_search_change(search, blocked, INFINITY);
                stale |= flood->thinned;
                continue;
            }
        }
        if (!stale || !restart(flood)) {
            return found && !spl_scene_failed(search->scene) ? SPL_FLOOD_FOUND : SPL_FLOOD_DRY;
        }
        stale = false;
    }
}

void spl_flood_update(spl_flood *flood, const spl_change *change) {
    spl_search *search = &flood->search;
    for (uint32_t edge = 0; edge < flood->edges.count; edge++) {
        const uint8_t state = flood->edges.items[edge];
        if (state != SPL_FLOOD_CLEAR && state != SPL_FLOOD_CONFIRMED) {
            continue;
        }
        const spl_piece piece = spl_flood_piece(flood, edge);
        if (!spl_change_touches(change, search->scene, &piece, 1)) {
            continue;
        }
        if (flood->thinned) {
            spl_flood_reset(flood);
            return;
        }
        flood->edges.items[edge] = SPL_FLOOD_UNCHECKED;
        spl_search_change(search, edge, search->edges.items[edge].cost);
    }
}
