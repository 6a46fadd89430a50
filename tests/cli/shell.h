/* Running the program as a user does, and reading what it prints. */
#ifndef SPL_TESTS_CLI_SHELL_H
#define SPL_TESTS_CLI_SHELL_H

#include "tests/support/files.h"

#include <sparseplan/plugin.h>

#include <criterion/criterion.h>

#include <string.h>

typedef struct outcome {
    const char *command;
    int exit;
    const char *out;
    const char *err;
} outcome;

/* Runs a shell command in the test's scratch directory, with the built program on the PATH and the
 * example configs in $CONFIGS. */
outcome shell(const char *format, ...) SPL_PRINTF(1, 2);

/* The test fails unless the command had this exit status, and these words in what it printed or,
 * for expect_message(), in its messages. */
void expect_output(outcome got, int exit, const char *words);
void expect_message(outcome got, int exit, const char *words);

size_t count_of(const char *text, const char *words);

/* The JSON object on a line of the output, counting from 0. It lasts until the test ends. */
const spl_value *answer_of(outcome got, size_t line);

/* NULL if the object has no such key. */
const spl_value *member_of(const spl_value *object, const char *key);

/* For these, the test fails if there is none. */
double number_of(const spl_value *object, const char *key);
const char *text_of(const spl_value *object, const char *key);
const spl_value *list_of(const spl_value *object, const char *key);

static inline double coordinate_of(const spl_value *path, size_t state, size_t axis) {
    return path->items[state].items[axis].number;
}

/* Writes box.yaml, in which the box from (4, -3) to (6, 4) stands between (0, 0) and (10, 0). The
 * way around it is 12 long. */
void write_box_world(void);

/* A time limit that a loaded machine does not reach. */
#define PATIENTLY " --set planner.time_limit=3600"

#endif
