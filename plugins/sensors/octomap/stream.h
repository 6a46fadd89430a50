/* A tree as the bytes that liboctomap reads: from a file, or made from boxes. */
#ifndef SPL_OCTOMAP_STREAM_H
#define SPL_OCTOMAP_STREAM_H

#include "plugins/sensors/cells/cells.h"
#include "plugins/sensors/octomap/octree.h"

/* A voxel's key along an axis is its coordinate, in voxels, plus TREE_MIDDLE. */
enum { TREE_SIDE = 65536, TREE_MIDDLE = TREE_SIDE / 2, TREE_NODE_LIMIT = 50000000 };

/* The two bits that a .bt has for each child of a node. */
enum { CHILD_UNKNOWN, CHILD_FREE, CHILD_OCCUPIED, CHILD_INNER };

typedef struct tree_stream {
    void *block; /* holds the bytes; the caller's to release, even after a failure */
    const char *bytes;
    size_t size;
    octree_encoding encoding;
    double resolution;
    uint64_t nodes;
    uint64_t leaves;
    spl_range keys; /* around the leaves, if there are any */
} tree_stream;

/* The keys that a node's child spans. */
static inline spl_range tree_child_keys(const spl_range *parent, unsigned index) {
    const int32_t half = spl_range_side(parent, 0) / 2;
    spl_range keys;
    for (size_t axis = 0; axis < 3; axis++) {
        keys.min[axis] = parent->min[axis] + (index >> axis & 1 ? half : 0);
        keys.max[axis] = keys.min[axis] + half - 1;
    }
    return keys;
}

static inline spl_range tree_root_keys(void) {
    return (spl_range){{0, 0, 0}, {TREE_SIDE - 1, TREE_SIDE - 1, TREE_SIDE - 1}};
}

static inline void tree_count_leaf(tree_stream *stream, const spl_range *keys) {
    stream->keys = stream->leaves++ ? spl_range_union(stream->keys, keys) : *keys;
    stream->nodes++;
}

/* Each takes a zeroed stream, and gives a sound one. */
bool tree_stream_from_file(tree_stream *stream, spl_host *host, const spl_value *file);
bool tree_stream_from_boxes(tree_stream *stream, spl_host *host, const spl_value *boxes,
                            double resolution);

#endif
