/* Builds a tree of values from YAML's events: aliases, merge keys and the limits on both. */
#include "core/config/tree.h"

#include "core/config/value.h"

bool spl_tree_fail(const spl_tree *tree, const spl_value *at, const char *format, ...) {
    spl_message path = {0};
    spl_message_add(&path, "%s", tree->key ? tree->key : "");
    for (size_t i = 0; i < tree->depth; i++) {
        const spl_open_value *open = &tree->open[i];
        const size_t end = i + 1 < tree->depth ? open[1].first : tree->pending.count;
        const size_t index = end - open->first;
        const uint32_t kind = open->subtree.value.kind;
        if (kind == SPL_VALUE_LIST) {
            spl_message_add_step(&path, kind, NULL, index);
        } else if (index % 2 == 1) {
            spl_message_add_step(&path, kind, &tree->pending.items[open->first], index);
        }
    }
    spl_message message = {0};
    spl_message_add_position(&message, tree->file, at);
    spl_message_add(&message, "%s%s", path.text, path.length ? ": " : "");
    va_list arguments;
    va_start(arguments, format);
    spl_message_add_list(&message, format, arguments);
    va_end(arguments);
    return tree->host->fail(tree->host, SPL_BAD_INPUT, NULL, "%s", message.text);
}

/* Checks that the value, with `height` levels of lists and maps, may come next. */
static bool admit(const spl_tree *tree, const spl_value *value, size_t height) {
    if (tree->depth + height > SPL_NESTING_LIMIT) {
        return spl_tree_fail(tree, value, "nested deeper than the limit of %d levels",
                             SPL_NESTING_LIMIT);
    }
    if (height == 0 || tree->depth == 0) {
        return true;
    }
    const spl_open_value *parent = &tree->open[tree->depth - 1];
    const bool is_key = parent->subtree.value.kind == SPL_VALUE_MAP &&
                        (tree->pending.count - parent->first) % 2 == 0;
    return !is_key || spl_tree_fail(tree, value, "a key must be a word, not a list or a map");
}

static bool append(spl_tree *tree, const spl_subtree *item) {
    spl_value *slot = SPL_PUSH(tree->host, &tree->pending);
    if (!slot) {
        return false;
    }
    *slot = item->value;
    if (tree->depth > 0) {
        spl_subtree *parent = &tree->open[tree->depth - 1].subtree;
        parent->weight += item->weight;
        parent->height = item->height < parent->height ? parent->height : item->height + 1;
    }
    return true;
}

/* Starts an anchor, or starts it anew, and gives its number: SPL_ABSENT if `name` is NULL. */
static bool open_anchor(spl_tree *tree, const char *name, uint32_t *number) {
    *number = name ? spl_names_find(&tree->anchor_names, name) : SPL_ABSENT;
    if (!name) {
        return true;
    }
    if (*number == SPL_ABSENT) {
        const char *kept = spl_arena_text(tree->arena, tree->host, name, strlen(name));
        if (!kept || !SPL_RESERVE(tree->host, &tree->anchors, tree->anchors.count + 1) ||
            !spl_names_add(&tree->anchor_names, tree->host, kept)) {
            return false;
        }
        *number = (uint32_t)tree->anchors.count++;
    }
    tree->anchors.items[*number].weight = 0;
    return true;
}

static bool finish(spl_tree *tree, const spl_subtree *item, uint32_t anchor) {
    /* An anchor of the same name within the item is the later one, and stays. */
    if (anchor != SPL_ABSENT && tree->anchors.items[anchor].weight == 0) {
        tree->anchors.items[anchor] = *item;
    }
    return append(tree, item);
}

bool spl_tree_add_scalar(spl_tree *tree, const spl_value *scalar, const char *anchor) {
    uint32_t number = 0;
    return open_anchor(tree, anchor, &number) &&
           finish(tree, &(spl_subtree){.value = *scalar, .weight = 1}, number);
}

bool spl_tree_add_alias(spl_tree *tree, const spl_value *at, const char *anchor) {
    const uint32_t number = spl_names_find(&tree->anchor_names, anchor);
    if (number == SPL_ABSENT) {
        return spl_tree_fail(tree, at, "the alias *%.80s has no anchor before it", anchor);
    }
    spl_subtree item = tree->anchors.items[number];
    if (item.weight == 0) {
        return spl_tree_fail(tree, at, "the alias *%.80s makes a cycle: it is inside its anchor",
                             anchor);
    }
    tree->aliased += item.weight;
    if (tree->aliased > SPL_ALIAS_LIMIT) {
        return spl_tree_fail(tree, at, "aliases expand to more than the limit of %d values",
                             SPL_ALIAS_LIMIT);
    }
    item.value.line = at->line;
    item.value.column = at->column;
    return admit(tree, &item.value, item.height) && append(tree, &item);
}

bool spl_tree_open(spl_tree *tree, const spl_value *collection, const char *anchor) {
    uint32_t number = 0;
    if (!admit(tree, collection, 1) || !open_anchor(tree, anchor, &number)) {
        return false;
    }
    tree->open[tree->depth++] = (spl_open_value){{*collection, 1, 1}, tree->pending.count, number};
    return true;
}

static bool refuse_duplicates(spl_tree *tree, size_t first) {
    spl_names_clear(&tree->keys);
    for (size_t i = first; i < tree->pending.count; i += 2) {
        const spl_value *key = &tree->pending.items[i];
        const uint32_t earlier = spl_names_find(&tree->keys, key->text);
        if (earlier != SPL_ABSENT) {
            const uint32_t line = tree->pending.items[first + 2 * (size_t)earlier].line;
            tree->pending.count = i + 1;
            return line ? spl_tree_fail(tree, key, "duplicate key; it is on line %u too", line)
                        : spl_tree_fail(tree, key, "duplicate key");
        }
        if (!spl_names_add(&tree->keys, tree->host, key->text)) {
            return false;
        }
    }
    return true;
}

static bool merge_map(spl_tree *tree, const spl_value *map) {
    if (map->kind != SPL_VALUE_MAP) {
        return spl_tree_fail(tree, map, "<< merges a map, or a list of maps");
    }
    for (size_t i = 0; i < spl_value_width(map); i += 2) {
        if (spl_names_find(&tree->keys, map->items[i].text) != SPL_ABSENT) {
            continue;
        }
        if (!spl_names_add(&tree->keys, tree->host, map->items[i].text) ||
            !SPL_RESERVE(tree->host, &tree->pending, tree->pending.count + 2)) {
            return false;
        }
        tree->pending.items[tree->pending.count++] = map->items[i];
        tree->pending.items[tree->pending.count++] = map->items[i + 1];
    }
    return true;
}

/* Replaces the `<<` entry, if there is one, with the entries that the map does not have yet. */
static bool merge(spl_tree *tree, size_t first) {
    const uint32_t entry = spl_names_find(&tree->keys, "<<");
    if (entry == SPL_ABSENT) {
        return true;
    }
    const size_t index = first + 2 * (size_t)entry;
    spl_value *pair = &tree->pending.items[index];
    const spl_value source = pair[1];
    tree->pending.count -= 2;
    memmove(pair, pair + 2, (tree->pending.count - index) * sizeof *pair);
    if (source.kind != SPL_VALUE_LIST) {
        return merge_map(tree, &source);
    }
    for (size_t i = 0; i < source.count; i++) {
        if (!merge_map(tree, &source.items[i])) {
            return false;
        }
    }
    return true;
}

bool spl_tree_close(spl_tree *tree) {
    spl_open_value *open = &tree->open[tree->depth - 1];
    spl_value *value = &open->subtree.value;
    const bool is_map = value->kind == SPL_VALUE_MAP;
    if (is_map && !(refuse_duplicates(tree, open->first) && merge(tree, open->first))) {
        return false;
    }
    const size_t width = tree->pending.count - open->first;
    if (width > 0) {
        spl_value *items = spl_arena_take(tree->arena, tree->host, width * sizeof *items);
        if (!items) {
            return false;
        }
        value->items = memcpy(items, &tree->pending.items[open->first], width * sizeof *items);
    }
    value->count = (uint32_t)(is_map ? width / 2 : width);
    tree->pending.count = open->first;
    tree->depth--;
    return finish(tree, &open->subtree, open->anchor);
}

void spl_tree_release(spl_tree *tree) {
    SPL_RELEASE(tree->host, &tree->pending);
    SPL_RELEASE(tree->host, &tree->anchors);
    spl_names_release(&tree->anchor_names, tree->host);
    spl_names_release(&tree->keys, tree->host);
}
