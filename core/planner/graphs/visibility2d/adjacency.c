/* Finding the adjacencies between known obstacles. */
#include "core/planner/graphs/visibility2d/adjacency.h"

#include "core/geometry/piece.h"
#include "core/geometry/shape.h"

static bool rectangles_meet(const spl_body *body, const spl_box *a, const spl_box *b,
                            spl_adjacency *adjacency) {
    const spl_vec low = {spl_max(a->min[0], b->min[0]), spl_max(a->min[1], b->min[1])};
    const spl_vec high = {spl_min(a->max[0], b->max[0]), spl_min(a->max[1], b->max[1])};
    const spl_vec gap = {spl_max(low.x - high.x, 0), spl_max(low.y - high.y, 0)};
    const double widest = 2 * body->radius + body->margin;
    adjacency->low = spl_sub(low, spl_scale(gap, 0.5));
    adjacency->high = spl_add(high, spl_scale(gap, 0.5));
    return spl_dot(gap, gap) <= widest * widest;
}

/* Rolls a disc that spans any gap too narrow for the body along the sides of `a`. */
static bool shapes_meet(const spl_body *body, const spl_shape *a, const spl_shape *b,
                        spl_adjacency *adjacency) {
    const double radius = a->radius + 2 * body->radius;
    const spl_body disc = {.radius = radius, .reach = radius, .margin = body->margin / 2};
    const uint32_t sides = a->vertex_count == 2 ? 1 : a->vertex_count;
    for (uint32_t i = 0; i < sides; i++) {
        const spl_piece side =
            spl_piece_line(a->vertices[i], a->vertices[i + 1 < a->vertex_count ? i + 1 : 0], 2);
        const double fraction = spl_sweep_first(&disc, &side, b);
        if (fraction <= 1) {
            double centre[3];
            double away[3] = {0};
            spl_piece_point(&side, fraction, centre);
            const double distance = radius > 0 ? spl_shape_distance(b, centre, away) : 0;
            const double step = spl_clamp(distance, 0, a->radius + body->radius);
            adjacency->low = adjacency->high =
                spl_sub(spl_vec_of(centre), spl_scale(spl_vec_of(away), step));
            return true;
        }
    }
    return false;
}

static void attach(spl_adjacencies *adjacencies, uint32_t obstacle, uint32_t other,
                   const spl_adjacency *where) {
    spl_adjacency_list *list = &adjacencies->lists.items[obstacle];
    if (list->count < SPL_MOST_ADJACENCIES) {
        adjacencies->all.items[adjacencies->all.count] =
            (spl_adjacency){where->low, where->high, other, list->first};
        list->first = (uint32_t)adjacencies->all.count++;
        list->count++;
    }
}

static void join(spl_adjacencies *adjacencies, const spl_robot *robot, uint32_t obstacle) {
    const spl_body *body = &robot->body;
    const spl_shape *shape = spl_scene_shape(robot->scene, obstacle);
    const spl_box around = spl_box_grown(shape->bounds, 2 * body->radius + body->margin, 2);
    spl_tree_walk walk;
    spl_walk_region(&walk, &robot->scene->known.tree, &around);
    for (size_t tried = 0; tried < SPL_MOST_NEIGHBOURS; tried++) {
        const uint32_t id = spl_walk_next(&walk, 1);
        if (id == SPL_ABSENT) {
            break;
        }
        if (id >= adjacencies->lists.count || !adjacencies->lists.items[id].is_joined) {
            continue;
        }
        const spl_shape *other = spl_scene_shape(robot->scene, id);
        spl_adjacency adjacency;
        if (shape->kind == SPL_SHAPE_RECTANGLE && other->kind == SPL_SHAPE_RECTANGLE
                ? rectangles_meet(body, &shape->bounds, &other->bounds, &adjacency)
                : shapes_meet(body, shape, other, &adjacency)) {
            attach(adjacencies, obstacle, id, &adjacency);
            attach(adjacencies, id, obstacle, &adjacency);
        }
    }
    adjacencies->lists.items[obstacle].is_joined = true;
}

bool spl_adjacencies_join(spl_adjacencies *adjacencies, const spl_robot *robot, uint32_t obstacle) {
    if (obstacle < adjacencies->lists.count && adjacencies->lists.items[obstacle].is_joined) {
        return true;
    }
    if (!SPL_RESERVE(robot->host, &adjacencies->lists, (size_t)obstacle + 1) ||
        !SPL_RESERVE(robot->host, &adjacencies->all,
                     adjacencies->all.count + 2 * SPL_MOST_NEIGHBOURS)) {
        return false;
    }
    while (adjacencies->lists.count <= obstacle) {
        adjacencies->lists.items[adjacencies->lists.count++] =
            (spl_adjacency_list){.first = SPL_NONE};
    }
    join(adjacencies, robot, obstacle);
    return true;
}

void spl_adjacencies_release(spl_adjacencies *adjacencies, spl_host *host) {
    SPL_RELEASE(host, &adjacencies->lists);
    SPL_RELEASE(host, &adjacencies->all);
}
