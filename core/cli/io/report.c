/* Failures, warnings and exit codes. */
#include "core/cli/io/report.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

cli_exit cli_exit_for(spl_status status) {
    switch (status) {
    case SPL_OK:
        return CLI_EXIT_OK;
    case SPL_NO_PATH:
    case SPL_START_BLOCKED:
    case SPL_GOAL_BLOCKED:
    case SPL_START_OUTSIDE:
    case SPL_GOAL_OUTSIDE:
        return CLI_EXIT_NEGATIVE;
    case SPL_BAD_INPUT:
        return CLI_EXIT_BAD_INPUT;
    case SPL_TIME_LIMIT:
    case SPL_MEMORY_LIMIT:
    case SPL_CANCELLED:
        return CLI_EXIT_LIMIT;
    default:
        return CLI_EXIT_FAILURE;
    }
}

bool cli_is_answer(spl_status status) {
    const cli_exit code = cli_exit_for(status);
    return code != CLI_EXIT_BAD_INPUT && code != CLI_EXIT_FAILURE;
}

bool cli_fail(spl_error *error, spl_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->status = status;
    return false;
}

bool cli_fail_memory(spl_error *error) {
    return cli_fail(error, SPL_SYSTEM_ERROR, "out of memory");
}

bool cli_prefix_error(spl_error *error, const char *format, ...) {
    const spl_error cause = *error;
    char prefix[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(prefix, sizeof prefix, format, arguments);
    va_end(arguments);
    return cli_fail(error, cause.status, "%s: %s", prefix, cause.message);
}

/* Editors jump to a line that begins FILE:LINE:, so the program's name must not come before it. */
static bool has_position(const char *message) {
    const char *end = strstr(message, ": ");
    const char *digits = end;
    while (digits && digits > message && isdigit((unsigned char)digits[-1])) {
        digits--;
    }
    return digits != end && digits > message && digits[-1] == ':';
}

void cli_say(const char *format, ...) {
    char message[2 * sizeof(spl_error)];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);

    /* A file's name or contents must not drive the terminal. */
    for (char *at = message; *at; at++) {
        if (iscntrl((unsigned char)*at)) {
            *at = '?';
        }
    }
    (void)fprintf(stderr, "%s%s\n", has_position(message) ? "" : "sparseplan: ", message);
}

void cli_say_warnings(cli_text *warnings) {
    for (size_t at = 0; at < warnings->size; at += strlen(warnings->bytes + at) + 1) {
        cli_say("warning: %s", warnings->bytes + at);
    }
    if (warnings->failed) {
        cli_say("warning: out of memory for further warnings");
    }
    cli_text_release(warnings);
}

cli_exit cli_report(const spl_error *error) {
    cli_say("%s", error->message);
    return cli_exit_for(error->status);
}
