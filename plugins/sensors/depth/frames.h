/* Posed depth images from one camera, and where their pixels land among the voxels. */
#ifndef SPL_DEPTH_FRAMES_H
#define SPL_DEPTH_FRAMES_H

#include "plugins/sensors/cells/cells.h"
#include "plugins/sensors/image/image.h"

/* The greatest value that is a reading. Cameras write 65535, like 0, where they have none. */
enum { DEPTH_FARTHEST = UINT16_MAX - 1 };

typedef struct depth_frame {
    spl_image image;
    double position[3]; /* of the camera, in the config's coordinates */
    double rotation[4]; /* camera to world, as a unit quaternion: x, y, z, w */
    double axes[3][3];  /* the camera's, in the world */
    double eye[3];      /* the position, in cells */
    /* Along each of the world's axes, a pixel lands value * (gradient . (u, v, 1)) cells from the
     * eye. */
    double gradients[3][3];
} depth_frame;

typedef struct depth_map {
    spl_cell_map cells;
    double first_voxel[3]; /* cell 0, counted in voxels from the world's origin */
    double rounding;       /* in cells, the most by which it can move where a pixel lands */
    double depth_scale;
    double focal[2];
    double centre[2];
    int32_t size[2]; /* of every image */
    SPL_ARRAY(depth_frame) frames;
} depth_map;

/* The pixels that can land in a range of cells: a rectangle, and the values that they can have. */
typedef struct depth_window {
    int32_t min[2];
    int32_t max[2];
    uint16_t nearest; /* never 0 */
    uint16_t farthest;
} depth_window;

/* Loads the frames and sets the extent, in a map that has its resolution and depth scale. */
bool depth_load(depth_map *map, spl_host *host, const spl_value *intrinsics,
                const spl_value *frames);

/* Turns a vector from a camera's frame to the world's. */
void depth_rotate(const depth_frame *frame, double vector[3]);

/* The point, in the config's coordinates, where a pixel with the given value lands. */
void depth_point(const depth_map *map, const depth_frame *frame, int32_t u, int32_t v,
                 uint32_t value, double point[3]);

/* The cell of that point. */
void depth_cell(const depth_map *map, const depth_frame *frame, int32_t u, int32_t v,
                uint32_t value, int32_t cell[3]);

/* False if no pixel of the frame can land in the range. */
bool depth_window_of(const depth_map *map, const depth_frame *frame, const spl_range *range,
                     depth_window *window);

#endif
