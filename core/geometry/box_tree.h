/* An R-tree over boxes, each of which stands for a numbered item. It keeps them in single
 * precision, eight to a node, so that a node is tested with a few vector instructions; a walk may
 * therefore give items that just miss. A zeroed tree is empty and ready for use. */
#ifndef SPL_GEOMETRY_BOX_TREE_H
#define SPL_GEOMETRY_BOX_TREE_H

#include "core/base/array.h"
#include "core/base/table.h"
#include "core/geometry/sweep.h"

#define SPL_TREE_WIDTH 8

/* A split leaves at least three entries on each side, and there are fewer than 2^31 items. */
#define SPL_TREE_DEPTH 20

/* Marks a link to a node, as opposed to an item. */
#define SPL_TREE_BRANCH UINT32_C(0x80000000)

typedef struct spl_tree_entry {
    float sides[2][3]; /* the least corner, and the greatest */
    uint32_t link;
    int32_t newest; /* one more than the greatest item at or below it; 0 for no entry */
} spl_tree_entry;

/* Entries, member by member. Those in use come first. */
typedef struct spl_tree_node {
    float sides[2][3][SPL_TREE_WIDTH];
    uint32_t links[SPL_TREE_WIDTH];
    int32_t newest[SPL_TREE_WIDTH];
} spl_tree_node;

typedef struct spl_box_tree {
    SPL_ARRAY(spl_tree_node) nodes;
    uint32_t root;
    bool spatial; /* some box leaves the plane */
} spl_box_tree;

spl_tree_entry spl_tree_entry_of(const spl_box *box, uint32_t item);

/* Fills an empty tree at once, and reorders the entries. This is faster than inserting them. */
bool spl_box_tree_build(spl_box_tree *tree, spl_host *host, spl_tree_entry *entries, size_t count);

/* If there is no memory, the tree stays as it was. */
bool spl_box_tree_insert(spl_box_tree *tree, spl_host *host, const spl_box *box, uint32_t item);

/* `box` is that with which the item came. */
void spl_box_tree_remove(spl_box_tree *tree, const spl_box *box, uint32_t item);

/* Empties the tree, and keeps its memory. */
void spl_box_tree_clear(spl_box_tree *tree);

void spl_box_tree_release(spl_box_tree *tree, spl_host *host);

/* A walk over the items that a sliding box meets, roughly in the order that it meets them. The tree
 * must not change meanwhile. */
typedef struct spl_tree_walk {
    const spl_box_tree *tree;
    size_t near_side[3]; /* of the tree's boxes, which the sliding box reaches first */
    float front[3];      /* its own leading and trailing sides at the start */
    float back[3];
    float pace[3]; /* the fraction of its slide for each unit of length */
    int32_t since;
    size_t pending;
    struct {
        uint32_t link;
        float fraction;
    } stack[SPL_TREE_DEPTH * SPL_TREE_WIDTH];
} spl_tree_walk;

/* Starts a walk over the items that meet a region, which may be infinite. */
void spl_walk_region(spl_tree_walk *walk, const spl_box_tree *tree, const spl_box *region);

/* Starts a walk over the items from `since` on that a sweep may touch. */
void spl_walk_sweep(spl_tree_walk *walk, const spl_box_tree *tree, const spl_sweep *sweep,
                    uint32_t since);

/* The next item that may be met by the fraction `limit`, or SPL_ABSENT. */
uint32_t spl_walk_next(spl_tree_walk *walk, double limit);

#endif
