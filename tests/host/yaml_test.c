/* YAML as people save it, and YAML that must be refused. */
#include "core/config/value.h"
#include "tests/support/files.h"
#include "tests/support/worlds.h"

#include <criterion/criterion.h>

#include <iconv.h>

static const char clean[] = "model:\n"
                            "  plugin: dubins\n"
                            "  name: caf\xc3\xa9 \xf0\x9f\x9a\x97\n"
                            "start: [1.5, -2]\n";

static bool are_equal(const spl_value *a, const spl_value *b) {
    if (a->kind != b->kind || a->count != b->count || a->number != b->number) {
        return false;
    }
    for (size_t i = 0; i < spl_value_width(a); i++) {
        if (!are_equal(&a->items[i], &b->items[i])) {
            return false;
        }
    }
    return a->kind != SPL_VALUE_TEXT || strcmp(a->text, b->text) == 0;
}

static void expect_bytes_mean(const char *bytes, size_t size, const char *meaning) {
    spl_config *config = NULL;
    spl_error error;
    const spl_status status = spl_config_parse(bytes, size, "test.yaml", &config, &error);
    cr_assert_eq(status, SPL_OK, "%s: %s", bytes, error.message);
    spl_config *expected = test_config("%s", meaning);
    cr_expect(are_equal(spl_config_root(config), spl_config_root(expected)), "%s", bytes);
    spl_config_destroy(config);
    spl_config_destroy(expected);
}

static void expect_means(const char *text, const char *meaning) {
    expect_bytes_mean(text, strlen(text), meaning);
}

static char *replaced(const char *text, const char *from, const char *to) {
    const char *at = strstr(text, from);
    return at ? test_format("%.*s%s%s", (int)(at - text), text, to,
                            replaced(at + strlen(from), from, to))
              : test_format("%s", text);
}

Test(yaml, reads_what_editors_add) {
    expect_means(test_format("\xef\xbb\xbf%s", clean), clean);
    expect_means(replaced(clean, "\n", "\r\n"), clean);
    expect_means(replaced(clean, "\n", "\r"), clean);
    expect_means(replaced(clean, "\n", " \t\n\t\n\t# note\n"), clean);
    expect_means(replaced(clean, "  ", "\t"), clean);
    expect_means(replaced(clean, ": ", ":\t"), clean);
    expect_means(test_format("# Gr\xf6\xdf"
                             "e \x93in m\x94\n%s",
                             clean),
                 clean);
    expect_means(test_format("%s\x1a", clean), clean);
}

Test(yaml, reads_what_was_pasted_from_a_web_page) {
    expect_means(test_format("```yaml\n%s```\n", clean), clean);
    expect_means(replaced(replaced(clean, "  ", "\xc2\xa0\xc2\xa0"), ": ", ":\xc2\xa0"), clean);
    expect_means("[1,\xc2\xa0-2, my\xc2\xa0map]", "[1, -2, \"my\\_map\"]");
    expect_means("// a note\n{\"a\": 1,\n  // b: 2\n  \"c\": \"// d\"}", "{a: 1, c: // d}");
}

Test(yaml, reads_directives_and_stray_markers) {
    expect_means(test_format("%%YAML:1.0\n%s", clean), clean);
    expect_means(test_format("%%YAML:1.0\n---\n%s", clean), clean);
    expect_means(test_format("\xef\xbb\xbf%%YAML 1.0\r\n---\n%s", clean), clean);
    expect_means(test_format("%%YAML 1.2\n---\n%s...\n", clean), clean);
    expect_means(test_format("---\n---\n%s---\n# the end\n", clean), clean);
}

Test(yaml, reads_utf_16_and_32_with_or_without_a_mark) {
    const char *encodings[] = {"UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};
    for (size_t i = 0; i < 2 * sizeof encodings / sizeof *encodings; i++) {
        char wide[512] = "";
        char *from = test_format("%s%s", i % 2 ? "\xef\xbb\xbf" : "", clean);
        char *to = wide;
        size_t left = strlen(from);
        size_t unused = sizeof wide;
        iconv_t converter = iconv_open(encodings[i / 2], "UTF-8");
        cr_assert_eq(iconv(converter, &from, &left, &to, &unused), 0);
        iconv_close(converter);
        expect_bytes_mean(wide, sizeof wide - unused, clean);
    }
}

Test(yaml, reads_json) {
    expect_means("{\n\t\"a\":[1,2e0,true,null],\n\t\"b\":{\"c\":\"\\u00e9\"}\n}",
                 "{a: [1, 2, true, ~], b: {c: \xc3\xa9}}");
}

Test(yaml, tells_the_kinds_of_scalars) {
    spl_config *config =
        test_config("[-1e3, '1', !!str 1, !!float 1, True, off, ~, .nan, 1e999, 1m]");
    const spl_value_kind kinds[] = {
        SPL_VALUE_NUMBER,  SPL_VALUE_TEXT, SPL_VALUE_TEXT, SPL_VALUE_NUMBER, SPL_VALUE_BOOLEAN,
        SPL_VALUE_BOOLEAN, SPL_VALUE_NULL, SPL_VALUE_TEXT, SPL_VALUE_TEXT,   SPL_VALUE_TEXT};
    const double numbers[] = {-1000, 0, 0, 1, 1, 0, 0, 0, 0, 0};
    const spl_value *list = spl_config_root(config);
    cr_assert_eq(list->count, sizeof kinds / sizeof *kinds);
    for (size_t i = 0; i < list->count; i++) {
        cr_expect(list->items[i].kind == kinds[i] && list->items[i].number == numbers[i], "%s",
                  list->items[i].text);
    }
    spl_config_destroy(config);
}

Test(yaml, follows_aliases) {
    expect_means("[&a [1, &b 2], *a, *b, &a 3, *a]", "[[1, 2], [1, 2], 2, 3, 3]");
    expect_means("[&a [&a 1], *a]", "[[1], 1]");
}

Test(yaml, merges_keys_in_order_of_precedence) {
    expect_means("[&a {x: 1, y: 1}, &b {y: 2, z: 2}, {<<: [*a, *b], x: 3}]",
                 "[{x: 1, y: 1}, {y: 2, z: 2}, {x: 3, y: 1, z: 2}]");
    expect_means("[&a {<<: {x: 1}}, {y: 2, <<: *a}]", "[{x: 1}, {y: 2, x: 1}]");
}

Test(yaml, names_the_place_and_cause_of_a_fault) {
    const char *cases[][2] = {
        {"a:\n  b: 1\n  c: 2\n  b: 3\n", "test.yaml:4:3: a.b: duplicate key; it is on line 2"},
        {"a: &x [1, *x]\n", "test.yaml:1:11: a[1]: the alias *x makes a cycle"},
        {"a: *y\n", "test.yaml:1:4: a: the alias *y has no anchor"},
        {"a: 1\n---\nb: 2\n", "test.yaml:2:1: a second document"},
        {"a: \"x\\0y\"\n", "test.yaml:1:4: a: text may not hold a NUL"},
        {"a: 1\nb: \x01\n", "test.yaml:2:4: not YAML text"},
        {"a: 1\nb: caf\xe9\n", "test.yaml:2:4: b: 'caf\xef\xbf\xbd' is not UTF-8"},
        {"a:\n  b: 1\n\tc: 2\n", "test.yaml:3:1: a.b: indented with a tab"},
        {"a: [1, 2\nb: 3\n", "test.yaml:2:2: a[2]: not valid YAML"},
        {"{[1]: 2}\n", "test.yaml:1:2: a key must be a word"},
        {"a: {<<: 1}\n", "test.yaml:1:9: a: << merges a map"},
        {"", "test.yaml:1:1: must be a config, with the keys model and sensor, not empty"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        test_expect_error(test_refusal("%s", cases[i][0]), SPL_BAD_INPUT, cases[i][1]);
    }
}

Test(yaml, refuses_a_nul_byte) {
    const char text[] = "a: 1\nb: 2\0\nc: 3\n";
    spl_config *config = NULL;
    spl_error error;
    spl_config_parse(text, sizeof text - 1, "test.yaml", &config, &error);
    cr_expect_null(config);
    test_expect_error(error, SPL_BAD_INPUT, "test.yaml:2:5: not YAML text");
}
