/* The worlds of the paper's "Simulation Setup". */
#include "core/cli/bench/random_world.h"

#include "core/cli/io/escape.h"
#include "core/cli/io/number.h"
#include "core/cli/setup.h"

#include <sparseplan/catalog.h>

#include <math.h>

static const double QUARTER_TURN = 1.57079632679489661923;
static const double FIELD = 30; /* obstacles' centres lie between 0 and this */
static const double START = 5;  /* along every axis */
static const double GOAL_DISTANCE = 20;
static const double BORDER = 5; /* from the field to the bounds, which the paper leaves unsaid */

/* Between a cube and the start or goal, so that no voxel of the cube covers them. */
static const double END_CLEARANCE = 0.25;

enum { DECIMALS = 9 };

static void note_turning_radius(void *context, const spl_plugin *plugin, const char *path,
                                const char *problem) {
    (void)path, (void)problem;
    cli_world_spec *spec = context;
    for (size_t i = 0; plugin && i < plugin->param_count; i++) {
        spec->has_turning_radius |= strcmp(plugin->params[i].name, "turning_radius") == 0;
    }
}

/* Asks the model about its states, by loading it into an empty world. */
static bool describe_model(cli_world_spec *spec, spl_config *config, spl_error *error) {
    spl_world *world = NULL;
    if (spl_catalog_visit(config, spec->model, note_turning_radius, spec, error) != SPL_OK ||
        (spec->has_turning_radius &&
         spl_config_set(config, "model.turning_radius", "1", error) != SPL_OK) ||
        spl_world_create(config, &world, error) != SPL_OK) {
        return false;
    }
    const spl_world_info *info = spl_world_describe(world);
    spec->dimensions = info->dimensions;
    spec->state_size = info->state_size;
    spec->has_heading = info->has_heading;
    spec->obstacles = info->dimensions == 3 ? 200 : 100;
    spl_world_destroy(world);
    return true;
}

bool cli_world_spec_init(cli_world_spec *spec, const cli_args *args, const char *model,
                         spl_error *error) {
    static const char empty[] = "sensor: {plugin: line_intersection}";
    *spec = (cli_world_spec){.model = model, .size = 2};
    cli_text name = {0};
    cli_put_json(&name, model);
    cli_put_bytes(&name, "", 1);
    spl_config *config = NULL;
    const bool described = (!name.failed || cli_fail_memory(error)) &&
                           spl_config_parse(empty, strlen(empty), NULL, &config, error) == SPL_OK &&
                           spl_config_set(config, "model.plugin", name.bytes, error) == SPL_OK &&
                           cli_config_add_plugin_dirs(args, config, error) &&
                           describe_model(spec, config, error);
    spl_config_destroy(config);
    cli_text_release(&name);
    return described;
}

bool cli_world_spec_check(const cli_world_spec *spec, spl_error *error) {
    if (spec->size > CLI_OBSTACLE_SIZE_LIMIT) {
        return cli_fail(error, SPL_BAD_INPUT, "size: must be at most %d, not %g",
                        CLI_OBSTACLE_SIZE_LIMIT, spec->size);
    }
    return spec->resolution == 0 || spec->dimensions == 3 ||
           cli_fail(error, SPL_BAD_INPUT, "octomap: needs a 3D model, and %s is 2D", spec->model);
}

/* SplitMix64, as a number from 0 up to `limit`. It is the same on every machine. */
static double draw(uint64_t *state, double limit) {
    uint64_t bits = *state += UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94d049bb133111eb);
    return (double)((bits ^ bits >> 31) >> 11) * 0x1p-53 * limit;
}

static cli_query draw_ends(const cli_world_spec *spec, uint64_t *random) {
    cli_query ends = {.start = {0}};
    /* A uniform height makes a direction that is uniform over the sphere. */
    const double bearing = draw(random, QUARTER_TURN);
    const double rise = spec->dimensions == 3 ? draw(random, 1) : 0;
    const double level = sqrt(1 - rise * rise);
    const double direction[3] = {level * cos(bearing), level * sin(bearing), rise};
    for (size_t axis = 0; axis < spec->dimensions && axis < 3; axis++) {
        ends.start[axis] = START;
        ends.goal[axis] = round(START + GOAL_DISTANCE * direction[axis]);
    }
    const double first = (floor(draw(random, 4)) - 1) * QUARTER_TURN;
    const double last = (floor(draw(random, 4)) - 1) * QUARTER_TURN;
    if (spec->has_heading) {
        ends.start[spec->dimensions] = first;
        ends.goal[spec->dimensions] = last;
    }
    return ends;
}

static void draw_segment(const cli_world_spec *spec, uint64_t *random, double ends[4]) {
    const double x = draw(random, FIELD);
    const double y = draw(random, FIELD);
    const double angle = draw(random, 2 * QUARTER_TURN);
    const double across = spec->size / 2 * cos(angle);
    const double up = spec->size / 2 * sin(angle);
    memcpy(ends, (double[]){x - across, y - up, x + across, y + up}, 4 * sizeof *ends);
}

static bool is_too_near(const double box[6], const double *position) {
    bool near = true;
    for (size_t axis = 0; axis < 3; axis++) {
        near &= position[axis] > box[axis] - END_CLEARANCE &&
                position[axis] < box[3 + axis] + END_CLEARANCE;
    }
    return near;
}

static void draw_cube(const cli_world_spec *spec, const cli_query *ends, uint64_t *random,
                      double box[6]) {
    do {
        for (size_t axis = 0; axis < 3; axis++) {
            box[axis] = draw(random, FIELD) - spec->size / 2;
            box[3 + axis] = box[axis] + spec->size;
        }
    } while (is_too_near(box, ends->start) || is_too_near(box, ends->goal));
}

/* The two syntaxes differ only in punctuation. */
typedef struct config_writer {
    cli_text *text;
    bool json;
    const char *gap; /* before the next key, in JSON */
} config_writer;

static void put_key(config_writer *out, const char *indent, const char *key) {
    if (out->json) {
        cli_putf(out->text, "%s\"%s\": ", out->gap, key);
    } else {
        cli_putf(out->text, "\n%s%s: ", indent, key);
    }
    out->gap = ", ";
}

static void open_section(config_writer *out, const char *key) {
    cli_putf(out->text, out->json ? "%s\"%s\": " : "%.0s\n%s:", out->gap, key);
    out->gap = "{";
}

static void close_section(const config_writer *out) { cli_put(out->text, out->json ? "}" : ""); }

static void put_list(const config_writer *out, const double *numbers, size_t count) {
    cli_put(out->text, "[");
    cli_put_numbers(out->text, numbers, count, ", ");
    cli_put(out->text, "]");
}

static void put_plugin(config_writer *out, const char *section, const char *name) {
    open_section(out, section);
    put_key(out, "  ", "plugin");
    if (out->json || name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_")] != '\0') {
        cli_put_json(out->text, name);
    } else {
        cli_put(out->text, name);
    }
}

static void put_obstacles(config_writer *out, const cli_world_spec *spec, const cli_query *ends,
                          uint64_t *random) {
    put_key(out, "  ", spec->dimensions == 3 ? "boxes" : "segments");
    cli_put(out->text, "[");
    for (uint64_t i = 0; i < spec->obstacles; i++) {
        double numbers[6] = {0};
        if (spec->dimensions == 3) {
            draw_cube(spec, ends, random, numbers);
        } else {
            draw_segment(spec, random, numbers);
        }
        cli_put(out->text, i > 0 ? "," : "");
        cli_put(out->text, out->json ? "" : "\n    ");
        for (size_t j = 0; j < 2 * (size_t)spec->dimensions; j++) {
            cli_put(out->text, j > 0 ? ", " : "[");
            cli_put_rounded(out->text, numbers[j], DECIMALS);
        }
        cli_put(out->text, "]");
    }
    cli_put(out->text, "]");
}

static void put_bounds(config_writer *out, const cli_world_spec *spec) {
    open_section(out, "bounds");
    put_key(out, "  ", "min");
    put_list(out, (double[]){-BORDER, -BORDER, -BORDER}, spec->dimensions);
    put_key(out, "  ", "max");
    put_list(out, (double[]){FIELD + BORDER, FIELD + BORDER, FIELD + BORDER}, spec->dimensions);
    close_section(out);
}

void cli_put_random_world(cli_text *text, const cli_world_spec *spec, uint64_t seed, bool json) {
    uint64_t random = seed;
    const cli_query ends = draw_ends(spec, &random);
    config_writer out = {.text = text, .json = json, .gap = "{"};
    if (!json) {
        cli_put(text, "# A random world of the paper's, from seed ");
        cli_put_count(text, seed);
    }
    put_plugin(&out, "model", spec->model);
    if (spec->has_turning_radius) {
        put_key(&out, "  ", "turning_radius");
        cli_put(text, "1");
    }
    close_section(&out);
    put_key(&out, "", "start");
    put_list(&out, ends.start, spec->state_size);
    put_key(&out, "", "goal");
    put_list(&out, ends.goal, spec->state_size);
    put_bounds(&out, spec);
    put_plugin(&out, "sensor", spec->resolution > 0 ? "octomap" : "line_intersection");
    if (spec->resolution > 0) {
        put_key(&out, "  ", "resolution");
        cli_put_rounded(text, spec->resolution, DECIMALS);
    }
    put_obstacles(&out, spec, &ends, &random);
    cli_put(text, json ? "}}\n" : "\n");
}
