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

typedef struct plugin_test {
    const cli_args *args;
    cli_harness harness;
    double timeout;
    char folder[PATH_MAX]; /* for a sensor's sample */
    char sample[PATH_MAX + 16];
    spl_config *config;
    spl_error error;
} plugin_test;

/* The side that runs the plugin. */

/* Applies the options, with their keys under `prefix`. A key may begin with the section that it
 * would have in a config. */
static bool apply_options(const cli_args *args, const char *prefix, spl_config *config,
                          spl_error *error) {
    static const char *const sections[] = {"model.", "searcher.", "sensor."};
    bool applied = true;
    for (size_t i = 0; applied && i < args->given_count; i++) {
        cli_given given = args->given[i];
        cli_text setting = {0};
        if (strcmp(given.name, "set") == 0) {
            for (size_t j = 0; j < sizeof sections / sizeof *sections; j++) {
                const size_t length = strlen(sections[j]);
                given.value += strncmp(given.value, sections[j], length) == 0 ? length : 0;
            }
            cli_put(&setting, prefix);
            cli_put_bytes(&setting, given.value, strlen(given.value) + 1);
            given.value = setting.bytes;
        }
        applied = setting.failed ? cli_fail_memory(error)
                                 : cli_config_apply(&(cli_args){.given = &given, .given_count = 1},
                                                    config, error);
        cli_text_release(&setting);
    }
    return applied;
}

static bool set_model(const void *context, spl_config *config, spl_error *error) {
    const cli_args *args = context;
    cli_text name = {0};
    cli_put_json(&name, args->operands[0]);
    cli_put_bytes(&name, "", 1);
    const bool is_named = name.failed
                              ? cli_fail_memory(error)
                              : spl_config_set(config, "model.plugin", name.bytes, error) == SPL_OK;
    cli_text_release(&name);
    return is_named && apply_options(args, "model.", config, error);
}

static void configure(plugin_test *test, const char *text, const char *name) {
    if (spl_config_parse(text, strlen(text), name, &test->config, &test->error) == SPL_OK) {
        apply_options(test->args, "", test->config, &test->error);
    }
}

static void take_sample(void *context, const spl_plugin *plugin, const char *path,
                        const char *problem) {
    (void)path, (void)problem;
    plugin_test *test = context;
    const spl_sensor *sensor = (const spl_sensor *)plugin;
    if (!plugin || plugin->kind != SPL_PLUGIN_SENSOR || !sensor->sample_params) {
        return;
    }
    cli_text text = {0};
    cli_put(&text, sensor->sample_file ? sensor->sample_file : "");
    if (cli_save(test->sample, &text, &test->error)) {
        configure(test, sensor->sample_params, test->sample);
    }
    cli_text_release(&text);
}

static void test_instance(void *context, const spl_specimen *instance) {
    cli_harness *harness = context;
    harness->instance = instance;
    if (instance->model_info) {
        cli_test_model_motions(harness);
        cli_test_model_states(harness);
        cli_test_model_scenes(harness);
    } else if (instance->sensor_info) {
        cli_test_sensor(harness);
        cli_test_sensor_costs(harness);
    } else {
        cli_test_searcher(harness);
    }
    cli_harness_send(harness, CLI_NOTE_RULE, SPL_OK, "destroy() releases all that create() took");
}

static void load_and_test(plugin_test *test) {
    const char *name = test->args->operands[0];
    cli_harness_send(&test->harness, CLI_NOTE_RULE, SPL_OK, "it loads, with a whole table");
    configure(test, "{}", "the command line");
    spl_config *bare = test->config;
    if (test->error.status == SPL_OK && !cli_option_value(test->args, "set")) {
        spl_catalog_visit(bare, name, take_sample, test, &test->error);
    }
    if (test->error.status == SPL_OK) {
        spl_catalog_try(test->config, name, test_instance, &test->harness, &test->error);
    }
    spl_config_destroy(test->config == bare ? NULL : test->config);
    spl_config_destroy(bare);
    if (test->error.status != SPL_OK) {
        /* Once the plugin is under way, the one error left is that it kept memory. */
        cli_harness_send(&test->harness, test->harness.instance ? CLI_NOTE_BROKEN : CLI_NOTE_ERROR,
                         test->error.status, test->error.message);
    }
    cli_harness_send(&test->harness, CLI_NOTE_END, SPL_OK, "");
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

static void supervise(plugin_test *test, findings *found) {
    int ends[2];
    if (pipe(ends) != 0) {
        cli_fail(&found->error, SPL_SYSTEM_ERROR, "cannot make a pipe: %s", strerror(errno));
        return;
    }
    const pid_t child = fork();
    if (child == 0) {
        close(ends[0]);
        test->harness.pipe = ends[1];
        load_and_test(test);
        _exit(0);
    }
    if (child < 0) {
        cli_fail(&found->error, SPL_SYSTEM_ERROR, "cannot start a process: %s", strerror(errno));
    }
    close(ends[1]);
    if (child > 0) {
        watch(child, ends[0], test->timeout, found);
    }
    close(ends[0]);
}

static bool prepare(plugin_test *test, spl_error *error) {
    if (!cli_option_count(test->args, "cases", 1, 1000000000, &test->harness.cases, error) ||
        !cli_option_count(test->args, "seed", 0, UINT32_MAX, &test->harness.seed, error) ||
        !cli_option_positive(test->args, "timeout", &test->timeout, error)) {
        return false;
    }
    const char *parent = getenv("TMPDIR");
    parent = parent && *parent ? parent : "/tmp";
    snprintf(test->folder, sizeof test->folder, "%s/sparseplan-XXXXXX", parent);
    if (!mkdtemp(test->folder)) {
        return cli_fail(error, SPL_SYSTEM_ERROR, "cannot make a folder in %s: %s", parent,
                        strerror(errno));
    }
    snprintf(test->sample, sizeof test->sample, "%s/sample", test->folder);
    return true;
}

static cli_exit run(const cli_args *args) {
    plugin_test test = {
        .args = args,
        .harness = {.set_model = set_model, .context = args, .cases = 500, .seed = 1},
        .timeout = 10};
    findings found = {0};
    if (prepare(&test, &found.error)) {
        supervise(&test, &found);
        unlink(test.sample);
        rmdir(test.folder);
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
                   "ABI it breaks, and on what. A model also plans a few small scenes. FILE is the "
                   "path of a .so, or a plugin's name.",
    .options = OPTIONS,
    .run = run,
};
