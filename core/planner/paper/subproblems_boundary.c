/* The geometry that Algorithm 1 leaves open: the nodes on a boundary, and when they shut an end
 * in. */
#include "core/planner/paper/subproblems.h"

#include "core/geometry/vector.h"

static bool add_boundary_node(spl_subproblems *graph, uint32_t obstacle, size_t sample) {
    spl_roadmap *roadmap = &graph->roadmap;
    spl_scene *scene = roadmap->search.scene;
    const uint32_t node =
        spl_roadmap_add_node(roadmap, &roadmap->samples.states.items[sample * scene->state_size]);
    if (node == SPL_NONE || !SPL_RESERVE(scene->host, &graph->touches, (size_t)node + 1)) {
        return false;
    }
    graph->touches.items[node] = (spl_touch){obstacle, roadmap->samples.contacts.items[sample]};
    graph->touches.count = (size_t)node + 1;
    return !spl_scene_halted(scene);
}

spl_rim spl_subproblems_rim(spl_subproblems *graph, uint32_t obstacle) {
    spl_roadmap *roadmap = &graph->roadmap;
    spl_scene *scene = roadmap->search.scene;
    uint32_t *index = spl_table_at(&graph->added, scene->host, obstacle);
    if (index && *index != SPL_ABSENT) {
        return graph->rims.items[*index];
    }
    spl_rim rim = {.first = (uint32_t)roadmap->search.nodes.count};
    if (!index || !SPL_RESERVE(scene->host, &graph->rims, graph->rims.count + 1) ||
        !spl_sample_boundary(scene, roadmap->query, obstacle, graph->level, &roadmap->samples)) {
        return rim;
    }
    while (rim.count < roadmap->samples.count && add_boundary_node(graph, obstacle, rim.count)) {
        rim.count++;
    }
    *index = (uint32_t)graph->rims.count;
    graph->rims.items[graph->rims.count++] = rim;
    return rim;
}

/* How far `point` lies beyond the side of a ring that leaves its node `side`. */
static double beyond_side(const spl_roadmap *roadmap, spl_rim rim, uint32_t side, spl_vec point) {
    const spl_vec from = spl_vec_of(spl_roadmap_state(roadmap, rim.first + side % rim.count));
    const spl_vec to = spl_vec_of(spl_roadmap_state(roadmap, rim.first + (side + 1) % rim.count));
    const spl_vec along = spl_sub(to, from);
    const double length = spl_norm(along);
    return length > 0 ? spl_cross(spl_sub(point, from), along) / length : 0;
}

/* A taut string first bends where it is tangent to a ring: it sees one of the two sides there, and
 * not the other. Leaving out the rest changes no optimum, and spares a rounded obstacle the ten
 * thousand chords between its hundred nodes. */
bool spl_subproblems_can_bend(const spl_subproblems *graph, uint32_t a, spl_rim rim, uint32_t k) {
    const spl_roadmap *roadmap = &graph->roadmap;
    const spl_scene *scene = roadmap->search.scene;
    if (!spl_box_holds(&scene->bounds, spl_roadmap_state(roadmap, k), scene->dimensions)) {
        return false;
    }
    if (!spl_subproblems_exact(scene)) {
        return true;
    }
    const spl_vec eye = spl_vec_of(spl_roadmap_state(roadmap, a));
    const double before = beyond_side(roadmap, rim, k - rim.first + rim.count - 1, eye);
    const double after = beyond_side(roadmap, rim, k - rim.first, eye);
    const double slack = scene->hair / 16;
    if (spl_min(before, after) > slack) {
        return false;
    }
    if (spl_max(before, after) >= -slack) {
        return true;
    }
    /* The node is on the far side, unless the eye is inside the ring, which has no tangents. */
    for (uint32_t side = 0; side < rim.count; side++) {
        if (beyond_side(roadmap, rim, side, eye) >= -slack) {
            return false;
        }
    }
    return true;
}

/* The nodes that can be reached from an end, or that can reach it. */
typedef struct end_flood {
    spl_subproblems *graph;
    bool from_start;
    size_t budget;
    SPL_ARRAY(uint32_t) order; /* every node; the first `reached` are in the flood */
    size_t reached;
} end_flood;

/* Whether any motion joins two nodes, clear of the known map. What is in the way gets its nodes. */
static bool joined(const end_flood *flood, uint32_t inner, uint32_t outer) {
    spl_roadmap *roadmap = &flood->graph->roadmap;
    spl_scene *scene = roadmap->search.scene;
    const uint32_t tail = flood->from_start ? inner : outer;
    const uint32_t head = flood->from_start ? outer : inner;
    spl_motion motions[SPL_MOTION_LIMIT];
    const size_t count = spl_motions(scene, spl_roadmap_state(roadmap, tail),
                                     spl_roadmap_state(roadmap, head), motions, SPL_MOTION_LIMIT);
    for (size_t i = 0; i < count; i++) {
        const uint32_t met = spl_motion_check(scene, spl_roadmap_state(roadmap, tail),
                                              spl_roadmap_state(roadmap, head), &motions[i]);
        if (met == SPL_CLEAR || met == SPL_HALTED) {
            return true;
        }
        spl_subproblems_rim(flood->graph, met);
    }
    return false;
}

/* Lists the nodes, with those of the flood's own end first. */
static bool begin_flood(end_flood *flood) {
    const spl_roadmap *roadmap = &flood->graph->roadmap;
    const uint32_t count = (uint32_t)roadmap->search.nodes.count;
    if (!SPL_RESERVE(roadmap->search.scene->host, &flood->order, count)) {
        return false;
    }
    for (uint32_t i = 0; i < count; i++) {
        flood->order.items[i] = flood->from_start ? i : (i + 1) % count;
    }
    flood->order.count = count;
    flood->reached = flood->from_start ? 1 : roadmap->goal_count;
    return true;
}

/* Whether the flood stops short of the other end, within its budget. */
static bool flood_is_contained(end_flood *flood) {
    spl_roadmap *roadmap = &flood->graph->roadmap;
    uint32_t *order = flood->order.items;
    for (size_t inner = 0; inner < flood->reached; inner++) {
        for (size_t outer = flood->reached; outer < flood->order.count; outer++) {
            const uint32_t node = order[outer];
            if (flood->budget-- == 0 || spl_scene_halted(roadmap->search.scene)) {
                return false;
            }
            if (!joined(flood, order[inner], node)) {
                continue;
            }
            if (node <= roadmap->goal_count) {
                return false;
            }
            order[outer] = order[flood->reached];
            order[flood->reached++] = node;
        }
    }
    return true;
}

static bool end_is_boxed_in(spl_subproblems *graph, bool from_start, size_t budget) {
    const spl_search *search = &graph->roadmap.search;
    end_flood flood = {.graph = graph, .from_start = from_start, .budget = budget};
    bool contained = false;
    /* Nodes that were added on the way may offer a way out. */
    do {
        contained = begin_flood(&flood) && flood_is_contained(&flood);
    } while (contained && flood.order.count < search->nodes.count);
    SPL_RELEASE(search->scene->host, &flood.order);
    return contained;
}

bool spl_subproblems_boxed_in(spl_subproblems *graph, size_t budget) {
    return end_is_boxed_in(graph, true, budget) || end_is_boxed_in(graph, false, budget);
}
