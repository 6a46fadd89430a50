/* A breadth-first search from one end of a query. */
#include "core/planner/search/boxed_in.h"

void spl_component_add(spl_component *component, uint32_t node) {
    spl_host *host = component->scene->host;
    uint32_t *member = spl_table_at(&component->members, host, node);
    uint32_t *queued = member ? SPL_PUSH(host, &component->nodes) : NULL;
    if (queued) {
        *member = *queued = node;
    }
}

bool spl_is_boxed_in(spl_scene *scene, uint32_t first, uint32_t count, spl_component_grower grow,
                     void *context) {
    spl_component component = {.scene = scene};
    for (uint32_t node = first; node < first + count; node++) {
        spl_component_add(&component, node);
    }
    size_t done = 0;
    while (done < component.nodes.count && !spl_scene_halted(scene) &&
           grow(context, &component, component.nodes.items[done])) {
        done++;
    }
    const bool is_boxed_in = done == component.nodes.count && !spl_scene_failed(scene);
    SPL_RELEASE(scene->host, &component.nodes);
    spl_table_release(&component.members, scene->host);
    return is_boxed_in;
}

bool spl_boxed_in_is_due(size_t *looked_at, size_t size) {
    if (size < SPL_FIRST_BOXED_IN_CHECK || size < 2 * *looked_at) {
        return false;
    }
    *looked_at = size;
    return true;
}
