/* Opens a plugin's file, and checks its table. */
#include "core/host/module.h"

#include "core/base/message.h"
#include "core/config/limits.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <link.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Each table's least size ends with its last callback that is not optional. */
static const struct {
    const char *name;
    uint32_t abi;
    size_t least_size;
    size_t size;
} kinds[] = {
    [SPL_PLUGIN_MODEL] = {"model", SPL_MODEL_ABI, offsetof(spl_model, lower_bounds),
                          sizeof(spl_model)},
    [SPL_PLUGIN_SEARCHER] = {"searcher", SPL_SEARCHER_ABI,
                             offsetof(spl_searcher, parent) + sizeof(void (*)(void)),
                             sizeof(spl_searcher)},
    [SPL_PLUGIN_SENSOR] = {"sensor", SPL_SENSOR_ABI, offsetof(spl_sensor, data_read),
                           sizeof(spl_sensor)},
};

const char *spl_kind_name(uint32_t kind) { return kinds[kind].name; }

static void require(spl_message *missing, bool present, const char *callback) {
    if (!present) {
        spl_message_add(missing, "%s%s()", missing->length ? ", " : "", callback);
    }
}

static spl_message missing_callbacks(const spl_module *module) {
    spl_message missing = {0};
    if (module->table.plugin.kind == SPL_PLUGIN_MODEL) {
        const spl_model *model = &module->table.model;
        require(&missing, model->describe, "describe");
        require(&missing, model->motions, "motions");
        require(&missing, model->pieces, "pieces");
        require(&missing, model->boundary || !model->place, "boundary");
    } else if (module->table.plugin.kind == SPL_PLUGIN_SEARCHER) {
        const spl_searcher *searcher = &module->table.searcher;
        require(&missing, searcher->open, "open");
        require(&missing, searcher->close, "close");
        require(&missing, searcher->reset, "reset");
        require(&missing, searcher->search, "search");
        require(&missing, searcher->parent, "parent");
    } else {
        const spl_sensor *sensor = &module->table.sensor;
        require(&missing, sensor->describe, "describe");
        require(&missing, sensor->open || !sensor->close, "open");
        require(&missing, sensor->close || !sensor->open, "close");
        require(&missing, sensor->sense, "sense");
        require(&missing, sensor->survey, "survey");
    }
    return missing;
}

static bool is_valid(const spl_param *param) {
    return param->name && *param->name && strcmp(param->name, "plugin") != 0 &&
           param->type <= SPL_PARAM_MEMORY && (param->type != SPL_PARAM_CHOICE || param->choices);
}

static void check_contents(const spl_module *module, spl_message *problem) {
    const spl_plugin *plugin = &module->table.plugin;
    const spl_message missing = missing_callbacks(module);
    if (!plugin->name) {
        spl_message_add(problem, "its table has no name");
    } else if (missing.length > 0) {
        spl_message_add(problem, "the %s %s lacks the callback %s", spl_kind_name(plugin->kind),
                        plugin->name, missing.text);
    } else if (plugin->param_count > (plugin->params ? SPL_PARAM_LIMIT : 0)) {
        spl_message_add(problem, "its param_count of %zu is wrong", plugin->param_count);
    }
    for (size_t i = 0; problem->length == 0 && plugin->params && i < plugin->param_count; i++) {
        if (!is_valid(&plugin->params[i])) {
            spl_message_add(problem, "params[%zu] lacks a usable name, type or choices", i);
        }
    }
}

static void take_table(spl_module *module, const spl_plugin *plugin, spl_message *problem) {
    if (!plugin || plugin->size < offsetof(spl_plugin, name)) {
        spl_message_add(problem, "spl_plugin_entry() gives no table that states its size");
    } else if (plugin->kind < SPL_PLUGIN_MODEL || plugin->kind > SPL_PLUGIN_SENSOR) {
        spl_message_add(problem, "its kind, %u, is not model, searcher or sensor", plugin->kind);
    } else if (plugin->abi == 0 || plugin->abi > kinds[plugin->kind].abi) {
        spl_message_add(problem, "it was built for %s ABI %u, and sparseplan %s has ABI %u%s",
                        spl_kind_name(plugin->kind), plugin->abi, spl_version(),
                        kinds[plugin->kind].abi, plugin->abi ? "; it needs a newer one" : "");
    } else if (plugin->size < kinds[plugin->kind].least_size) {
        spl_message_add(problem, "its table is too short: %zu bytes, where a %s has at least %zu",
                        plugin->size, spl_kind_name(plugin->kind), kinds[plugin->kind].least_size);
    } else {
        const size_t known = kinds[plugin->kind].size;
        memcpy(&module->table, plugin, plugin->size < known ? plugin->size : known);
        check_contents(module, problem);
    }
}

/* dlopen() maps a file that was cut off, and then dies of SIGBUS. The section table comes last. */
static bool is_truncated(int descriptor, off_t size) {
    ElfW(Ehdr) header;
    return read(descriptor, &header, sizeof header) == (ssize_t)sizeof header &&
           memcmp(header.e_ident, ELFMAG, SELFMAG) == 0 && header.e_ehsize == sizeof header &&
           header.e_shoff + (uintmax_t)header.e_shnum * header.e_shentsize > (uintmax_t)size;
}

static void check_file(const char *path, spl_message *problem) {
    struct stat about;
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    if (descriptor < 0 || fstat(descriptor, &about) != 0) {
        char cause[128] = "";
        strerror_r(errno, cause, sizeof cause);
        spl_message_add(problem, "%s", cause);
    } else if (!S_ISREG(about.st_mode)) {
        spl_message_add(problem, "it is not a regular file");
    } else if (is_truncated(descriptor, about.st_size)) {
        spl_message_add(problem, "the file is cut off");
    }
    if (descriptor >= 0) {
        close(descriptor);
    }
}

static void load(spl_module *module, const char *path, spl_message *problem) {
    module->handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!module->handle) {
        const char *cause = dlerror();
        const size_t length = strlen(path);
        const bool repeats = cause && strncmp(cause, path, length) == 0 && cause[length] == ':';
        spl_message_add(problem, "it is not a shared object that loads here:%s%s",
                        repeats ? "" : " ", cause ? cause + (repeats ? length + 1 : 0) : "");
        return;
    }
    const void *symbol = dlsym(module->handle, "spl_plugin_entry");
    if (!symbol) {
        spl_message_add(problem, "it is not a sparseplan plugin: it has no spl_plugin_entry()");
        return;
    }
    const spl_plugin *(*entry)(void) = NULL;
    memcpy(&entry, &symbol, sizeof entry);
    take_table(module, entry(), problem);
}

bool spl_module_open(spl_module *module, spl_host *host, const spl_value *where, const char *path) {
    memset(module, 0, sizeof *module);
    spl_message problem = {0};
    check_file(path, &problem);
    if (problem.length == 0) {
        load(module, path, &problem);
    }
    if (problem.length == 0) {
        return true;
    }
    spl_module_close(module);
    return host->fail(host, SPL_PLUGIN_ERROR, where, "cannot use %s: %s", path, problem.text);
}

void spl_module_close(spl_module *module) {
    if (module->handle) {
        dlclose(module->handle);
    }
    memset(module, 0, sizeof *module);
}
