/* Painting what blocks a start or a goal. */
#include "core/cli/svg/blocking.h"

#include "core/cli/svg/obstacles.h"

#include <sparseplan/inspect.h>

typedef struct blocking_painter {
    cli_text *text;
    const svg_view *view;
} blocking_painter;

static void paint_shape(void *context, const spl_shape *shape, const spl_piece *piece) {
    const blocking_painter *self = context;
    if (shape) {
        svg_obstacles obstacles = {.view = self->view};
        svg_obstacles_add(&obstacles, shape, piece);
        cli_put(self->text, "<g class=\"blocking\" opacity=\"0.8\" fill=\"" SVG_BLOCKING
                            "\" stroke=\"" SVG_BLOCKING "\">");
        svg_obstacles_finish(&obstacles, self->text);
        cli_put(self->text, "</g>\n");
    }
}

static void paint_contact(void *context, const spl_shape *shape, const spl_piece *piece) {
    const blocking_painter *self = context;
    if (!shape) {
        svg_put_point(self->text, "<g class=\"contact\" transform=\"translate(",
                      svg_project(self->view, piece->from));
        cli_put(self->text, ")\"><circle r=\"8\" fill=\"none\" stroke=\"#fff\" "
                            "stroke-width=\"4\"/>" SVG_CONTACT_MARK "</g>\n");
    }
}

bool svg_put_blocker(cli_text *text, const svg_view *view, spl_planner *planner, spl_error *error) {
    return spl_planner_inspect(planner, SPL_LAYER_BLOCKING, paint_shape,
                               &(blocking_painter){text, view}, error) == SPL_OK;
}

bool svg_put_contact(cli_text *text, const svg_view *view, spl_planner *planner, spl_error *error) {
    return spl_planner_inspect(planner, SPL_LAYER_BLOCKING, paint_contact,
                               &(blocking_painter){text, view}, error) == SPL_OK;
}
