/* Blocks of memory that know their size, and never take long to grow. */
#ifndef SPL_BASE_BLOCK_H
#define SPL_BASE_BLOCK_H

#include <stddef.h>

/* 0 for NULL. */
size_t spl_block_size(const void *block);

/* Like realloc(), for a size from 1 to SIZE_MAX / 4. */
void *spl_block_resize(void *block, size_t size);

void spl_block_free(void *block);

#endif
