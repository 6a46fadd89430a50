/* Which node branches more finely next. */
#include "core/planner/graphs/primitives/reserves.h"

#define DEPTHS (-SPL_FINEST_LEVEL)

void spl_reserves_clear(spl_reserves *self) {
    for (int depth = 0; depth < DEPTHS; depth++) {
        self->waiting[depth].count = self->taken[depth] = 0;
    }
    spl_table_clear(&self->crowds);
}

void spl_reserves_release(spl_reserves *self, spl_host *host) {
    for (int depth = 0; depth < DEPTHS; depth++) {
        SPL_RELEASE(host, &self->waiting[depth]);
    }
    spl_table_release(&self->crowds, host);
}

void spl_reserves_add(spl_reserves *self, const spl_move_nodes *nodes, uint32_t node, int level) {
    const spl_bins *bins = nodes->bins;
    spl_host *host = nodes->search.scene->host;
    const uint64_t place = spl_bin_of(bins, spl_move_state(nodes, node), 0, 0) + (uint64_t)-level;
    uint32_t *crowd = level < SPL_FINEST_LEVEL ? NULL : spl_table_at(&self->crowds, host, place);
    if (crowd) {
        *crowd = *crowd == SPL_ABSENT ? 0 : *crowd + 1;
        const double key = nodes->all.items[node].cost +
                           nodes->search.view.weight * spl_move_heuristic(nodes, node) +
                           SPL_CROWD_PENALTY * bins->lever * bins->rate * *crowd;
        spl_heap_push(&self->waiting[-1 - level], host, spl_heap_key((float)key, node));
    }
}

/* The one that is furthest behind its share, or DEPTHS if all are empty. */
static int next_depth(const spl_reserves *self) {
    int next = DEPTHS;
    double least = INFINITY;
    double price = 1;
    for (int depth = 0; depth < DEPTHS; depth++) {
        if (self->waiting[depth].count > 0) {
            const double spent = price * (double)(self->taken[depth] + 1);
            next = spent < least ? depth : next;
            least = spl_min(spent, least);
            price *= SPL_LEVEL_SHARE;
        }
    }
    return next;
}

uint32_t spl_reserves_take(spl_reserves *self, const spl_move_nodes *nodes, int *level) {
    for (int depth = 0; (depth = next_depth(self)) < DEPTHS;) {
        const uint32_t node = (uint32_t)spl_heap_pop(&self->waiting[depth]);
        *level = -1 - depth;
        if (spl_move_is_promising(nodes, node)) {
            self->taken[depth]++;
            return node;
        }
    }
    return SPL_NONE;
}

void spl_reserves_sort(spl_reserves *self, const spl_move_nodes *nodes) {
    spl_table_clear(&self->crowds);
    for (int depth = 0; depth < DEPTHS; depth++) {
        spl_heap *heap = &self->waiting[depth];
        const size_t count = heap->count;
        heap->count = 0;
        for (size_t i = 0; i < count && !spl_scene_halted(nodes->search.scene); i++) {
            spl_reserves_add(self, nodes, (uint32_t)heap->items[i], -1 - depth);
        }
    }
}
