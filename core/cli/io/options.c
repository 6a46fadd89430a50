/* A command's arguments, and the values of its options. */
#include "core/cli/io/options.h"

#include "core/cli/io/number.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

enum { LONGEST_NAME = 31 };

static size_t least_of(size_t a, size_t b) { return a < b ? a : b; }

/* How many letters must be added, dropped, changed or swapped with a neighbour. */
static size_t edit_distance(const char *a, size_t a_size, const char *b, size_t b_size) {
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= a_size; i++) {
        for (size_t j = 0; j <= b_size; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            const bool differ = tolower((unsigned char)a[i - 1]) != b[j - 1];
            cost[i][j] =
                least_of(least_of(cost[i - 1][j], cost[i][j - 1]) + 1, cost[i - 1][j - 1] + differ);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                cost[i][j] = least_of(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[a_size][b_size];
}

void cli_guess_consider(cli_guess *guess, const char *name) {
    const size_t size = least_of(strcspn(guess->word, "="), LONGEST_NAME);
    const size_t name_size = least_of(strlen(name), LONGEST_NAME);
    const size_t distance = edit_distance(guess->word, size, name, name_size);
    const bool near = 3 * distance <= name_size || (size > 0 && !strncmp(guess->word, name, size));
    if (near && (!guess->name || distance < guess->distance)) {
        guess->name = name;
        guess->distance = distance;
    }
}

static const cli_option *find_option(const cli_command *command, const char *word,
                                     spl_error *error) {
    const size_t dashes = strspn(word, "-");
    const size_t size = strcspn(word, "=");
    cli_guess guess = {.word = word + dashes};
    for (const cli_option *option = command->options; option->name; option++) {
        if (dashes == 2 && strlen(option->name) == size - dashes &&
            strncmp(option->name, guess.word, size - dashes) == 0) {
            return option;
        }
        cli_guess_consider(&guess, option->name);
    }
    cli_guess_consider(&guess, "help");
    if (guess.name) {
        cli_fail(error, SPL_BAD_INPUT, "%s: unknown option %.*s; did you mean --%s?", command->name,
                 (int)size, word, guess.name);
    } else {
        cli_fail(error, SPL_BAD_INPUT, "%s: unknown option %.*s; see 'sparseplan %s --help'",
                 command->name, (int)size, word, command->name);
    }
    return NULL;
}

/* Takes the option at words[*at], and steps over its value if that is the next word. */
static bool take_option(const cli_command *command, char *const *words, size_t count, size_t *at,
                        cli_args *args, spl_error *error) {
    const cli_option *option = find_option(command, words[*at], error);
    if (!option) {
        return false;
    }
    const char *equals = strchr(words[*at], '=');
    const char *value = equals ? equals + 1 : "";
    if (equals && !option->value) {
        return cli_fail(error, SPL_BAD_INPUT, "--%s takes no value", option->name);
    }
    if (!equals && option->value && *at + 1 < count && strncmp(words[*at + 1], "--", 2) != 0) {
        value = words[++*at];
    }
    if (option->value && !*value) {
        return cli_fail(error, SPL_BAD_INPUT, "--%s needs a value: --%s %s", option->name,
                        option->name, option->value);
    }
    args->given[args->given_count++] = (cli_given){option->name, value};
    return true;
}

static bool read_format(const cli_command *command, cli_args *args, spl_error *error) {
    static const char *const names[] = {"text", "json", "csv"};
    const char *name = cli_option_value(args, "format");
    const cli_format last = command->lacks_csv ? CLI_FORMAT_JSON : CLI_FORMAT_CSV;
    for (cli_format format = CLI_FORMAT_TEXT; format <= last; format++) {
        if (!name || strcmp(name, names[format]) == 0) {
            args->format = format;
            return true;
        }
    }
    return command->lacks_csv
               ? cli_fail(error, SPL_BAD_INPUT, "--format: %s writes text or json, not %s",
                          command->name, name)
               : cli_fail(error, SPL_BAD_INPUT, "--format: '%s' is not text, json or csv", name);
}

static bool count_operands(const cli_command *command, const cli_args *args, spl_error *error) {
    if (args->operand_count < command->fewest_operands) {
        return cli_fail(error, SPL_BAD_INPUT, "missing operand; usage: sparseplan %s %s",
                        command->name, command->operands);
    }
    if (args->operand_count > command->most_operands) {
        return cli_fail(error, SPL_BAD_INPUT, "extra operand '%s'; usage: sparseplan %s %s",
                        args->operands[command->most_operands], command->name, command->operands);
    }
    return true;
}

bool cli_args_parse(const cli_command *command, char *const *words, size_t count, cli_args *args,
                    spl_error *error) {
    *args = (cli_args){.operands = calloc(count + 1, sizeof *args->operands),
                       .given = calloc(count + 1, sizeof *args->given)};
    if (!args->operands || !args->given) {
        return cli_fail_memory(error);
    }
    bool only_operands = false;
    for (size_t at = 0; at < count; at++) {
        const char *word = words[at];
        if (only_operands || word[0] != '-' || word[1] == '\0') {
            args->operands[args->operand_count++] = word;
        } else if (strcmp(word, "--") == 0) {
            only_operands = true;
        } else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
            args->wants_help = true;
            return true;
        } else if (!take_option(command, words, count, &at, args, error)) {
            return false;
        }
    }
    return count_operands(command, args, error) && read_format(command, args, error);
}

void cli_args_release(cli_args *args) {
    free((void *)args->operands);
    free(args->given);
}

const char *cli_option_value(const cli_args *args, const char *name) {
    for (size_t i = args->given_count; i > 0; i--) {
        if (strcmp(args->given[i - 1].name, name) == 0) {
            return args->given[i - 1].value;
        }
    }
    return NULL;
}

bool cli_option_positive(const cli_args *args, const char *name, double *value, spl_error *error) {
    const char *word = cli_option_value(args, name);
    return !word || (cli_parse_number(word, strlen(word), value) && *value > 0) ||
           cli_fail(error, SPL_BAD_INPUT, "--%s: '%s' is not a number above 0%s", name, word,
                    strchr(word, ',') ? "; write a decimal point, not a comma" : "");
}

const char *cli_scan_count(const char *digits, uint64_t *count) {
    char *end = NULL;
    errno = 0;
    *count = strtoull(digits, &end, 10);
    return isdigit((unsigned char)*digits) && errno == 0 ? end : NULL;
}

bool cli_option_count(const cli_args *args, const char *name, uint64_t least, uint64_t most,
                      uint64_t *value, spl_error *error) {
    const char *word = cli_option_value(args, name);
    if (!word) {
        return true;
    }
    const char *end = cli_scan_count(word, value);
    return (end && !*end && *value >= least && *value <= most) ||
           cli_fail(error, SPL_BAD_INPUT,
                    "--%s: '%s' is not a whole number from %" PRIu64 " to %" PRIu64, name, word,
                    least, most);
}

bool cli_option_jobs(const cli_args *args, size_t *jobs, spl_error *error) {
    uint64_t count = *jobs;
    if (!cli_option_count(args, "jobs", 1, CLI_WORKER_LIMIT, &count, error)) {
        return false;
    }
    *jobs = (size_t)count;
    return true;
}
