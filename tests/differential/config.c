/* Writing a problem as the files that a user would give to `sparseplan plan`. */
#include "tests/differential/problem.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

/* Seconds. It is for memory to end a long query, as it does so at the same point on every run. */
#define TIME_LIMIT 60

typedef struct problem_writer {
    const problem *p;
    const setting *s;
    const char *stem;
    FILE *config;
    bool failed;
} problem_writer;

/* A new file is much quicker to write than an old one is to overwrite. */
static FILE *create(problem_writer *w, const char *suffix) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s%s", w->stem, suffix);
    remove(path);
    FILE *file = fopen(path, "w");
    w->failed |= !file;
    return file;
}

static void finish(problem_writer *w, FILE *file) { w->failed |= fclose(file) != 0; }

static const char *base_name(const problem_writer *w) {
    const char *slash = strrchr(w->stem, '/');
    return slash ? slash + 1 : w->stem;
}

static void put_state(const problem_writer *w, const char *before, const double *state, size_t size,
                      const char *after) {
    double placed[STATE_LIMIT];
    setting_place(w->s, w->p, state, size, placed);
    for (size_t i = 0; i < size; i++) {
        fprintf(w->config, "%s%.17g", i ? ", " : before, placed[i]);
    }
    fputs(after, w->config);
}

static void put_obstacle(const problem_writer *w, const problem_obstacle *o) {
    if (o->kind == BOX) {
        put_state(w, "    - [", o->box.min, w->p->dimensions, "");
        put_state(w, ", ", o->box.max, w->p->dimensions, "");
    }
    for (size_t i = 0; o->kind != BOX && i < o->count; i++) {
        const bool nested = o->kind == POLYGON;
        fputs(i ? ", " : "    - [", w->config);
        put_state(w, nested ? "[" : "", o->corners[i], 2, nested ? "]" : "");
    }
    if (o->kind == CIRCLE) {
        fprintf(w->config, ", %.17g", o->radius * w->s->scale);
    }
    fputs("]\n", w->config);
}

/* The walls stay with the first sensor, which may be a grid. */
static bool is_on_top(const problem_writer *w, size_t obstacle) {
    const size_t walls = w->p->is_walled ? 2 * w->p->dimensions : 0;
    return w->s->is_layered && obstacle % 2 == 1 && obstacle + walls < w->p->obstacle_count;
}

static void put_lists(const problem_writer *w, bool on_top) {
    static const char *const keys[] = {"segments", "polygons", "circles", "boxes"};
    for (problem_obstacle_kind kind = SEGMENT; kind <= BOX; kind++) {
        size_t listed = 0;
        for (size_t i = 0; i < w->p->obstacle_count; i++) {
            if (w->p->obstacles[i].kind == kind && is_on_top(w, i) == on_top) {
                fprintf(w->config, listed++ ? "" : "    %s:\n", keys[kind]);
                put_obstacle(w, &w->p->obstacles[i]);
            }
        }
    }
}

/* Cells are numbered along x first. */
static bool is_occupied(const problem_writer *w, int cell, double centre[3]) {
    const int width = w->p->side * w->s->cells;
    for (size_t axis = 0; axis < 3; axis++, cell /= width) {
        centre[axis] = (cell % width + 0.5) / w->s->cells;
    }
    bool inside = false;
    for (size_t i = 0; i < w->p->obstacle_count && !inside; i++) {
        const spl_box *box = &w->p->obstacles[i].box;
        inside = !is_on_top(w, i);
        for (size_t axis = 0; axis < (w->p->dimensions == 3 ? 3 : 2); axis++) {
            inside &= centre[axis] > box->min[axis] && centre[axis] < box->max[axis];
        }
    }
    return inside;
}

static void put_ros_map(problem_writer *w) {
    const setting *s = w->s;
    const int width = w->p->side * s->cells;
    fprintf(w->config, "    map: %s.map.yaml\n", base_name(w));
    FILE *file = create(w, ".map.yaml");
    if (file) {
        fprintf(file,
                "image: %s.pgm\nresolution: %.17g\norigin: [%.17g, %.17g, %.17g]\nnegate: 0\n"
                "occupied_thresh: 0.65\nfree_thresh: 0.25\n",
                base_name(w), s->scale / s->cells, s->origin[0], s->origin[1], s->yaw);
        finish(w, file);
    }
    file = create(w, ".pgm");
    if (file) {
        fprintf(file, "P5 %d %d 255\n", width, width);
        for (int i = 0; i < width * width; i++) {
            const int cell = (width - 1 - i / width) * width + i % width;
            fputc(is_occupied(w, cell, (double[3]){0}) ? 0 : 255, file);
        }
        finish(w, file);
    }
}

static void put_voxel_map(problem_writer *w) {
    const int width = w->p->side * w->s->cells;
    fprintf(w->config, "    map: %s.3dmap\n", base_name(w));
    FILE *file = create(w, ".3dmap");
    if (file) {
        fprintf(file, "voxel %d %d %d\n", width, width, width);
        for (int i = 0; i < width * width * width; i++) {
            if (is_occupied(w, i, (double[3]){0})) {
                fprintf(file, "%d %d %d\n", i % width, i / width % width, i / width / width);
            }
        }
        finish(w, file);
    }
}

/* Each voxel is seen from one unit below, by a camera of one pixel. */
static void put_frames(problem_writer *w) {
    const int width = w->p->side;
    fprintf(w->config, "    depth_scale: %.17g\n    intrinsics: [1, 1, 0, 0]\n    frames:\n",
            w->s->scale / 5000);
    for (int i = 0; i < width * width * width; i++) {
        double camera[3];
        if (is_occupied(w, i, camera)) {
            camera[2] -= 1;
            fprintf(w->config, "    - {image: %s.pgm, ", base_name(w));
            put_state(w, "pose: [", camera, 3, ", 0, 0, 0, 1]}\n");
        }
    }
    FILE *file = create(w, ".pgm");
    if (file) {
        fputs("P2 1 1 65535 5000\n", file);
        finish(w, file);
    }
}

/* A map of one cell, whose grade is a half. */
static void put_zone(problem_writer *w) {
    const spl_box zone = problem_zone();
    double corner[2];
    setting_place(w->s, w->p, zone.min, 2, corner);
    fprintf(w->config,
            "  - {plugin: grid, map: %s.zone.yaml, threshold: 100, cost_weight: %.17g, outside: "
            "free}\n",
            base_name(w), 2 * w->p->grade);
    FILE *file = create(w, ".zone.yaml");
    if (file) {
        fprintf(file,
                "image: %s.zone.pgm\nmode: raw\nresolution: %.17g\norigin: [%.17g, %.17g, %.17g]\n"
                "negate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.25\n",
                base_name(w), w->s->scale * (zone.max[0] - zone.min[0]), corner[0], corner[1],
                w->s->yaw);
        finish(w, file);
    }
    file = create(w, ".zone.pgm");
    if (file) {
        fputs("P2 1 1 255 50\n", file);
        finish(w, file);
    }
}

static void put_sensor(problem_writer *w) {
    const setting *s = w->s;
    fprintf(w->config, "sensor:\n  %c plugin: %s\n", s->is_layered || w->p->grade > 0 ? '-' : ' ',
            sensor_names[s->sensor]);
    if (s->sensor == OCTOMAP || s->sensor == DEPTH) {
        fprintf(w->config, "    resolution: %.17g\n", s->scale / s->cells);
    }
    if (s->sensor == GRID) {
        (w->p->dimensions == 2 ? put_ros_map : put_voxel_map)(w);
    } else if (s->sensor == DEPTH) {
        put_frames(w);
    } else {
        put_lists(w, false);
    }
    if (s->is_layered) {
        fputs("  - plugin: line_intersection\n", w->config);
        put_lists(w, true);
    }
    if (w->p->grade > 0) {
        put_zone(w);
    }
}

static void put_robot(const problem_writer *w) {
    const problem *p = w->p;
    const double scale = w->s->scale;
    fprintf(w->config, "model:\n  plugin: %s\n", model_names[p->model]);
    if (p->model == DOUBLE_INTEGRATOR) {
        fprintf(w->config, "  acceleration_weight: %.17g\n", p->parameter / scale / scale);
    } else if (problem_has_heading(p)) {
        fprintf(w->config, "  %s: %.17g\n",
                problem_turns_on_the_spot(p) ? "turn_cost" : "turning_radius",
                p->parameter * scale);
    }
    if (p->reverse_surcharge + p->cusp_cost > 0) {
        fprintf(w->config, "  reverse_cost: %.17g\n  cusp_cost: %.17g\n", 1 + p->reverse_surcharge,
                p->cusp_cost * scale);
    }
    fprintf(w->config, "robot:\n  clearance: %.17g\n", p->clearance * scale);
    if (p->radius > 0) {
        fprintf(w->config, "  radius: %.17g\n", p->radius * scale);
    }
    for (size_t i = 0; i < p->outline_count; i++) {
        fprintf(w->config, "%s  - [%.17g, %.17g]\n", i ? "" : "  footprint:\n",
                p->outline[i][0] * scale, p->outline[i][1] * scale);
    }
}

bool config_write(const problem *p, const setting *s, const char *stem) {
    problem_writer w = {.p = p, .s = s, .stem = stem};
    w.config = create(&w, ".yaml");
    if (!w.config) {
        return false;
    }
    fprintf(w.config, "# Seed %llu%s\n", (unsigned long long)p->seed,
            s->is_warm ? ", after a query from the middle of the world" : "");
    put_robot(&w);
    put_sensor(&w);
    if (p->is_bounded) {
        put_state(&w, "bounds: {min: [", p->bounds.min, p->dimensions, "], ");
        put_state(&w, "max: [", p->bounds.max, p->dimensions, "]}\n");
    }
    put_state(&w, "start: [", p->start, p->state_size, "]\n");
    put_state(&w, "goal: [", p->goal, p->goal_size, "]\n");
    fprintf(w.config,
            "searcher: {plugin: %s}\nplanner: {graph: %s, sensing: %s, refine: %s, weight: %g,\n"
            "  lattice: {spacing: %.17g, connectivity: %d}, memory_limit: %d, time_limit: %d}\n",
            s->searcher, graph_names[s->graph], s->sensing, s->refine ? "true" : "false", s->weight,
            s->scale * (p->model == HOLONOMIC2D ? 0.5 : 1), s->connectivity, s->megabytes,
            TIME_LIMIT);
    finish(&w, w.config);
    return !w.failed;
}

spl_world *config_load(const problem *p, const setting *s, const char *stem, spl_error *error) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s.yaml", stem);
    *error = (spl_error){SPL_SYSTEM_ERROR, "the config cannot be written"};
    spl_config *config = NULL;
    spl_world *world = NULL;
    if (config_write(p, s, stem) && spl_config_load(path, &config, error) == SPL_OK &&
        spl_config_add_plugin_dir(config, TEST_PLUGIN_DIR, error) == SPL_OK) {
        spl_world_create(config, &world, error);
    }
    spl_config_destroy(config);
    return world;
}
