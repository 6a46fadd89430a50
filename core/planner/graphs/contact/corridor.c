/* The band round a disc's path. */
#include "core/planner/graphs/contact/corridor.h"

#include "core/geometry/polygon.h"

/* How far a path between two waypoints may pass from the bends between, as a share of the width. */
#define STRAY 0.25

/* Within this many turning radii of an end, the way there is the model's to judge, and takes no
 * penalty. */
#define PENALTY_FREE 6

static spl_vec waypoint_at(const spl_route *route, size_t i) {
    return spl_vec_of(&route->states.items[2 * i]);
}

static spl_vec way_from(const spl_route *route, size_t i) {
    return spl_sub(waypoint_at(route, i + 1), waypoint_at(route, i));
}

/* The angle through which the route turns at a waypoint. */
static double turn_at(const spl_route *route, size_t i) {
    const spl_vec in = way_from(route, i - 1);
    const spl_vec out = way_from(route, i);
    return atan2(spl_cross(in, out), spl_dot(in, out));
}

/* The many waypoints that round one corner are one bend. It is at the waypoint where half is done.
 * Gives the first waypoint that is left for the next. */
static size_t gather_bend(const spl_route *route, size_t first, double radius, spl_bend *bend) {
    const spl_waypoint *waypoints = route->waypoints.items;
    double whole = turn_at(route, first);
    size_t end = first + 1;
    for (double length = waypoints[first].motion.cost;
         end + 1 < route->waypoints.count && length < radius; end++) {
        const double turn = turn_at(route, end);
        if (turn * whole < 0) {
            break;
        }
        whole += turn;
        length += waypoints[end].motion.cost;
    }
    size_t apex = first;
    for (double done = turn_at(route, first); apex + 1 < end && fabs(done) < fabs(whole) / 2;) {
        bend->along += waypoints[apex++].motion.cost;
        done += turn_at(route, apex);
    }
    const spl_vec in = way_from(route, first - 1);
    bend->at = waypoint_at(route, apex);
    bend->heading = atan2(in.y, in.x) + whole / 2;
    bend->turn = whole > 0 ? 1 : -1;
    return end;
}

bool spl_corridor_lay(spl_corridor *corridor, spl_host *host, const spl_route *route) {
    const size_t last = route->waypoints.count - 1;
    if (!SPL_RESERVE(host, &corridor->bends, last + 2)) {
        return false;
    }
    spl_bend *bend = corridor->bends.items;
    *bend++ = (spl_bend){.at = waypoint_at(route, 0)};
    double along = 0;
    for (size_t i = 1, next = 1; i <= last; i++) {
        along += route->waypoints.items[i - 1].motion.cost;
        if (i == next && i < last) {
            bend->along = along;
            next = gather_bend(route, i, corridor->kinematics.radius, bend++);
        }
    }
    *bend++ = (spl_bend){.at = waypoint_at(route, last), .along = along};
    corridor->bends.count = (size_t)(bend - corridor->bends.items);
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
    const double fraction = spl_edge_fraction(way, arm);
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

/* Turning round takes more room than passing by, and is done near the ends. */
static bool is_near_end(const spl_corridor *corridor, const spl_corridor_position *position) {
    return spl_min(position->along, spl_corridor_length(corridor) - position->along) <
           2 * corridor->width;
}

static bool is_aligned(const spl_corridor *corridor, double cosine) {
    return (corridor->kinematics.reverses ? fabs(cosine) : cosine) > 0.6;
}

/* Whether a heading runs roughly along a stretch or through a bend that is close to the position.
 */
static bool runs_along(const spl_corridor *corridor, const spl_corridor_position *position,
                       double heading) {
    const spl_vec facing = {cos(heading), sin(heading)};
    const size_t first = position->bend > 0 ? position->bend - 1 : 0;
    for (size_t i = first; i <= position->bend + 1 && i + 1 < corridor->bends.count; i++) {
        const spl_bend *stretch = &corridor->bends.items[i];
        const spl_vec way = spl_sub(stretch[1].at, stretch[0].at);
        const double past = position->along - stretch[0].along;
        if (past > -corridor->width && position->along < stretch[1].along + corridor->width &&
            (is_aligned(corridor, spl_dot(facing, way) / spl_norm(way)) ||
             (i > 0 && past < corridor->width &&
              is_aligned(corridor, cos(heading - stretch->heading))))) {
            return true;
        }
    }
    return false;
}

bool spl_corridor_locate(const spl_corridor *corridor, const double *state,
                         spl_corridor_position *position) {
    double least = INFINITY;
    position->at = spl_disc_centre(&corridor->kinematics, state);
    for (size_t i = 0; i < corridor->near.count; i++) {
        const spl_bend *bend = &corridor->bends.items[corridor->near.items[i]];
        double square = 0;
        const double fraction = project(bend, position->at, &square);
        if (square < least) {
            least = square;
            position->along = bend[0].along + fraction * (bend[1].along - bend[0].along);
            position->bend = corridor->near.items[i];
        }
    }
    const double aside = sqrt(least);
    if (aside > 2 * corridor->width) {
        return false;
    }
    position->aside = (float)aside;
    position->is_sample = true;
    /* A corridor that has been widened is meant for turning in. */
    const bool is_lane =
        corridor->kinematics.steers && corridor->width < 3 * corridor->kinematics.radius;
    return is_near_end(corridor, position) ||
           (aside <= corridor->width && (!is_lane || runs_along(corridor, position, state[2])));
}

bool spl_corridor_joins(const spl_corridor *corridor, const spl_corridor_position *tail,
                        const spl_corridor_position *head) {
    if (head->along - tail->along < 2 * corridor->width) {
        return tail->along - head->along < 2 * corridor->width;
    }
    const bool may_turn = is_near_end(corridor, tail) || is_near_end(corridor, head);
    const double allowed =
        (may_turn ? 1 : STRAY) * corridor->width + spl_max(tail->aside, head->aside);
    const spl_vec chord = spl_sub(head->at, tail->at);
    const double most = allowed * allowed * spl_dot(chord, chord);
    for (uint32_t i = tail->bend + 1; i <= head->bend; i++) {
        const double stray = spl_cross(chord, spl_sub(corridor->bends.items[i].at, tail->at));
        if (stray * stray > most) {
            return false;
        }
    }
    return true;
}

void spl_corridor_note_progress(spl_corridor *corridor, double along, bool from_goal) {
    const double progress = from_goal ? spl_corridor_length(corridor) - along : along;
    if (progress > corridor->progress) {
        corridor->progress = progress;
        corridor->front = along;
    }
}

double spl_corridor_way(const spl_corridor *corridor, const spl_corridor_position *position,
                        bool to_goal) {
    const double length =
        to_goal ? spl_corridor_length(corridor) - position->along : position->along;
    return length +
           (length > PENALTY_FREE * corridor->kinematics.radius ? corridor->penalties[to_goal] : 0);
}

void spl_corridor_release(spl_corridor *corridor, spl_host *host) {
    SPL_RELEASE(host, &corridor->bends);
    SPL_RELEASE(host, &corridor->near);
}
