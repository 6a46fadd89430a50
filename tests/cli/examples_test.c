/* Every example config is installed, plans, and passes its own check. */
#include "tests/cli/shell.h"

#include <glob.h>

static bool can_run(const char *config) {
#ifndef HAVE_OCTOMAP
    if (strstr(config, "plugin: octomap")) {
        return false;
    }
#endif
    return strstr(config, "\nmodel:"); /* rather than a map's YAML */
}

Test(examples, each_is_installed_and_solved) {
    const char *installed = test_read(test_source("configs/local.am"), NULL);
    glob_t found;
    cr_assert_eq(glob(test_source("configs/*.yaml"), 0, NULL, &found), 0);
    cr_expect_geq(found.gl_pathc, 6);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *file = found.gl_pathv[i];
        cr_expect(strstr(installed, strrchr(file, '/')), "%s is not installed", file);
        if (can_run(test_read(file, NULL))) {
            const outcome got = shell("sparseplan plan '%s' --format json" PATIENTLY, file);
            expect_output(got, 0, "\"solved\"");
            cr_expect_str_empty(got.err);
            test_write("path.json", "%s", got.out);
            expect_output(shell("sparseplan check '%s' path.json", file), 0, "valid");
        }
    }
    globfree(&found);
}

Test(examples, the_queries_in_the_office_are_solved) {
    const outcome got =
        shell("cd \"$CONFIGS\" && sparseplan batch office.yaml --queries office.queries" PATIENTLY);
    cr_expect(got.exit == 0 && count_of(got.out, ": solved") == 5, "%s%s", got.out, got.err);
}
