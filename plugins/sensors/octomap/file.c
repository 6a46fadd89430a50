/* Checking a .bt or .ot file before liboctomap sees it: its readers take a file that is cut off for
 * a whole one, and recurse as deep as the bytes say. */
#include "core/base/number.h"
#include "plugins/sensors/input/text.h"
#include "plugins/sensors/octomap/stream.h"

#include <inttypes.h>
#include <math.h>

static bool begins(const spl_text *file, const char *words) {
    return strncmp(file->at, words, strlen(words)) == 0;
}

/* A .bt is a plain tree whatever its id, and an OcTreeStamped does not save its stamps. Old
 * files have 1 for OcTree. */
static bool read_id(tree_stream *stream, spl_text *file) {
    if (stream->encoding == OCTREE_BINARY || spl_text_word(file, "OcTree") ||
        spl_text_word(file, "OcTreeStamped") || spl_text_word(file, "1")) {
        return true;
    }
    stream->encoding = OCTREE_COLOUR;
    return spl_text_word(file, "ColorOcTree") ||
           spl_text_refuse_line(file, "the tree is not an OcTree, ColorOcTree or OcTreeStamped");
}

static bool read_resolution(tree_stream *stream, spl_text *file) {
    spl_text_ends_line(file);
    const char *end = spl_parse_number(file->at, file->end, &stream->resolution);
    file->at += end ? end - file->at : 0;
    return (end && spl_text_ends_line(file) && stream->resolution >= SPL_RESOLUTION_MIN &&
            stream->resolution <= SPL_RESOLUTION_MAX) ||
           spl_text_refuse_line(file, "res must be a number from 1e-6 to 1e6, such as 0.1");
}

static bool read_field(tree_stream *stream, spl_text *file, uint64_t *nodes) {
    if (spl_text_word(file, "id")) {
        return read_id(stream, file);
    }
    if (spl_text_word(file, "res")) {
        return read_resolution(stream, file);
    }
    return !spl_text_word(file, "size") ||
           (spl_text_count(file, nodes) && *nodes <= TREE_NODE_LIMIT) ||
           spl_text_refuse_line(file, "size must be a count of nodes within the limit of %d",
                                TREE_NODE_LIMIT);
}

/* The oldest .bt has no text. It begins with the tree's type, its resolution and its size, as they
 * lay in memory. */
static bool is_headerless(const spl_text *file) {
    static const int32_t octree_type = 3;
    return (size_t)(file->end - file->at) >= sizeof octree_type &&
           memcmp(file->at, &octree_type, sizeof octree_type) == 0;
}

static bool read_binary_header(tree_stream *stream, spl_text *file, uint64_t *nodes) {
    uint32_t count = 0;
    const size_t size = sizeof(int32_t) + sizeof stream->resolution + sizeof count;
    if ((size_t)(file->end - file->at) < size) {
        return spl_text_refuse(file, "the file is cut off in its header");
    }
    memcpy(&stream->resolution, file->at + sizeof(int32_t), sizeof stream->resolution);
    memcpy(&count, file->at + size - sizeof count, sizeof count);
    file->at += size;
    *nodes = count;
    return (stream->resolution >= SPL_RESOLUTION_MIN && stream->resolution <= SPL_RESOLUTION_MAX) ||
           spl_text_refuse(file, "the header is corrupt: its resolution is not from 1e-6 to 1e6");
}

static bool read_header(tree_stream *stream, spl_text *file, uint64_t *nodes) {
    if (is_headerless(file)) {
        return read_binary_header(stream, file, nodes);
    }
    if (begins(file, "# Octomap OcTree file")) {
        stream->encoding = OCTREE_FULL;
    } else if (!begins(file, "# Octomap OcTree binary file")) {
        return spl_text_refuse(file,
                               "not an OctoMap .bt or .ot, which begins \"# Octomap OcTree\"");
    }
    *nodes = UINT64_MAX;
    while (!(spl_text_next(file) && spl_text_word(file, "data"))) {
        if (file->at == file->end) {
            return spl_text_refuse(file, "the file is cut off in its header");
        }
        if (!read_field(stream, file, nodes)) {
            return false;
        }
        spl_text_skip_line(file);
    }
    spl_text_skip_line(file);
    return (*nodes != UINT64_MAX && stream->resolution > 0) ||
           spl_text_refuse(file, "the header is corrupt: it lacks the size or the res");
}

/* Takes the bytes of a node, which a .bt has only for inner nodes. NULL after a failure. */
static const uint8_t *take_node(const tree_stream *stream, spl_text *file, size_t size) {
    if (stream->nodes > TREE_NODE_LIMIT) {
        spl_text_refuse(file, "the tree is over the limit of %d nodes", TREE_NODE_LIMIT);
        return NULL;
    }
    if ((size_t)(file->end - file->at) < size) {
        spl_text_refuse(file, "the file is cut off after %" PRIu64 " nodes", stream->nodes);
        return NULL;
    }
    file->at += size;
    return (const uint8_t *)file->at - size;
}

static bool count_inner(tree_stream *stream, const spl_text *file, const spl_range *keys) {
    stream->nodes++;
    return spl_range_side(keys, 0) > 1 ||
           spl_text_refuse(file, "the tree is corrupt: it is deeper than 16 levels");
}

static bool check_binary(tree_stream *stream, spl_text *file, const spl_range *keys) {
    const uint8_t *bytes = take_node(stream, file, 2);
    if (!bytes || !count_inner(stream, file, keys)) {
        return false;
    }
    const unsigned children = bytes[0] | (unsigned)bytes[1] << 8;
    if (children == 0) {
        return spl_text_refuse(file, "the tree is corrupt: an inner node has no children");
    }
    for (unsigned i = 0; i < 8; i++) {
        const unsigned kind = children >> 2 * i & 3;
        if (kind == CHILD_UNKNOWN) {
            continue;
        }
        const spl_range child = tree_child_keys(keys, i);
        if (kind != CHILD_INNER) {
            tree_count_leaf(stream, &child);
        } else if (!check_binary(stream, file, &child)) {
            return false;
        }
    }
    return true;
}

/* A node is its log-odds, three bytes of colour if it has one, and a bit for each child. */
static bool check_full(tree_stream *stream, spl_text *file, const spl_range *keys) {
    float log_odds = 0;
    const size_t size = sizeof log_odds + (stream->encoding == OCTREE_COLOUR ? 4 : 1);
    const uint8_t *bytes = take_node(stream, file, size);
    if (!bytes) {
        return false;
    }
    memcpy(&log_odds, bytes, sizeof log_odds);
    if (isnan(log_odds)) {
        return spl_text_refuse(file, "the tree is corrupt: a node's occupancy is not a number");
    }
    const unsigned children = bytes[size - 1];
    if (children == 0) {
        tree_count_leaf(stream, keys);
        return true;
    }
    bool sound = count_inner(stream, file, keys);
    for (unsigned i = 0; sound && i < 8; i++) {
        const spl_range child = tree_child_keys(keys, i);
        sound = !(children >> i & 1) || check_full(stream, file, &child);
    }
    return sound;
}

bool tree_stream_from_file(tree_stream *stream, spl_host *host, const spl_value *file) {
    spl_text text;
    if (!spl_text_open(&text, host, file, file->text)) {
        return false;
    }
    stream->block = text.bytes;
    uint64_t nodes = 0;
    if (!read_header(stream, &text, &nodes)) {
        return false;
    }
    stream->bytes = text.at;
    const spl_range root = tree_root_keys();
    if ((nodes > 0 || spl_text_next(&text)) &&
        !(stream->encoding == OCTREE_BINARY ? check_binary(stream, &text, &root)
                                            : check_full(stream, &text, &root))) {
        return false;
    }
    stream->size = nodes > 0 ? (size_t)(text.at - stream->bytes) : 0;
    return stream->nodes == nodes || spl_text_refuse(&text,
                                                     "the tree is corrupt: it has %" PRIu64
                                                     " nodes, and its size is %" PRIu64,
                                                     stream->nodes, nodes);
}
