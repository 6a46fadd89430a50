/* Changes to the world between queries. The scene takes them at once. The graph hears of them all
 * together, when it is next needed. */
#include "core/geometry/shape.h"
#include "core/geometry/vector.h"
#include "core/planner/state.h"

void spl_planner_forget(spl_planner *planner, spl_forget what) {
    const double began = spl_seconds();
    spl_strategy_reset(planner->strategy);
    if (what == SPL_FORGET_SENSED) {
        spl_scene_forget(&planner->scene);
        spl_hysteresis_forget(&planner->hysteresis);
        planner->robot.standoff = 0; /* so that it is fitted as for a new planner */
    }
    planner->pending_seconds += spl_seconds() - began;
}

/* Obstacles that have gone, and their nodes, keep their places. Once they are the greater part, the
 * rest are found afresh, so that a world that keeps changing takes bounded time and memory. With
 * soft costs, a way may have become cheaper although nothing that was in it has gone. */
static void note_vanished(spl_planner *planner) {
    spl_scene *scene = &planner->scene;
    spl_strategy_note_vanished(planner->strategy);
    if (scene->gone > SPL_FEW_GONE && 2 * scene->gone > scene->known.shapes.count) {
        spl_strategy_reset(planner->strategy);
        spl_scene_clear_known(scene);
    }
}

static spl_status finish(spl_planner *planner, double began, spl_error *error) {
    planner->pending_seconds += spl_seconds() - began;
    return spl_services_report(&planner->services, error);
}

/* As spl_scene_add(). */
static uint32_t add_shape(spl_planner *planner, const spl_shape *shape) {
    spl_strategy_note_appeared(planner->strategy, shape);
    return spl_scene_failed(&planner->scene) ? SPL_ABSENT : spl_scene_add(&planner->scene, shape);
}

static bool is_within_limit(const spl_box *box) {
    const spl_box limit = spl_box_grown((spl_box){0}, SPL_COORDINATE_LIMIT, 3);
    return spl_box_holds(&limit, box->min, 3) && spl_box_holds(&limit, box->max, 3);
}

spl_status spl_planner_add_obstacle(spl_planner *planner, const spl_shape *shape, uint32_t *id,
                                    spl_error *error) {
    const double began = spl_seconds();
    const double *origin = planner->scene.world->sensor_info.origin;
    spl_host *host = planner->scene.host;
    spl_planner_begin(planner);
    spl_shape local = *shape;
    if ((shape->kind == SPL_SHAPE_CUBOID) != (planner->robot.dimensions == 3)) {
        host->fail(host, SPL_BAD_INPUT, NULL, "obstacle: its kind does not suit a %zuD world",
                   planner->robot.dimensions);
    } else if (!spl_shape_complete(&local) || !is_within_limit(&local.bounds)) {
        host->fail(host, SPL_BAD_INPUT, NULL,
                   "obstacle: it is not a convex shape with coordinates within 1e12");
    } else {
        spl_shape_translate(&local, (const double[3]){-origin[0], -origin[1], -origin[2]});
        const uint32_t added = add_shape(planner, &local);
        if (id) {
            *id = added;
        }
    }
    return finish(planner, began, error);
}

spl_status spl_planner_remove_obstacle(spl_planner *planner, uint32_t id, spl_error *error) {
    const double began = spl_seconds();
    spl_scene *scene = &planner->scene;
    /* No limit may stand in the way of giving memory back. */
    spl_services_begin(&planner->services, INFINITY, SIZE_MAX);
    if (scene->removed > SPL_FEW_REMOVED && 2 * scene->removed > scene->added.shapes.count &&
        spl_scene_free_removed(scene)) {
        /* It keeps a copy of each that it has yet to hear of. */
        spl_strategy_reset(planner->strategy);
    }
    if (!spl_scene_failed(scene) &&
        (spl_scene_remove(scene, id) || planner->robot.has_soft_costs)) {
        note_vanished(planner);
    }
    return finish(planner, began, error);
}

spl_status spl_planner_region_changed(spl_planner *planner, const spl_box *region,
                                      spl_error *error) {
    const double began = spl_seconds();
    const spl_robot *robot = &planner->robot;
    const spl_sensor_info *sensor = &planner->scene.world->sensor_info;
    spl_planner_begin(planner);
    /* A cell that only overlaps the region may have changed as a whole. */
    const double spill = 2 * sensor->resolution + 2 * robot->standoff;
    const spl_box data = spl_box_grown(planner->scene.data, spill, robot->dimensions);
    spl_box box = data;
    if (region) {
        spl_robot_to_scene(robot, region->min, robot->dimensions, box.min);
        spl_robot_to_scene(robot, region->max, robot->dimensions, box.max);
    }
    for (size_t axis = 0; axis < robot->dimensions; axis++) {
        if (!(box.min[axis] <= box.max[axis])) {
            robot->host->fail(robot->host, SPL_BAD_INPUT, NULL, "region: min is not below max");
            return finish(planner, began, error);
        }
        box.min[axis] = spl_clamp(box.min[axis] - spill, data.min[axis], data.max[axis]);
        box.max[axis] = spl_clamp(box.max[axis] + spill, data.min[axis], data.max[axis]);
    }
    spl_perception_forget(&planner->perception); /* so that what appeared is perceived */
    if (spl_scene_invalidate(&planner->scene, &box) || robot->has_soft_costs) {
        note_vanished(planner);
    }
    spl_shape shape;
    spl_shape_from_box(&shape, &box, robot->dimensions);
    spl_strategy_note_appeared(planner->strategy, &shape);
    return finish(planner, began, error);
}

spl_status spl_planner_add_frame(spl_planner *planner, const spl_camera_frame *frame,
                                 spl_error *error) {
    const double began = spl_seconds();
    spl_planner_begin(planner);
    spl_box changed = {0};
    const bool is_added = spl_scene_add_frame(&planner->scene, frame, &changed);
    const spl_status status = finish(planner, began, error);
    changed = spl_box_moved(changed, planner->scene.world->sensor_info.origin);
    return is_added ? spl_planner_region_changed(planner, &changed, error) : status;
}

/* From now on only what is perceived is sensed. */
static void go_blind(spl_planner *planner) {
    planner->scene.is_blind = true;
    planner->robot.bounds = spl_robot_of_world(&planner->scene).bounds;
    spl_planner_forget(planner, SPL_FORGET_SENSED);
}

static bool add_perceived(void *planner, const spl_shape *shape) {
    return add_shape(planner, shape) != SPL_ABSENT;
}

spl_status spl_planner_perceive(spl_planner *planner, const double *position, double range,
                                spl_error *error) {
    spl_planner_begin(planner);
    double local[3] = {0};
    spl_robot_to_scene(&planner->robot, position, planner->robot.dimensions, local);
    if (spl_perception_accepts(&planner->scene, local, range)) {
        if (!planner->scene.is_blind) {
            go_blind(planner);
        }
        spl_perceive(&planner->perception, &planner->scene, local, range, add_perceived, planner);
    }
    return spl_services_report(&planner->services, error);
}
