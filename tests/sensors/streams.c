/* Scratch files that are written bit by bit. */
#include "tests/sensors/streams.h"

#include <criterion/criterion.h>

FILE *stream_create(const char *name) {
    FILE *file = fopen(test_path(name), "wb");
    cr_assert_not_null(file, "cannot create %s", name);
    return file;
}

const char *stream_finish(FILE *file, const char *name) {
    const bool written = !ferror(file);
    const bool closed = fclose(file) == 0;
    cr_assert(written && closed, "cannot write %s", name);
    return test_path(name);
}

const char *write_utf16(const char *name, const char *text, bool big_endian) {
    FILE *file = stream_create(name);
    fputs(big_endian ? "\xFE\xFF" : "\xFF\xFE", file);
    for (; *text; text++) {
        fputc(big_endian ? 0 : *text, file);
        fputc(big_endian ? *text : 0, file);
    }
    return stream_finish(file, name);
}
