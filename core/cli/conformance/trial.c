/* Trying a plugin against rules. */
#include "core/cli/conformance/trial.h"

#include "core/cli/io/report.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void cli_trial_send(const cli_trial *trial, cli_note_kind kind, spl_status status,
                    const char *text) {
    cli_note note = {.kind = kind, .status = status};
    if (snprintf(note.text, sizeof note.text, "%s", text) >= CLI_NOTE_SIZE - 1) {
        memcpy(note.text + CLI_NOTE_SIZE - sizeof "...", "...", sizeof "...");
    }
    if (write(trial->pipe, &note, sizeof note) != (ssize_t)sizeof note) {
        _exit(CLI_EXIT_FAILURE); /* no one is listening */
    }
}

static bool host_fail(spl_host *host, spl_status status, const spl_value *where, const char *format,
                      ...) {
    (void)where;
    spl_error *failure = &((cli_trial *)host)->failure;
    if (failure->status == SPL_OK) {
        failure->status = status;
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(failure->message, sizeof failure->message, format, arguments);
        va_end(arguments);
    }
    return false;
}

static void *host_resize(spl_host *host, void *block, size_t count, size_t item_size) {
    cli_trial *trial = (cli_trial *)host;
    if (count == 0) {
        trial->blocks -= block != NULL;
        free(block);
        return NULL;
    }
    const size_t added = block == NULL;
    const bool allowed = trial->allowance > 0 && item_size > 0 && count <= SIZE_MAX / item_size;
    void *moved = allowed ? realloc(block, count * item_size) : NULL;
    if (!moved) {
        trial->awaits_shortage &= trial->broken;
        host_fail(host, SPL_MEMORY_LIMIT, NULL, "out of memory");
        return NULL;
    }
    trial->allowance--;
    trial->blocks += added;
    /* New memory is never zero by luck. */
    return added ? memset(moved, 0xA5, count * item_size) : moved;
}

static void host_warn(spl_host *host, const spl_value *where, const char *format, ...) {
    (void)host, (void)where, (void)format;
}

static bool host_should_stop(spl_host *host) {
    return ((cli_trial *)host)->failure.status != SPL_OK;
}

void cli_trial_run(cli_trial *trial, const cli_rule *rules, size_t count) {
    trial->host = (spl_host){.size = sizeof trial->host,
                             .resize = host_resize,
                             .fail = host_fail,
                             .warn = host_warn,
                             .should_stop = host_should_stop};
    for (const cli_rule *rule = rules; rule < rules + count; rule++) {
        cli_trial_send(trial, CLI_NOTE_RULE, SPL_OK, rule->text);
        trial->broken = false;
        trial->random = trial->seed << 32 | (uint64_t)(rule - rules);
        for (uint64_t number = 0; number < trial->cases && !trial->broken; number++) {
            trial->blocks = 0;
            trial->allowance = UINT64_MAX;
            trial->awaits_shortage = false;
            trial->failure.status = SPL_OK;
            trial->input[0] = '\0';
            rule->try_case(trial, number);
            cli_require(trial, trial->blocks == 0, "close() left %zu blocks of memory unreleased",
                        trial->blocks);
            trial->broken &= !trial->awaits_shortage;
        }
    }
}

void cli_trial_starve(cli_trial *trial, uint64_t allowance) {
    trial->allowance = allowance;
    trial->awaits_shortage = true;
}

void cli_trial_describe(cli_trial *trial, const char *format, ...) {
    const size_t length = strlen(trial->input);
    if (length + 1 < sizeof trial->input) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(trial->input + length, sizeof trial->input - length, format, arguments);
        va_end(arguments);
    }
}

void cli_trial_describe_numbers(cli_trial *trial, const char *name, const double *numbers,
                                size_t count) {
    cli_trial_describe(trial, "%s%s [", trial->input[0] ? ", " : "", name);
    for (size_t i = 0; i < count; i++) {
        cli_trial_describe(trial, "%s%.17g", i > 0 ? ", " : "", numbers[i]);
    }
    cli_trial_describe(trial, "]");
}

void cli_trial_describe_body(cli_trial *trial, const spl_body *body) {
    cli_trial_describe(trial, "%sbody radius %.17g, margin %g", trial->input[0] ? ", " : "",
                       body->radius, body->margin);
    if (body->outline) {
        cli_trial_describe_numbers(trial, "footprint", (const double *)body->outline,
                                   2 * body->outline_count);
    }
}

void cli_trial_announce(cli_trial *trial) {
    if (!trial->broken) {
        cli_trial_send(trial, CLI_NOTE_INPUT, SPL_OK, trial->input);
    }
    trial->input[0] = '\0';
}

bool cli_require(cli_trial *trial, bool holds, const char *format, ...) {
    if (!holds && !trial->broken && !trial->awaits_shortage) {
        char cause[CLI_NOTE_SIZE];
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(cause, sizeof cause, format, arguments);
        va_end(arguments);
        cli_trial_send(trial, CLI_NOTE_BROKEN, SPL_OK, cause);
    }
    trial->broken |= !holds;
    return !trial->broken;
}

void *cli_trial_allocate(const cli_trial *trial, size_t count, size_t item_size) {
    void *block = calloc(count + 1, item_size);
    if (!block) {
        cli_trial_send(trial, CLI_NOTE_ERROR, SPL_SYSTEM_ERROR, "out of memory");
        _exit(CLI_EXIT_FAILURE);
    }
    return block;
}

double cli_trial_uniform(cli_trial *trial, double low, double high) {
    trial->random = trial->random * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    const uint64_t mixed = (trial->random ^ trial->random >> 32) * UINT64_C(0x9E3779B97F4A7C15);
    return low + (high - low) * 0x1p-52 * (double)(mixed >> 12);
}

uint32_t cli_trial_pick(cli_trial *trial, size_t count) {
    return (uint32_t)cli_trial_uniform(trial, 0, (double)count);
}

spl_body cli_trial_body(cli_trial *trial, double size, bool may_turn, double outline[4][2]) {
    spl_body body = {.margin = 1e-8 * size};
    const uint32_t kind = cli_trial_pick(trial, may_turn ? 3 : 2);
    if (kind == 1) {
        body.radius = body.reach = size / (1 + cli_trial_pick(trial, 4));
    } else if (kind == 2) {
        for (size_t i = 0; i < 4; i++) {
            outline[i][0] = i < 2 ? size : -size / 4;
            outline[i][1] = i == 1 || i == 2 ? size / 2 : -size / 2;
        }
        body.outline = (const double(*)[2])outline;
        body.outline_count = 4;
        body.reach = hypot(size, size / 2);
    }
    return body;
}
