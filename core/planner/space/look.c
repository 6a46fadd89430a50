/* Offering a node the spots of the obstacles in its way, and leaving out those that cannot help. */
#include "core/planner/space/look.h"

#include "core/geometry/piece.h"
#include "core/geometry/sweep.h"
#include "core/planner/space/passing.h"

/* Up to this many edges the graph is kept whole, so that its search can be repaired. */
#define SMALL_GRAPH 2048

/* Offering this many spots is as much work as checking one edge. */
#define OFFERS_IN_CHECK 16

/* A shortcut to a joint of the path must gain this part of the cost so far. */
#define SHORTCUT_GAIN 5e-4

/* Sets a spot apart from an obstacle, among the things that a node has seen. */
#define SPOT_SIGHT(id) (UINT32_C(1) << 31 | (id))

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

bool spl_look_is_futile(spl_flood *flood, uint32_t edge) {
    const spl_edge *ends = &flood->search.edges.items[edge];
    const spl_spot *spot = spl_flood_spot(flood, ends->to);
    return spot->is_buried && is_outdone(flood, ends->from, spot, ends->cost);
}

/* The obstacle that last screened a spot from this side, if it does so again; else SPL_CLEAR. */
static uint32_t find_screen(const spl_flood *flood, const double *from, const spl_spot *spot) {
    const spl_scene *scene = flood->search.scene;
    const uint32_t to = spot->nodes[flood->side];
    const uint32_t noted =
        to == SPL_NONE ? 0 : flood->nodes.items[to].screens[octant(from, spot->at)];
    if (noted == 0) {
        return SPL_CLEAR;
    }
    const spl_piece piece = spl_piece_line(from, spot->at, 3);
    return spl_sweep_touches(&scene->body, &piece, spl_scene_shape(scene, noted - 1)) ? noted - 1
                                                                                      : SPL_CLEAR;
}

uint32_t spl_look_screen(const spl_flood *flood, uint32_t edge) {
    const spl_edge *ends = &flood->search.edges.items[edge];
    return find_screen(flood, spl_flood_spot(flood, ends->from)->at,
                       spl_flood_spot(flood, ends->to));
}

/* Notes that a node has seen an obstacle or a spot, and says whether it had not before. */
static bool is_news(spl_flood *flood, uint32_t node, uint32_t sight) {
    uint32_t *seen =
        spl_table_at(&flood->looks, flood->search.scene->host, (uint64_t)node << 32 | sight);
    if (!seen || *seen != SPL_ABSENT) {
        return false;
    }
    *seen = 0;
    return true;
}

/* Has a node look at an obstacle, unless it has. */
static void glance(spl_flood *flood, uint32_t node, uint32_t obstacle) {
    if (is_news(flood, node, obstacle) &&
        SPL_RESERVE(flood->search.scene->host, &flood->sights, flood->sights.count + 1)) {
        flood->sights.items[flood->sights.count++] = (spl_sight){node, obstacle};
    }
}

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

/* Gives a node an edge to a spot, or a look at what is known to be in the way. It says whether the
 * path would be slack at the node. */
static bool offer(spl_flood *flood, uint32_t from, uint32_t id) {
    const spl_scene *scene = flood->search.scene;
    const spl_spot *here = spl_flood_spot(flood, from);
    const spl_spot *spot = &flood->spots->all.items[id];
    const double way[3] = {spot->at[0] - here->at[0], spot->at[1] - here->at[1],
                           spot->at[2] - here->at[2]};
    if (spot == here || (!flood->exhaustive && spl_spot_passing(spot, scene, way) != SPL_GRAZES)) {
        return false;
    }
    const double length = spl_distance(here->at, spot->at, 3);
    if (is_outdone(flood, from, spot, length)) {
        return false;
    }
    if (!flood->exhaustive && spl_spot_passing(here, scene, way) == SPL_ENTERS) {
        glance(flood, from, here->obstacle);
        return false;
    }
    const uint32_t screen = find_screen(flood, here->at, spot);
    if (screen == SPL_CLEAR) {
        spl_flood_add_edge(flood, from, spl_flood_node_at(flood, id), length, SPL_FLOOD_UNCHECKED);
        return !is_taut(flood, from, way, length);
    }
    /* An earlier node has seen the screen from this side, and is likely to get round it first. A
     * flood that follows a dry one does not count on that. */
    if (flood->edges.count >= SMALL_GRAPH && flood->spots->level == 0) {
        flood->thinned = true;
    } else {
        glance(flood, from, screen);
    }
    return false;
}

/* Takes the looks that are due. Where a path would be slack at a node, its parent can do better. */
static void take_looks(spl_flood *flood) {
    while (flood->sights.count > 0 && !spl_scene_halted(flood->search.scene)) {
        const spl_sight sight = flood->sights.items[--flood->sights.count];
        bool slack = false;
        size_t offers = 0;
        for (uint32_t id = spl_spots_first(flood->spots, sight.obstacle); id != SPL_NONE;
             id = flood->spots->all.items[id].next) {
            slack |= offer(flood, sight.node, id);
            if (++offers % OFFERS_IN_CHECK == 0 && spl_scene_halted(flood->search.scene)) {
                return;
            }
        }
        flood->work += 1 + offers / OFFERS_IN_CHECK;
        if (slack) {
            glance(flood, flood->nodes.items[sight.node].parent, sight.obstacle);
        }
    }
}

static bool are_adjacent(const spl_scene *scene, uint32_t a, uint32_t b) {
    const spl_box near =
        spl_box_grown(spl_scene_shape(scene, a)->bounds, 2 * (scene->body.radius + scene->hair), 3);
    return spl_boxes_meet(&near, &spl_scene_shape(scene, b)->bounds);
}

static bool is_buried(const spl_scene *scene, const spl_spot *spot, uint32_t likeliest) {
    const spl_piece still = spl_piece_line(spot->at, spot->at, 3);
    return spl_sweep_touches(&scene->body, &still, spl_scene_shape(scene, likeliest)) ||
           spl_shape_set_any(&scene->known.set, &scene->body, &still, 0) != SPL_ABSENT;
}

/* An edge that is blocked beside its spot may show that the spot is buried, or beside a gap. */
static void note_crowding(spl_flood *flood, const spl_edge *ends, size_t side, uint32_t crowder) {
    spl_flood_node *node = &flood->nodes.items[ends->to];
    spl_spot *spot = &flood->spots->all.items[node->spot];
    spot->is_buried = spot->is_buried || is_buried(flood->search.scene, spot, crowder);
    if (spot->is_buried) {
        float *claim = &node->claims[side];
        const float cost = (float)(flood->nodes.items[ends->from].cost + ends->cost);
        *claim = *claim > 0 && *claim < cost ? *claim : cost;
    }
    if (spot->crowder != crowder && spot->obstacle != crowder) {
        spot->crowder = crowder;
        uint32_t made[SPL_FLANKS];
        const size_t count = spl_spots_flank(flood->spots, node->spot, made);
        for (size_t i = 0; i < count; i++) {
            offer(flood, ends->from, made[i]);
        }
    }
}

void spl_look_past(spl_flood *flood, uint32_t edge, uint32_t met) {
    if (!spl_is_obstacle(met)) {
        return;
    }
    const spl_edge ends = flood->search.edges.items[edge];
    const spl_spot *spot = spl_flood_spot(flood, ends.to);
    /* What screens the target is not noted: there, a node must meet what is first in its way. */
    if (spot->obstacle != SPL_CLEAR) {
        const size_t side = octant(spl_flood_spot(flood, ends.from)->at, spot->at);
        flood->nodes.items[ends.to].screens[side] = met + 1;
        if (are_adjacent(flood->search.scene, spot->obstacle, met)) {
            note_crowding(flood, &ends, side, met);
        }
    }
    glance(flood, ends.from, met);
    take_looks(flood);
}

/* Offers a joint to a settled node that has not looked at its obstacle, if that could be a gain. */
static void offer_joint(spl_flood *flood, uint32_t from, uint32_t joint) {
    const spl_flood_node *nodes = flood->nodes.items;
    const spl_spot *spot = spl_flood_spot(flood, joint);
    const double length = spl_distance(spl_flood_spot(flood, from)->at, spot->at, 3);
    if (nodes[from].cost + length < nodes[joint].cost * (1 - SHORTCUT_GAIN) &&
        spl_table_get(&flood->looks, (uint64_t)from << 32 | spot->obstacle) == SPL_ABSENT &&
        is_news(flood, from, SPOT_SIGHT(nodes[joint].spot))) {
        offer(flood, from, nodes[joint].spot);
    }
}

bool spl_look_for_shortcuts(spl_flood *flood) {
    const spl_search *search = &flood->search;
    const size_t edges = flood->edges.count;
    for (uint32_t from = 0; from < flood->nodes.count; from++) {
        if (isinf(flood->nodes.items[from].cost) || spl_scene_halted(search->scene)) {
            continue;
        }
        for (size_t i = 0; i < search->path.count; i++) {
            const uint32_t joint = search->edges.items[search->path.items[i]].to;
            if (joint != search->view.target) {
                offer_joint(flood, from, joint);
            }
        }
        take_looks(flood);
    }
    return flood->edges.count > edges;
}
