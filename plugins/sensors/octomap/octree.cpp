/* The wrapper around liboctomap. It calls only the readers of nodes, as those of whole files write
 * to standard error even when all is well. */
#include "plugins/sensors/octomap/octree.h"

#include <octomap/ColorOcTree.h>
#include <octomap/OcTree.h>

#include <istream>
#include <memory>

/* A ColorOcTree is no OcTree, but its nodes are OcTreeNodes, and a tree looks at any node alike. */
struct octree {
    octomap::OcTree plain;
    octomap::ColorOcTree coloured;

    explicit octree(double resolution) : plain(resolution), coloured(resolution) {}
};

namespace {

struct byte_buffer : std::streambuf {
    byte_buffer(const char *bytes, size_t size) {
        char *first = const_cast<char *>(bytes);
        setg(first, first, first + size);
    }
};

const octomap::OcTreeNode *unwrap(const octree_node *node) {
    return reinterpret_cast<const octomap::OcTreeNode *>(node);
}

const octree_node *wrap(const octomap::OcTreeNode *node) {
    return reinterpret_cast<const octree_node *>(node);
}

/* An .ot holds its inner nodes as they were saved, which may be stale. */
template <class Node>
void read_full(octomap::OccupancyOcTreeBase<Node> &tree, std::istream &stream) {
    tree.readData(stream);
    tree.updateInnerOccupancy();
}

} // namespace

octree *octree_read(octree_encoding encoding, double resolution, const char *bytes, size_t size) {
    try {
        auto tree = std::make_unique<octree>(resolution);
        if (size == 0) {
            return tree.release();
        }
        byte_buffer buffer(bytes, size);
        std::istream stream(&buffer);
        if (encoding == OCTREE_BINARY) {
            tree->plain.readBinaryData(stream);
        } else if (encoding == OCTREE_FULL) {
            read_full(tree->plain, stream);
        } else {
            read_full(tree->coloured, stream);
        }
        return tree.release();
    } catch (...) {
        return nullptr;
    }
}

void octree_destroy(octree *tree) { delete tree; }

const octree_node *octree_root(const octree *tree) {
    return tree->plain.getRoot() ? wrap(tree->plain.getRoot()) : wrap(tree->coloured.getRoot());
}

const octree_node *octree_child(const octree *tree, const octree_node *node, unsigned index) {
    return tree->plain.nodeChildExists(unwrap(node), index)
               ? wrap(tree->plain.getNodeChild(unwrap(node), index))
               : nullptr;
}

bool octree_is_leaf(const octree *tree, const octree_node *node) {
    return !tree->plain.nodeHasChildren(unwrap(node));
}

bool octree_is_occupied(const octree *tree, const octree_node *node) {
    return tree->plain.isNodeOccupied(unwrap(node));
}
