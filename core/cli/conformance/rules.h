/* The rules of each kind of plugin. Each function tests the harness's instance against its set. */
#ifndef SPL_CLI_CONFORMANCE_RULES_H
#define SPL_CLI_CONFORMANCE_RULES_H

#include "core/cli/conformance/trial.h"

void cli_try_model_motions(cli_trial *trial);
void cli_try_model_states(cli_trial *trial);
void cli_try_searcher(cli_trial *trial);
void cli_try_sensor(cli_trial *trial);

#endif
