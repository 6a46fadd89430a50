/* The rules of each kind of plugin. Each function tests the harness's instance against its set. */
#ifndef SPL_CLI_CONFORMANCE_RULES_H
#define SPL_CLI_CONFORMANCE_RULES_H

#include "core/cli/conformance/harness.h"

void cli_test_model_motions(cli_harness *harness);
void cli_test_model_states(cli_harness *harness);
void cli_test_model_scenes(cli_harness *harness);
void cli_test_searcher(cli_harness *harness);
void cli_test_sensor(cli_harness *harness);
void cli_test_sensor_costs(cli_harness *harness);

#endif
