/* Giving a live planner another model, body or sensor. All that is new is made before anything old
 * is released, so that a failure changes nothing. */
#include "core/planner/state.h"

/* Has the robot and the strategy follow the planner's world and scene. */
static bool renew_robot(spl_planner *planner) {
    spl_robot old = planner->robot;
    planner->robot = spl_robot_of_world(&planner->scene);
    const bool renewed = spl_planner_renew_strategy(planner);
    spl_robot_release(renewed ? &old : &planner->robot);
    if (!renewed) {
        planner->robot = old;
    }
    return renewed;
}

/* `before` is the planner's world as it was. */
static bool renew_scene(spl_planner *planner, const spl_world *before) {
    spl_scene spare = planner->scene;
    spare.world = before;
    planner->scene = (spl_scene){0};
    const bool renewed = spl_scene_open(&planner->scene, &planner->services, &planner->world) &&
                         spl_scene_inherit(&planner->scene, &spare) && renew_robot(planner);
    spl_scene_close(renewed ? &spare : &planner->scene);
    if (renewed) {
        spl_perception_forget(&planner->perception);
    } else {
        planner->scene = spare;
        planner->scene.world = &planner->world;
    }
    return renewed;
}

static spl_status replace(spl_planner *planner, const spl_config *config, spl_section section,
                          spl_world **owner, spl_error *error) {
    const double began = spl_seconds();
    spl_world *derived = NULL;
    const spl_status status = spl_world_derive(&planner->world, config, section, &derived, error);
    if (status != SPL_OK) {
        return status;
    }
    /* The limit is lifted while both old and new are held. */
    spl_services_begin(&planner->services, INFINITY, SIZE_MAX);
    const spl_world before = planner->world;
    planner->world = *derived;
    if (section == SPL_SECTION_SENSOR ? renew_scene(planner, &before) : renew_robot(planner)) {
        planner->ends.is_blocked = false;
        spl_world_destroy(*owner);
        *owner = derived;
    } else {
        planner->world = before;
        spl_world_destroy(derived);
    }
    planner->pending_seconds += spl_seconds() - began;
    return spl_services_report(&planner->services, error);
}

spl_status spl_planner_set_model(spl_planner *planner, const spl_config *config, spl_error *error) {
    return replace(planner, config, SPL_SECTION_MODEL, &planner->own_model, error);
}

spl_status spl_planner_set_robot(spl_planner *planner, const spl_config *config, spl_error *error) {
    return replace(planner, config, SPL_SECTION_ROBOT, &planner->own_robot, error);
}

spl_status spl_planner_set_sensor(spl_planner *planner, const spl_config *config,
                                  spl_error *error) {
    return replace(planner, config, SPL_SECTION_SENSOR, &planner->own_sensor, error);
}
