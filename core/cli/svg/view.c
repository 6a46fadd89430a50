/* A view: one panel of a picture, and how the world's points land on it. */
#include "core/cli/svg/view.h"

#include "core/cli/io/number.h"

#include <math.h>

svg_point svg_project(const svg_view *view, const double *position) {
    const double down = view->y_down ? position[view->up] - view->frame.min[view->up]
                                     : view->frame.max[view->up] - position[view->up];
    return (svg_point){view->corner.x +
                           view->scale * (position[view->across] - view->frame.min[view->across]),
                       view->corner.y + view->scale * down};
}

double svg_degrees(const svg_view *view, double heading) {
    return (view->y_down ? heading : -heading) * 180 / SVG_PI;
}

bool svg_shows(const svg_view *view, const spl_box *box) {
    for (size_t axis = 0; axis < view->dimensions; axis++) {
        if (box->min[axis] > view->frame.max[axis] || box->max[axis] < view->frame.min[axis]) {
            return false;
        }
    }
    return true;
}

void svg_put_length(cli_text *text, const char *before, double pixels) {
    cli_put(text, before);
    cli_put_rounded(text, pixels, 2);
}

void svg_put_point(cli_text *text, const char *before, svg_point point) {
    svg_put_length(text, before, point.x);
    svg_put_length(text, " ", point.y);
}

/* Rectangles that share a side must round it alike, or a gap would show. */
static double snap(double pixels) { return round(100 * pixels) / 100; }

void svg_put_rectangle(cli_text *text, svg_point from, svg_point to) {
    const double width = snap(to.x) - snap(from.x);
    svg_put_point(text, "M", (svg_point){snap(from.x), snap(from.y)});
    svg_put_length(text, "h", width);
    svg_put_length(text, "v", snap(to.y) - snap(from.y));
    svg_put_length(text, "h", -width);
    cli_put(text, "z");
}

void svg_put_piece(cli_text *text, const svg_view *view, const spl_piece *piece) {
    svg_put_point(text, "M", svg_project(view, piece->from));
    if (piece->turn == 0 || view->depth != 2) {
        svg_put_point(text, " ", svg_project(view, piece->to));
        return;
    }
    const double radius =
        view->scale * hypot(piece->from[0] - piece->centre[0], piece->from[1] - piece->centre[1]);
    svg_put_point(text, "A", (svg_point){radius, radius});
    cli_put(text, fabs(piece->turn) > SVG_PI ? " 0 1" : " 0 0");
    svg_put_point(text, (piece->turn > 0) == view->y_down ? " 1 " : " 0 ",
                  svg_project(view, piece->to));
}

void svg_put_path(cli_text *text, const char *attributes, cli_text *data) {
    if (data->size > 0 || data->failed) {
        cli_putf(text, "<path%s%s d=\"", *attributes ? " " : "", attributes);
        cli_put_text(text, data);
        cli_put(text, "\"/>\n");
    }
    cli_text_release(data);
}
