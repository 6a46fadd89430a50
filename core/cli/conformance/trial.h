/* Trying a plugin against rules: seeded inputs, a strict host, and notes on what happens. */
#ifndef SPL_CLI_CONFORMANCE_TRIAL_H
#define SPL_CLI_CONFORMANCE_TRIAL_H

#include <sparseplan/catalog.h>

#include <math.h>

#define CLI_NOTE_SIZE 1000

typedef enum cli_note_kind {
    CLI_NOTE_RULE,   /* is tried next; the one before was kept, unless a note said not */
    CLI_NOTE_INPUT,  /* is tried next */
    CLI_NOTE_BROKEN, /* how the rule was broken */
    CLI_NOTE_REMARK,
    CLI_NOTE_ERROR, /* why the plugin cannot be tried */
    CLI_NOTE_END
} cli_note_kind;

typedef struct cli_note {
    cli_note_kind kind;
    spl_status status; /* of an error */
    char text[CLI_NOTE_SIZE];
} cli_note;

typedef struct cli_trial {
    spl_host host; /* for sessions; first, so that a host is also its trial */
    const spl_specimen *specimen;
    int pipe; /* takes the notes */
    uint64_t cases;
    uint64_t seed;
    uint64_t random;
    bool broken; /* the present rule */
    char input[CLI_NOTE_SIZE];

    size_t blocks;        /* that the host has lent */
    uint64_t allowance;   /* how many more allocations succeed */
    bool awaits_shortage; /* see cli_trial_starve() */
    spl_error failure;    /* the first that the host was told of, in this case */
} cli_trial;

typedef struct cli_rule {
    const char *text;
    /* Tries one case. Cases count from 0, and should grow harder. */
    void (*try_case)(cli_trial *trial, uint64_t number);
} cli_rule;

/* Tries each rule until it breaks. A case that leaves a session's memory unreleased breaks it. */
void cli_trial_run(cli_trial *trial, const cli_rule *rules, size_t count);

/* Lets only so many allocations succeed in this case. A fault that comes before one is refused is
 * another rule's to report, and only ends the case. */
void cli_trial_starve(cli_trial *trial, uint64_t allowance);

void cli_trial_send(const cli_trial *trial, cli_note_kind kind, spl_status status,
                    const char *text);

/* These add to the description of the case's input. */
void cli_trial_describe(cli_trial *trial, const char *format, ...) SPL_PRINTF(2, 3);
void cli_trial_describe_numbers(cli_trial *trial, const char *name, const double *numbers,
                                size_t count);
void cli_trial_describe_body(cli_trial *trial, const spl_body *body);

/* Sends the description, before the plugin is called, and begins another. */
void cli_trial_announce(cli_trial *trial);

/* Breaks the rule, with this cause, unless `holds`. Gives whether the rule still stands. */
bool cli_require(cli_trial *trial, bool holds, const char *format, ...) SPL_PRINTF(3, 4);

/* Zeroed memory for the trial's own use, to be freed with free(). Without it the trial ends. */
void *cli_trial_allocate(const cli_trial *trial, size_t count, size_t item_size);

double cli_trial_uniform(cli_trial *trial, double low, double high);

/* A whole number below `count`. */
uint32_t cli_trial_pick(cli_trial *trial, size_t count);

/* A point, a disc or, if it may be, a footprint of about this size, kept in `outline`. */
spl_body cli_trial_body(cli_trial *trial, double size, bool may_turn, double outline[4][2]);

#endif
