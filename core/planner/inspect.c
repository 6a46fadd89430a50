/* Handing out what a planner holds, in the config's coordinates. */
#include "core/geometry/piece.h"
#include "core/geometry/shape.h"
#include "core/geometry/vector.h"
#include "core/planner/state.h"

typedef struct layer_viewer {
    const double *origin;
    spl_layer_sink sink;
    void *context;
} layer_viewer;

static bool show_shape(void *context, const spl_shape *shape) {
    const layer_viewer *viewer = context;
    spl_shape moved = *shape;
    spl_shape_translate(&moved, viewer->origin);
    viewer->sink(viewer->context, &moved, NULL);
    return true;
}

static void show_piece(void *context, const spl_shape *shape, const spl_piece *piece) {
    (void)shape;
    const layer_viewer *viewer = context;
    const spl_piece moved = spl_piece_moved(*piece, viewer->origin);
    viewer->sink(viewer->context, NULL, &moved);
}

static void show_set(layer_viewer *viewer, const spl_shape_set *set) {
    for (size_t id = 0; id < set->shapes.count; id++) {
        if (!set->removed.items[id]) {
            show_shape(viewer, &set->shapes.items[id]);
        }
    }
}

static void show_map(spl_scene *scene, layer_viewer *viewer) {
    const spl_box everywhere = spl_box_grown((spl_box){0}, INFINITY, 3);
    spl_scene_survey(scene, &everywhere, show_shape, viewer);
    if (!scene->is_blind) {
        show_set(viewer, &scene->added);
    }
}

static void show_blocker(const spl_ends *ends, layer_viewer *viewer) {
    if (ends->is_blocked) {
        const spl_piece contact = spl_piece_line(ends->contact, ends->contact, 3);
        show_shape(viewer, &ends->blocker);
        show_piece(viewer, NULL, &contact);
    }
}

void spl_planner_record(spl_planner *planner, bool record) {
    planner->scene.log.keeps_pieces = record;
}

spl_status spl_planner_inspect(spl_planner *planner, spl_layer layer, spl_layer_sink sink,
                               void *context, spl_error *error) {
    spl_scene *scene = &planner->scene;
    layer_viewer viewer = {scene->world->sensor_info.origin, sink, context};
    spl_planner_begin(planner);
    switch (layer) {
    case SPL_LAYER_MAP:
        show_map(scene, &viewer);
        break;
    case SPL_LAYER_FOUND:
        show_set(&viewer, &scene->known);
        break;
    case SPL_LAYER_PERCEIVED:
        show_set(&viewer, &scene->added);
        break;
    case SPL_LAYER_BLOCKING:
        show_blocker(&planner->ends, &viewer);
        break;
    case SPL_LAYER_SENSED:
        for (size_t i = 0; i < scene->log.pieces.count; i++) {
            show_piece(&viewer, NULL, &scene->log.pieces.items[i]);
        }
        break;
    case SPL_LAYER_GRAPH:
    case SPL_LAYER_NODES:
        spl_strategy_draw(planner->strategy, layer, show_piece, &viewer);
        break;
    default:
        scene->host->fail(scene->host, SPL_BAD_INPUT, NULL, "layer: %d is unknown", (int)layer);
    }
    return spl_services_report(&planner->services, error);
}

spl_status spl_planner_cost_rates(spl_planner *planner, const double *positions, size_t count,
                                  double *rates, spl_error *error) {
    const spl_robot *robot = &planner->robot;
    spl_scene *scene = &planner->scene;
    spl_planner_begin(planner);
    for (size_t i = 0; i < count; i++) {
        double local[3] = {0};
        spl_robot_to_scene(robot, &positions[i * robot->dimensions], robot->dimensions, local);
        const spl_piece still = spl_piece_line(local, local, robot->dimensions);
        const bool is_graded =
            spl_scene_is_graded(scene) && spl_box_holds(&scene->data, local, robot->dimensions);
        rates[i] = is_graded ? spl_scene_cost_rate(scene, &still) : 0;
    }
    return spl_services_report(&planner->services, error);
}

void spl_planner_views(const spl_planner *planner, spl_view_sink sink, void *context) {
    const spl_world *world = planner->scene.world;
    if (world->sensor.views) {
        world->sensor.views(world->sensor_self, planner->scene.session, sink, context);
    }
}
