/* Keeps the values that are read while a config is loaded, and knows where each came from. */
#include "core/config/sources.h"

#include "core/config/value.h"

#include <stdlib.h>

static const spl_value *original_of(const spl_sources *sources, const spl_value *value) {
    for (size_t i = 0; i < sources->copies.count; i++) {
        if (sources->copies.items[i].copy == value) {
            return sources->copies.items[i].original;
        }
    }
    return value;
}

static const spl_document *document_of(const spl_sources *sources, const spl_value *value) {
    if (sources->config && spl_arena_holds(&sources->config->document.arena, value)) {
        return &sources->config->document;
    }
    for (size_t i = 0; i < sources->documents.count; i++) {
        if (spl_arena_holds(&sources->documents.items[i].arena, value)) {
            return &sources->documents.items[i];
        }
    }
    return NULL;
}

spl_message spl_sources_locate(const spl_sources *sources, const spl_value *where) {
    spl_message message = {0};
    const spl_value *value = original_of(sources, where);
    const spl_document *document = value ? document_of(sources, value) : NULL;
    if (document) {
        spl_message path = {0};
        spl_message_add(&path, "%s", document->key ? document->key : "");
        spl_value_trace(document->root, value, &path);
        spl_message_add_position(&message, document->file, value);
        spl_message_add(&message, "%s%s", path.text, path.length ? ": " : "");
    }
    return message;
}

const char *spl_sources_join(spl_sources *sources, const char *head, size_t length,
                             const char *middle, const char *tail) {
    const size_t size = length + strlen(middle) + strlen(tail) + 1;
    char *text = spl_arena_take(&sources->scratch, &sources->services->host, size);
    if (text) {
        memcpy(text, head, length);
        stpcpy(stpcpy(text + length, middle), tail);
    }
    return text;
}

/* How much of a file's name is its directory. What a shell hands over as a pipe has none. */
static size_t directory_length(const char *file) {
    static const char pipes[] = "/dev/fd/";
    const char *slash = strrchr(file, '/');
    const bool piped = strcmp(file, "/dev/stdin") == 0 || strncmp(file, pipes, strlen(pipes)) == 0;
    return slash && !piped ? (size_t)(slash + 1 - file) : 0;
}

const char *spl_sources_resolve(spl_sources *sources, const spl_value *where) {
    const spl_value *value = original_of(sources, where);
    if (!spl_value_is_scalar(value) || value->kind == SPL_VALUE_NULL || !*value->text) {
        spl_value_refuse(&sources->services->host, value, "the name of a file");
        return NULL;
    }
    const char *home = strncmp(value->text, "~/", 2) == 0 ? getenv("HOME") : NULL;
    if (home && *home) {
        return spl_sources_join(sources, home, strlen(home), "", value->text + 1);
    }
    const spl_document *document = document_of(sources, value);
    if (!document || value->line == 0 || value->text[0] == '/') {
        return value->text;
    }
    return spl_sources_join(sources, document->file, directory_length(document->file), "",
                            value->text);
}

static spl_document *add_document(spl_sources *sources) {
    spl_document *document = SPL_PUSH(&sources->services->host, &sources->documents);
    if (document) {
        *document = (spl_document){0};
    }
    return document;
}

const spl_value *spl_sources_read(spl_sources *sources, const spl_value *where, const char *path) {
    spl_host *host = &sources->services->host;
    spl_document *document = add_document(sources);
    return document && spl_document_read(document, host, where, path) ? document->root : NULL;
}

const spl_value *spl_sources_parse(spl_sources *sources, const char *text, const char *key) {
    spl_document *document = add_document(sources);
    if (!document) {
        return NULL;
    }
    document->key = key;
    document->root = spl_parse_value(&document->arena, &sources->services->host, text, key);
    return document->root;
}

const spl_value *spl_sources_unquote(spl_sources *sources, const spl_value *string) {
    /* The string's place serves as the key, so that messages begin with it. */
    const spl_message place = spl_sources_locate(sources, string);
    const size_t length = place.length > 0 ? place.length - strlen(": ") : 0;
    const char *key = spl_sources_join(sources, place.text, length, "", "");
    return key ? spl_sources_parse(sources, string->text, key) : NULL;
}

spl_value *spl_sources_copy(spl_sources *sources, const spl_value *original) {
    spl_host *host = &sources->services->host;
    spl_value *copy = spl_arena_take(&sources->scratch, host, sizeof *copy);
    spl_value_copy *record = copy ? SPL_PUSH(host, &sources->copies) : NULL;
    if (!record) {
        return NULL;
    }
    *copy = *original;
    *record = (spl_value_copy){copy, original};
    return copy;
}

void spl_sources_release(spl_sources *sources) {
    spl_host *host = &sources->services->host;
    for (size_t i = 0; i < sources->documents.count; i++) {
        spl_arena_release(&sources->documents.items[i].arena, host);
    }
    SPL_RELEASE(host, &sources->documents);
    SPL_RELEASE(host, &sources->copies);
    spl_arena_release(&sources->scratch, host);
    sources->config = NULL;
}
