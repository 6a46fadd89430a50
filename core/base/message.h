/* Messages for the user, built up in a buffer of fixed size. */
#ifndef SPL_BASE_MESSAGE_H
#define SPL_BASE_MESSAGE_H

#include <sparseplan/config.h>

#include <stdarg.h>

/* A zeroed message is empty. What does not fit is dropped. */
typedef struct spl_message {
    char text[sizeof((spl_error){0}.message)];
    size_t length;
} spl_message;

/* Appends, printing numbers alike in every locale and all that is not printable UTF-8 as '?'. */
void spl_message_add(spl_message *message, const char *format, ...) SPL_PRINTF(2, 3);
void spl_message_add_list(spl_message *message, const char *format, va_list arguments)
    SPL_PRINTF(2, 0);

/* Appends "FILE:LINE:COLUMN: ", or nothing for a value that came from no file. */
void spl_message_add_position(spl_message *message, const char *file, const spl_value *value);

/* Appends the step from a list or map to its item: ".key" or "[index]". */
void spl_message_add_step(spl_message *path, uint32_t kind, const spl_value *items, size_t index);

#endif
