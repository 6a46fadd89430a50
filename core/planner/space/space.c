/* The sparse graph for straight motions in space.
 *
 * It floods from the end that the searcher prefers. A query that proves hard is flooded from both
 * ends in turn: an end that is sealed in, or behind a small opening, is far cheaper to search from.
 */
#include "core/geometry/piece.h"
#include "core/planner/space/look.h"

/* The checks in the first flood's first turn. Later turns grow with the work done. */
#define FIRST_TURN 256
#define ENDLESS_TURN (SIZE_MAX / 2)

/* The flood whose estimate is lower gets one part of the work in this many. */
#define LAGGARD_SHARE 4

/* Before there is said to be no path, a flood that ran dry is followed by a finer one, and by more
 * while they take fewer checks than this. */
#define FINEST_LEVEL 3
#define CHEAP_FLOOD 5000

/* The last of all leaves no edge out. Its work is the square of its nodes, so it must be coarse. */
#define EXHAUSTIVE_LEVEL 1

/* The finer flood from the end that ran dry has the field to itself for this many times the work.
 */
#define DRY_LEAD 256

/* Spots are densest between the ends. They are made afresh once those have moved by this part of
 * the distance between them. */
#define STRAY 0.5

typedef struct space_graph {
    spl_search search; /* holds only the scene, and the counts of both floods */
    spl_flood floods[2];
    spl_spots spots;
    double sampled_for[2][3]; /* the start and the goal, when the first spots were made */
} space_graph;

static void destroy(spl_search *search) {
    space_graph *graph = (space_graph *)search;
    spl_flood_close(&graph->floods[0]);
    spl_flood_close(&graph->floods[1]);
    spl_spots_release(&graph->spots);
    spl_free(graph->spots.scene->host, graph);
}

static void set_level(space_graph *graph, uint32_t level, bool exhaustive) {
    for (size_t side = 0; side < 2; side++) {
        spl_flood_reset(&graph->floods[side]);
        graph->floods[side].exhaustive = exhaustive;
    }
    spl_spots_clear(&graph->spots);
    graph->spots.level = level;
    graph->search.view.node_count = graph->search.view.edge_count = 0;
}

static void reset(spl_search *search) { set_level((space_graph *)search, 0, false); }

static spl_search *create(spl_scene *scene) {
    space_graph *graph = spl_allocate(scene->host, 1, sizeof *graph);
    if (!graph) {
        return NULL;
    }
    spl_search *search = &graph->search;
    search->scene = graph->spots.scene = scene;
    if (!spl_flood_open(&graph->floods[0], &graph->spots, 0) ||
        !spl_flood_open(&graph->floods[1], &graph->spots, 1)) {
        destroy(search);
        return NULL;
    }
    reset(search);
    return search;
}

static void push_joint(const spl_flood *flood, uint32_t node, spl_route *route) {
    const spl_spot *spot = spl_flood_spot(flood, node);
    spl_joint *joint = spl_route_push(route, flood->search.scene, spot->at);
    if (spot->contact != SPL_NONE) {
        joint->obstacle = spot->obstacle;
        joint->contact = flood->spots->contacts.items[spot->contact];
    }
}

/* Memory is reserved first, so that a failure leaves the route as it was. */
static bool write_route(const spl_flood *flood, spl_route *route) {
    const spl_search *search = &flood->search;
    spl_scene *scene = search->scene;
    const size_t count = search->path.count + 1;
    if (!SPL_RESERVE(scene->host, &route->joints, count) ||
        !SPL_RESERVE(scene->host, &route->states, 3 * count)) {
        return false;
    }
    spl_route_clear(route);
    push_joint(flood, spl_search_tail(search, search->path.items[0]), route);
    for (size_t i = 0; i < search->path.count; i++) {
        push_joint(flood, spl_search_head(search, search->path.items[i]), route);
        spl_motions(scene, spl_route_state(route, scene, i), spl_route_state(route, scene, i + 1),
                    &route->joints.items[i].motion, 1);
    }
    return true;
}

static double path_cost(const spl_search *search) {
    double cost = 0;
    for (size_t i = 0; i < search->path.count; i++) {
        cost += search->edges.items[search->path.items[i]].cost;
    }
    return cost;
}

static void take_shortcuts(spl_flood *flood, spl_route *route) {
    while (spl_look_for_shortcuts(flood) && spl_flood_run(flood, ENDLESS_TURN) == SPL_FLOOD_FOUND &&
           path_cost(&flood->search) < spl_route_cost(route) && write_route(flood, route)) {
    }
}

/* Both floods end at the same estimate, so the one that is ahead is likelier to end first. */
static spl_flood *next_turn(space_graph *graph) {
    spl_flood *leader = &graph->floods[graph->floods[1].frontier > graph->floods[0].frontier];
    spl_flood *laggard = &graph->floods[1 - leader->side];
    return LAGGARD_SHARE * laggard->work < leader->work ? laggard : leader;
}

/* Floods until one of them finds a path or runs dry, and gives that one. The one that is given goes
 * first, for `lead` checks. */
static spl_flooded race(space_graph *graph, spl_flood **flood, size_t lead) {
    spl_flood *other = &graph->floods[1 - (*flood)->side];
    spl_flooded flooded = spl_flood_aim(*flood) ? spl_flood_run(*flood, lead) : SPL_FLOOD_DRY;
    if (flooded == SPL_FLOOD_PAUSED && !spl_flood_aim(other)) {
        return SPL_FLOOD_DRY;
    }
    while (flooded == SPL_FLOOD_PAUSED) {
        *flood = next_turn(graph);
        flooded = spl_flood_run(*flood, FIRST_TURN + (*flood)->work / 4);
    }
    return flooded;
}

/* The flood that finds a path, at the first level at which one does; or NULL. */
static spl_flood *flood_ever_finer(space_graph *graph) {
    spl_flood *flood = &graph->floods[0];
    size_t lead = FIRST_TURN;
    while (race(graph, &flood, lead) != SPL_FLOOD_FOUND) {
        const uint32_t level = graph->spots.level;
        if (spl_scene_failed(graph->search.scene) || flood->exhaustive ||
            (level > 0 && flood->work > CHEAP_FLOOD)) {
            return NULL;
        }
        lead = FIRST_TURN + DRY_LEAD * flood->work;
        set_level(graph, level < FINEST_LEVEL ? level + 1 : EXHAUSTIVE_LEVEL,
                  level == FINEST_LEVEL);
    }
    return flood;
}

static bool has_strayed(const space_graph *graph, const spl_query *query) {
    return spl_distance(graph->sampled_for[0], query->start, 3) +
               spl_distance(graph->sampled_for[1], query->goal, 3) >
           STRAY * spl_distance(query->start, query->goal, 3);
}

static bool solve(spl_search *search, const spl_query *query, spl_route *route) {
    space_graph *graph = (space_graph *)search;
    graph->spots.query = query;
    if (graph->spots.all.count > 0 && (graph->spots.level > 0 || has_strayed(graph, query))) {
        reset(search);
    }
    if (graph->spots.all.count == 0) {
        memcpy(graph->sampled_for[0], query->start, sizeof *graph->sampled_for);
        memcpy(graph->sampled_for[1], query->goal, sizeof *graph->sampled_for);
    }
    spl_flood *flood = flood_ever_finer(graph);
    const bool found = flood && write_route(flood, route);
    if (found) {
        take_shortcuts(flood, route);
    }
    const spl_graph views[2] = {graph->floods[0].search.view, graph->floods[1].search.view};
    if (spl_scene_failed(search->scene)) {
        reset(search);
    }
    search->view.node_count = views[0].node_count + views[1].node_count;
    search->view.edge_count = views[0].edge_count + views[1].edge_count;
    return found;
}

static void update(spl_search *search, const spl_change *change) {
    space_graph *graph = (space_graph *)search;
    if (change->vanished) {
        reset(search);
        return;
    }
    spl_flood_update(&graph->floods[0], change);
    spl_flood_update(&graph->floods[1], change);
}

static void draw_flood(const spl_flood *flood, spl_layer layer, spl_layer_sink sink,
                       void *context) {
    for (uint32_t node = 0; layer == SPL_LAYER_NODES && node < flood->nodes.count; node++) {
        const spl_spot *spot = spl_flood_spot(flood, node);
        const spl_piece piece = spl_piece_line(spot->at, spot->at, 3);
        if (!spot->is_buried) {
            sink(context, NULL, &piece);
        }
    }
    for (uint32_t edge = 0; layer == SPL_LAYER_GRAPH && edge < flood->edges.count; edge++) {
        const uint8_t state = flood->edges.items[edge];
        if (state == SPL_FLOOD_CLEAR || state == SPL_FLOOD_CONFIRMED) {
            const spl_piece piece = spl_flood_piece(flood, edge);
            sink(context, NULL, &piece);
        }
    }
}

static void draw(spl_search *search, spl_layer layer, spl_layer_sink sink, void *context) {
    const space_graph *graph = (const space_graph *)search;
    draw_flood(&graph->floods[0], layer, sink, context);
    draw_flood(&graph->floods[1], layer, sink, context);
}

const spl_graph_kind spl_space_graph = {create, destroy, reset, solve, update, draw};
