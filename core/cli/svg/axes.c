/* A panel's axes. */
#include "core/cli/svg/axes.h"

#include <math.h>
#include <stdio.h>

/* In pixels: the least distance between ticks, the same on a short upright axis, a tick's length,
 * and a digit's width. */
#define PITCH 55.0
#define TIGHT_PITCH 16.0
#define TICK 4.0
#define DIGIT_WIDTH 7.0

enum { TICK_LIMIT = 80, LABEL_SIZE = 32 };

typedef struct axis_ticks {
    size_t count;
    double pixels[TICK_LIMIT]; /* along the axis */
    char labels[TICK_LIMIT][LABEL_SIZE];
    double widest; /* of the labels, in pixels */
} axis_ticks;

/* The least of 1, 2 or 5 times a power of ten that is not less. */
static double round_step(double least) {
    const double power = pow(10, floor(log10(least)));
    const double multiple = least / power;
    return power * (multiple <= 1 ? 1 : multiple <= 2 ? 2 : multiple <= 5 ? 5 : 10);
}

static axis_ticks place_ticks(const svg_view *view, size_t axis, double pitch) {
    const double step = round_step(pitch / view->scale);
    const double first = ceil(view->frame.min[axis] / step);
    axis_ticks ticks = {0};
    for (; ticks.count < TICK_LIMIT; ticks.count++) {
        double position[3] = {0};
        position[axis] = (first + (double)ticks.count) * step;
        if (!(position[axis] <= view->frame.max[axis])) {
            break;
        }
        const svg_point at = svg_project(view, position);
        ticks.pixels[ticks.count] = axis == view->across ? at.x : at.y;
        const int length = snprintf(ticks.labels[ticks.count], LABEL_SIZE, "%.15g", position[axis]);
        ticks.widest = fmax(ticks.widest, DIGIT_WIDTH * length);
    }
    return ticks;
}

static axis_ticks ticks_across(const svg_view *view) {
    const double widest = place_ticks(view, view->across, PITCH).widest;
    return place_ticks(view, view->across, fmax(fmin(PITCH, view->size.x / 3), widest + 12));
}

static axis_ticks ticks_up(const svg_view *view) {
    return place_ticks(view, view->up, fmax(fmin(PITCH, view->size.y / 5), TIGHT_PITCH));
}

double svg_axes_width(const svg_view *view) { return ticks_up(view).widest + 2 * TICK; }

/* A line from each tick: right across the panel, or else a little way out of it. */
static void put_lines(cli_text *text, const svg_view *view, bool inward, const char *attributes) {
    const axis_ticks across = ticks_across(view);
    const axis_ticks up = ticks_up(view);
    cli_text data = {0};
    for (size_t i = 0; i < across.count; i++) {
        svg_put_point(&data, "M", (svg_point){across.pixels[i], view->corner.y + view->size.y});
        svg_put_length(&data, "v", inward ? -view->size.y : TICK);
    }
    for (size_t i = 0; i < up.count; i++) {
        svg_put_point(&data, "M", (svg_point){view->corner.x, up.pixels[i]});
        svg_put_length(&data, "h", inward ? view->size.x : -TICK);
    }
    svg_put_path(text, attributes, &data);
}

void svg_put_grid(cli_text *text, const svg_view *view) {
    put_lines(text, view, true, "class=\"grid\" stroke=\"" SVG_INK "\" stroke-opacity=\"0.08\"");
}

static void put_label(cli_text *text, svg_point at, const char *attributes, const char *label) {
    svg_put_length(text, "<text x=\"", at.x);
    svg_put_length(text, "\" y=\"", at.y);
    cli_putf(text, "\" %s>%s</text>\n", attributes, label);
}

void svg_put_axes(cli_text *text, const svg_view *view) {
    static const char *const names[] = {"x", "y", "z"};
    const svg_point low = view->corner;
    const svg_point high = {low.x + view->size.x, low.y + view->size.y};
    cli_put(text, "<g class=\"axes\" font-size=\"12\" fill=\"" SVG_FAINT_INK "\">\n");
    cli_text border = {0};
    svg_put_rectangle(&border, low, high);
    svg_put_path(text, "fill=\"none\" stroke=\"" SVG_UNSEEN "\"", &border);
    put_lines(text, view, false, "stroke=\"" SVG_FAINT_INK "\"");

    const axis_ticks across = ticks_across(view);
    for (size_t i = 0; i < across.count; i++) {
        put_label(text, (svg_point){across.pixels[i], high.y + TICK + 13}, "text-anchor=\"middle\"",
                  across.labels[i]);
    }
    const axis_ticks up = ticks_up(view);
    for (size_t i = 0; i < up.count; i++) {
        put_label(text, (svg_point){low.x - 2 * TICK, up.pixels[i]}, "dy=\"4\" text-anchor=\"end\"",
                  up.labels[i]);
    }
    put_label(text, (svg_point){high.x + 6, high.y + 4}, "font-weight=\"bold\"",
              names[view->across]);
    put_label(text, (svg_point){low.x - 3, low.y - 7}, "font-weight=\"bold\"", names[view->up]);
    cli_put(text, "</g>\n");
}
