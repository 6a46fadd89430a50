/* A sensor with a session open, as a planner holds it. */
#ifndef TESTS_SENSORS_PROBE_H
#define TESTS_SENSORS_PROBE_H

#include "tests/support/worlds.h"

typedef struct probe {
    spl_world *world;
    spl_services services;
    void *session;
    const char *warnings; /* a line for each that loading gave */
} probe;

/* Takes the config, and destroys it. The test fails if it is refused. */
probe *probe_open(spl_config *config);

/* The same for a point that moves in so many dimensions, from the config's `sensor` section. */
probe *probe_load(size_t dimensions, const char *format, ...) SPL_PRINTF(2, 3);

/* The test fails if the session has not released all its memory. */
void probe_close(probe *sensor);

spl_sensed probe_sense(probe *sensor, const spl_body *body, const spl_piece *pieces, size_t count,
                       spl_hit *hit);

/* Whether a point, in the config's coordinates, is in an obstacle. */
bool probe_is_blocked(probe *sensor, double x, double y, double z);

void probe_forget(probe *sensor, const spl_box *region);

uint64_t probe_data_read(const probe *sensor);

/* The test fails unless the `sensor` section is refused as bad input, with these words. */
void probe_expect_refusal(const char *section, const char *words);

#endif
