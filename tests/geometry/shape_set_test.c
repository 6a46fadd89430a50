/* The spatial index, against trying every shape. */
#include "core/base/services.h"
#include "core/geometry/piece.h"
#include "core/geometry/shape.h"
#include "core/geometry/shape_set.h"
#include "tests/geometry/cases.h"

#include <criterion/criterion.h>

static bool count_visit(void *context, uint32_t id) {
    *(uint64_t *)context += (id + UINT64_C(1)) * (id + 1);
    return true;
}

static void compare(const spl_shape_set *set, case_maker *maker) {
    double outline[6][2];
    const int kind = test_integer(&maker->random, 0, maker->dimensions == 3 ? 1 : 3);
    const spl_body body = case_body(maker, (case_body_kind)kind, outline);
    spl_piece piece = case_piece(maker);
    if (test_integer(&maker->random, 0, 2) == 0) {
        piece = spl_piece_line(piece.from, case_piece(maker).from, maker->dimensions);
    }
    const uint32_t since = (uint32_t)test_integer(&maker->random, 0, (int)set->shapes.count);
    const spl_box region = spl_piece_bounds(&piece);
    double least = INFINITY;
    bool any = false;
    uint64_t expected = 0;
    for (uint32_t id = 0; id < set->shapes.count; id++) {
        if (!set->removed.items[id]) {
            const double fraction = spl_sweep_first(&body, &piece, &set->shapes.items[id]);
            least = fmin(least, fraction);
            any |= id >= since && fraction < INFINITY;
            if (spl_boxes_meet(&region, &set->shapes.items[id].bounds)) {
                count_visit(&expected, id);
            }
        }
    }
    double fraction = 0;
    const uint32_t first = spl_shape_set_first(set, &body, &piece, &fraction);
    cr_assert(fraction == least && (first == SPL_ABSENT) == (least == INFINITY));
    cr_assert(first == SPL_ABSENT ||
              spl_sweep_first(&body, &piece, &set->shapes.items[first]) == least);
    const uint32_t found = spl_shape_set_any(set, &body, &piece, since);
    cr_assert_eq(found != SPL_ABSENT, any);
    cr_assert(!any || (found >= since && !set->removed.items[found] &&
                       spl_sweep_touches(&body, &piece, &set->shapes.items[found])));
    uint64_t visited = 0;
    spl_shape_set_visit(set, &region, count_visit, &visited);
    cr_assert_eq(visited, expected);
}

static void add_or_remove(spl_shape_set *set, spl_host *host, case_maker *maker) {
    if (set->shapes.count > 0 && test_integer(&maker->random, 0, 3) == 0) {
        spl_shape_set_remove(set,
                             (uint32_t)test_integer(&maker->random, 0, (int)set->shapes.count - 1));
        return;
    }
    case_maker sized = *maker;
    const int power = test_integer(&maker->random, -20, 10) / 10;
    const double factor = pow(10, power);
    sized.scale *= factor;
    sized.spread /= factor;
    const spl_shape shape = case_shape(&sized);
    maker->random = sized.random;
    const size_t id = set->shapes.count;
    cr_assert_eq(spl_shape_set_add(set, host, &shape), id);
}

Test(shape_set, agrees_with_brute_force_as_shapes_come_and_go) {
    spl_services services;
    spl_services_init(&services);
    spl_shape_set set = {0};
    for (uint64_t seed = 0; seed < 30; seed++) {
        const size_t steps = seed < 10 ? 3000 : 40;
        case_maker maker = case_maker_for(seed, 2 + seed % 2, sqrt((double)steps));
        for (size_t step = 0; step < steps; step++) {
            add_or_remove(&set, &services.host, &maker);
            if (step < 40 || step % 20 == 0) {
                compare(&set, &maker);
            }
        }
        for (uint32_t id = 0; id < set.shapes.count; id++) {
            spl_shape_set_remove(&set, id);
            if (id % 50 == 0) {
                compare(&set, &maker);
            }
        }
        cr_assert_eq(set.tree.nodes.count, 0);
        spl_shape_set_clear(&set);
    }
    spl_shape_set_release(&set, &services.host);
    cr_assert_eq(services.memory, 0);
}

/* Shapes that come in order are what unbalances a tree. */
Test(shape_set, visits_few_of_many_shapes_for_a_thin_sweep) {
    enum { SIDE = 300 };
    spl_services services;
    spl_services_init(&services);
    spl_shape_set set = {0};
    for (int i = 0; i < SIDE * SIDE; i++) {
        const int row = i / SIDE;
        spl_shape cell;
        spl_shape_from_box(&cell, &(spl_box){{i % SIDE, row}, {i % SIDE + 0.3, row + 0.3}}, 2);
        spl_shape_set_add(&set, &services.host, &cell);
    }
    cr_assert_eq(set.shapes.count, SIDE * SIDE);
    const spl_body point = {.margin = 1e-8};
    const spl_piece diagonal = spl_piece_line((double[]){0.5, 0}, (double[]){SIDE + 0.5, SIDE}, 2);
    spl_sweep sweep;
    spl_sweep_prepare(&sweep, &point, &diagonal);
    spl_tree_walk walk;
    spl_walk_sweep(&walk, &set.tree, &sweep, 0);
    cr_expect_eq(spl_walk_next(&walk, 1), SPL_ABSENT);
    cr_expect_lt(set.tree.nodes.count, SIDE * SIDE / 2);
    spl_shape_set_release(&set, &services.host);
}

Test(shape_set, is_unchanged_when_memory_runs_out) {
    spl_services services;
    spl_services_init(&services);
    spl_services_begin(&services, INFINITY, 60000);
    spl_shape_set set = {0};
    case_maker maker = case_maker_for(1, 2, 10);
    size_t count = 0;
    for (spl_shape shape = case_shape(&maker);
         spl_shape_set_add(&set, &services.host, &shape) != SPL_ABSENT; count++) {
        shape = case_shape(&maker);
    }
    cr_assert(count > 8 && set.shapes.count == count);
    for (int i = 0; i < 50; i++) {
        compare(&set, &maker);
    }
    spl_shape_set_release(&set, &services.host);
}
