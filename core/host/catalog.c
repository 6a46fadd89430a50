/* Finds plugins by name, and lists them. */
#include "core/host/catalog.h"

#include "core/config/names.h"
#include "core/config/spelling.h"
#include "core/config/value.h"
#include "core/host/module.h"

#include <sparseplan/catalog.h>

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#define SUFFIX ".so"

typedef SPL_ARRAY(const char *) text_list;

static bool add_directory(spl_loader *loader, text_list *list, const char *name, size_t length) {
    /* In other search paths an empty element means the current directory. Here it never does. */
    if (length == 0) {
        return true;
    }
    const char *directory =
        spl_sources_join(&loader->sources, name, length - (name[length - 1] == '/'), "/", "");
    const char **slot = directory ? SPL_PUSH(&loader->services.host, list) : NULL;
    if (slot) {
        *slot = directory;
    }
    return slot != NULL;
}

/* In the order of searching, each with a slash at its end. */
static bool list_directories(spl_loader *loader, text_list *list) {
    const spl_config *config = loader->sources.config;
    for (size_t i = 0; config && i < config->plugin_dirs.count; i++) {
        const char *name = config->plugin_dirs.items[i];
        if (!add_directory(loader, list, name, strlen(name))) {
            return false;
        }
    }
    for (const char *rest = getenv("SPARSEPLAN_PLUGIN_PATH"); rest && *rest;) {
        const size_t length = strcspn(rest, ":");
        if (!add_directory(loader, list, rest, length)) {
            return false;
        }
        rest += length + (rest[length] == ':');
    }
    return add_directory(loader, list, SPL_PLUGIN_DIR, strlen(SPL_PLUGIN_DIR));
}

static bool has_suffix(const char *name) {
    const size_t length = strlen(name);
    return length > strlen(SUFFIX) && strcmp(name + length - strlen(SUFFIX), SUFFIX) == 0;
}

/* The first file of this name; NULL if there is none, or no memory. */
static const char *look_up(spl_loader *loader, const text_list *directories, const char *name) {
    for (size_t i = 0; i < directories->count; i++) {
        const char *directory = directories->items[i];
        const char *path =
            spl_sources_join(&loader->sources, directory, strlen(directory), name, SUFFIX);
        if (!path || access(path, F_OK) == 0) {
            return path;
        }
    }
    return NULL;
}

static bool scan(spl_loader *loader, const char *directory, spl_names *names) {
    spl_host *host = &loader->services.host;
    DIR *listing = opendir(directory);
    if (!listing) {
        return errno != ENOMEM || spl_out_of_memory(host);
    }
    bool good = true;
    for (const struct dirent *entry = NULL; good && (entry = readdir(listing));) {
        if (has_suffix(entry->d_name)) {
            const size_t length = strlen(entry->d_name) - strlen(SUFFIX);
            const char *name = spl_sources_join(&loader->sources, entry->d_name, length, "", "");
            good = name &&
                   (spl_names_find(names, name) != SPL_ABSENT || spl_names_add(names, host, name));
        }
    }
    closedir(listing);
    return good;
}

static int compare_names(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void visit_plugin(const char *path, spl_catalog_sink sink, void *context) {
    spl_services services;
    spl_services_init(&services);
    spl_module module;
    if (spl_module_open(&module, &services.host, NULL, path)) {
        sink(context, &module.table.plugin, path, NULL);
        spl_module_close(&module);
    } else {
        sink(context, NULL, path, services.error.message);
    }
}

static void visit_all(spl_loader *loader, const text_list *directories, spl_catalog_sink sink,
                      void *context) {
    spl_names names = {0};
    bool good = true;
    for (size_t i = 0; good && i < directories->count; i++) {
        good = scan(loader, directories->items[i], &names);
    }
    if (good && names.list.count > 0) {
        qsort(names.list.items, names.list.count, sizeof *names.list.items, compare_names);
    }
    for (size_t i = 0; good && i < names.list.count; i++) {
        const char *path = look_up(loader, directories, names.list.items[i]);
        if (path) {
            visit_plugin(path, sink, context);
        }
    }
    spl_names_release(&names, &loader->services.host);
}

typedef struct alternatives {
    spl_spelling spelling;
    uint32_t kind;
} alternatives;

static void add_alternative(void *context, const spl_plugin *plugin, const char *path,
                            const char *problem) {
    alternatives *found = context;
    if (!problem && (found->kind == 0 || found->kind == plugin->kind)) {
        const char *name = strrchr(path, '/') + 1;
        spl_spelling_consider(&found->spelling, name, strlen(name) - strlen(SUFFIX));
    }
}

/* Whether there is a file of this name, once it has the suffix. */
static bool has_file(spl_loader *loader, const char *stem) {
    const char *file =
        stem ? spl_sources_join(&loader->sources, stem, strlen(stem), "", SUFFIX) : NULL;
    return file && access(file, F_OK) == 0;
}

static void refuse_name(spl_loader *loader, const text_list *directories, const spl_value *name,
                        uint32_t kind) {
    spl_host *host = &loader->services.host;
    const char *what = kind ? spl_kind_name(kind) : "plugin";
    /* A bare name is never looked for beside the config, nor in the current directory. */
    const bool is_beside = *name->text && has_file(loader, host->resolve(host, name));
    if (is_beside || (*name->text && has_file(loader, name->text))) {
        host->fail(host, SPL_BAD_INPUT, name,
                   "there is no %s named '%.80s'; did you mean ./%.80s" SUFFIX "?%s", what,
                   name->text, name->text,
                   is_beside ? "" : " A path in a config is relative to the config's folder");
        return;
    }
    alternatives found = {.spelling = {.word = name->text}, .kind = kind};
    visit_all(loader, directories, add_alternative, &found);
    spl_message rest = {0};
    if (found.spelling.known.length > 0) {
        spl_message_add(&rest, "Those installed are %s", found.spelling.known.text);
    } else {
        spl_message_add(&rest, "None is installed in");
        for (size_t i = 0; i < directories->count; i++) {
            spl_message_add(&rest, "%s %s", i ? " or" : "", directories->items[i]);
        }
    }
    host->fail(host, SPL_BAD_INPUT, name, "there is no %s named '%.80s'%s %s", what, name->text,
               spl_spelling_guess(&found.spelling).text, rest.text);
}

static const char *find_by_path(spl_loader *loader, const spl_value *name) {
    spl_host *host = &loader->services.host;
    const char *path = host->resolve(host, name);
    if (path && access(path, F_OK) != 0) {
        host->fail(host, SPL_BAD_INPUT, name, "there is no plugin file %s", path);
        return NULL;
    }
    return !path || strchr(path, '/') ? path
                                      : spl_sources_join(&loader->sources, "./", 2, "", path);
}

const char *spl_catalog_find(spl_loader *loader, const spl_value *name, uint32_t kind) {
    if (strchr(name->text, '/') || has_suffix(name->text)) {
        return find_by_path(loader, name);
    }
    text_list directories = {0};
    const char *path = NULL;
    if (list_directories(loader, &directories)) {
        path = look_up(loader, &directories, name->text);
        if (!path && loader->services.error.status == SPL_OK) {
            refuse_name(loader, &directories, name, kind);
        }
    }
    SPL_RELEASE(&loader->services.host, &directories);
    return path;
}

spl_status spl_catalog_visit(const spl_config *config, const char *name, spl_catalog_sink sink,
                             void *context, spl_error *error) {
    spl_loader loader;
    spl_loader_init(&loader, config);
    if (name) {
        const spl_value named = {.kind = SPL_VALUE_TEXT, .text = name};
        const char *path = spl_catalog_find(&loader, &named, 0);
        if (path) {
            visit_plugin(path, sink, context);
        }
    } else {
        text_list directories = {0};
        if (list_directories(&loader, &directories)) {
            visit_all(&loader, &directories, sink, context);
        }
        SPL_RELEASE(&loader.services.host, &directories);
    }
    spl_loader_finish(&loader);
    return spl_services_report(&loader.services, error);
}
