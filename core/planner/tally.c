/* The least clearance is found by sweeping a grown body, so it is exact for every sensor. */
#include "core/planner/tally.h"

#include "core/geometry/piece.h"
#include "core/planner/scene/surcharge.h"

static spl_body bare_body(const spl_robot *robot) {
    spl_body body = robot->scene->world->info.bare_body;
    body.margin = SPL_CHECK_MARGINS * robot->body.margin;
    return body;
}

static spl_piece grown(spl_piece piece, double by) {
    piece.deviation += by;
    return piece;
}

static bool comes_within(const spl_robot *robot, const spl_piece *piece, double distance) {
    const spl_body body = bare_body(robot);
    const spl_piece wide = grown(*piece, distance);
    return spl_is_obstacle(spl_scene_sense(robot->scene, &body, &wide, 1, NULL));
}

/* From the known map, which has an obstacle within `most`. */
static double known_clearance(const spl_robot *robot, const spl_piece *piece, double most) {
    const spl_body body = bare_body(robot);
    double least = 0;
    for (int i = 0; i < SPL_CHECK_BISECTIONS && most - least > body.margin; i++) {
        const double middle = (least + most) / 2;
        const spl_piece wide = grown(*piece, middle);
        *(spl_shape_set_any(&robot->scene->known, &body, &wide, 0) == SPL_ABSENT ? &least : &most) =
            middle;
    }
    return least;
}

static void lower_clearance(spl_tally *tally, const spl_piece *piece) {
    const spl_robot *robot = tally->robot;
    double *least = &tally->measures.clearance;
    while (*least > robot->standoff && *least < INFINITY &&
           comes_within(robot, piece, *least - robot->standoff)) {
        *least = known_clearance(robot, piece, *least - robot->standoff);
    }
}

void spl_tally_watch_clearance(spl_tally *tally, const spl_piece *still) {
    const spl_robot *robot = tally->robot;
    spl_box all = robot->scene->contents;
    spl_box_include(&all, still->from, robot->dimensions);
    const double farthest = spl_distance(all.min, all.max, robot->dimensions) + robot->body.reach;
    double range = robot->standoff;
    while (range < INFINITY && !comes_within(robot, still, range)) {
        range = range > farthest ? INFINITY : 2 * range;
    }
    tally->measures.clearance = range;
    lower_clearance(tally, still);
}

void spl_tally_add(spl_tally *tally, spl_pieces pieces, double cost) {
    spl_path_measures *measures = &tally->measures;
    bool has_moved = false;
    tally->cost += cost + spl_exact_soft_cost(tally->robot, pieces);
    for (const spl_piece *piece = pieces.items; piece < pieces.items + pieces.count; piece++) {
        const double length = spl_piece_length(piece);
        measures->length += length;
        lower_clearance(tally, piece);
        if (length > tally->noise) {
            /* The model has charged for those within the step. */
            tally->cost +=
                has_moved ? 0 : spl_cusp_cost(tally->robot, tally->gear, piece->direction);
            measures->cusps += tally->gear * piece->direction < 0;
            measures->reverse_length += piece->direction < 0 ? length : 0;
            tally->gear = piece->direction;
            has_moved = true;
        }
    }
}
