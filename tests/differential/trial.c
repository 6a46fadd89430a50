/* A case file is words and numbers in a fixed order, after any lines that begin with '#'. The same
 * functions read and write it, so the two cannot drift apart. */
#include "tests/differential/trial.h"

#include <criterion/criterion.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WORD_SIZE = 40 };

typedef struct case_file {
    const char *path;
    FILE *stream;
    bool is_read;
    const char *space; /* to write before the next word */
} case_file;

static void pass_word(case_file *f, char word[WORD_SIZE]) {
    if (f->is_read) {
        cr_assert_eq(fscanf(f->stream, "%39s", word), 1, "%s ends early", f->path);
    } else {
        fprintf(f->stream, "%s%s", f->space, word);
        f->space = " ";
    }
}

static size_t pass_choice(case_file *f, const char *const *names, size_t count, size_t choice) {
    char word[WORD_SIZE];
    snprintf(word, sizeof word, "%s", names[choice]);
    pass_word(f, word);
    for (choice = 0; choice + 1 < count && strcmp(word, names[choice]) != 0;) {
        choice++;
    }
    cr_assert_str_eq(word, names[choice], "%s: \"%s\" is out of place", f->path, word);
    return choice;
}

static const char *pass_name(case_file *f, const char *const *names, size_t count,
                             const char *name) {
    size_t choice = 0;
    while (name && choice + 1 < count && strcmp(name, names[choice]) != 0) {
        choice++;
    }
    return names[pass_choice(f, names, count, choice)];
}

static void pass_key(case_file *f, const char *key) { pass_choice(f, &key, 1, 0); }

static void begin_line(case_file *f, const char *key) {
    f->space = *f->space ? "\n" : "";
    pass_key(f, key);
}

static void pass_numbers(case_file *f, const char *key, double *numbers, size_t count) {
    if (key) {
        pass_key(f, key);
    }
    for (size_t i = 0; i < count; i++) {
        char word[WORD_SIZE];
        snprintf(word, sizeof word, "%.15g", numbers[i]);
        if (strtod(word, NULL) != numbers[i]) {
            snprintf(word, sizeof word, "%.17g", numbers[i]);
        }
        pass_word(f, word);
        char *end = NULL;
        numbers[i] = strtod(word, &end);
        cr_assert_eq(*end, '\0', "%s: \"%s\" is not a number", f->path, word);
    }
}

static size_t pass_count(case_file *f, const char *key, size_t count, size_t most) {
    double number = (double)count;
    pass_numbers(f, key, &number, 1);
    cr_assert(number >= 0 && number <= (double)most, "%s: %s is out of range", f->path, key);
    return (size_t)number;
}

static size_t pass_points(case_file *f, const char *key, double (*points)[2], size_t count) {
    count = pass_count(f, key, count, CORNER_LIMIT);
    for (size_t i = 0; i < count; i++) {
        pass_numbers(f, NULL, points[i], 2);
    }
    return count;
}

static void pass_box(case_file *f, spl_box *box, size_t dimensions) {
    pass_numbers(f, "min", box->min, dimensions);
    pass_numbers(f, "max", box->max, dimensions);
}

static void pass_obstacle(case_file *f, problem_obstacle *o, size_t dimensions) {
    static const char *const kinds[] = {"segment", "polygon", "circle", "box"};
    begin_line(f, "-");
    o->kind = (problem_obstacle_kind)pass_choice(f, kinds, BOX + 1, o->kind);
    pass_box(f, &o->box, dimensions);
    if (o->kind == BOX) {
        *o = obstacle_box(o->box, dimensions);
    } else {
        o->count = pass_points(f, "corners", o->corners, o->count);
        pass_numbers(f, "radius", &o->radius, 1);
    }
}

static void pass_problem(case_file *f, problem *p) {
    begin_line(f, "model");
    problem_set_model(p, (model_choice)pass_choice(f, model_names, MODEL_COUNT, p->model));
    pass_numbers(f, "parameter", &p->parameter, 1);
    pass_numbers(f, "radius", &p->radius, 1);
    p->outline_count = pass_points(f, "outline", p->outline, p->outline_count);
    begin_line(f, "costs");
    pass_numbers(f, "reverse", &p->reverse_surcharge, 1);
    pass_numbers(f, "cusp", &p->cusp_cost, 1);
    pass_numbers(f, "clearance", &p->clearance, 1);
    pass_numbers(f, "grade", &p->grade, 1);
    begin_line(f, "world");
    p->side = (int)pass_count(f, "side", (size_t)p->side, 100);
    p->is_cells = pass_count(f, "cells", p->is_cells, 1);
    p->is_walled = pass_count(f, "walled", p->is_walled, 1);
    p->is_bounded = pass_count(f, "bounded", p->is_bounded, 1);
    pass_box(f, &p->bounds, p->dimensions);
    p->obstacle_count = pass_count(f, "obstacles", p->obstacle_count, OBSTACLE_LIMIT);
    for (size_t i = 0; i < p->obstacle_count; i++) {
        pass_obstacle(f, &p->obstacles[i], p->dimensions);
    }
    begin_line(f, "query");
    pass_numbers(f, "start", p->start, p->state_size);
    pass_numbers(f, "goal", p->goal, p->state_size);
    p->goal_size = pass_count(f, "goal_size", p->goal_size, p->state_size);
}

static void pass_setting(case_file *f, setting *s) {
    begin_line(f, "graph");
    s->graph = (graph_choice)pass_choice(f, graph_names, GRAPH_COUNT, s->graph);
    s->searcher = pass_name(f, searcher_names, SEARCHER_COUNT, s->searcher);
    s->sensing = pass_name(f, sensing_names, SENSING_COUNT, s->sensing);
    s->refine = pass_count(f, "refine", s->refine, 1);
    pass_numbers(f, "weight", &s->weight, 1);
    s->connectivity = (int)pass_count(f, "connectivity", (size_t)s->connectivity, 3);
    s->is_warm = pass_count(f, "warm", s->is_warm, 1);
    s->megabytes = (int)pass_count(f, "megabytes", (size_t)s->megabytes, 1000);
    begin_line(f, "sensor");
    s->sensor = (sensor_choice)pass_choice(f, sensor_names, SENSOR_COUNT, s->sensor);
    s->is_layered = pass_count(f, "layered", s->is_layered, 1);
    s->cells = (int)pass_count(f, "cells", (size_t)s->cells, 100);
    pass_numbers(f, "scale", &s->scale, 1);
    pass_numbers(f, "origin", s->origin, 3);
    pass_numbers(f, "yaw", &s->yaw, 1);
}

static void pass_trial(case_file *f, trial *t) {
    pass_problem(f, &t->problem);
    begin_line(f, "posed");
    t->count = pass_count(f, "ways", t->count, ATTEMPT_LIMIT);
    for (size_t i = 0; i < t->count; i++) {
        pass_setting(f, &t->attempts[i].setting);
    }
}

void trial_write(const trial *t, const char *path) {
    case_file f = {path, fopen(path, "w"), false, ""};
    cr_assert_not_null(f.stream, "%s cannot be written", path);
    trial copy = *t;
    pass_trial(&f, &copy);
    fputc('\n', f.stream);
    cr_assert_eq(fclose(f.stream), 0);
}

trial trial_read(const char *path) {
    case_file f = {path, fopen(path, "r"), true, ""};
    cr_assert_not_null(f.stream, "%s cannot be read", path);
    for (char mark[2]; fscanf(f.stream, " %1[#]%*[^\n]", mark) == 1;) {
    }
    trial t = {0};
    pass_trial(&f, &t);
    fclose(f.stream);
    return t;
}
