/* liboctomap's trees, for C. Nothing here throws or prints. */
#ifndef SPL_OCTOMAP_OCTREE_H
#define SPL_OCTOMAP_OCTREE_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct octree octree;
typedef struct octree_node octree_node;

/* How a file stores its nodes: a .bt, or an .ot without colours or with them. */
typedef enum octree_encoding { OCTREE_BINARY, OCTREE_FULL, OCTREE_COLOUR } octree_encoding;

/* Reads the nodes that follow a file's header, which must be sound: liboctomap's readers check
 * nothing. A size of 0 makes an empty tree. NULL if there is no memory. */
octree *octree_read(octree_encoding encoding, double resolution, const char *bytes, size_t size);

void octree_destroy(octree *tree);

/* A node that is NULL is unknown space. */
const octree_node *octree_root(const octree *tree);

/* Bit i of `index` picks the upper half along axis i. */
const octree_node *octree_child(const octree *tree, const octree_node *node, unsigned index);

bool octree_is_leaf(const octree *tree, const octree_node *node);

/* Of an inner node: whether any leaf below it is. */
bool octree_is_occupied(const octree *tree, const octree_node *node);

#ifdef __cplusplus
}
#endif

#endif
