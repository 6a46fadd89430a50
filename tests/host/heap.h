/* A heap that refuses one allocation on demand, be it ours or a library's. */
#ifndef SPL_TESTS_HOST_HEAP_H
#define SPL_TESTS_HOST_HEAP_H

/* The calling thread's. */
typedef struct test_heap {
    long blocks;    /* allocated, less those freed */
    long countdown; /* the allocation that takes it to 0 is refused; at 0 none is */
} test_heap;

extern _Thread_local test_heap heap;

#endif
