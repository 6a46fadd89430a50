#include "core/geometry/table.h"

#include "core/geometry/array.h"

/* The slot that holds the key, or the free one where it belongs. */
static spl_table_slot *probe(const spl_table *table, uint64_t key) {
    const uint64_t mixed = (key ^ key >> 29) * UINT64_C(0x9E3779B97F4A7C15);
    for (size_t i = (size_t)(mixed >> 32);; i++) {
        spl_table_slot *slot = &table->slots[i & (table->capacity - 1)];
        if (slot->epoch != table->epoch || slot->key == key) {
            return slot;
        }
    }
}

static bool grow(spl_table *table, spl_host *host) {
    spl_table grown = {
        .capacity = table->capacity ? 4 * table->capacity : 64, .count = table->count, .epoch = 1};
    grown.slots = spl_allocate(host, grown.capacity, sizeof *grown.slots);
    if (!grown.slots) {
        return false;
    }
    for (size_t i = 0; i < table->capacity; i++) {
        const spl_table_slot *slot = &table->slots[i];
        if (slot->epoch == table->epoch) {
            *probe(&grown, slot->key) = (spl_table_slot){slot->key, slot->value, grown.epoch};
        }
    }
    spl_free(host, table->slots);
    *table = grown;
    return true;
}

uint32_t spl_table_get(const spl_table *table, uint64_t key) {
    if (table->count == 0) {
        return SPL_ABSENT;
    }
    const spl_table_slot *slot = probe(table, key);
    return slot->epoch == table->epoch ? slot->value : SPL_ABSENT;
}

uint32_t *spl_table_at(spl_table *table, spl_host *host, uint64_t key) {
    if (2 * table->count >= table->capacity && !grow(table, host)) {
        return NULL;
    }
    spl_table_slot *slot = probe(table, key);
    if (slot->epoch != table->epoch) {
        *slot = (spl_table_slot){key, SPL_ABSENT, table->epoch};
        table->count++;
    }
    return &slot->value;
}

void spl_table_clear(spl_table *table) {
    table->count = 0;
    if (table->slots && ++table->epoch == 0) {
        memset(table->slots, 0, table->capacity * sizeof *table->slots);
        table->epoch = 1;
    }
}

void spl_table_release(spl_table *table, spl_host *host) {
    spl_free(host, table->slots);
    *table = (spl_table){0};
}
