/* The pillar sensor, which presses Ctrl-C in the call of sense() that $INTERRUPT_AT numbers. The
 * build renames the example's entry point. */
#undef spl_plugin_entry

#include <sparseplan/sensor.h>

#include <signal.h>
#include <stdlib.h>

const spl_plugin *pillar_entry(void);

static spl_sensed sense(const void *self, void *session, const spl_body *body,
                        const spl_piece *pieces, size_t count, spl_hit *hit) {
    static long calls;
    const char *chosen = getenv("INTERRUPT_AT");
    if (chosen && ++calls == strtol(chosen, NULL, 10)) {
        raise(SIGINT);
    }
    return ((const spl_sensor *)pillar_entry())->sense(self, session, body, pieces, count, hit);
}

const spl_plugin *spl_plugin_entry(void) {
    static spl_sensor table;
    table = *(const spl_sensor *)pillar_entry();
    table.plugin.name = "interrupter";
    table.sense = sense;
    return &table.plugin;
}
