/* Watching a search's progress. */
#include "core/planner/graphs/contact/budget.h"

#include "core/planner/graphs/contact/primitive_search.h"

void spl_budget_begin(spl_contact_budget *budget, const spl_contact_options *options) {
    budget->options = *options;
    budget->earlier_candidates = budget->samples->candidates->made;
    budget->blocked = 0;
    budget->has_reconsidered = budget->has_no_path = false;
}

/* On this query, in candidates. */
static size_t work_done(const spl_contact_budget *budget) {
    return budget->samples->candidates->made - budget->earlier_candidates +
           SPL_BLOCKED_WORK * budget->blocked;
}

bool spl_budget_is_spent(const spl_contact_budget *budget) {
    const spl_contact_options *options = &budget->options;
    return (options->obstacle_limit > 0 &&
            budget->samples->sampled.count > options->obstacle_limit) ||
           (options->work_limit > 0 && work_done(budget) > options->work_limit);
}

bool spl_search_has_spread(const spl_candidates *candidates) {
    return SPL_SPREAD_DIVISOR * (size_t)candidates->expanded > candidates->nodes->all.count;
}

bool spl_budget_may_have_path(spl_contact_budget *budget) {
    spl_contact_options *options = &budget->options;
    if (options->may_have_path) {
        budget->has_no_path =
            !options->may_have_path(options->context, &budget->samples->nodes->query);
        options->may_have_path = NULL;
    }
    return !budget->has_no_path;
}

/* A search toward a tight end covers the open space first. One from it is soon out, or soon over.
 */
static bool target_is_tighter(const spl_contact_nodes *nodes) {
    spl_robot *robot = nodes->search.robot;
    const double start = spl_free_share(robot, nodes->query.start, false);
    const double goal =
        nodes->query.goal_is_position ? 1 : spl_free_share(robot, nodes->query.goal, true);
    return nodes->search.backward ? start < SPL_TIGHTER_END * goal : goal < SPL_TIGHTER_END * start;
}

void spl_budget_note_blocked(spl_contact_budget *budget) {
    spl_contact_nodes *nodes = budget->samples->nodes;
    budget->blocked++;
    const bool should_turn =
        budget->patience > 0 && --budget->patience == 0 && target_is_tighter(nodes);
    if (should_turn || spl_budget_is_spent(budget)) {
        spl_search_stop(&nodes->search, SPL_OUT_OF_BUDGET);
    }
}

/* An end can be in the open, and yet lead only into walls, for a car that cannot reverse. */
static bool target_may_be_a_trap(const spl_candidates *candidates) {
    const spl_contact_nodes *nodes = candidates->nodes;
    const spl_robot *robot = nodes->search.robot;
    return nodes->level == 0 && !nodes->corridor && spl_search_has_spread(candidates) &&
           robot->model->manoeuvres && !spl_can_reverse(robot, nodes->query.start);
}

bool spl_budget_reconsider(spl_contact_budget *budget) {
    if (budget->has_reconsidered || work_done(budget) <= SPL_DIFFICULT_WORK) {
        return false;
    }
    spl_search *search = &budget->samples->nodes->search;
    budget->has_reconsidered = true;
    if (!spl_budget_may_have_path(budget)) {
        spl_search_stop(search, SPL_EXHAUSTED);
    } else if (target_may_be_a_trap(budget->samples->candidates)) {
        spl_search_stop(search, SPL_OUT_OF_BUDGET);
    }
    return search->is_stopped;
}
