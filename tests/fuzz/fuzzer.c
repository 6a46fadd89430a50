/* libFuzzer's way into the readers. Run it through tests/fuzz/run, which names the reader in
 * $FUZZ_READER and gives it a scratch directory. */
#include "tests/fuzz/readers.h"

#include <sparseplan/catalog.h>

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerInitialize(int *count, char ***arguments);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static const fuzz_reader *reader;

/* libFuzzer keeps pointers to the counters of every library that is opened, plugin or not, so none
 * may be unloaded. This takes the place of the C library's. */
int dlclose(void *handle) {
    (void)handle;
    return 0;
}

static void ignore(void *context, const spl_plugin *plugin, const char *path, const char *problem) {
    (void)context, (void)plugin, (void)path, (void)problem;
}

int LLVMFuzzerInitialize(int *count, char ***arguments) {
    (void)count;
    (void)arguments;
    const char *name = getenv("FUZZ_READER");
    reader = fuzz_readers;
    while (name && reader->name && strcmp(reader->name, name) != 0) {
        reader++;
    }
    if (!name || !reader->name) {
        fprintf(stderr, "FUZZ_READER must name a folder of tests/fuzz/seeds\n");
        exit(EXIT_FAILURE);
    }
    /* It counts only the code that is loaded before it starts. */
    spl_catalog_visit(NULL, NULL, ignore, NULL, NULL);
    fuzz_prepare();
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    spl_error error;
    fuzz_feed(reader, bytes, size, &error);
    return 0;
}
