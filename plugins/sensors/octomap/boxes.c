/* Making a tree from boxes, from the root down, so that the inside of a box is a few large leaves.
 */
#include "plugins/sensors/input/values.h"
#include "plugins/sensors/octomap/stream.h"

#include <math.h>

/* In voxels, more than the rounding of any coordinate in a tree. */
#define VOXEL_ROUNDING 1e-9

typedef struct builder {
    tree_stream *stream;
    spl_host *host;
    const spl_value *where;
    SPL_ARRAY(spl_range) boxes; /* a stack: for each node being built, those that meet it */
    SPL_ARRAY(uint8_t) bytes;
} builder;

/* A box takes every voxel that it overlaps by more than rounding, and always at least one. */
static bool read_box(builder *build, const spl_value *value) {
    spl_host *host = build->host;
    double ends[6];
    if (!spl_value_numbers(host, value, "[xmin, ymin, zmin, xmax, ymax, zmax]", 6, ends)) {
        return false;
    }
    spl_range *keys = SPL_PUSH(host, &build->boxes);
    if (!keys) {
        return false;
    }
    const double resolution = build->stream->resolution;
    for (size_t axis = 0; axis < 3; axis++) {
        if (ends[axis] > ends[axis + 3]) {
            return host->fail(host, SPL_BAD_INPUT, value, "%cmin is above %cmax", "xyz"[axis],
                              "xyz"[axis]);
        }
        const double first = floor(ends[axis] / resolution + VOXEL_ROUNDING);
        const double last = fmax(ceil(ends[axis + 3] / resolution - VOXEL_ROUNDING) - 1, first);
        if (first < -TREE_MIDDLE || last >= TREE_MIDDLE) {
            return host->fail(host, SPL_BAD_INPUT, value,
                              "is beyond the tree's range, %d voxels from the origin", TREE_MIDDLE);
        }
        keys->min[axis] = (int32_t)first + TREE_MIDDLE;
        keys->max[axis] = (int32_t)last + TREE_MIDDLE;
    }
    return true;
}

/* Says what a node is, given the boxes from `first` up, and pushes those that meet it. */
static unsigned classify_node(builder *build, size_t first, const spl_range *keys) {
    const size_t end = build->boxes.count;
    for (size_t i = first; i < end; i++) {
        const spl_range *box = &build->boxes.items[i];
        if (spl_ranges_meet(box, keys)) {
            const spl_range part = spl_range_within(*box, keys);
            if (memcmp(&part, keys, sizeof part) == 0) {
                return CHILD_OCCUPIED;
            }
            build->boxes.items[build->boxes.count++] = part;
        }
    }
    return build->boxes.count > end ? CHILD_INNER : CHILD_UNKNOWN;
}

static bool build_node(builder *build, size_t first, const spl_range *keys) {
    spl_host *host = build->host;
    const size_t at = build->bytes.count;
    const size_t end = build->boxes.count;
    if (++build->stream->nodes > TREE_NODE_LIMIT) {
        return host->fail(host, SPL_BAD_INPUT, build->where,
                          "need more than the limit of %d nodes; choose a coarser resolution",
                          TREE_NODE_LIMIT);
    }
    if (!SPL_RESERVE(host, &build->bytes, at + 2) ||
        !SPL_RESERVE(host, &build->boxes, 2 * end - first)) {
        return false;
    }
    build->bytes.count += 2;
    unsigned children = 0;
    for (unsigned i = 0; i < 8; i++) {
        const spl_range child = tree_child_keys(keys, i);
        const unsigned kind = classify_node(build, first, &child);
        if (kind == CHILD_OCCUPIED) {
            tree_count_leaf(build->stream, &child);
        } else if (kind == CHILD_INNER && !build_node(build, end, &child)) {
            return false;
        }
        build->boxes.count = end;
        children |= kind << 2 * i;
    }
    build->bytes.items[at] = (uint8_t)children;
    build->bytes.items[at + 1] = (uint8_t)(children >> 8);
    return true;
}

bool tree_stream_from_boxes(tree_stream *stream, spl_host *host, const spl_value *boxes,
                            double resolution) {
    stream->encoding = OCTREE_BINARY;
    stream->resolution = resolution;
    builder build = {.stream = stream, .host = host, .where = boxes};
    bool built = true;
    for (size_t i = 0; built && i < boxes->count; i++) {
        built = read_box(&build, &boxes->items[i]);
    }
    const spl_range root = tree_root_keys();
    built = built && (boxes->count == 0 || build_node(&build, 0, &root));
    SPL_RELEASE(host, &build.boxes);
    stream->block = build.bytes.items;
    stream->bytes = stream->block;
    stream->size = build.bytes.count;
    return built;
}
