/* What a picture shows of the world, and where its panels go. */
#include "core/cli/svg/layout.h"

#include "core/cli/svg/axes.h"

#include <math.h>

/* In pixels. */
#define TITLE_HEIGHT 42.0
#define CAPTION_HEIGHT 24.0
#define USUAL_GUTTER 30.0
#define TALLEST_2D 860.0
#define TALLEST_3D 1100.0
#define TALLEST_BELOW_CAMERAS 640.0

/* A map more than this many times the size of the focus is cropped. */
#define WIDEST_CONTEXT 16.0

static void include(spl_box *box, const double *point, size_t dimensions) {
    for (size_t axis = 0; axis < dimensions; axis++) {
        box->min[axis] = fmin(box->min[axis], point[axis]);
        box->max[axis] = fmax(box->max[axis], point[axis]);
    }
}

static void include_box(spl_box *box, const spl_box *other, size_t dimensions) {
    include(box, other->min, dimensions);
    include(box, other->max, dimensions);
}

static spl_box grown(spl_box box, double by, size_t dimensions) {
    for (size_t axis = 0; axis < dimensions; axis++) {
        box.min[axis] -= by;
        box.max[axis] += by;
    }
    return box;
}

static double side_of(const spl_box *box, size_t axis) { return box->max[axis] - box->min[axis]; }

static double size_of(const spl_box *box) {
    return fmax(fmax(side_of(box, 0), side_of(box, 1)), side_of(box, 2));
}

/* The focus is the box around the robot, wherever it has been or is meant to be. With no query,
 * it is the map or the bounds. */
static spl_box find_focus(const svg_picture *picture) {
    const spl_world_info *info = picture->setup->info;
    if (!picture->query) {
        const bool has_data = size_of(&info->extent) > 0;
        return !has_data && info->bounded ? info->bounds : info->extent;
    }
    spl_box box = {0};
    memcpy(box.min, picture->query->start, info->dimensions * sizeof *box.min);
    memcpy(box.max, box.min, sizeof box.max);
    include(&box, picture->query->goal, info->dimensions);
    for (size_t i = 0; i < info->via_count; i++) {
        include(&box, info->via[i].state, info->dimensions);
    }
    for (size_t i = 0; i < picture->result->state_count; i++) {
        include(&box, &picture->result->states[i * info->state_size], info->dimensions);
    }
    return grown(box, info->body.reach, info->dimensions);
}

static spl_box find_frame(const svg_picture *picture, const spl_box *focus) {
    const spl_world_info *info = picture->setup->info;
    const size_t dimensions = info->dimensions;
    spl_box frame = *focus;
    if (size_of(&info->extent) > 0) {
        include_box(&frame, &info->extent, dimensions);
    }
    if (info->bounded && size_of(&info->bounds) < 3 * size_of(&frame)) {
        frame = *focus;
        include_box(&frame, &info->bounds, dimensions);
    }
    /* Without a path, the cause may lie anywhere. */
    const double size = size_of(focus);
    if (picture->result->state_count > 0 && size > 0 && size_of(&frame) > WIDEST_CONTEXT * size) {
        const spl_box near = grown(*focus, WIDEST_CONTEXT / 8 * size, dimensions);
        for (size_t axis = 0; axis < dimensions; axis++) {
            frame.min[axis] = fmax(frame.min[axis], near.min[axis]);
            frame.max[axis] = fmin(frame.max[axis], near.max[axis]);
        }
    }
    /* The ends need room for their marks, and a thin world for its labels. */
    const double whole = size_of(&frame) > 0 ? size_of(&frame) : 1;
    const spl_box marked = grown(*focus, picture->query ? 0.035 * whole : 0, dimensions);
    frame = grown(frame, 0.012 * whole, dimensions);
    include_box(&frame, &marked, dimensions);
    return frame;
}

/* Floors, ceilings and outer walls would hide the rest, so a view looks only as deep as the robot
 * goes. Without a path, it looks right through the map, but not at the walls around it. */
static void limit_depth(svg_view *view, const svg_picture *picture, const spl_box *focus) {
    const size_t axis = view->depth;
    const spl_box *seen = picture->result->state_count > 0 ? focus : &picture->setup->info->extent;
    if (seen == focus || side_of(seen, axis) > 0) {
        const double middle = (seen->min[axis] + seen->max[axis]) / 2;
        const double half = fmax(0.499 * side_of(seen, axis), 1e-3 * side_of(&view->frame, axis));
        view->frame.min[axis] = middle - half;
        view->frame.max[axis] = middle + half;
    }
}

/* `gutter` is the room to the left of the panels, for their coordinates. */
static svg_layout lay_out(const svg_picture *picture, double gutter) {
    const spl_world_info *info = picture->setup->info;
    const spl_box focus = find_focus(picture);
    const spl_box frame = find_frame(picture, &focus);
    const bool is_3d = info->dimensions == 3;
    const size_t along = side_of(&focus, 0) >= side_of(&focus, 1) ? 0 : 1;
    svg_layout layout = {
        .views = {{.across = 0, .up = 1, .depth = 2, .y_down = info->y_down},
                  {.across = along, .up = 2, .depth = 1 - along}},
        .count = is_3d ? 2 : 1,
        .cameras = svg_place_cameras(picture, (svg_point){SVG_MARGIN, TITLE_HEIGHT},
                                     SVG_WIDTH - 2 * SVG_MARGIN),
    };
    layout.bottom = layout.cameras.bottom;
    const double tallest = layout.cameras.count > 0 ? TALLEST_BELOW_CAMERAS
                           : is_3d                  ? TALLEST_3D
                                                    : TALLEST_2D;
    const double widest = fmax(side_of(&frame, 0), is_3d ? side_of(&frame, along) : 0);
    const double scale = fmin((SVG_WIDTH - 2 * SVG_MARGIN - gutter) / widest,
                              tallest / (side_of(&frame, 1) + side_of(&frame, 2)));
    for (svg_view *view = layout.views; view < layout.views + layout.count; view++) {
        view->dimensions = info->dimensions;
        view->frame = frame;
        view->scale = scale;
        view->size =
            (svg_point){scale * side_of(&frame, view->across), scale * side_of(&frame, view->up)};
        view->corner = (svg_point){round((SVG_WIDTH + gutter - view->size.x) / 2),
                                   round(layout.bottom) + CAPTION_HEIGHT};
        layout.bottom = view->corner.y + view->size.y + SVG_AXES_HEIGHT;
        if (is_3d) {
            limit_depth(view, picture, &focus);
        }
    }
    return layout;
}

svg_layout svg_lay_out(const svg_picture *picture) {
    const svg_layout layout = lay_out(picture, USUAL_GUTTER);
    double gutter = 0;
    for (size_t i = 0; i < layout.count; i++) {
        gutter = fmax(gutter, svg_axes_width(&layout.views[i]));
    }
    return gutter > USUAL_GUTTER ? lay_out(picture, gutter) : layout;
}
