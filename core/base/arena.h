/* Memory that is handed out in small pieces and released all at once. */
#ifndef SPL_BASE_ARENA_H
#define SPL_BASE_ARENA_H

#include <sparseplan/plugin.h>

/* A zeroed arena is empty and ready for use. */
typedef struct spl_arena {
    struct spl_chunk *chunks; /* the newest first */
} spl_arena;

/* Room for `size` bytes, aligned for an spl_value; NULL if there is no memory. */
void *spl_arena_take(spl_arena *arena, spl_host *host, size_t size);

/* A copy of `length` bytes, with a NUL after them; NULL if there is no memory. */
char *spl_arena_text(spl_arena *arena, spl_host *host, const char *text, size_t length);

bool spl_arena_holds(const spl_arena *arena, const void *address);

void spl_arena_release(spl_arena *arena, spl_host *host);

#endif
