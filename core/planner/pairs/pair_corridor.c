/* How a corridor confines and leads the pair graph. */
#include "core/planner/pairs/pairs.h"

/* A path by a boundary state must promise to be shorter by this share of the corridor than one by
 * the poses at the bends. It spares the search many that are about as good, and refine to the same.
 */
#define HANDICAP 0.002

bool spl_pairs_focus(spl_pairs *graph, uint32_t met) {
    spl_scene *scene = graph->search.scene;
    if (!graph->query.corridor) {
        return true;
    }
    const spl_box box = spl_is_obstacle(met) ? spl_box_grown(spl_scene_shape(scene, met)->bounds,
                                                             scene->body.reach, 2)
                                             : scene->region;
    return spl_corridor_focus(graph->query.corridor, scene->host, &box);
}

spl_post spl_pairs_end_post(const spl_pairs *graph, const double *state) {
    const spl_query *query = &graph->query;
    if (!query->corridor) {
        return (spl_post){0};
    }
    spl_post post = {.at = spl_gait_centre(&query->corridor->gait, state)};
    if (spl_distance(state, query->start, 2) > spl_distance(state, query->goal, 2)) {
        post.along = spl_corridor_length(query->corridor);
        post.bend = (uint32_t)query->corridor->bends.count - 2;
    }
    return post;
}

double spl_pairs_way(const spl_pairs *graph, spl_post post, bool to_target) {
    const spl_corridor *corridor = graph->query.corridor;
    if (!corridor) {
        return 0;
    }
    const double handicap =
        to_target && post.is_sample ? HANDICAP * spl_corridor_length(corridor) : 0;
    return (spl_corridor_way(corridor, &post, to_target != graph->search.backward) + handicap) *
           graph->search.scene->world->model_info.cost_per_length;
}

void spl_pairs_note_progress(const spl_pairs *graph, uint32_t node) {
    spl_corridor *corridor = graph->query.corridor;
    if (corridor) {
        const double along = graph->nodes.items[node].post.along;
        const double progress =
            graph->search.backward ? spl_corridor_length(corridor) - along : along;
        if (progress > corridor->progress) {
            corridor->progress = progress;
            corridor->front = along;
        }
    }
}

bool spl_pairs_are_boxed_in(const spl_pairs *graph) {
    const double *root = graph->search.backward ? graph->query.goal : graph->query.start;
    for (size_t i = 0; i < graph->expanded; i++) {
        const double *state = spl_pair_state(graph, graph->fans.items[i].node);
        if (spl_distance(state, root, 2) > graph->query.corridor->width) {
            return false;
        }
    }
    return !spl_pairs_gave_up(graph);
}

/* Nothing tells at which of its ends a motion loses, so a joint is blamed for both of its own. */
double spl_pairs_worst_loss(const spl_pairs *graph) {
    const spl_search *search = &graph->search;
    const spl_corridor *corridor = graph->query.corridor;
    double worst = -INFINITY;
    double place = 0;
    double along = 0;
    double last_loss = 0;
    for (size_t i = 0; i <= search->path.count; i++) {
        double loss = 0;
        double next = along;
        if (i < search->path.count) {
            const uint32_t edge = search->path.items[i];
            next = graph->nodes.items[spl_search_head(search, edge)].post.along;
            loss =
                search->edges.items[edge].cost / search->scene->world->model_info.cost_per_length -
                (next - along) - (i == 0 ? corridor->tolls[0] : 0) -
                (i + 1 == search->path.count ? corridor->tolls[1] : 0);
        }
        if (last_loss + loss > worst) {
            worst = last_loss + loss;
            place = along;
        }
        last_loss = loss;
        along = next;
    }
    return place;
}
