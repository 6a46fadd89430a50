/* The suites that are installed with the program. */
#include "core/cli/bench/installed.h"

#include <dirent.h>
#include <stdlib.h>
#include <sys/stat.h>

#define EXTENSION ".yaml"

static int is_suite(const struct dirent *entry) {
    const char *dot = strrchr(entry->d_name, '.');
    return dot && dot > entry->d_name && strcmp(dot, EXTENSION) == 0;
}

/* Ends a message that has said what is wrong. */
static bool refuse(cli_text *message, spl_error *error) {
    struct dirent **entries = NULL;
    const int count = scandir(SPL_SUITE_DIR, &entries, is_suite, alphasort);
    cli_put(message, count > 0 ? "; those installed in " SPL_SUITE_DIR " are"
                               : "; none is installed in " SPL_SUITE_DIR);
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        cli_putf(message, "%s %.*s", i > 0 ? "," : "", (int)(strlen(name) - strlen(EXTENSION)),
                 name);
        free(entries[i]);
    }
    free((void *)entries);
    if (message->failed) {
        cli_fail_memory(error);
    } else {
        cli_fail(error, SPL_BAD_INPUT, "%.*s", (int)message->size, message->bytes);
    }
    cli_text_release(message);
    return false;
}

static bool is_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
}

bool bench_find_suite(const char *operand, cli_text *path, spl_error *error) {
    cli_text message = {0};
    if (!operand) {
        cli_put(&message, "missing operand; usage: sparseplan bench SUITE, a file or a name");
        return refuse(&message, error);
    }
    const bool is_name = !strpbrk(operand, "/.") && !is_file(operand);
    cli_putf(path, "%s%s%s%c", is_name ? SPL_SUITE_DIR "/" : "", operand, is_name ? EXTENSION : "",
             '\0');
    if (path->failed) {
        return cli_fail_memory(error);
    }
    if (is_name && !is_file(path->bytes)) {
        cli_putf(&message, "%s: there is no such file or suite", operand);
        return refuse(&message, error);
    }
    return true;
}
