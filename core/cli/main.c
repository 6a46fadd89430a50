/* The program's entry: finds the command, and prints help. */
#include "core/cli/commands/commands.h"
#include "core/cli/io/interrupt.h"
#include "core/cli/io/options.h"
#include "core/cli/io/output.h"

static const cli_command *const COMMANDS[] = {
    &cli_plan_command,         &cli_draw_command,
    &cli_batch_command,        &cli_check_command,
    &cli_drive_command,        &cli_generate_command,
    &cli_bench_command,        &cli_plugins_command,
    &cli_check_plugin_command, NULL,
};

enum { HELP_COLUMN = 24 };

static void put_entry(cli_text *text, const char *dashes, const char *name, const char *value,
                      const char *help) {
    const int used = (int)(strlen(dashes) + strlen(name)) + 4;
    cli_putf(text, "  %s%s %-*s ", dashes, name, HELP_COLUMN - used, value ? value : "");
    cli_put_wrapped(text, help, HELP_COLUMN);
}

static cli_exit print_overview(void) {
    cli_text text = {0};
    cli_put(&text, "Usage: sparseplan COMMAND [OPTION]... [OPERAND]...\n"
                   "Find the shortest drivable path, looking at little of the world.\n\n"
                   "Commands:\n");
    for (const cli_command *const *command = COMMANDS; *command; command++) {
        put_entry(&text, "", (*command)->name, (*command)->operands, (*command)->summary);
    }
    cli_put(&text, "\nOptions:\n");
    put_entry(&text, "--", "help", NULL, "print this, or after a command, its options");
    put_entry(&text, "--", "version", NULL, "print the version");
    cli_put(&text, "\nExit status: 0 solved, 1 no path or a failed check, 2 bad usage or input,\n"
                   "3 a limit or Ctrl-C, 4 a plugin or the system failed.\n"
                   "See sparseplan(1), and sparseplan(5) for the config.\n");
    return cli_conclude(&text, CLI_EXIT_OK);
}

static cli_exit print_help(const cli_command *command) {
    cli_text text = {0};
    cli_putf(&text, "Usage: sparseplan %s %s [OPTION]...\n", command->name, command->operands);
    cli_put_wrapped(&text, command->description, 0);
    cli_put(&text, "\nOptions:\n");
    for (const cli_option *option = command->options; option->name; option++) {
        put_entry(&text, "--", option->name, option->value, option->help);
    }
    put_entry(&text, "--", "help", NULL, "print this");
    return cli_conclude(&text, CLI_EXIT_OK);
}

static cli_exit print_version(void) {
    cli_text text = {0};
    cli_putf(&text, "sparseplan %s\n", spl_version());
    return cli_conclude(&text, CLI_EXIT_OK);
}

static const cli_command *find_command(const char *name) {
    cli_guess guess = {.word = name};
    for (const cli_command *const *command = COMMANDS; *command; command++) {
        if (strcmp((*command)->name, name) == 0) {
            return *command;
        }
        cli_guess_consider(&guess, (*command)->name);
    }
    cli_guess_consider(&guess, "--help");
    cli_guess_consider(&guess, "--version");
    if (guess.name) {
        cli_say("unknown command '%s'; did you mean '%s'?", name, guess.name);
    } else {
        cli_say("unknown command '%s'; see 'sparseplan --help'", name);
    }
    return NULL;
}

static cli_exit run(const cli_command *command, char *const *words, size_t count) {
    cli_args args;
    spl_error error;
    cli_exit code = CLI_EXIT_OK;
    if (!cli_args_parse(command, words, count, &args, &error)) {
        code = cli_report(&error);
    } else {
        code = args.wants_help ? print_help(command) : command->run(&args);
    }
    cli_args_release(&args);
    return code == CLI_EXIT_FAILURE || cli_flush(&error) ? code : cli_report(&error);
}

static cli_exit dispatch(char *const *words, size_t count) {
    if (count == 0) {
        cli_say("missing command; usage: sparseplan plan CONFIG, or see 'sparseplan --help'");
        return CLI_EXIT_BAD_INPUT;
    }
    if (strcmp(words[0], "--version") == 0) {
        return print_version();
    }
    const bool wants_help =
        !strcmp(words[0], "--help") || !strcmp(words[0], "-h") || !strcmp(words[0], "help");
    if (wants_help && count == 1) {
        return print_overview();
    }
    const cli_command *command = find_command(words[wants_help ? 1 : 0]);
    if (!command) {
        return CLI_EXIT_BAD_INPUT;
    }
    return wants_help ? print_help(command) : run(command, words + 1, count - 1);
}

int main(int argc, char **argv) {
    cli_catch_signals();
    return (int)dispatch(argv + 1, argc > 0 ? (size_t)argc - 1 : 0);
}
