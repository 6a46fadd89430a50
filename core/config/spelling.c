/* Suggests what a misspelt word may mean. */
#include "core/config/spelling.h"

#include <string.h>

enum { LONGEST_WORD = 48, SHORTEST_PART = 4 };

static int folded(char letter) { return letter >= 'A' && letter <= 'Z' ? letter | 0x20 : letter; }

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

/* Insertions, deletions, changes and swaps of neighbours, whatever the letters' case. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            const size_t changed = cost[i - 1][j - 1] + (folded(a[i - 1]) != folded(b[j - 1]));
            cost[i][j] = least(changed, least(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[a_length][b_length];
}

void spl_spelling_consider(spl_spelling *spelling, const char *candidate, size_t length) {
    spl_message_add(&spelling->known, "%s%.*s", spelling->known.length ? ", " : "", (int)length,
                    candidate);
    const size_t word_length = strlen(spelling->word);
    if (length > LONGEST_WORD || word_length > LONGEST_WORD) {
        return;
    }
    const size_t distance = edit_distance(spelling->word, word_length, candidate, length);
    const size_t shorter = least(length, word_length);
    const bool shares_start =
        shorter >= SHORTEST_PART && strncmp(spelling->word, candidate, shorter) == 0;
    const bool close = 3 * distance <= length + 1 || shares_start;
    if (close && (!spelling->best || distance < spelling->best_distance)) {
        spelling->best = candidate;
        spelling->best_length = length;
        spelling->best_distance = distance;
    }
}

spl_message spl_spelling_guess(const spl_spelling *spelling) {
    spl_message guess = {0};
    if (spelling->best) {
        spl_message_add(&guess, "; did you mean '%.*s'?", (int)spelling->best_length,
                        spelling->best);
    } else {
        spl_message_add(&guess, ".");
    }
    return guess;
}
