/* The clearance map: how far the bare body is from the obstacles, wherever it is asked.
 *
 * Space is cut into tiles, and a tile's obstacles are sensed when it is first asked about, so only
 * what is near a candidate path is read. A tile is cut into buckets, each of which lists the
 * obstacles that can be nearest to a body within it. All is dropped when the scene changes. */
#ifndef SPL_SCENE_CLEARANCE_H
#define SPL_SCENE_CLEARANCE_H

#include "core/geometry/separation.h"
#include "core/planner/scene/scene.h"

/* A zeroed map is ready for spl_clearance_fit(). */
typedef struct spl_clearance_map {
    spl_scene *scene;
    uint64_t revision; /* the scene's, of which this is a map */
    spl_footprint footprint;
    double side;    /* of a bucket */
    double horizon; /* no greater clearance is measured */
    spl_table tile_ids;
    uint64_t last_key;  /* the tile that was last asked about, */
    uint32_t last_tile; /* or SPL_ABSENT */
    SPL_ARRAY(struct spl_clearance_tile) tiles;
    SPL_ARRAY(struct spl_listed_obstacle) listed;
    SPL_ARRAY(struct spl_near_obstacle) obstacles;
    SPL_ARRAY(spl_shape) shapes; /* those of them that are not boxes */
} spl_clearance_map;

/* Suits the map to the scene as it now is. Call it after any change, before it is asked. */
void spl_clearance_fit(spl_clearance_map *map, spl_scene *scene);
void spl_clearance_release(spl_clearance_map *map, spl_host *host);

/* Of a body that touches nothing, up to the horizon. A failure is left in the scene. */
double spl_clearance_of(spl_clearance_map *map, const double position[3], spl_vec facing);

/* How far a position is from the obstacles, up to the horizon and the body's reach. `away`, if not
 * NULL, gets the unit direction in which that grows, or zeros. */
double spl_clearance_of_point(spl_clearance_map *map, const double position[3], double away[3]);

#endif
