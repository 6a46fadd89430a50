/* The distance field's heap, against a search of all that it holds. */
#include "core/base/heap.h"
#include "core/base/services.h"
#include "tests/support/random.h"

#include <criterion/criterion.h>
#include <float.h>
#include <math.h>

enum { MOST_KEYS = 300 };

static uint64_t take_least(uint64_t *keys, size_t *count) {
    size_t best = 0;
    for (size_t i = 1; i < *count; i++) {
        best = keys[i] < keys[best] ? i : best;
    }
    const uint64_t least = keys[best];
    keys[best] = keys[--*count];
    return least;
}

/* Odd seeds have many equal keys. */
Test(heap, gives_the_least_key_as_keys_come_and_go) {
    spl_services services;
    spl_services_init(&services);
    for (uint64_t seed = 0; seed < 20; seed++) {
        test_random random = {seed};
        spl_heap heap = {0};
        uint64_t keys[MOST_KEYS];
        size_t count = 0;
        for (int step = 0; step < MOST_KEYS || count > 0; step++) {
            if (step < MOST_KEYS && (count == 0 || test_integer(&random, 0, 2) > 0)) {
                keys[count] = test_bits(&random) >> (seed % 2 ? 61 : 0);
                cr_assert(spl_heap_push(&heap, &services.host, keys[count++]));
            } else {
                const uint64_t least = spl_heap_pop(&heap);
                cr_assert_eq(least, take_least(keys, &count));
            }
            cr_assert_eq(heap.count, count);
        }
        SPL_RELEASE(&services.host, &heap);
    }
    cr_expect_eq(services.memory, 0);
}

Test(heap, keys_sort_by_priority_and_keep_their_ids) {
    const float rising[] = {0, FLT_TRUE_MIN, FLT_MIN, 0.5F, 1, 1 + FLT_EPSILON, FLT_MAX, INFINITY};
    for (size_t i = 0; i + 1 < sizeof rising / sizeof *rising; i++) {
        cr_expect_lt(spl_heap_key(rising[i], UINT32_MAX), spl_heap_key(rising[i + 1], 0));
        cr_expect_eq((uint32_t)spl_heap_key(rising[i], 0x89ABCDEF), 0x89ABCDEF);
    }
}

Test(heap, loses_nothing_when_it_cannot_grow) {
    spl_services services;
    spl_services_init(&services);
    services.memory_limit = 4096;
    spl_heap heap = {0};
    uint64_t key = 10000;
    while (key > 0 && spl_heap_push(&heap, &services.host, key)) {
        key--;
    }
    cr_assert(key > 0 && key < 10000 && services.error.status == SPL_MEMORY_LIMIT);
    while (heap.count > 0) {
        const uint64_t least = spl_heap_pop(&heap);
        key++;
        cr_assert_eq(least, key);
    }
    cr_expect_eq(key, 10000);
    SPL_RELEASE(&services.host, &heap);
}
