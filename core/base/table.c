#include "core/base/table.h"

#include "core/base/array.h"

/* Slots that are cleared or moved between two looks at the limits. */
enum { STRETCH = 16384 };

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

/* Growing a large table takes far longer than a query may overrun its limit. */
static bool must_stop(spl_host *host, size_t slots_done) {
    return slots_done % STRETCH == 0 && slots_done > 0 && host->should_stop(host);
}

static bool fill(spl_table *grown, const spl_table *table, spl_host *host) {
    const size_t stretch = grown->capacity < STRETCH ? grown->capacity : STRETCH;
    for (size_t i = 0; i < grown->capacity; i += stretch) {
        if (must_stop(host, i)) {
            return false;
        }
        memset(&grown->slots[i], 0, stretch * sizeof *grown->slots);
    }
    for (size_t i = 0; i < table->capacity; i++) {
        const spl_table_slot *slot = &table->slots[i];
        if (must_stop(host, i)) {
            return false;
        }
        if (slot->epoch == table->epoch) {
            *probe(grown, slot->key) = (spl_table_slot){slot->key, slot->value, grown->epoch};
        }
    }
    return true;
}

static bool grow(spl_table *table, spl_host *host) {
    spl_table grown = {
        .capacity = table->capacity ? 4 * table->capacity : 64, .count = table->count, .epoch = 1};
    grown.slots = host->resize(host, NULL, grown.capacity, sizeof *grown.slots);
    if (!grown.slots || !fill(&grown, table, host)) {
        spl_free(host, grown.slots);
        return false;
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
