/* Text and files for tests. */
#include "tests/support/files.h"

#include <criterion/criterion.h>

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct kept {
    struct kept *next;
    char bytes[];
} kept;

/* Each test runs in a process of its own. */
static kept *all_kept;
static char *scratch;

static char *keep(size_t size) {
    kept *block = calloc(1, sizeof *block + size + 1);
    if (!block) {
        abort();
    }
    block->next = all_kept;
    all_kept = block;
    return block->bytes;
}

char *test_format_list(const char *format, va_list arguments) {
    va_list copy;
    va_copy(copy, arguments);
    const size_t length = (size_t)vsnprintf(NULL, 0, format, copy);
    va_end(copy);
    char *text = keep(length);
    vsnprintf(text, length + 1, format, arguments);
    return text;
}

char *test_format(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = test_format_list(format, arguments);
    va_end(arguments);
    return text;
}

static int remove_entry(const char *path, const struct stat *about, int type, struct FTW *walk) {
    (void)about;
    (void)type;
    (void)walk;
    return remove(path);
}

static void remove_scratch(void) { nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS); }

const char *test_path(const char *name) {
    if (!scratch) {
        const char *parent = getenv("TMPDIR");
        scratch = mkdtemp(test_format("%s/sparseplan-XXXXXX", parent ? parent : "/tmp"));
        cr_assert_not_null(scratch, "cannot make a scratch directory");
        atexit(remove_scratch);
    }
    return test_format("%s/%s", scratch, name);
}

const char *test_write_bytes(const char *name, const void *bytes, size_t size) {
    const char *path = test_path(name);
    FILE *file = fopen(path, "wb");
    cr_assert_not_null(file, "cannot create %s", path);
    const size_t written = fwrite(bytes, 1, size, file);
    const int closed = fclose(file);
    cr_assert(written == size && closed == 0, "cannot write %s", path);
    return path;
}

const char *test_write(const char *name, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *text = test_format_list(format, arguments);
    va_end(arguments);
    return test_write_bytes(name, text, strlen(text));
}

char *test_read(const char *path, size_t *size) {
    FILE *file = fopen(path, "rb");
    cr_assert_not_null(file, "cannot open %s", path);
    fseek(file, 0, SEEK_END);
    const size_t length = (size_t)ftell(file);
    rewind(file);
    char *bytes = keep(length);
    const size_t got = fread(bytes, 1, length, file);
    fclose(file);
    cr_assert_eq(got, length, "cannot read %s", path);
    if (size) {
        *size = length;
    }
    return bytes;
}

const char *test_source(const char *name) { return test_format("%s/%s", TEST_SOURCE_DIR, name); }

const char *test_data(const char *name) {
    const char *folder = getenv("SPARSEPLAN_DATA");
    const char *path = test_format("%s/%s", folder ? folder : "", name);
    if (!folder || access(path, R_OK) != 0) {
        cr_skip_test("set SPARSEPLAN_DATA to a folder that holds %s", name);
    }
    return path;
}
