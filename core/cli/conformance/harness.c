/* The harness that tests a plugin against rules. */
#include "core/cli/conformance/harness.h"

#include "core/cli/io/report.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void cli_harness_send(const cli_harness *harness, cli_note_kind kind, spl_status status,
                      const char *text) {
    cli_note note = {.kind = kind, .status = status};
    if (snprintf(note.text, sizeof note.text, "%s", text) >= CLI_NOTE_SIZE - 1) {
        memcpy(note.text + CLI_NOTE_SIZE - sizeof "...", "...", sizeof "...");
    }
    if (write(harness->pipe, &note, sizeof note) != (ssize_t)sizeof note) {
        _exit(CLI_EXIT_FAILURE); /* no one is listening */
    }
}

static bool host_fail(spl_host *host, spl_status status, const spl_value *where, const char *format,
                      ...) {
    (void)where;
    spl_error *failure = &((cli_harness *)host)->failure;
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
    cli_harness *harness = (cli_harness *)host;
    if (count == 0) {
        harness->blocks -= block != NULL;
        free(block);
        return NULL;
    }
    const size_t added = block == NULL;
    const bool allowed =
        harness->allocations_left > 0 && item_size > 0 && count <= SIZE_MAX / item_size;
    void *moved = allowed ? realloc(block, count * item_size) : NULL;
    if (!moved) {
        harness->expects_shortage &= harness->broken;
        host_fail(host, SPL_MEMORY_LIMIT, NULL, "out of memory");
        return NULL;
    }
    harness->allocations_left--;
    harness->blocks += added;
    /* New memory is never zero by luck. */
    return added ? memset(moved, 0xA5, count * item_size) : moved;
}

static void host_warn(spl_host *host, const spl_value *where, const char *format, ...) {
    (void)host, (void)where, (void)format;
}

static bool host_should_stop(spl_host *host) {
    return ((cli_harness *)host)->failure.status != SPL_OK;
}

void cli_harness_run(cli_harness *harness, const cli_rule *rules, size_t count) {
    harness->host = (spl_host){.size = sizeof harness->host,
                               .resize = host_resize,
                               .fail = host_fail,
                               .warn = host_warn,
                               .should_stop = host_should_stop};
    for (const cli_rule *rule = rules; rule < rules + count; rule++) {
        cli_harness_send(harness, CLI_NOTE_RULE, SPL_OK, rule->text);
        harness->broken = false;
        harness->random = harness->seed << 32 | (uint64_t)(rule - rules);
        for (uint64_t number = 0; number < harness->cases && !harness->broken; number++) {
            harness->blocks = 0;
            harness->allocations_left = UINT64_MAX;
            harness->expects_shortage = false;
            harness->failure.status = SPL_OK;
            harness->input[0] = '\0';
            rule->run_case(harness, number);
            cli_require(harness, harness->blocks == 0,
                        "close() left %zu blocks of memory unreleased", harness->blocks);
            harness->broken &= !harness->expects_shortage;
        }
        harness->any_broken |= harness->broken;
    }
}

void cli_harness_run_once(cli_harness *harness, const cli_rule *rule, uint64_t number) {
    cli_harness_send(harness, CLI_NOTE_RULE, SPL_OK, rule->text);
    harness->broken = false;
    rule->run_case(harness, number);
}

void cli_harness_limit_memory(cli_harness *harness, uint64_t allocations_left) {
    harness->allocations_left = allocations_left;
    harness->expects_shortage = true;
}

void cli_harness_describe(cli_harness *harness, const char *format, ...) {
    const size_t length = strlen(harness->input);
    if (length + 1 < sizeof harness->input) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(harness->input + length, sizeof harness->input - length, format, arguments);
        va_end(arguments);
    }
}

void cli_harness_describe_numbers(cli_harness *harness, const char *name, const double *numbers,
                                  size_t count) {
    cli_harness_describe(harness, "%s%s [", harness->input[0] ? ", " : "", name);
    for (size_t i = 0; i < count; i++) {
        cli_harness_describe(harness, "%s%.17g", i > 0 ? ", " : "", numbers[i]);
    }
    cli_harness_describe(harness, "]");
}

void cli_harness_describe_body(cli_harness *harness, const spl_body *body) {
    cli_harness_describe(harness, "%sbody radius %.17g, margin %g", harness->input[0] ? ", " : "",
                         body->radius, body->margin);
    if (body->outline) {
        cli_harness_describe_numbers(harness, "footprint", (const double *)body->outline,
                                     2 * body->outline_count);
    }
}

void cli_harness_announce(cli_harness *harness) {
    if (!harness->broken) {
        cli_harness_send(harness, CLI_NOTE_INPUT, SPL_OK, harness->input);
    }
    harness->input[0] = '\0';
}

bool cli_require(cli_harness *harness, bool holds, const char *format, ...) {
    if (!holds && !harness->broken && !harness->expects_shortage) {
        char cause[CLI_NOTE_SIZE];
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(cause, sizeof cause, format, arguments);
        va_end(arguments);
        cli_harness_send(harness, CLI_NOTE_BROKEN, SPL_OK, cause);
    }
    harness->broken |= !holds;
    return !harness->broken;
}

void *cli_harness_allocate(const cli_harness *harness, size_t count, size_t item_size) {
    void *block = calloc(count + 1, item_size);
    if (!block) {
        cli_harness_send(harness, CLI_NOTE_ERROR, SPL_SYSTEM_ERROR, "out of memory");
        _exit(CLI_EXIT_FAILURE);
    }
    return block;
}

double cli_harness_uniform(cli_harness *harness, double low, double high) {
    harness->random =
        harness->random * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    const uint64_t mixed = (harness->random ^ harness->random >> 32) * UINT64_C(0x9E3779B97F4A7C15);
    return low + (high - low) * 0x1p-52 * (double)(mixed >> 12);
}

uint32_t cli_harness_pick(cli_harness *harness, size_t count) {
    return (uint32_t)cli_harness_uniform(harness, 0, (double)count);
}

spl_body cli_harness_body(cli_harness *harness, double size, bool may_turn, double outline[4][2]) {
    spl_body body = {.margin = 1e-8 * size};
    const uint32_t kind = cli_harness_pick(harness, may_turn ? 3 : 2);
    if (kind == 1) {
        body.radius = body.reach = size / (1 + cli_harness_pick(harness, 4));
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
