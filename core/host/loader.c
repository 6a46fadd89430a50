/* The host that plugins are created with. It reads files, and knows where each value came from. */
#include "core/host/loader.h"

#include "core/config/file.h"
#include "core/config/limits.h"
#include "core/config/value.h"

static const spl_value *original_of(const spl_loader *loader, const spl_value *value) {
    for (size_t i = 0; i < loader->stand_ins.count; i++) {
        if (loader->stand_ins.items[i].copy == value) {
            return loader->stand_ins.items[i].original;
        }
    }
    return value;
}

static const spl_document *document_of(const spl_loader *loader, const spl_value *value) {
    if (loader->config && spl_arena_holds(&loader->config->document.arena, value)) {
        return &loader->config->document;
    }
    for (size_t i = 0; i < loader->documents.count; i++) {
        if (spl_arena_holds(&loader->documents.items[i].arena, value)) {
            return &loader->documents.items[i];
        }
    }
    return NULL;
}

/* Begins a message with "FILE:LINE:COLUMN: key: ", or as much of it as there is. */
static spl_message locate(const spl_loader *loader, const spl_value *where) {
    spl_message message = {0};
    const spl_value *value = original_of(loader, where);
    const spl_document *document = value ? document_of(loader, value) : NULL;
    if (document) {
        spl_message path = {0};
        spl_message_add(&path, "%s", document->key ? document->key : "");
        spl_value_trace(document->root, value, &path);
        spl_message_add_position(&message, document->file, value);
        spl_message_add(&message, "%s%s", path.text, path.length ? ": " : "");
    }
    return message;
}

static bool fail(spl_host *host, spl_status status, const spl_value *where, const char *format, ...)
    SPL_PRINTF(4, 5);

static bool fail(spl_host *host, spl_status status, const spl_value *where, const char *format,
                 ...) {
    spl_loader *loader = (spl_loader *)host;
    spl_message message = locate(loader, where);
    va_list arguments;
    va_start(arguments, format);
    spl_message_add_list(&message, format, arguments);
    va_end(arguments);
    return spl_services_fail(host, status, NULL, "%s", message.text);
}

static void warn(spl_host *host, const spl_value *where, const char *format, ...) SPL_PRINTF(3, 4);

static void warn(spl_host *host, const spl_value *where, const char *format, ...) {
    const spl_loader *loader = (spl_loader *)host;
    if (loader->config && loader->config->on_warning) {
        spl_message message = locate(loader, where);
        va_list arguments;
        va_start(arguments, format);
        spl_message_add_list(&message, format, arguments);
        va_end(arguments);
        loader->config->on_warning(loader->config->warning_context, message.text);
    }
}

const char *spl_loader_join(spl_loader *loader, const char *head, size_t length, const char *middle,
                            const char *tail) {
    const size_t size = length + strlen(middle) + strlen(tail) + 1;
    char *text = spl_arena_take(&loader->scratch, &loader->services.host, size);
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

static const char *resolve(spl_host *host, const spl_value *where) {
    spl_loader *loader = (spl_loader *)host;
    const spl_value *value = original_of(loader, where);
    if (!spl_value_is_scalar(value) || value->kind == SPL_VALUE_NULL || !*value->text) {
        spl_value_refuse(host, value, "the name of a file");
        return NULL;
    }
    const spl_document *document = document_of(loader, value);
    if (!document || value->line == 0 || value->text[0] == '/') {
        return value->text;
    }
    return spl_loader_join(loader, document->file, directory_length(document->file), "",
                           value->text);
}

static void *read_file(spl_host *host, const spl_value *where, const char *path, size_t *size) {
    return spl_read_file(host, where, path, SPL_FILE_LIMIT, size);
}

static spl_document *add_document(spl_loader *loader) {
    spl_document *document = SPL_PUSH(&loader->services.host, &loader->documents);
    if (document) {
        *document = (spl_document){0};
    }
    return document;
}

static const spl_value *read_yaml(spl_host *host, const spl_value *where, const char *path) {
    spl_document *document = add_document((spl_loader *)host);
    return document && spl_document_read(document, host, where, path) ? document->root : NULL;
}

const spl_value *spl_loader_parse(spl_loader *loader, const char *text, const char *key) {
    spl_document *document = add_document(loader);
    if (!document) {
        return NULL;
    }
    document->key = key;
    document->root = spl_parse_value(&document->arena, &loader->services.host, text, key);
    return document->root;
}

spl_value *spl_loader_copy(spl_loader *loader, const spl_value *original) {
    spl_host *host = &loader->services.host;
    spl_value *copy = spl_arena_take(&loader->scratch, host, sizeof *copy);
    spl_stand_in *stand_in = copy ? SPL_PUSH(host, &loader->stand_ins) : NULL;
    if (!stand_in) {
        return NULL;
    }
    *copy = *original;
    *stand_in = (spl_stand_in){copy, original};
    return copy;
}

void spl_loader_init(spl_loader *loader, const spl_config *config) {
    *loader = (spl_loader){.config = config};
    spl_services_init(&loader->services);
    spl_host *host = &loader->services.host;
    host->fail = fail;
    host->warn = warn;
    host->resolve = resolve;
    host->read_file = read_file;
    host->read_yaml = read_yaml;
}

void spl_loader_finish(spl_loader *loader) {
    spl_host *host = &loader->services.host;
    for (size_t i = 0; i < loader->documents.count; i++) {
        spl_arena_release(&loader->documents.items[i].arena, host);
    }
    SPL_RELEASE(host, &loader->documents);
    SPL_RELEASE(host, &loader->stand_ins);
    spl_arena_release(&loader->scratch, host);
    loader->config = NULL;
}
