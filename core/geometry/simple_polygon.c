/* Tests that a list of vertices is a simple polygon. */
#include "core/geometry/simple_polygon.h"

#include "core/base/tolerances.h"

#include <string.h>

static spl_vec vertex(spl_polygon polygon, size_t index) {
    return spl_polygon_at(polygon, index % polygon.count);
}

/* 1 if c is left of the line from a to b, -1 if it is right of it, and 0 if it is on it. */
static int side(spl_vec a, spl_vec b, spl_vec c) {
    const spl_vec along = spl_sub(b, a);
    const spl_vec toward = spl_sub(c, a);
    const double cross = spl_cross(along, toward);
    const double slack = SPL_COLLINEAR * spl_norm(along) * spl_norm(toward);
    return (cross > slack) - (cross < -slack);
}

static bool lies_between(spl_vec a, spl_vec b, spl_vec point) {
    return side(a, b, point) == 0 && spl_dot(spl_sub(a, point), spl_sub(b, point)) <= 0;
}

size_t spl_polygon_drop_collinear(double (*vertices)[2], size_t count) {
    for (size_t i = 0; i < count;) {
        const spl_polygon polygon = {(const double(*)[2])vertices, count};
        if (lies_between(vertex(polygon, i + count - 1), vertex(polygon, i + 1),
                         vertex(polygon, i))) {
            count--;
            memmove(vertices + i, vertices + i + 1, (count - i) * sizeof *vertices);
            i = 0;
        } else {
            i++;
        }
    }
    return count;
}

bool spl_polygon_touches_itself(spl_polygon polygon) {
    for (size_t i = 0; i < polygon.count; i++) {
        const spl_vec a = vertex(polygon, i);
        const spl_vec b = vertex(polygon, i + 1);
        for (size_t j = i + 2; j < i + polygon.count; j++) {
            const spl_vec c = vertex(polygon, j);
            const spl_vec d = vertex(polygon, j + 1);
            if (lies_between(a, b, c) ||
                (side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0)) {
                return true;
            }
        }
    }
    return false;
}
