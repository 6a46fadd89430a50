/* The contact graph's nodes, and their heuristics. */
#include "core/planner/graphs/contact/nodes.h"

#include "core/geometry/vector.h"

bool spl_nodes_open(spl_contact_nodes *nodes, spl_robot *robot, const spl_graph_rules *rules,
                    void *graph) {
    return spl_search_open(&nodes->search, robot, rules, graph) &&
           spl_search_reserve(&nodes->search, SPL_USUAL_NODES, SPL_USUAL_EDGES) &&
           SPL_RESERVE(robot->host, &nodes->all, SPL_USUAL_NODES) &&
           SPL_RESERVE(robot->host, &nodes->states, SPL_USUAL_NODES * robot->state_size);
}

void spl_nodes_close(spl_contact_nodes *nodes) {
    spl_host *host = nodes->search.scene->host;
    spl_search_close(&nodes->search);
    SPL_RELEASE(host, &nodes->all);
    SPL_RELEASE(host, &nodes->states);
    SPL_RELEASE(host, &nodes->bounds);
}

void spl_nodes_reset(spl_contact_nodes *nodes) {
    spl_search_reset(&nodes->search);
    nodes->hub = SPL_NONE;
    nodes->all.count = nodes->states.count = 0;
}

uint32_t spl_nodes_add(spl_contact_nodes *nodes, const double *state, spl_contact_node node) {
    const spl_robot *robot = nodes->search.robot;
    if (!SPL_RESERVE(robot->host, &nodes->states, nodes->states.count + robot->state_size) ||
        !SPL_RESERVE(robot->host, &nodes->all, nodes->all.count + 1)) {
        return SPL_NONE;
    }
    const uint32_t id = spl_search_add_node(&nodes->search, 0);
    if (id != SPL_NONE) {
        memcpy(&nodes->states.items[nodes->states.count], state, robot->state_size * sizeof *state);
        nodes->states.count += robot->state_size;
        nodes->all.items[nodes->all.count++] = node;
    }
    return id;
}

uint32_t spl_nodes_add_free(spl_contact_nodes *nodes, const double *state) {
    return spl_nodes_add(nodes, state, (spl_contact_node){.obstacle = SPL_CLEAR});
}

const double *spl_nodes_bound(spl_contact_nodes *nodes, uint32_t node, bool is_rootward,
                              const double *states, size_t count) {
    const spl_robot *robot = nodes->search.robot;
    if (!SPL_RESERVE(robot->host, &nodes->bounds, count + 1)) {
        return NULL;
    }
    const double *one = spl_node_state(nodes, node);
    double *bounds = nodes->bounds.items;
    if (node == nodes->hub) {
        for (size_t i = 0; i < count; i++) {
            bounds[i] = spl_position_bound(robot, one, &states[i * robot->state_size]);
        }
    } else if (is_rootward != nodes->search.backward) {
        spl_lower_bounds(robot, one, 0, states, robot->state_size, count, bounds);
    } else {
        spl_lower_bounds(robot, states, robot->state_size, one, 0, count, bounds);
    }
    return bounds;
}

void spl_nodes_set_heuristics(spl_contact_nodes *nodes, uint32_t first, uint32_t end) {
    spl_search *search = &nodes->search;
    const uint32_t target = search->view.target;
    const double *bounds =
        spl_nodes_bound(nodes, target, false, spl_node_state(nodes, first), end - first);
    for (uint32_t id = first; bounds && id < end; id++) {
        if ((id + 1) % SPL_NODES_IN_POLL == 0 && spl_scene_halted(search->scene)) {
            return;
        }
        if (id == nodes->placeholder) {
            continue;
        }
        spl_contact_node *node = &nodes->all.items[id];
        const double least = id == nodes->hub
                                 ? spl_position_bound(search->robot, spl_node_state(nodes, id),
                                                      spl_node_state(nodes, target))
                                 : bounds[id - first];
        if (node->is_joined) {
            spl_search_set_heuristic(search, id, least);
        } else {
            search->nodes.items[id].heuristic = least;
            node->is_joined = true;
        }
    }
}

void spl_nodes_defer(spl_contact_nodes *nodes, uint32_t node, uint32_t *deferral, double cost) {
    if (*deferral == SPL_NONE && cost < INFINITY) {
        *deferral = spl_search_defer(&nodes->search, node, nodes->placeholder, cost, SPL_NONE);
    } else if (*deferral != SPL_NONE && cost < nodes->search.edges.items[*deferral].cost) {
        spl_search_change(&nodes->search, *deferral, cost);
    }
}

double spl_nodes_lookahead(const spl_contact_nodes *nodes, double estimate) {
    const spl_graph *view = &nodes->search.view;
    const double direct = view->weight * view->nodes[view->root].heuristic;
    return estimate + SPL_DETOUR_LOOKAHEAD * spl_max(estimate - direct, 0) +
           SPL_DIRECT_LOOKAHEAD * direct;
}
