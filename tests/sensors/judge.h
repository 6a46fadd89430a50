/* Judging a sensor by brute force over the cells of the map that it should hold. Each function
 * fails the test at the first wrong answer. */
#ifndef TESTS_SENSORS_JUDGE_H
#define TESTS_SENSORS_JUDGE_H

#include "tests/geometry/cases.h"
#include "tests/sensors/dense.h"
#include "tests/sensors/probe.h"

#include <sparseplan/planner.h>

/* The centre of every cell, and of those around the map. */
void judge_cells(probe *sensor, const dense_map *map);

/* One sweep, whose piece is in the map's frame. It says whether there was a hit. */
bool judge_sweep(probe *sensor, const dense_map *map, const spl_body *body, const spl_piece *piece,
                 uint64_t seed);

/* Seeded lines, arcs and turns in place. Many run along the cells' faces and edges, or through
 * their corners, exactly or a few margins off. */
void judge_sweeps(probe *sensor, const dense_map *map, case_body_kind kind, uint64_t count);

/* Rays between all pairs of points at the corners, edges, faces and centres of cells around one. */
void judge_rays_around(probe *sensor, const dense_map *map, const int cell[3]);

/* Blocks the cells of a free map that a survey of everything covers. */
void judge_copy(probe *sensor, dense_map *map);

/* Surveys of everything, and of seeded regions. */
void judge_surveys(probe *sensor, const dense_map *map);

/* How near a polyline, whose states have `size` numbers, comes to the obstacles. Any answer above
 * `enough` is as good as another. */
double judge_clearance(const dense_map *map, const spl_result *result, size_t size, double enough);

#endif
