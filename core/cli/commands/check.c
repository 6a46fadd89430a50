/* sparseplan check: is a path drivable and clear, and where is it not? */
#include "core/base/angle.h"
#include "core/cli/commands/commands.h"
#include "core/cli/io/input.h"
#include "core/cli/io/number.h"
#include "core/cli/io/output.h"
#include "core/cli/io/tables/path_file.h"
#include "core/cli/setup.h"

#include <sparseplan/inspect.h>

#include <math.h>

enum { DECIMALS = 6 };

static const struct fault_words {
    const char *status;
    const char *cause;
} FAULTS[] = {
    [SPL_FAULT_NONE] = {"valid", "drivable and clear"},
    [SPL_FAULT_UNDRIVABLE] = {"undrivable", "the model has no direct motion from"},
    [SPL_FAULT_COLLISION] = {"collision", "the robot touches an obstacle at"},
    [SPL_FAULT_OUTSIDE] = {"outside", "the path leaves the bounds at"},
};

typedef struct verdict {
    spl_path_report report;
    spl_path_measures measures;
} verdict;

static void put_measures(cli_text *text, const spl_world_info *info,
                         const spl_path_measures *measures) {
    cli_put(text, "length:    ");
    cli_put_rounded(text, measures->length, DECIMALS);
    if (info->has_heading) {
        cli_put(text, "\nreverse:   ");
        cli_put_rounded(text, measures->reverse_length, DECIMALS);
        cli_putf(text, ", with %zu change%s of gear", measures->cusps,
                 measures->cusps == 1 ? "" : "s");
    }
    if (measures->clearance < INFINITY) {
        cli_put(text, "\nclearance: ");
        cli_put_rounded(text, measures->clearance, DECIMALS);
    }
    cli_put(text, "\n");
}

static void put_text(cli_text *text, const spl_world_info *info, const cli_path *path,
                     const verdict *found) {
    const spl_path_report *report = &found->report;
    const bool is_padded = report->fault == SPL_FAULT_COLLISION && info->padding > 0;
    cli_putf(text, "%s: %s", FAULTS[report->fault].status,
             is_padded ? "the robot, with its padding, touches an obstacle at"
                       : FAULTS[report->fault].cause);
    if (report->fault == SPL_FAULT_NONE) {
        cli_putf(text, ", %zu state%s, cost ", path->count, path->count == 1 ? "" : "s");
        cli_put_rounded(text, report->cost, DECIMALS);
        cli_put(text, "\n");
        put_measures(text, info, &found->measures);
        return;
    }
    for (size_t axis = 0; axis < info->dimensions; axis++) {
        cli_put(text, axis > 0 ? ", " : " (");
        cli_put_rounded(text, report->position[axis], DECIMALS);
    }
    const cli_place place = path->places[report->step];
    cli_putf(text, "), in step %zu, which leaves the state on line %u", report->step + 1,
             place.line);
    if (place.column > 0) {
        cli_putf(text, ", column %u", place.column);
    }
    cli_put(text, "\n");
}

static void put_json(cli_text *text, const spl_world_info *info, const cli_path *path,
                     const verdict *found) {
    const spl_path_report *report = &found->report;
    const spl_path_measures *measures = &found->measures;
    cli_putf(text, "{\"status\": \"%s\", \"cost\": ", FAULTS[report->fault].status);
    cli_put_number(text, report->cost);
    if (report->fault != SPL_FAULT_NONE) {
        const cli_place place = path->places[report->step];
        cli_putf(text, ", \"step\": %zu, \"line\": %u", report->step + 1, place.line);
        if (place.column > 0) {
            cli_putf(text, ", \"column\": %u", place.column);
        }
        cli_put(text, ", \"position\": [");
        cli_put_numbers(text, report->position, info->dimensions, ", ");
        cli_put(text, "]");
    } else {
        cli_put(text, ", \"length\": ");
        cli_put_number(text, measures->length);
        cli_put(text, ", \"reverse_length\": ");
        cli_put_number(text, measures->reverse_length);
        cli_putf(text, ", \"cusps\": %zu", measures->cusps);
        if (measures->clearance < INFINITY) {
            cli_put(text, ", \"clearance\": ");
            cli_put_number(text, measures->clearance);
        }
    }
    cli_put(text, "}\n");
}

static void put_csv(cli_text *text, const spl_world_info *info, const cli_path *path,
                    const verdict *found) {
    const spl_path_report *report = &found->report;
    const spl_path_measures *measures = &found->measures;
    const bool is_3d = info->dimensions == 3;
    cli_putf(text, "status,cost,step,line,x,y%s,length,reverse_length,cusps,clearance\n%s,",
             is_3d ? ",z" : "", FAULTS[report->fault].status);
    cli_put_number(text, report->cost);
    if (report->fault == SPL_FAULT_NONE) {
        cli_put(text, is_3d ? ",,,,,," : ",,,,,");
        cli_put_numbers(text, (const double[2]){measures->length, measures->reverse_length}, 2,
                        ",");
        cli_putf(text, ",%zu,", measures->cusps);
        cli_put_numbers(text, &measures->clearance, measures->clearance < INFINITY, "");
    } else {
        cli_putf(text, ",%zu,%u,", report->step + 1, path->places[report->step].line);
        cli_put_numbers(text, report->position, info->dimensions, ",");
        cli_put(text, ",,,,");
    }
    cli_put(text, "\n");
}

static cli_exit print_report(cli_format format, const spl_world_info *info, const cli_path *path,
                             const verdict *found) {
    cli_text text = {0};
    if (format == CLI_FORMAT_JSON) {
        put_json(&text, info, path, found);
    } else if (format == CLI_FORMAT_CSV) {
        put_csv(&text, info, path, found);
    } else {
        put_text(&text, info, path, found);
    }
    return cli_conclude(&text,
                        found->report.fault == SPL_FAULT_NONE ? CLI_EXIT_OK : CLI_EXIT_NEGATIVE);
}

/* A path's heading may count whole turns, so a large one is doubted only once the path has failed.
 */
static void warn_of_degrees(const spl_world_info *info, const cli_path *path, const char *file) {
    for (size_t i = 0; info->has_heading && i < path->count; i++) {
        if (spl_exceeds_full_turn(path->states[i * info->state_size + info->dimensions])) {
            cli_say("warning: %s:%u: a heading " SPL_DEGREES_ADVICE
                    ", or put (deg) in the column's title",
                    cli_input_name(file), path->places[i].line);
            return;
        }
    }
}

static cli_exit run(const cli_args *args) {
    cli_setup setup;
    cli_path path = {0};
    verdict found;
    spl_error error;
    const bool checked = cli_setup_open(&setup, args, args->operands[0], &error) &&
                         cli_path_load(&path, args->operands[1], setup.info, &error) &&
                         (spl_planner_measure(setup.planner, path.states, path.count, &found.report,
                                              &found.measures, &error) == SPL_OK ||
                          cli_prefix_error(&error, "%s", args->operands[1]));
    cli_say_warnings(&path.warnings);
    if (checked && found.report.fault == SPL_FAULT_UNDRIVABLE) {
        warn_of_degrees(setup.info, &path, args->operands[1]);
    }
    const cli_exit code =
        checked ? print_report(args->format, setup.info, &path, &found) : cli_report(&error);
    cli_path_release(&path);
    cli_setup_close(&setup);
    return code;
}

static const cli_option OPTIONS[] = {CLI_CONFIG_OPTIONS, {0}};

const cli_command cli_check_command = {
    .name = "check",
    .operands = "CONFIG PATH",
    .fewest_operands = 2,
    .most_operands = 2,
    .summary = "say whether a path is drivable and clear",
    .description = "Check a path, in JSON or CSV, against the config's model, robot, bounds and "
                   "obstacles, and say where it first fails, or else what it costs and how it "
                   "drives. PATH may be - for standard input.",
    .options = OPTIONS,
    .run = run,
};
