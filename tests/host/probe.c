/* A model for the loader's tests. It reports its parameters as warnings, and it breaks its contract
 * in the way that $PROBE_FAULT names. */
#include <sparseplan/model.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SIZE, COUNT, FLAG, LABEL, COLOUR, FILE_NAME, TRIPLE, ROWS, CELLS, YAML, PARAM_COUNT };

static spl_param params[PARAM_COUNT] = {
    [SIZE] = {.name = "size", .flags = SPL_PARAM_ABOVE_MIN, .fallback = "1.5", .max = 10},
    [COUNT] = {.name = "count", .type = SPL_PARAM_INTEGER, .min = 1, .max = 9},
    [FLAG] = {.name = "flag", .type = SPL_PARAM_BOOLEAN},
    [LABEL] = {.name = "label", .type = SPL_PARAM_TEXT},
    [COLOUR] = {.name = "colour", .type = SPL_PARAM_CHOICE, .choices = "red|green|blue"},
    [FILE_NAME] = {.name = "file", .type = SPL_PARAM_PATH},
    [TRIPLE] = {.name = "triple", .type = SPL_PARAM_NUMBERS, .min = 3, .max = 3},
    [ROWS] = {.name = "rows", .type = SPL_PARAM_LIST},
    [CELLS] = {.name = "cells", .type = SPL_PARAM_MEMORY},
    [YAML] = {.name = "yaml", .type = SPL_PARAM_PATH},
};

static bool has_fault(const char *name) {
    const char *fault = getenv("PROBE_FAULT");
    return fault && strcmp(fault, name) == 0;
}

/* Reads the file that the first value of another YAML file names. */
static bool follow(spl_host *host, const spl_value *where) {
    const spl_value *root = host->read_yaml(host, where, where->text);
    const char *path = root ? host->resolve(host, &root->items[1]) : NULL;
    size_t size = 0;
    char *bytes = path ? host->read_file(host, &root->items[1], path, &size) : NULL;
    if (bytes) {
        host->warn(host, &root->items[1], "%zu bytes: %s", size, bytes);
        host->resize(host, bytes, 0, 0);
    }
    return bytes != NULL;
}

static bool create(spl_host *host, const spl_value *const *values, void **self) {
    *self = host->resize(host, NULL, 1, 1);
    for (size_t i = 0; i < YAML; i++) {
        if (values[i]) {
            host->warn(host, values[i], "%g '%s' %u", values[i]->number,
                       values[i]->text ? values[i]->text : "", values[i]->count);
        }
    }
    return *self && !has_fault("silent") && (!values[YAML] || follow(host, values[YAML]));
}

static void destroy(spl_host *host, void *self) { host->resize(host, self, 0, 0); }

static void describe(const void *self, spl_model_info *info) {
    (void)self;
    info->dimensions = has_fault("dimensions") ? 4 : 2;
    info->state_size = has_fault("states_at") ? 3 : 2;
    info->state_names = has_fault("states_at") || has_fault("names") ? "x,y,z" : "x,y";
    info->flags = getenv("PROBE_STRAIGHT") ? SPL_MODEL_STRAIGHT : 0;
    info->cost_per_length = has_fault("cost_per_length") ? NAN : 1;
}

static double cost_between(const double *from, const double *to) {
    const double length = fabs(to[0] - from[0]) + fabs(to[1] - from[1]);
    return has_fault("nan") ? NAN : has_fault("negative") ? -length : length;
}

static size_t motions(const void *self, const double *from, const double *to, spl_motion *found,
                      size_t capacity) {
    (void)self;
    (void)capacity;
    *found = (spl_motion){.cost = cost_between(from, to)};
    return 1;
}

static size_t pieces(const void *self, const double *from, const double *to,
                     const spl_motion *motion, spl_piece *found, size_t capacity) {
    (void)self;
    (void)motion;
    (void)capacity;
    *found = (spl_piece){.from = {from[0], from[1]}, .to = {to[0], to[1]}, .until = 1};
    return 1;
}

/* No test gets as far as the other callbacks. */
#define NEVER_CALLED(callback) (__typeof__(((spl_model *)0)->callback))abort

const spl_plugin *spl_plugin_entry(void) {
    static struct {
        spl_model model;
        double from_the_future[8];
    } table;
    spl_model *model = &table.model;
    *model = (spl_model){.plugin = {sizeof *model, SPL_MODEL_ABI, SPL_PLUGIN_MODEL, "probe", "",
                                    params, PARAM_COUNT, create, destroy},
                         .describe = describe,
                         .motions = has_fault("callback") ? NULL : motions,
                         .pieces = pieces,
                         .state_at = NEVER_CALLED(state_at),
                         .boundary = has_fault("callback") ? NULL : NEVER_CALLED(boundary),
                         .place = NEVER_CALLED(place)};
    model->plugin.size = has_fault("short")   ? sizeof model->plugin
                         : has_fault("older") ? offsetof(spl_model, lower_bounds)
                         : has_fault("newer") ? sizeof table
                                              : sizeof *model;
    model->plugin.abi += has_fault("abi");
    model->plugin.kind = has_fault("kind") ? 7 : SPL_PLUGIN_MODEL;
    model->plugin.name = has_fault("name") ? NULL : "probe";
    model->plugin.params = has_fault("params") ? NULL : params;
    params[COLOUR].choices = has_fault("choices") ? NULL : "red|green|blue";
    params[SIZE].fallback = has_fault("default") ? "11" : "1.5";
    params[COUNT].flags = has_fault("required") ? SPL_PARAM_REQUIRED : 0;
    return has_fault("table") ? NULL : &model->plugin;
}
