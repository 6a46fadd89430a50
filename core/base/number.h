/* Reading decimal numbers, whatever the locale. */
#ifndef SPL_BASE_NUMBER_H
#define SPL_BASE_NUMBER_H

/* Reads the number that begins at `text`, such as "-12", ".5" or "1.5e-3", correctly rounded. It
 * skips no blanks and reads nothing from `end` on. It returns where the number stops, or NULL if
 * there is none or it is too large for a double. */
const char *spl_parse_number(const char *text, const char *end, double *value);

#endif
