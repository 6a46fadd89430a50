/* Sampling more finely, and then giving up. */
#include "core/planner/search/densify.h"

spl_search_result spl_search_ever_finer(const spl_densifier *densifier, void *graph,
                                        const spl_scene *scene, uint32_t level) {
    for (;; level++) {
        size_t work = 0;
        const spl_search_result result = densifier->search(graph, &work);
        if (result.outcome != SPL_EXHAUSTED) {
            return result;
        }
        if (level >= densifier->finest || work > densifier->affordable[level] ||
            !densifier->densify(graph, level + 1)) {
            return spl_nothing_found(scene);
        }
    }
}
