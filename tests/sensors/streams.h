/* Scratch files that are written bit by bit. */
#ifndef TESTS_SENSORS_STREAMS_H
#define TESTS_SENSORS_STREAMS_H

#include "tests/support/files.h"

#include <stdbool.h>
#include <stdio.h>

FILE *stream_create(const char *name);

/* Closes the file, and gives its path. */
const char *stream_finish(FILE *file, const char *name);

/* Latin-1 text as UTF-16, with a byte-order mark. */
const char *write_utf16(const char *name, const char *text, bool big_endian);

#endif
