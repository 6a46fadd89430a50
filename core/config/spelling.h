/* Suggests what a misspelt word may mean. */
#ifndef SPL_CONFIG_SPELLING_H
#define SPL_CONFIG_SPELLING_H

#include "core/base/message.h"

/* Set `word`, and zero the rest. */
typedef struct spl_spelling {
    const char *word;
    spl_message known; /* all the candidates, separated by commas */
    const char *best;  /* NULL while none is close */
    size_t best_length;
    size_t best_distance;
} spl_spelling;

/* `candidate` must outlast the spelling. */
void spl_spelling_consider(spl_spelling *spelling, const char *candidate, size_t length);

/* "; did you mean 'WORD'?" if a candidate was close, and otherwise ".". */
spl_message spl_spelling_guess(const spl_spelling *spelling);

#endif
