/* Finding the moves at a state, and driving one until contact. */
#include "core/planner/graphs/primitives/moves.h"

#include "core/geometry/piece.h"

/* Ahead and aside in radii, and heading in quarter turns: along the heading and round a turn, each
 * way; on the spot; sideways; and slantwise. */
static const double RING[][3] = {{1, 0, 0},   {1, 1, 1},  {1, -1, -1}, {-1, 0, 0}, {-1, 1, -1},
                                 {-1, -1, 1}, {0, 0, 1},  {0, 0, -1},  {0, 1, 0},  {0, -1, 0},
                                 {1, 1, 0},   {1, -1, 0}, {-1, 1, 0},  {-1, -1, 0}};

static size_t ring_states(const spl_robot *robot, const double *state, const double *like,
                          double radius, double *states) {
    const size_t count = sizeof RING / sizeof *RING;
    for (size_t i = 0; i < count; i++) {
        double local[4] = {RING[i][0] * radius, RING[i][1] * radius};
        local[robot->dimensions] = RING[i][2] * SPL_PI / 2;
        double *next = &states[i * robot->state_size];
        memcpy(next, like, robot->state_size * sizeof *next);
        spl_pose_place(robot, state, spl_facing(robot, state), local, next);
    }
    return count;
}

/* One of a motion's pieces, counted from the end at which the tree is, and facing away from it.
 * `span` gets its share of the motion. */
static spl_piece outward_piece(spl_pieces pieces, size_t k, bool arriving, double *span) {
    const size_t i = arriving ? pieces.count - 1 - k : k;
    *span = pieces.items[i].until - (i > 0 ? pieces.items[i - 1].until : 0);
    return arriving ? spl_piece_part(&pieces.items[i], 1, 0) : pieces.items[i];
}

/* The share of a motion in which the body travels a stride. */
static double stride_share(spl_pieces pieces, bool arriving, spl_stride stride) {
    double share = 0;
    double left = stride.length;
    for (size_t k = 0; k < pieces.count && left > 0; k++) {
        double span = 0;
        const spl_piece piece = outward_piece(pieces, k, arriving, &span);
        const double travel = spl_max(spl_piece_length(&piece), fabs(piece.turn) * stride.lever);
        share += travel > left ? span * left / travel : span;
        left -= travel;
    }
    return spl_min(share, 1);
}

/* What is asked of spl_moves_find(). */
typedef struct move_request {
    spl_robot *robot;
    const double *state;
    bool arriving;
    spl_stride stride;
} move_request;

/* Whether a state is within a small part of a stride of one of the moves' ends. */
static bool is_among(const spl_move_set *moves, const move_request *request, const double *state) {
    const spl_robot *robot = request->robot;
    const spl_stride stride = request->stride;
    for (size_t i = 0; i < moves->count; i++) {
        const double *end = &moves->ends.items[i * robot->state_size];
        double gap = spl_distance(state, end, 2) / stride.length;
        for (size_t k = 2; k < robot->state_size; k++) {
            const double change = state[k] - end[k];
            const double level = k < robot->dimensions ? request->state[k] : 0;
            gap += k == robot->dimensions && robot->has_heading
                       ? fabs(remainder(change, SPL_TAU)) * stride.lever / stride.length
                       : fabs(change) /
                             (fabs(state[k] - level) + fabs(end[k] - level) + robot->standoff);
        }
        if (gap < SPL_SAME_MOVE) {
            return true;
        }
    }
    return false;
}

static spl_pieces motion_toward(const move_request *request, const double *aim,
                                spl_motion *motion) {
    return spl_direct_motion(request->robot, request->arriving ? aim : request->state,
                             request->arriving ? request->state : aim, motion);
}

/* Adds the beginning of the motion toward a state, unless there is such a move already. */
static bool add_move(spl_move_set *moves, const move_request *request, const double *aim) {
    spl_robot *robot = request->robot;
    const bool arriving = request->arriving;
    spl_motion motion;
    const spl_pieces pieces = motion_toward(request, aim, &motion);
    const spl_gears gears = spl_gears_of(robot, pieces);
    const double share = stride_share(pieces, arriving, request->stride);
    double end[SPL_STATE_LIMIT];
    if (!(share > 0) || moves->count == SPL_MOST_MOVES ||
        !spl_motion_state(robot, arriving ? aim : request->state, arriving ? request->state : aim,
                          &motion, arriving ? 1 - share : share, end) ||
        is_among(moves, request, end)) {
        return false;
    }
    memcpy(&moves->ends.items[moves->count * robot->state_size], end,
           robot->state_size * sizeof *end);
    moves->gears[moves->count] = (int8_t)(arriving ? gears.last : gears.first);
    moves->costs[moves->count++] = share * motion.cost;
    return true;
}

/* Adds the moves toward a state that is raised and lowered by as much as the model can climb on the
 * way there, up to `most`. */
static void add_climbs(spl_move_set *moves, const move_request *request, const double *level_aim,
                       double most) {
    double aim[SPL_STATE_LIMIT];
    memcpy(aim, level_aim, request->robot->state_size * sizeof *aim);
    spl_motion motion;
    const double run = spl_pieces_length(motion_toward(request, aim, &motion));
    for (int side = -1; side <= 1; side += 2) {
        double possible = 0;
        double step = most;
        for (int i = 0; i <= SPL_CLIMB_BISECTIONS && possible < most; i++) {
            aim[2] = level_aim[2] + side * (possible + step);
            const spl_pieces pieces = motion_toward(request, aim, &motion);
            const double steady = hypot(run, possible + step) * (1 + SPL_CLIMB_EXCESS);
            possible += pieces.count > 0 && spl_pieces_length(pieces) <= steady ? step : 0;
            step /= 2;
        }
        aim[2] = level_aim[2] + side * possible;
        add_move(moves, request, aim);
    }
}

void spl_moves_find(spl_move_set *moves, spl_robot *robot, const double *state, const double *like,
                    bool arriving, spl_stride stride) {
    const move_request request = {robot, state, arriving, stride};
    const size_t size = robot->state_size;
    moves->count = 0;
    if (!SPL_RESERVE(robot->host, &moves->ends, 2 * size * SPL_MOST_MOVES)) {
        return;
    }
    double *aims = &moves->ends.items[SPL_MOST_MOVES * size];
    size_t count = spl_primitive_ends(robot, state, arriving, aims, SPL_MOST_MOVES);
    const bool adds_climbs = count == 0 && robot->dimensions == 3;
    const double room = robot->info->turning_room;
    const double radius = room > 0 ? room : SPL_RING_STRIDES * stride.length;
    count = count > 0 ? count : ring_states(robot, state, like, radius, aims);
    for (size_t i = 0; i < count; i++) {
        if (add_move(moves, &request, &aims[i * size]) && adds_climbs) {
            add_climbs(moves, &request, &aims[i * size], radius);
        }
    }
    if (adds_climbs) {
        add_climbs(moves, &request, state, radius);
    }
}

static double share_within_bounds(const spl_robot *robot, const spl_piece *piece) {
    double inside = 0;
    double outside = 1;
    while (outside - inside > SPL_STOP_SHORT) {
        const double middle = (inside + outside) / 2;
        const spl_piece part = spl_piece_part(piece, 0, middle);
        *(spl_robot_check_bounds(robot, &part, 1) == SPL_CLEAR ? &inside : &outside) = middle;
    }
    return inside;
}

double spl_clear_share(spl_robot *robot, spl_pieces pieces, bool arriving) {
    double passed = 0;
    for (size_t k = 0; k < pieces.count; k++) {
        double span = 0;
        double fraction = 0;
        const spl_piece piece = outward_piece(pieces, k, arriving, &span);
        const uint32_t met = spl_scene_sense(robot->scene, &robot->body, &piece, 1, &fraction);
        const bool leaves = spl_robot_check_bounds(robot, &piece, 1) != SPL_CLEAR;
        if (met != SPL_CLEAR || leaves) {
            fraction = leaves ? spl_min(fraction, share_within_bounds(robot, &piece)) : fraction;
            return (passed + fraction * span) * (1 - SPL_STOP_SHORT);
        }
        passed += span;
    }
    return pieces.count > 0;
}
