/* Finding that the known map shuts one end of a query off from the other. A search would find that
 * out only by trying all that the other end can reach, so a graph looks from within, by a short
 * breadth-first search, each time that it has doubled. */
#ifndef SPL_SEARCH_BOXED_IN_H
#define SPL_SEARCH_BOXED_IN_H

#include "core/planner/scene/scene.h"

/* The nodes that an end is known to be joined to. */
typedef struct spl_component {
    spl_scene *scene;
    SPL_ARRAY(uint32_t) nodes; /* in the order that they were added */
    spl_table members;
} spl_component;

static inline bool spl_component_has(const spl_component *component, uint32_t node) {
    return spl_table_get(&component->members, node) != SPL_ABSENT;
}

/* Adds a node that it does not have. */
void spl_component_add(spl_component *component, uint32_t node);

/* Adds the nodes that are joined to one of the component's. False if that shows a way to the other
 * end, or the graph will spend no more on it. */
typedef bool (*spl_component_grower)(void *context, spl_component *component, uint32_t node);

/* Whether the component of the end, which is `count` nodes from `first` on, stops growing. */
bool spl_is_boxed_in(spl_scene *scene, uint32_t first, uint32_t count, spl_component_grower grow,
                     void *context);

/* Whether it is time to look again, given the graph's size. `looked_at` starts at 0. */
bool spl_boxed_in_is_due(size_t *looked_at, size_t size);

#endif
