/* From a suite's settings to a planner's world. */
#ifndef SPL_CLI_BENCH_SETTINGS_H
#define SPL_CLI_BENCH_SETTINGS_H

#include "core/cli/bench/suite.h"

/* Takes one setting: a dotted key, and its value as YAML on one line. */
typedef bool (*bench_setting_sink)(void *context, const char *key, const char *value,
                                   spl_error *error);

/* Visits the suite's settings and then the planner's, which override them. */
bool bench_visit_settings(const bench_suite *suite, const bench_planner *planner,
                          bench_setting_sink sink, void *context, spl_error *error);

/* The config of a problem, with those settings and then the command line's. Destroy it even after
 * a failure. Safe on several threads at once. */
bool bench_config(const bench_suite *suite, const bench_planner *planner, size_t problem,
                  spl_config **config, spl_error *error);

/* A path that the suite names, as seen from the current directory, with a NUL after it. */
void bench_put_path(cli_text *text, const bench_suite *suite, const char *path);

/* Puts the position of a value in the suite, and its key, before the message. Returns false. */
bool bench_locate_error(const bench_suite *suite, const spl_value *value, const char *key,
                        spl_error *error);

#endif
