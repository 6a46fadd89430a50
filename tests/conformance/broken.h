/* A broken plugin is one of the examples with the fault that $BROKEN_BY names. The build renames
 * the example's entry point. */
#ifndef TESTS_CONFORMANCE_BROKEN_H
#define TESTS_CONFORMANCE_BROKEN_H

#undef spl_plugin_entry

#include <sparseplan/plugin.h>

#include <stdlib.h>
#include <string.h>

const spl_plugin *sound_plugin_entry(void);

static inline bool broken_by(const char *fault) {
    const char *chosen = getenv("BROKEN_BY");
    return chosen && strcmp(chosen, fault) == 0;
}

#endif
