/* Painting obstacles. */
#include "core/cli/svg/obstacles.h"

#include <math.h>

/* More translucent cuboids than this are a blur. */
enum { SHAPE_LIMIT = 20000, CUBOID_LIMIT = 1500 };

static svg_point project_vertex(const svg_view *view, const double vertex[2]) {
    return svg_project(view, (const double[3]){vertex[0], vertex[1], 0});
}

static void put_box(cli_text *data, const svg_view *view, spl_box box) {
    for (size_t axis = 0; axis < view->dimensions; axis++) {
        box.min[axis] = fmax(box.min[axis], view->frame.min[axis]);
        box.max[axis] = fmin(box.max[axis], view->frame.max[axis]);
    }
    svg_put_rectangle(data, svg_project(view, box.min), svg_project(view, box.max));
}

static void put_outline(cli_text *data, const svg_view *view, const spl_shape *shape) {
    for (size_t i = 0; i < shape->vertex_count; i++) {
        svg_put_point(data, i == 0 ? "M" : " ", project_vertex(view, shape->vertices[i]));
    }
    cli_put(data, shape->vertex_count == 2 ? "" : "z");
}

static void put_rounded(cli_text *text, const svg_view *view, const spl_shape *shape) {
    const double radius = shape->radius * view->scale;
    if (shape->vertex_count == 1) {
        const svg_point centre = project_vertex(view, shape->vertices[0]);
        svg_put_length(text, "<circle cx=\"", centre.x);
        svg_put_length(text, "\" cy=\"", centre.y);
        svg_put_length(text, "\" r=\"", radius);
    } else {
        svg_put_length(text, "<path stroke-width=\"", 2 * radius);
        cli_put(text, "\" d=\"");
        put_outline(text, view, shape);
    }
    cli_put(text, "\"/>\n");
}

static bool has_too_many(const svg_obstacles *obstacles) {
    return obstacles->count > (obstacles->view->dimensions == 3 ? CUBOID_LIMIT : SHAPE_LIMIT);
}

void svg_obstacles_add(void *context, const spl_shape *shape, const spl_piece *piece) {
    (void)piece;
    svg_obstacles *obstacles = context;
    const svg_view *view = obstacles->view;
    if (!svg_shows(view, &shape->bounds)) {
        return;
    }
    obstacles->count++;
    svg_raster_add(&obstacles->raster, view, shape);
    if (has_too_many(obstacles)) {
        return;
    }
    if (shape->kind == SPL_SHAPE_CUBOID) {
        /* An element each, so that they darken where they overlap. */
        cli_put(&obstacles->elements, "<path d=\"");
        put_box(&obstacles->elements, view, shape->bounds);
        cli_put(&obstacles->elements, "\"/>\n");
    } else if (shape->kind == SPL_SHAPE_RECTANGLE) {
        put_box(&obstacles->solids, view, shape->bounds);
    } else if (shape->radius > 0) {
        put_rounded(&obstacles->elements, view, shape);
    } else {
        put_outline(shape->vertex_count > 2 ? &obstacles->solids : &obstacles->lines, view, shape);
    }
}

void svg_obstacles_finish(svg_obstacles *obstacles, cli_text *text) {
    if (has_too_many(obstacles)) {
        svg_raster_put(&obstacles->raster, obstacles->view, text);
    } else {
        svg_put_path(text, "", &obstacles->solids);
        svg_put_path(text, "stroke-width=\"2.5\"", &obstacles->lines);
        cli_put_text(text, &obstacles->elements);
    }
    cli_text_release(&obstacles->solids);
    cli_text_release(&obstacles->lines);
    cli_text_release(&obstacles->elements);
    svg_raster_release(&obstacles->raster);
    obstacles->count = 0;
}
