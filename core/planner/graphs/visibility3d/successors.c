/* Giving a node edges to the samples of the obstacles in its way, and leaving out those that cannot
 * help. */
#include "core/planner/graphs/visibility3d/successors.h"

#include "core/geometry/piece.h"
#include "core/geometry/sweep.h"
#include "core/planner/graphs/visibility3d/grazing.h"

/* Sets a sample apart from an obstacle, among the things that a node has visited. */
#define SAMPLE_KEY(id) (UINT32_C(1) << 31 | (id))

void spl_visits_reset(spl_visits *visits) {
    visits->is_pruned = false;
    visits->due.count = 0;
    spl_table_clear(&visits->made);
}

void spl_visits_release(spl_visits *visits, spl_host *host) {
    SPL_RELEASE(host, &visits->due);
    spl_table_release(&visits->made, host);
}

static size_t octant(const double *from, const double *to) {
    return (size_t)(to[0] > from[0]) | (size_t)(to[1] > from[1]) << 1 |
           (size_t)(to[2] > from[2]) << 2;
}

/* Whether another node has been to a sample more cheaply, and has visited all that is in its way.
 */
static bool is_dominated(spl_visits *visits, uint32_t from, const spl_edge_sample *sample,
                         double length) {
    spl_sample_graph *graph = visits->graph;
    const uint32_t to = sample->nodes[graph->side];
    if (to == SPL_NONE || graph->search.edges.count < SPL_UNPRUNED_EDGES || visits->is_exhaustive) {
        return false;
    }
    const spl_sample_node *node = &graph->nodes.items[to];
    const float least = node->collision_costs[octant(spl_node_sample(graph, from)->at, sample->at)];
    const bool dominated =
        graph->nodes.items[from].cost + length >= (least > 0 ? (double)least : node->cost);
    visits->is_pruned |= dominated;
    return dominated;
}

bool spl_visits_can_skip(spl_visits *visits, uint32_t edge) {
    spl_sample_graph *graph = visits->graph;
    const spl_edge *ends = &graph->search.edges.items[edge];
    const spl_edge_sample *sample = spl_node_sample(graph, ends->to);
    return sample->in_collision && is_dominated(visits, ends->from, sample, ends->cost);
}

/* The obstacle that last occluded a sample from this side, if it does so again; else SPL_CLEAR. */
static uint32_t find_occluder(const spl_sample_graph *graph, const double *from,
                              const spl_edge_sample *sample) {
    const spl_robot *robot = graph->search.robot;
    const uint32_t to = sample->nodes[graph->side];
    const uint32_t noted =
        to == SPL_NONE ? 0 : graph->nodes.items[to].occluders[octant(from, sample->at)];
    if (noted == 0) {
        return SPL_CLEAR;
    }
    const spl_piece piece = spl_piece_line(from, sample->at, 3);
    return spl_sweep_touches(&robot->body, &piece, spl_scene_shape(robot->scene, noted - 1))
               ? noted - 1
               : SPL_CLEAR;
}

uint32_t spl_known_occluder(const spl_sample_graph *graph, uint32_t edge) {
    const spl_edge *ends = &graph->search.edges.items[edge];
    return find_occluder(graph, spl_node_sample(graph, ends->from)->at,
                         spl_node_sample(graph, ends->to));
}

/* Notes that a node has visited an obstacle or a sample, and says whether it had not before. */
static bool is_first_visit(spl_visits *visits, uint32_t node, uint32_t key) {
    spl_sample_graph *graph = visits->graph;
    uint32_t *seen =
        spl_table_at(&visits->made, graph->search.scene->host, (uint64_t)node << 32 | key);
    if (!seen || *seen != SPL_ABSENT) {
        return false;
    }
    *seen = 0;
    return true;
}

/* Has a node visit an obstacle, unless it has. */
static void request_visit(spl_visits *visits, uint32_t node, uint32_t obstacle) {
    spl_sample_graph *graph = visits->graph;
    if (is_first_visit(visits, node, obstacle) &&
        SPL_RESERVE(graph->search.scene->host, &visits->due, visits->due.count + 1)) {
        visits->due.items[visits->due.count++] = (spl_visit){node, obstacle};
    }
}

/* Whether a path that comes from the parent and goes on by `way` bends round the node's box. */
static bool is_taut(const spl_sample_graph *graph, uint32_t node, const double *way,
                    double length) {
    const spl_edge_sample *sample = spl_node_sample(graph, node);
    const uint32_t parent = graph->nodes.items[node].parent;
    if (parent == SPL_NONE) {
        return true;
    }
    const double *before = spl_node_sample(graph, parent)->at;
    const double came = spl_distance(before, sample->at, 3);
    double outward = 0;
    for (size_t axis = 0; axis < 3; axis++) {
        outward +=
            sample->out[axis] * (way[axis] * came - (sample->at[axis] - before[axis]) * length);
    }
    return outward < 0;
}

/* Gives a node an edge to a sample, or a visit to what is known to be in the way. It says whether
 * the path would be slack at the node. */
static bool try_sample(spl_visits *visits, uint32_t from, uint32_t id) {
    spl_sample_graph *graph = visits->graph;
    const spl_robot *robot = graph->search.robot;
    const spl_edge_sample *here = spl_node_sample(graph, from);
    const spl_edge_sample *sample = &graph->samples->all.items[id];
    const double way[3] = {sample->at[0] - here->at[0], sample->at[1] - here->at[1],
                           sample->at[2] - here->at[2]};
    if (sample == here ||
        (!visits->is_exhaustive && spl_sample_passing(sample, robot, way) != SPL_GRAZES)) {
        return false;
    }
    const double length = spl_distance(here->at, sample->at, 3);
    if (is_dominated(visits, from, sample, length)) {
        return false;
    }
    if (!visits->is_exhaustive && spl_sample_passing(here, robot, way) == SPL_ENTERS) {
        request_visit(visits, from, here->obstacle);
        return false;
    }
    const uint32_t occluder = find_occluder(graph, here->at, sample);
    if (occluder == SPL_CLEAR) {
        spl_search_add_edge(&graph->search, from, spl_sample_graph_node(graph, id), length,
                            SPL_LINE_UNCHECKED);
        return !is_taut(graph, from, way, length);
    }
    /* An earlier node has met the occluder from this side, and is likely to get round it first. A
     * search that follows an exhausted one does not count on that. */
    if (graph->search.edges.count >= SPL_UNPRUNED_EDGES && graph->samples->level == 0) {
        visits->is_pruned = true;
    } else {
        request_visit(visits, from, occluder);
    }
    return false;
}

/* Makes the visits that are due. Where a path would be slack at a node, its parent can do better.
 */
static void make_visits(spl_visits *visits) {
    spl_sample_graph *graph = visits->graph;
    while (visits->due.count > 0 && !spl_scene_halted(graph->search.scene)) {
        const spl_visit visit = visits->due.items[--visits->due.count];
        bool slack = false;
        size_t tried = 0;
        for (uint32_t id = spl_edge_samples_first(graph->samples, visit.obstacle); id != SPL_NONE;
             id = graph->samples->all.items[id].next) {
            slack |= try_sample(visits, visit.node, id);
            if (++tried % SPL_CANDIDATES_IN_CHECK == 0 && spl_scene_halted(graph->search.scene)) {
                return;
            }
        }
        visits->work += 1 + tried / SPL_CANDIDATES_IN_CHECK;
        if (slack) {
            request_visit(visits, graph->nodes.items[visit.node].parent, visit.obstacle);
        }
    }
}

static bool are_adjacent(const spl_robot *robot, uint32_t a, uint32_t b) {
    const spl_box near = spl_box_grown(spl_scene_shape(robot->scene, a)->bounds,
                                       2 * (robot->body.radius + robot->standoff), 3);
    return spl_boxes_meet(&near, &spl_scene_shape(robot->scene, b)->bounds);
}

static bool collides(const spl_robot *robot, const spl_edge_sample *sample, uint32_t likeliest) {
    const spl_piece still = spl_piece_line(sample->at, sample->at, 3);
    return spl_sweep_touches(&robot->body, &still, spl_scene_shape(robot->scene, likeliest)) ||
           spl_shape_set_any(&robot->scene->known, &robot->body, &still, 0) != SPL_ABSENT;
}

/* An edge that is blocked beside its sample may show that the sample is in collision, or beside a
 * gap. */
static void note_neighbour(spl_visits *visits, const spl_edge *ends, size_t side,
                           uint32_t neighbour) {
    spl_sample_graph *graph = visits->graph;
    spl_sample_node *node = &graph->nodes.items[ends->to];
    spl_edge_sample *sample = &graph->samples->all.items[node->sample];
    sample->in_collision = sample->in_collision || collides(graph->search.robot, sample, neighbour);
    if (sample->in_collision) {
        float *least = &node->collision_costs[side];
        const float cost = (float)(graph->nodes.items[ends->from].cost + ends->cost);
        *least = *least > 0 && *least < cost ? *least : cost;
    }
    if (sample->neighbour != neighbour && sample->obstacle != neighbour) {
        sample->neighbour = neighbour;
        uint32_t made[SPL_GAP_SAMPLES];
        const size_t count = spl_edge_samples_add_gaps(graph->samples, node->sample, made);
        for (size_t i = 0; i < count; i++) {
            try_sample(visits, ends->from, made[i]);
        }
    }
}

void spl_visit_blocker(spl_visits *visits, uint32_t edge, uint32_t met) {
    spl_sample_graph *graph = visits->graph;
    if (!spl_is_obstacle(met)) {
        return;
    }
    const spl_edge ends = graph->search.edges.items[edge];
    const spl_edge_sample *sample = spl_node_sample(graph, ends.to);
    /* What occludes the target is not noted: there, a node must meet what is first in its way. */
    if (sample->obstacle != SPL_CLEAR) {
        const size_t side = octant(spl_node_sample(graph, ends.from)->at, sample->at);
        graph->nodes.items[ends.to].occluders[side] = met + 1;
        if (are_adjacent(graph->search.robot, sample->obstacle, met)) {
            note_neighbour(visits, &ends, side, met);
        }
    }
    request_visit(visits, ends.from, met);
    make_visits(visits);
}

/* Has a settled node try a waypoint whose obstacle it has not visited, if that could be a gain. */
static void try_waypoint(spl_visits *visits, uint32_t from, uint32_t waypoint) {
    spl_sample_graph *graph = visits->graph;
    const spl_sample_node *nodes = graph->nodes.items;
    const spl_edge_sample *sample = spl_node_sample(graph, waypoint);
    const double length = spl_distance(spl_node_sample(graph, from)->at, sample->at, 3);
    if (nodes[from].cost + length < nodes[waypoint].cost * (1 - SPL_SHORTCUT_GAIN) &&
        spl_table_get(&visits->made, (uint64_t)from << 32 | sample->obstacle) == SPL_ABSENT &&
        is_first_visit(visits, from, SAMPLE_KEY(nodes[waypoint].sample))) {
        try_sample(visits, from, nodes[waypoint].sample);
    }
}

bool spl_visits_add_shortcuts(spl_visits *visits) {
    spl_sample_graph *graph = visits->graph;
    const spl_search *search = &graph->search;
    const size_t edges = graph->search.edges.count;
    for (uint32_t from = 0; from < graph->nodes.count; from++) {
        if (isinf(graph->nodes.items[from].cost) || spl_scene_halted(search->scene)) {
            continue;
        }
        for (size_t i = 0; i < search->path.count; i++) {
            const uint32_t waypoint = search->edges.items[search->path.items[i]].to;
            if (waypoint != search->view.target) {
                try_waypoint(visits, from, waypoint);
            }
        }
        make_visits(visits);
    }
    return graph->search.edges.count > edges;
}
