/* A program that embeds the library may write its decimals with a comma. */
#include "tests/host/probe.h"
#include "tests/support/files.h"
#include "tests/support/worlds.h"

#include <sparseplan/planner.h>

#include <criterion/criterion.h>

#include <locale.h>
#include <math.h>
#include <stdlib.h>

/* Few systems have the locale ready, but most have its source. */
static void use_decimal_comma(void) {
    if (!setlocale(LC_ALL, "de_DE.UTF-8")) {
        setenv("LOCPATH", test_path(""), 1);
        if (system("localedef -i de_DE -f ISO-8859-1 \"$LOCPATH/de\" 2>/dev/null") != 0 ||
            !setlocale(LC_ALL, "de")) {
            cr_skip_test("there is no German locale (Debian: locales)");
        }
    }
    cr_assert_str_eq(test_format("%.1f", 1.5), "1,5");
}

Test(locale, changes_no_answer_and_no_message) {
    use_decimal_comma();
    test_write("room.pgm", "P2 3 2 255\n255 255 255\n255 0 255\n");
    const char *map = test_write("room.yaml", "image: room.pgm\nresolution: 0.5\nnegate: 0\n"
                                              "origin: [0.25, 1.0e-400, 0.0]\nfree_thresh: 0.196\n"
                                              "occupied_thresh: 0.650000000000000000000001\n");
    spl_world *world = test_world(POINT "sensor: {plugin: grid, map: '%s'}\n"
                                        "start: [0.45, 0.1]\ngoal: [1.55, 0.1]",
                                  map);
    spl_planner *planner = NULL;
    cr_assert_eq(spl_planner_create(world, &planner, NULL), SPL_OK);
    cr_expect_float_eq(spl_planner_plan(planner)->cost, 0.5 + 2 * hypot(0.3, 0.4), 1e-5);
    spl_planner_destroy(planner);
    spl_world_destroy(world);

    test_expect_error(test_refusal("model: {plugin: dubins, turning_radius: 1.5e-7}\n" EMPTY_WORLD),
                      SPL_BAD_INPUT, "not 1.5e-7");
    spl_error error;
    spl_error_set(&error, SPL_BAD_INPUT, "%g", 2.5);
    cr_expect_str_eq(error.message, "2.5");
    cr_expect_str_eq(test_format("%.1f", 1.5), "1,5", "the program's locale was not put back");
}
