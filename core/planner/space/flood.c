/* The flood's edges: making them, checking them, and keeping them between queries. */
#include "core/planner/space/flood.h"

#include "core/geometry/piece.h"
#include "core/geometry/sweep.h"

/* Up to this many edges the graph is kept whole, so that its search can be repaired. */
#define SMALL_GRAPH 2048

spl_piece spl_flood_piece(const spl_flood *flood, uint32_t edge) {
    const spl_edge *ends = &flood->search.edges.items[edge];
    return spl_piece_line(spl_flood_spot(flood, ends->from)->at,
                          spl_flood_spot(flood, ends->to)->at, 3);
}

static double to_target(const spl_flood *flood, const double *at) {
    const spl_query *query = flood->spots->query;
    return spl_distance(at, flood->search.backward ? query->start : query->goal, 3);
}

static uint32_t node_at(spl_flood *flood, uint32_t id) {
    spl_spot *spot = &flood->spots->all.items[id];
    if (spot->nodes[flood->side] == SPL_NONE &&
        SPL_RESERVE(flood->search.scene->host, &flood->nodes, flood->nodes.count + 1)) {
        const uint32_t node = spl_search_add_node(&flood->search, to_target(flood, spot->at));
        if (node != SPL_NONE) {
            spl_flood_node *made = &flood->nodes.items[flood->nodes.count++];
            *made = (spl_flood_node){id, SPL_NONE, SPL_NONE, INFINITY, {0}};
            spot->nodes[flood->side] = node;
        }
    }
    return spot->nodes[flood->side];
}

static void add_edge(spl_flood *flood, uint32_t from, uint32_t to, double cost,
                     spl_flood_edge state) {
    if (to != SPL_NONE &&
        SPL_RESERVE(flood->search.scene->host, &flood->edges, flood->edges.count + 1) &&
        spl_search_add_edge(&flood->search, from, to, cost) != SPL_NONE) {
        flood->edges.items[flood->edges.count++] = (uint8_t)state;
    }
}

static size_t octant(const double *from, const double *to) {
    return (size_t)(to[0] > from[0]) | (size_t)(to[1] > from[1]) << 1 |
           (size_t)(to[2] > from[2]) << 2;
}

/* Whether another node has been to a spot more cheaply, and has looked at all there is to see. */
static bool is_outdone(spl_flood *flood, uint32_t from, const spl_spot *spot, double length) {
    const uint32_t to = spot->nodes[flood->side];
    if (to == SPL_NONE || flood->edges.count < SMALL_GRAPH || flood->exhaustive) {
        return false;
    }
    const spl_flood_node *node = &flood->nodes.items[to];
    const float claim = node->claims[octant(spl_flood_spot(flood, from)->at, spot->at)];
    const bool outdone =
        flood->nodes.items[from].cost + length >= (claim > 0 ? (double)claim : node->cost);
    flood->thinned |= outdone;
    return outdone;
}

/* What came of offering a node the spots of an obstacle. */
enum { HIDDEN = 1, SLACK = 2 };

/* Whether a path that comes from the parent and goes on by `way` bends round the node's box. */
static bool is_taut(const spl_flood *flood, uint32_t node, const double *way, double length) {
    const spl_spot *spot = spl_flood_spot(flood, node);
    const uint32_t parent = flood->nodes.items[node].parent;
    if (parent == SPL_NONE) {
        return true;
    }
    const double *before = spl_flood_spot(flood, parent)->at;
    const double came = spl_distance(before, spot->at, 3);
    double outward = 0;
    for (size_t axis = 0; axis < 3; axis++) {
        outward += spot->out[axis] * (way[axis] * came - (spot->at[axis] - before[axis]) * length);
    }
    return outward < 0;
}

static unsigned offer(spl_flood *flood, uint32_t from, uint32_t id) {
    const spl_scene *scene = flood->search.scene;
    const spl_spot *here = spl_flood_spot(flood, from);
    const spl_spot *spot = &flood->spots->all.items[id];
    const double way[3] = {spot->at[0] - here->at[0], spot->at[1] - here->at[1],
                           spot->at[2] - here->at[2]};
    if (spot == here || (!flood->exhaustive && spl_spot_passing(spot, scene, way) != SPL_GRAZES)) {
        return 0;
    }
    const double length = spl_distance(here->at, spot->at, 3);
    if (is_outdone(flood, from, spot, length)) {
        return 0;
    }
    if (!flood->exhaustive && spl_spot_passing(here, scene, way) == SPL_ENTERS) {
        return HIDDEN;
    }
    const bool taut = is_taut(flood, from, way, length);
    add_edge(flood, from, node_at(flood, id), length, SPL_FLOOD_UNCHECKED);
    return taut ? 0 : SLACK;
}

static unsigned look_once(spl_flood *flood, uint32_t node, uint32_t obstacle) {
    uint32_t *looked =
        spl_table_at(&flood->looks, flood->search.scene->host, (uint64_t)node << 32 | obstacle);
    if (!looked || *looked != SPL_ABSENT) {
        return 0;
    }
    *looked = 0;
    unsigned outcome = 0;
    for (uint32_t id = spl_spots_first(flood->spots, obstacle); id != SPL_NONE;
         id = flood->spots->all.items[id].next) {
        outcome |= offer(flood, node, id);
    }
    return outcome;
}

/* Where a node's own box hides a spot, the way lies round that box. Where the path would be slack
 * at the node, its parent can do better. */
static void look(spl_flood *flood, uint32_t node, uint32_t obstacle) {
    while (node != SPL_NONE && !spl_scene_halted(flood->search.scene)) {
        const unsigned outcome = look_once(flood, node, obstacle);
        if (outcome & HIDDEN) {
            look_once(flood, node, spl_flood_spot(flood, node)->obstacle);
        }
        node = outcome & SLACK ? flood->nodes.items[node].parent : SPL_NONE;
    }
}

static bool are_adjacent(const spl_scene *scene, uint32_t a, uint32_t b) {
    const spl_box near =
        spl_box_grown(spl_scene_shape(scene, a)->bounds, 2 * (scene->body.radius + scene->hair), 3);
    return spl_boxes_meet(&near, &spl_scene_shape(scene, b)->bounds);
}

/* An edge that is blocked beside its spot may show that the spot is inside another obstacle. */
static void probe_burial(spl_flood *flood, uint32_t edge) {
    spl_scene *scene = flood->search.scene;
    const spl_edge ends = flood->search.edges.items[edge];
    const uint32_t id = flood->nodes.items[ends.to].spot;
    spl_spot *spot = &flood->spots->all.items[id];
    const bool was_buried = spot->burier != SPL_CLEAR;
    if (!was_buried) {
        const spl_piece still = spl_piece_line(spot->at, spot->at, 3);
        spot->burier = spl_shape_set_any(&scene->known.set, &scene->body, &still, 0);
    }
    if (spot->burier == SPL_CLEAR) {
        return;
    }
    float *claim =
        &flood->nodes.items[ends.to].claims[octant(spl_flood_spot(flood, ends.from)->at, spot->at)];
    const float cost = (float)(flood->nodes.items[ends.from].cost + ends.cost);
    *claim = *claim > 0 && *claim < cost ? *claim : cost;
    uint32_t made[SPL_SURFACED];
    const size_t count = was_buried ? 0 : spl_spots_surface(flood->spots, id, made);
    for (size_t i = 0; i < count; i++) {
        offer(flood, ends.from, made[i]);
    }
}

static void meet(spl_flood *flood, uint32_t edge, uint32_t obstacle) {
    const spl_edge ends = flood->search.edges.items[edge];
    const uint32_t owner = spl_flood_spot(flood, ends.to)->obstacle;
    if (!spl_is_obstacle(obstacle)) {
        return;
    }
    if (owner != SPL_CLEAR && are_adjacent(flood->search.scene, owner, obstacle)) {
        probe_burial(flood, edge);
    }
    look(flood, ends.from, obstacle);
}

/* The first known obstacle on an edge or, failing that and if asked, what the sensor finds. */
static uint32_t check(spl_flood *flood, uint32_t edge, bool sense) {
    spl_scene *scene = flood->search.scene;
    const spl_piece piece = spl_flood_piece(flood, edge);
    double fraction = 0;
    uint32_t met = spl_shape_set_first(&scene->known.set, &scene->body, &piece, &fraction);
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
        meet(flood, edge, met);
    }
    return met;
}

static void pause_if_due(spl_flood *flood, const spl_edge *ends) {
    const spl_node *nodes = flood->search.nodes.items;
    if (flood->work >= flood->pause_at) {
        flood->pause_at = SIZE_MAX;
        flood->frontier =
            flood->nodes.items[ends->from].cost + ends->cost + nodes[ends->to].heuristic;
        add_edge(flood, ends->from, flood->search.view.target, nodes[ends->from].heuristic,
                 SPL_FLOOD_PAUSE);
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
    if (is_old_target ||
        (spot->burier != SPL_CLEAR && is_outdone(flood, ends.from, spot, ends.cost))) {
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
        add_edge(flood, node, target, flood->search.nodes.items[node].heuristic,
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
    flood->nodes.count = flood->edges.count = 0;
    flood->thinned = false;
    spl_table_clear(&flood->looks);
}

static uint32_t add_end(spl_flood *flood, const double *position) {
    const uint32_t spot = spl_spots_add_end(flood->spots, position);
    return spot == SPL_NONE ? SPL_NONE : node_at(flood, spot);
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
