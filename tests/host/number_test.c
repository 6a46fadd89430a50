/* The number parser, against the C library's. */
#include "core/base/number.h"
#include "tests/support/files.h"
#include "tests/support/random.h"

#include <criterion/criterion.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool agrees_with_strtod(const char *text) {
    char *stop = NULL;
    const double expected = strtod(text, &stop);
    double value = NAN;
    const char *end = spl_parse_number(text, text + strlen(text), &value);
    if (stop == text || isinf(expected)) {
        return end == NULL;
    }
    return end == stop && value == expected && !signbit(value) == !signbit(expected);
}

Test(number, reads_awkward_spellings) {
    const char *texts[] = {"0",
                           "-0",
                           "+1",
                           ".5",
                           "5.",
                           "-.5e1",
                           "1e",
                           "1e+",
                           "1.5.2",
                           "007",
                           "1,5",
                           "",
                           "-",
                           ".",
                           "e5",
                           "1e22",
                           "1e23",
                           "9007199254740993",
                           "4.9e-324",
                           "2.4703282292062327e-324",
                           "2.2250738585072011e-308",
                           "1e-400",
                           "1e309",
                           "1.7976931348623158e308",
                           "0e999999999999999999999",
                           "1e-999999999999999999999",
                           "18446744073709551617"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        cr_expect(agrees_with_strtod(texts[i]), "%s", texts[i]);
    }
}

Test(number, lets_a_distant_digit_break_a_tie) {
    cr_expect(agrees_with_strtod(test_format("9007199254740993.%02000d", 0)));
    cr_expect(agrees_with_strtod(test_format("9007199254740993.%02000d", 1)));
    cr_expect(agrees_with_strtod(test_format("0.%02000de2000", 7)));
    cr_expect(agrees_with_strtod(test_format("7%02000de-2000", 0)));
}

Test(number, rounds_random_numbers_correctly) {
    test_random random = {1};
    for (int i = 0; i < 200000; i++) {
        char text[64];
        const int range = i % 2 ? 1000 : 40;
        const double value =
            ldexp(test_uniform(&random, -1, 1), test_integer(&random, -range, range));
        snprintf(text, sizeof text, "%.*g", test_integer(&random, 1, 25), value);
        if (!agrees_with_strtod(text)) {
            cr_assert_fail("%s", text);
        }
    }
}

Test(number, stops_at_the_end) {
    const char text[] = {'1', '2', '.', '5', 'e', '1'};
    const double expected[] = {1, 12, 12, 12.5, 12.5, 125};
    for (size_t size = 1; size <= sizeof text; size++) {
        double value = 0;
        cr_expect_not_null(spl_parse_number(text, text + size, &value));
        cr_expect_eq(value, expected[size - 1]);
    }
}
