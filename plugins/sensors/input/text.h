/* Reading the words and numbers of a map file, and saying on which line it went wrong. */
#ifndef SPL_INPUT_TEXT_H
#define SPL_INPUT_TEXT_H

#include <sparseplan/plugin.h>

/* A file in memory, with a NUL after its last byte. */
typedef struct spl_text {
    spl_host *host;
    const spl_value *where; /* the value that names the file */
    const char *path;
    char *bytes; /* the caller's to release */
    char *at;
    char *end;
    size_t line;
} spl_text;

bool spl_text_open(spl_text *text, spl_host *host, const spl_value *where, const char *path);

/* Skips a byte-order mark, and narrows UTF-16 to bytes. Only ASCII survives. */
void spl_text_decode(spl_text *text);

/* Skips blanks, and says whether the line or the file ends there. */
bool spl_text_ends_line(spl_text *text);

/* Skips blanks, line ends and `#` comments, and says whether anything is left. */
bool spl_text_next(spl_text *text);

/* Takes the word if it comes next on the line, in any letter case. */
bool spl_text_word(spl_text *text, const char *word);

/* Takes a whole number if one comes next on the line. Any above 2^32 is read as 2^32. */
bool spl_text_count(spl_text *text, uint64_t *count);

/* Takes a finite decimal number if one comes next on the line. A comma may follow it. */
bool spl_text_number(spl_text *text, double *number);

void spl_text_skip_line(spl_text *text);

/* Fail as bad input, with the file's name, and with the line too. */
bool spl_text_refuse(const spl_text *text, const char *format, ...) SPL_PRINTF(2, 3);
bool spl_text_refuse_line(const spl_text *text, const char *format, ...) SPL_PRINTF(2, 3);

#endif
