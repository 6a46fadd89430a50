/* The pair graph's nodes, and its horizons. */
#include "core/geometry/vector.h"
#include "core/planner/pairs/pairs.h"

/* A horizon recedes by this factor of the detour, and by this share of the direct cost. */
#define WIDENING 1.25
#define LEAST_WIDENING 0.015

uint32_t spl_pairs_add_node(spl_pairs *graph, const double *state, spl_pair_node node) {
    node.fan = SPL_NONE;
    spl_scene *scene = graph->search.scene;
    if (node.obstacle == SPL_CLEAR && node.post.aside == 0) {
        node.post = spl_pairs_end_post(graph, state);
    }
    if (!SPL_RESERVE(scene->host, &graph->states, graph->states.count + scene->state_size) ||
        !SPL_RESERVE(scene->host, &graph->nodes, graph->nodes.count + 1)) {
        return SPL_NONE;
    }
    const uint32_t id = spl_search_add_node(&graph->search, 0);
    if (id != SPL_NONE) {
        memcpy(&graph->states.items[graph->states.count], state, scene->state_size * sizeof *state);
        graph->states.count += scene->state_size;
        graph->nodes.items[graph->nodes.count++] = node;
    }
    return id;
}

uint32_t spl_pairs_add_edge(spl_pairs *graph, uint32_t from, uint32_t to, double cost) {
    uint32_t *motion = SPL_PUSH(graph->search.scene->host, &graph->motion_of);
    if (!motion) {
        return SPL_NONE;
    }
    *motion = SPL_NONE;
    return spl_search_add_edge(&graph->search, from, to, cost);
}

const double *spl_pairs_bound(spl_pairs *graph, uint32_t node, bool is_rootward,
                              const double *states, size_t count) {
    spl_scene *scene = graph->search.scene;
    if (!SPL_RESERVE(scene->host, &graph->bounds, count + 1)) {
        return NULL;
    }
    const double *one = spl_pair_state(graph, node);
    double *bounds = graph->bounds.items;
    if (spl_pairs_is_hub(graph, node)) {
        for (size_t i = 0; i < count; i++) {
            bounds[i] = scene->world->model_info.cost_per_length *
                        spl_distance(one, &states[i * scene->state_size], scene->dimensions);
        }
    } else if (is_rootward != graph->search.backward) {
        spl_lower_bounds(scene, one, 0, states, scene->state_size, count, bounds);
    } else {
        spl_lower_bounds(scene, states, scene->state_size, one, 0, count, bounds);
    }
    return bounds;
}

void spl_pairs_lower_horizon(spl_pairs *graph, uint32_t node, uint32_t *horizon, double cost) {
    if (*horizon == SPL_NONE && cost < INFINITY) {
        *horizon = spl_pairs_add_edge(graph, node, graph->beyond, cost);
    } else if (*horizon != SPL_NONE && cost < graph->search.edges.items[*horizon].cost) {
        spl_search_change(&graph->search, *horizon, cost);
    }
}

double spl_pairs_allowance(const spl_pairs *graph, double estimate) {
    const spl_graph *view = &graph->search.view;
    const double direct = view->weight * view->nodes[view->root].heuristic;
    return estimate + (WIDENING - 1) * spl_max(estimate - direct, 0) + LEAST_WIDENING * direct;
}

void spl_pairs_set_heuristics(spl_pairs *graph, uint32_t first, uint32_t end) {
    spl_search *search = &graph->search;
    spl_scene *scene = search->scene;
    const uint32_t target = search->view.target;
    const double *bounds =
        spl_pairs_bound(graph, target, false, spl_pair_state(graph, first), end - first);
    for (uint32_t node = first; bounds && node < end; node++) {
        if (node % 64 == 63 && spl_scene_halted(scene)) {
            return;
        }
        if (node == graph->beyond) {
            continue;
        }
        double least = bounds[node - first];
        if (spl_pairs_is_hub(graph, node)) {
            least = scene->world->model_info.cost_per_length *
                    spl_distance(spl_pair_state(graph, node), spl_pair_state(graph, target),
                                 scene->dimensions);
        }
        least = spl_max(least, spl_pairs_way(graph, graph->nodes.items[node].post, true));
        if (graph->nodes.items[node].is_joined) {
            spl_search_set_heuristic(search, node, least);
        } else {
            search->nodes.items[node].heuristic = least;
            graph->nodes.items[node].is_joined = true;
        }
    }
}

void spl_pairs_join(spl_pairs *graph, uint32_t first) {
    if (first == graph->nodes.count) {
        return;
    }
    spl_pairs_set_heuristics(graph, first, (uint32_t)graph->nodes.count);
    for (size_t i = 0; i < graph->expanded && !spl_scene_halted(graph->search.scene); i++) {
        spl_pairs_offer(graph, &graph->fans.items[i]);
    }
}

static void add_spoke(spl_pairs *graph, uint32_t hub, const double *state) {
    spl_scene *scene = graph->search.scene;
    const uint32_t node = spl_pairs_add_node(graph, state, (spl_pair_node){.obstacle = SPL_CLEAR});
    spl_pair_motion *exact = node == SPL_NONE ? NULL : SPL_PUSH(scene->host, &graph->motions);
    if (exact) {
        const bool backward = graph->search.backward;
        const uint32_t edge =
            spl_pairs_add_edge(graph, backward ? hub : node, backward ? node : hub, 0);
        *exact = (spl_pair_motion){.edge = edge, .stage = SPL_PAIR_FREE};
        if (edge != SPL_NONE) {
            graph->motion_of.items[edge] = (uint32_t)graph->motions.count - 1;
        }
    }
}

uint32_t spl_pairs_add_end(spl_pairs *graph, bool is_goal) {
    spl_scene *scene = graph->search.scene;
    const double *state = is_goal ? graph->query.goal : graph->query.start;
    const uint32_t node = spl_pairs_add_node(graph, state, (spl_pair_node){.obstacle = SPL_CLEAR});
    if (node != SPL_NONE && is_goal && graph->query.goal_is_position) {
        add_spoke(graph, node, state);
        spl_sample_position(scene, state, graph->level, &graph->samples);
        for (size_t i = 0; i < graph->samples.count; i++) {
            add_spoke(graph, node, &graph->samples.states.items[i * scene->state_size]);
        }
    }
    return node;
}

bool spl_pairs_add_escapes(spl_pairs *graph, bool is_goal) {
    spl_scene *scene = graph->search.scene;
    spl_escape *escape = &graph->escape;
    const uint32_t first = (uint32_t)graph->nodes.count;
    const double *end = is_goal ? graph->query.goal : graph->query.start;
    if (!spl_escape_grow(escape, scene, end, is_goal, graph->level)) {
        return false;
    }
    for (size_t i = 1; i < escape->steps.count; i++) {
        if (escape->steps.items[i].is_kept) {
            spl_pairs_add_node(graph, &escape->states.items[i * scene->state_size],
                               (spl_pair_node){.obstacle = SPL_CLEAR});
        }
    }
    spl_pairs_join(graph, first);
    return true;
}
