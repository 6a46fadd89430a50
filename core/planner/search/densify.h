/* Sampling more finely, and then giving up. An exhausted graph of samples proves nothing, so a
 * finer one follows it for as long as that can be afforded. */
#ifndef SPL_SEARCH_DENSIFY_H
#define SPL_SEARCH_DENSIFY_H

#include "core/planner/search/search.h"

typedef struct spl_densifier {
    /* For each level but the finest, the most work after which the next is still tried. */
    const size_t *affordable;
    uint32_t finest;

    /* Searches at the present level. `work` gets how much that took, in the graph's own unit. */
    spl_search_result (*search)(void *graph, size_t *work);

    /* Starts again at a level, or returns false if it has seen that none would help. */
    bool (*densify)(void *graph, uint32_t level);
} spl_densifier;

/* Searches a graph that is at `level`, and then at each finer one while it is exhausted. */
spl_search_result spl_search_ever_finer(const spl_densifier *densifier, void *graph,
                                        const spl_scene *scene, uint32_t level);

#endif
