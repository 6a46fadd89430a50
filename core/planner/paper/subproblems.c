/* Algorithm 1 of Sayre-McCord and Karaman, "Perception-driven sparse graphs for optimal motion
 * planning". Its procedures come first, under their own names, and then what the searcher and the
 * planner need around them. */
#include "core/planner/paper/subproblems.h"

#include <math.h>

/* An exhausted graph is tried again with its boundaries sampled up to this level. */
#define FINEST_LEVEL 2

/* The number of problems at which to ask first whether an end is boxed in. */
#define FIRST_DOUBT 4096

static spl_scene *scene_of(const spl_subproblems *graph) { return graph->roadmap.search.scene; }

static uint64_t pair(uint32_t first, uint32_t second) { return (uint64_t)first << 32 | second; }

static bool list_add(spl_subproblems *graph, uint32_t *list, uint32_t item) {
    spl_link *link = SPL_PUSH(scene_of(graph)->host, &graph->links);
    if (!link) {
        return false;
    }
    *link = (spl_link){.item = item, .next = *list};
    *list = (uint32_t)(link - graph->links.items);
    return true;
}

/* addProblem(a, b). Gives P(a,b), or SPL_NONE if there is no memory. */
static uint32_t add_problem(spl_subproblems *graph, uint32_t a, uint32_t b) {
    spl_scene *scene = scene_of(graph);
    spl_roadmap *roadmap = &graph->roadmap;
    uint32_t *id = spl_table_at(&graph->problem_ids, scene->host, pair(a, b));
    if (!id || *id != SPL_ABSENT) {
        return id ? *id : SPL_NONE;
    }
    if (!SPL_RESERVE(scene->host, &graph->problems, roadmap->labels.count + 1)) {
        return SPL_NONE;
    }
    double bound = 0;
    spl_lower_bounds(scene, spl_roadmap_state(roadmap, a), 0, spl_roadmap_state(roadmap, b), 0, 1,
                     &bound);
    *id = spl_roadmap_add_edge(roadmap, a, b, bound, 0);
    if (*id != SPL_NONE) {
        graph->problems.items[*id] =
            (spl_problem){.map = SPL_NONE, .parents = SPL_NONE, .children = SPL_NONE};
        graph->problems.count = roadmap->labels.count;
    }
    return *id;
}

/* P.map += obstacle, unless it is there. The work list takes the place of the paper's recursion. */
static bool add_to_map(spl_subproblems *graph, uint32_t problem, uint32_t obstacle) {
    spl_host *host = scene_of(graph)->host;
    uint32_t *lacking = spl_table_at(&graph->unmapped, host, pair(problem / 32, obstacle));
    const uint32_t bit = UINT32_C(1) << problem % 32;
    if (!lacking || !(*lacking & bit)) {
        return lacking != NULL;
    }
    *lacking &= ~bit;
    spl_split *split = SPL_PUSH(host, &graph->work);
    if (!split) {
        return false;
    }
    *split = (spl_split){.problem = problem, .obstacle = obstacle};
    return list_add(graph, &graph->problems.items[problem].map, obstacle);
}

/* Makes P(a,b) a child of `parent`, which takes on all the obstacles in the child's map. */
static bool add_child(spl_subproblems *graph, uint32_t parent, uint32_t a, uint32_t b) {
    const uint32_t child = add_problem(graph, a, b);
    bool ok = child != SPL_NONE && list_add(graph, &graph->problems.items[child].parents, parent) &&
              list_add(graph, &graph->problems.items[parent].children, child);
    for (uint32_t l = ok ? graph->problems.items[child].map : SPL_NONE; ok && l != SPL_NONE;
         l = graph->links.items[l].next) {
        ok = add_to_map(graph, parent, graph->links.items[l].item);
    }
    return ok && !spl_scene_halted(scene_of(graph));
}

/* The body of addObstacle(P(a,b), M_j). As printed, its innermost call names P(a,b); it must name
 * the parent P(c,d), or no obstacle would ever climb. */
static bool split_problem(spl_subproblems *graph, spl_split split) {
    const uint32_t a = spl_search_tail(&graph->roadmap.search, split.problem);
    const uint32_t b = spl_search_head(&graph->roadmap.search, split.problem);
    const spl_rim rim = spl_subproblems_rim(graph, split.obstacle);
    bool ok = true;
    for (uint32_t k = rim.first; ok && k < rim.first + rim.count; k++) {
        if (k != a && k != b && spl_subproblems_can_bend(graph, a, rim, k)) {
            ok = add_child(graph, split.problem, a, k) && add_child(graph, split.problem, k, b);
        }
    }
    for (uint32_t l = graph->problems.items[split.problem].parents; ok && l != SPL_NONE;
         l = graph->links.items[l].next) {
        ok = add_to_map(graph, graph->links.items[l].item, split.obstacle) &&
             !spl_scene_halted(scene_of(graph));
    }
    return ok && !spl_scene_halted(scene_of(graph));
}

/* addObstacle(P(a,b), M_j) */
static bool add_obstacle(spl_subproblems *graph, uint32_t problem, uint32_t obstacle) {
    bool ok = add_to_map(graph, problem, obstacle);
    while (ok && graph->work.count > 0) {
        ok = split_problem(graph, graph->work.items[--graph->work.count]);
    }
    return ok;
}

/* C(tau) = infinity: the problem's edge moves on to its next motion, which costs no less. */
static void block_motion(spl_subproblems *graph, uint32_t problem) {
    spl_search *search = &graph->roadmap.search;
    graph->roadmap.labels.items[problem]++;
    graph->problems.items[problem].priced = false;
    spl_search_change(search, problem, search->edges.items[problem].cost);
}

bool spl_subproblems_begin(spl_subproblems *graph, const spl_query *query, uint32_t level) {
    graph->level = level;
    graph->problems.count = graph->links.count = graph->work.count = 0;
    graph->rims.count = graph->touches.count = 0;
    spl_table_clear(&graph->problem_ids);
    spl_table_clear(&graph->unmapped);
    spl_table_clear(&graph->added);
    bool ok = spl_roadmap_begin(&graph->roadmap, query, level);
    for (uint32_t goal = 1; ok && goal <= graph->roadmap.goal_count; goal++) {
        ok = add_problem(graph, SPL_START_NODE, goal) != SPL_NONE;
    }
    return ok;
}

spl_step spl_subproblems_step(spl_subproblems *graph) {
    /* Solve with any optimal graph search algorithm. */
    if (!spl_search_run(&graph->roadmap.search)) {
        return SPL_STEP_EXHAUSTED;
    }
    /* Check the solution. If it is unblocked, it is optimal. */
    const spl_blockage blockage = spl_roadmap_sense_path(&graph->roadmap);
    if (blockage.met == SPL_CLEAR) {
        return SPL_STEP_SOLVED;
    }
    if (blockage.met == SPL_HALTED) {
        return SPL_STEP_EXHAUSTED;
    }
    block_motion(graph, blockage.edge);
    return add_obstacle(graph, blockage.edge, blockage.met) ? SPL_STEP_BLOCKED : SPL_STEP_EXHAUSTED;
}

/* SparseShortestPath(x_s, x_g). Left to itself, it would try every pair of nodes before it gave up
 * on an end that is boxed in, so that is looked for each time that the graph has doubled. */
static bool sparse_shortest_path(spl_subproblems *graph, const spl_query *query, uint32_t level) {
    if (!spl_subproblems_begin(graph, query, level)) {
        return false;
    }
    size_t doubt = FIRST_DOUBT;
    spl_step step = SPL_STEP_BLOCKED;
    while ((step = spl_subproblems_step(graph)) == SPL_STEP_BLOCKED) {
        if (graph->problems.count >= doubt) {
            doubt = 2 * graph->problems.count;
            if (spl_subproblems_boxed_in(graph, graph->problems.count)) {
                return false;
            }
        }
    }
    return step == SPL_STEP_SOLVED;
}

static bool solve(spl_search *search, const spl_query *query, spl_route *route) {
    spl_subproblems *graph = (spl_subproblems *)search;
    const uint32_t finest = spl_subproblems_exact(search->scene) ? 0 : FINEST_LEVEL;
    for (uint32_t level = 0; level <= finest && !spl_scene_failed(search->scene); level++) {
        if (sparse_shortest_path(graph, query, level)) {
            return spl_roadmap_trace(&graph->roadmap, route);
        }
    }
    return false;
}

/* The motion that a problem's edge stands for; false if all have been found blocked. */
static bool current_motion(spl_roadmap *roadmap, uint32_t problem, spl_motion *motion) {
    spl_motion motions[SPL_MOTION_LIMIT];
    const size_t rank = roadmap->labels.items[problem];
    if (rank >= SPL_MOTION_LIMIT ||
        spl_motions(roadmap->search.scene, spl_roadmap_tail(roadmap, problem),
                    spl_roadmap_head(roadmap, problem), motions, rank + 1) <= rank) {
        return false;
    }
    *motion = motions[rank];
    return true;
}

static void leave(spl_roadmap *roadmap, uint32_t edge, spl_joint *joint) {
    const spl_subproblems *graph = (spl_subproblems *)roadmap;
    const uint32_t tail = spl_search_tail(&roadmap->search, edge);
    current_motion(roadmap, edge, &joint->motion);
    if (tail != SPL_START_NODE) {
        joint->obstacle = graph->touches.items[tail].obstacle;
        joint->contact = graph->touches.items[tail].contact;
    }
}

/* Most edges are never worth the model's time, so each is priced when the searcher reaches it. */
static spl_verdict verify(spl_graph *view, uint32_t edge) {
    spl_subproblems *graph = (spl_subproblems *)view;
    spl_roadmap *roadmap = &graph->roadmap;
    if (spl_scene_halted(scene_of(graph))) {
        return SPL_EDGE_STOP;
    }
    if (roadmap->labels.items[edge] == SPL_ARRIVAL || graph->problems.items[edge].priced) {
        return SPL_EDGE_TRUSTED;
    }
    graph->problems.items[edge].priced = true;
    spl_motion motion;
    const double cost = current_motion(roadmap, edge, &motion) ? motion.cost : INFINITY;
    return cost > view->edges[edge].cost ? spl_search_raise(&roadmap->search, edge, cost)
                                         : SPL_EDGE_TRUSTED;
}

/* The graph grows between searches, never within one. */
static bool expand(spl_graph *view, uint32_t node, uint32_t edge, double cost) {
    (void)node, (void)edge, (void)cost;
    spl_scene *scene = ((spl_search *)view)->scene;
    scene->expansions++;
    return !spl_scene_halted(scene);
}

static spl_search *create(spl_scene *scene) {
    spl_roadmap *roadmap = spl_roadmap_create(scene, sizeof(spl_subproblems));
    if (!roadmap) {
        return NULL;
    }
    roadmap->leave = leave;
    roadmap->search.view.verify = verify;
    roadmap->search.view.expand = expand;
    return &roadmap->search;
}

static void destroy(spl_search *search) {
    spl_subproblems *graph = (spl_subproblems *)search;
    spl_host *host = search->scene->host;
    SPL_RELEASE(host, &graph->problems);
    SPL_RELEASE(host, &graph->links);
    SPL_RELEASE(host, &graph->work);
    SPL_RELEASE(host, &graph->rims);
    SPL_RELEASE(host, &graph->touches);
    spl_table_release(&graph->problem_ids, host);
    spl_table_release(&graph->unmapped, host);
    spl_table_release(&graph->added, host);
    spl_roadmap_destroy(&graph->roadmap);
}

const spl_graph_kind spl_subproblem_graph = {
    .create = create,
    .destroy = destroy,
    .reset = spl_roadmap_reset,
    .solve = solve,
    .draw = spl_roadmap_draw,
};
