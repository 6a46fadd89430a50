/* The procedures of Algorithm 1, under their own names. */
#include "core/planner/graphs/subproblems/problems.h"

static spl_scene *scene_of(const spl_problems *problems) { return problems->roadmap->search.scene; }

static uint64_t pair(uint32_t first, uint32_t second) { return (uint64_t)first << 32 | second; }

static bool list_add(spl_problems *problems, uint32_t *list, uint32_t item) {
    spl_list_link *link = SPL_PUSH(scene_of(problems)->host, &problems->links);
    if (!link) {
        return false;
    }
    *link = (spl_list_link){.item = item, .next = *list};
    *list = (uint32_t)(link - problems->links.items);
    return true;
}

/* addProblem(a, b). Gives P(a,b), or SPL_NONE if there is no memory. */
static uint32_t add_problem(spl_problems *problems, uint32_t a, uint32_t b) {
    const spl_robot *robot = problems->roadmap->search.robot;
    spl_roadmap *roadmap = problems->roadmap;
    uint32_t *id = spl_table_at(&problems->ids, robot->host, pair(a, b));
    if (!id || *id != SPL_ABSENT) {
        return id ? *id : SPL_NONE;
    }
    if (!SPL_RESERVE(robot->host, &problems->all, roadmap->search.edges.count + 1)) {
        return SPL_NONE;
    }
    double bound = 0;
    spl_lower_bounds(robot, spl_roadmap_state(roadmap, a), 0, spl_roadmap_state(roadmap, b), 0, 1,
                     &bound);
    *id = spl_roadmap_add_edge(roadmap, a, b, bound, 0);
    if (*id != SPL_NONE) {
        problems->all.items[*id] =
            (spl_problem){.map = SPL_NONE, .parents = SPL_NONE, .children = SPL_NONE};
        problems->all.count = roadmap->search.edges.count;
    }
    return *id;
}

/* P.map += obstacle, unless it is there. The work list takes the place of the paper's recursion. */
static bool add_to_map(spl_problems *problems, uint32_t problem, uint32_t obstacle) {
    spl_host *host = scene_of(problems)->host;
    uint32_t *lacking = spl_table_at(&problems->unmapped, host, pair(problem / 32, obstacle));
    const uint32_t bit = UINT32_C(1) << problem % 32;
    if (!lacking || !(*lacking & bit)) {
        return lacking != NULL;
    }
    *lacking &= ~bit;
    spl_split *split = SPL_PUSH(host, &problems->work);
    if (!split) {
        return false;
    }
    *split = (spl_split){.problem = problem, .obstacle = obstacle};
    return list_add(problems, &problems->all.items[problem].map, obstacle);
}

/* Makes P(a,b) a child of `parent`, which takes on all the obstacles in the child's map. */
static bool add_child(spl_problems *problems, uint32_t parent, uint32_t a, uint32_t b) {
    const uint32_t child = add_problem(problems, a, b);
    bool ok = child != SPL_NONE &&
              list_add(problems, &problems->all.items[child].parents, parent) &&
              list_add(problems, &problems->all.items[parent].children, child);
    for (uint32_t l = ok ? problems->all.items[child].map : SPL_NONE; ok && l != SPL_NONE;
         l = problems->links.items[l].next) {
        ok = add_to_map(problems, parent, problems->links.items[l].item);
    }
    return ok && !spl_scene_halted(scene_of(problems));
}

/* The body of addObstacle(P(a,b), M_j). As printed, its innermost call names P(a,b); it must name
 * the parent P(c,d), or no obstacle would ever climb. */
static bool split_problem(spl_problems *problems, spl_split split) {
    const uint32_t a = spl_search_tail(&problems->roadmap->search, split.problem);
    const uint32_t b = spl_search_head(&problems->roadmap->search, split.problem);
    const spl_node_range boundary = spl_boundary_nodes(problems->boundaries, split.obstacle);
    bool ok = true;
    for (uint32_t k = boundary.first; ok && k < boundary.first + boundary.count; k++) {
        if (k != a && k != b && spl_boundary_can_bend(problems->roadmap, a, boundary, k)) {
            ok = add_child(problems, split.problem, a, k) &&
                 add_child(problems, split.problem, k, b);
        }
    }
    for (uint32_t l = problems->all.items[split.problem].parents; ok && l != SPL_NONE;
         l = problems->links.items[l].next) {
        ok = add_to_map(problems, problems->links.items[l].item, split.obstacle) &&
             !spl_scene_halted(scene_of(problems));
    }
    return ok && !spl_scene_halted(scene_of(problems));
}

bool spl_problems_add_obstacle(spl_problems *problems, uint32_t problem, uint32_t obstacle) {
    bool ok = add_to_map(problems, problem, obstacle);
    while (ok && problems->work.count > 0) {
        ok = split_problem(problems, problems->work.items[--problems->work.count]);
    }
    return ok;
}

void spl_problems_block_motion(spl_problems *problems, uint32_t problem) {
    spl_search *search = &problems->roadmap->search;
    spl_search_set_label(search, problem, spl_search_label(search, problem) + 1);
    problems->all.items[problem].is_priced = false;
    spl_search_change(search, problem, search->edges.items[problem].cost);
}

bool spl_problems_begin(spl_problems *problems) {
    problems->all.count = problems->links.count = problems->work.count = 0;
    spl_table_clear(&problems->ids);
    spl_table_clear(&problems->unmapped);
    bool ok = true;
    for (uint32_t goal = 1; ok && goal <= problems->roadmap->goal_count; goal++) {
        ok = add_problem(problems, SPL_START_NODE, goal) != SPL_NONE;
    }
    return ok;
}

bool spl_problems_motion(const spl_problems *problems, uint32_t problem, spl_motion *motion) {
    const spl_roadmap *roadmap = problems->roadmap;
    spl_motion motions[SPL_MOTION_LIMIT];
    const size_t rank = spl_search_label(&roadmap->search, problem);
    if (rank >= SPL_MOTION_LIMIT ||
        spl_motions(roadmap->search.robot, spl_roadmap_tail(roadmap, problem),
                    spl_roadmap_head(roadmap, problem), motions, rank + 1) <= rank) {
        return false;
    }
    *motion = motions[rank];
    return true;
}

/* Most edges are never worth the model's time, so each is priced when the searcher reaches it. */
spl_verdict spl_problems_price(spl_problems *problems, uint32_t edge) {
    spl_search *search = &problems->roadmap->search;
    if (spl_search_label(search, edge) == SPL_ARRIVAL || problems->all.items[edge].is_priced) {
        return SPL_EDGE_TRUSTED;
    }
    problems->all.items[edge].is_priced = true;
    spl_motion motion;
    const double cost = spl_problems_motion(problems, edge, &motion) ? motion.cost : INFINITY;
    return cost > search->edges.items[edge].cost ? spl_search_raise(search, edge, cost)
                                                 : SPL_EDGE_TRUSTED;
}

void spl_problems_release(spl_problems *problems, spl_host *host) {
    SPL_RELEASE(host, &problems->all);
    SPL_RELEASE(host, &problems->links);
    SPL_RELEASE(host, &problems->work);
    spl_table_release(&problems->ids, host);
    spl_table_release(&problems->unmapped, host);
}
