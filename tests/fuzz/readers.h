/* The readers of files, as targets for a fuzzer. */
#ifndef SPL_TESTS_FUZZ_READERS_H
#define SPL_TESTS_FUZZ_READERS_H

#include <sparseplan/config.h>

#include <stddef.h>

/* The file that a reader is given, in the current directory. */
#define FUZZ_INPUT "input"

typedef struct fuzz_reader {
    const char *name; /* also that of its folder of seeds */
    /* Whether FUZZ_INPUT was accepted. It aborts if what was read cannot be trusted. */
    bool (*read)(spl_error *error);
} fuzz_reader;

/* Up to one that has no name. */
extern const fuzz_reader fuzz_readers[];

/* Writes the files that inputs may name into the current directory. */
void fuzz_prepare(void);

/* Whether the reader accepts the bytes. It aborts if they are refused with no proper cause. */
bool fuzz_feed(const fuzz_reader *reader, const void *bytes, size_t size, spl_error *error);

#endif
