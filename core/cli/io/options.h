/* How a command is declared, its arguments, and the values of its options. */
#ifndef SPL_CLI_IO_OPTIONS_H
#define SPL_CLI_IO_OPTIONS_H

#include "core/cli/io/report.h"

/* The most threads that --jobs may ask for. */
#define CLI_WORKER_LIMIT 1024

typedef struct cli_option {
    const char *name;  /* without its dashes */
    const char *value; /* what help calls its value; NULL if it takes none */
    const char *help;
} cli_option;

typedef struct cli_args cli_args;

/* What a command declares. Its usage is checked, and its help printed, from this alone. */
typedef struct cli_command {
    const char *name;
    const char *operands; /* as help shows them */
    size_t fewest_operands;
    size_t most_operands;
    const char *summary;       /* for the list of commands */
    const char *description;   /* a paragraph, for its own help */
    const cli_option *options; /* up to one that has no name */
    bool lacks_csv;            /* among the values of --format */
    cli_exit (*run)(const cli_args *args);
} cli_command;

typedef enum cli_format { CLI_FORMAT_TEXT, CLI_FORMAT_JSON, CLI_FORMAT_CSV } cli_format;

typedef struct cli_given {
    const char *name;
    const char *value; /* empty for an option that takes none */
} cli_given;

struct cli_args {
    const char **operands;
    size_t operand_count;
    cli_given *given; /* in order */
    size_t given_count;
    cli_format format;
    bool wants_help; /* and then the rest may be incomplete */
};

/* Sorts the words that follow the command's name. Release `args` even after a failure. */
bool cli_args_parse(const cli_command *command, char *const *words, size_t count, cli_args *args,
                    spl_error *error);
void cli_args_release(cli_args *args);

/* The last value given to the option, or NULL if it was not given. */
const char *cli_option_value(const cli_args *args, const char *name);

/* These leave the value as it is if the option was not given. */

/* A number above zero. */
bool cli_option_positive(const cli_args *args, const char *name, double *value, spl_error *error);

/* A whole number from `least` to `most`. */
bool cli_option_count(const cli_args *args, const char *name, uint64_t least, uint64_t most,
                      uint64_t *value, spl_error *error);

/* --jobs, which is at most CLI_WORKER_LIMIT. */
bool cli_option_jobs(const cli_args *args, size_t *jobs, spl_error *error);

/* Reads a whole number that is all digits, and gives its end; NULL if there is none. */
const char *cli_scan_count(const char *digits, uint64_t *count);

/* Keeps the name that a misspelt word most likely means. Start it as {.word = word}. */
typedef struct cli_guess {
    const char *word;
    const char *name; /* NULL while none is near enough */
    size_t distance;
} cli_guess;

void cli_guess_consider(cli_guess *guess, const char *name);

#endif
