/* Where the lattice's nodes are, and how a query's ends are joined to them. Its positions are the
 * multiples of the spacing in the config's coordinates. */
#include "core/planner/graphs/lattice/sites.h"

#include "core/geometry/vector.h"

/* Sites are counted from the one nearest to the start, and three such counts make a key. */
#define SITE_BITS 21
#define SITE_LIMIT ((1 << (SITE_BITS - 1)) - 1)

static void state_at(const spl_sites *sites, const spl_site *site, uint32_t index, double *state) {
    double position[3];
    for (size_t axis = 0; axis < 3; axis++) {
        position[axis] = sites->anchor[axis] + site->at[axis] * sites->spacing;
    }
    spl_moves_state(sites->moves, sites->roadmap->search.robot, index, position, state);
}

/* A site's slots, until the next call; NULL outside the region, or if there is no memory. */
static uint32_t *slots_of(spl_sites *sites, const spl_site *site) {
    uint64_t key = 0;
    for (size_t axis = 0; axis < 3; axis++) {
        if (site->at[axis] < sites->low.at[axis] || site->at[axis] > sites->high.at[axis]) {
            return NULL;
        }
        key = key << SITE_BITS | (uint64_t)(site->at[axis] + SITE_LIMIT);
    }
    spl_host *host = sites->roadmap->search.scene->host;
    const size_t count = sites->moves->states.count;
    uint32_t *first = spl_table_at(&sites->first_slots, host, key);
    if (first && *first == SPL_ABSENT) {
        if (!SPL_RESERVE(host, &sites->slots, sites->slots.count + count)) {
            return NULL;
        }
        *first = (uint32_t)sites->slots.count;
        for (size_t i = 0; i < count; i++) {
            sites->slots.items[sites->slots.count++] = SPL_NONE;
        }
    }
    return first ? &sites->slots.items[*first] : NULL;
}

uint32_t spl_sites_node(spl_sites *sites, spl_site site, uint32_t index) {
    uint32_t *slots = slots_of(sites, &site);
    if (!slots || slots[index] != SPL_NONE) {
        return slots ? slots[index] : SPL_NONE;
    }
    if (SPL_RESERVE(sites->roadmap->search.scene->host, &sites->nodes, sites->nodes.count + 1)) {
        double state[SPL_STATE_LIMIT];
        state_at(sites, &site, index, state);
        slots[index] = spl_roadmap_add_node(sites->roadmap, state);
    }
    if (slots[index] != SPL_NONE) {
        sites->nodes.items[sites->nodes.count++] = (spl_lattice_node){.site = site, .state = index};
    }
    return slots[index];
}

/* How many spacings a coordinate is from the anchor's. */
static double steps_to(const spl_sites *sites, const double *position, size_t axis) {
    return (position[axis] - sites->anchor[axis]) / sites->spacing;
}

/* The robot's region leaves room for a free path to go round everything. Coarse steps need more. */
static spl_box lattice_region(const spl_sites *sites) {
    const spl_robot *robot = sites->roadmap->search.robot;
    const spl_box bounds = spl_box_grown(robot->bounds, robot->body.margin, robot->dimensions);
    return spl_box_clipped(spl_box_grown(robot->region, 2 * sites->spacing, robot->dimensions),
                           &bounds, robot->dimensions);
}

static bool find_limits(spl_sites *sites, const spl_query *query) {
    spl_robot *robot = sites->roadmap->search.robot;
    const spl_box region = lattice_region(sites);
    for (size_t axis = 0; axis < robot->dimensions; axis++) {
        const double shift =
            remainder(robot->scene->world->sensor_info.origin[axis], sites->spacing);
        sites->anchor[axis] =
            round((query->start[axis] + shift) / sites->spacing) * sites->spacing - shift;
        /* Bounds that hold the robot to a plane may have no multiple of the spacing within them. */
        if (ceil(steps_to(sites, region.min, axis)) > steps_to(sites, region.max, axis)) {
            sites->anchor[axis] = query->start[axis];
        }
        if (fabs(steps_to(sites, query->goal, axis)) > SITE_LIMIT) {
            return robot->host->fail(robot->host, SPL_BAD_INPUT, NULL,
                                     "planner.lattice.spacing: the goal is more than %d spacings "
                                     "from the start",
                                     SITE_LIMIT);
        }
        const double low = steps_to(sites, region.min, axis);
        const double high = steps_to(sites, region.max, axis);
        sites->low.at[axis] = (int32_t)ceil(spl_max(low, -SITE_LIMIT));
        sites->high.at[axis] = (int32_t)floor(spl_min(high, SITE_LIMIT));
    }
    return true;
}

static spl_site nearest_site(const spl_sites *sites, const double *position) {
    spl_site site = {{0}};
    for (size_t axis = 0; axis < sites->roadmap->search.robot->dimensions; axis++) {
        site.at[axis] = (int32_t)round(steps_to(sites, position, axis));
    }
    return site;
}

/* Whether two states differ by no more than rounding. */
static bool states_match(const spl_robot *robot, const double *a, const double *b) {
    for (size_t i = 0; i < robot->state_size; i++) {
        const bool is_heading = robot->has_heading && i == robot->dimensions;
        const double gap = is_heading ? remainder(a[i] - b[i], SPL_TAU) : a[i] - b[i];
        if (fabs(gap) > (i < robot->dimensions ? SPL_SAME_POSITION_STANDOFFS * robot->standoff
                                               : SPL_SAME_STATE)) {
            return false;
        }
    }
    return true;
}

/* An end that is one of the lattice's states takes that state's place. */
static void snap_end(spl_sites *sites, uint32_t end) {
    const double *state = spl_roadmap_state(sites->roadmap, end);
    const spl_site site = nearest_site(sites, state);
    uint32_t *slots = slots_of(sites, &site);
    for (uint32_t index = 0; slots && index < sites->moves->states.count; index++) {
        double exact[SPL_STATE_LIMIT];
        state_at(sites, &site, index, exact);
        if (slots[index] == SPL_NONE && states_match(sites->roadmap->search.robot, state, exact)) {
            slots[index] = end;
            sites->nodes.items[end] = (spl_lattice_node){.site = site, .state = index};
            return;
        }
    }
}

static bool join(spl_sites *sites, uint32_t tail, uint32_t head) {
    spl_roadmap *roadmap = sites->roadmap;
    spl_robot *robot = sites->roadmap->search.robot;
    const uint32_t label = (uint32_t)(sites->moves->moves.count + sites->joins.count);
    spl_motion *motion = SPL_PUSH(robot->host, &sites->joins);
    if (motion && spl_motions(robot, spl_roadmap_state(roadmap, tail),
                              spl_roadmap_state(roadmap, head), motion, 1) == 1) {
        spl_roadmap_add_edge(roadmap, tail, head, motion->cost, label);
    }
    return !spl_scene_halted(robot->scene);
}

/* Joins an end to every state as far off as a move goes, or as it takes to turn into line. */
static bool join_end(spl_sites *sites, uint32_t end) {
    const spl_robot *robot = sites->roadmap->search.robot;
    const bool any_heading = end != SPL_START_NODE && sites->roadmap->goal_count > 1;
    const double room = any_heading ? 0 : 2 * robot->info->turning_room;
    const int32_t reach =
        (int32_t)spl_max(spl_clamp(ceil(room / sites->spacing), 1, SPL_LATTICE_JOIN_LIMIT),
                         robot->scene->world->options.lattice_connectivity);
    const spl_site span = {{reach, reach, robot->dimensions == 3 ? reach : 0}};
    const spl_site centre = nearest_site(sites, spl_roadmap_state(sites->roadmap, end));
    const spl_site low = spl_site_stepped(centre, &span, -1);
    const spl_site high = spl_site_stepped(centre, &span, 1);
    spl_site site = low;
    bool ok = true;
    do {
        for (uint32_t index = 0; ok && index < sites->moves->states.count; index++) {
            const uint32_t node = spl_sites_node(sites, site, index);
            if (node != SPL_NONE) {
                ok = end == SPL_START_NODE ? join(sites, end, node) : join(sites, node, end);
            }
        }
    } while (ok && spl_site_next(&site, &low, &high));
    return ok;
}

static bool add_ends(spl_sites *sites) {
    const spl_roadmap *roadmap = sites->roadmap;
    const spl_robot *robot = sites->roadmap->search.robot;
    if (!SPL_RESERVE(robot->host, &sites->nodes, roadmap->search.nodes.count)) {
        return false;
    }
    while (sites->nodes.count < roadmap->search.nodes.count) {
        sites->nodes.items[sites->nodes.count++] = (spl_lattice_node){.state = SPL_NONE};
    }
    for (uint32_t end = 0; end <= roadmap->goal_count; end++) {
        snap_end(sites, end);
    }
    /* Ends that are close need not go by way of the lattice. */
    const bool close = spl_distance(roadmap->query->start, roadmap->query->goal,
                                    robot->dimensions) < sites->spacing;
    bool ok = true;
    for (uint32_t end = 0; ok && end <= roadmap->goal_count; end++) {
        if (!spl_sites_hold(sites, end)) {
            ok = join_end(sites, end) &&
                 (end == SPL_START_NODE || !close || join(sites, SPL_START_NODE, end));
        }
    }
    return ok && !spl_scene_failed(robot->scene);
}

bool spl_sites_lay_out(spl_sites *sites) {
    sites->joins.count = sites->slots.count = sites->nodes.count = 0;
    spl_table_clear(&sites->first_slots);
    sites->spacing = sites->roadmap->search.scene->world->options.lattice_spacing;
    return find_limits(sites, sites->roadmap->query) && add_ends(sites);
}

const spl_motion *spl_sites_motion(const spl_sites *sites, uint32_t label) {
    const size_t move_count = sites->moves->moves.count;
    if (label < move_count) {
        return &sites->moves->moves.items[label].motion;
    }
    return label == SPL_ARRIVAL ? NULL : &sites->joins.items[label - move_count];
}

void spl_sites_release(spl_sites *sites, spl_host *host) {
    spl_table_release(&sites->first_slots, host);
    SPL_RELEASE(host, &sites->slots);
    SPL_RELEASE(host, &sites->nodes);
    SPL_RELEASE(host, &sites->joins);
}
