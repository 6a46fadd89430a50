/* The record of where the sensor has looked, for pictures and for the paper's "area sensed". */
#ifndef SPL_SCENE_SENSING_LOG_H
#define SPL_SCENE_SENSING_LOG_H

#include "core/base/array.h"
#include "core/base/table.h"
#include "core/host/world.h"

/* A zeroed log is empty. */
typedef struct spl_sensing_log {
    bool keeps_pieces;
    SPL_ARRAY(spl_piece) pieces;
    spl_table cells; /* of side options.sensed_cell, if that is set */
} spl_sensing_log;

static inline bool spl_sensing_log_is_on(const spl_sensing_log *log, const spl_world *world) {
    return log->keeps_pieces || world->options.sensed_cell > 0;
}

/* Notes pieces that were sensed, the last of them only up to `fraction`. False after a failure or a
 * limit. */
bool spl_sensing_log_add(spl_sensing_log *log, spl_host *host, const spl_world *world,
                         const spl_piece *pieces, size_t count, double fraction);

void spl_sensing_log_clear(spl_sensing_log *log);
void spl_sensing_log_release(spl_sensing_log *log, spl_host *host);

#endif
