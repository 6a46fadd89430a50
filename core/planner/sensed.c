/* The record of where the sensor has looked. */
#include "core/planner/sensed.h"

#include "core/geometry/piece.h"
#include "core/geometry/vector.h"

/* Arcs are followed as chords of this many radians, which stray by 0.02% of the radius. */
#define CHORD_TURN 0.04

static bool mark_cell(spl_scene *scene, const int64_t cell[3]) {
    const unsigned bits = scene->dimensions == 3 ? 21 : 32;
    uint64_t key = 0;
    for (size_t axis = 0; axis < scene->dimensions; axis++) {
        key = key << bits | ((uint64_t)cell[axis] & ((UINT64_C(1) << bits) - 1));
    }
    return !spl_scene_halted(scene) && spl_table_at(&scene->senses->cells, scene->host, key);
}

/* Marks every cell that the line passes through. Cells are aligned to the config's origin. */
static bool mark_line(spl_scene *scene, const double from[3], const double to[3]) {
    const double side = scene->world->options.sensed_cell;
    int64_t cell[3] = {0};
    double next[3] = {INFINITY, INFINITY, INFINITY}; /* the fraction at which each axis steps */
    double span[3] = {0};
    for (size_t axis = 0; axis < scene->dimensions; axis++) {
        const double at = (from[axis] + scene->world->sensor_info.origin[axis]) / side;
        cell[axis] = (int64_t)spl_clamp(floor(at), -1e18, 1e18);
        span[axis] = (to[axis] - from[axis]) / side;
        if (span[axis] != 0) {
            next[axis] = (floor(at) + (span[axis] > 0) - at) / span[axis];
        }
    }
    while (mark_cell(scene, cell)) {
        size_t axis = next[1] < next[0];
        axis = next[2] < next[axis] ? 2 : axis;
        if (next[axis] >= 1) {
            return true;
        }
        cell[axis] += span[axis] > 0 ? 1 : -1;
        next[axis] += 1 / fabs(span[axis]);
    }
    return false;
}

static bool mark_piece(spl_scene *scene, const spl_piece *piece) {
    const int chords = 1 + (int)(spl_min(fabs(piece->turn), SPL_TAU) / CHORD_TURN);
    for (int i = 0; i < chords; i++) {
        const spl_piece chord = spl_piece_part(piece, (double)i / chords, (i + 1.0) / chords);
        if (!mark_line(scene, chord.from, chord.to)) {
            return false;
        }
    }
    return true;
}

bool spl_note_sensed(spl_scene *scene, const spl_piece *pieces) {
    for (size_t i = 0; i <= scene->hit_piece; i++) {
        const spl_piece part =
            spl_piece_part(&pieces[i], 0, i == scene->hit_piece ? scene->hit_fraction : 1);
        if (scene->world->options.sensed_cell > 0 && !mark_piece(scene, &part)) {
            return false;
        }
        if (scene->senses->recording) {
            spl_piece *kept = SPL_PUSH(scene->host, &scene->senses->swept);
            if (!kept) {
                return false;
            }
            *kept = part;
        }
    }
    return true;
}
