/* The fuzzer's seeds, without the fuzzer. Those named "bad-*" are refused, and the rest read. */
#include "tests/fuzz/readers.h"
#include "tests/support/files.h"

#include <criterion/criterion.h>

#include <glob.h>
#include <unistd.h>

static void feed_seeds(const fuzz_reader *reader) {
    glob_t seeds;
    const char *pattern = test_source(test_format("tests/fuzz/seeds/%s/*", reader->name));
    cr_assert_eq(glob(pattern, 0, NULL, &seeds), 0, "%s has no seeds", reader->name);
    for (size_t i = 0; i < seeds.gl_pathc; i++) {
        const char *path = seeds.gl_pathv[i];
        size_t size = 0;
        const char *bytes = test_read(path, &size);
        spl_error error;
        const bool accepted = fuzz_feed(reader, bytes, size, &error);
        if (!strstr(error.message, "no sensor named 'octomap'")) {
            cr_expect_eq(accepted, !strstr(strrchr(path, '/'), "/bad-"), "%s: %s", path,
                         accepted ? "accepted" : error.message);
        }
    }
    globfree(&seeds);
}

Test(seeds, are_read_or_refused_as_their_names_say) {
    cr_assert_eq(chdir(test_path("")), 0);
    fuzz_prepare();
    for (const fuzz_reader *reader = fuzz_readers; reader->name; reader++) {
        feed_seeds(reader);
    }
}
