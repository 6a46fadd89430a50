/* Reads the config's `robot` section. */
#include "core/host/robot.h"

#include "core/base/tuning.h"
#include "core/config/value.h"
#include "core/geometry/offset.h"
#include "core/geometry/simple_polygon.h"
#include "core/host/keys.h"

#define USUAL_CLEARANCE_COST 2

static bool read_vertices(spl_host *host, const spl_value *list,
                          double vertices[SPL_FOOTPRINT_LIMIT][2]) {
    if (list->kind != SPL_VALUE_LIST) {
        return spl_value_refuse(host, list, "a list of vertices, as [[x, y], ...]");
    }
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

static spl_body body_of(spl_polygon outline) {
    spl_body body = {.outline = outline.vertices, .outline_count = outline.count};
    for (size_t i = 0; i < outline.count; i++) {
        body.reach = spl_max(body.reach, spl_norm(spl_polygon_at(outline, i)));
    }
    return body;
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
    }
    *body = body_of((spl_polygon){(const double(*)[2])outline, polygon.count});
    return true;
}

/* Plugins know a footprint only as a polygon with sharp corners, so the padding becomes part of it.
 */
static bool pad(spl_host *host, const spl_value *padding, spl_world_info *info,
                double (*outline)[2]) {
    const spl_body *bare = &info->bare_body;
    info->padding = padding ? padding->number : 0;
    info->body = *bare;
    info->body.reach += info->padding;
    if (!bare->outline || info->padding == 0) {
        info->body.radius += info->padding;
        return true;
    }
    const size_t count =
        spl_polygon_offset(host, (spl_polygon){bare->outline, bare->outline_count}, info->padding,
                           SPL_PADDING_EXCESS * info->body.reach, outline, SPL_PADDED_LIMIT);
    info->body = body_of((spl_polygon){(const double(*)[2])outline, count});
    return count > 0 || host->fail(host, SPL_BAD_INPUT, padding,
                                   "the footprint is too intricate to be grown by this much; "
                                   "simplify it");
}

/* Moves the value of one of Nav2's keys to the key that means the same. */
static bool take_alias(spl_host *host, const spl_value **values, size_t key, size_t alias) {
    if (values[key] && values[alias] && values[key]->number != values[alias]->number) {
        return host->fail(host, SPL_BAD_INPUT, values[alias],
                          "means the same as robot.%s, which is %.80s; give only one",
                          spl_robot_schema.params[key].name, values[key]->text);
    }
    values[key] = values[key] ? values[key] : values[alias];
    return true;
}

/* Nav2 keeps a footprint in a string, which is "[]" or empty for a round robot. */
static bool unquote_footprint(spl_sources *sources, const spl_value **footprint) {
    if (!*footprint || (*footprint)->kind != SPL_VALUE_TEXT) {
        return true;
    }
    const spl_value *list = spl_sources_unquote(sources, *footprint);
    const bool is_empty = list && (list->kind == SPL_VALUE_NULL ||
                                   (list->kind == SPL_VALUE_LIST && list->count == 0));
    *footprint = is_empty ? NULL : list;
    return list;
}

static bool read_body(spl_host *host, const spl_value *const *values, spl_world_info *info,
                      double (*outline)[2]) {
    const spl_value *radius = values[SPL_KEY_RADIUS];
    const spl_value *footprint = values[SPL_KEY_FOOTPRINT];
    if (!footprint) {
        info->bare_body.radius = info->bare_body.reach = radius ? radius->number : 0;
        return true;
    }
    if (radius && radius != values[SPL_KEY_ROBOT_RADIUS]) {
        return host->fail(host, SPL_BAD_INPUT, radius,
                          "a robot has a radius or a footprint, not both");
    }
    if (info->dimensions != 2) {
        return host->fail(host, SPL_BAD_INPUT, footprint,
                          "a footprint is a polygon in the plane, and the model %s moves in space; "
                          "give a radius instead",
                          info->model);
    }
    if (!info->has_heading) {
        return host->fail(host, SPL_BAD_INPUT, footprint,
                          "a footprint turns with the heading in the plane, and the model %s has "
                          "none; give a radius instead",
                          info->model);
    }
    if (radius) {
        host->warn(host, radius, "is not used, as in Nav2, since there is a footprint");
    }
    return read_footprint(host, footprint, &info->bare_body, outline);
}

static bool read_clearance(spl_host *host, const spl_value *const *values, spl_world_info *info) {
    const spl_value *cost = values[SPL_KEY_CLEARANCE_COST];
    info->clearance = values[SPL_KEY_CLEARANCE]->number;
    info->clearance_cost = info->clearance == 0 ? 0 : cost ? cost->number : USUAL_CLEARANCE_COST;
    if (cost && cost->number > 0 && info->clearance == 0) {
        host->warn(host, cost, "has no effect without robot.clearance");
    }
    return true;
}

bool spl_read_robot(spl_sources *sources, const spl_value *section, spl_world_info *info,
                    spl_outlines *outlines) {
    spl_host *host = &sources->services->host;
    const spl_value *values[SPL_ROBOT_KEYS];
    return spl_schema_bind(sources, &spl_robot_schema, section, values) &&
           take_alias(host, values, SPL_KEY_RADIUS, SPL_KEY_ROBOT_RADIUS) &&
           take_alias(host, values, SPL_KEY_PADDING, SPL_KEY_FOOTPRINT_PADDING) &&
           unquote_footprint(sources, &values[SPL_KEY_FOOTPRINT]) &&
           read_body(host, values, info, outlines->bare) && read_clearance(host, values, info) &&
           pad(host, values[SPL_KEY_PADDING], info, outlines->padded);
}
