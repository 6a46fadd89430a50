/* The lattice graph. Nodes and edges are made as the search reaches them. */
#include "core/planner/graphs/lattice/lattice.h"

#include "core/planner/graphs/lattice/sites.h"
#include "core/planner/search/boxed_in.h"

typedef struct lattice {
    spl_roadmap roadmap;
    spl_moves moves;
    spl_sites sites;
    bool senses_edges; /* as they are settled, rather than whole paths */
    size_t looked_at;  /* see spl_boxed_in_is_due() */
    uint32_t boxed_in; /* the end that is, or SPL_NONE */
} lattice;

/* A search for the nodes that can be reached from the root, or from which the target can. */
typedef struct lattice_probe {
    lattice *graph;
    bool from_root;
    size_t budget; /* in nodes */
} lattice_probe;

/* Takes in `outer` if the motion between it and `inner`, which may be NULL, is clear of the known
 * map. */
static void reach(const lattice_probe *probe, spl_component *component, uint32_t inner,
                  uint32_t outer, const spl_motion *motion) {
    const spl_roadmap *roadmap = &probe->graph->roadmap;
    if (outer == SPL_NONE || spl_component_has(component, outer)) {
        return;
    }
    const bool from_start = probe->from_root != roadmap->search.backward;
    const double *from = spl_roadmap_state(roadmap, from_start ? inner : outer);
    const double *to = spl_roadmap_state(roadmap, from_start ? outer : inner);
    if (!motion || spl_motion_check(roadmap->search.robot, from, to, motion) == SPL_CLEAR) {
        spl_component_add(component, outer);
    }
}

static void reach_by_joins(const lattice_probe *probe, spl_component *component, uint32_t inner) {
    const lattice *graph = probe->graph;
    const spl_search *search = &graph->roadmap.search;
    const spl_node node = search->nodes.items[inner];
    for (uint32_t id = probe->from_root ? node.first_out : node.first_in; id != SPL_NONE;) {
        const spl_edge edge = search->edges.items[id];
        const uint32_t label = spl_search_label(search, id);
        if (label >= graph->moves.moves.count) {
            reach(probe, component, inner, probe->from_root ? edge.to : edge.from,
                  spl_sites_motion(&graph->sites, label));
        }
        id = probe->from_root ? edge.next_out : edge.next_in;
    }
}

static void reach_by_moves(const lattice_probe *probe, spl_component *component, uint32_t inner) {
    lattice *graph = probe->graph;
    const spl_lattice_node here = graph->sites.nodes.items[inner];
    for (size_t i = 0; i < graph->moves.moves.count; i++) {
        const spl_move *move = &graph->moves.moves.items[i];
        if ((probe->from_root ? move->near : move->far) == here.state) {
            const spl_site site =
                spl_site_stepped(here.site, &move->step, probe->from_root ? 1 : -1);
            reach(probe, component, inner,
                  spl_sites_node(&graph->sites, site, probe->from_root ? move->far : move->near),
                  &move->motion);
        }
    }
}

static bool grow_component(void *context, spl_component *component, uint32_t node) {
    const lattice_probe *probe = context;
    const spl_graph *view = &probe->graph->roadmap.search.view;
    if (component->nodes.count > probe->budget ||
        node == (probe->from_root ? view->target : view->root)) {
        return false;
    }
    reach_by_joins(probe, component, node);
    reach_by_moves(probe, component, node);
    return true;
}

static void stop_if_boxed_in(lattice *graph) {
    spl_search *search = &graph->roadmap.search;
    if (!spl_boxed_in_is_due(&graph->looked_at, search->nodes.count + search->scene->expansions)) {
        return;
    }
    const uint32_t ends[] = {search->view.target, search->view.root};
    for (size_t i = 0; i < 2 && graph->boxed_in == SPL_NONE; i++) {
        lattice_probe probe = {graph, ends[i] == search->view.root,
                               search->nodes.count / SPL_REVERSE_SEARCH_SHARE};
        if (spl_is_boxed_in(search->scene, ends[i], 1, grow_component, &probe)) {
            graph->boxed_in = ends[i];
            spl_search_stop(search, SPL_EXHAUSTED);
        }
    }
}

static void add_moves(lattice *graph, uint32_t near) {
    spl_search *search = &graph->roadmap.search;
    const spl_lattice_node here = graph->sites.nodes.items[near];
    const size_t end = graph->moves.first.items[here.state + 1];
    for (size_t i = graph->moves.first.items[here.state];
         i < end && !spl_scene_halted(search->scene); i++) {
        const spl_move *move = &graph->moves.moves.items[i];
        const uint32_t far =
            spl_sites_node(&graph->sites, spl_site_stepped(here.site, &move->step, 1), move->far);
        spl_search_add_edge(search, near, far, move->motion.cost, (uint32_t)i);
    }
}

static void expand(void *self, uint32_t node, uint32_t edge, double cost) {
    (void)edge, (void)cost;
    lattice *graph = self;
    if (spl_sites_hold(&graph->sites, node) && !graph->sites.nodes.items[node].is_expanded) {
        graph->sites.nodes.items[node].is_expanded = true;
        add_moves(graph, node);
    }
    stop_if_boxed_in(graph);
}

static uint32_t sense(void *self, uint32_t edge) {
    return spl_roadmap_sense(&((lattice *)self)->roadmap, edge);
}

static spl_verdict price(void *self, uint32_t edge) {
    lattice *graph = self;
    if (graph->senses_edges && sense(graph, edge) != SPL_CLEAR) {
        return spl_search_raise(&graph->roadmap.search, edge, INFINITY);
    }
    spl_search *search = &graph->roadmap.search;
    const double cost =
        search->robot->has_soft_costs ? spl_roadmap_price(&graph->roadmap, edge) : 0;
    return cost > search->edges.items[edge].cost ? spl_search_raise(search, edge, cost)
                                                 : SPL_EDGE_TRUSTED;
}

/* The lattice has its ways round the obstacle already. */
static void grow(void *self, spl_collision collision) {
    spl_search_change(&((lattice *)self)->roadmap.search, collision.edge, INFINITY);
}

static const spl_graph_rules rules = {
    .price = price, .expand = expand, .sense = sense, .grow = grow};

static void read_edge(void *self, uint32_t edge, spl_waypoint *waypoint) {
    const lattice *graph = self;
    waypoint->motion =
        *spl_sites_motion(&graph->sites, spl_search_label(&graph->roadmap.search, edge));
}

static bool begin(lattice *graph, const spl_query *query) {
    const spl_search *search = &graph->roadmap.search;
    const spl_sensing sensing = search->scene->world->options.sensing;
    graph->looked_at = 0;
    graph->boxed_in = SPL_NONE;
    if (!spl_roadmap_begin(&graph->roadmap, query, 0)) {
        return false;
    }
    /* A search from the start that senses each edge as it settles it is itself lazy from the start
     * forward, and saves a searcher that cannot repair from starting over at every blocked edge. */
    graph->senses_edges =
        sensing == SPL_SENSING_AUTO ? !search->backward : sensing == SPL_SENSING_EDGE;
    return spl_moves_prepare(&graph->moves, search->robot, search->backward) &&
           spl_sites_lay_out(&graph->sites);
}

static spl_search_result solve(void *self, const spl_query *query, spl_route *route) {
    lattice *graph = self;
    const spl_scene *scene = graph->roadmap.search.scene;
    if (!begin(graph, query)) {
        return spl_nothing_found(scene);
    }
    const spl_search_result result = spl_roadmap_solve(&graph->roadmap, route);
    if (graph->boxed_in != SPL_NONE) {
        scene->host->fail(scene->host, SPL_NO_PATH, NULL, "on this lattice the %s is boxed in",
                          graph->boxed_in == SPL_START_NODE ? "start" : "goal");
    }
    return result;
}

static void destroy(void *self) {
    lattice *graph = self;
    spl_host *host = graph->roadmap.search.scene->host;
    spl_moves_release(&graph->moves, host);
    spl_sites_release(&graph->sites, host);
    spl_roadmap_close(&graph->roadmap);
    spl_free(host, graph);
}

static void *create(spl_robot *robot) {
    lattice *graph = spl_allocate(robot->host, 1, sizeof *graph);
    if (!graph) {
        return NULL;
    }
    graph->sites = (spl_sites){.roadmap = &graph->roadmap, .moves = &graph->moves};
    if (!spl_roadmap_open(&graph->roadmap, robot, &rules, read_edge, graph)) {
        destroy(graph);
        return NULL;
    }
    return graph;
}

static void reset(void *self) { spl_roadmap_reset(&((lattice *)self)->roadmap); }

static spl_graph_size size(const void *self) {
    return spl_search_size(&((const lattice *)self)->roadmap.search);
}

static void draw(void *self, spl_layer layer, spl_layer_sink sink, void *context) {
    spl_roadmap_draw(&((lattice *)self)->roadmap, layer, sink, context);
}

const spl_graph_kind spl_lattice_graph = {.create = create,
                                          .destroy = destroy,
                                          .reset = reset,
                                          .solve = solve,
                                          .size = size,
                                          .draw = draw};
