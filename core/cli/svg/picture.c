/* The picture of a query: its layers, from the bottom up. */
#include "core/cli/svg/picture.h"

#include "core/cli/io/escape.h"
#include "core/cli/io/interrupt.h"
#include "core/cli/io/output.h"
#include "core/cli/svg/animation.h"
#include "core/cli/svg/axes.h"
#include "core/cli/svg/blocking.h"
#include "core/cli/svg/grades.h"
#include "core/cli/svg/legend.h"
#include "core/cli/svg/obstacles.h"
#include "core/cli/svg/robot.h"

#include <sparseplan/inspect.h>

#include <strings.h>

#include <math.h>
#include <stdio.h>

enum {
    DENSE_GRAPH = 400,  /* a graph with more pieces is drawn finer, so as not to hide the path */
    PIECE_LIMIT = 12000 /* a layer with more shows an even sample of them */
};

typedef struct painter {
    const svg_picture *picture;
    const svg_view *view;
    cli_text *text;
    spl_error *error;
    svg_section *section; /* NULL but for a path in space */
} painter;

static bool inspect(const painter *self, spl_layer layer, spl_layer_sink sink, void *context) {
    return spl_planner_inspect(self->picture->setup->planner, layer, sink, context, self->error) ==
           SPL_OK;
}

static bool paint_obstacles(const painter *self, spl_layer layer) {
    const bool is_map = layer == SPL_LAYER_MAP;
    const cli_setup *setup = self->picture->setup;
    if (is_map && setup->info->is_graded &&
        !svg_put_grades(self->text, self->view, setup->planner, self->error)) {
        return false;
    }
    /* In space without a section all is translucent, and needs a darker grey to be seen. */
    const char *grey = self->view->dimensions == 3 && !self->section ? SVG_GRAPH : SVG_UNSEEN;
    const char *colour = is_map ? grey : SVG_FOUND;
    cli_putf(self->text, "<g class=\"%s\" fill=\"%s\" stroke=\"%s\" %s>\n",
             is_map ? "map" : "found", colour, colour,
             self->view->dimensions == 3 ? "stroke-width=\"0.7\" fill-opacity=\"0.3\""
                                         : "stroke-width=\"0.5\"");
    bool painted = false;
    if (layer == SPL_LAYER_PERCEIVED) {
        painted =
            svg_put_perceived(self->text, self->picture, self->view, self->section, self->error);
    } else {
        svg_obstacles obstacles = {.view = self->view, .section = self->section};
        painted = inspect(self, layer, svg_obstacles_add, &obstacles);
        svg_obstacles_finish(&obstacles, self->text);
    }
    cli_put(self->text, "</g>\n");
    return painted;
}

typedef struct piece_sample {
    const svg_view *view;
    size_t stride; /* 0 while the pieces are only counted */
    size_t count;
    cli_text data;
} piece_sample;

static void sample_piece(void *context, const spl_shape *shape, const spl_piece *piece) {
    (void)shape;
    piece_sample *sample = context;
    if (sample->stride > 0 && sample->count % sample->stride == 0) {
        svg_put_piece(&sample->data, sample->view, piece);
    }
    sample->count++;
}

static bool paint_pieces(const painter *self, spl_layer layer, const char *style, double width) {
    piece_sample sample = {.view = self->view};
    bool painted = inspect(self, layer, sample_piece, &sample);
    sample.stride = sample.count / PIECE_LIMIT + 1;
    width *= layer != SPL_LAYER_SENSED && sample.count > DENSE_GRAPH ? 0.6 : 1;
    painted = painted && inspect(self, layer, sample_piece, &sample);
    cli_putf(self->text, "<g fill=\"none\" %s", style);
    svg_put_length(self->text, " stroke-width=\"", width);
    cli_put(self->text, "\">");
    svg_put_path(self->text, "", &sample.data);
    cli_put(self->text, "</g>\n");
    return painted;
}

static svg_track track_of(const svg_picture *picture) {
    const spl_result *result = picture->result;
    return (svg_track){picture->setup->info, result->states, result->directions,
                       result->state_count};
}

static bool paint_search(const painter *self) {
    const spl_world_info *info = self->picture->setup->info;
    const svg_track track = track_of(self->picture);
    const double swept = fmax(2 * info->body.radius * self->view->scale, 5);
    if (!paint_pieces(self, SPL_LAYER_SENSED, "class=\"sensed\" stroke=\"" SVG_SENSED "\"",
                      swept) ||
        !paint_obstacles(self, SPL_LAYER_MAP)) {
        return false;
    }
    svg_put_swept_area(self->text, self->view, &track);
    if (!paint_obstacles(self, SPL_LAYER_FOUND) ||
        !paint_pieces(self, SPL_LAYER_GRAPH,
                      "class=\"graph\" stroke=\"" SVG_GRAPH "\" stroke-opacity=\"0.7\"", 0.7) ||
        !paint_pieces(self, SPL_LAYER_NODES, "class=\"nodes\" stroke=\"" SVG_GRAPH "\"", 3)) {
        return false;
    }
    cli_put(self->text, "<g class=\"path\">");
    svg_put_track(self->text, self->view, &track);
    if (self->section) {
        svg_put_hidden(self->text, self->section);
    }
    cli_put(self->text, "</g>\n");
    return true;
}

static bool paint_drive(const painter *self) {
    svg_put_range(self->text, self->picture, self->view);
    if (!paint_obstacles(self, SPL_LAYER_MAP) || !paint_obstacles(self, SPL_LAYER_PERCEIVED)) {
        return false;
    }
    svg_put_drive(self->text, self->picture, self->view);
    return true;
}

static void paint_bounds(const painter *self) {
    const spl_world_info *info = self->picture->setup->info;
    if (!info->bounded) {
        return;
    }
    /* A side that is off the panel is drawn just off it. */
    const spl_box *frame = &self->view->frame;
    const double beyond = 2 / self->view->scale;
    spl_box box = info->bounds;
    for (size_t axis = 0; axis < info->dimensions; axis++) {
        box.min[axis] = fmax(box.min[axis], frame->min[axis] - beyond);
        box.max[axis] = fmin(box.max[axis], frame->max[axis] + beyond);
    }
    cli_text data = {0};
    svg_put_rectangle(&data, svg_project(self->view, box.min), svg_project(self->view, box.max));
    svg_put_path(self->text,
                 "class=\"bounds\" fill=\"none\" stroke=\"" SVG_GRAPH "\" stroke-dasharray=\"2 5\"",
                 &data);
}

static bool paint_layers(painter self) {
    const svg_picture *picture = self.picture;
    if (!picture->query) {
        return paint_obstacles(&self, SPL_LAYER_MAP);
    }
    const svg_track track = track_of(picture);
    svg_section section = {0};
    if (svg_has_section(picture)) {
        section = svg_section_along(self.view, &track);
        self.section = &section;
    }
    const bool painted = picture->animation ? paint_drive(&self) : paint_search(&self);
    self.text->failed |= section.corners.failed || section.hidden.failed;
    svg_section_release(&section);
    return painted && svg_put_blocker(self.text, self.view, picture->setup->planner, self.error);
}

static bool paint_ends(const painter *self) {
    const cli_setup *setup = self->picture->setup;
    const cli_query *query = self->picture->query;
    for (size_t i = 0; i < setup->info->via_count; i++) {
        const spl_via *via = &setup->info->via[i];
        char label[sizeof "via" + 20];
        snprintf(label, sizeof label, "via%zu", i + 1);
        svg_put_end(self->text, self->view, setup->info, via->state, via->size, label, SVG_VIA);
    }
    svg_put_end(self->text, self->view, setup->info, query->start, query->start_size, "start",
                SVG_START);
    svg_put_end(self->text, self->view, setup->info, query->goal, query->goal_size, "goal",
                SVG_GOAL);
    return svg_put_contact(self->text, self->view, setup->planner, self->error);
}

static bool paint_panel(const painter *self, size_t number) {
    const svg_view *view = self->view;
    cli_text *text = self->text;
    cli_putf(text, "<clipPath id=\"panel%zu\"><path d=\"", number);
    svg_put_rectangle(text, view->corner,
                      (svg_point){view->corner.x + view->size.x, view->corner.y + view->size.y});
    cli_putf(text, "\"/></clipPath>\n<g clip-path=\"url(#panel%zu)\">\n", number);
    cli_put(text, "<rect width=\"100%\" height=\"100%\" fill=\"#f8f9fb\"/>\n");
    paint_bounds(self);
    if (!paint_layers(*self)) {
        return false;
    }
    svg_put_grid(text, view);
    cli_put(text, "</g>\n");
    svg_put_axes(text, view);
    return !self->picture->query || paint_ends(self);
}

static void warn_of_extension(const char *path) {
    const char *dot = strrchr(path, '.');
    if (dot && !strchr(dot, '/') && strcasecmp(dot, ".svg") != 0) {
        cli_say("warning: %s: the picture is SVG, whatever its name; rsvg-convert makes other "
                "formats of it",
                path);
    }
}

bool svg_save(const svg_picture *picture, const char *path, spl_error *error) {
    if (cli_interrupted()) {
        return cli_fail(error, SPL_CANCELLED, "%s: cancelled before it was drawn", path);
    }
    const svg_layout layout = svg_lay_out(picture);
    const double height = round(layout.bottom) + SVG_LEGEND_HEIGHT;
    cli_text text = {0};
    cli_putf(&text,
             "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" height=\"%.0f\" "
             "viewBox=\"0 0 %.0f %.0f\" font-family=\"Helvetica, Arial, sans-serif\" "
             "font-size=\"13\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n<title>",
             SVG_WIDTH, height, SVG_WIDTH, height);
    cli_put_xml(&text, picture->setup->name);
    cli_put(&text, "</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n");
    svg_put_cameras(&text, picture, &layout.cameras);
    bool painted = true;
    for (size_t i = 0; painted && i < layout.count; i++) {
        painted = paint_panel(&(painter){picture, &layout.views[i], &text, error, NULL}, i);
    }
    svg_put_legend(&text, picture, &layout);
    cli_put(&text, "</svg>\n");
    const bool saved = painted && cli_save(path, &text, error);
    cli_text_release(&text);
    if (saved) {
        warn_of_extension(path);
    }
    return saved;
}
