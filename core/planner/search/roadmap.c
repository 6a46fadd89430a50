/* The states and lazily sensed motions under the paper's two graphs. */
#include "core/planner/search/roadmap.h"

#include "core/planner/scene/surcharge.h"
#include "core/planner/search/lazy.h"

bool spl_roadmap_open(spl_roadmap *roadmap, spl_robot *robot, const spl_graph_rules *rules,
                      spl_edge_reader read_edge, void *graph) {
    roadmap->read_edge = read_edge;
    return spl_search_open(&roadmap->search, robot, rules, graph);
}

void spl_roadmap_close(spl_roadmap *roadmap) {
    spl_host *host = roadmap->search.scene->host;
    SPL_RELEASE(host, &roadmap->states);
    spl_table_release(&roadmap->confirmed, host);
    spl_samples_release(&roadmap->goals, host);
    spl_search_close(&roadmap->search);
}

void spl_roadmap_reset(spl_roadmap *roadmap) {
    spl_search_reset(&roadmap->search);
    roadmap->states.count = 0;
    spl_table_clear(&roadmap->confirmed);
}

/* A lower bound on the cost between a state and the end toward which the search runs. */
static double heuristic(const spl_roadmap *roadmap, const double *state) {
    spl_robot *robot = roadmap->search.robot;
    const spl_query *query = roadmap->query;
    double bound = 0;
    if (roadmap->search.backward) {
        spl_lower_bounds(robot, query->start, 0, state, 0, 1, &bound);
    } else if (query->goal_is_position) {
        bound = spl_position_bound(robot, state, query->goal);
    } else {
        spl_lower_bounds(robot, state, 0, query->goal, 0, 1, &bound);
    }
    return bound;
}

static uint32_t add_node(spl_roadmap *roadmap, const double *state, double bound) {
    const spl_robot *robot = roadmap->search.robot;
    if (!SPL_RESERVE(robot->host, &roadmap->states, roadmap->states.count + robot->state_size)) {
        return SPL_NONE;
    }
    const uint32_t node = spl_search_add_node(&roadmap->search, bound);
    if (node != SPL_NONE) {
        memcpy(&roadmap->states.items[roadmap->states.count], state,
               robot->state_size * sizeof *state);
        roadmap->states.count += robot->state_size;
    }
    return node;
}

uint32_t spl_roadmap_add_node(spl_roadmap *roadmap, const double *state) {
    return add_node(roadmap, state, heuristic(roadmap, state));
}

uint32_t spl_roadmap_add_edge(spl_roadmap *roadmap, uint32_t tail, uint32_t head, double cost,
                              uint32_t label) {
    spl_search *search = &roadmap->search;
    return search->backward ? spl_search_add_edge(search, head, tail, cost, label)
                            : spl_search_add_edge(search, tail, head, cost, label);
}

/* Adds the states at the goal's position and a node that they all lead to, and gives that node. */
static uint32_t add_goal_states(spl_roadmap *roadmap, uint32_t level) {
    spl_robot *robot = roadmap->search.robot;
    spl_samples *goals = &roadmap->goals;
    if (!spl_sample_position(robot, roadmap->query->goal, level, goals) || goals->count == 0) {
        return SPL_NONE;
    }
    roadmap->goal_count = (uint32_t)goals->count;
    for (size_t i = 0; i < goals->count; i++) {
        spl_roadmap_add_node(roadmap, &goals->states.items[i * robot->state_size]);
    }
    const uint32_t any = add_node(roadmap, goals->states.items, 0);
    for (uint32_t goal = 1; goal <= roadmap->goal_count && !spl_scene_failed(robot->scene);
         goal++) {
        spl_roadmap_add_edge(roadmap, goal, any, 0, SPL_ARRIVAL);
    }
    return any;
}

bool spl_roadmap_begin(spl_roadmap *roadmap, const spl_query *query, uint32_t level) {
    spl_search *search = &roadmap->search;
    spl_roadmap_reset(roadmap);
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
    spl_waypoint waypoint = {.obstacle = SPL_CLEAR};
    roadmap->read_edge(roadmap->search.graph, edge, &waypoint);
    return waypoint.motion;
}

double spl_roadmap_price(spl_roadmap *roadmap, uint32_t edge) {
    if (spl_search_label(&roadmap->search, edge) == SPL_ARRIVAL) {
        return 0;
    }
    const spl_motion motion = motion_of(roadmap, edge);
    return motion.cost + spl_motion_soft_cost(roadmap->search.robot,
                                              spl_roadmap_tail(roadmap, edge),
                                              spl_roadmap_head(roadmap, edge), &motion);
}

uint32_t spl_roadmap_sense(spl_roadmap *roadmap, uint32_t edge) {
    if (spl_search_label(&roadmap->search, edge) == SPL_ARRIVAL || is_confirmed(roadmap, edge)) {
        return SPL_CLEAR;
    }
    spl_robot *robot = roadmap->search.robot;
    const spl_motion motion = motion_of(roadmap, edge);
    if (spl_scene_failed(robot->scene)) {
        return SPL_HALTED;
    }
    const uint32_t met = spl_motion_sense(robot, spl_roadmap_tail(roadmap, edge),
                                          spl_roadmap_head(roadmap, edge), &motion);
    if (met != SPL_CLEAR) {
        return met;
    }
    uint32_t *mark = spl_table_at(&roadmap->confirmed, robot->host, edge);
    if (!mark) {
        return SPL_HALTED;
    }
    *mark = edge;
    return SPL_CLEAR;
}

static bool read_route(spl_roadmap *roadmap, spl_route *route) {
    const spl_search *search = &roadmap->search;
    const double *end = roadmap->query->start;
    for (size_t i = 0; i < search->path.count; i++) {
        const uint32_t edge = search->path.items[i];
        if (spl_search_label(&roadmap->search, edge) == SPL_ARRIVAL) {
            continue;
        }
        spl_waypoint *waypoint =
            spl_route_push(route, search->robot, spl_roadmap_tail(roadmap, edge));
        if (!waypoint) {
            return false;
        }
        roadmap->read_edge(roadmap->search.graph, edge, waypoint);
        end = spl_roadmap_head(roadmap, edge);
    }
    return spl_route_push(route, search->robot, end) && !spl_scene_failed(search->scene);
}

spl_search_result spl_roadmap_solve(spl_roadmap *roadmap, spl_route *route) {
    const spl_search_result result = spl_lazy_search(&roadmap->search);
    return result.outcome != SPL_FOUND || read_route(roadmap, route)
               ? result
               : spl_nothing_found(roadmap->search.scene);
}

static void draw_edges(spl_roadmap *roadmap, spl_layer_sink sink, void *context) {
    spl_robot *robot = roadmap->search.robot;
    for (uint32_t edge = 0; edge < roadmap->search.edges.count; edge++) {
        if (!is_confirmed(roadmap, edge)) {
            continue;
        }
        const spl_motion motion = motion_of(roadmap, edge);
        spl_draw_pieces(spl_motion_pieces(robot, spl_roadmap_tail(roadmap, edge),
                                          spl_roadmap_head(roadmap, edge), &motion),
                        sink, context);
    }
}

/* Nodes that differ only in heading would look alike, so each position is drawn once. */
static void draw_nodes(const spl_roadmap *roadmap, spl_layer_sink sink, void *context) {
    const spl_robot *robot = roadmap->search.robot;
    spl_table drawn = {0};
    for (uint32_t node = 0; node < roadmap->search.nodes.count; node++) {
        const spl_piece piece = spl_state_piece(robot, spl_roadmap_state(roadmap, node));
        uint64_t bits[3];
        memcpy(bits, piece.from, sizeof bits);
        const uint64_t key =
            bits[0] ^ (bits[1] >> 21 | bits[1] << 43) ^ (bits[2] >> 42 | bits[2] << 22);
        uint32_t *first = spl_table_at(&drawn, robot->host, key);
        if (first && *first == SPL_ABSENT) {
            *first = node;
            sink(context, NULL, &piece);
        }
    }
    spl_table_release(&drawn, robot->host);
}

void spl_roadmap_draw(spl_roadmap *roadmap, spl_layer layer, spl_layer_sink sink, void *context) {
    if (layer == SPL_LAYER_NODES) {
        draw_nodes(roadmap, sink, context);
    } else {
        draw_edges(roadmap, sink, context);
    }
}
