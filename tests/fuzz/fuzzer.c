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

/* libFuzzer keeps pointers to each plugin's counters, so none may be unloaded. */
static void hold(void *context, const spl_plugin *plugin, const char *path, const char *problem) {
    (void)context;
    (void)problem;
    if (plugin && !dlopen(path, RTLD_NOW | RTLD_LOCAL)) {
        fprintf(stderr, "%s\n", dlerror());
        exit(EXIT_FAILURE);
    }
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
    spl_catalog_visit(NULL, NULL, hold, NULL, NULL);
    fuzz_prepare();
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    spl_error error;
    fuzz_feed(reader, bytes, size, &error);
    return 0;
}
