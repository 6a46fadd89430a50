/* Help, mistakes on the command line, the manual and the completion. */
#include "tests/cli/shell.h"

static const char *const COMMANDS[] = {"plan",     "draw",  "batch",   "check",       "drive",
                                       "generate", "bench", "plugins", "check-plugin"};

enum { COMMAND_COUNT = sizeof COMMANDS / sizeof *COMMANDS };

Test(usage, help_and_version_go_to_standard_output) {
    expect_output(shell("sparseplan --version"), 0, "sparseplan " PACKAGE_VERSION "\n");
    const outcome help = shell("sparseplan --help");
    cr_expect_str_empty(help.err);
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        expect_output(help, 0, test_format("\n  %s ", COMMANDS[i]));
    }
}

Test(usage, the_manual_has_every_command_and_option) {
    const char *manual = test_read(test_source("man/sparseplan.1"), NULL);
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        cr_expect(strstr(manual, test_format("\n.Ss %s\n", COMMANDS[i])), "%s", COMMANDS[i]);
        const outcome help = shell("sparseplan %s --help", COMMANDS[i]);
        expect_output(help, 0, test_format("Usage: sparseplan %s ", COMMANDS[i]));
        for (const char *at = help.out; (at = strstr(at, "\n  --")); at++) {
            const char *name = at + strlen("\n  -");
            const char *mention = test_format("Fl %.*s", (int)strcspn(name, " "), name);
            cr_expect(strstr(manual, mention), "%s: %s", COMMANDS[i], mention);
        }
    }
}

Test(usage, the_examples_of_the_manual_run) {
    const outcome examples =
        shell("sed -n '/^.Sh EXAMPLES/,/^.Sh SEE/{/^.Bd/,/^.Ed/p;}' '%s' | sed '/^[.]/d; s/e$//'",
              test_source("man/sparseplan.1"));
    cr_assert_geq(count_of(examples.out, "sparseplan "), 5);
    test_write("examples.sh", "command -v parallel || parallel() { :; }\n%s", examples.out);
    expect_output(shell("cp \"$CONFIGS\"/office* . && HOME=$PWD sh -e examples.sh"), 0, "valid");
}

Test(usage, mistakes_exit_2_with_the_cause) {
    static const char *const mistakes[][2] = {
        {"", "missing command"},
        {"pln box.yaml", "did you mean 'plan'?"},
        {"plan", "missing operand"},
        {"plan box.yaml more.yaml", "extra operand 'more.yaml'"},
        {"plan absent.yaml", "absent.yaml"},
        {"plan box.yaml --strat 1,2", "did you mean --start?"},
        {"plan box.yaml --start", "--start needs a value"},
        {"plan box.yaml --start 1,2,3", "has 2 numbers"},
        {"plan box.yaml --goal 1,nan", "not finite numbers"},
        {"plan box.yaml --step 0,5", "decimal point"},
        {"plan box.yaml --format xml", "not text, json or csv"},
        {"plan box.yaml --set robot", "not KEY=VALUE"},
        {"plan box.yaml --set robot.radus=1", "radius"},
        {"plan box.yaml --svg absent/box.svg", "absent/box.svg: cannot write"},
        {"batch box.yaml --jobs 0", "--jobs"},
        {"batch box.yaml --shard 3/2", "--shard"},
        {"batch box.yaml --reuse=yes", "takes no value"},
        {"drive box.yaml --range 3", "missing --advance"},
        {"drive box.yaml --range 1 --advance 1 --set robot.radius=1", "beyond the robot"},
        {"drive box.yaml --range 3 --advance 1e-9", "limit of 1000000 replans"},
    };
    write_box_world();
    for (size_t i = 0; i < sizeof mistakes / sizeof *mistakes; i++) {
        expect_message(shell("sparseplan %s", mistakes[i][0]), 2, mistakes[i][1]);
    }
}

Test(usage, plugins_are_listed_and_described) {
    expect_output(shell("sparseplan plugins --format csv"), 0, "\ndstar_lite,searcher,");
    expect_output(shell("sparseplan plugins dubins"), 0, "  turning_radius: number");
    const outcome got = shell("sparseplan plugins dubins --format json");
    cr_expect_str_eq(text_of(answer_of(got, 0), "kind"), "model");
}

/* Bash's completions for the last of these words. */
static const char *complete(const char *words) {
    test_write("complete.bash",
               ". '%s'\nCOMP_WORDS=(sparseplan %s)\nCOMP_CWORD=$((${#COMP_WORDS[@]} - 1))\n"
               "_sparseplan sparseplan \"${COMP_WORDS[-1]}\" \"${COMP_WORDS[-2]}\"\n"
               "printf %%s \"${COMPREPLY[*]}\"\n",
               test_source("core/cli/completion/sparseplan"), words);
    return shell("bash complete.bash").out;
}

Test(usage, bash_completes_commands_options_and_values) {
    shell("mkdir results && touch readme");
    cr_expect_str_eq(complete("ch"), "check check-plugin");
    cr_expect_str_eq(complete("drive box.yaml --f"), "--from-scratch --format");
    cr_expect_str_eq(complete("plan --format ''"), "text json csv");
    cr_expect_str_eq(complete("generate --format = ''"), "text json");
    cr_expect_str_eq(complete("bench --output re"), "results");
    cr_expect_str_eq(complete("generate holo"), "holonomic2d holonomic3d");
    cr_expect_str_eq(complete("plugins lpa"), "lpastar");
    cr_expect_str_empty(complete("plan --svg ''"));
}
