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

static bool has_too_many(const svg_shapes *shapes, const svg_view *view) {
    return shapes->count > (view->dimensions == 3 ? CUBOID_LIMIT : SHAPE_LIMIT);
}

static void add_shape(svg_shapes *shapes, const svg_view *view, const spl_shape *shape) {
    shapes->count++;
    svg_raster_add(&shapes->raster, view, shape);
    if (has_too_many(shapes, view)) {
        return;
    }
    if (shape->kind == SPL_SHAPE_CUBOID) {
        /* An element each, so that they darken where they overlap. */
        cli_put(&shapes->elements, "<path d=\"");
        put_box(&shapes->elements, view, shape->bounds);
        cli_put(&shapes->elements, "\"/>\n");
    } else if (shape->kind == SPL_SHAPE_RECTANGLE) {
        put_box(&shapes->solids, view, shape->bounds);
    } else if (shape->radius > 0) {
        put_rounded(&shapes->elements, view, shape);
    } else {
        put_outline(shape->vertex_count > 2 ? &shapes->solids : &shapes->lines, view, shape);
    }
}

void svg_obstacles_add(void *context, const spl_shape *shape, const spl_piece *piece) {
    (void)piece;
    svg_obstacles *obstacles = context;
    const svg_view *view = obstacles->view;
    if (!svg_shows(view, &shape->bounds)) {
        return;
    }
    if (!obstacles->section) {
        add_shape(&obstacles->plain, view, shape);
    } else if (svg_section_cuts(obstacles->section, &shape->bounds)) {
        /* A section has no depth, so as pixels the shape fills all of the view's. */
        spl_shape cut = *shape;
        cut.bounds.min[view->depth] = view->frame.min[view->depth];
        cut.bounds.max[view->depth] = view->frame.max[view->depth];
        add_shape(&obstacles->plain, view, &cut);
    } else {
        add_shape(&obstacles->faint, view, shape);
    }
}

static void finish_shapes(svg_shapes *shapes, const svg_view *view, cli_text *text) {
    if (has_too_many(shapes, view)) {
        svg_raster_put(&shapes->raster, view, text);
    } else {
        svg_put_path(text, "", &shapes->solids);
        svg_put_path(text, "stroke-width=\"2.5\"", &shapes->lines);
        cli_put_text(text, &shapes->elements);
    }
    cli_text_release(&shapes->solids);
    cli_text_release(&shapes->lines);
    cli_text_release(&shapes->elements);
    svg_raster_release(&shapes->raster);
    shapes->count = 0;
}

void svg_obstacles_finish(svg_obstacles *obstacles, cli_text *text) {
    if (!obstacles->section) {
        finish_shapes(&obstacles->plain, obstacles->view, text);
        return;
    }
    cli_put(text, "<g class=\"faint\" opacity=\"" SVG_FAINT_OPACITY "\">\n");
    finish_shapes(&obstacles->faint, obstacles->view, text);
    cli_put(text, "</g><g class=\"level\" fill-opacity=\"1\">\n");
    finish_shapes(&obstacles->plain, obstacles->view, text);
    cli_put(text, "</g>\n");
}
