/* A breadth-first search over the model's manoeuvres, each cut short where it meets something. */
#include "core/planner/pairs/escape.h"

#include "core/geometry/piece.h"
#include "core/geometry/vector.h"

#include <float.h>

#define MOST_MANOEUVRES 16

/* A move stops this share short of contact, so that the robot is clear where it stands. */
#define STOP_SHORT 1e-3

/* At level 0: the cells along the end's longest move, the ways out that are wanted, and the steps
 * that may be spent on them. */
#define CELLS 4
#define WAYS_OUT 4
#define STEPS 1000

/* The manoeuvres at one state. */
typedef struct fan {
    spl_scene *scene;
    bool is_goal;
    size_t count;
    double origin[SPL_STATE_LIMIT];
    double ends[MOST_MANOEUVRES * SPL_STATE_LIMIT];
    spl_motion motions[MOST_MANOEUVRES];
    double shares[MOST_MANOEUVRES]; /* of each that is clear, from the origin outward */
} fan;

static double share_within_bounds(const spl_scene *scene, const spl_piece *piece) {
    double inside = 0;
    double outside = 1;
    if (spl_scene_check_bounds(scene, piece, 1) == SPL_CLEAR) {
        return 1;
    }
    while (outside - inside > STOP_SHORT) {
        const double middle = (inside + outside) / 2;
        const spl_piece part = spl_piece_part(piece, 0, middle);
        *(spl_scene_check_bounds(scene, &part, 1) == SPL_CLEAR ? &inside : &outside) = middle;
    }
    return inside;
}

/* How much of the scene's pieces is clear, from the first on or from the last back. */
static double clear_share(spl_scene *scene, bool from_last) {
    const spl_piece *pieces = scene->pieces.items;
    double passed = 0;
    for (size_t k = 0; k < scene->pieces.count; k++) {
        const size_t i = from_last ? scene->pieces.count - 1 - k : k;
        const double span = pieces[i].until - (i > 0 ? pieces[i - 1].until : 0);
        const spl_piece piece = from_last ? spl_piece_part(&pieces[i], 1, 0) : pieces[i];
        const uint32_t met = spl_scene_sense(scene, &piece, 1);
        const double share = spl_min(met == SPL_HALTED ? 0 : scene->hit_fraction,
                                     share_within_bounds(scene, &piece));
        if (met != SPL_CLEAR || share < 1) {
            return (passed + share * span) * (1 - STOP_SHORT);
        }
        passed += span;
    }
    return 1;
}

static void spread(fan *f, const double *state) {
    spl_scene *scene = f->scene;
    const spl_world *world = scene->world;
    memcpy(f->origin, state, scene->state_size * sizeof *state);
    const size_t count = world->model.manoeuvres
                             ? world->model.manoeuvres(world->model_self, f->origin, f->is_goal,
                                                       f->ends, MOST_MANOEUVRES)
                             : 0;
    f->count = count < MOST_MANOEUVRES ? count : MOST_MANOEUVRES;
    for (size_t i = 0; i < f->count; i++) {
        const double *from = f->is_goal ? &f->ends[i * scene->state_size] : f->origin;
        const double *to = f->is_goal ? f->origin : &f->ends[i * scene->state_size];
        const bool exists = spl_motions(scene, from, to, &f->motions[i], 1) > 0 &&
                            spl_motion_pieces(scene, from, to, &f->motions[i]);
        f->shares[i] = exists ? clear_share(scene, f->is_goal) : 0;
    }
}

static void state_along(const fan *f, size_t i, double share, double *state) {
    const spl_world *world = f->scene->world;
    const double *end = &f->ends[i * f->scene->state_size];
    world->model.state_at(world->model_self, f->is_goal ? end : f->origin,
                          f->is_goal ? f->origin : end, &f->motions[i],
                          f->is_goal ? 1 - share : share, state);
}

double spl_end_room(spl_scene *scene, const double *end, bool is_goal) {
    fan f = {.scene = scene, .is_goal = is_goal};
    spread(&f, end);
    double sum = 0;
    for (size_t i = 0; i < f.count; i++) {
        sum += f.shares[i];
    }
    return f.count > 0 ? sum / (double)f.count : 1;
}

/* A cell's side is `grain` of the turning room in position, and `grain` in the other numbers. */
static uint64_t cell_of(const spl_scene *scene, const double *state, const double *end,
                        double grain) {
    uint64_t key = 0;
    for (size_t i = 0; i < scene->state_size; i++) {
        const double unit = i < scene->dimensions ? scene->world->model_info.turning_room : 1;
        const double index = spl_clamp(rint((state[i] - end[i]) / (grain * unit)), -1e15, 1e15);
        key = (key + (uint64_t)(int64_t)index) * UINT64_C(0x9E3779B97F4A7C15);
    }
    return key;
}

/* Adds a step, and gives it; SPL_NONE if its cell has one, or there is no memory. */
static uint32_t add_step(spl_escape *escape, spl_scene *scene, const double *state, uint32_t parent,
                         uint64_t cell) {
    const size_t size = scene->state_size;
    uint32_t *holder = spl_table_at(&escape->cells, scene->host, cell);
    if (!holder || *holder != SPL_ABSENT ||
        !SPL_RESERVE(scene->host, &escape->states, escape->states.count + size) ||
        !SPL_RESERVE(scene->host, &escape->steps, escape->steps.count + 1)) {
        return SPL_NONE;
    }
    memcpy(&escape->states.items[escape->states.count], state, size * sizeof *state);
    escape->states.count += size;
    *holder = (uint32_t)escape->steps.count++;
    escape->steps.items[*holder] = (spl_escape_step){.parent = parent};
    return *holder;
}

/* Adds the steps that are half and all of the way to each contact. True if one manoeuvre met
 * nothing: that is a way out, and is kept. */
static bool branch(spl_escape *escape, const fan *f, uint32_t step, double grain) {
    bool is_out = false;
    for (size_t i = 0; i < 2 * f->count; i++) {
        const double share = f->shares[i / 2] / (double)(1 + i % 2);
        if (share > 0) {
            double state[SPL_STATE_LIMIT];
            state_along(f, i / 2, share, state);
            uint32_t kept = add_step(escape, f->scene, state, step,
                                     cell_of(f->scene, state, escape->states.items, grain));
            is_out |= f->shares[i / 2] == 1;
            for (; f->shares[i / 2] == 1 && kept != SPL_NONE;
                 kept = escape->steps.items[kept].parent) {
                escape->steps.items[kept].is_kept = true;
            }
        }
    }
    return is_out;
}

bool spl_can_shuffle(spl_scene *scene, const double *state) {
    const spl_world *world = scene->world;
    double end[SPL_STATE_LIMIT];
    spl_motion forth;
    spl_motion back;
    return world->model.manoeuvres &&
           world->model.manoeuvres(world->model_self, state, false, end, 1) > 0 &&
           spl_motions(scene, state, end, &forth, 1) > 0 &&
           spl_motions(scene, end, state, &back, 1) > 0 && back.cost < 2 * forth.cost;
}

bool spl_escape_grow(spl_escape *escape, spl_scene *scene, const double *end, bool is_goal,
                     uint32_t level) {
    if (!spl_can_shuffle(scene, end)) {
        return false;
    }
    fan f = {.scene = scene, .is_goal = is_goal};
    spread(&f, end);
    double grain = DBL_EPSILON;
    for (size_t i = 0; i < f.count; i++) {
        grain = spl_max(grain, ldexp(f.shares[i] / CELLS, -(int)level));
    }
    escape->steps.count = escape->states.count = 0;
    spl_table_clear(&escape->cells);
    add_step(escape, scene, end, SPL_NONE, 0);
    const size_t budget = (size_t)STEPS << (3 * level);
    uint32_t ways = 0;
    for (uint32_t step = 0;
         step < escape->steps.count && step < budget && ways < WAYS_OUT && !spl_scene_halted(scene);
         step++) {
        spread(&f, &escape->states.items[step * scene->state_size]);
        ways += branch(escape, &f, step, grain);
    }
    return true;
}

void spl_escape_release(spl_escape *escape, spl_host *host) {
    SPL_RELEASE(host, &escape->steps);
    SPL_RELEASE(host, &escape->states);
    spl_table_release(&escape->cells, host);
}
