/* The pair graph's reserve: boundary states become nodes only when the search could need them. */
#include "core/geometry/vector.h"
#include "core/planner/pairs/pairs.h"

/* Sets the estimates from `first` on, as the searcher would key them. */
static void estimate(spl_pairs *graph, size_t first) {
    const spl_graph *view = &graph->search.view;
    spl_reserve *reserve = &graph->reserve;
    const size_t count = reserve->spares.count - first;
    const double *states = &reserve->states.items[first * graph->search.scene->state_size];
    const double *bounds = spl_pairs_bound(graph, view->root, true, states, count);
    for (size_t i = 0; bounds && i < count; i++) {
        spl_spare *spare = &reserve->spares.items[first + i];
        spare->estimate = spl_max(bounds[i], spl_pairs_way(graph, spare->post, false));
    }
    bounds = spl_pairs_bound(graph, view->target, false, states, count);
    for (size_t i = 0; bounds && i < count; i++) {
        spl_spare *spare = &reserve->spares.items[first + i];
        spare->estimate +=
            view->weight * spl_max(bounds[i], spl_pairs_way(graph, spare->post, true));
    }
}

/* Makes a node of a spare state, unless a known obstacle buries it. True if it is done with. */
static bool enlist(spl_pairs *graph, spl_spare *spare, const double *state) {
    spl_scene *scene = graph->search.scene;
    if (spl_scene_is_gone(scene, spare->obstacle)) {
        return true;
    }
    const spl_piece still = spl_state_piece(scene, state);
    if (spl_scene_check(scene, &still, 1, 0) != SPL_CLEAR) {
        spare->estimate = INFINITY;
        return false;
    }
    spl_pairs_add_node(graph, state,
                       (spl_pair_node){.obstacle = spare->obstacle,
                                       .contact = spare->contact,
                                       .post = spare->post});
    return true;
}

/* Enlists the spares from `first` on that are admitted. Gives the horizon's cost for the rest. */
static double admit(spl_pairs *graph, size_t first) {
    spl_reserve *reserve = &graph->reserve;
    const size_t size = graph->search.scene->state_size;
    const uint32_t first_node = (uint32_t)graph->nodes.count;
    double least = INFINITY;
    for (size_t i = first; i < reserve->spares.count;) {
        spl_spare *spare = &reserve->spares.items[i];
        double *state = &reserve->states.items[i * size];
        if (spare->estimate <= reserve->admitted && enlist(graph, spare, state)) {
            *spare = reserve->spares.items[--reserve->spares.count];
            reserve->states.count -= size;
            memmove(state, &reserve->states.items[reserve->states.count], size * sizeof *state);
        } else {
            least = spl_min(least, spare->estimate);
            i++;
        }
    }
    spl_pairs_join(graph, first_node);
    return least;
}

static void admit_behind_horizon(spl_pairs *graph, size_t first) {
    const double cost = admit(graph, first);
    spl_pairs_lower_horizon(graph, graph->search.view.root, &graph->reserve.horizon, cost);
}

void spl_pairs_sample(spl_pairs *graph, uint32_t met) {
    spl_scene *scene = graph->search.scene;
    uint32_t *sampled = met == SPL_HALTED ? NULL : spl_table_at(&graph->sampled, scene->host, met);
    if (!sampled || *sampled != SPL_ABSENT) {
        return;
    }
    *sampled = 0;
    if (!spl_pairs_focus(graph, met)) {
        return;
    }
    const spl_corridor *corridor = graph->query.corridor;
    spl_reserve *reserve = &graph->reserve;
    const spl_samples *samples = &graph->samples;
    spl_sample_boundary(scene, &graph->query, met, graph->level, &graph->samples);
    const size_t first = reserve->spares.count;
    const size_t numbers = samples->count * scene->state_size;
    if (samples->count == 0 ||
        !SPL_RESERVE(scene->host, &reserve->spares, first + samples->count) ||
        !SPL_RESERVE(scene->host, &reserve->states, reserve->states.count + numbers)) {
        return;
    }
    for (size_t i = 0; i < samples->count; i++) {
        const double *state = &samples->states.items[i * scene->state_size];
        spl_spare spare = {.obstacle = met, .contact = samples->contacts.items[i]};
        if (!corridor || spl_corridor_locate(corridor, state, &spare.post)) {
            reserve->spares.items[reserve->spares.count++] = spare;
            memcpy(&reserve->states.items[reserve->states.count], state,
                   scene->state_size * sizeof *state);
            reserve->states.count += scene->state_size;
        }
    }
    spl_scene_note_pass(scene, samples->count);
    estimate(graph, first);
    admit_behind_horizon(graph, first);
}

double spl_pairs_widen(spl_pairs *graph) {
    spl_reserve *reserve = &graph->reserve;
    reserve->admitted =
        spl_pairs_allowance(graph, graph->search.edges.items[reserve->horizon].cost);
    return admit(graph, 0);
}

void spl_pairs_review(spl_pairs *graph) {
    if (graph->reserve.spares.count > 0) {
        graph->reserve.admitted = 0;
        estimate(graph, 0);
        admit_behind_horizon(graph, 0);
    }
}
