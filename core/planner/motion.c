/* Calls to the model, with its answers checked. */
#include "core/planner/motion.h"

#include "core/geometry/piece.h"
#include "core/geometry/shape.h"
#include "core/geometry/vector.h"

static bool blame_model(spl_scene *scene, const char *fault) {
    return scene->host->fail(scene->host, SPL_PLUGIN_ERROR, NULL, "model %s: %s",
                             scene->world->info.model, fault);
}

size_t spl_motions(spl_scene *scene, const double *from, const double *to, spl_motion *motions,
                   size_t capacity) {
    const spl_world *world = scene->world;
    const size_t count = world->model.motions(world->model_self, from, to, motions, capacity);
    if (count > capacity) {
        return blame_model(scene, "motions() returned more than it had room for");
    }
    for (size_t i = 0; i < count; i++) {
        if (!(motions[i].cost >= 0 && motions[i].cost < INFINITY)) {
            return blame_model(scene, "motions() gave a cost that is NaN, negative or infinite");
        }
    }
    return count;
}

void spl_lower_bounds(spl_scene *scene, const double *from, size_t from_stride, const double *to,
                      size_t to_stride, size_t count, double *bounds) {
    const spl_world *world = scene->world;
    if (!world->model.lower_bounds) {
        for (size_t i = 0; i < count; i++) {
            bounds[i] = world->model_info.cost_per_length *
                        spl_distance(&from[i * from_stride], &to[i * to_stride], scene->dimensions);
        }
        return;
    }
    world->model.lower_bounds(world->model_self, from, from_stride, to, to_stride, count, bounds);
    for (size_t i = 0; i < count; i++) {
        if (!(bounds[i] >= 0)) {
            blame_model(scene, "lower_bounds() gave a cost that is NaN or negative");
            bounds[i] = 0;
        }
    }
}

static bool are_near(const spl_scene *scene, const double *a, const double *b) {
    double gap = 0;
    for (size_t axis = 0; axis < scene->dimensions; axis++) {
        gap += fabs(a[axis] - b[axis]);
    }
    return gap <= 100 * scene->hair;
}

/* A gap in the pieces would be a stretch of the path that nothing checks. */
static bool pieces_join(const spl_scene *scene, const double *from, const double *to) {
    for (size_t i = 0; i < scene->pieces.count; i++) {
        const spl_piece *piece = &scene->pieces.items[i];
        if (!are_near(scene, from, piece->from) || !(fabs(piece->turn) <= SPL_TAU) ||
            !(piece->deviation >= 0)) {
            return false;
        }
        from = piece->to;
    }
    return scene->pieces.count > 0 && are_near(scene, from, to);
}

bool spl_motion_pieces(spl_scene *scene, const double *from, const double *to,
                       const spl_motion *motion) {
    const spl_world *world = scene->world;
    size_t count = 8;
    do {
        if (!SPL_RESERVE(scene->host, &scene->pieces, count)) {
            return false;
        }
        count = world->model.pieces(world->model_self, from, to, motion, scene->pieces.items,
                                    scene->pieces.capacity);
    } while (count > scene->pieces.capacity);
    scene->pieces.count = count;
    return pieces_join(scene, from, to) ||
           blame_model(scene, "pieces() gave pieces that do not join the motion's ends");
}

uint32_t spl_motion_check(spl_scene *scene, const double *from, const double *to,
                          const spl_motion *motion) {
    if (!spl_motion_pieces(scene, from, to, motion)) {
        return SPL_HALTED;
    }
    return spl_scene_check(scene, scene->pieces.items, scene->pieces.count, 0);
}

uint32_t spl_motion_sense(spl_scene *scene, const double *from, const double *to,
                          const spl_motion *motion) {
    if (!spl_motion_pieces(scene, from, to, motion)) {
        return SPL_HALTED;
    }
    const uint32_t met = spl_scene_check_bounds(scene, scene->pieces.items, scene->pieces.count);
    return met != SPL_CLEAR ? met
                            : spl_scene_sense(scene, scene->pieces.items, scene->pieces.count);
}

spl_piece spl_state_piece(const spl_scene *scene, const double *state) {
    spl_piece piece = spl_piece_line(state, state, scene->dimensions);
    if (scene->world->info.has_heading) {
        piece.heading = state[scene->dimensions];
    }
    return piece;
}

/* A request for boundary states, with room for the shape and body that stand for a bound. */
typedef struct boundary_request {
    spl_boundary boundary;
    spl_shape wall;
    spl_body point;
} boundary_request;

/* The bounds confine only the reference point, so a model sees one as a wall and a point. */
static void stand_in_for_bound(const spl_scene *scene, uint32_t bound, boundary_request *request) {
    const uint32_t axis = (bound - SPL_BOUND(0, 0)) / 2;
    spl_box face = scene->region;
    face.min[axis] = face.max[axis] =
        bound == SPL_BOUND(axis, 0) ? scene->bounds.min[axis] : scene->bounds.max[axis];
    if (scene->dimensions == 3) {
        spl_shape_from_box(&request->wall, &face, 3);
    } else {
        request->wall = (spl_shape){
            .kind = SPL_SHAPE_SEGMENT,
            .vertex_count = 2,
            .bounds = face,
            .vertices = {{face.min[0], face.min[1]}, {face.max[0], face.max[1]}},
        };
    }
    request->point = (spl_body){.margin = scene->body.margin};
    request->boundary.shape = &request->wall;
    request->boundary.body = &request->point;
}

static void make_request(const spl_scene *scene, const spl_query *query, uint32_t obstacle,
                         uint32_t level, boundary_request *request) {
    request->boundary = (spl_boundary){
        .size = sizeof request->boundary,
        .shape = spl_is_obstacle(obstacle) ? spl_scene_shape(scene, obstacle) : NULL,
        .body = &scene->body,
        .hair = scene->hair,
        .level = level,
        .start = query->start,
        .goal = query->goal,
        .region = scene->region,
        .resolution = scene->world->sensor_info.resolution,
    };
    if (!request->boundary.shape) {
        stand_in_for_bound(scene, obstacle, request);
    }
}

static bool are_finite(const double *numbers, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += numbers[i];
    }
    return isfinite(sum);
}

static bool keep_samples(spl_scene *scene, spl_samples *samples, size_t count) {
    samples->count = are_finite(samples->states.items, count * scene->state_size) ? count : 0;
    return samples->count == count || blame_model(scene, "it gave a state that is not finite");
}

bool spl_sample_boundary(spl_scene *scene, const spl_query *query, uint32_t obstacle,
                         uint32_t level, spl_samples *samples) {
    const spl_world *world = scene->world;
    boundary_request request;
    make_request(scene, query, obstacle, level, &request);
    samples->count = 0;
    size_t count = 128;
    do {
        if (!SPL_RESERVE(scene->host, &samples->contacts, count) ||
            !SPL_RESERVE(scene->host, &samples->states,
                         samples->contacts.capacity * scene->state_size)) {
            return false;
        }
        count = world->model.boundary(world->model_self, &request.boundary, samples->states.items,
                                      samples->contacts.items, samples->contacts.capacity);
    } while (count > samples->contacts.capacity);
    return keep_samples(scene, samples, count);
}

bool spl_place_contact(spl_scene *scene, const spl_query *query, uint32_t obstacle,
                       const spl_contact *contact, double *state) {
    const spl_world *world = scene->world;
    if (!world->model.place) {
        return false;
    }
    boundary_request request;
    make_request(scene, query, obstacle, 0, &request);
    return world->model.place(world->model_self, &request.boundary, contact, state) &&
           are_finite(state, scene->state_size);
}

bool spl_sample_position(spl_scene *scene, const double *position, uint32_t level,
                         spl_samples *samples) {
    const spl_world *world = scene->world;
    const size_t size = scene->state_size;
    samples->count = 0;
    size_t count = 1;
    do {
        if (!SPL_RESERVE(scene->host, &samples->states, count * size)) {
            return false;
        }
        if (!world->model.states_at) {
            memset(samples->states.items, 0, size * sizeof *position);
            memcpy(samples->states.items, position, scene->dimensions * sizeof *position);
            break;
        }
        count = world->model.states_at(world->model_self, position, level, samples->states.items,
                                       samples->states.capacity / size);
    } while (count > samples->states.capacity / size);
    return keep_samples(scene, samples, count);
}

void spl_samples_release(spl_samples *samples, spl_host *host) {
    SPL_RELEASE(host, &samples->states);
    SPL_RELEASE(host, &samples->contacts);
}
