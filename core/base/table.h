/* A hash table from 64-bit keys to 32-bit values. A zeroed table is empty and ready for use. */
#ifndef SPL_BASE_TABLE_H
#define SPL_BASE_TABLE_H

#include <sparseplan/plugin.h>

#define SPL_ABSENT UINT32_MAX

typedef struct spl_table_slot {
    uint64_t key;
    uint32_t value;
    uint32_t epoch; /* the slot is in use if this is the table's */
} spl_table_slot;

typedef struct spl_table {
    spl_table_slot *slots;
    size_t capacity; /* 0 or a power of two */
    size_t count;
    uint32_t epoch;
} spl_table;

/* The key's value, or SPL_ABSENT. */
uint32_t spl_table_get(const spl_table *table, uint64_t key);

/* Where the key's value is kept, until the next call; a new key's is SPL_ABSENT. NULL if there is
 * no memory, or if the host says to stop while the table grows. */
uint32_t *spl_table_at(spl_table *table, spl_host *host, uint64_t key);

/* Empties the table in constant time, and keeps its memory. */
void spl_table_clear(spl_table *table);

void spl_table_release(spl_table *table, spl_host *host);

#endif
