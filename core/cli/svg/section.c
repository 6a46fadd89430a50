/* The section of space along a path. */
#include "core/cli/svg/section.h"

#include <math.h>

/* In pixels: the length of a leg's parts, and how far from a straight a state may be left out. */
#define PART_LENGTH 1.0
#define STRAIGHTNESS 1e-6

/* Rounds of projecting from the box onto a leg and back, which tend to their nearest points. */
enum { PROJECTIONS = 3 };

typedef struct path_corner {
    double at[3];
    size_t first_part; /* of the leg that leaves it */
} path_corner;

static const path_corner *corners_of(const svg_section *section, size_t *legs) {
    const size_t count = section->corners.size / sizeof(path_corner);
    *legs = count > 0 && !section->corners.failed && !section->hidden.failed ? count - 1 : 0;
    return (const void *)section->corners.bytes;
}

static double distance(const double *a, const double *b) {
    return hypot(hypot(b[0] - a[0], b[1] - a[1]), b[2] - a[2]);
}

static bool is_on_the_way(const svg_view *view, const double *from, const double *by,
                          const double *to) {
    const double share = distance(from, by) / distance(from, to);
    double straight[3];
    for (size_t axis = 0; axis < 3; axis++) {
        straight[axis] = from[axis] + share * (to[axis] - from[axis]);
    }
    return share <= 1 && view->scale * distance(by, straight) < STRAIGHTNESS;
}

svg_section svg_section_along(const svg_view *view, const svg_track *track) {
    const size_t size = track->info->state_size;
    svg_section section = {.view = view};
    const double *last = NULL;
    for (size_t i = 0; i < track->count; i++) {
        const double *state = &track->states[i * size];
        if (last && i + 1 < track->count && is_on_the_way(view, last, state, state + size)) {
            continue;
        }
        const size_t parts =
            last ? 1 + (size_t)(view->scale * distance(last, state) / PART_LENGTH) : 0;
        for (size_t part = 0; part < parts; part++) {
            cli_put_bytes(&section.hidden, &(char){false}, 1);
        }
        const path_corner corner = {{state[0], state[1], state[2]}, section.hidden.size};
        cli_put_bytes(&section.corners, &corner, sizeof corner);
        last = state;
    }
    return section;
}

void svg_section_release(svg_section *section) {
    cli_text_release(&section->corners);
    cli_text_release(&section->hidden);
}

static double along(const path_corner *leg, size_t axis, double share) {
    return leg[0].at[axis] + share * (leg[1].at[axis] - leg[0].at[axis]);
}

/* The shares of a leg between which it seems to be within the box. False if there are none. */
static bool find_crossing(const svg_view *view, const path_corner *leg, const spl_box *box,
                          double shares[2]) {
    shares[0] = 0;
    shares[1] = 1;
    for (size_t i = 0; i < 2; i++) {
        const size_t axis = i == 0 ? view->across : view->up;
        const double low = box->min[axis] - leg[0].at[axis];
        const double high = box->max[axis] - leg[0].at[axis];
        const double travel = leg[1].at[axis] - leg[0].at[axis];
        if (travel != 0) {
            shares[0] = fmax(shares[0], fmin(low / travel, high / travel));
            shares[1] = fmin(shares[1], fmax(low / travel, high / travel));
        } else if (low >= 0 || high <= 0) {
            return false;
        }
    }
    return shares[0] < shares[1];
}

/* The square of the gap that there seems to be between a leg and the box, and the leg's depth
 * there. */
static double find_gap(const svg_view *view, const path_corner *leg, const spl_box *box,
                       double *depth) {
    const size_t axes[2] = {view->across, view->up};
    double share = 0.5;
    double gap = 0;
    for (int round = 0; round <= PROJECTIONS; round++) {
        double pull = 0;
        double length = 0;
        gap = 0;
        for (size_t i = 0; i < 2; i++) {
            const double at = along(leg, axes[i], share);
            const double travel = leg[1].at[axes[i]] - leg[0].at[axes[i]];
            const double toward = fmin(fmax(at, box->min[axes[i]]), box->max[axes[i]]) - at;
            pull += toward * travel;
            length += travel * travel;
            gap += toward * toward;
        }
        *depth = along(leg, view->depth, share);
        share = length > 0 ? fmin(fmax(share + pull / length, 0), 1) : share;
    }
    return gap;
}

/* Views are right-handed, so that x and z run out of them and y into them. */
static bool is_before(const svg_view *view, const spl_box *box, double depth) {
    const double middle = (box->min[view->depth] + box->max[view->depth]) / 2;
    return view->depth == 1 ? middle < depth : middle > depth;
}

static void hide(svg_section *section, const path_corner *leg, const double shares[2]) {
    const double parts = (double)(leg[1].first_part - leg[0].first_part);
    const size_t first = (size_t)lround(shares[0] * parts);
    memset(&section->hidden.bytes[leg->first_part + first], true,
           (size_t)lround(shares[1] * parts) - first);
}

bool svg_section_cuts(svg_section *section, const spl_box *box) {
    const svg_view *view = section->view;
    size_t legs = 0;
    const path_corner *corners = corners_of(section, &legs);
    bool is_crossed = false;
    bool is_level = true;
    double least = INFINITY;
    for (size_t i = 0; i < legs; i++) {
        const path_corner *leg = &corners[i];
        double shares[2];
        if (find_crossing(view, leg, box, shares)) {
            is_crossed = true;
            if (is_before(view, box, along(leg, view->depth, (shares[0] + shares[1]) / 2))) {
                hide(section, leg, shares);
            }
            continue;
        }
        double depth = 0;
        const double gap = find_gap(view, leg, box, &depth);
        if (gap < least) {
            const double slack = 1 / view->scale; /* a pixel, for a path that grazes the box */
            least = gap;
            is_level =
                depth >= box->min[view->depth] - slack && depth <= box->max[view->depth] + slack;
        }
    }
    return is_level && !is_crossed;
}

static void put_part_end(cli_text *data, const char *before, const svg_view *view,
                         const path_corner *leg, size_t part) {
    const double share =
        (double)(part - leg[0].first_part) / (double)(leg[1].first_part - leg[0].first_part);
    const double position[3] = {along(leg, 0, share), along(leg, 1, share), along(leg, 2, share)};
    svg_put_point(data, before, svg_project(view, position));
}

void svg_put_hidden(cli_text *text, const svg_section *section) {
    size_t legs = 0;
    const path_corner *corners = corners_of(section, &legs);
    const char *hidden = section->hidden.bytes;
    cli_text data = {0};
    for (size_t i = 0; i < legs; i++) {
        const size_t end = corners[i + 1].first_part;
        for (size_t part = corners[i].first_part; part < end; part++) {
            if (hidden[part] && (part == 0 || !hidden[part - 1])) {
                put_part_end(&data, "M", section->view, &corners[i], part);
            }
            if (hidden[part] && (part + 1 == end || !hidden[part + 1])) {
                put_part_end(&data, " ", section->view, &corners[i], part + 1);
            }
        }
    }
    svg_put_path(text, "class=\"hidden\" " SVG_HIDDEN_STYLE, &data);
}
