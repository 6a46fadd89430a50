/* The record of where the sensor has looked. */
#include "core/planner/scene/sensing_log.h"

#include "core/base/tuning.h"
#include "core/geometry/piece.h"
#include "core/geometry/vector.h"

static uint64_t cell_key(const int64_t cell[3], size_t dimensions) {
    const unsigned bits = dimensions == 3 ? 21 : 32;
    uint64_t key = 0;
    for (size_t axis = 0; axis < dimensions; axis++) {
        key = key << bits | ((uint64_t)cell[axis] & ((UINT64_C(1) << bits) - 1));
    }
    return key;
}

/* Marks every cell that the line passes through. Cells are aligned to the config's origin. */
static bool mark_line(spl_table *cells, spl_host *host, const spl_world *world,
                      const spl_piece *line) {
    const size_t dimensions = world->info.dimensions;
    const double side = world->options.sensed_cell;
    int64_t cell[3] = {0};
    double next[3] = {INFINITY, INFINITY, INFINITY}; /* the fraction at which each axis steps */
    double span[3] = {0};
    for (size_t axis = 0; axis < dimensions; axis++) {
        const double at = (line->from[axis] + world->sensor_info.origin[axis]) / side;
        cell[axis] = (int64_t)spl_clamp(floor(at), -1e18, 1e18);
        span[axis] = (line->to[axis] - line->from[axis]) / side;
        if (span[axis] != 0) {
            next[axis] = (floor(at) + (span[axis] > 0) - at) / span[axis];
        }
    }
    for (size_t marked = 1; spl_table_at(cells, host, cell_key(cell, dimensions)); marked++) {
        size_t axis = next[1] < next[0];
        axis = next[2] < next[axis] ? 2 : axis;
        if (next[axis] >= 1) {
            return true;
        }
        if (marked % SPL_POLLS_IN_CLOCK_READ == 0 && host->should_stop(host)) {
            break;
        }
        cell[axis] += span[axis] > 0 ? 1 : -1;
        next[axis] += 1 / fabs(span[axis]);
    }
    return false;
}

static bool mark_piece(spl_table *cells, spl_host *host, const spl_world *world,
                       const spl_piece *piece) {
    const int chords = 1 + (int)(spl_min(fabs(piece->turn), SPL_TAU) / SPL_LOG_CHORD_TURN);
    for (int i = 0; i < chords; i++) {
        const spl_piece chord = spl_piece_part(piece, (double)i / chords, (i + 1.0) / chords);
        if (!mark_line(cells, host, world, &chord)) {
            return false;
        }
    }
    return true;
}

bool spl_sensing_log_add(spl_sensing_log *log, spl_host *host, const spl_world *world,
                         const spl_piece *pieces, size_t count, double fraction) {
    for (size_t i = 0; i < count; i++) {
        const spl_piece part = spl_piece_part(&pieces[i], 0, i + 1 == count ? fraction : 1);
        if (world->options.sensed_cell > 0 && !mark_piece(&log->cells, host, world, &part)) {
            return false;
        }
        if (log->keeps_pieces) {
            spl_piece *kept = SPL_PUSH(host, &log->pieces);
            if (!kept) {
                return false;
            }
            *kept = part;
        }
    }
    return true;
}

void spl_sensing_log_clear(spl_sensing_log *log) {
    log->pieces.count = 0;
    spl_table_clear(&log->cells);
}

void spl_sensing_log_release(spl_sensing_log *log, spl_host *host) {
    SPL_RELEASE(host, &log->pieces);
    spl_table_release(&log->cells, host);
}
