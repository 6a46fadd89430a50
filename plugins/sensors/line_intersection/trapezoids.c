/* Cutting an outline into trapezoids, by sweeping a level line up through its vertices. */
#include "plugins/sensors/line_intersection/outline.h"

#include "core/geometry/shape.h"

#include <stdlib.h>

/* An edge that is not level. */
typedef struct side {
    spl_vec low;
    spl_vec high;
    int winding;
    double x;                 /* halfway up the present slab */
    const struct side *right; /* of the trapezoid that is open to its right, or NULL */
    double since;             /* the height at which that began */
} side;

typedef struct cutter {
    const spl_box *region;
    spl_shape_sink sink;
    void *context;
    side *sides; /* from the lowest */
    size_t side_count;
    side **active; /* those that span the present slab, from left to right */
    size_t active_count;
} cutter;

static int by_low_end(const void *first, const void *second) {
    const side *a = first;
    const side *b = second;
    if (a->low.y != b->low.y) {
        return a->low.y < b->low.y ? -1 : 1;
    }
    return (a->low.x > b->low.x) - (a->low.x < b->low.x);
}

static double x_at(const side *edge, double y) {
    const double share = (y - edge->low.y) / (edge->high.y - edge->low.y);
    return share == 1 ? edge->high.x : edge->low.x + share * (edge->high.x - edge->low.x);
}

static bool give(const cutter *cut, const spl_shape *shape) {
    return !spl_boxes_meet(&shape->bounds, cut->region) || cut->sink(cut->context, shape);
}

/* Ends the trapezoid to the right of a side, unless it goes on against the same `right`. */
static bool pair_with(const cutter *cut, side *left, const side *right, double y) {
    const side *old = left->right;
    const double since = left->since;
    if (old == right) {
        return true;
    }
    left->right = right;
    left->since = y;
    if (!old) {
        return true;
    }
    const double bottom = x_at(left, since);
    const double top = x_at(left, y);
    spl_shape shape = {.kind = SPL_SHAPE_POLYGON,
                       .vertex_count = 4,
                       .vertices = {{bottom, since},
                                    {spl_max(x_at(old, since), bottom), since},
                                    {spl_max(x_at(old, y), top), y},
                                    {top, y}}};
    return !spl_shape_complete(&shape) || give(cut, &shape);
}

static bool retire_sides(cutter *cut, double y) {
    size_t kept = 0;
    for (size_t i = 0; i < cut->active_count; i++) {
        if (cut->active[i]->high.y > y) {
            cut->active[kept++] = cut->active[i];
        } else if (!pair_with(cut, cut->active[i], NULL, y)) {
            return false;
        }
    }
    cut->active_count = kept;
    return true;
}

/* Sides do not cross, so only the new ones move. */
static void sort_active(cutter *cut, double y) {
    for (size_t i = 0; i < cut->active_count; i++) {
        side *moved = cut->active[i];
        moved->x = x_at(moved, y);
        size_t place = i;
        for (; place > 0 && cut->active[place - 1]->x > moved->x; place--) {
            cut->active[place] = cut->active[place - 1];
        }
        cut->active[place] = moved;
    }
}

static bool pair_active(const cutter *cut, double y) {
    int winding = 0;
    for (size_t i = 0; i < cut->active_count; i++) {
        winding += cut->active[i]->winding;
        const bool inside = winding != 0 && i + 1 < cut->active_count;
        if (!pair_with(cut, cut->active[i], inside ? cut->active[i + 1] : NULL, y)) {
            return false;
        }
    }
    return true;
}

static bool sweep_upward(cutter *cut, spl_host *host) {
    size_t entered = 0;
    for (double y = cut->sides[0].low.y; y < INFINITY;) {
        if (host->should_stop(host) || !retire_sides(cut, y)) {
            return false;
        }
        while (entered < cut->side_count && cut->sides[entered].low.y <= y) {
            cut->active[cut->active_count++] = &cut->sides[entered++];
        }
        double next = entered < cut->side_count ? cut->sides[entered].low.y : INFINITY;
        for (size_t i = 0; i < cut->active_count; i++) {
            next = spl_min(next, cut->active[i]->high.y);
        }
        sort_active(cut, (y + next) / 2);
        if (!pair_active(cut, y)) {
            return false;
        }
        y = next;
    }
    return true;
}

/* Whether another edge runs back along a level one, so that no trapezoid need cover it. */
static bool is_doubled(const outline *polygon, uint32_t edge, const spl_box *bounds) {
    spl_tree_walk walk;
    spl_walk_region(&walk, polygon->edges, bounds);
    for (uint32_t other = 0; (other = spl_walk_next(&walk, 1)) != SPL_ABSENT;) {
        const spl_box box = spl_edge_bounds(spl_polygon_at(polygon->boundary, other),
                                            outline_edge_end(polygon->boundary, other));
        if (other != edge && box.min[1] == bounds->min[1] && box.max[1] == bounds->min[1] &&
            box.min[0] < bounds->max[0] && bounds->min[0] < box.max[0]) {
            return true;
        }
    }
    return false;
}

static bool list_sides(cutter *cut, const outline *polygon) {
    for (uint32_t edge = 0; edge < polygon->boundary.count; edge++) {
        const spl_vec a = spl_polygon_at(polygon->boundary, edge);
        const spl_vec b = outline_edge_end(polygon->boundary, edge);
        if (a.y != b.y) {
            cut->sides[cut->side_count++] = a.y < b.y ? (side){.low = a, .high = b, .winding = 1}
                                                      : (side){.low = b, .high = a, .winding = -1};
            continue;
        }
        spl_shape level = {0};
        outline_edge_shape(polygon->boundary, edge, &level);
        if (is_doubled(polygon, edge, &level.bounds) && !give(cut, &level)) {
            return false;
        }
    }
    qsort(cut->sides, cut->side_count, sizeof *cut->sides, by_low_end);
    return true;
}

bool outline_survey(const outline *polygon, spl_host *host, const spl_box *region,
                    spl_shape_sink sink, void *context) {
    cutter cut = {.region = region, .sink = sink, .context = context};
    cut.sides = spl_allocate(host, polygon->boundary.count, sizeof(side));
    cut.active = cut.sides ? spl_allocate(host, polygon->boundary.count, sizeof(side *)) : NULL;
    const bool done = cut.active && list_sides(&cut, polygon) && sweep_upward(&cut, host);
    spl_free(host, cut.active);
    spl_free(host, cut.sides);
    return done;
}
