/* Counted memory, failures and limits. */
#include "core/base/services.h"
#include "tests/support/files.h"
#include "tests/support/worlds.h"

#include <criterion/criterion.h>

static spl_services services;
static spl_host *const host = &services.host;

static void begin(void) { spl_services_init(&services); }

TestSuite(services, .init = begin);

Test(services, counts_what_is_held) {
    char *block = host->resize(host, NULL, 10, 8);
    cr_expect_eq((uintptr_t)block % _Alignof(max_align_t), 0);
    cr_expect_eq(services.memory, 80);
    block = host->resize(host, block, 3, 8);
    cr_expect_eq(services.memory, 24);
    cr_expect_null(host->resize(host, block, 0, 0));
    cr_expect_eq(services.memory, 0);
    cr_expect_not(host->should_stop(host));
}

Test(services, keeps_the_block_at_the_memory_limit) {
    spl_services_begin(&services, INFINITY, 100);
    char *block = host->resize(host, NULL, 100, 1);
    block[99] = 'x';
    cr_expect_null(host->resize(host, block, 101, 1));
    cr_expect_eq(block[99], 'x');
    cr_expect_eq(services.error.status, SPL_MEMORY_LIMIT);
    cr_expect(host->should_stop(host));
    spl_free(host, block);
}

Test(services, refuses_a_size_that_overflows) {
    cr_expect_null(host->resize(host, NULL, SIZE_MAX / 2 + 2, 2));
    test_expect_error(services.error, SPL_SYSTEM_ERROR, "out of memory");
}

Test(services, keeps_the_first_failure) {
    cr_expect_not(host->fail(host, SPL_BAD_INPUT, NULL, "first %d", 1));
    host->fail(host, SPL_SYSTEM_ERROR, NULL, "second");
    spl_error error;
    cr_expect_eq(spl_services_report(&services, &error), SPL_BAD_INPUT);
    cr_expect_str_eq(error.message, "first 1");
}

Test(services, never_takes_a_failure_for_success) {
    host->fail(host, SPL_OK, NULL, "all is well");
    cr_expect_eq(services.error.status, SPL_PLUGIN_ERROR);
}

Test(services, keeps_messages_printable) {
    host->fail(host, SPL_BAD_INPUT, NULL, "a\033[2J\n\xe9 \xc3\xa9%1010s\xe2\x82\xac", "");
    cr_expect_str_eq(services.error.message, test_format("a?[2J?? \xc3\xa9%1010s\xe2\x82\xac", ""));
    begin();
    host->fail(host, SPL_BAD_INPUT, NULL, "%1022s\xe2\x82\xac", "");
    cr_expect_str_eq(services.error.message, test_format("%1022s?", ""));
}

Test(services, stops_at_the_deadline) {
    spl_services_begin(&services, spl_seconds() + 1000, SIZE_MAX);
    cr_expect_not(host->should_stop(host));
    spl_services_begin(&services, spl_seconds(), SIZE_MAX);
    cr_expect(host->should_stop(host));
    cr_expect_eq(services.error.status, SPL_TIME_LIMIT);
}

Test(services, spends_a_cancellation_once) {
    services.cancelled = true;
    spl_services_begin(&services, INFINITY, SIZE_MAX);
    cr_expect(host->should_stop(host));
    cr_expect_eq(services.error.status, SPL_CANCELLED);
    spl_services_begin(&services, INFINITY, SIZE_MAX);
    cr_expect_not(host->should_stop(host));
}
