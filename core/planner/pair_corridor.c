/* How a corridor confines and leads the pair graph. */
#include "core/planner/pairs.h"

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
    if (!query->corridor ||
        spl_distance(state, query->start, 2) <= spl_distance(state, query->goal, 2)) {
        return (spl_post){0};
    }
    return (spl_post){spl_corridor_length(query->corridor),
                      (uint32_t)query->corridor->bends.count - 2};
}

double spl_pairs_way(const spl_pairs *graph, spl_post post, bool to_target) {
    const spl_corridor *corridor = graph->query.corridor;
    if (!corridor) {
        return 0;
    }
    const bool to_goal = to_target != graph->search.backward;
    return (to_goal ? spl_corridor_length(corridor) - post.along : post.along) *
           graph->search.scene->world->model_info.cost_per_length;
}

static bool sample_obstacle(void *graph, uint32_t obstacle) {
    spl_pairs_sample(graph, obstacle);
    return true;
}

void spl_pairs_sample_bends(spl_pairs *graph) {
    spl_scene *scene = graph->search.scene;
    const spl_corridor *corridor = graph->query.corridor;
    for (size_t i = 1; corridor && i + 1 < corridor->bends.count && !spl_scene_halted(scene); i++) {
        const spl_vec at = corridor->bends.items[i].at;
        const spl_box around = spl_box_grown((spl_box){{at.x, at.y}, {at.x, at.y}},
                                             scene->body.reach + corridor->room / 2, 2);
        spl_shape_set_visit(&scene->known.set, &around, sample_obstacle, graph);
    }
}
