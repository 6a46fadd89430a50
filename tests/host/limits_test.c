/* Input past the stated limits, and files that are no files. */
#include "core/config/limits.h"
#include "tests/host/probe.h"
#include "tests/support/files.h"
#include "tests/support/worlds.h"

#include <criterion/criterion.h>

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static char *repeated(const char *unit, size_t times) {
    const size_t length = strlen(unit);
    char *text = test_format("%*s", (int)(length * times), "");
    for (size_t i = 0; i < length * times; i++) {
        text[i] = unit[i % length];
    }
    return text;
}

static spl_error refusal_of_file(const char *path) {
    spl_config *config = NULL;
    spl_error error;
    const spl_status status = spl_config_load(path, &config, &error);
    cr_assert_neq(status, SPL_OK);
    return error;
}

/* A sanitizer has mapped terabytes already, so the cap is on what is mapped from now on. */
static void cap_memory(void) {
    FILE *file = fopen("/proc/self/statm", "r");
    char pages[32] = "";
    cr_assert(file && fgets(pages, sizeof pages, file));
    fclose(file);
    const rlim_t cap = strtoull(pages, NULL, 10) * (rlim_t)sysconf(_SC_PAGESIZE) + (200 << 20);
    cr_assert_eq(setrlimit(RLIMIT_AS, &(struct rlimit){cap, cap}), 0);
}

TestSuite(limits, .init = cap_memory);

Test(limits, nesting) {
    const char *opening = repeated("[", SPL_NESTING_LIMIT);
    const char *closing = repeated("]", SPL_NESTING_LIMIT);
    spl_config_destroy(test_config("%s%s", opening, closing));
    test_expect_error(test_refusal("[%s%s]", opening, closing), SPL_BAD_INPUT, "nested deeper");
    test_expect_error(test_refusal("%s", repeated("[", 1000000)), SPL_BAD_INPUT, "nested deeper");
    test_expect_error(test_refusal("[&a %s%s, [*a]]", opening + 1, closing + 1), SPL_BAD_INPUT,
                      "nested deeper");
}

Test(limits, alias_expansion) {
    const char *text = "a0: &a0 [1, 1]\n";
    for (int i = 1; i < 30; i++) {
        text = test_format("%sa%d: &a%d [*a%d, *a%d]\n", text, i, i, i - 1, i - 1);
    }
    test_expect_error(test_refusal("%s", text), SPL_BAD_INPUT, "aliases expand to more than");
}

Test(limits, items) {
    test_expect_error(test_refusal("[%s1]", repeated("1,", SPL_ITEM_LIMIT)), SPL_BAD_INPUT,
                      "more than the limit of 12000000 items");
}

Test(limits, file_size) {
    const char *path = test_write("huge.yaml", "a: huge.yaml");
    cr_assert_eq(truncate(path, SPL_YAML_LIMIT + 1), 0);
    test_expect_error(refusal_of_file(path), SPL_BAD_INPUT, "larger than the limit of 256 MB");
    cr_assert_eq(truncate(path, SPL_FILE_LIMIT + 1), 0);
    const char *names_it = test_write("map.yaml", "image: huge.yaml");
    test_expect_error(test_plugin_refusal("{plugin: %s, yaml: %s}", PROBE, names_it), SPL_BAD_INPUT,
                      "larger than the limit of 1024 MB");
}

Test(limits, many_keys_and_anchors_are_within_them) {
    enum { COUNT = 100000, WIDTH = 24 };
    char *text = repeated(" ", (size_t)COUNT * WIDTH);
    for (size_t i = 0; i < COUNT; i++) {
        snprintf(text + i * WIDTH, WIDTH + 1, "k%06zu: &a%06zu %5d\n", i, i, 1);
    }
    spl_config *config = test_config("%s", text);
    cr_expect_eq(spl_config_root(config)->count, COUNT);
    spl_config_destroy(config);
}

Test(limits, what_is_no_file_is_refused) {
    test_expect_error(refusal_of_file(test_path("")), SPL_BAD_INPUT, "it is a directory");
    test_expect_error(refusal_of_file("/dev/zero"), SPL_BAD_INPUT, "it is a device");
    test_expect_error(refusal_of_file(test_path("absent.yaml")), SPL_BAD_INPUT,
                      "absent.yaml: No such");
    cr_assert_eq(mkfifo(test_path("pipe"), 0600), 0);
    test_expect_error(refusal_of_file(test_path("pipe")), SPL_BAD_INPUT, "nothing was written");
}

Test(limits, a_pipe_with_a_config_in_it_is_read) {
    int ends[2];
    cr_assert_eq(pipe(ends), 0);
    cr_assert_eq(write(ends[1], POINT, strlen(POINT)), (ssize_t)strlen(POINT));
    close(ends[1]);
    spl_config *config = NULL;
    cr_assert_eq(spl_config_load(test_format("/dev/fd/%d", ends[0]), &config, NULL), SPL_OK);
    cr_expect_str_eq(spl_config_root(config)->items[0].text, "model");
    spl_config_destroy(config);
}
