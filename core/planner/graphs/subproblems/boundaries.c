/* The nodes on the obstacles' boundaries. */
#include "core/planner/graphs/subproblems/boundaries.h"

#include "core/geometry/vector.h"
#include "core/planner/search/boxed_in.h"

void spl_boundaries_begin(spl_boundaries *boundaries, uint32_t level) {
    boundaries->level = level;
    boundaries->ranges.count = boundaries->touches.count = 0;
    spl_table_clear(&boundaries->added);
}

static bool add_boundary_node(spl_boundaries *boundaries, uint32_t obstacle, size_t sample) {
    spl_roadmap *roadmap = boundaries->roadmap;
    spl_robot *robot = roadmap->search.robot;
    const uint32_t node = spl_roadmap_add_node(
        roadmap, &boundaries->samples.states.items[sample * robot->state_size]);
    if (node == SPL_NONE || !SPL_RESERVE(robot->host, &boundaries->touches, (size_t)node + 1)) {
        return false;
    }
    boundaries->touches.items[node] =
        (spl_touch){obstacle, boundaries->samples.contacts.items[sample]};
    boundaries->touches.count = (size_t)node + 1;
    return !spl_scene_halted(robot->scene);
}

spl_node_range spl_boundary_nodes(spl_boundaries *boundaries, uint32_t obstacle) {
    spl_roadmap *roadmap = boundaries->roadmap;
    spl_robot *robot = roadmap->search.robot;
    uint32_t *index = spl_table_at(&boundaries->added, robot->host, obstacle);
    if (index && *index != SPL_ABSENT) {
        return boundaries->ranges.items[*index];
    }
    spl_node_range boundary = {.first = (uint32_t)roadmap->search.nodes.count};
    if (!index || !SPL_RESERVE(robot->host, &boundaries->ranges, boundaries->ranges.count + 1) ||
        !spl_sample_boundary(robot, roadmap->query, obstacle, boundaries->level,
                             &boundaries->samples)) {
        return boundary;
    }
    while (boundary.count < boundaries->samples.count &&
           add_boundary_node(boundaries, obstacle, boundary.count)) {
        boundary.count++;
    }
    *index = (uint32_t)boundaries->ranges.count;
    boundaries->ranges.items[boundaries->ranges.count++] = boundary;
    return boundary;
}

/* How far `point` lies beyond the side of a polygon that leaves its node `side`. */
static double beyond_side(const spl_roadmap *roadmap, spl_node_range boundary, uint32_t side,
                          spl_vec point) {
    const spl_vec from =
        spl_vec_of(spl_roadmap_state(roadmap, boundary.first + side % boundary.count));
    const spl_vec to =
        spl_vec_of(spl_roadmap_state(roadmap, boundary.first + (side + 1) % boundary.count));
    const spl_vec along = spl_sub(to, from);
    const double length = spl_norm(along);
    return length > 0 ? spl_cross(spl_sub(point, from), along) / length : 0;
}

/* A taut string first bends where it is tangent to a polygon: it sees one of the two sides there,
 * and not the other. Leaving out the rest changes no optimum, and saves a rounded obstacle the ten
 * thousand chords between its hundred nodes. */
bool spl_boundary_can_bend(const spl_roadmap *roadmap, uint32_t a, spl_node_range boundary,
                           uint32_t k) {
    const spl_robot *robot = roadmap->search.robot;
    if (!spl_box_holds(&robot->bounds, spl_roadmap_state(roadmap, k), robot->dimensions)) {
        return false;
    }
    if (!spl_boundaries_are_exact(robot)) {
        return true;
    }
    const spl_vec from_a = spl_vec_of(spl_roadmap_state(roadmap, a));
    const double before =
        beyond_side(roadmap, boundary, k - boundary.first + boundary.count - 1, from_a);
    const double after = beyond_side(roadmap, boundary, k - boundary.first, from_a);
    const double slack = SPL_TANGENCY_MARGINS * robot->body.margin;
    if (spl_min(before, after) > slack) {
        return false;
    }
    if (spl_max(before, after) >= -slack) {
        return true;
    }
    /* The node is on the far side, unless a is inside the polygon, which has no tangents. */
    for (uint32_t side = 0; side < boundary.count; side++) {
        if (beyond_side(roadmap, boundary, side, from_a) >= -slack) {
            return false;
        }
    }
    return true;
}

/* A search for the nodes that can be reached from the start, or that can reach the goal. */
typedef struct boundary_probe {
    spl_boundaries *boundaries;
    bool from_start;
    size_t budget;             /* in pairs */
    SPL_ARRAY(uint32_t) order; /* every node; those of the component come first */
} boundary_probe;

/* Whether any motion joins two nodes, clear of the known map. What is in the way gets its nodes. */
static bool joined(const boundary_probe *probe, uint32_t inner, uint32_t outer) {
    spl_roadmap *roadmap = probe->boundaries->roadmap;
    spl_robot *robot = roadmap->search.robot;
    const uint32_t tail = probe->from_start ? inner : outer;
    const uint32_t head = probe->from_start ? outer : inner;
    spl_motion motions[SPL_MOTION_LIMIT];
    const size_t count = spl_motions(robot, spl_roadmap_state(roadmap, tail),
                                     spl_roadmap_state(roadmap, head), motions, SPL_MOTION_LIMIT);
    for (size_t i = 0; i < count; i++) {
        const uint32_t met = spl_motion_check(robot, spl_roadmap_state(roadmap, tail),
                                              spl_roadmap_state(roadmap, head), &motions[i]);
        if (met == SPL_CLEAR || met == SPL_HALTED) {
            return true;
        }
        spl_boundary_nodes(probe->boundaries, met);
    }
    return false;
}

static bool grow_component(void *context, spl_component *component, uint32_t inner) {
    boundary_probe *probe = context;
    uint32_t *order = probe->order.items;
    for (size_t outer = component->nodes.count; outer < probe->order.count; outer++) {
        const uint32_t node = order[outer];
        if (probe->budget-- == 0 || spl_scene_halted(component->scene)) {
            return false;
        }
        if (!joined(probe, inner, node)) {
            continue;
        }
        if (node <= probe->boundaries->roadmap->goal_count) {
            return false;
        }
        order[outer] = order[component->nodes.count];
        spl_component_add(component, node);
    }
    return true;
}

/* Lists the nodes, with those of the probe's own end first. */
static bool list_nodes(boundary_probe *probe) {
    const spl_search *search = &probe->boundaries->roadmap->search;
    const uint32_t count = search->view.node_count;
    if (!SPL_RESERVE(search->scene->host, &probe->order, count)) {
        return false;
    }
    for (uint32_t i = 0; i < count; i++) {
        probe->order.items[i] = probe->from_start ? i : (i + 1) % count;
    }
    probe->order.count = count;
    return true;
}

static bool end_is_boxed_in(spl_boundaries *boundaries, bool from_start, size_t budget) {
    const spl_search *search = &boundaries->roadmap->search;
    const uint32_t first = from_start ? SPL_START_NODE : SPL_START_NODE + 1;
    const uint32_t count = from_start ? 1 : boundaries->roadmap->goal_count;
    boundary_probe probe = {.boundaries = boundaries, .from_start = from_start, .budget = budget};
    bool is_boxed_in = false;
    /* Nodes that were added on the way may offer a way out. */
    do {
        is_boxed_in = list_nodes(&probe) &&
                      spl_is_boxed_in(search->scene, first, count, grow_component, &probe);
    } while (is_boxed_in && probe.order.count < search->nodes.count);
    SPL_RELEASE(search->scene->host, &probe.order);
    return is_boxed_in;
}

bool spl_boundaries_box_in(spl_boundaries *boundaries, size_t budget) {
    return end_is_boxed_in(boundaries, true, budget) || end_is_boxed_in(boundaries, false, budget);
}

void spl_boundaries_release(spl_boundaries *boundaries, spl_host *host) {
    SPL_RELEASE(host, &boundaries->ranges);
    SPL_RELEASE(host, &boundaries->touches);
    spl_table_release(&boundaries->added, host);
    spl_samples_release(&boundaries->samples, host);
}
