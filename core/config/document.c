/* YAML documents, read with libyaml. */
#include "core/config/document.h"

#include "core/base/services.h"
#include "core/config/encoding.h"
#include "core/config/file.h"
#include "core/config/tree.h"
#include "core/config/value.h"

#include <yaml.h>

typedef struct reader {
    spl_tree tree;
    spl_yaml_text text;
    yaml_parser_t parser;
    spl_value document; /* where the current one began */
} reader;

static spl_value value_at(const reader *yaml, spl_value_kind kind, yaml_mark_t mark) {
    const bool in_file = yaml->tree.file != NULL;
    return (spl_value){.kind = kind,
                       .line = in_file ? (uint32_t)mark.line + 1 : 0,
                       .column = in_file ? (uint32_t)mark.column + 1 : 0};
}

static yaml_mark_t mark_of_offset(const spl_yaml_text *text, size_t offset) {
    yaml_mark_t mark = {0};
    for (size_t i = 0; i < offset && i < text->size; i++) {
        const bool newline = text->bytes[i] == '\n';
        mark.line += newline;
        mark.column = newline ? 0 : mark.column + 1;
    }
    return mark;
}

static bool line_is_tab_indented(const spl_yaml_text *text, size_t line) {
    size_t i = 0;
    for (; i < text->size && line > 0; i++) {
        line -= text->bytes[i] == '\n';
    }
    while (i < text->size && (text->bytes[i] == ' ' || text->bytes[i] == '-')) {
        i++;
    }
    return i < text->size && text->bytes[i] == '\t';
}

static bool refuse_syntax(const reader *yaml) {
    const yaml_parser_t *parser = &yaml->parser;
    if (parser->error == YAML_MEMORY_ERROR || !parser->problem) {
        return spl_out_of_memory(yaml->tree.host);
    }
    if (parser->error == YAML_READER_ERROR) {
        /* libyaml decodes ahead of its events, so the open keys say nothing of the place. */
        const spl_tree bare = {
            .host = yaml->tree.host, .file = yaml->tree.file, .key = yaml->tree.key};
        const spl_value at =
            value_at(yaml, SPL_VALUE_NULL, mark_of_offset(&yaml->text, parser->problem_offset));
        return spl_tree_fail(&bare, &at, "not YAML text: it holds the control character 0x%02x",
                             (unsigned)parser->problem_value);
    }
    const spl_value at = value_at(yaml, SPL_VALUE_NULL, parser->problem_mark);
    if (parser->error == YAML_SCANNER_ERROR &&
        line_is_tab_indented(&yaml->text, parser->problem_mark.line)) {
        return spl_tree_fail(&yaml->tree, &at, "indented with a tab; use spaces");
    }
    if (parser->context && yaml->tree.file) {
        return spl_tree_fail(&yaml->tree, &at, "not valid YAML: %s, %s from line %zu",
                             parser->problem, parser->context, parser->context_mark.line + 1);
    }
    return spl_tree_fail(&yaml->tree, &at, "not valid YAML: %s", parser->problem);
}

/* Whether the scalar's text decides its kind, as it does unless quotes or a tag say otherwise. */
static bool is_plain(const yaml_event_t *event) {
    const char *tag = (const char *)event->data.scalar.tag;
    return tag ? strcmp(tag, YAML_STR_TAG) != 0 && strcmp(tag, "!") != 0
               : event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
}

static bool add_scalar(reader *yaml, const yaml_event_t *event) {
    spl_tree *tree = &yaml->tree;
    const char *text = (const char *)event->data.scalar.value;
    const size_t length = event->data.scalar.length;
    spl_value scalar = value_at(yaml, SPL_VALUE_TEXT, event->start_mark);
    if (memchr(text, '\0', length)) {
        return spl_tree_fail(tree, &scalar, "text may not hold a NUL");
    }
    if (yaml->text.replaced && strstr(text, SPL_REPLACEMENT)) {
        return spl_tree_fail(tree, &scalar, "'%.80s' is not UTF-8; save the file in that encoding",
                             text);
    }
    scalar.text = spl_arena_text(tree->arena, tree->host, text, length);
    if (!scalar.text) {
        return false;
    }
    if (is_plain(event)) {
        spl_value_interpret(&scalar, length);
    }
    return spl_tree_add_scalar(tree, &scalar, (const char *)event->data.scalar.anchor);
}

static bool add_node(reader *yaml, const yaml_event_t *event) {
    spl_tree *tree = &yaml->tree;
    if (tree->depth == 0) {
        /* A stray `---` makes an empty document, in which nothing is lost. */
        if (event->type == YAML_SCALAR_EVENT && event->start_mark.index == event->end_mark.index) {
            return true;
        }
        if (tree->pending.count > 0) {
            return spl_tree_fail(tree, &yaml->document,
                                 "a second document begins here; there may be only one");
        }
    }
    if (event->type == YAML_SCALAR_EVENT) {
        return add_scalar(yaml, event);
    }
    const bool is_map = event->type == YAML_MAPPING_START_EVENT;
    const spl_value at = value_at(yaml, is_map ? SPL_VALUE_MAP : SPL_VALUE_LIST, event->start_mark);
    if (event->type == YAML_ALIAS_EVENT) {
        return spl_tree_add_alias(tree, &at, (const char *)event->data.alias.anchor);
    }
    const yaml_char_t *anchor =
        is_map ? event->data.mapping_start.anchor : event->data.sequence_start.anchor;
    return spl_tree_open(tree, &at, (const char *)anchor);
}

static bool take_event(reader *yaml, const yaml_event_t *event) {
    switch (event->type) {
    case YAML_DOCUMENT_START_EVENT:
        yaml->document = value_at(yaml, SPL_VALUE_NULL, event->start_mark);
        return true;
    case YAML_SCALAR_EVENT:
    case YAML_ALIAS_EVENT:
    case YAML_SEQUENCE_START_EVENT:
    case YAML_MAPPING_START_EVENT:
        return add_node(yaml, event);
    case YAML_SEQUENCE_END_EVENT:
    case YAML_MAPPING_END_EVENT:
        return spl_tree_close(&yaml->tree);
    default:
        return true;
    }
}

static bool take_events(reader *yaml) {
    if (!yaml_parser_initialize(&yaml->parser)) {
        return spl_out_of_memory(yaml->tree.host);
    }
    yaml_parser_set_encoding(&yaml->parser, YAML_UTF8_ENCODING);
    yaml_parser_set_input_string(&yaml->parser, (const unsigned char *)yaml->text.bytes,
                                 yaml->text.size);
    bool good = true;
    for (bool ended = false; good && !ended;) {
        yaml_event_t event;
        good = yaml_parser_parse(&yaml->parser, &event) ? take_event(yaml, &event)
                                                        : refuse_syntax(yaml);
        ended = event.type == YAML_STREAM_END_EVENT || event.type == YAML_NO_EVENT;
        yaml_event_delete(&event);
    }
    yaml_parser_delete(&yaml->parser);
    return good;
}

/* Every item has its mark of punctuation. Counting those refuses a file that is too large long
 * before parsing would. */
static bool check_item_count(const reader *yaml) {
    const char *bytes = yaml->text.bytes;
    size_t marks = 0;
    for (size_t i = 0; i + 1 < yaml->text.size; i++) {
        const char mark = bytes[i];
        const bool spaced = (unsigned char)bytes[i + 1] <= ' ';
        marks += mark == ',' || mark == '[' || mark == '{' ||
                 (spaced && (mark == '-' || mark == ':' || mark == '?'));
    }
    const spl_value start = value_at(yaml, SPL_VALUE_NULL, (yaml_mark_t){0});
    return marks <= SPL_ITEM_LIMIT ||
           spl_tree_fail(&yaml->tree, &start, "holds more than the limit of %d items",
                         SPL_ITEM_LIMIT);
}

static spl_value *parse(spl_arena *arena, spl_host *host, spl_yaml_text text, const char *file,
                        const char *key) {
    reader yaml = {.tree = {.host = host, .arena = arena, .file = file, .key = key}, .text = text};
    spl_value *root = NULL;
    if (spl_yaml_normalise(&yaml.text, host) && check_item_count(&yaml) && take_events(&yaml)) {
        root = spl_arena_take(arena, host, sizeof *root);
    }
    if (root && yaml.tree.pending.count > 0) {
        *root = yaml.tree.pending.items[0];
    } else if (root) {
        *root = value_at(&yaml, SPL_VALUE_NULL, (yaml_mark_t){0});
        root->text = "";
    }
    spl_free(host, yaml.text.owned);
    spl_tree_release(&yaml.tree);
    return root;
}

spl_value *spl_parse_value(spl_arena *arena, spl_host *host, const char *text, const char *key) {
    return parse(arena, host, (spl_yaml_text){.bytes = text, .size = strlen(text)}, NULL, key);
}

bool spl_document_parse(spl_document *document, spl_host *host, const char *text, size_t size,
                        const char *file) {
    if (size > SPL_YAML_LIMIT) {
        return spl_refuse_file_size(host, NULL, file, SPL_YAML_LIMIT);
    }
    document->file = spl_arena_text(&document->arena, host, file, strlen(file));
    if (document->file) {
        const spl_yaml_text whole = {.bytes = text, .size = size};
        document->root = parse(&document->arena, host, whole, file, NULL);
    }
    return document->root != NULL;
}

bool spl_document_read(spl_document *document, spl_host *host, const spl_value *where,
                       const char *path) {
    size_t size = 0;
    char *text = spl_read_file(host, where, path, SPL_YAML_LIMIT, &size);
    const bool parsed = text && spl_document_parse(document, host, text, size, path);
    spl_free(host, text);
    return parsed;
}
