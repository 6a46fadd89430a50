/* Where the lattice's nodes are, and how a query's ends are joined to them. Its positions are the
 * multiples of the spacing in the config's coordinates. */
#include "core/planner/paper/lattice.h"

#include "core/geometry/vector.h"

/* Sites are counted from the one nearest to the start, and three such counts make a key. */
#define SITE_BITS 21
#define SITE_LIMIT ((1 << (SITE_BITS - 1)) - 1)

/* An end is joined to sites at most this many spacings away, unless the connectivity is more. */
#define JOIN_LIMIT 8

static void state_at(const spl_lattice *graph, const spl_site *site, uint32_t index,
                     double *state) {
    double position[3];
    for (size_t axis = 0; axis < 3; axis++) {
        position[axis] = graph->anchor[axis] + site->at[axis] * graph->spacing;
    }
    spl_moves_state(&graph->moves, graph->roadmap.search.scene, index, position, state);
}

/* A site's slots, until the next call; NULL outside the region, or if there is no memory. */
static uint32_t *slots_of(spl_lattice *graph, const spl_site *site) {
    uint64_t key = 0;
    for (size_t axis = 0; axis < 3; axis++) {
        if (site->at[axis] < graph->low.at[axis] || site->at[axis] > graph->high.at[axis]) {
            return NULL;
        }
        key = key << SITE_BITS | (uint64_t)(site->at[axis] + SITE_LIMIT);
    }
    spl_host *host = graph->roadmap.search.scene->host;
    const size_t count = graph->moves.states.count;
    uint32_t *first = spl_table_at(&graph->sites, host, key);
    if (first && *first == SPL_ABSENT) {
        if (!SPL_RESERVE(host, &graph->slots, graph->slots.count + count)) {
            return NULL;
        }
        *first = (uint32_t)graph->slots.count;
        for (size_t i = 0; i < count; i++) {
            graph->slots.items[graph->slots.count++] = SPL_NONE;
        }
    }
    return first ? &graph->slots.items[*first] : NULL;
}

uint32_t spl_lattice_node(spl_lattice *graph, spl_site site, uint32_t index) {
    uint32_t *slots = slots_of(graph, &site);
    if (!slots || slots[index] != SPL_NONE) {
        return slots ? slots[index] : SPL_NONE;
    }
    if (SPL_RESERVE(graph->roadmap.search.scene->host, &graph->places, graph->places.count + 1)) {
        double state[SPL_STATE_LIMIT];
        state_at(graph, &site, index, state);
        slots[index] = spl_roadmap_add_node(&graph->roadmap, state);
    }
    if (slots[index] != SPL_NONE) {
        graph->places.items[graph->places.count++] = (spl_place){.site = site, .state = index};
    }
    return slots[index];
}

/* How many spacings a coordinate is from the anchor's. */
static double steps_to(const spl_lattice *graph, const double *position, size_t axis) {
    return (position[axis] - graph->anchor[axis]) / graph->spacing;
}

/* The scene's region leaves room for a free path to go round everything. Coarse steps need more. */
static spl_box lattice_region(const spl_lattice *graph) {
    const spl_scene *scene = graph->roadmap.search.scene;
    spl_box region = spl_box_grown(scene->region, 2 * graph->spacing, scene->dimensions);
    for (size_t axis = 0; axis < scene->dimensions; axis++) {
        region.min[axis] = spl_max(region.min[axis], scene->bounds.min[axis] - scene->body.margin);
        region.max[axis] = spl_min(region.max[axis], scene->bounds.max[axis] + scene->body.margin);
    }
    return region;
}

static bool find_limits(spl_lattice *graph, const spl_query *query) {
    spl_scene *scene = graph->roadmap.search.scene;
    const spl_box region = lattice_region(graph);
    for (size_t axis = 0; axis < scene->dimensions; axis++) {
        const double shift = remainder(scene->world->sensor_info.origin[axis], graph->spacing);
        graph->anchor[axis] =
            round((query->start[axis] + shift) / graph->spacing) * graph->spacing - shift;
        if (fabs(steps_to(graph, query->goal, axis)) > SITE_LIMIT) {
            return scene->host->fail(scene->host, SPL_BAD_INPUT, NULL,
                                     "planner.lattice.spacing: the goal is more than %d spacings "
                                     "from the start",
                                     SITE_LIMIT);
        }
        const double low = steps_to(graph, region.min, axis);
        const double high = steps_to(graph, region.max, axis);
        graph->low.at[axis] = (int32_t)ceil(spl_max(low, -SITE_LIMIT));
        graph->high.at[axis] = (int32_t)floor(spl_min(high, SITE_LIMIT));
    }
    return true;
}

static spl_site nearest_site(const spl_lattice *graph, const double *position) {
    spl_site site = {{0}};
    for (size_t axis = 0; axis < graph->roadmap.search.scene->dimensions; axis++) {
        site.at[axis] = (int32_t)round(steps_to(graph, position, axis));
    }
    return site;
}

/* Whether two states differ by no more than rounding. */
static bool states_match(const spl_scene *scene, const double *a, const double *b) {
    const bool has_heading = scene->world->model_info.flags & SPL_MODEL_HEADING;
    for (size_t i = 0; i < scene->state_size; i++) {
        const bool is_heading = has_heading && i == scene->dimensions;
        const double gap = is_heading ? remainder(a[i] - b[i], SPL_TAU) : a[i] - b[i];
        if (fabs(gap) > (i < scene->dimensions ? scene->hair / 1024 : 1e-12)) {
            return false;
        }
    }
    return true;
}

/* An end that is one of the lattice's states takes that state's place. */
static void seat_end(spl_lattice *graph, uint32_t end) {
    const double *state = spl_roadmap_state(&graph->roadmap, end);
    const spl_site site = nearest_site(graph, state);
    uint32_t *slots = slots_of(graph, &site);
    for (uint32_t index = 0; slots && index < graph->moves.states.count; index++) {
        double seat[SPL_STATE_LIMIT];
        state_at(graph, &site, index, seat);
        if (slots[index] == SPL_NONE && states_match(graph->roadmap.search.scene, state, seat)) {
            slots[index] = end;
            graph->places.items[end] = (spl_place){.site = site, .state = index};
            return;
        }
    }
}

static bool join(spl_lattice *graph, uint32_t tail, uint32_t head) {
    spl_roadmap *roadmap = &graph->roadmap;
    spl_scene *scene = graph->roadmap.search.scene;
    const uint32_t label = (uint32_t)(graph->moves.moves.count + graph->joins.count);
    spl_motion *motion = SPL_PUSH(scene->host, &graph->joins);
    if (motion && spl_motions(scene, spl_roadmap_state(roadmap, tail),
                              spl_roadmap_state(roadmap, head), motion, 1) == 1) {
        spl_roadmap_add_edge(roadmap, tail, head, motion->cost, label);
    }
    return !spl_scene_halted(scene);
}

/* Joins an end to every state as far off as a move goes, or as it takes to turn into line. */
static bool join_end(spl_lattice *graph, uint32_t end) {
    const spl_scene *scene = graph->roadmap.search.scene;
    const bool any_heading = end != SPL_START_NODE && graph->roadmap.goal_count > 1;
    const double room = any_heading ? 0 : 2 * scene->world->model_info.turning_room;
    const int32_t reach = (int32_t)spl_max(spl_clamp(ceil(room / graph->spacing), 1, JOIN_LIMIT),
                                           scene->world->options.lattice_connectivity);
    const spl_site span = {{reach, reach, scene->dimensions == 3 ? reach : 0}};
    const spl_site centre = nearest_site(graph, spl_roadmap_state(&graph->roadmap, end));
    const spl_site low = spl_site_stepped(centre, &span, -1);
    const spl_site high = spl_site_stepped(centre, &span, 1);
    spl_site site = low;
    bool ok = true;
    do {
        for (uint32_t index = 0; ok && index < graph->moves.states.count; index++) {
            const uint32_t node = spl_lattice_node(graph, site, index);
            if (node != SPL_NONE) {
                ok = end == SPL_START_NODE ? join(graph, end, node) : join(graph, node, end);
            }
        }
    } while (ok && spl_site_next(&site, &low, &high));
    return ok;
}

static bool add_ends(spl_lattice *graph) {
    const spl_roadmap *roadmap = &graph->roadmap;
    const spl_scene *scene = graph->roadmap.search.scene;
    if (!SPL_RESERVE(scene->host, &graph->places, roadmap->search.nodes.count)) {
        return false;
    }
    while (graph->places.count < roadmap->search.nodes.count) {
        graph->places.items[graph->places.count++] = (spl_place){.state = SPL_NONE};
    }
    for (uint32_t end = 0; end <= roadmap->goal_count; end++) {
        seat_end(graph, end);
    }
    /* Ends that are close need not go by way of the lattice. */
    const bool close = spl_distance(roadmap->query->start, roadmap->query->goal,
                                    scene->dimensions) < graph->spacing;
    bool ok = true;
    for (uint32_t end = 0; ok && end <= roadmap->goal_count; end++) {
        if (!spl_lattice_holds(graph, end)) {
            ok = join_end(graph, end) &&
                 (end == SPL_START_NODE || !close || join(graph, SPL_START_NODE, end));
        }
    }
    return ok && !spl_scene_failed(scene);
}

bool spl_lattice_lay_out(spl_lattice *graph) {
    return find_limits(graph, graph->roadmap.query) && add_ends(graph);
}
