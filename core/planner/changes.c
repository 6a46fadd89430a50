/* Changes to the world between queries. They are gathered, and the graph hears of them all at once
 * when it is next needed. */
#include "core/geometry/shape.h"
#include "core/geometry/vector.h"
#include "core/planner/state.h"

void spl_planner_forget(spl_planner *planner, spl_forget what) {
    const double began = spl_seconds();
    planner->kind->reset(planner->graph);
    spl_shape_set_clear(&planner->change.appeared);
    planner->change.vanished = false;
    planner->route_holds = false;
    if (what == SPL_FORGET_SENSED) {
        const spl_world *world = planner->world;
        if (world->sensor.forget) {
            world->sensor.forget(world->sensor_self, planner->senses.session, NULL);
        }
        spl_scene_forget(&planner->scene);
        spl_table_clear(&planner->senses.cells);
        planner->senses.swept.count = 0;
        planner->scene.hair = 0; /* so that the scene is fitted as for a new planner */
    }
    planner->pending_seconds += spl_seconds() - began;
}

/* If there is no memory to note where obstacles may have appeared, nothing that was confirmed can
 * be trusted. */
static void note_appeared(spl_planner *planner, const spl_shape *shape) {
    if (spl_shape_set_add(&planner->change.appeared, planner->scene.host, shape) == SPL_ABSENT) {
        spl_planner_forget(planner, SPL_FORGET_SEARCH);
    }
}

static bool drop_known(void *context, uint32_t obstacle) {
    spl_planner *planner = context;
    spl_shape_set_remove(&planner->scene.known.set, obstacle);
    planner->scene.known.gone++;
    planner->change.vanished = true;
    planner->route_holds = false;
    return true;
}

/* Obstacles that have gone, and their nodes, keep their places. Once they are the greater part, the
 * rest are found afresh, so that a world that keeps changing takes bounded time and memory. */
static void shed_gone(spl_planner *planner) {
    enum { FEW = 32 };
    const spl_known_map *known = &planner->scene.known;
    if (known->gone > FEW && 2 * known->gone > known->set.shapes.count) {
        spl_planner_forget(planner, SPL_FORGET_SEARCH);
        spl_scene_forget(&planner->scene);
    }
}

static spl_status finish(spl_planner *planner, double began, spl_error *error) {
    planner->pending_seconds += spl_seconds() - began;
    return spl_services_report(&planner->services, error);
}

uint32_t spl_planner_add_shape(spl_planner *planner, const spl_shape *shape) {
    note_appeared(planner, shape);
    if (spl_scene_failed(&planner->scene)) {
        return SPL_ABSENT;
    }
    spl_box_include(&planner->contents, shape->bounds.min, planner->scene.dimensions);
    spl_box_include(&planner->contents, shape->bounds.max, planner->scene.dimensions);
    return spl_shape_set_add(&planner->senses.added, planner->scene.host, shape);
}

static bool is_within_limit(const spl_box *box) {
    const spl_box limit = spl_box_grown((spl_box){0}, SPL_COORDINATE_LIMIT, 3);
    return spl_box_holds(&limit, box->min, 3) && spl_box_holds(&limit, box->max, 3);
}

spl_status spl_planner_add_obstacle(spl_planner *planner, const spl_shape *shape, uint32_t *id,
                                    spl_error *error) {
    const double began = spl_seconds();
    const double *origin = planner->world->sensor_info.origin;
    spl_host *host = planner->scene.host;
    spl_planner_begin(planner);
    spl_shape local = *shape;
    if ((shape->kind == SPL_SHAPE_CUBOID) != (planner->scene.dimensions == 3)) {
        host->fail(host, SPL_BAD_INPUT, NULL, "obstacle: its kind does not suit a %zuD world",
                   planner->scene.dimensions);
    } else if (!spl_shape_complete(&local) || !is_within_limit(&local.bounds)) {
        host->fail(host, SPL_BAD_INPUT, NULL,
                   "obstacle: it is not a convex shape with coordinates within 1e12");
    } else {
        spl_shape_translate(&local, (const double[3]){-origin[0], -origin[1], -origin[2]});
        const uint32_t added = spl_planner_add_shape(planner, &local);
        if (id) {
            *id = added;
        }
    }
    return finish(planner, began, error);
}

spl_status spl_planner_remove_obstacle(spl_planner *planner, uint32_t id, spl_error *error) {
    const double began = spl_seconds();
    spl_scene *scene = &planner->scene;
    spl_shape_set *added = &planner->senses.added;
    spl_planner_begin(planner);
    if (id >= added->shapes.count || added->removed.items[id]) {
        scene->host->fail(scene->host, SPL_BAD_INPUT, NULL, "obstacle: none has the id %u", id);
        return finish(planner, began, error);
    }
    spl_shape_set_remove(added, id);
    const uint32_t known = spl_table_get(&scene->known.ids, SPL_ADDED_KEY(id));
    if (known != SPL_ABSENT && !spl_scene_is_gone(scene, known)) {
        drop_known(planner, known);
        shed_gone(planner);
    }
    return finish(planner, began, error);
}

spl_status spl_planner_region_changed(spl_planner *planner, const spl_box *region,
                                      spl_error *error) {
    const double began = spl_seconds();
    const spl_world *world = planner->world;
    spl_scene *scene = &planner->scene;
    spl_planner_begin(planner);
    /* A cell that only overlaps the region may have changed as a whole. */
    const double spill = 2 * world->sensor_info.resolution + 2 * scene->hair;
    const spl_box data = spl_box_grown(world->sensor_info.extent, spill, scene->dimensions);
    spl_box box = data;
    if (region) {
        spl_planner_to_scene(planner, region->min, scene->dimensions, box.min);
        spl_planner_to_scene(planner, region->max, scene->dimensions, box.max);
    }
    for (size_t axis = 0; axis < scene->dimensions; axis++) {
        if (!(box.min[axis] <= box.max[axis])) {
            scene->host->fail(scene->host, SPL_BAD_INPUT, NULL, "region: min is not below max");
            return finish(planner, began, error);
        }
        box.min[axis] = spl_clamp(box.min[axis] - spill, data.min[axis], data.max[axis]);
        box.max[axis] = spl_clamp(box.max[axis] + spill, data.min[axis], data.max[axis]);
    }
    if (world->sensor.forget) {
        world->sensor.forget(world->sensor_self, planner->senses.session, &box);
    }
    spl_table_clear(&planner->senses.perceived); /* so that what appeared is perceived */
    spl_shape_set_visit(&scene->known.set, &box, drop_known, planner);
    shed_gone(planner);
    spl_shape shape;
    spl_shape_from_box(&shape, &box, scene->dimensions);
    note_appeared(planner, &shape);
    return finish(planner, began, error);
}
