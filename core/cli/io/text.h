/* Text that grows in memory. After an allocation fails it takes no more, and says so when it is
 * printed or saved, so writers need not check. A zeroed text is empty and ready for use. */
#ifndef SPL_CLI_IO_TEXT_H
#define SPL_CLI_IO_TEXT_H

#include <sparseplan/plugin.h>

#include <string.h>

typedef struct cli_text {
    char *bytes; /* with no NUL at the end */
    size_t size;
    size_t capacity;
    bool failed;
} cli_text;

/* Room for `size` more bytes, which the caller fills and adds to text->size; or NULL. */
char *cli_text_room(cli_text *text, size_t size);

void cli_text_release(cli_text *text);

void cli_put_bytes(cli_text *text, const void *bytes, size_t size);

static inline void cli_put(cli_text *text, const char *string) {
    cli_put_bytes(text, string, strlen(string));
}

void cli_put_text(cli_text *text, const cli_text *more);

void cli_putf(cli_text *text, const char *format, ...) SPL_PRINTF(2, 3);

/* Puts the words from column `indent`, at which the text stands, and breaks lines before column 80.
 * It ends the last line. */
void cli_put_wrapped(cli_text *text, const char *words, int indent);

#endif
