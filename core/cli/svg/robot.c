/* Painting the robot. */
#include "core/cli/svg/robot.h"

#include <math.h>

/* In pixels. */
#define FINEST_STEP 1.5
#define FOOTPRINT_GAP 14.0
#define LABEL_HEIGHT 17.0
#define LONGEST_FRONT_MARK 9.0

static const double *state_of(const svg_track *track, size_t i) {
    return &track->states[i * track->info->state_size];
}

static int direction_of(const svg_track *track, size_t step) {
    return track->directions && track->directions[step] < 0 ? -1 : 1;
}

static bool ends_stretch(const svg_track *track, size_t step) {
    return step + 2 == track->count || direction_of(track, step) != direction_of(track, step + 1);
}

static double distance(svg_point a, svg_point b) { return hypot(b.x - a.x, b.y - a.y); }

/* Whether the line from the pen to `after` can do without `point`. */
static bool is_needless(svg_point pen, svg_point point, svg_point after) {
    const double aside =
        (point.x - pen.x) * (after.y - pen.y) - (point.y - pen.y) * (after.x - pen.x);
    const double direct = distance(pen, after);
    return direct < 2 * FINEST_STEP ||
           (fabs(aside) < 0.002 * direct && distance(pen, point) < direct);
}

void svg_put_steps(cli_text *data, const svg_view *view, const svg_track *track, int direction) {
    svg_point pen = {0};
    for (size_t step = 0; step + 1 < track->count; step++) {
        if (direction != 0 && direction_of(track, step) != direction) {
            continue;
        }
        if (step == 0 || (direction != 0 && ends_stretch(track, step - 1))) {
            pen = svg_project(view, state_of(track, step));
            svg_put_point(data, "M", pen);
        }
        const svg_point point = svg_project(view, state_of(track, step + 1));
        if (ends_stretch(track, step) ||
            !is_needless(pen, point, svg_project(view, state_of(track, step + 2)))) {
            pen = point;
            svg_put_point(data, " ", pen);
        }
    }
}

void svg_put_track(cli_text *text, const svg_view *view, const svg_track *track) {
    cli_text data = {0};
    svg_put_steps(&data, view, track, 1);
    svg_put_path(text, "fill=\"none\" stroke=\"" SVG_PATH "\" stroke-width=\"3\"", &data);
    svg_put_steps(&data, view, track, -1);
    svg_put_path(text,
                 "class=\"reverse\" fill=\"none\" stroke=\"" SVG_REVERSE
                 "\" stroke-width=\"3\" stroke-dasharray=\"5 5\"",
                 &data);
}

/* A closed outline, given in the body's frame. */
static void put_outline(cli_text *data, const svg_view *view, const double (*outline)[2],
                        size_t count, svg_point at, double heading) {
    const double x = view->scale * cos(heading);
    const double y = view->scale * sin(heading);
    for (size_t i = 0; i < count; i++) {
        const double *vertex = outline[i];
        const double up = vertex[0] * y + vertex[1] * x;
        svg_put_point(
            data, i == 0 ? "M" : " ",
            (svg_point){at.x + vertex[0] * x - vertex[1] * y, at.y + (view->y_down ? up : -up)});
    }
    cli_put(data, "z");
}

/* A triangle that points ahead, from the middle of the footprint's foremost side or corner. */
static void put_front(cli_text *data, const svg_view *view, const spl_body *body, svg_point at,
                      double heading) {
    double front = -INFINITY;
    for (size_t i = 0; i < body->outline_count; i++) {
        front = fmax(front, body->outline[i][0]);
    }
    double left = -INFINITY;
    double right = INFINITY;
    for (size_t i = 0; i < body->outline_count; i++) {
        if ((front - body->outline[i][0]) * view->scale < FINEST_STEP) {
            left = fmax(left, body->outline[i][1]);
            right = fmin(right, body->outline[i][1]);
        }
    }
    const double middle = (left + right) / 2;
    const double size = fmin(body->reach / 3, LONGEST_FRONT_MARK / view->scale);
    const double mark[3][2] = {
        {front, middle}, {front - size, middle + 0.6 * size}, {front - size, middle - 0.6 * size}};
    put_outline(data, view, mark, 3, at, heading);
}

/* The data of two path elements. */
typedef struct footprint_marks {
    cli_text outlines;
    cli_text fronts;
} footprint_marks;

static void put_footprint(footprint_marks *marks, const svg_view *view, const spl_body *body,
                          svg_point at, double heading) {
    put_outline(&marks->outlines, view, body->outline, body->outline_count, at, heading);
    put_front(&marks->fronts, view, body, at, heading);
}

static void put_footprints(footprint_marks *marks, const svg_view *view, const svg_track *track) {
    const spl_world_info *info = track->info;
    const double reach = info->body.reach * view->scale;
    const double gap = fmax(FOOTPRINT_GAP, reach / 5);
    double due = gap; /* how much farther the body's farthest point moves before the next */
    for (size_t step = 0; step + 1 < track->count; step++) {
        const svg_point from = svg_project(view, state_of(track, step));
        const svg_point to = svg_project(view, state_of(track, step + 1));
        const double heading = state_of(track, step)[info->dimensions];
        const double turn =
            remainder(state_of(track, step + 1)[info->dimensions] - heading, 2 * SVG_PI);
        const double length = fmax(distance(from, to), reach * fabs(turn));
        while (due < length) {
            const double part = due / length;
            put_footprint(
                marks, view, &info->body,
                (svg_point){from.x + part * (to.x - from.x), from.y + part * (to.y - from.y)},
                heading + part * turn);
            due += gap;
        }
        due -= length;
        if (ends_stretch(track, step)) {
            put_footprint(marks, view, &info->body, to, heading + turn);
            due = gap;
        }
    }
}

void svg_put_swept_area(cli_text *text, const svg_view *view, const svg_track *track) {
    const spl_body *body = &track->info->body;
    if (body->outline) {
        footprint_marks marks = {0};
        put_footprints(&marks, view, track);
        svg_put_path(text,
                     "class=\"footprint\" fill=\"" SVG_PATH
                     "\" fill-opacity=\"0.08\" stroke=\"" SVG_PATH
                     "\" stroke-opacity=\"0.4\" stroke-width=\"0.8\"",
                     &marks.outlines);
        svg_put_path(text, "class=\"front\" fill=\"" SVG_INK "\" fill-opacity=\"0.55\"",
                     &marks.fronts);
    } else if (body->radius > 0) {
        cli_text data = {0};
        svg_put_length(text, "<g stroke-width=\"", 2 * body->radius * view->scale);
        cli_put(text, "\">");
        svg_put_steps(&data, view, track, 0);
        svg_put_path(text, "class=\"radius\" fill=\"none\" stroke=\"#8fbcff\" opacity=\"0.6\"",
                     &data);
        cli_put(text, "</g>\n");
    }
}

static void put_body(cli_text *text, const svg_view *view, const spl_body *body, bool with_heading,
                     const char *style) {
    if (body->outline && with_heading) {
        cli_text data = {0};
        put_outline(&data, view, body->outline, body->outline_count, (svg_point){0, 0}, 0);
        svg_put_path(text, style, &data);
    } else if (body->radius > 0) {
        svg_put_length(text, "<circle r=\"", body->radius * view->scale);
        cli_putf(text, "\" %s/>", style);
    }
}

void svg_put_robot(cli_text *text, const svg_view *view, const spl_world_info *info,
                   bool with_heading) {
    put_body(text, view, &info->bare_body, with_heading,
             "fill-opacity=\"0.2\" stroke-width=\"1.5\"");
    if (info->bare_body.outline && with_heading) {
        cli_text data = {0};
        put_front(&data, view, &info->bare_body, (svg_point){0, 0}, 0);
        svg_put_path(text, "class=\"front\" stroke=\"none\"", &data);
    }
    if (info->padding > 0) {
        put_body(text, view, &info->body, with_heading,
                 "class=\"padding\" fill=\"none\" stroke-dasharray=\"3 2\"");
    }
    cli_put(text, with_heading ? "<path d=\"M11 0-7 7-3 0-7-7z\"" : "<circle r=\"5.5\"");
    cli_put(text, " stroke=\"#fff\" stroke-width=\"1.5\"/>");
}

void svg_put_end(cli_text *text, const svg_view *view, const spl_world_info *info,
                 const double *state, size_t size, const char *label, const char *colour) {
    const bool with_heading = info->has_heading && size > info->dimensions;
    const svg_point at = svg_project(view, state);
    cli_putf(text, "<g class=\"%s\" fill=\"%s\" stroke=\"%s\">", label, colour, colour);
    svg_put_point(text, "<g transform=\"translate(", at);
    if (with_heading) {
        svg_put_length(text, ") rotate(", svg_degrees(view, state[info->dimensions]));
    }
    cli_put(text, ")\">");
    svg_put_robot(text, view, info, with_heading);

    /* Above the robot, unless that is off the panel. */
    const double clearance = fmax(info->body.radius * view->scale, 8) + 6;
    const bool fits_above = at.y - clearance - LABEL_HEIGHT > view->corner.y;
    const double side = view->corner.x + LABEL_HEIGHT + 4;
    svg_put_length(text, "</g><text x=\"",
                   fmin(fmax(at.x, side), side + view->size.x - 2 * (LABEL_HEIGHT + 4)));
    svg_put_length(text, "\" y=\"", fits_above ? at.y - clearance : at.y + clearance + 10);
    cli_putf(text,
             "\" text-anchor=\"middle\" font-weight=\"bold\" stroke=\"#fff\" stroke-width=\"3.5\" "
             "paint-order=\"stroke\">%s</text></g>\n",
             label);
}
