/* sparseplan plugins: what is installed, and one plugin's parameters. */
#include "core/cli/commands/commands.h"
#include "core/cli/io/escape.h"
#include "core/cli/io/output.h"
#include "core/cli/setup.h"

#include <sparseplan/catalog.h>

#include <math.h>

enum { HELP_INDENT = 6, NAME_WIDTH = 18 };

static const char *const KINDS[] = {
    [SPL_PLUGIN_MODEL] = "model",
    [SPL_PLUGIN_SEARCHER] = "searcher",
    [SPL_PLUGIN_SENSOR] = "sensor",
};

static const char *const TYPES[] = {
    [SPL_PARAM_NUMBER] = "number",   [SPL_PARAM_INTEGER] = "integer",
    [SPL_PARAM_BOOLEAN] = "boolean", [SPL_PARAM_TEXT] = "text",
    [SPL_PARAM_CHOICE] = "choice",   [SPL_PARAM_PATH] = "path",
    [SPL_PARAM_NUMBERS] = "numbers", [SPL_PARAM_LIST] = "list",
    [SPL_PARAM_MEMORY] = "memory",
};

typedef struct listing {
    cli_format format;
    bool detailed;
    size_t count;
    cli_text text;
} listing;

static const char *or_empty(const char *string) { return string ? string : ""; }

static bool has_range(const spl_param *param) {
    return param->type == SPL_PARAM_NUMBER || param->type == SPL_PARAM_INTEGER ||
           param->type == SPL_PARAM_NUMBERS;
}

/* Puts `before` and one end of the parameter's range, if it has that end. */
static void put_limit(cli_text *text, const spl_param *param, const char *before, double limit) {
    if ((has_range(param) || (param->type == SPL_PARAM_LIST && limit > 0 && limit == param->max)) &&
        isfinite(limit)) {
        cli_putf(text, "%s%.15g", before, limit);
    }
}

static void put_text_param(cli_text *text, const spl_param *param) {
    cli_putf(text, "  %s: %s", param->name, param->choices ? param->choices : TYPES[param->type]);
    put_limit(text, param, param->flags & SPL_PARAM_ABOVE_MIN ? ", above " : ", at least ",
              param->min);
    put_limit(text, param, ", at most ", param->max);
    if (param->unit && *param->unit) {
        cli_putf(text, " (%s)", param->unit);
    }
    if (param->fallback) {
        cli_putf(text, "; default %s", param->fallback);
    }
    cli_putf(text, "%s\n%*s", param->flags & SPL_PARAM_REQUIRED ? "; required" : "", HELP_INDENT,
             "");
    cli_put_wrapped(text, or_empty(param->help), HELP_INDENT);
}

static void put_text(listing *self, const spl_plugin *plugin, const char *path) {
    cli_text *text = &self->text;
    if (!self->detailed) {
        cli_putf(text, "%-*s %-9s ", NAME_WIDTH, plugin->name, KINDS[plugin->kind]);
        cli_put_plain(text, or_empty(plugin->summary));
        cli_put(text, "\n");
        return;
    }
    cli_putf(text, "%s: %s\n%s, ABI %u, ", plugin->name, or_empty(plugin->summary),
             KINDS[plugin->kind], plugin->abi);
    cli_put_plain(text, path);
    cli_put(text, plugin->param_count > 0 ? "\n\nParameters:\n" : "\n\nIt has no parameters.\n");
    for (size_t i = 0; i < plugin->param_count; i++) {
        put_text_param(text, &plugin->params[i]);
    }
}

static void put_member(cli_text *text, const char *name, const char *value) {
    if (value) {
        cli_putf(text, ", \"%s\": ", name);
        cli_put_json(text, value);
    }
}

static void put_json_param(cli_text *text, const spl_param *param) {
    cli_put(text, "{\"name\": ");
    cli_put_json(text, param->name);
    put_member(text, "type", TYPES[param->type]);
    cli_putf(text, ", \"required\": %s", param->flags & SPL_PARAM_REQUIRED ? "true" : "false");
    put_member(text, "default", param->fallback);
    put_limit(text, param,
              param->flags & SPL_PARAM_ABOVE_MIN ? ", \"above\": " : ", \"min\": ", param->min);
    put_limit(text, param, ", \"max\": ", param->max);
    put_member(text, "choices", param->choices);
    put_member(text, "unit", param->unit);
    put_member(text, "help", param->help);
    cli_put(text, "}");
}

static void put_json(cli_text *text, const spl_plugin *plugin, const char *path) {
    cli_put(text, "{\"name\": ");
    cli_put_json(text, plugin->name);
    put_member(text, "kind", KINDS[plugin->kind]);
    put_member(text, "summary", plugin->summary);
    put_member(text, "path", path);
    cli_putf(text, ", \"abi\": %u, \"parameters\": [", plugin->abi);
    for (size_t i = 0; i < plugin->param_count; i++) {
        cli_put(text, i > 0 ? ", " : "");
        put_json_param(text, &plugin->params[i]);
    }
    cli_put(text, "]}\n");
}

static void put_csv_fields(cli_text *text, const char *const *fields, size_t count) {
    for (size_t i = 0; i < count; i++) {
        cli_put(text, i > 0 ? "," : "");
        cli_put_csv(text, or_empty(fields[i]));
    }
}

static void put_csv(listing *self, const spl_plugin *plugin, const char *path) {
    cli_text *text = &self->text;
    if (!self->detailed) {
        const char *const fields[] = {plugin->name, KINDS[plugin->kind], plugin->summary, path};
        put_csv_fields(text, fields, sizeof fields / sizeof *fields);
        cli_put(text, "\n");
        return;
    }
    for (const spl_param *param = plugin->params; param < plugin->params + plugin->param_count;
         param++) {
        const char *required = param->flags & SPL_PARAM_REQUIRED ? "true" : "false";
        const char *const fields[] = {param->name,     TYPES[param->type], required,
                                      param->fallback, param->choices,     param->unit,
                                      param->help};
        put_csv_fields(text, fields, sizeof fields / sizeof *fields);
        cli_put(text, ",");
        put_limit(text, param, "", param->min);
        cli_put(text, ",");
        put_limit(text, param, "", param->max);
        cli_put(text, "\n");
    }
}

static void list_plugin(void *context, const spl_plugin *plugin, const char *path,
                        const char *problem) {
    listing *self = context;
    if (!plugin) {
        cli_say("%s%s", self->detailed ? "" : "warning: ", problem);
        return;
    }
    self->count++;
    if (self->format == CLI_FORMAT_JSON) {
        put_json(&self->text, plugin, path);
    } else if (self->format == CLI_FORMAT_CSV) {
        put_csv(self, plugin, path);
    } else {
        put_text(self, plugin, path);
    }
}

static bool visit(const cli_args *args, listing *self, spl_error *error) {
    /* An empty config carries the plugin directories. */
    spl_config *config = NULL;
    if (spl_config_parse("{}", 2, "the command line", &config, error) != SPL_OK) {
        return false;
    }
    const char *name = self->detailed ? args->operands[0] : NULL;
    const bool visited = cli_config_apply(args, config, error) &&
                         spl_catalog_visit(config, name, list_plugin, self, error) == SPL_OK;
    spl_config_destroy(config);
    return visited;
}

static cli_exit run(const cli_args *args) {
    listing self = {.format = args->format, .detailed = args->operand_count > 0};
    if (self.format == CLI_FORMAT_CSV) {
        cli_put(&self.text, self.detailed ? "name,type,required,default,choices,unit,help,min,max\n"
                                          : "name,kind,summary,path\n");
    }
    spl_error error;
    if (!visit(args, &self, &error)) {
        cli_text_release(&self.text);
        return cli_report(&error);
    }
    if (self.count == 0 && !self.detailed) {
        cli_say("warning: no plugins were found; give --plugin-dir, or set SPARSEPLAN_PLUGIN_PATH");
    }
    return cli_conclude(&self.text,
                        self.count == 0 && self.detailed ? CLI_EXIT_FAILURE : CLI_EXIT_OK);
}

static const cli_option OPTIONS[] = {CLI_OPTION_FORMAT, CLI_OPTION_PLUGIN_DIR, {0}};

const cli_command cli_plugins_command = {
    .name = "plugins",
    .operands = "[NAME]",
    .most_operands = 1,
    .summary = "list the plugins, or one plugin's parameters",
    .description = "List the models, searchers and sensors that can be found or, given a name or "
                   "the path of a .so, describe that plugin's parameters.",
    .options = OPTIONS,
    .run = run,
};
