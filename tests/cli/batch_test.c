/* sparseplan batch, and the files of queries that it reads. */
#include "tests/cli/shell.h"
#include "tests/support/random.h"

#include <stdio.h>

TestSuite(batch, .init = write_box_world);

enum { QUERY_COUNT = 50 };

static void write_office_queries(void) {
    test_random random = {5};
    const char *text = "";
    for (size_t i = 0; i < 2 * QUERY_COUNT; i++) {
        const double x = test_uniform(&random, 1, 25);
        const double y = test_uniform(&random, 1, 13);
        text = test_format("%s%g %g%s", text, x, y, i % 2 ? "\n" : " ");
    }
    test_write("office.txt", "%s", text);
}

/* The answers in the office, without their times. */
static const char *run_office_queries(const char *options) {
    return shell("sparseplan batch \"$CONFIGS/office.yaml\" --queries office.txt --format json %s "
                 "%s |"
                 "sed 's/_ms\": [0-9.]*//g'",
                 PATIENTLY, options)
        .out;
}

Test(batch, jobs_and_shards_give_the_same_answers) {
    write_office_queries();
    const char *whole = run_office_queries("");
    cr_assert_eq(count_of(whole, "\n"), QUERY_COUNT);
    cr_assert_gt(count_of(whole, "solved"), 10);
    cr_expect(strcmp(run_office_queries("--jobs 3"), whole) == 0);
    const char *joined = "";
    for (int shard = 1; shard <= 3; shard++) {
        const char *part = run_office_queries(test_format("--shard %d/3", shard));
        cr_expect(count_of(part, "\n") == 16 || count_of(part, "\n") == 17);
        joined = test_format("%s%s", joined, part);
    }
    cr_expect(strcmp(joined, whole) == 0);
}

Test(batch, only_reuse_keeps_what_was_found) {
    test_write("queries", "0 0 10 0\n0 0 3 4\n");
    const char *command = "sparseplan batch box.yaml --queries queries --format json";
    const spl_value *fresh = answer_of(shell("%s", command), 1);
    const spl_value *reused = answer_of(shell("%s --reuse", command), 1);
    cr_expect(number_of(fresh, "cost") == 5 && number_of(reused, "cost") == 5);
    cr_expect_eq(number_of(member_of(fresh, "stats"), "obstacles"), 0);
    cr_expect_gt(number_of(member_of(reused, "stats"), "obstacles"), 0);
}

Test(batch, unsolved_queries_are_answers) {
    const outcome got = shell("echo 5 0 10 0 | sparseplan batch box.yaml --queries -");
    expect_output(got, 0, "box.yaml query 1: start_blocked");
}

Test(batch, it_goes_on_after_a_bad_query_and_says_which) {
    static const char *const bad[] = {"0 0 ten 0",   "0 0 10",       "0 0 nan 0",
                                      "0,,10,0",     "0 0 1e300 0",  "0,5 0 10,5 0",
                                      "#N/A,0,10,0", "#DIV/0! 0 1 0"};
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        test_write("queries", "# errands\n0 0 10 0\n%s\n0 0 3 4\n", bad[i]);
        const outcome got = shell("sparseplan batch box.yaml --queries queries --format json");
        expect_message(got, 2, "queries:3:");
        expect_message(got, 2, "(query 2)");
        cr_expect_str_eq(text_of(answer_of(got, 1), "status"), "bad_input");
        cr_expect_eq(number_of(answer_of(got, 2), "cost"), 5);
    }
}

Test(batch, it_goes_on_after_a_bad_config) {
    const outcome got = shell("sparseplan batch absent.yaml box.yaml --format json --jobs 2");
    expect_message(got, 2, "absent.yaml");
    cr_expect_str_eq(text_of(answer_of(got, 0), "status"), "bad_input");
    cr_expect_float_eq(number_of(answer_of(got, 1), "cost"), 12, 1e-5);
}

Test(batch, each_json_line_names_its_config_and_query) {
    test_write("queries", "0 0 10 0\n0 0 ten 0\n5 0 10 0\n");
    const outcome got =
        shell("sparseplan batch ./box.yaml absent.yaml --queries queries --format json --jobs 2");
    for (size_t line = 0; line < 6; line++) {
        const spl_value *answer = answer_of(got, line);
        cr_expect_str_eq(text_of(answer, "config"), line < 3 ? "./box.yaml" : "absent.yaml");
        cr_expect_eq(number_of(answer, "query"), line % 3 + 1);
    }
    expect_output(shell("sparseplan batch box.yaml --format json"), 0,
                  "\"config\": \"box.yaml\", \"query\": 1}\n");
}

static void expect_the_two_queries(const char *form) {
    const outcome got = shell("sparseplan batch box.yaml --queries 'les requêtes' --format json");
    cr_assert(got.exit == 0 && count_of(got.out, "\n") == 2, "%s\n%s", form, got.err);
    cr_expect_float_eq(number_of(answer_of(got, 0), "cost"), 12, 1e-5, "%s", form);
    cr_expect_eq(number_of(answer_of(got, 1), "cost"), 2.5, "%s", form);
}

Test(batch, queries_are_read_as_people_save_them) {
    static const char *const forms[] = {
        "0 0 10 0\n0 0 1.5 -2",
        "\xEF\xBB\xBF"
        "0,0,10,0\r\n0,0,1.5,-2\r\n",
        "0\t0\t10\t0\r0\t0\t1.5\t-2\r",
        "# caf\xE9\n\n0, 0, 10, 0, 12.0, far # why\n,,,\n  0 0 +1.5e0 -2.\n\n",
        "Errands\nsx;sy;gx;gy\n0;0;10;0\n0;0;1,5;-2\n",
        "name,Goal X,Goal Y,Start X,Start Y\n\"a, b\",10,0,0,0\nc,\"1.5\",\xE2\x88\x92"
        "2,0,0\n",
        "version 1\n0\ta map.map\t9\t9\t0\t0\t10\t0\t12\n0\ta map.map\t9\t9\t0\t0\t1.5\t-2\t3\n",
    };
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
        test_write("les requêtes", "%s", forms[i]);
        expect_the_two_queries(forms[i]);
    }
    static const char *const encodings[] = {"UTF-16", "UTF-16BE", "UTF-32LE"};
    test_write("plain", "%s", forms[0]);
    for (size_t i = 0; i < sizeof encodings / sizeof *encodings; i++) {
        shell("iconv -f ASCII -t %s plain >'les requêtes'", encodings[i]);
        expect_the_two_queries(encodings[i]);
    }
}

Test(batch, a_3dscen_names_the_centres_of_voxels) {
    test_write("space.yaml", "model: {plugin: holonomic3d}\nsensor: {plugin: line_intersection}\n");
    test_write("a.3dscen", "version 1\n16rooms.3dmap\n0 0 0 1 2 2 3.14 1.05\n");
    expect_output(shell("sparseplan batch space.yaml --queries a.3dscen --format json"), 0,
                  "\"path\": [[0.5, 0.5, 0.5], [1.5, 2.5, 2.5]]");
}

Test(batch, a_file_that_holds_no_queries_is_refused) {
    test_write("empty", "sx,sy,gx,gy\n");
    expect_message(shell("sparseplan batch box.yaml --queries empty"), 2, "no queries");
    expect_message(shell("sparseplan batch box.yaml --queries \"$CONFIGS/office.png\""), 2,
                   "not a text file");
}

Test(batch, file_names_stay_text) {
    static const char name[] = "=a\"b,\\\n\xFF.yaml";
    cr_assert_eq(rename(test_path("box.yaml"), test_path(name)), 0);
    expect_output(shell("sparseplan batch *.yaml --format csv"), 0,
                  "\n\"'=a\"\"b,\\\n\xEF\xBF\xBD.yaml\",1,solved,");
    test_write(name, "model: 7\n");
    const outcome got = shell("sparseplan batch *.yaml --format json");
    cr_expect(count_of(got.out, "\n") == 1 && count_of(got.err, "\n") == 1);
    cr_expect(strstr(text_of(answer_of(got, 0), "message"), "=a\"b,\\"), "%s", got.out);
}

Test(batch, a_scenario_for_a_map_of_another_size_gets_a_warning) {
    test_write("a.map", "type octile\nheight 2\nwidth 3\nmap\n...\n...\n");
    const char *command =
        "sparseplan batch box.yaml --set 'sensor={plugin: grid, map: a.map}' --queries a.scen";
    test_write("a.scen", "version 1\n0\ta.map\t3\t2\t0\t0\t2\t0\t2\n");
    cr_expect_str_empty(shell("%s", command).err);
    test_write("a.scen",
               "version 1\n0\ta.map\t3\t2\t0\t0\t2\t0\t2\n0\tb.map\t2\t3\t0\t0\t1\t0\t1\n");
    expect_message(shell("%s", command), 0,
                   "a.scen:3: this scenario is for a map of 2 x 3, but the config's is 3 x 2");
}
