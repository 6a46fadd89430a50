/* A tree as a source of cells. */
#ifndef SPL_OCTOMAP_VOXELS_H
#define SPL_OCTOMAP_VOXELS_H

#include "plugins/sensors/octomap/stream.h"

typedef struct tree_map {
    spl_cell_map cells;
    octree *tree;
    bool unknown_blocks;

    /* Descents start here, and not at the root: the eight cubes of side `top_side` that make the
     * cube at cell 0, which holds the extent. Each is a node, or lies within a leaf. */
    const octree_node *tops[8];
    int32_t top_side;
} tree_map;

typedef struct tree_session {
    spl_cells cells;
    spl_table counted; /* the nodes larger than a brick that are in `data_read` */
} tree_session;

/* Fills in the rest of a map whose `tree`, read from the stream, and `unknown_blocks` are set. */
void tree_map_place(tree_map *map, const tree_stream *stream);

#endif
