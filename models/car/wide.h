/* Vector instructions, chosen at run time. A hot function is compiled a second time with SPL_WIDE,
 * and that copy is called if spl_has_wide(). No operations are fused or reordered, so both give the
 * same bits. */
#ifndef SPL_MODELS_WIDE_H
#define SPL_MODELS_WIDE_H

#include <stdbool.h>

#ifdef __x86_64__
#define SPL_WIDE __attribute__((target("avx2"), flatten))
static inline bool spl_has_wide(void) { return __builtin_cpu_supports("avx2"); }
#else
#define SPL_WIDE
static inline bool spl_has_wide(void) { return false; }
#endif

#endif
