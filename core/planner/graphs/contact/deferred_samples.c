/* Boundary states, and when they become nodes. */
#include "core/planner/graphs/contact/deferred_samples.h"

#include "core/geometry/vector.h"

void spl_deferred_reset(spl_deferred_samples *self) {
    spl_table_clear(&self->sampled);
    self->waiting.count = self->states.count = 0;
    self->admitted = 0;
    self->deferral = SPL_NONE;
}

void spl_deferred_release(spl_deferred_samples *self, spl_host *host) {
    spl_table_release(&self->sampled, host);
    SPL_RELEASE(host, &self->waiting);
    SPL_RELEASE(host, &self->states);
    spl_samples_release(&self->from_model, host);
}

/* Sets the estimates from `first` on, as the searcher would key them. */
static void estimate(spl_deferred_samples *self, size_t first) {
    spl_contact_nodes *nodes = self->nodes;
    const spl_graph *view = &nodes->search.view;
    const size_t count = self->waiting.count - first;
    const double *states = &self->states.items[first * nodes->search.robot->state_size];
    const double *bounds = spl_nodes_bound(nodes, view->root, true, states, count);
    for (size_t i = 0; bounds && i < count; i++) {
        self->waiting.items[first + i].estimate = bounds[i];
    }
    bounds = spl_nodes_bound(nodes, view->target, false, states, count);
    for (size_t i = 0; bounds && i < count; i++) {
        self->waiting.items[first + i].estimate += view->weight * bounds[i];
    }
}

/* Makes a node of a sample, unless it is in collision. True if it need wait no longer. */
static bool make_node(spl_contact_nodes *nodes, spl_deferred_sample *sample, const double *state) {
    const spl_robot *robot = nodes->search.robot;
    if (spl_scene_is_gone(robot->scene, sample->obstacle)) {
        return true;
    }
    const spl_piece still = spl_state_piece(robot, state);
    if (spl_robot_check(robot, &still, 1, 0) != SPL_CLEAR) {
        sample->estimate = INFINITY;
        return false;
    }
    spl_nodes_add(nodes, state,
                  (spl_contact_node){.obstacle = sample->obstacle, .contact = sample->contact});
    return true;
}

/* Makes nodes of the samples from `first` on that are admitted. Gives the least estimate of the
 * rest. */
static double admit(spl_deferred_samples *self, size_t first) {
    const size_t size = self->nodes->search.robot->state_size;
    const uint32_t first_node = (uint32_t)self->nodes->all.count;
    double least = INFINITY;
    for (size_t i = first; i < self->waiting.count;) {
        spl_deferred_sample *sample = &self->waiting.items[i];
        double *state = &self->states.items[i * size];
        if (sample->estimate <= self->admitted && make_node(self->nodes, sample, state)) {
            *sample = self->waiting.items[--self->waiting.count];
            self->states.count -= size;
            memmove(state, &self->states.items[self->states.count], size * sizeof *state);
        } else {
            least = spl_min(least, sample->estimate);
            i++;
        }
    }
    spl_candidates_join(self->candidates, first_node);
    return least;
}

static void admit_or_defer(spl_deferred_samples *self, size_t first) {
    estimate(self, first);
    const double cost = admit(self, first);
    spl_nodes_defer(self->nodes, self->nodes->search.view.root, &self->deferral, cost);
}

void spl_deferred_sample_boundary(spl_deferred_samples *self, uint32_t met) {
    const spl_contact_nodes *nodes = self->nodes;
    const spl_robot *robot = nodes->search.robot;
    uint32_t *sampled = met == SPL_HALTED ? NULL : spl_table_at(&self->sampled, robot->host, met);
    if (!sampled || *sampled != SPL_ABSENT) {
        return;
    }
    *sampled = 0;
    spl_samples *samples = &self->from_model;
    spl_sample_boundary(robot, &nodes->query, met, 0, samples);
    const size_t first = self->waiting.count;
    const size_t numbers = samples->count * robot->state_size;
    if (samples->count == 0 || !SPL_RESERVE(robot->host, &self->waiting, first + samples->count) ||
        !SPL_RESERVE(robot->host, &self->states, self->states.count + numbers)) {
        return;
    }
    for (size_t i = 0; i < samples->count; i++) {
        self->waiting.items[self->waiting.count++] =
            (spl_deferred_sample){.obstacle = met, .contact = samples->contacts.items[i]};
    }
    memcpy(&self->states.items[self->states.count], samples->states.items,
           numbers * sizeof(double));
    self->states.count += numbers;
    spl_scene_note_pass(robot->scene, samples->count);
    admit_or_defer(self, first);
}

double spl_deferred_resume(spl_deferred_samples *self) {
    const spl_contact_nodes *nodes = self->nodes;
    self->admitted = spl_nodes_lookahead(nodes, nodes->search.edges.items[self->deferral].cost);
    return admit(self, 0);
}

void spl_deferred_review(spl_deferred_samples *self) {
    if (self->waiting.count > 0) {
        self->admitted = 0;
        admit_or_defer(self, 0);
    }
}
