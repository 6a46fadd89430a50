/* Tidying, indexing and checking outlines. */
#include "plugins/sensors/line_intersection/outline.h"

#include "core/geometry/piece.h"

static bool is_needless(const double *before, const double *vertex, const double *after) {
    const spl_vec in = spl_sub(spl_vec_of(vertex), spl_vec_of(before));
    const spl_vec out = spl_sub(spl_vec_of(after), spl_vec_of(vertex));
    return spl_cross(in, out) == 0 && spl_dot(in, out) >= 0;
}

size_t outline_tidy(double (*vertices)[2], size_t count) {
    size_t end = 0;
    for (size_t i = 0; i < count; i++) {
        while (end >= 2 && is_needless(vertices[end - 2], vertices[end - 1], vertices[i])) {
            end--;
        }
        memmove(vertices[end++], vertices[i], sizeof *vertices);
    }
    /* What is left to drop lies where the boundary closes. */
    size_t first = 0;
    while (end - first >= 3) {
        if (is_needless(vertices[end - 2], vertices[end - 1], vertices[first])) {
            end--;
        } else if (is_needless(vertices[end - 1], vertices[first], vertices[first + 1])) {
            first++;
        } else {
            break;
        }
    }
    memmove(vertices, vertices + first, (end - first) * sizeof *vertices);
    return end - first;
}

bool outline_index(spl_polygon boundary, spl_host *host, spl_box_tree *edges) {
    spl_tree_entry *entries = host->resize(host, NULL, boundary.count, sizeof *entries);
    if (!entries) {
        return false;
    }
    for (uint32_t i = 0; i < boundary.count; i++) {
        const spl_box bounds =
            spl_edge_bounds(spl_polygon_at(boundary, i), outline_edge_end(boundary, i));
        entries[i] = spl_tree_entry_of(&bounds, i);
    }
    const bool built = spl_box_tree_build(edges, host, entries, boundary.count);
    spl_free(host, entries);
    return built;
}

/* The fraction of `edge` at which it crosses the line of `other`, with both ends more than
 * `rounding` off that line; negative if it does not. */
static double straddles(spl_polygon boundary, size_t edge, size_t other, double rounding) {
    const spl_vec base = spl_polygon_at(boundary, other);
    const spl_vec along = spl_sub(outline_edge_end(boundary, other), base);
    const double first = spl_cross(along, spl_sub(spl_polygon_at(boundary, edge), base));
    const double last = spl_cross(along, spl_sub(outline_edge_end(boundary, edge), base));
    const double slack = rounding * (fabs(along.x) + fabs(along.y));
    return spl_min(first, last) < -slack && spl_max(first, last) > slack ? first / (first - last)
                                                                         : -1;
}

bool outline_crosses_itself(const outline *polygon, spl_host *host, double rounding,
                            spl_vec *crossing) {
    const spl_polygon boundary = polygon->boundary;
    const spl_body point = {0};
    size_t tried = 0;
    for (uint32_t edge = 0; edge + 2 < boundary.count; edge++) {
        const spl_piece side =
            spl_piece_line(boundary.vertices[edge], boundary.vertices[edge + 1], 2);
        spl_sweep sweep;
        spl_sweep_prepare(&sweep, &point, &side);
        spl_tree_walk walk;
        spl_walk_sweep(&walk, polygon->edges, &sweep, edge + 1);
        for (uint32_t other = 0; (other = spl_walk_next(&walk, 1)) != SPL_ABSENT;) {
            const double fraction = straddles(boundary, edge, other, rounding);
            if (fraction >= 0 && straddles(boundary, other, edge, rounding) >= 0) {
                double place[3];
                spl_piece_point(&side, fraction, place);
                *crossing = spl_vec_of(place);
                return true;
            }
            if (++tried % 2048 == 0 && host->should_stop(host)) {
                return false;
            }
        }
    }
    return false;
}

bool outline_holds(const outline *polygon, spl_vec point) {
    const spl_box ray = {{point.x, point.y, 0}, {INFINITY, point.y, 0}};
    spl_tree_walk walk;
    spl_walk_region(&walk, polygon->edges, &ray);
    int winding = 0;
    for (uint32_t edge = 0; (edge = spl_walk_next(&walk, 1)) != SPL_ABSENT;) {
        const spl_vec a = spl_polygon_at(polygon->boundary, edge);
        const spl_vec b = outline_edge_end(polygon->boundary, edge);
        if (spl_edge_crosses_ray(a, b, point)) {
            winding += b.y > a.y ? 1 : -1;
        }
    }
    return winding != 0;
}
