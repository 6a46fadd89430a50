/* Plots of cost against time. As in the paper, each planner is the outline of 95% of its runs,
 * filled for a sparse graph and dashed for a lattice. */
#include "core/cli/bench/plot.h"

#include "core/cli/bench/cloud.h"
#include "core/cli/io/escape.h"

#include <math.h>
#include <stdlib.h>

/* In pixels. The legend is to the right of the frame. */
enum { LEFT = 76, TOP = 60, WIDTH = 600, HEIGHT = 400, BELOW = 56, ROW = 22, LETTER = 8 };

static const char *const COLOURS[] = {
    "#111111", "#1f77b4", "#2ca02c", "#d62728", "#9467bd", "#ff7f0e", "#17becf", "#8c564b",
    "#e377c2", "#9a9b1c", "#000f8a", "#7f7f7f", "#00695c", "#ad1457", "#c49000", "#5c9dff",
};

/* A point's first coordinate is the logarithm of its time, and its second is its cost. */
typedef struct plot {
    cli_text *text;
    const bench_results *results;
    bool relative;
    bench_cloud *clouds; /* one for each planner */
    double low[2];
    double high[2];
} plot;

static bool gather(const plot *self, size_t planner, bench_cloud *cloud) {
    static const bench_run unit = {.outcome = BENCH_SOLVED, .cost = 1, .stats.plan_ms = 1};
    const size_t problems = self->results->suite->problem_count;
    cloud->points = calloc(problems, sizeof *cloud->points);
    for (size_t problem = 0; cloud->points && problem < problems; problem++) {
        const bench_run *run = bench_run_of(self->results, problem, planner);
        const bench_run *base = self->relative ? bench_run_of(self->results, problem, 0) : &unit;
        if (run->outcome == BENCH_SOLVED && base->outcome == BENCH_SOLVED && base->cost > 0 &&
            run->stats.plan_ms > 0 && base->stats.plan_ms > 0) {
            cloud->points[cloud->count++] = (bench_point){
                .at = {log10(run->stats.plan_ms / base->stats.plan_ms), run->cost / base->cost}};
        }
    }
    return cloud->points && bench_cloud_shape(cloud);
}

static void fit_axis(plot *self, size_t axis) {
    double low = INFINITY;
    double high = -INFINITY;
    for (size_t planner = 0; planner < self->results->suite->planner_count; planner++) {
        const bench_cloud *cloud = &self->clouds[planner];
        for (size_t i = 0; i < cloud->outline_count; i++) {
            low = fmin(low, cloud->outline[i].at[axis]);
            high = fmax(high, cloud->outline[i].at[axis]);
        }
    }
    if (low > high || (axis == 1 && high == 0)) {
        low = 0;
        high = 1;
    }
    const double margin = fmax(0.04 * (high - low), axis == 0 ? 0.2 : 0.001 * high);
    self->low[axis] = low - margin;
    self->high[axis] = high + margin;
}

static double x_of(const plot *self, double time) {
    return LEFT + WIDTH * (time - self->low[0]) / (self->high[0] - self->low[0]);
}

static double y_of(const plot *self, double cost) {
    return TOP + HEIGHT * (self->high[1] - cost) / (self->high[1] - self->low[1]);
}

static void put_time_ticks(const plot *self) {
    static const double multiples[] = {1, 2, 5};
    const size_t per_decade = self->high[0] - self->low[0] > 3 ? 1 : 3;
    for (int decade = (int)floor(self->low[0]); decade <= self->high[0]; decade++) {
        for (size_t i = 0; i < per_decade; i++) {
            const double x = x_of(self, decade + log10(multiples[i]));
            if (x >= LEFT && x <= LEFT + WIDTH) {
                cli_putf(self->text,
                         "<path d='M%.1f %dv%d' stroke='#e3e3e3'/>"
                         "<text x='%.1f' y='%d' text-anchor='middle'>%g</text>\n",
                         x, TOP, HEIGHT, x, TOP + HEIGHT + 18, multiples[i] * pow(10, decade));
            }
        }
    }
}

static void put_cost_ticks(const plot *self) {
    const double span = self->high[1] - self->low[1];
    const double power = pow(10, floor(log10(span / 4)));
    double step = power;
    if (span / power > 8) {
        step *= span / power > 20 ? 5 : 2;
    }
    for (int64_t i = (int64_t)ceil(self->low[1] / step); (double)i * step <= self->high[1]; i++) {
        const double y = y_of(self, (double)i * step);
        cli_putf(self->text,
                 "<path d='M%d %.1fh%d' stroke='#e3e3e3'/>"
                 "<text x='%d' y='%.1f' text-anchor='end'>%g</text>\n",
                 LEFT, y, WIDTH, LEFT - 7, y + 4, (double)i * step);
    }
}

static void put_frame(const plot *self) {
    const bench_suite *suite = self->results->suite;
    cli_text *text = self->text;
    put_time_ticks(self);
    put_cost_ticks(self);
    cli_putf(text,
             "<rect x='%d' y='%d' width='%d' height='%d' fill='none' stroke='#777'/>\n"
             "<text x='%d' y='26' font-size='16' font-weight='bold'>",
             LEFT, TOP, WIDTH, HEIGHT, LEFT);
    cli_put_xml(text, suite->name.bytes);
    cli_putf(text,
             ": cost against time</text>\n<text x='%d' y='46' fill='#555'>The median and 95%% of "
             "the solved runs",
             LEFT);
    if (self->relative) {
        cli_put(text, ", each over the run of ");
        cli_put_xml(text, suite->planners[0].name);
    }
    cli_putf(text,
             "</text>\n<text x='%d' y='%d' text-anchor='middle'>%s</text>\n"
             "<text transform='translate(18 %d) rotate(-90)' text-anchor='middle'>%s</text>\n",
             LEFT + WIDTH / 2, TOP + HEIGHT + 42,
             self->relative ? "Relative planning time" : "Planning time (ms)", TOP + HEIGHT / 2,
             self->relative ? "Relative cost" : "Cost");
}

static const char *colour_of(size_t planner) {
    return COLOURS[planner % (sizeof COLOURS / sizeof *COLOURS)];
}

static bool is_lattice(const plot *self, size_t planner) {
    const spl_world *world = self->results->suite->planners[planner].world;
    return strcmp(spl_world_describe(world)->graph, "lattice") == 0;
}

/* Ends a path's element with the planner's style. */
static void put_style(const plot *self, size_t planner) {
    cli_putf(self->text,
             "z' stroke='%s' fill='%s' stroke-width='1.5' stroke-linejoin='round' %s/>\n",
             colour_of(planner), colour_of(planner),
             is_lattice(self, planner) ? "fill-opacity='0' stroke-dasharray='6 3'"
                                       : "fill-opacity='0.25'");
}

static void put_marker(const plot *self, size_t planner, double x, double y) {
    cli_putf(self->text, "<circle cx='%.1f' cy='%.1f' r='4.5' fill='%s' stroke='white'/>\n", x, y,
             colour_of(planner));
}

static void put_outline(const plot *self, size_t planner) {
    const bench_cloud *cloud = &self->clouds[planner];
    cli_put(self->text, "<path d='");
    for (size_t i = 0; i < cloud->outline_count; i++) {
        cli_putf(self->text, "%c%.1f %.1f", i > 0 ? 'L' : 'M', x_of(self, cloud->outline[i].at[0]),
                 y_of(self, cloud->outline[i].at[1]));
    }
    put_style(self, planner);
}

static void put_legend_entry(const plot *self, size_t planner) {
    const int x = LEFT + WIDTH + 20;
    const int y = TOP + (int)planner * ROW;
    cli_putf(self->text, "<path d='M%d %dh30v14h-30", x, y);
    put_style(self, planner);
    put_marker(self, planner, x + 15, y + 7);
    cli_putf(self->text, "<text x='%d' y='%d'>", x + 38, y + 12);
    cli_put_xml(self->text, self->results->suite->planners[planner].name);
    cli_put(self->text, "</text>\n");
}

static void put_canvas(const plot *self) {
    const bench_suite *suite = self->results->suite;
    size_t longest = 0;
    for (size_t planner = 0; planner < suite->planner_count; planner++) {
        const size_t length = strlen(suite->planners[planner].name);
        longest = length > longest ? length : longest;
    }
    const size_t legend = ROW * suite->planner_count;
    const size_t width = LEFT + WIDTH + 70 + LETTER * longest;
    const size_t height = TOP + (legend > HEIGHT ? legend : HEIGHT) + BELOW;
    cli_putf(
        self->text,
        "<svg xmlns='http://www.w3.org/2000/svg' width='%zu' height='%zu' viewBox='0 0 %zu %zu' "
        "font-family='sans-serif' font-size='13'>\n"
        "<rect width='100%%' height='100%%' fill='white'/>\n",
        width, height, width, height);
}

static void draw(plot *self) {
    const size_t count = self->results->suite->planner_count;
    fit_axis(self, 0);
    fit_axis(self, 1);
    put_canvas(self);
    put_frame(self);
    for (size_t planner = 0; planner < count; planner++) {
        if (self->clouds[planner].count > 0) {
            put_outline(self, planner);
        }
    }
    /* The first planner's marker goes on top. */
    for (size_t planner = count; planner-- > 0;) {
        const bench_cloud *cloud = &self->clouds[planner];
        if (cloud->count > 0) {
            put_marker(self, planner, x_of(self, cloud->median[0]), y_of(self, cloud->median[1]));
        }
        put_legend_entry(self, planner);
    }
    cli_put(self->text, "</svg>\n");
}

static void put_plot(cli_text *text, const bench_results *results, bool relative) {
    const size_t count = results->suite->planner_count;
    plot self = {.text = text,
                 .results = results,
                 .relative = relative,
                 .clouds = calloc(count, sizeof(bench_cloud))};
    bool gathered = self.clouds != NULL;
    for (size_t planner = 0; gathered && planner < count; planner++) {
        gathered = gather(&self, planner, &self.clouds[planner]);
    }
    if (gathered) {
        draw(&self);
    }
    text->failed |= !gathered;
    for (size_t planner = 0; self.clouds && planner < count; planner++) {
        free(self.clouds[planner].points);
        free(self.clouds[planner].outline);
    }
    free(self.clouds);
}

void bench_put_relative_plot(cli_text *text, const bench_results *results) {
    put_plot(text, results, true);
}

void bench_put_absolute_plot(cli_text *text, const bench_results *results) {
    put_plot(text, results, false);
}
