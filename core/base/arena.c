/* Memory that is handed out in small pieces and released all at once. */
#include "core/base/arena.h"

#include "core/base/array.h"

enum { FIRST_CHUNK = 1024, LARGEST_CHUNK = 4 << 20 };

/* Aligned pieces are taken from the bottom and text from the top, so that neither is padded. */
typedef struct spl_chunk {
    struct spl_chunk *next;
    size_t size;
    size_t bottom;
    size_t top;
    _Alignas(spl_value) char bytes[];
} spl_chunk;

static spl_chunk *chunk_with_room(spl_arena *arena, spl_host *host, size_t room) {
    spl_chunk *last = arena->chunks;
    if (last && last->top - last->bottom >= room) {
        return last;
    }
    size_t size = last ? 2 * last->size : FIRST_CHUNK;
    size = size > LARGEST_CHUNK ? LARGEST_CHUNK : size;
    size = size < room ? room : size;
    spl_chunk *chunk = host->resize(host, NULL, 1, sizeof *chunk + size);
    if (chunk) {
        *chunk = (spl_chunk){.next = last, .size = size, .top = size};
        arena->chunks = chunk;
    }
    return chunk;
}

void *spl_arena_take(spl_arena *arena, spl_host *host, size_t size) {
    const size_t unit = _Alignof(spl_value);
    const size_t padded = (size + unit - 1) / unit * unit;
    spl_chunk *chunk = chunk_with_room(arena, host, padded);
    if (!chunk) {
        return NULL;
    }
    chunk->bottom += padded;
    return chunk->bytes + chunk->bottom - padded;
}

char *spl_arena_text(spl_arena *arena, spl_host *host, const char *text, size_t length) {
    spl_chunk *chunk = chunk_with_room(arena, host, length + 1);
    if (!chunk) {
        return NULL;
    }
    chunk->top -= length + 1;
    char *copy = memcpy(chunk->bytes + chunk->top, text, length);
    copy[length] = '\0';
    return copy;
}

bool spl_arena_holds(const spl_arena *arena, const void *address) {
    for (const spl_chunk *chunk = arena->chunks; chunk; chunk = chunk->next) {
        if ((uintptr_t)address - (uintptr_t)chunk->bytes < chunk->size) {
            return true;
        }
    }
    return false;
}

void spl_arena_release(spl_arena *arena, spl_host *host) {
    while (arena->chunks) {
        spl_chunk *chunk = arena->chunks;
        arena->chunks = chunk->next;
        spl_free(host, chunk);
    }
}
