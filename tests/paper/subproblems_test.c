/* Algorithm 1: its answers against other graphs', and its invariant. */
#include "tests/paper/problems.h"

#include "core/planner/graphs/subproblems/subproblems.h"
#include "core/planner/state.h"

#define ALGORITHM_1 "planner: {graph: subproblems, refine: false}\n"
#define POINT "model: {plugin: holonomic2d}\nstart: [0, 0.5]\ngoal: [12, 11]\n"
#define DUBINS "model: {plugin: dubins}\nstart: [-2, -1, 0]\ngoal: [14, 13, 1.5]\n"
#define DRONE "model: {plugin: holonomic3d, spacing: 0.5}\nstart: [0, 1, 1]\ngoal: [12, 11, 11]\n"

static void expect_same_as_sparse(const char *problem, double tolerance) {
    const answer sparse = plan("%s", problem);
    for (size_t i = 0; i < COUNT_OF(SEARCHERS); i++) {
        const answer ours = plan(ALGORITHM_1 "searcher: {plugin: %s}\n%s", SEARCHERS[i], problem);
        cr_assert(ours.status == sparse.status && costs_agree(ours.cost, sparse.cost, tolerance),
                  "%s: %s at %.9f, against %s at %.9f in\n%s", SEARCHERS[i],
                  spl_status_name(ours.status), ours.cost, spl_status_name(sparse.status),
                  sparse.cost, problem);
    }
}

Test(subproblems, equals_sparse_for_a_point_among_segments) {
    for (uint64_t seed = 0; seed < 100; seed++) {
        expect_same_as_sparse(test_format(POINT "%s", random_segments(seed, 30)), 1e-6);
    }
}

Test(subproblems, equals_sparse_among_shapes_that_touch_each_other_and_the_bounds) {
    for (uint64_t seed = 0; seed < 100; seed++) {
        expect_same_as_sparse(test_format("model: {plugin: holonomic2d}\n"
                                          "bounds: {min: [0, 1], max: [12, 10]}\n"
                                          "start: [0, 1]\ngoal: [12, 10]\n%s",
                                          random_touching_shapes(seed)),
                              1e-6);
    }
}

Test(subproblems, equals_sparse_for_a_disc) {
    for (uint64_t seed = 0; seed < 10; seed++) {
        expect_same_as_sparse(
            test_format(POINT "robot: {radius: 0.2}\n%s", random_segments(seed, 8)), 1e-5);
    }
}

/* A planner that has answered once, so that its scene is ready for the graph's own functions. */
typedef struct fixture {
    spl_world *world;
    spl_planner *planner;
    spl_robot *robot;
    spl_query query;
    double cost;
    SPL_ARRAY(double) states; /* of the complete graph */
} fixture;

static fixture open_fixture(const char *problem, const char *sensor) {
    fixture self = {.world = test_world("%s%s", problem, sensor)};
    cr_assert_eq(spl_planner_create(self.world, &self.planner, NULL), SPL_OK);
    const spl_result *result = spl_planner_plan(self.planner);
    cr_assert_eq(result->status, SPL_OK);
    self.cost = result->cost;
    self.robot = &self.planner->robot;
    self.query = (spl_query){.start = self.planner->ends.start.placed,
                             .goal = self.planner->ends.goal.placed};
    spl_planner_begin(self.planner);
    return self;
}

static void close_fixture(fixture *self) {
    SPL_RELEASE(self->robot->host, &self->states);
    spl_planner_destroy(self->planner);
    spl_world_destroy(self->world);
}

static void add_states(fixture *self, const double *states, size_t count) {
    for (size_t i = 0; i < count * self->robot->state_size; i++) {
        double *number = SPL_PUSH(self->robot->host, &self->states);
        cr_assert(number);
        *number = states[i];
    }
}

static bool add_boundary(void *context, const spl_shape *shape) {
    fixture *self = context;
    const uint64_t unused_key = UINT64_MAX - self->states.count;
    spl_samples *samples = &self->planner->ends.samples;
    cr_assert(spl_sample_boundary(self->robot, &self->query,
                                  spl_scene_learn(self->robot->scene, unused_key, shape), 0,
                                  samples));
    add_states(self, samples->states.items, samples->count);
    return true;
}

static double cheapest_clear_motion(void *context, size_t from, size_t to) {
    fixture *self = context;
    const double *tail = &self->states.items[from * self->robot->state_size];
    const double *head = &self->states.items[to * self->robot->state_size];
    spl_motion motions[SPL_MOTION_LIMIT];
    const size_t count = spl_motions(self->robot, tail, head, motions, SPL_MOTION_LIMIT);
    for (size_t i = 0; i < count; i++) {
        if (spl_motion_check(self->robot, tail, head, &motions[i]) == SPL_CLEAR) {
            return motions[i].cost;
        }
    }
    return INFINITY;
}

/* The complete graph has every obstacle's states, and so all of Algorithm 1's nodes. */
static void expect_close_to_complete(const char *problem, const char *sensor) {
    fixture self = open_fixture(problem, sensor);
    add_states(&self, self.query.start, 1);
    add_states(&self, self.query.goal, 1);
    cr_assert(spl_scene_survey(self.robot->scene, &SPL_EVERYWHERE, add_boundary, &self));
    const double complete =
        cheapest_way(self.states.count / self.robot->state_size, cheapest_clear_motion, &self);
    cr_assert(self.cost >= complete - 1e-9 && self.cost <= 1.001 * complete,
              "%.9f, against the complete graph's %.9f in\n%s", self.cost, complete, sensor);
    close_fixture(&self);
}

Test(subproblems, is_close_to_the_complete_graph_for_a_car) {
    for (uint64_t seed = 0; seed < 12; seed++) {
        expect_close_to_complete(ALGORITHM_1 DUBINS, random_segments(seed, 8));
    }
}

Test(sparse, is_close_to_the_complete_graph_for_a_car) {
    for (uint64_t seed = 0; seed < 12; seed++) {
        const char *problem =
            test_format("planner: {refine: false, sensing: %s}\nsearcher: {plugin: %s}\n" DUBINS,
                        seed % 2 ? "path" : "edge", SEARCHERS[seed % 3]);
        expect_close_to_complete(problem, random_segments(seed, 8));
    }
}

Test(subproblems, is_close_to_the_complete_graph_in_space) {
    for (uint64_t seed = 0; seed < 12; seed++) {
        expect_close_to_complete(ALGORITHM_1 DRONE, random_cubes(seed, 5));
    }
}

static bool list_holds(const spl_problems *graph, uint32_t list, uint32_t item) {
    while (list != SPL_NONE && graph->links.items[list].item != item) {
        list = graph->links.items[list].next;
    }
    return list != SPL_NONE;
}

/* Whether the child shares an end with its parent, knows that parent, and has no more in its map.
 */
static bool child_fits(const spl_problems *graph, uint32_t parent, uint32_t child) {
    const spl_search *search = &graph->roadmap->search;
    bool fits = (spl_search_tail(search, child) == spl_search_tail(search, parent) ||
                 spl_search_head(search, child) == spl_search_head(search, parent)) &&
                list_holds(graph, graph->all.items[child].parents, parent);
    for (uint32_t l = graph->all.items[child].map; l != SPL_NONE; l = graph->links.items[l].next) {
        fits &= list_holds(graph, graph->all.items[parent].map, graph->links.items[l].item);
    }
    return fits;
}

static bool invariant_holds(const spl_problems *graph) {
    bool holds = graph->work.count == 0;
    for (uint32_t parent = 0; parent < graph->all.count; parent++) {
        const spl_problem *problem = &graph->all.items[parent];
        holds &= (problem->map == SPL_NONE) == (problem->children == SPL_NONE);
        for (uint32_t l = problem->children; l != SPL_NONE; l = graph->links.items[l].next) {
            holds &= child_fits(graph, parent, graph->links.items[l].item);
        }
    }
    /* Every obstacle has climbed all the way to P(s,g). */
    size_t at_top = 0;
    for (uint32_t l = graph->all.items[0].map; l != SPL_NONE; l = graph->links.items[l].next) {
        at_top++;
    }
    return holds && at_top == graph->boundaries->ranges.count;
}

/* The graph's own grow(), and how often it has been called. */
static void (*real_grow)(void *graph, spl_collision collision);
static size_t steps_taken;

static void grow_and_check(void *graph, spl_collision collision) {
    real_grow(graph, collision);
    steps_taken++;
    cr_assert(invariant_holds(spl_subproblems_of(graph)), "broken after step %zu", steps_taken);
}

/* Gives the number of steps that were blocked. */
static size_t expect_invariant_after_every_step(const char *problem, const char *sensor) {
    fixture self = open_fixture(test_format(ALGORITHM_1 "%s", problem), sensor);
    spl_search *search = &spl_subproblems_of(self.planner->strategy->graph)->roadmap->search;
    spl_graph_rules rules = *search->rules;
    real_grow = rules.grow;
    rules.grow = grow_and_check;
    search->rules = &rules;
    steps_taken = 0;
    spl_planner_forget(self.planner, SPL_FORGET_SEARCH);
    cr_assert_eq(spl_planner_plan(self.planner)->status, SPL_OK, "in\n%s", sensor);
    close_fixture(&self);
    return steps_taken;
}

Test(subproblems, keeps_every_childs_map_within_its_parents) {
    size_t steps[3] = {0};
    for (uint64_t seed = 0; seed < 10; seed++) {
        steps[0] += expect_invariant_after_every_step(POINT, random_segments(seed, 30));
        steps[1] += expect_invariant_after_every_step(DUBINS, random_segments(seed, 8));
        steps[2] += expect_invariant_after_every_step(DRONE, random_cubes(seed, 3));
    }
    cr_assert(steps[0] > 50 && steps[1] > 50 && steps[2] > 50, "%zu, %zu and %zu steps are too few",
              steps[0], steps[1], steps[2]);
}

Test(subproblems, gives_nodes_only_to_obstacles_that_were_in_the_way) {
    const answer found = plan(ALGORITHM_1 POINT "sensor: {plugin: line_intersection, segments: "
                                                "[[5, 7, 7, 5], [0, 9, 2, 9], [9, 0, 9, 2]]}");
    cr_assert_eq(found.stats.obstacles, 1);
    cr_assert_eq(found.stats.nodes, 2 + 4);
}
