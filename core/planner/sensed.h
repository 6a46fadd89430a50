/* The record of where the sensor has looked, for pictures and for the paper's "area sensed". */
#ifndef SPL_PLANNER_SENSED_H
#define SPL_PLANNER_SENSED_H

#include "core/planner/scene.h"

/* Notes the pieces that were just sensed, as far as `scene->hit_piece` and `hit_fraction`. */
bool spl_note_sensed(spl_scene *scene, const spl_piece *pieces);

#endif
