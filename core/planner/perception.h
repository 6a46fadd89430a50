/* Simulated perception: what a robot with a limited view would learn of the map from a position. */
#ifndef SPL_PLANNER_PERCEPTION_H
#define SPL_PLANNER_PERCEPTION_H

#include "core/planner/scene/scene.h"

/* A zeroed perception has seen nothing. */
typedef struct spl_perception {
    spl_table seen; /* the tiles and the circles */
} spl_perception;

/* Whether the range can be used there. If not, the scene has the reason. */
bool spl_perception_accepts(const spl_scene *scene, const double position[3], double range);

/* Gives the parts of the sensor's obstacles that are within range, and were not before. */
void spl_perceive(spl_perception *perception, spl_scene *scene, const double position[3],
                  double range, spl_shape_sink sink, void *context);

void spl_perception_forget(spl_perception *perception);
void spl_perception_release(spl_perception *perception, spl_host *host);

#endif
