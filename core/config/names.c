/* A set of names, numbered in the order of their arrival. */
#include "core/config/names.h"

/* The key under which the name is filed, or would be: its FNV-1a hash, or the next that is free. */
static uint64_t key_of(const spl_names *names, const char *name) {
    uint64_t key = UINT64_C(0xcbf29ce484222325);
    for (const char *at = name; *at; at++) {
        key = (key ^ (unsigned char)*at) * UINT64_C(0x100000001b3);
    }
    for (;; key++) {
        const uint32_t number = spl_table_get(&names->table, key);
        if (number == SPL_ABSENT || strcmp(names->list.items[number], name) == 0) {
            return key;
        }
    }
}

uint32_t spl_names_find(const spl_names *names, const char *name) {
    return spl_table_get(&names->table, key_of(names, name));
}

bool spl_names_add(spl_names *names, spl_host *host, const char *name) {
    if (!SPL_RESERVE(host, &names->list, names->list.count + 1)) {
        return false;
    }
    uint32_t *number = spl_table_at(&names->table, host, key_of(names, name));
    if (!number) {
        return false;
    }
    *number = (uint32_t)names->list.count;
    names->list.items[names->list.count++] = name;
    return true;
}

void spl_names_clear(spl_names *names) {
    names->list.count = 0;
    spl_table_clear(&names->table);
}

void spl_names_release(spl_names *names, spl_host *host) {
    SPL_RELEASE(host, &names->list);
    spl_table_release(&names->table, host);
}
