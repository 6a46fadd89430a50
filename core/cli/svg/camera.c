/* Painting a camera's view, with the path projected into it. */
#include "core/cli/svg/camera.h"

#include "core/cli/svg/bitmap.h"

#include <sparseplan/inspect.h>

#include <math.h>
#include <stdlib.h>

/* In pixels of the picture. */
#define TALLEST 600.0
#define CAPTION_HEIGHT 24.0
#define GAP 12.0

/* A path is drawn in this many steps, with the body outlined at one in so many. */
enum { PATH_STEPS = 600, STEPS_PER_BODY = 40 };

/* Of a path's length: what is nearer to the camera's plane than this is left out. */
#define NEAR_SHARE 1e-3

static void consider(void *context, const spl_view *view) {
    svg_cameras *cameras = context;
    size_t place = cameras->count;
    if (place == SVG_CAMERA_LIMIT) {
        place = 0;
        for (size_t i = 1; i < SVG_CAMERA_LIMIT; i++) {
            place = cameras->data_read[i] <= cameras->data_read[place] ? i : place;
        }
    } else {
        cameras->count++;
    }
    if (view->data_read > cameras->data_read[place] || cameras->total < SVG_CAMERA_LIMIT) {
        cameras->numbers[place] = view->number;
        cameras->data_read[place] = view->data_read;
    }
    cameras->total++;
    cameras->aspect = fmax(cameras->aspect, (double)view->height / view->width);
}

static size_t columns_of(const svg_cameras *cameras) { return cameras->count > 1 ? 2 : 1; }

svg_cameras svg_place_cameras(const svg_picture *picture, svg_point corner, double width) {
    svg_cameras cameras = {.bottom = corner.y};
    if (picture->query && !picture->animation) {
        spl_planner_views(picture->setup->planner, consider, &cameras);
    }
    if (cameras.count > 0) {
        const double columns = (double)columns_of(&cameras);
        const double rows = ceil((double)cameras.count / columns);
        const double side = fmin((width - (columns - 1) * GAP) / columns, TALLEST / cameras.aspect);
        cameras.size = (svg_point){side, side * cameras.aspect};
        cameras.corner =
            (svg_point){corner.x + (width - columns * side - (columns - 1) * GAP) / 2, corner.y};
        cameras.bottom += rows * (CAPTION_HEIGHT + cameras.size.y) + GAP / 2;
    }
    return cameras;
}

typedef struct camera_painter {
    cli_text *text;
    const svg_picture *picture;
    const svg_cameras *cameras;
    size_t painted;
    const spl_view *view;
    double scale; /* of the picture's pixels for one of the image's */
} camera_painter;

/* What was not read is faded. */
static void paint_image(const camera_painter *self) {
    const spl_view *view = self->view;
    const uint32_t step = (uint32_t)fmax(1, ceil(0.8 / self->scale));
    const uint32_t width = (view->width + step - 1) / step;
    const uint32_t height = (view->height + step - 1) / step;
    uint8_t *greys = calloc(width, height);
    self->text->failed |= !greys;
    for (uint32_t v = 0; greys && v < height; v++) {
        for (uint32_t u = 0; u < width; u++) {
            const spl_view_pixel pixel = view->pixel(view, u * step, v * step);
            greys[(size_t)v * width + u] =
                (uint8_t)(pixel.is_read ? pixel.grey : 150 + pixel.grey / 3);
        }
    }
    svg_put_length(self->text, "<image width=\"", self->scale * width * step);
    svg_put_length(self->text, "\" height=\"", self->scale * height * step);
    cli_put(self->text, "\" href=\"");
    if (greys) {
        svg_put_bitmap(self->text, greys, width, height);
    }
    cli_put(self->text, "\"/>\n");
    free(greys);
}

static void paint_tiles(const camera_painter *self) {
    const spl_view *view = self->view;
    const uint32_t side = view->tile_side;
    cli_text data = {0};
    for (uint32_t v = 0; side > 0 && v < view->height; v += side) {
        for (uint32_t u = 0; u < view->width; u += side) {
            if (view->pixel(view, u, v).is_read) {
                svg_put_rectangle(&data, (svg_point){self->scale * u, self->scale * v},
                                  (svg_point){self->scale * (u + side), self->scale * (v + side)});
            }
        }
    }
    svg_put_path(self->text,
                 "class=\"tiles\" fill=\"" SVG_SENSED "\" fill-opacity=\"0.12\" stroke=\"#ffc933\"",
                 &data);
}

/* A point of the world, in a camera's panel. */
typedef struct sighting {
    svg_point at;
    double radius;  /* of the body there */
    bool is_ahead;  /* the rest is set only then */
    bool is_inside; /* the image */
    bool is_hidden; /* behind a surface that was matched */
} sighting;

static sighting sight(const camera_painter *self, const double *position, double nearest) {
    const spl_view *view = self->view;
    double seen[3] = {0};
    for (size_t axis = 0; axis < 3; axis++) {
        for (size_t i = 0; i < 3; i++) {
            seen[axis] += view->axes[axis][i] * (position[i] - view->position[i]);
        }
    }
    if (!(seen[2] > nearest)) {
        return (sighting){.is_ahead = false};
    }
    const double u = view->intrinsics[0] * seen[0] / seen[2] + view->intrinsics[2] + 0.5;
    const double v = view->intrinsics[1] * seen[1] / seen[2] + view->intrinsics[3] + 0.5;
    const bool is_inside = u >= 0 && u < view->width && v >= 0 && v < view->height;
    const double depth = is_inside ? view->pixel(view, (uint32_t)u, (uint32_t)v).depth : 0;
    return (sighting){{self->scale * u, self->scale * v},
                      self->scale * view->intrinsics[0] * self->picture->setup->info->body.radius /
                          seen[2],
                      true,
                      is_inside,
                      depth > 0 && depth < seen[2]};
}

static double length_of_step(const svg_picture *picture, size_t i) {
    const size_t size = picture->setup->info->state_size;
    const double *from = &picture->result->states[i * size];
    return hypot(hypot(from[size] - from[0], from[size + 1] - from[1]), from[size + 2] - from[2]);
}

typedef struct path_marks {
    cli_text lines[2]; /* in sight, and hidden */
    cli_text bodies;
    sighting last;
} path_marks;

static void mark(const camera_painter *self, path_marks *marks, sighting next, bool with_body) {
    const sighting last = marks->last;
    marks->last = next;
    if (!next.is_ahead) {
        return;
    }
    cli_text *line = &marks->lines[next.is_hidden];
    if (!last.is_ahead || last.is_hidden != next.is_hidden) {
        svg_put_point(line, "M", last.is_ahead ? last.at : next.at);
    }
    svg_put_point(line, "L", next.at);
    if (with_body && next.is_inside && next.radius > 0 && next.radius < self->cameras->size.y / 6) {
        svg_put_point(&marks->bodies, "M", (svg_point){next.at.x, next.at.y - next.radius});
        svg_put_point(&marks->bodies, "a", (svg_point){next.radius, next.radius});
        cli_put(&marks->bodies, " 0 1 0 0.01 0z");
    }
}

static void paint_path(const camera_painter *self) {
    const spl_result *result = self->picture->result;
    const size_t size = self->picture->setup->info->state_size;
    double length = 0;
    for (size_t i = 0; i + 1 < result->state_count; i++) {
        length += length_of_step(self->picture, i);
    }
    path_marks marks = {0};
    size_t done = 0;
    for (size_t i = 0; length > 0 && i + 1 < result->state_count; i++) {
        const double *from = &result->states[i * size];
        const size_t steps = 1 + (size_t)(PATH_STEPS * length_of_step(self->picture, i) / length);
        for (size_t step = i > 0; step <= steps; step++) {
            double position[3];
            for (size_t axis = 0; axis < 3; axis++) {
                position[axis] =
                    from[axis] + (from[size + axis] - from[axis]) * (double)step / (double)steps;
            }
            mark(self, &marks, sight(self, position, NEAR_SHARE * length),
                 ++done % STEPS_PER_BODY == 0);
        }
    }
    cli_put(self->text, "<g class=\"path\" fill=\"none\" stroke=\"" SVG_PATH "\">");
    svg_put_path(self->text, "fill=\"" SVG_PATH "\" fill-opacity=\"0.1\" stroke-width=\"1.2\"",
                 &marks.bodies);
    svg_put_path(self->text, "stroke-width=\"4\"", &marks.lines[0]);
    svg_put_path(self->text, "stroke=\"#8fc0ff\" stroke-width=\"3\" stroke-dasharray=\"2 6\"",
                 &marks.lines[1]);
    cli_put(self->text, "</g>\n");
}

static void paint_end(const camera_painter *self, const double *position, const char *label,
                      const char *colour) {
    const sighting end = sight(self, position, 0);
    if (end.is_inside) {
        svg_put_point(self->text, "<g transform=\"translate(", end.at);
        cli_putf(self->text,
                 ")\" fill=\"%s\" stroke=\"#fff\"><circle r=\"5\"/><text y=\"-12\" "
                 "text-anchor=\"middle\" font-weight=\"bold\" stroke-width=\"3.5\" "
                 "paint-order=\"stroke\">%s</text></g>\n",
                 colour, label);
    }
}

static void paint_camera(void *context, const spl_view *view) {
    camera_painter *self = context;
    const svg_cameras *cameras = self->cameras;
    bool is_shown = false;
    for (size_t i = 0; i < cameras->count; i++) {
        is_shown |= cameras->numbers[i] == view->number;
    }
    if (!is_shown) {
        return;
    }
    const size_t place = self->painted++;
    const size_t row = place / columns_of(cameras);
    const svg_point corner = {
        cameras->corner.x + (double)(place % columns_of(cameras)) * (cameras->size.x + GAP),
        cameras->corner.y + CAPTION_HEIGHT + (double)row * (cameras->size.y + CAPTION_HEIGHT)};
    self->view = view;
    self->scale = cameras->size.x / view->width;
    svg_put_point(self->text, "<g class=\"camera\" transform=\"translate(", corner);
    cli_putf(self->text,
             ")\"><text y=\"-7\" fill=\"" SVG_FAINT_INK
             "\">From the camera, frame %zu of %zu: only "
             "the outlined tiles were read</text>\n<clipPath id=\"camera%zu\"><path d=\"",
             view->number + 1, cameras->total, place);
    svg_put_rectangle(self->text, (svg_point){0, 0},
                      (svg_point){cameras->size.x, self->scale * view->height});
    cli_putf(self->text, "\"/></clipPath><g clip-path=\"url(#camera%zu)\">\n", place);
    paint_image(self);
    paint_tiles(self);
    paint_path(self);
    paint_end(self, self->picture->query->start, "start", SVG_START);
    paint_end(self, self->picture->query->goal, "goal", SVG_GOAL);
    cli_put(self->text, "</g></g>\n");
}

void svg_put_cameras(cli_text *text, const svg_picture *picture, const svg_cameras *cameras) {
    camera_painter painter = {.text = text, .picture = picture, .cameras = cameras};
    spl_planner_views(picture->setup->planner, paint_camera, &painter);
}
