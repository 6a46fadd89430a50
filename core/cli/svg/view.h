/* A view: one panel of a picture, and how the world's points land on it. */
#ifndef SPL_CLI_SVG_VIEW_H
#define SPL_CLI_SVG_VIEW_H

#include "core/cli/io/text.h"

#include <sparseplan/geometry.h>

#define SVG_PI 3.14159265358979323846

#define SVG_INK "#1d2530"
#define SVG_FAINT_INK "#5d6878"
#define SVG_UNSEEN "#c3c9d3"
#define SVG_FOUND "#e8590c"
#define SVG_SENSED "#ffe9a8"
#define SVG_GRAPH "#6b7688"
#define SVG_PATH "#1463d6"
#define SVG_REVERSE "#b5179e"
#define SVG_START "#12945a"
#define SVG_GOAL "#d61f45"
#define SVG_VIA "#0b7285"
#define SVG_GRADED "fill=\"#0c8599\" fill-opacity=\"0.5\""
#define SVG_BLOCKING "#6b1fb8"

/* In pixels, with y downward. */
typedef struct svg_point {
    double x;
    double y;
} svg_point;

typedef struct svg_view {
    size_t dimensions; /* of the world */
    size_t across;     /* the axes that run across the panel, up it, and into it */
    size_t up;
    size_t depth;
    bool y_down;
    spl_box frame; /* what it shows */
    double scale;  /* pixels for a unit of length */
    svg_point corner;
    svg_point size;
} svg_view;

svg_point svg_project(const svg_view *view, const double *position);

/* A heading as SVG's rotate() takes it. */
double svg_degrees(const svg_view *view, double heading);

bool svg_shows(const svg_view *view, const spl_box *box);

/* Puts `before`, then a length or a point, to a hundredth of a pixel. */
void svg_put_length(cli_text *text, const char *before, double pixels);
void svg_put_point(cli_text *text, const char *before, svg_point point);

/* The data of a path element, for a rectangle between two corners and for a piece. */
void svg_put_rectangle(cli_text *text, svg_point from, svg_point to);
void svg_put_piece(cli_text *text, const svg_view *view, const spl_piece *piece);

/* A path element with this data, unless there is none. It empties `data`. */
void svg_put_path(cli_text *text, const char *attributes, cli_text *data);

#endif
