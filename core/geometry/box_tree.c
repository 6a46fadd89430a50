/* Building and changing a box tree. */
#include "core/geometry/box_tree.h"

#include <float.h>

enum { LEAST_SPLIT = 3, OVERFULL = SPL_TREE_WIDTH + 1 };

static const spl_tree_entry no_entry = {
    .sides = {{FLT_MAX, FLT_MAX, FLT_MAX}, {-FLT_MAX, -FLT_MAX, -FLT_MAX}}};

static inline float least(float a, float b) { return a < b ? a : b; }
static inline float greatest(float a, float b) { return a > b ? a : b; }

spl_tree_entry spl_tree_entry_of(const spl_box *box, uint32_t item) {
    spl_tree_entry entry = {.link = item, .newest = (int32_t)item + 1};
    for (size_t axis = 0; axis < 3; axis++) {
        entry.sides[0][axis] = (float)spl_clamp(box->min[axis], -FLT_MAX, FLT_MAX);
        entry.sides[1][axis] = (float)spl_clamp(box->max[axis], -FLT_MAX, FLT_MAX);
    }
    return entry;
}

static inline bool leaves_plane(const spl_tree_entry *entry) {
    return entry->sides[0][2] != 0 || entry->sides[1][2] != 0;
}

static inline spl_tree_entry get(const spl_tree_node *node, size_t i) {
    spl_tree_entry entry = {.link = node->links[i], .newest = node->newest[i]};
#pragma GCC unroll 3
    for (size_t axis = 0; axis < 3; axis++) {
        entry.sides[0][axis] = node->sides[0][axis][i];
        entry.sides[1][axis] = node->sides[1][axis][i];
    }
    return entry;
}

static inline void put(spl_tree_node *node, size_t i, const spl_tree_entry *entry) {
#pragma GCC unroll 3
    for (size_t axis = 0; axis < 3; axis++) {
        node->sides[0][axis][i] = entry->sides[0][axis];
        node->sides[1][axis][i] = entry->sides[1][axis];
    }
    node->links[i] = entry->link;
    node->newest[i] = entry->newest;
}

static inline void include(spl_tree_entry *whole, const spl_tree_entry *part) {
#pragma GCC unroll 3
    for (size_t axis = 0; axis < 3; axis++) {
        whole->sides[0][axis] = least(whole->sides[0][axis], part->sides[0][axis]);
        whole->sides[1][axis] = greatest(whole->sides[1][axis], part->sides[1][axis]);
    }
    whole->newest = whole->newest > part->newest ? whole->newest : part->newest;
}

/* The chance that a long thin sweep meets a box grows with this. */
static inline float girth(const spl_tree_entry *entry) {
    return (entry->sides[1][0] - entry->sides[0][0]) + (entry->sides[1][1] - entry->sides[0][1]) +
           (entry->sides[1][2] - entry->sides[0][2]);
}

static inline float middle(const spl_tree_entry *entry, size_t axis) {
    return entry->sides[0][axis] / 2 + entry->sides[1][axis] / 2;
}

static size_t entry_count(const spl_tree_node *node) {
    size_t count = 0;
    for (size_t i = 0; i < SPL_TREE_WIDTH; i++) {
        count += node->newest[i] != 0;
    }
    return count;
}

/* Makes a node of the entries, and gives the entry that stands for it. */
static spl_tree_entry fill(spl_box_tree *tree, size_t index, const spl_tree_entry *entries,
                           size_t count) {
    spl_tree_node *node = &tree->nodes.items[index];
    memset(node, 0, sizeof *node);
    spl_tree_entry whole = no_entry;
    for (size_t i = 0; i < count; i++) {
        put(node, i, &entries[i]);
        include(&whole, &entries[i]);
    }
    whole.link = (uint32_t)index | SPL_TREE_BRANCH;
    return whole;
}

/* The axis along which the entries' middles are farthest apart, judged from a sample of many. */
static size_t widest_axis(const spl_tree_entry *entries, size_t count) {
    float low[3] = {FLT_MAX, FLT_MAX, FLT_MAX};
    float high[3] = {-FLT_MAX, -FLT_MAX, -FLT_MAX};
    for (size_t i = 0; i < count; i += 1 + count / 61) {
#pragma GCC unroll 3
        for (size_t axis = 0; axis < 3; axis++) {
            low[axis] = least(low[axis], middle(&entries[i], axis));
            high[axis] = greatest(high[axis], middle(&entries[i], axis));
        }
    }
    const size_t wider = high[1] - low[1] > high[0] - low[0] ? 1 : 0;
    return high[2] - low[2] > high[wider] - low[wider] ? 2 : wider;
}

/* Hoare's selection: brings the `wanted` entries with the least middles to the front. */
static void select_least(spl_tree_entry *entries, size_t count, size_t wanted, size_t axis) {
    ptrdiff_t low = 0;
    ptrdiff_t high = (ptrdiff_t)count - 1;
    for (uint64_t seed = count; low < high;) {
        seed = seed * UINT64_C(6364136223846793005) + 1; /* so that no ordered input is slow */
        const uint64_t pick = (seed >> 32) * (uint64_t)(high - low + 1) >> 32;
        const float pivot = middle(&entries[low + (ptrdiff_t)pick], axis);
        ptrdiff_t left = low;
        ptrdiff_t right = high;
        while (left <= right) {
            while (middle(&entries[left], axis) < pivot) {
                left++;
            }
            while (middle(&entries[right], axis) > pivot) {
                right--;
            }
            if (left <= right) {
                const spl_tree_entry swapped = entries[left];
                entries[left++] = entries[right];
                entries[right--] = swapped;
            }
        }
        low = right < (ptrdiff_t)wanted ? left : low;
        high = (ptrdiff_t)wanted < left ? right : high;
    }
}

/* Orders the entries so that each run of 2, 4, 8 and so on that starts at a multiple of its length
 * lies close together. Runs within one leaf are left as they are. */
static bool cluster(spl_host *host, spl_tree_entry *entries, size_t count) {
    size_t run = SPL_TREE_WIDTH;
    while (run < count) {
        run *= 2;
    }
    for (; run > SPL_TREE_WIDTH; run /= 2) {
        for (size_t first = 0; first + run / 2 < count; first += run) {
            if (count > 4096 && first % 4096 == 0 && host->should_stop(host)) {
                return false;
            }
            const size_t size = count - first < run ? count - first : run;
            select_least(entries + first, size, run / 2, widest_axis(entries + first, size));
        }
    }
    return true;
}

/* There may be many small trees, so they get no room to spare. */
static bool reserve_exactly(spl_box_tree *tree, spl_host *host, size_t entries) {
    size_t count = 0;
    do {
        entries = (entries + SPL_TREE_WIDTH - 1) / SPL_TREE_WIDTH;
        count += entries;
    } while (entries > 1);
    spl_tree_node *nodes = host->resize(host, tree->nodes.items, count, sizeof *nodes);
    if (nodes) {
        tree->nodes.items = nodes;
        tree->nodes.capacity = count;
    }
    return nodes;
}

bool spl_box_tree_build(spl_box_tree *tree, spl_host *host, spl_tree_entry *entries, size_t count) {
    if (count == 0) {
        return true;
    }
    if (!cluster(host, entries, count) || !reserve_exactly(tree, host, count)) {
        return false;
    }
    do {
        size_t parents = 0;
        for (size_t first = 0; first < count; first += SPL_TREE_WIDTH) {
            const size_t size = count - first < SPL_TREE_WIDTH ? count - first : SPL_TREE_WIDTH;
            entries[parents++] = fill(tree, tree->nodes.count++, entries + first, size);
        }
        count = parents;
    } while (count > 1);
    tree->root = entries[0].link & ~SPL_TREE_BRANCH;
    tree->spatial = leaves_plane(&entries[0]);
    return true;
}

/* The entry whose girth grows least by taking another in; of equals, the smallest. */
static size_t best_branch(const spl_tree_node *node, const spl_tree_entry *entry) {
    size_t best = 0;
    float best_cost = INFINITY;
    for (size_t i = 0; i < SPL_TREE_WIDTH && node->newest[i] != 0; i++) {
        spl_tree_entry branch = get(node, i);
        const float before = girth(&branch);
        include(&branch, entry);
        const float after = girth(&branch);
        const float cost = (after - before) * (after + before) + before * before / 64;
        if (cost < best_cost) {
            best_cost = cost;
            best = i;
        }
    }
    return best;
}

/* Sorts the entries along their widest axis, and says how many go to the first of two nodes. */
static size_t choose_split(spl_tree_entry entries[OVERFULL]) {
    const size_t axis = widest_axis(entries, OVERFULL);
    for (size_t i = 1; i < OVERFULL; i++) {
        const spl_tree_entry moved = entries[i];
        size_t place = i;
        for (; place > 0 && middle(&entries[place - 1], axis) > middle(&moved, axis); place--) {
            entries[place] = entries[place - 1];
        }
        entries[place] = moved;
    }
    float costs[OVERFULL + 1] = {0};
    spl_tree_entry head = no_entry;
    spl_tree_entry tail = no_entry;
    for (size_t taken = 1; taken <= OVERFULL - LEAST_SPLIT; taken++) {
        include(&head, &entries[taken - 1]);
        include(&tail, &entries[OVERFULL - taken]);
        costs[taken] += girth(&head);
        costs[OVERFULL - taken] += girth(&tail);
    }
    size_t best = OVERFULL / 2;
    for (size_t cut = LEAST_SPLIT; cut <= OVERFULL - LEAST_SPLIT; cut++) {
        best = costs[cut] < costs[best] ? cut : best;
    }
    return best;
}

/* Shares a full node's entries and one more between it and a new node, and gives the two. */
static void split(spl_box_tree *tree, uint32_t index, const spl_tree_entry *extra,
                  spl_tree_entry halves[2]) {
    spl_tree_entry entries[OVERFULL];
    for (size_t i = 0; i < SPL_TREE_WIDTH; i++) {
        entries[i] = get(&tree->nodes.items[index], i);
    }
    entries[SPL_TREE_WIDTH] = *extra;
    const size_t cut = choose_split(entries);
    halves[0] = fill(tree, index, entries, cut);
    halves[1] = fill(tree, tree->nodes.count++, entries + cut, OVERFULL - cut);
}

/* The way down from the root: the node at each depth, and the entry that was followed. */
typedef struct descent {
    uint32_t nodes[SPL_TREE_DEPTH];
    size_t entries[SPL_TREE_DEPTH];
    size_t depth;
} descent;

static inline spl_tree_node *node_at(const spl_box_tree *tree, const descent *way) {
    return &tree->nodes.items[way->nodes[way->depth]];
}

static inline void descend(const spl_box_tree *tree, descent *way, size_t entry) {
    const uint32_t link = node_at(tree, way)->links[entry];
    way->entries[way->depth++] = entry;
    way->nodes[way->depth] = link & ~SPL_TREE_BRANCH;
}

/* Adds an entry to the node at the end of the way, and splits nodes upward until one has room. */
static void add_entry(spl_box_tree *tree, descent *way, spl_tree_entry entry) {
    while (node_at(tree, way)->newest[SPL_TREE_WIDTH - 1] != 0) {
        spl_tree_entry halves[2];
        split(tree, way->nodes[way->depth], &entry, halves);
        if (way->depth == 0) {
            tree->root = fill(tree, tree->nodes.count++, halves, 2).link & ~SPL_TREE_BRANCH;
            return;
        }
        way->depth--;
        put(node_at(tree, way), way->entries[way->depth], &halves[0]);
        entry = halves[1];
    }
    put(node_at(tree, way), entry_count(node_at(tree, way)), &entry);
}

bool spl_box_tree_insert(spl_box_tree *tree, spl_host *host, const spl_box *box, uint32_t item) {
    if (!SPL_RESERVE(host, &tree->nodes, tree->nodes.count + SPL_TREE_DEPTH)) {
        return false;
    }
    const spl_tree_entry entry = spl_tree_entry_of(box, item);
    tree->spatial |= leaves_plane(&entry);
    if (tree->nodes.count == 0) {
        fill(tree, tree->nodes.count++, &entry, 1);
        return true;
    }
    descent way;
    way.nodes[0] = tree->root;
    way.depth = 0;
    while (node_at(tree, &way)->links[0] & SPL_TREE_BRANCH) {
        spl_tree_node *node = node_at(tree, &way);
        const size_t best = best_branch(node, &entry);
        spl_tree_entry branch = get(node, best);
        include(&branch, &entry);
        put(node, best, &branch);
        descend(tree, &way, best);
    }
    add_entry(tree, &way, entry);
    return true;
}

static bool covers(const spl_tree_entry *whole, const spl_tree_entry *part) {
    for (size_t axis = 0; axis < 3; axis++) {
        if (whole->sides[0][axis] > part->sides[0][axis] ||
            whole->sides[1][axis] < part->sides[1][axis]) {
            return false;
        }
    }
    return whole->newest >= part->newest;
}

/* Searches depth first, and leaves the way at the item's entry. */
static bool find(const spl_box_tree *tree, const spl_tree_entry *item, descent *way) {
    for (size_t next = 0; next < SPL_TREE_WIDTH || way->depth > 0;) {
        if (next == SPL_TREE_WIDTH) {
            next = way->entries[--way->depth] + 1;
            continue;
        }
        const spl_tree_entry entry = get(node_at(tree, way), next);
        if (entry.newest != 0 && entry.link == item->link) {
            way->entries[way->depth] = next;
            return true;
        }
        if (entry.link & SPL_TREE_BRANCH && covers(&entry, item)) {
            descend(tree, way, next);
            next = 0;
        } else {
            next++;
        }
    }
    return false;
}

void spl_box_tree_remove(spl_box_tree *tree, const spl_box *box, uint32_t item) {
    const spl_tree_entry wanted = spl_tree_entry_of(box, item);
    descent way = {.nodes = {tree->root}};
    if (tree->nodes.count == 0 || !find(tree, &wanted, &way)) {
        return;
    }
    /* Each node on the way is made anew, with its changed entry or, if that is empty, without. */
    spl_tree_entry changed = no_entry;
    do {
        spl_tree_entry kept[SPL_TREE_WIDTH];
        size_t count = 0;
        for (size_t i = 0; i < SPL_TREE_WIDTH; i++) {
            kept[count] = i == way.entries[way.depth] ? changed : get(node_at(tree, &way), i);
            count += kept[count].newest != 0;
        }
        changed = fill(tree, way.nodes[way.depth], kept, count);
    } while (way.depth-- > 0);
    if (changed.newest == 0) {
        spl_box_tree_clear(tree);
    }
}

void spl_box_tree_clear(spl_box_tree *tree) {
    tree->nodes.count = 0;
    tree->root = 0;
    tree->spatial = false;
}

void spl_box_tree_release(spl_box_tree *tree, spl_host *host) {
    SPL_RELEASE(host, &tree->nodes);
    spl_box_tree_clear(tree);
}
