/* The diff_drive model, broken in one of many ways. */
#include "tests/conformance/broken.h"

#include <sparseplan/model.h>

#include <math.h>
#include <signal.h>
#include <unistd.h>

static const spl_model *sound(void) { return (const spl_model *)sound_plugin_entry(); }

static void describe(const void *self, spl_model_info *info) {
    sound()->describe(self, info);
    info->reverse_cost = broken_by("free_reverse") ? 2 : 0;
    info->cusp_cost = broken_by("wrong_gear");
}

static size_t motions(const void *self, const double *from, const double *to, spl_motion *found,
                      size_t capacity) {
    while (broken_by("hang")) {
        pause();
    }
    if (broken_by("crash")) {
        raise(SIGABRT);
    }
    if (broken_by("exit")) {
        _exit(7);
    }
    const size_t count =
        sound()->motions(self, from, to, found, broken_by("overrun") ? 2 : capacity);
    for (size_t i = 0; i < count; i++) {
        found[i].cost += broken_by("nan") ? NAN : broken_by("surcharge");
        found[i].cost *= broken_by("negative") ? -1 : broken_by("hill") && from[0] > 10 ? 2 : 1;
    }
    if (broken_by("order") && count == 2) {
        const spl_motion cheaper = found[0];
        found[0] = found[1];
        found[1] = cheaper;
    }
    return count;
}

static size_t pieces(const void *self, const double *from, const double *to,
                     const spl_motion *motion, spl_piece *found, size_t capacity) {
    const size_t count = sound()->pieces(self, from, to, motion, found, capacity);
    if (broken_by("gap") && count > 1 && capacity > 1) {
        found[1].from[0] += 0.01;
    }
    if (broken_by("swerve") && count > 1 && capacity > 1) {
        found[1].heading += 0.01;
    }
    for (size_t i = 0; broken_by("padded") && i < count && i < capacity; i++) {
        found[i].deviation = 1;
    }
    for (size_t i = 0; broken_by("wrong_gear") && i < count && i < capacity; i++) {
        found[i].direction = 1;
    }
    return count;
}

static void state_at(const void *self, const double *from, const double *to,
                     const spl_motion *motion, double fraction, double *state) {
    sound()->state_at(self, from, to, motion, broken_by("lag") ? fraction * fraction : fraction,
                      state);
}

static size_t boundary(const void *self, const spl_boundary *obstacle, double *states,
                       spl_contact *contacts, size_t capacity) {
    spl_boundary asked = *obstacle;
    asked.hair *= !broken_by("no_standoff");
    return sound()->boundary(self, &asked, states, contacts, capacity);
}

static double time_at(const void *self, const double *from, const double *to,
                      const spl_motion *motion, double fraction) {
    (void)self, (void)from, (void)to;
    return motion->cost * fraction * (broken_by("rewind") ? 1 - fraction : 1);
}

static void lower_bounds(const void *self, const double *from, size_t from_stride, const double *to,
                         size_t to_stride, size_t count, double *bounds) {
    (void)self;
    for (size_t i = 0; i < count; i++, from += from_stride, to += to_stride) {
        bounds[i] = hypot(to[0] - from[0], to[1] - from[1]) * (broken_by("bound") ? 1.5 : 1);
    }
}

const spl_plugin *spl_plugin_entry(void) {
    static spl_model table;
    table = *sound();
    table.plugin.name = "broken_model";
    table.describe = describe;
    table.motions = motions;
    table.pieces = broken_by("missing") ? NULL : pieces;
    table.state_at = state_at;
    table.boundary = boundary;
    table.time_at = time_at;
    table.lower_bounds = lower_bounds;
    return &table.plugin;
}
