/* Builds a tree of values from YAML's events: aliases, merge keys and the limits on both. */
#ifndef SPL_CONFIG_TREE_H
#define SPL_CONFIG_TREE_H

#include "core/base/arena.h"
#include "core/config/limits.h"
#include "core/config/names.h"

/* A value, and how large it is with its aliases written out. */
typedef struct spl_subtree {
    spl_value value;
    size_t weight; /* in values; 0 for an anchor that is still open */
    size_t height;
} spl_subtree;

typedef struct spl_open_value {
    spl_subtree subtree;
    size_t first;    /* of its items, in `pending` */
    uint32_t anchor; /* or SPL_ABSENT */
} spl_open_value;

/* Set the first four members, and zero the rest. */
typedef struct spl_tree {
    spl_host *host;
    spl_arena *arena; /* gets the values */
    const char *file; /* for messages; may be NULL */
    const char *key;  /* of the root, for messages; may be NULL */

    SPL_ARRAY(spl_value) pending; /* the items of what is open; in the end, the root */
    spl_open_value open[SPL_NESTING_LIMIT];
    size_t depth;
    spl_names anchor_names;
    SPL_ARRAY(spl_subtree) anchors;
    size_t aliased; /* values that aliases have stood for */
    spl_names keys; /* of the map being closed */
} spl_tree;

/* `anchor` may be NULL. Each returns false after a failure. */
bool spl_tree_add_scalar(spl_tree *tree, const spl_value *scalar, const char *anchor);
bool spl_tree_add_alias(spl_tree *tree, const spl_value *at, const char *anchor);
bool spl_tree_open(spl_tree *tree, const spl_value *collection, const char *anchor);
bool spl_tree_close(spl_tree *tree);

/* Fails with the position of `at`, and the keys that lead to what is being read. */
bool spl_tree_fail(const spl_tree *tree, const spl_value *at, const char *format, ...)
    SPL_PRINTF(3, 4);

void spl_tree_release(spl_tree *tree);

#endif
