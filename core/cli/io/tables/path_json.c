/* Reading a path from JSON as it goes by, since the longest path has more items than a YAML
 * document may. It also takes what Python prints and YAML allows: single or no quotes, comments,
 * and a comma after the last item. */
#include "core/cli/io/tables/path_json.h"

#include "core/base/angle.h"
#include "core/base/number.h"
#include "core/cli/io/query.h"

enum { NESTING_LIMIT = 32 };

typedef struct json_reader {
    const char *at;
    const char *line_start;
    uint32_t line;
    const char *name;
    const spl_world_info *info;
    cli_state_sink sink;
    void *context;
    spl_error *error;
} json_reader;

/* Skips blanks and comments, and gives what comes next. */
static char peek(json_reader *json) {
    for (;; json->at++) {
        if (*json->at == '#') {
            json->at += strcspn(json->at, "\n");
        }
        if (*json->at == '\n') {
            json->line++;
            json->line_start = json->at + 1;
        } else if (strncmp(json->at, "\xC2\xA0", 2) == 0) {
            json->at++;
        } else if (*json->at != ' ' && *json->at != '\t') {
            return *json->at;
        }
    }
}

static bool take(json_reader *json, char mark) {
    const bool is_next = peek(json) == mark;
    json->at += is_next;
    return is_next;
}

static cli_place place_of(json_reader *json) {
    peek(json);
    return (cli_place){json->line, (uint32_t)(json->at - json->line_start) + 1};
}

static bool refuse(json_reader *json, const char *cause) {
    const cli_place place = place_of(json);
    return cli_fail(json->error, SPL_BAD_INPUT, "%s:%u:%u: %s", json->name, place.line,
                    place.column, *json->at ? cause : "the JSON is cut off");
}

/* Takes a string, a number or a word, and gives where its text begins; NULL if there is none. */
static const char *take_scalar(json_reader *json, const char **end) {
    const char quote = peek(json);
    const char *first = json->at;
    if (quote != '"' && quote != '\'') {
        json->at += strcspn(first, ",:[]{}#\n");
        for (*end = json->at; *end > first && strchr(" \t", (*end)[-1]);) {
            --*end;
        }
        return *end > first ? first : NULL;
    }
    for (*end = first + 1; **end != quote; ++*end) {
        *end += **end == '\\' && (*end)[1] && (*end)[1] != '\n';
        if (**end == '\0' || **end == '\n') {
            return NULL;
        }
    }
    json->at = *end + 1;
    return first + 1;
}

/* Takes what follows an item, unless that closes its list or object. */
static bool take_comma(json_reader *json, char closing) {
    return take(json, ',') || peek(json) == closing ||
           refuse(json, closing == ']' ? "not valid JSON: expected ',' or ']'"
                                       : "not valid JSON: expected ',' or '}'");
}

static bool skip_value(json_reader *json, size_t depth) {
    const char opening = peek(json);
    if (opening != '[' && opening != '{') {
        const char *end = NULL;
        return take_scalar(json, &end) || refuse(json, "not valid JSON: expected a value");
    }
    if (depth == NESTING_LIMIT) {
        return refuse(json, "nested deeper than the limit of 32 levels");
    }
    const char closing = opening == '[' ? ']' : '}';
    for (json->at++; !take(json, closing);) {
        if (!skip_value(json, depth + 1) || !(take(json, ':') || take_comma(json, closing))) {
            return false;
        }
    }
    return true;
}

static bool take_number(json_reader *json, bool is_heading, double *number) {
    const bool is_quoted = peek(json) == '"' || peek(json) == '\'';
    const char *end = NULL;
    const char *text = take_scalar(json, &end);
    return text && ((!is_quoted && spl_parse_number(text, end, number) == end) ||
                    (is_heading && spl_parse_angle(text, end, number)));
}

static bool read_state(json_reader *json) {
    const spl_world_info *info = json->info;
    const cli_place place = place_of(json);
    double state[CLI_STATE_LIMIT];
    bool is_state = take(json, '[');
    for (size_t i = 0; is_state && i < info->state_size; i++) {
        is_state = take_number(json, info->has_heading && i == info->dimensions, &state[i]) &&
                   (take(json, ',') || i + 1 == info->state_size);
    }
    if (is_state && take(json, ']')) {
        return json->sink(json->context, state, place, json->error);
    }
    return peek(json)
               ? cli_fail(json->error, SPL_BAD_INPUT,
                          "%s:%u:%u: path: a state of %s is a list of %u finite numbers (%s)",
                          json->name, place.line, place.column, info->model, info->state_size,
                          info->state_names)
               : refuse(json, "");
}

static bool read_states(json_reader *json) {
    for (json->at++; !take(json, ']');) {
        if (!read_state(json) || !take_comma(json, ']')) {
            return false;
        }
    }
    return true;
}

static bool read_object(json_reader *json) {
    bool has_path = false;
    for (json->at++; !take(json, '}');) {
        const char *end = NULL;
        const char *key = take_scalar(json, &end);
        if (!key || !take(json, ':')) {
            return refuse(json, "not valid JSON: expected a key and a colon");
        }
        const bool is_path = end - key == 4 && strncmp(key, "path", 4) == 0 && peek(json) == '[';
        if (is_path && has_path) {
            return refuse(json, "path: the key is repeated");
        }
        has_path |= is_path;
        if (!(is_path ? read_states(json) : skip_value(json, 1)) || !take_comma(json, '}')) {
            return false;
        }
    }
    return has_path || peek(json) == '{' ||
           cli_fail(json->error, SPL_BAD_INPUT, "%s: path: missing, or not a list of states",
                    json->name);
}

bool cli_read_json_path(const char *text, const char *name, const spl_world_info *info,
                        cli_state_sink sink, void *context, spl_error *error) {
    json_reader json = {text, text, 1, name, info, sink, context, error};
    if (!(peek(&json) == '[' ? read_states(&json) : read_object(&json))) {
        return false;
    }
    if (peek(&json) == '{') {
        return cli_fail(error, SPL_BAD_INPUT, "%s: holds several answers; check one line at a time",
                        name);
    }
    return !peek(&json) || refuse(&json, "not valid JSON: there is more after its end");
}
