/* A planner's life, and the settings of its queries. */
#include "core/geometry/vector.h"
#include "core/planner/pairs/guide.h"
#include "core/planner/state.h"

#include <stdlib.h>

/* How far paths stand off obstacles, in a world that is neither tiny nor far from the origin. */
#define HAIR 1e-7
#define MARGINS_IN_HAIR 8

static const spl_graph_kind *choose_graph(const spl_world *world) {
    switch (world->options.graph) {
    case SPL_GRAPH_SUBPROBLEMS:
        return &spl_subproblem_graph;
    case SPL_GRAPH_LATTICE:
        return &spl_lattice_graph;
    case SPL_GRAPH_SPARSE:
        break;
    }
    if (!(world->model_info.flags & SPL_MODEL_STRAIGHT)) {
        return spl_guide_suits(&world->info) ? &spl_guided_graph : &spl_pair_graph;
    }
    return world->info.dimensions == 2 ? &spl_tangent_graph : &spl_space_graph;
}

static void set_up_scene(spl_planner *planner) {
    const spl_world *world = planner->world;
    const spl_sensor_info *sensor = &world->sensor_info;
    spl_scene *scene = &planner->scene;
    *scene = (spl_scene){
        .services = &planner->services,
        .host = &planner->services.host,
        .world = world,
        .senses = &planner->senses,
        .dimensions = world->info.dimensions,
        .state_size = world->info.state_size,
        .body = world->info.body,
    };
    for (size_t axis = 0; axis < scene->dimensions; axis++) {
        const double origin = sensor->origin[axis];
        scene->bounds.min[axis] =
            spl_max(world->info.bounds.min[axis] - origin, sensor->range.min[axis]);
        scene->bounds.max[axis] =
            spl_min(world->info.bounds.max[axis] - origin, sensor->range.max[axis]);
    }
    planner->contents = sensor->extent;
}

static bool open_parts(spl_planner *planner) {
    const spl_world *world = planner->world;
    spl_host *host = planner->scene.host;
    if (world->sensor.open &&
        !world->sensor.open(world->sensor_self, host, &planner->senses.session)) {
        return host->fail(host, SPL_PLUGIN_ERROR, NULL, "sensor %s: open() failed",
                          world->info.sensor);
    }
    planner->kind = choose_graph(world);
    planner->graph = planner->kind->create(&planner->scene);
    planner->refiner = planner->graph ? spl_refiner_create(&planner->scene) : NULL;
    return planner->refiner;
}

static void keep_end(spl_end *end, const double *state, size_t size) {
    if (state) {
        end->size = size;
        memcpy(end->given, state, size * sizeof *state);
    }
}

spl_status spl_planner_create(const spl_world *world, spl_planner **planner, spl_error *error) {
    spl_planner *made = calloc(1, sizeof *made);
    *planner = NULL;
    if (!made) {
        if (error) {
            *error = (spl_error){SPL_SYSTEM_ERROR, "out of memory"};
        }
        return SPL_SYSTEM_ERROR;
    }
    spl_services_init(&made->services);
    made->world = world;
    set_up_scene(made);
    keep_end(&made->start, world->info.start, world->info.state_size);
    keep_end(&made->goal, world->info.goal, world->info.goal_size);
    if (!open_parts(made)) {
        const spl_status status = spl_services_report(&made->services, error);
        spl_planner_destroy(made);
        return status;
    }
    *planner = made;
    return SPL_OK;
}

void spl_planner_destroy(spl_planner *planner) {
    if (!planner) {
        return;
    }
    const spl_world *world = planner->world;
    spl_host *host = planner->scene.host;
    if (planner->refiner) {
        spl_refiner_destroy(planner->refiner);
    }
    if (planner->graph) {
        planner->kind->destroy(planner->graph);
    }
    if (planner->senses.session) {
        world->sensor.close(world->sensor_self, host, planner->senses.session);
    }
    spl_shape_set_release(&planner->senses.added, host);
    SPL_RELEASE(host, &planner->senses.swept);
    spl_table_release(&planner->senses.cells, host);
    spl_table_release(&planner->senses.perceived, host);
    spl_scene_release(&planner->scene);
    spl_shape_set_release(&planner->change.appeared, host);
    spl_samples_release(&planner->samples, host);
    spl_route_release(&planner->route, host);
    SPL_RELEASE(host, &planner->states);
    SPL_RELEASE(host, &planner->directions);
    free(planner);
}

void spl_planner_begin(spl_planner *planner) {
    spl_services_begin(&planner->services, INFINITY, planner->world->options.memory_limit);
}

void spl_planner_to_scene(const spl_planner *planner, const double *state, size_t size,
                          double *local) {
    const double *origin = planner->world->sensor_info.origin;
    for (size_t i = 0; i < size; i++) {
        local[i] = i < planner->scene.dimensions ? state[i] - origin[i] : state[i];
    }
}

/* Thin beside a tiny world, yet thick beside the rounding of both the scene's coordinates and the
 * config's. It is HAIR times a power of two, so that it seldom changes between queries. */
static double hair_for(const spl_scene *scene, const spl_box *box) {
    double size = spl_max(scene->body.reach, scene->world->model_info.turning_room);
    double least = 0;
    for (size_t axis = 0; axis < scene->dimensions; axis++) {
        const double far = spl_max(fabs(box->min[axis]), fabs(box->max[axis]));
        const double origin = fabs(scene->world->sensor_info.origin[axis]);
        size = spl_max(size, box->max[axis] - box->min[axis]);
        least = spl_max(least, spl_max(far * 0x1p-38, (far + origin) * 0x1p-49));
    }
    const double wanted = spl_max(size > 0 ? spl_min(HAIR * size, HAIR) : HAIR, least);
    return wanted == HAIR ? HAIR : ldexp(HAIR, ilogb(wanted / HAIR) + (wanted > HAIR));
}

/* The box, with room to go round all that is in it and `spare` of its size, within the bounds. */
static spl_box region_for(const spl_scene *scene, const spl_box *box, double spare) {
    const double room = 2 * scene->body.reach + 4 * scene->world->model_info.turning_room +
                        spare * spl_distance(box->min, box->max, scene->dimensions);
    spl_box region = spl_box_grown(*box, room + 16 * scene->hair, scene->dimensions);
    for (size_t axis = 0; axis < scene->dimensions; axis++) {
        region.min[axis] = spl_max(region.min[axis], scene->bounds.min[axis]);
        region.max[axis] = spl_min(region.max[axis], scene->bounds.max[axis]);
    }
    return region;
}

void spl_planner_fit_scene(spl_planner *planner, const double *positions, size_t count,
                           size_t stride) {
    spl_scene *scene = &planner->scene;
    spl_box box = planner->contents;
    for (size_t i = 0; i < count; i++) {
        spl_box_include(&box, &positions[i * stride], scene->dimensions);
    }
    const double hair = hair_for(scene, &box);
    const spl_box needed = region_for(scene, &box, 0.01);
    if (hair == scene->hair && spl_box_holds(&scene->region, needed.min, scene->dimensions) &&
        spl_box_holds(&scene->region, needed.max, scene->dimensions)) {
        return;
    }
    scene->hair = hair;
    scene->body.margin = hair / MARGINS_IN_HAIR;
    scene->region = region_for(scene, &box, 0.25);
    spl_planner_forget(planner, SPL_FORGET_SEARCH);
}

static spl_status set_end(spl_planner *planner, spl_end *end, const double *state, size_t count,
                          spl_error *error) {
    const spl_world *world = planner->world;
    const bool is_goal = end == &planner->goal;
    const char *name = is_goal ? "goal" : "start";
    spl_host *host = planner->scene.host;
    spl_planner_begin(planner);
    if (count != world->info.state_size && !(is_goal && count == world->info.dimensions)) {
        host->fail(host, SPL_BAD_INPUT, NULL, "%s: %s needs %u numbers (%s), not %zu", name,
                   world->info.model, world->info.state_size, world->info.state_names, count);
        return spl_services_report(&planner->services, error);
    }
    for (size_t i = 0; i < count; i++) {
        if (!(fabs(state[i]) <= SPL_COORDINATE_LIMIT)) {
            host->fail(host, SPL_BAD_INPUT, NULL,
                       "%s: number %zu is not finite, or beyond the limit of 1e12", name, i + 1);
        }
    }
    double local[SPL_STATE_LIMIT] = {0};
    spl_planner_to_scene(planner, state, count, local);
    if (!spl_box_holds(&world->sensor_info.range, local, world->info.dimensions)) {
        host->fail(host, SPL_BAD_INPUT, NULL, "%s: it is beyond the range of the %s sensor", name,
                   world->info.sensor);
    }
    if (!spl_scene_failed(&planner->scene)) {
        if (is_goal &&
            (count != end->size || memcmp(state, end->given, count * sizeof *state) != 0)) {
            planner->route_holds = false;
        }
        keep_end(end, state, count);
    }
    return spl_services_report(&planner->services, error);
}

spl_status spl_planner_set_start(spl_planner *planner, const double *state, size_t count,
                                 spl_error *error) {
    return set_end(planner, &planner->start, state, count, error);
}

spl_status spl_planner_set_goal(spl_planner *planner, const double *state, size_t count,
                                spl_error *error) {
    return set_end(planner, &planner->goal, state, count, error);
}

spl_status spl_planner_set_step(spl_planner *planner, double step, spl_error *error) {
    spl_host *host = planner->scene.host;
    spl_planner_begin(planner);
    if (step >= 0 && step < INFINITY) {
        planner->step = step;
    } else {
        host->fail(host, SPL_BAD_INPUT, NULL, "step: it must be finite and not negative");
    }
    return spl_services_report(&planner->services, error);
}

void spl_planner_cancel(spl_planner *planner) { atomic_store(&planner->services.cancelled, true); }
