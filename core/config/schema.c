/* Checks a section of a config against the declarations of its keys. */
#include "core/config/schema.h"

#include "core/base/number.h"
#include "core/config/limits.h"
#include "core/config/spelling.h"
#include "core/config/value.h"

#include <math.h>

bool spl_check_coordinate(spl_host *host, const spl_value *value) {
    if (value->kind != SPL_VALUE_NUMBER) {
        return spl_value_refuse(host, value, "a finite number");
    }
    return fabs(value->number) <= SPL_COORDINATE_LIMIT ||
           host->fail(host, SPL_BAD_INPUT, value, "%.80s is beyond the limit of %g on coordinates",
                      value->text, SPL_COORDINATE_LIMIT);
}

static bool check_number(spl_host *host, const spl_param *param, const spl_value *value) {
    const bool whole = param->type == SPL_PARAM_INTEGER;
    if (value->kind != SPL_VALUE_NUMBER || (whole && value->number != floor(value->number))) {
        return spl_value_refuse(host, value, whole ? "a whole number" : "a finite number");
    }
    const bool above = param->flags & SPL_PARAM_ABOVE_MIN;
    spl_message wanted = {0};
    if (above ? value->number <= param->min : value->number < param->min) {
        spl_message_add(&wanted, "%s %.10g", above ? "above" : "at least", param->min);
    } else if (value->number > param->max) {
        spl_message_add(&wanted, "at most %.10g", param->max);
    }
    return wanted.length == 0 || spl_value_refuse(host, value, wanted.text);
}

static bool check_numbers(spl_host *host, const spl_param *param, const spl_value *value) {
    const bool is_list = value->kind == SPL_VALUE_LIST;
    for (size_t i = 0; is_list && i < value->count; i++) {
        if (value->items[i].kind != SPL_VALUE_NUMBER) {
            return spl_value_refuse(host, &value->items[i], "a finite number");
        }
    }
    if (is_list && value->count >= param->min && value->count <= param->max) {
        return true;
    }
    spl_message wanted = {0};
    spl_message_add(&wanted, "a list of %.10g", param->min);
    if (isinf(param->max)) {
        spl_message_add(&wanted, " or more");
    } else if (param->max > param->min) {
        spl_message_add(&wanted, " to %.10g", param->max);
    }
    spl_message_add(&wanted, " numbers");
    return spl_value_refuse(host, value, wanted.text);
}

static bool check_list(spl_host *host, const spl_param *param, const spl_value *value) {
    if (value->kind != SPL_VALUE_LIST) {
        return spl_value_refuse(host, value, "a list");
    }
    return param->max <= 0 || value->count <= param->max ||
           host->fail(host, SPL_BAD_INPUT, value, "has %u items, more than the limit of %.10g",
                      value->count, param->max);
}

static const spl_value *choose(spl_sources *sources, const spl_param *param,
                               const spl_value *value) {
    spl_spelling spelling = {.word = spl_value_is_scalar(value) ? value->text : ""};
    const char *choice = param->choices;
    for (size_t index = 0; *choice; index++) {
        const size_t length = strcspn(choice, "|");
        if (strlen(spelling.word) == length && memcmp(spelling.word, choice, length) == 0) {
            spl_value *chosen = spl_sources_copy(sources, value);
            if (chosen) {
                chosen->number = (double)index;
            }
            return chosen;
        }
        spl_spelling_consider(&spelling, choice, length);
        choice += length + (choice[length] == '|');
    }
    spl_host *host = &sources->services->host;
    host->fail(host, SPL_BAD_INPUT, value, "unknown choice '%.80s'%s The choices are %s",
               spelling.word, spl_spelling_guess(&spelling).text, spelling.known.text);
    return NULL;
}

static const spl_value *resolve_path(spl_sources *sources, const spl_value *value) {
    spl_host *host = &sources->services->host;
    const char *path = host->resolve(host, value);
    spl_value *resolved = path ? spl_sources_copy(sources, value) : NULL;
    if (resolved) {
        resolved->kind = SPL_VALUE_TEXT;
        resolved->text = path;
    }
    return resolved;
}

static bool check_type(spl_host *host, const spl_param *param, const spl_value *value) {
    switch (param->type) {
    case SPL_PARAM_NUMBER:
    case SPL_PARAM_INTEGER:
        return check_number(host, param, value);
    case SPL_PARAM_NUMBERS:
        return check_numbers(host, param, value);
    case SPL_PARAM_BOOLEAN:
        return value->kind == SPL_VALUE_BOOLEAN || spl_value_refuse(host, value, "true or false");
    case SPL_PARAM_LIST:
        return check_list(host, param, value);
    case SPL_PARAM_ANY:
        return true;
    case SPL_PARAM_MEMORY:
        return value->kind == SPL_VALUE_MEMORY ||
               spl_value_refuse(host, value, "memory from spl_config_attach()");
    case SPL_PARAM_SECTION:
        return value->kind == SPL_VALUE_MAP || spl_value_refuse(host, value, param->help);
    default:
        return spl_value_is_scalar(value) || spl_value_refuse(host, value, "text");
    }
}

/* The value as create() gets it; NULL after a failure. */
static const spl_value *convert(spl_sources *sources, const spl_param *param,
                                const spl_value *value) {
    if (param->type == SPL_PARAM_PATH) {
        return resolve_path(sources, value);
    }
    if (!check_type(&sources->services->host, param, value)) {
        return NULL;
    }
    return param->type == SPL_PARAM_CHOICE ? choose(sources, param, value) : value;
}

static const spl_value *default_of(spl_sources *sources, const spl_schema *schema,
                                   const spl_param *param) {
    const char *key = spl_sources_join(sources, schema->key, strlen(schema->key), ".", param->name);
    const spl_value *value = key ? spl_sources_parse(sources, param->fallback, key) : NULL;
    value = value ? convert(sources, param, value) : NULL;
    spl_error *error = &sources->services->error;
    if (!value && error->status == SPL_BAD_INPUT) {
        spl_error_set(error, SPL_PLUGIN_ERROR, "%s declares a default that is not valid: %s",
                      schema->plugin ? schema->plugin : "the core", error->message);
    }
    return value;
}

static bool is_declared(const spl_schema *schema, const char *key) {
    for (size_t i = 0; i < schema->count; i++) {
        if (strcmp(schema->params[i].name, key) == 0) {
            return true;
        }
    }
    /* At the top, a key that begins with "x-" is a place for anchors. */
    return schema->plugin ? strcmp(key, "plugin") == 0
                          : !*schema->key && strncmp(key, "x-", 2) == 0;
}

static bool refuse_key(spl_host *host, const spl_schema *schema, const spl_value *section,
                       const spl_value *key) {
    double number = 0;
    const char *end = key->text + strlen(key->text);
    if (spl_parse_number(key->text, end, &number) == end) {
        return host->fail(host, SPL_BAD_INPUT, key,
                          "a number where a key belongs; write decimals with a point, not a comma");
    }
    spl_spelling spelling = {.word = key->text};
    if (schema->plugin) {
        spl_spelling_consider(&spelling, "plugin", strlen("plugin"));
    }
    for (size_t i = 0; i < schema->count; i++) {
        spl_spelling_consider(&spelling, schema->params[i].name, strlen(schema->params[i].name));
    }
    if (strchr(key->text, ':')) {
        return host->fail(host, SPL_BAD_INPUT, key, "unknown key; put a space after the colon");
    }
    /* The key is in a file, but the plugin's name was set over the file's. */
    const spl_value *name = schema->plugin ? spl_value_get(section, "plugin") : NULL;
    if (name && name->line == 0 && key->line > 0) {
        return host->fail(host, SPL_BAD_INPUT, key,
                          "unknown key. The keys of %s are %s. To drop those of the file's plugin, "
                          "replace the whole section: --set '%s={plugin: %.200s}'",
                          schema->plugin, spelling.known.text, schema->key, name->text);
    }
    return host->fail(host, SPL_BAD_INPUT, key, "unknown key%s The keys %s%s are %s",
                      spl_spelling_guess(&spelling).text, schema->plugin ? "of " : "here",
                      schema->plugin ? schema->plugin : "", spelling.known.text);
}

bool spl_schema_bind(spl_sources *sources, const spl_schema *schema, const spl_value *section,
                     const spl_value **values) {
    spl_host *host = &sources->services->host;
    for (size_t i = 0; section && i < spl_value_width(section); i += 2) {
        if (!is_declared(schema, section->items[i].text)) {
            return refuse_key(host, schema, section, &section->items[i]);
        }
    }
    for (size_t i = 0; i < schema->count; i++) {
        const spl_param *param = &schema->params[i];
        const spl_value *given = spl_value_get(section, param->name);
        values[i] = NULL;
        if (given || param->fallback) {
            values[i] = given ? convert(sources, param, given) : default_of(sources, schema, param);
            if (!values[i]) {
                return false;
            }
        } else if (param->flags & SPL_PARAM_REQUIRED) {
            return host->fail(host, SPL_BAD_INPUT, section, "the key '%s' is missing%s%s",
                              param->name, param->help ? ": " : "", param->help ? param->help : "");
        }
    }
    return true;
}
