/* Reads the config's `robot` section. */
#include "core/host/robot.h"

#include "core/config/value.h"
#include "core/geometry/simple_polygon.h"
#include "core/host/keys.h"

static bool read_vertices(spl_host *host, const spl_value *list,
                          double vertices[SPL_FOOTPRINT_LIMIT][2]) {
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
        vertices[i][0] = point->items[0].number;
        vertices[i][1] = point->items[1].number;
    }
    return true;
}

static bool read_footprint(spl_host *host, const spl_value *list, spl_body *body,
                           double (*outline)[2]) {
    double vertices[SPL_FOOTPRINT_LIMIT][2] = {0};
    if (!read_vertices(host, list, vertices)) {
        return false;
    }
    const spl_polygon polygon = {(const double(*)[2])vertices,
                                 spl_polygon_drop_collinear(vertices, list->count)};
    if (polygon.count < 3) {
        return host->fail(host, SPL_BAD_INPUT, list,
                          "is degenerate: it needs three vertices that are not on one line");
    }
    if (spl_polygon_touches_itself(polygon)) {
        return host->fail(host, SPL_BAD_INPUT, list,
                          "crosses or touches itself; list the vertices in order round the robot");
    }
    const bool clockwise = spl_polygon_area(polygon) < 0;
    for (size_t i = 0; i < polygon.count; i++) {
        const spl_vec point = spl_polygon_at(polygon, clockwise ? polygon.count - 1 - i : i);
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
