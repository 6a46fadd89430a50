/* Obstacles as pixels. */
#include "core/cli/svg/raster.h"

#include <math.h>
#include <stdlib.h>

/* The weight of a cell that is wholly covered, all the way through the view. */
#define FULL 0x1p30

static double cell_size(const svg_view *view) { return view->dimensions == 3 ? 2 : 1; }

/* In cells. */
static svg_point place(const svg_view *view, const double *position) {
    const svg_point point = svg_project(view, position);
    return (svg_point){(point.x - view->corner.x) / cell_size(view),
                       (point.y - view->corner.y) / cell_size(view)};
}

/* A stretch of cells along one axis, and the share of it that is covered. */
typedef struct span {
    size_t first;
    size_t end;
    double share;
} span;

static span span_between(double a, double b, size_t limit) {
    const double low = fmin(fmax(fmin(a, b), 0), (double)limit - 1);
    const double high = fmax(fmin(fmax(a, b), (double)limit), low);
    if (high - low < 1) {
        const size_t middle = (size_t)((low + high) / 2);
        return (span){middle, middle + 1, high - low};
    }
    return (span){(size_t)lround(low), (size_t)lround(high), 1};
}

static void add_block(svg_raster *raster, span across, span down, double weight) {
    const int64_t amount = (int64_t)ceil(FULL * weight * across.share * down.share);
    const size_t stride = raster->columns + 1;
    raster->cells[down.first * stride + across.first] += amount;
    raster->cells[down.first * stride + across.end] -= amount;
    raster->cells[down.end * stride + across.first] -= amount;
    raster->cells[down.end * stride + across.end] += amount;
}

/* Widens [*left, *right] to hold the part of an edge that is between two heights. */
static void include_edge(svg_point a, svg_point b, double top, double bottom, double *left,
                         double *right) {
    if (fmax(a.y, b.y) < top || fmin(a.y, b.y) > bottom) {
        return;
    }
    const svg_point ends[2] = {a, b};
    for (size_t i = 0; i < 2; i++) {
        const double y = fmin(fmax(ends[i].y, top), bottom);
        const double x = a.y == b.y ? ends[i].x : a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y);
        *left = fmin(*left, x);
        *right = fmax(*right, x);
    }
}

static void add_polygon(svg_raster *raster, const svg_view *view, const spl_shape *shape,
                        span rows) {
    svg_point points[SPL_SHAPE_VERTICES];
    for (size_t i = 0; i < shape->vertex_count; i++) {
        points[i] = place(view, (const double[3]){shape->vertices[i][0], shape->vertices[i][1]});
    }
    const double radius = shape->radius * view->scale;
    for (size_t row = rows.first; row < rows.end; row++) {
        double left = INFINITY;
        double right = -INFINITY;
        for (size_t i = 0; i < shape->vertex_count; i++) {
            include_edge(points[i], points[(i + 1) % shape->vertex_count], (double)row,
                         (double)row + 1, &left, &right);
            const double rise = fmax(fabs((double)row + 0.5 - points[i].y) - 0.5, 0);
            if (rise < radius) {
                left = fmin(left, points[i].x - sqrt(radius * radius - rise * rise));
                right = fmax(right, points[i].x + sqrt(radius * radius - rise * rise));
            }
        }
        if (left <= right) {
            const double width = shape->vertex_count == 2 ? 1 : 0;
            add_block(raster, span_between(left, right + width, raster->columns),
                      (span){row, row + 1, shape->vertex_count == 2 ? 1 : rows.share}, 1);
        }
    }
}

void svg_raster_add(svg_raster *raster, const svg_view *view, const spl_shape *shape) {
    if (!raster->cells && !raster->failed) {
        raster->columns = (size_t)(view->size.x / cell_size(view)) + 1;
        raster->rows = (size_t)(view->size.y / cell_size(view)) + 1;
        raster->cells = calloc((raster->columns + 1) * (raster->rows + 1), sizeof *raster->cells);
        raster->failed = !raster->cells;
    }
    if (!raster->cells) {
        return;
    }
    const spl_box *box = &shape->bounds;
    const svg_point low = place(view, box->min);
    const svg_point high = place(view, box->max);
    const span rows = span_between(low.y, high.y, raster->rows);
    if (shape->kind == SPL_SHAPE_POLYGON || shape->kind == SPL_SHAPE_SEGMENT) {
        add_polygon(raster, view, shape, rows);
        return;
    }
    double weight = 1;
    if (view->dimensions == 3) {
        const double near = view->frame.min[view->depth];
        const double far = view->frame.max[view->depth];
        weight =
            (fmin(box->max[view->depth], far) - fmax(box->min[view->depth], near)) / (far - near);
    }
    add_block(raster, span_between(low.x, high.x, raster->columns), rows, weight);
}

static void accumulate(svg_raster *raster) {
    const size_t stride = raster->columns + 1;
    for (size_t row = 0; row < raster->rows; row++) {
        int64_t *cells = &raster->cells[row * stride];
        int64_t sum = 0;
        for (size_t column = 0; column < stride; column++) {
            sum += cells[column];
            cells[column] = sum + (row > 0 ? (cells - stride)[column] : 0);
        }
    }
}

/* Each run of cells above the threshold is a stroke, one cell wide. */
static void put_runs(const svg_raster *raster, double threshold, cli_text *data) {
    for (size_t row = 0; row < raster->rows; row++) {
        const int64_t *cells = &raster->cells[row * (raster->columns + 1)];
        size_t pen = 0;
        for (size_t column = 0; column < raster->columns; column++) {
            const size_t first = column;
            while (column < raster->columns && (double)cells[column] > threshold * FULL) {
                column++;
            }
            if (column > first) {
                svg_put_point(data, pen == 0 ? "M" : "m",
                              (svg_point){(double)(first - pen), pen == 0 ? (double)row + 0.5 : 0});
                svg_put_length(data, "h", (double)(column - first));
                pen = column;
            }
        }
    }
}

void svg_raster_put(svg_raster *raster, const svg_view *view, cli_text *text) {
    static const double thresholds_2d[] = {0.02, 0.25, 0.5};
    static const double thresholds_3d[] = {0, 0.12, 0.3, 0.6};
    text->failed |= raster->failed;
    if (!raster->cells) {
        return;
    }
    accumulate(raster);
    const bool is_3d = view->dimensions == 3;
    svg_put_point(text, "<g transform=\"translate(", view->corner);
    cli_putf(text,
             ") scale(%g)\" fill=\"none\" stroke-width=\"1\" stroke-linecap=\"butt\" "
             "stroke-opacity=\"%s\" shape-rendering=\"crispEdges\">\n",
             cell_size(view), is_3d ? "0.36" : "0.55");
    const size_t count = is_3d ? sizeof thresholds_3d : sizeof thresholds_2d;
    for (size_t i = 0; i < count / sizeof(double); i++) {
        cli_text data = {0};
        put_runs(raster, (is_3d ? thresholds_3d : thresholds_2d)[i], &data);
        svg_put_path(text, "", &data);
    }
    cli_put(text, "</g>\n");
}

void svg_raster_release(svg_raster *raster) {
    free(raster->cells);
    *raster = (svg_raster){0};
}
