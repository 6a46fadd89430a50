/* The refinement loop: slide the joints, change which there are, and repeat while it pays. */
#include "core/planner/refine.h"

#include "core/planner/refine/edit.h"
#include "core/planner/refine/tighten.h"

/* The gain that is not worth having at one joint, as a part of a motion's mean cost. */
#define TOLERANCE 1e-5

/* A pass that gains less than this part of the cost is the last. */
#define PASS_GAIN 5e-5
#define PASSES 12

struct spl_refiner {
    spl_chain chain;
    spl_editor editor;
    spl_cord cord;
};

spl_refiner *spl_refiner_create(spl_scene *scene) {
    spl_refiner *refiner = spl_allocate(scene->host, 1, sizeof *refiner);
    if (refiner) {
        refiner->chain.scene = refiner->cord.scene = scene;
    }
    return refiner;
}

void spl_refiner_destroy(spl_refiner *refiner) {
    if (refiner) {
        spl_host *host = refiner->chain.scene->host;
        SPL_RELEASE(host, &refiner->chain.stops);
        spl_editor_release(&refiner->editor, host);
        spl_cord_release(&refiner->cord);
        spl_free(host, refiner);
    }
}

static bool all_settled(const spl_chain *chain) {
    for (size_t i = 0; i < chain->stops.count; i++) {
        if (!chain->stops.items[i].settled) {
            return false;
        }
    }
    return true;
}

static void refine_chain(spl_refiner *refiner, const spl_query *query, spl_route *route) {
    spl_chain *chain = &refiner->chain;
    double cost = spl_route_cost(route);
    if (!spl_chain_load(chain, route)) {
        return;
    }
    chain->query = query;
    spl_drop_joints(chain);
    chain->tolerance = TOLERANCE * cost / (double)(chain->stops.count - 1);
    for (int pass = 0; pass < PASSES && !spl_scene_halted(chain->scene); pass++) {
        spl_slide(&refiner->editor.slider, chain, chain->stops.items, chain->stops.count,
                  query->goal_is_position);
        spl_drop_joints(chain);
        spl_chain_store(chain, route);
        const double before = cost;
        cost = spl_route_cost(route);
        if (pass > 0 && before - cost < PASS_GAIN * cost) {
            break;
        }
        const bool seated = spl_seat_joints(&refiner->editor, chain);
        if (!spl_cut_corners(chain) && !seated && all_settled(chain)) {
            break;
        }
    }
    spl_chain_store(chain, route);
}

void spl_refine(spl_refiner *refiner, const spl_query *query, spl_route *route) {
    if (route->joints.count < (query->goal_is_position ? 2U : 3U) || spl_route_cost(route) == 0) {
        return;
    }
    if (refiner->cord.scene->world->model_info.flags & SPL_MODEL_STRAIGHT) {
        spl_tighten(&refiner->cord, route);
    } else {
        refine_chain(refiner, query, route);
    }
}
