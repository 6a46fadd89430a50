/* The refinement loop: slide the waypoints, change which there are, and repeat while it pays. */
#include "core/planner/refine/refine.h"

#include "core/planner/refine/edit.h"
#include "core/planner/refine/tighten.h"

struct spl_refiner {
    spl_chain chain;
    spl_editor editor;
    spl_elastic_band band;
};

spl_refiner *spl_refiner_create(spl_robot *robot) {
    spl_refiner *refiner = spl_allocate(robot->host, 1, sizeof *refiner);
    if (refiner) {
        refiner->chain.robot = refiner->band.robot = robot;
    }
    return refiner;
}

void spl_refiner_destroy(spl_refiner *refiner) {
    if (refiner) {
        spl_host *host = refiner->chain.robot->host;
        SPL_RELEASE(host, &refiner->chain.points);
        spl_editor_release(&refiner->editor, host);
        spl_band_release(&refiner->band);
        spl_free(host, refiner);
    }
}

static bool all_settled(const spl_chain *chain) {
    for (size_t i = 0; i < chain->points.count; i++) {
        if (!chain->points.items[i].settled) {
            return false;
        }
    }
    return true;
}

/* Between waypoints where soft costs bend a path that costs so much. */
static double spacing_for(spl_robot *robot, double cost, bool is_rough) {
    const spl_world_info *world = &robot->scene->world->info;
    const double bucket = spl_robot_clearance(robot)->side;
    const double detail =
        world->clearance > 0 ? SPL_BUCKET_SHARE * (world->body.reach + world->clearance) : bucket;
    const double scale = spl_max(spl_min(spl_max(detail, cost / SPL_MOST_GRID_STEPS), bucket),
                                 robot->info->turning_room);
    return scale * (is_rough ? SPL_ROUGH_SPACING : SPL_FINE_SPACING);
}

static void refine_chain(spl_refiner *refiner, const spl_query *query, spl_route *route,
                         spl_refinement how) {
    const bool is_rough = how == SPL_REFINE_ROUGHLY;
    spl_chain *chain = &refiner->chain;
    if (!spl_chain_load(chain, route)) {
        return;
    }
    const double gains = is_rough ? SPL_ROUGH_GAINS : 1;
    const int passes = is_rough ? SPL_ROUGH_PASSES : SPL_REFINE_PASSES;
    double cost = spl_route_cost(route);
    chain->query = query;
    /* Soft costs may draw a waypoint off what it touches. */
    for (size_t i = 0; chain->robot->has_soft_costs && i < chain->points.count; i++) {
        chain->points.items[i].waypoint.obstacle = SPL_CLEAR;
    }
    spl_drop_waypoints(chain);
    chain->tolerance = gains * SPL_WAYPOINT_GAIN * cost / (double)(chain->points.count - 1);
    if (is_rough) {
        spl_take_shortcuts(chain);
        spl_drop_waypoints(chain);
    }
    for (int pass = 0; pass < passes && !spl_scene_halted(chain->robot->scene); pass++) {
        if (chain->robot->has_soft_costs) {
            spl_split_costly_motions(chain, spacing_for(chain->robot, cost, is_rough));
        }
        spl_chain_set_gears(chain);
        spl_slide(&refiner->editor.slider, chain, chain->points.items, chain->points.count,
                  query->goal_is_position);
        spl_drop_waypoints(chain);
        const double before = cost;
        cost = spl_points_cost(chain->points.items, chain->points.count);
        if (pass > 0 && before - cost < gains * SPL_PASS_GAIN * cost) {
            break;
        }
        const bool inserted =
            how != SPL_REFINE_IN_PLACE && spl_insert_contacts(&refiner->editor, chain);
        if (!spl_cut_corners(chain) && !inserted && all_settled(chain)) {
            break;
        }
    }
    spl_chain_store(chain, route);
    spl_route_price(route, chain->robot);
}

void spl_refine(spl_refiner *refiner, const spl_query *query, spl_route *route,
                spl_refinement how) {
    const spl_robot *robot = refiner->chain.robot;
    if (route->waypoints.count < (query->goal_is_position || robot->has_soft_costs ? 2U : 3U) ||
        spl_route_cost(route) == 0) {
        return;
    }
    if (robot->info->flags & SPL_MODEL_STRAIGHT && !robot->has_soft_costs) {
        /* The band would pull a route off its pins, and each leg is taut already. */
        if (spl_route_first_milestone(route) + 1 == route->waypoints.count) {
            spl_tighten(&refiner->band, route);
        }
    } else {
        refine_chain(refiner, query, route, how);
    }
}
