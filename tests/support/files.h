/* Text and files for tests. Every pointer that is returned lasts until the test ends. */
#ifndef SPL_TESTS_FILES_H
#define SPL_TESTS_FILES_H

#include <sparseplan/status.h>

#include <stdarg.h>
#include <stddef.h>

char *test_format(const char *format, ...) SPL_PRINTF(1, 2);
char *test_format_list(const char *format, va_list arguments) SPL_PRINTF(1, 0);

/* A path in the test's own scratch directory, which is removed when the test ends. */
const char *test_path(const char *name);

/* Each writes a scratch file, and gives its path. */
const char *test_write(const char *name, const char *format, ...) SPL_PRINTF(2, 3);
const char *test_write_bytes(const char *name, const void *bytes, size_t size);

/* The bytes of a file, and a NUL after them. `size` may be NULL. */
char *test_read(const char *path, size_t *size);

/* A path below the top of the source tree. */
const char *test_source(const char *name);

/* A path below $SPARSEPLAN_DATA. If there is no such file, it skips the test. */
const char *test_data(const char *name);

#endif
