/* Reads the config's `robot` section. */
#include "core/host/robot.h"

#include "core/config/value.h"
#include "core/geometry/vector.h"
#include "core/host/keys.h"

/* The sine of an angle below which three vertices are on one line. */
#define STRAIGHT 1e-12

typedef struct ring {
    spl_vec vertices[SPL_FOOTPRINT_LIMIT];
    size_t count;
} ring;

static spl_vec vertex(const ring *polygon, size_t index) {
    return polygon->vertices[index % polygon->count];
}

/* 1 if c is left of the line from a to b, -1 if it is right of it, and 0 if it is on it. */
static int side(spl_vec a, spl_vec b, spl_vec c) {
    const spl_vec along = spl_sub(b, a);
    const spl_vec toward = spl_sub(c, a);
    const double cross = spl_cross(along, toward);
    const double slack = STRAIGHT * spl_norm(along) * spl_norm(toward);
    return (cross > slack) - (cross < -slack);
}

static bool lies_between(spl_vec a, spl_vec b, spl_vec point) {
    return side(a, b, point) == 0 && spl_dot(spl_sub(a, point), spl_sub(b, point)) <= 0;
}

/* Drops the vertices that repeat a neighbour, or lie on the way between their neighbours. */
static void tidy(ring *polygon) {
    for (size_t i = 0; i < polygon->count;) {
        if (lies_between(vertex(polygon, i + polygon->count - 1), vertex(polygon, i + 1),
                         vertex(polygon, i))) {
            polygon->count--;
            memmove(&polygon->vertices[i], &polygon->vertices[i + 1],
                    (polygon->count - i) * sizeof(spl_vec));
            i = 0;
        } else {
            i++;
        }
    }
}

static bool touches_itself(const ring *polygon) {
    for (size_t i = 0; i < polygon->count; i++) {
        const spl_vec a = vertex(polygon, i);
        const spl_vec b = vertex(polygon, i + 1);
        for (size_t j = i + 2; j < i + polygon->count; j++) {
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

static double twice_area(const ring *polygon) {
    const spl_vec first = polygon->vertices[0];
    double sum = 0;
    for (size_t i = 2; i < polygon->count; i++) {
        sum +=
            spl_cross(spl_sub(vertex(polygon, i - 1), first), spl_sub(vertex(polygon, i), first));
    }
    return sum;
}

static bool read_ring(spl_host *host, const spl_value *list, ring *polygon) {
    if (list->count > SPL_FOOTPRINT_LIMIT) {
        return host->fail(host, SPL_BAD_INPUT, list, "has more than the limit of %d vertices",
                          SPL_FOOTPRINT_LIMIT);
    }
    for (size_t i = 0; i < list->count; i++) {
        const spl_value *point = &list->items[i];
        if (point->kind != SPL_VALUE_LIST || point->count != 2) {
            return spl_value_refuse(host, point, "a vertex, as [x, y]");
        }
        if (!spl_check_coordinate(host, &point->items[0]) ||
            !spl_check_coordinate(host, &point->items[1])) {
            return false;
        }
        polygon->vertices[polygon->count++] =
            (spl_vec){point->items[0].number, point->items[1].number};
    }
    return true;
}

static bool read_footprint(spl_host *host, const spl_value *list, spl_body *body,
                           double (*outline)[2]) {
    ring polygon = {0};
    if (!read_ring(host, list, &polygon)) {
        return false;
    }
    tidy(&polygon);
    if (polygon.count < 3) {
        return host->fail(host, SPL_BAD_INPUT, list,
                          "is degenerate: it needs three vertices that are not on one line");
    }
    if (touches_itself(&polygon)) {
        return host->fail(host, SPL_BAD_INPUT, list,
                          "crosses or touches itself; list the vertices in order round the robot");
    }
    const bool clockwise = twice_area(&polygon) < 0;
    for (size_t i = 0; i < polygon.count; i++) {
        const spl_vec point = polygon.vertices[clockwise ? polygon.count - 1 - i : i];
        outline[i][0] = point.x;
        outline[i][1] = point.y;
        body->reach = spl_max(body->reach, spl_norm(point));
    }
    body->outline = (const double(*)[2])outline;
    body->outline_count = polygon.count;
    return true;
}

bool spl_read_robot(spl_sources *sources, const spl_value *section, spl_world_info *info,
                    double outline[SPL_FOOTPRINT_LIMIT][2]) {
    spl_host *host = &sources->services->host;
    const spl_value *values[SPL_ROBOT_KEYS];
    if (!spl_schema_bind(sources, &spl_robot_schema, section, values)) {
        return false;
    }
    const spl_value *radius = values[SPL_KEY_RADIUS];
    const spl_value *footprint = values[SPL_KEY_FOOTPRINT];
    if (!footprint) {
        info->body.radius = info->body.reach = radius ? radius->number : 0;
        return true;
    }
    if (radius) {
        return host->fail(host, SPL_BAD_INPUT, radius,
                          "a robot has a radius or a footprint, not both");
    }
    if (!info->has_heading || info->dimensions != 2) {
        return host->fail(host, SPL_BAD_INPUT, footprint,
                          "a footprint turns with the heading in the plane, and the model %s has "
                          "none; give a radius instead",
                          info->model);
    }
    return read_footprint(host, footprint, &info->body, outline);
}
