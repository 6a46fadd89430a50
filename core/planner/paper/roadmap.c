/* The states and lazily sensed motions under the paper's two graphs. */
#include "core/planner/paper/roadmap.h"

#include "core/geometry/piece.h"
#include "core/geometry/vector.h"

spl_roadmap *spl_roadmap_create(spl_scene *scene, size_t size) {
    spl_roadmap *roadmap = spl_allocate(scene->host, 1, size);
    if (roadmap && !spl_search_open(&roadmap->search, scene)) {
        spl_search_close(&roadmap->search);
        spl_free(scene->host, roadmap);
        return NULL;
    }
    return roadmap;
}

void spl_roadmap_destroy(spl_roadmap *roadmap) {
    spl_host *host = roadmap->search.scene->host;
    SPL_RELEASE(host, &roadmap->states);
    SPL_RELEASE(host, &roadmap->labels);
    spl_table_release(&roadmap->confirmed, host);
    spl_samples_release(&roadmap->samples, host);
    spl_search_close(&roadmap->search);
    spl_free(host, roadmap);
}

void spl_roadmap_reset(spl_search *graph) {
    spl_roadmap *roadmap = (spl_roadmap *)graph;
    spl_search_reset(graph);
    roadmap->states.count = roadmap->labels.count = 0;
    spl_table_clear(&roadmap->confirmed);
}

/* A lower bound on the cost between a state and the end toward which the search runs. */
static double heuristic(const spl_roadmap *roadmap, const double *state) {
    spl_scene *scene = roadmap->search.scene;
    const spl_query *query = roadmap->query;
    double bound = 0;
    if (roadmap->search.backward) {
        spl_lower_bounds(scene, query->start, 0, state, 0, 1, &bound);
    } else if (query->goal_is_position) {
        bound = spl_distance(state, query->goal, scene->dimensions) *
                scene->world->model_info.cost_per_length;
    } else {
        spl_lower_bounds(scene, state, 0, query->goal, 0, 1, &bound);
    }
    return bound;
}

static uint32_t add_node(spl_roadmap *roadmap, const double *state, double bound) {
    const spl_scene *scene = roadmap->search.scene;
    if (!SPL_RESERVE(scene->host, &roadmap->states, roadmap->states.count + scene->state_size)) {
        return SPL_NONE;
    }
    const uint32_t node = spl_search_add_node(&roadmap->search, bound);
    if (node != SPL_NONE) {
        memcpy(&roadmap->states.items[roadmap->states.count], state,
               scene->state_size * sizeof *state);
        roadmap->states.count += scene->state_size;
    }
    return node;
}

uint32_t spl_roadmap_add_node(spl_roadmap *roadmap, const double *state) {
    return add_node(roadmap, state, heuristic(roadmap, state));
}

uint32_t spl_roadmap_add_edge(spl_roadmap *roadmap, uint32_t tail, uint32_t head, double cost,
                              uint32_t label) {
    spl_search *search = &roadmap->search;
    if (!SPL_RESERVE(search->scene->host, &roadmap->labels, roadmap->labels.count + 1)) {
        return SPL_NONE;
    }
    const uint32_t edge = search->backward ? spl_search_add_edge(search, head, tail, cost)
                                           : spl_search_add_edge(search, tail, head, cost);
    if (edge != SPL_NONE) {
        roadmap->labels.items[roadmap->labels.count++] = label;
    }
    return edge;
}

/* Adds the states at the goal's position and a node that they all lead to, and gives that node. */
static uint32_t add_goal_states(spl_roadmap *roadmap, uint32_t level) {
    spl_scene *scene = roadmap->search.scene;
    spl_samples *goals = &roadmap->samples;
    if (!spl_sample_position(scene, roadmap->query->goal, level, goals) || goals->count == 0) {
        return SPL_NONE;
    }
    roadmap->goal_count = (uint32_t)goals->count;
    for (size_t i = 0; i < goals->count; i++) {
        spl_roadmap_add_node(roadmap, &goals->states.items[i * scene->state_size]);
    }
    const uint32_t any = add_node(roadmap, goals->states.items, 0);
    for (uint32_t goal = 1; goal <= roadmap->goal_count && !spl_scene_failed(scene); goal++) {
        spl_roadmap_add_edge(roadmap, goal, any, 0, SPL_ARRIVAL);
    }
    return any;
}

bool spl_roadmap_begin(spl_roadmap *roadmap, const spl_query *query, uint32_t level) {
    spl_search *search = &roadmap->search;
    spl_roadmap_reset(search);
    roadmap->query = query;
    roadmap->goal_count = 1;
    spl_roadmap_add_node(roadmap, query->start);
    const uint32_t goal = query->goal_is_position ? add_goal_states(roadmap, level)
                                                  : spl_roadmap_add_node(roadmap, query->goal);
    search->view.root = search->backward ? goal : SPL_START_NODE;
    search->view.target = search->backward ? SPL_START_NODE : goal;
    return goal != SPL_NONE && !spl_scene_failed(search->scene);
}

static bool is_confirmed(const spl_roadmap *roadmap, uint32_t edge) {
    return spl_table_get(&roadmap->confirmed, edge) != SPL_ABSENT;
}

static spl_motion motion_of(spl_roadmap *roadmap, uint32_t edge) {
    spl_joint joint = {.obstacle = SPL_CLEAR};
    roadmap->leave(roadmap, edge, &joint);
    return joint.motion;
}

uint32_t spl_roadmap_sense(spl_roadmap *roadmap, uint32_t edge) {
    if (roadmap->labels.items[edge] == SPL_ARRIVAL || is_confirmed(roadmap, edge)) {
        return SPL_CLEAR;
    }
    spl_scene *scene = roadmap->search.scene;
    const spl_motion motion = motion_of(roadmap, edge);
    if (spl_scene_failed(scene)) {
        return SPL_HALTED;
    }
    const uint32_t met = spl_motion_sense(scene, spl_roadmap_tail(roadmap, edge),
                                          spl_roadmap_head(roadmap, edge), &motion);
    if (met != SPL_CLEAR) {
        return met;
    }
    uint32_t *mark = spl_table_at(&roadmap->confirmed, scene->host, edge);
    if (!mark) {
        return SPL_HALTED;
    }
    *mark = edge;
    return SPL_CLEAR;
}

spl_blockage spl_roadmap_sense_path(spl_roadmap *roadmap) {
    spl_blockage blockage = {.edge = SPL_NONE, .met = SPL_CLEAR};
    for (size_t i = 0; i < roadmap->search.path.count && blockage.met == SPL_CLEAR; i++) {
        blockage.edge = roadmap->search.path.items[i];
        blockage.met = spl_roadmap_sense(roadmap, blockage.edge);
    }
    return blockage;
}

bool spl_roadmap_trace(spl_roadmap *roadmap, spl_route *route) {
    const spl_search *search = &roadmap->search;
    const double *end = roadmap->query->start;
    for (size_t i = 0; i < search->path.count; i++) {
        const uint32_t edge = search->path.items[i];
        if (roadmap->labels.items[edge] == SPL_ARRIVAL) {
            continue;
        }
        spl_joint *joint = spl_route_push(route, search->scene, spl_roadmap_tail(roadmap, edge));
        if (!joint) {
            return false;
        }
        roadmap->leave(roadmap, edge, joint);
        end = spl_roadmap_head(roadmap, edge);
    }
    return spl_route_push(route, search->scene, end) && !spl_scene_failed(search->scene);
}

static void draw_edges(spl_roadmap *roadmap, spl_layer_sink sink, void *context) {
    spl_scene *scene = roadmap->search.scene;
    for (uint32_t edge = 0; edge < roadmap->labels.count; edge++) {
        if (!is_confirmed(roadmap, edge)) {
            continue;
        }
        const spl_motion motion = motion_of(roadmap, edge);
        if (!spl_motion_pieces(scene, spl_roadmap_tail(roadmap, edge),
                               spl_roadmap_head(roadmap, edge), &motion)) {
            return;
        }
        for (size_t i = 0; i < scene->pieces.count; i++) {
            sink(context, NULL, &scene->pieces.items[i]);
        }
    }
}

/* Nodes that differ only in heading would look alike, so each position is drawn once. */
static void draw_nodes(const spl_roadmap *roadmap, spl_layer_sink sink, void *context) {
    const spl_scene *scene = roadmap->search.scene;
    spl_table drawn = {0};
    for (uint32_t node = 0; node < roadmap->search.nodes.count; node++) {
        const spl_piece piece = spl_state_piece(scene, spl_roadmap_state(roadmap, node));
        uint64_t bits[3];
        memcpy(bits, piece.from, sizeof bits);
        const uint64_t key =
            bits[0] ^ (bits[1] >> 21 | bits[1] << 43) ^ (bits[2] >> 42 | bits[2] << 22);
        uint32_t *first = spl_table_at(&drawn, scene->host, key);
        if (first && *first == SPL_ABSENT) {
            *first = node;
            sink(context, NULL, &piece);
        }
    }
    spl_table_release(&drawn, scene->host);
}

void spl_roadmap_draw(spl_search *graph, spl_layer layer, spl_layer_sink sink, void *context) {
    if (layer == SPL_LAYER_NODES) {
        draw_nodes((spl_roadmap *)graph, sink, context);
    } else {
        draw_edges((spl_roadmap *)graph, sink, context);
    }
}
