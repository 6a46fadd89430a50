/* The harness that tests a plugin against rules: seeded inputs, a strict host, and notes on what
 * happens. */
#ifndef SPL_CLI_CONFORMANCE_HARNESS_H
#define SPL_CLI_CONFORMANCE_HARNESS_H

#include <sparseplan/catalog.h>

#include <math.h>

#define CLI_NOTE_SIZE 1000

typedef enum cli_note_kind {
    CLI_NOTE_RULE,   /* is tested next; the one before was kept, unless a note said not */
    CLI_NOTE_INPUT,  /* is tested next */
    CLI_NOTE_BROKEN, /* how the rule was broken */
    CLI_NOTE_REMARK,
    CLI_NOTE_ERROR, /* why the plugin cannot be tested */
    CLI_NOTE_END
} cli_note_kind;

typedef struct cli_note {
    cli_note_kind kind;
    spl_status status; /* of an error */
    char text[CLI_NOTE_SIZE];
} cli_note;

typedef struct cli_harness {
    spl_host host; /* for sessions; first, so that a host is also its harness */
    const spl_specimen *instance;
    /* Makes the plugin, with its parameters, the model of a config. */
    bool (*set_model)(const void *context, spl_config *config, spl_error *error);
    const void *context;
    int pipe; /* takes the notes */
    uint64_t cases;
    uint64_t seed;
    uint64_t random;
    bool broken;     /* the present rule */
    bool any_broken; /* of those that are done */
    char input[CLI_NOTE_SIZE];

    size_t blocks;             /* that the host has allocated and not freed */
    uint64_t allocations_left; /* how many more allocations succeed */
    bool expects_shortage;     /* see cli_harness_limit_memory() */
    spl_error failure;         /* the first that the host was told of, in this case */
} cli_harness;

typedef struct cli_rule {
    const char *text;
    /* Runs one case. Cases count from 0, and should grow harder. */
    void (*run_case)(cli_harness *harness, uint64_t number);
} cli_rule;

/* Tests each rule until it breaks. A case that leaves a session's memory unreleased breaks it. */
void cli_harness_run(cli_harness *harness, const cli_rule *rules, size_t count);

/* The same for a rule that has only one case. */
void cli_harness_run_once(cli_harness *harness, const cli_rule *rule, uint64_t number);

/* Lets only so many allocations succeed in this case. A fault that comes before one is refused is
 * another rule's to report, and only ends the case. */
void cli_harness_limit_memory(cli_harness *harness, uint64_t allocations_left);

void cli_harness_send(const cli_harness *harness, cli_note_kind kind, spl_status status,
                      const char *text);

/* These add to the description of the case's input. */
void cli_harness_describe(cli_harness *harness, const char *format, ...) SPL_PRINTF(2, 3);
void cli_harness_describe_numbers(cli_harness *harness, const char *name, const double *numbers,
                                  size_t count);
void cli_harness_describe_body(cli_harness *harness, const spl_body *body);

/* Sends the description, before the plugin is called, and begins another. */
void cli_harness_announce(cli_harness *harness);

/* Breaks the rule, with this cause, unless `holds`. Gives whether the rule still stands. */
bool cli_require(cli_harness *harness, bool holds, const char *format, ...) SPL_PRINTF(3, 4);

/* Zeroed memory for the harness's own use, to be freed with free(). Without it the test ends. */
void *cli_harness_allocate(const cli_harness *harness, size_t count, size_t item_size);

double cli_harness_uniform(cli_harness *harness, double low, double high);

/* A whole number below `count`. */
uint32_t cli_harness_pick(cli_harness *harness, size_t count);

/* A point, a disc or, if it may be, a footprint of about this size, kept in `outline`. */
spl_body cli_harness_body(cli_harness *harness, double size, bool may_turn, double outline[4][2]);

#endif
