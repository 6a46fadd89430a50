/* Running the program as a user does, and reading what it prints. */
#include "tests/cli/shell.h"

#include <sparseplan/config.h>

#include <stdlib.h>
#include <sys/wait.h>

enum { DOCUMENT_LIMIT = 1024 };

/* Each test runs in a process of its own. */
static spl_config *documents[DOCUMENT_LIMIT];
static size_t document_count;

outcome shell(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *command = test_format_list(format, arguments);
    va_end(arguments);
    const int status = system(test_format(
        "cd '%s' && export PATH='%s':\"$PATH\" SPARSEPLAN_PLUGIN_PATH='%s/.libs' CONFIGS='%s' && "
        "(%s\n) </dev/null >.out 2>.err",
        test_path(""), TEST_BUILD_DIR, TEST_BUILD_DIR, test_source("configs"), command));
    cr_assert(WIFEXITED(status), "%s", command);
    return (outcome){command, WEXITSTATUS(status), test_read(test_path(".out"), NULL),
                     test_read(test_path(".err"), NULL)};
}

static void expect_words(outcome got, int exit, const char *text, const char *words) {
    cr_expect(got.exit == exit && strstr(text, words),
              "%s\nshould exit %d with '%s', but exits %d with:\n%.400s\n%.400s", got.command, exit,
              words, got.exit, got.out, got.err);
}

void expect_output(outcome got, int exit, const char *words) {
    expect_words(got, exit, got.out, words);
}

void expect_message(outcome got, int exit, const char *words) {
    expect_words(got, exit, got.err, words);
}

size_t count_of(const char *text, const char *words) {
    size_t count = 0;
    for (; (text = strstr(text, words)); text += strlen(words)) {
        count++;
    }
    return count;
}

const spl_value *answer_of(outcome got, size_t line) {
    cr_assert_gt(count_of(got.out, "\n"), line, "%s\n%s", got.command, got.err);
    const char *text = got.out;
    for (size_t i = 0; i < line; i++) {
        text += strcspn(text, "\n") + 1;
    }
    cr_assert_lt(document_count, DOCUMENT_LIMIT);
    spl_config **document = &documents[document_count++];
    spl_error error;
    cr_assert_eq(spl_config_parse(text, strcspn(text, "\n"), "output", document, &error), SPL_OK,
                 "%s", error.message);
    return spl_config_root(*document);
}

const spl_value *member_of(const spl_value *object, const char *key) {
    for (size_t i = 0; object && object->kind == SPL_VALUE_MAP && i < object->count; i++) {
        if (strcmp(object->items[2 * i].text, key) == 0) {
            return &object->items[2 * i + 1];
        }
    }
    return NULL;
}

static const spl_value *required(const spl_value *object, const char *key, spl_value_kind kind) {
    static const spl_value nothing = {.kind = SPL_VALUE_NULL};
    const spl_value *value = member_of(object, key);
    value = value ? value : &nothing;
    cr_assert_eq(value->kind, kind, "'%s' is missing, or of the wrong kind", key);
    return value;
}

double number_of(const spl_value *object, const char *key) {
    return required(object, key, SPL_VALUE_NUMBER)->number;
}

const char *text_of(const spl_value *object, const char *key) {
    return required(object, key, SPL_VALUE_TEXT)->text;
}

const spl_value *list_of(const spl_value *object, const char *key) {
    return required(object, key, SPL_VALUE_LIST);
}

void write_box_world(void) {
    test_write("box.yaml", "model: {plugin: holonomic2d}\n"
                           "sensor: {plugin: line_intersection, boxes: [[4, -3, 6, 4]]}\n"
                           "planner: {time_limit: 3600}\n"
                           "start: [0, 0]\n"
                           "goal: [10, 0]\n");
}
