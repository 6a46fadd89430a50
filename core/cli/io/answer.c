/* Writers of a query's result, in each format. */
#include "core/cli/io/answer.h"

#include "core/cli/io/escape.h"
#include "core/cli/io/number.h"

#include <inttypes.h>

enum { COST_DECIMALS = 4, COLUMN_WIDTH = 13 };

static const struct counter {
    const char *name;
    size_t offset;
} COUNTERS[] = {
    {"nodes", offsetof(spl_stats, nodes)},
    {"edges", offsetof(spl_stats, edges)},
    {"obstacles", offsetof(spl_stats, obstacles)},
    {"sensor_queries", offsetof(spl_stats, sensor_queries)},
    {"data_read", offsetof(spl_stats, data_read)},
    {"data_total", offsetof(spl_stats, data_total)},
};

enum { COUNTER_COUNT = sizeof COUNTERS / sizeof *COUNTERS };

static void put_counter(cli_text *text, const spl_stats *stats, size_t index) {
    uint64_t count = 0;
    memcpy(&count, (const char *)stats + COUNTERS[index].offset, sizeof count);
    cli_put_count(text, count);
}

static void put_json_path(cli_text *text, size_t state_size, const spl_result *result) {
    cli_put(text, ", \"cost\": ");
    cli_put_number(text, result->cost);
    cli_put(text, ", \"lower_bound\": ");
    cli_put_number(text, result->lower_bound);
    cli_put(text, result->final ? "" : ", \"final\": false");
    cli_put(text, result->start_moved ? ", \"start_moved\": true" : "");
    cli_put(text, result->goal_moved ? ", \"goal_moved\": true" : "");
    cli_put(text, ", \"path\": [");
    for (size_t i = 0; i < result->state_count; i++) {
        cli_put(text, i > 0 ? "], [" : "[");
        cli_put_numbers(text, &result->states[i * state_size], state_size, ", ");
    }
    cli_put(text, "]], \"directions\": [");
    for (size_t i = 0; i + 1 < result->state_count; i++) {
        cli_put(text, i > 0 ? ", " : "");
        cli_put(text, result->directions[i] < 0 ? "-1" : "1");
    }
    cli_put(text, "], \"length\": ");
    cli_put_number(text, result->length);
    for (size_t i = 0; i < result->via_count; i++) {
        cli_put(text, i > 0 ? ", " : ", \"via_indices\": [");
        cli_put_count(text, result->via_indices[i]);
    }
    cli_put(text, result->via_count > 0 ? "]" : "");
    if (result->times) {
        cli_put(text, ", \"times\": [");
        cli_put_numbers(text, result->times, result->state_count, ", ");
        cli_put(text, "]");
    }
}

void cli_put_answer_members(cli_text *text, const spl_world_info *info, const spl_result *result) {
    cli_put(text, "\"status\": \"");
    cli_put(text, spl_status_name(result->status));
    cli_put(text, "\"");
    if (result->state_count > 0) {
        put_json_path(text, info->state_size, result);
    }
    if (!cli_is_answer(result->status)) {
        cli_put(text, ", \"message\": ");
        cli_put_json(text, result->message);
    }
    cli_put(text, ", \"stats\": {\"load_ms\": ");
    cli_put_rounded(text, info->load_ms, CLI_TIME_DECIMALS);
    cli_put(text, ", \"plan_ms\": ");
    cli_put_rounded(text, result->stats.plan_ms, CLI_TIME_DECIMALS);
    for (size_t i = 0; i < COUNTER_COUNT; i++) {
        cli_put(text, ", \"");
        cli_put(text, COUNTERS[i].name);
        cli_put(text, "\": ");
        put_counter(text, &result->stats, i);
    }
    if (result->stats.area_sensed >= 0) {
        cli_put(text, ", \"area_sensed\": ");
        cli_put_count(text, (uint64_t)result->stats.area_sensed);
    }
    cli_put(text, "}");
}

/* How the robot leaves a state or, for the last, how it arrived. */
static int direction_at(const spl_result *result, size_t state) {
    if (result->state_count < 2) {
        return 1;
    }
    return result->directions[state + 1 < result->state_count ? state : state - 1] < 0 ? -1 : 1;
}

static void put_csv_path(cli_text *text, const spl_world_info *info, const spl_result *result) {
    cli_put_plain(text, info->state_names);
    cli_put(text, info->has_heading ? ",direction\n" : "\n");
    for (size_t i = 0; i < result->state_count; i++) {
        cli_put_numbers(text, &result->states[i * info->state_size], info->state_size, ",");
        if (info->has_heading) {
            cli_put(text, direction_at(result, i) < 0 ? ",-1" : ",1");
        }
        cli_put(text, "\n");
    }
}

static void put_text_path(cli_text *text, const spl_world_info *info, const spl_result *result) {
    for (const char *name = info->state_names; *name; name += *name == ',') {
        const int length = (int)strcspn(name, ",");
        cli_putf(text, " %*.*s", COLUMN_WIDTH, length, name);
        name += length;
    }
    cli_put(text, "\n");
    for (size_t i = 0; i < result->state_count; i++) {
        for (size_t j = 0; j < info->state_size; j++) {
            cli_putf(text, " %*.6f", COLUMN_WIDTH, result->states[i * info->state_size + j]);
        }
        cli_put(text, direction_at(result, i) < 0 ? "  reverse\n" : "\n");
    }
    cli_put(text, "\n");
}

static void put_cost(cli_text *text, double cost) {
    if (cost > 0 && cost < 1) {
        cli_putf(text, "%.*g", COST_DECIMALS, cost);
    } else {
        cli_put_rounded(text, cost, COST_DECIMALS);
    }
}

void cli_put_verdict(cli_text *text, const spl_result *result) {
    cli_put(text, spl_status_name(result->status));
    if (result->state_count == 0) {
        return;
    }
    cli_put(text, ", cost ");
    put_cost(text, result->cost);
    cli_put(text, result->final ? "" : ", not final");
    cli_put(text, result->start_moved ? ", start moved" : "");
    cli_put(text, result->goal_moved ? ", goal moved" : "");
}

void cli_put_share_read(cli_text *text, const spl_stats *stats) {
    const double total = stats->data_total > 0 ? (double)stats->data_total : 1;
    const double percent = 100 * (double)stats->data_read / total;
    cli_put_rounded(text, percent, percent < 1 ? 3 : 1);
    cli_put(text, "%");
}

static void put_summary(cli_text *text, const spl_world_info *info, const spl_result *result,
                        bool with_states) {
    const spl_stats *stats = &result->stats;
    cli_put_verdict(text, result);
    if (result->state_count > 0) {
        cli_put(text, "\nbound:  no path costs less than ");
        put_cost(text, result->lower_bound);
        cli_put(text, "\npath:   length ");
        put_cost(text, result->length);
        cli_putf(text, ", %zu state%s%s", result->state_count, result->state_count > 1 ? "s" : "",
                 with_states ? "" : "; list with --states, or --format csv");
    }
    cli_putf(text, "\ntime:   %.3f ms to plan, %.3f ms to load\n", stats->plan_ms, info->load_ms);
    cli_putf(text, "graph:  %" PRIu64 " nodes, %" PRIu64 " edges, %" PRIu64 " obstacles\n",
             stats->nodes, stats->edges, stats->obstacles);
    cli_putf(text, "sensor: %" PRIu64 " queries", stats->sensor_queries);
    if (stats->data_total > 0) {
        cli_putf(text, ", %" PRIu64 " of %" PRIu64 " data read (", stats->data_read,
                 stats->data_total);
        cli_put_share_read(text, stats);
        cli_put(text, ")");
    }
    if (stats->area_sensed >= 0) {
        cli_putf(text, ", area_sensed %" PRId64, stats->area_sensed);
    }
    cli_put(text, "\n");
}

void cli_put_answer(cli_text *text, const cli_args *args, const spl_world_info *info,
                    const spl_result *result) {
    if (args->format == CLI_FORMAT_JSON) {
        cli_put(text, "{");
        cli_put_answer_members(text, info, result);
        cli_put(text, "}\n");
    } else if (args->format == CLI_FORMAT_CSV) {
        put_csv_path(text, info, result);
    } else {
        const bool with_states = cli_option_value(args, "states") != NULL;
        if (with_states && result->state_count > 0) {
            put_text_path(text, info, result);
        }
        put_summary(text, info, result, with_states);
    }
}

void cli_put_answer_header(cli_text *text, cli_format format) {
    if (format == CLI_FORMAT_CSV) {
        cli_put(text, "config,query,status,cost,final,goal_moved,load_ms,plan_ms");
        for (size_t i = 0; i < COUNTER_COUNT; i++) {
            cli_putf(text, ",%s", COUNTERS[i].name);
        }
        cli_put(text, ",area_sensed,start_moved,lower_bound,length\n");
    }
}

static void put_csv_row(cli_text *text, const char *config, size_t number,
                        const spl_world_info *info, const spl_result *result) {
    cli_put_csv(text, config);
    cli_putf(text, ",%zu,%s,", number, spl_status_name(result->status));
    if (result->state_count > 0) {
        cli_put_number(text, result->cost);
        cli_put(text, result->final ? ",true" : ",false");
        cli_put(text, result->goal_moved ? ",true," : ",false,");
    } else {
        cli_put(text, ",,,");
    }
    cli_put_rounded(text, info->load_ms, CLI_TIME_DECIMALS);
    cli_put(text, ",");
    cli_put_rounded(text, result->stats.plan_ms, CLI_TIME_DECIMALS);
    for (size_t i = 0; i < COUNTER_COUNT; i++) {
        cli_put(text, ",");
        put_counter(text, &result->stats, i);
    }
    cli_put(text, ",");
    if (result->stats.area_sensed >= 0) {
        cli_put_count(text, (uint64_t)result->stats.area_sensed);
    }
    cli_put(text, ",");
    if (result->state_count > 0) {
        cli_put(text, result->start_moved ? "true," : "false,");
        cli_put_numbers(text, (const double[2]){result->lower_bound, result->length}, 2, ",");
    } else {
        cli_put(text, ",,");
    }
    cli_put(text, "\n");
}

void cli_put_answer_row(cli_text *text, cli_format format, const char *config, size_t number,
                        const spl_world_info *info, const spl_result *result) {
    if (format == CLI_FORMAT_JSON) {
        cli_put(text, "{");
        cli_put_answer_members(text, info, result);
        cli_put(text, ", \"config\": ");
        cli_put_json(text, config);
        cli_putf(text, ", \"query\": %zu}\n", number);
    } else if (format == CLI_FORMAT_CSV) {
        put_csv_row(text, config, number, info, result);
    } else {
        cli_put_plain(text, config);
        cli_putf(text, " query %zu: ", number);
        cli_put_verdict(text, result);
        cli_putf(text, ", %.3f ms\n", result->stats.plan_ms);
    }
}
