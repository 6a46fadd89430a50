/* sparseplan check-plugin: tests a plugin against its contract. The plugin runs in a process of its
 * own, which sends each input before trying it, so that a crash or a hang can be explained. */
#include "core/cli/commands/commands.h"
#include "core/cli/conformance/rules.h"
#include "core/cli/io/escape.h"
#include "core/cli/io/interrupt.h"
#include "core/cli/io/output.h"
#include "core/cli/setup.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct examination {
    const cli_args *args;
    cli_trial trial;
    double timeout;
    char folder[PATH_MAX]; /* for a sensor's sample */
    char sample[PATH_MAX + 16];
    spl_config *config;
    spl_error error;
} examination;

/* The side that runs the plugin. */

/* A key may begin with the section that it would have in a config. */
static bool apply_options(const cli_args *args, spl_config *config, spl_error *error) {
    static const char *const sections[] = {"model.", "searcher.", "sensor."};
    for (size_t i = 0; i < args->given_count; i++) {
        cli_given given = args->given[i];
        for (size_t j = 0; strcmp(given.name, "set") == 0 && j < 3; j++) {
            const size_t length = strlen(sections[j]);
            given.value += strncmp(given.value, sections[j], length) == 0 ? length : 0;
        }
        if (!cli_config_apply(&(cli_args){.given = &given, .given_count = 1}, config, error)) {
            return false;
        }
    }
    return true;
}

static void configure(examination *exam, const char *text, const char *name) {
    if (spl_config_parse(text, strlen(text), name, &exam->config, &exam->error) == SPL_OK) {
        apply_options(exam->args, exam->config, &exam->error);
    }
}

static void take_sample(void *context, const spl_plugin *plugin, const char *path,
                        const char *problem) {
    (void)path, (void)problem;
    examination *exam = context;
    const spl_sensor *sensor = (const spl_sensor *)plugin;
    if (!plugin || plugin->kind != SPL_PLUGIN_SENSOR || !sensor->sample_params) {
        return;
    }
    cli_text text = {0};
    cli_put(&text, sensor->sample_file ? sensor->sample_file : "");
    if (cli_save(exam->sample, &text, &exam->error)) {
        configure(exam, sensor->sample_params, exam->sample);
    }
    cli_text_release(&text);
}

static void try_specimen(void *context, const spl_specimen *specimen) {
    cli_trial *trial = context;
    trial->specimen = specimen;
    if (specimen->model_info) {
        cli_try_model_motions(trial);
        cli_try_model_states(trial);
    } else if (specimen->sensor_info) {
        cli_try_sensor(trial);
    } else {
        cli_try_searcher(trial);
    }
    cli_trial_send(trial, CLI_NOTE_RULE, SPL_OK, "destroy() releases all that create() took");
}

static void examine(examination *exam) {
    const char *name = exam->args->operands[0];
    cli_trial_send(&exam->trial, CLI_NOTE_RULE, SPL_OK, "it loads, with a whole table");
    configure(exam, "{}", "the command line");
    spl_config *bare = exam->config;
    if (exam->error.status == SPL_OK && !cli_option_value(exam->args, "set")) {
        spl_catalog_visit(bare, name, take_sample, exam, &exam->error);
    }
    if (exam->error.status == SPL_OK) {
        spl_catalog_try(exam->config, name, try_specimen, &exam->trial, &exam->error);
    }
    spl_config_destroy(exam->config == bare ? NULL : exam->config);
    spl_config_destroy(bare);
    if (exam->error.status != SPL_OK) {
        /* Once the plugin is under way, the one error left is that it kept memory. */
        cli_trial_send(&exam->trial, exam->trial.specimen ? CLI_NOTE_BROKEN : CLI_NOTE_ERROR,
                       exam->error.status, exam->error.message);
    }
    cli_trial_send(&exam->trial, CLI_NOTE_END, SPL_OK, "");
}

/* The side that watches it. */

typedef struct findings {
    cli_text text;
    cli_note rule; /* the one being tried, if its text is not empty */
    cli_note input;
    size_t passed;
    size_t failed;
    bool ended;
    spl_error error;
} findings;

static void put_line(findings *found, const char *label, const char *words) {
    cli_putf(&found->text, "%-6s", label);
    cli_put_plain(&found->text, words);
    cli_put(&found->text, "\n");
}

/* `cause` is NULL if the rule held. */
static void close_rule(findings *found, const char *cause) {
    if (found->rule.text[0]) {
        put_line(found, cause ? "FAIL" : "ok", found->rule.text);
        *(cause ? &found->failed : &found->passed) += 1;
    }
    if (cause) {
        put_line(found, "      cause: ", cause);
    }
    if (cause && found->input.text[0]) {
        put_line(found, "      input: ", found->input.text);
    }
    found->rule.text[0] = found->input.text[0] = '\0';
}

static void take_note(findings *found, const cli_note *note) {
    if (note->kind == CLI_NOTE_INPUT) {
        found->input = *note;
    } else if (note->kind == CLI_NOTE_ERROR) {
        cli_fail(&found->error, note->status, "%s", note->text);
    } else if (note->kind == CLI_NOTE_REMARK) {
        put_line(found, "note", note->text);
    } else {
        close_rule(found, note->kind == CLI_NOTE_BROKEN ? note->text : NULL);
        if (note->kind == CLI_NOTE_RULE) {
            found->rule = *note;
        }
        found->ended = note->kind == CLI_NOTE_END;
    }
}

/* Takes notes until the pipe closes. False if it falls silent instead, or on Ctrl-C. */
static bool listen_to(int pipe, double timeout, findings *found) {
    enum { TICK_MS = 20 };
    cli_note note;
    size_t filled = 0;
    for (long ticks = 0; (double)ticks * TICK_MS < timeout * 1000 && !cli_interrupted(); ticks++) {
        if (poll(&(struct pollfd){.fd = pipe, .events = POLLIN}, 1, TICK_MS) <= 0) {
            continue;
        }
        const ssize_t got = read(pipe, (char *)&note + filled, sizeof note - filled);
        if (got <= 0) {
            return true;
        }
        ticks = 0;
        filled = (filled + (size_t)got) % sizeof note;
        if (filled == 0) {
            note.text[sizeof note.text - 1] = '\0';
            take_note(found, &note);
        }
    }
    return false;
}

static void watch(pid_t child, int pipe, double timeout, findings *found) {
    const bool closed = listen_to(pipe, timeout, found);
    if (!closed) {
        kill(child, SIGKILL);
    }
    int status = 0;
    waitpid(child, &status, 0);
    char cause[128];
    if (!closed) {
        snprintf(cause, sizeof cause, "it did not return within %g s", timeout);
    } else if (WIFSIGNALED(status)) {
        snprintf(cause, sizeof cause, "it crashed: %s", strsignal(WTERMSIG(status)));
    } else {
        snprintf(cause, sizeof cause, "it ended the program, with status %d", WEXITSTATUS(status));
    }
    if (cli_interrupted()) {
        cli_fail(&found->error, SPL_CANCELLED, "cancelled");
    } else if (!found->ended) {
        close_rule(found, cause);
    }
}

static void supervise(examination *exam, findings *found) {
    int ends[2];
    if (pipe(ends) != 0) {
        cli_fail(&found->error, SPL_SYSTEM_ERROR, "cannot make a pipe: %s", strerror(errno));
        return;
    }
    const pid_t child = fork();
    if (child == 0) {
        close(ends[0]);
        exam->trial.pipe = ends[1];
        examine(exam);
        _exit(0);
    }
    if (child < 0) {
        cli_fail(&found->error, SPL_SYSTEM_ERROR, "cannot start a process: %s", strerror(errno));
    }
    close(ends[1]);
    if (child > 0) {
        watch(child, ends[0], exam->timeout, found);
    }
    close(ends[0]);
}

static bool prepare(examination *exam, spl_error *error) {
    if (!cli_option_count(exam->args, "cases", 1, 1000000000, &exam->trial.cases, error) ||
        !cli_option_count(exam->args, "seed", 0, UINT32_MAX, &exam->trial.seed, error) ||
        !cli_option_positive(exam->args, "timeout", &exam->timeout, error)) {
        return false;
    }
    const char *parent = getenv("TMPDIR");
    parent = parent && *parent ? parent : "/tmp";
    snprintf(exam->folder, sizeof exam->folder, "%s/sparseplan-XXXXXX", parent);
    if (!mkdtemp(exam->folder)) {
        return cli_fail(error, SPL_SYSTEM_ERROR, "cannot make a folder in %s: %s", parent,
                        strerror(errno));
    }
    snprintf(exam->sample, sizeof exam->sample, "%s/sample", exam->folder);
    return true;
}

static cli_exit run(const cli_args *args) {
    examination exam = {.args = args, .trial = {.cases = 500, .seed = 1}, .timeout = 10};
    findings found = {0};
    if (prepare(&exam, &found.error)) {
        supervise(&exam, &found);
        unlink(exam.sample);
        rmdir(exam.folder);
    }
    if (found.error.status != SPL_OK) {
        cli_text_release(&found.text);
        return cli_report(&found.error);
    }
    cli_put_plain(&found.text, args->operands[0]);
    cli_putf(&found.text, ": %zu rules kept, %zu broken\n", found.passed, found.failed);
    return cli_conclude(&found.text, found.failed > 0 ? CLI_EXIT_NEGATIVE : CLI_EXIT_OK);
}

static const cli_option OPTIONS[] = {
    {"set", "KEY=VALUE", "give a parameter of the plugin a YAML value; repeatable"},
    {"cases", "N", "try each rule on N inputs; 500 by default"},
    {"seed", "N", "choose other inputs"},
    {"timeout", "SECONDS", "how long one input may take; 10 by default"},
    CLI_OPTION_PLUGIN_DIR,
    {0}};

const cli_command cli_check_plugin_command = {
    .name = "check-plugin",
    .operands = "FILE",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "test a plugin against its contract",
    .description = "Try a model, searcher or sensor on seeded inputs, and say which rules of its "
                   "ABI it breaks, and on what. FILE is the path of a .so, or a plugin's name.",
    .options = OPTIONS,
    .run = run,
};
