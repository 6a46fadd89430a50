/* The band round a disc's path. */
#include "core/planner/corridor.h"

bool spl_corridor_lay(spl_corridor *corridor, spl_scene *scene, const spl_route *route) {
    corridor->bends.count = 0;
    if (!SPL_RESERVE(scene->host, &corridor->bends, route->joints.count + 1)) {
        return false;
    }
    spl_bend *bends = corridor->bends.items;
    double along = 0;
    size_t count = 0;
    for (size_t i = 0; i < route->joints.count; i++) {
        /* The many joints that round one corner are one bend. */
        if (i == 0 || i + 1 == route->joints.count ||
            along - bends[count - 1].along > corridor->room / 2) {
            bends[count++] = (spl_bend){spl_vec_of(&route->states.items[2 * i]), along};
        }
        along += route->joints.items[i].motion.cost;
    }
    if (count == 1) {
        bends[count++] = bends[0];
    }
    corridor->bends.count = count;
    return true;
}

spl_vec spl_corridor_point(const spl_corridor *corridor, double along) {
    const spl_bend *bend = corridor->bends.items;
    for (size_t i = 2; i < corridor->bends.count && bend[1].along < along; i++) {
        bend++;
    }
    const double length = bend[1].along - bend[0].along;
    const double fraction = length > 0 ? spl_clamp((along - bend[0].along) / length, 0, 1) : 0;
    return spl_add(bend[0].at, spl_scale(spl_sub(bend[1].at, bend[0].at), fraction));
}

/* The fraction of a stretch at which it is nearest to a point, and the square of that distance. */
static double project(const spl_bend *bend, spl_vec point, double *square) {
    const spl_vec way = spl_sub(bend[1].at, bend[0].at);
    const spl_vec arm = spl_sub(point, bend[0].at);
    const double reach = spl_dot(way, way);
    const double fraction = reach > 0 ? spl_clamp(spl_dot(arm, way) / reach, 0, 1) : 0;
    const spl_vec gap = spl_sub(arm, spl_scale(way, fraction));
    *square = spl_dot(gap, gap);
    return fraction;
}

bool spl_corridor_focus(spl_corridor *corridor, spl_host *host, const spl_box *box) {
    corridor->near.count = 0;
    if (!SPL_RESERVE(host, &corridor->near, corridor->bends.count)) {
        return false;
    }
    const spl_vec middle = spl_scale(spl_add(spl_vec_of(box->min), spl_vec_of(box->max)), 0.5);
    const double range = spl_distance(box->min, box->max, 2) / 2 + 2 * corridor->width;
    for (uint32_t i = 0; i + 1 < corridor->bends.count; i++) {
        double square = 0;
        project(&corridor->bends.items[i], middle, &square);
        if (square <= range * range) {
            corridor->near.items[corridor->near.count++] = i;
        }
    }
    return corridor->near.count > 0;
}

bool spl_corridor_locate(const spl_corridor *corridor, const double *state, spl_post *post) {
    double least = INFINITY;
    for (size_t i = 0; i < corridor->near.count; i++) {
        const spl_bend *bend = &corridor->bends.items[corridor->near.items[i]];
        double square = 0;
        const double fraction = project(bend, spl_vec_of(state), &square);
        if (square < least) {
            least = square;
            *post = (spl_post){bend[0].along + fraction * (bend[1].along - bend[0].along),
                               corridor->near.items[i]};
        }
    }
    if (isinf(least)) {
        return false;
    }
    /* Turning round takes more room than passing by, and is done near the ends. */
    const double to_end = spl_min(post->along, spl_corridor_length(corridor) - post->along);
    if (to_end < 2 * corridor->width) {
        return sqrt(least) <= 2 * corridor->width;
    }
    if (sqrt(least) > corridor->width) {
        return false;
    }
    if (!corridor->has_heading || corridor->width > 3 * corridor->room) {
        return true;
    }
    const spl_bend *bend = &corridor->bends.items[post->bend];
    const spl_vec facing = {cos(state[2]), sin(state[2])};
    for (size_t i = post->bend > 0 ? 0 : 1; i < 3; i++) {
        if (post->bend + i >= corridor->bends.count) {
            break;
        }
        const spl_bend *stretch = bend + i - 1;
        const spl_vec way = spl_sub(stretch[1].at, stretch[0].at);
        const bool is_near = post->along > stretch[0].along - corridor->width &&
                             post->along < stretch[1].along + corridor->width;
        if (is_near && fabs(spl_dot(facing, way)) > 0.6 * spl_norm(way)) {
            return true;
        }
    }
    return false;
}

void spl_corridor_release(spl_corridor *corridor, spl_host *host) {
    SPL_RELEASE(host, &corridor->bends);
    SPL_RELEASE(host, &corridor->near);
}
