/* Newton's step for a cord. Each segment joins two knots, so the Hessian is block tridiagonal. */
#include "core/geometry/vector.h"
#include "core/planner/refine/cord.h"

/* Length has no curvature along a segment. This much of its curvature across keeps knots from
 * running along the cord. */
#define DAMPING 0.02

/* How often the set of pressed springs is revised in a step. */
#define REVISIONS 12

typedef double matrix[3][3];

/* Adds weight[a] * weight[b] * block to the Hessian of a segment's two knots, and weight[a] * force
 * to the right-hand side, which `step` holds until the solution replaces it. */
static void add_term(spl_knot *knot, const double weight[2], matrix block, const double force[3]) {
    for (size_t row = 0; row < 3; row++) {
        knot[0].step[row] += weight[0] * force[row];
        knot[1].step[row] += weight[1] * force[row];
        for (size_t column = 0; column < 3; column++) {
            knot[0].inverse[row][column] += weight[0] * weight[0] * block[row][column];
            knot[0].link[row][column] += weight[0] * weight[1] * block[row][column];
            knot[1].inverse[row][column] += weight[1] * weight[1] * block[row][column];
        }
    }
}

static void add_tension(spl_knot *knot, double shortest) {
    const double length = spl_max(spl_distance(knot[0].at, knot[1].at, 3), shortest);
    double way[3];
    for (size_t axis = 0; axis < 3; axis++) {
        way[axis] = (knot[1].at[axis] - knot[0].at[axis]) / length;
    }
    matrix block;
    for (size_t row = 0; row < 3; row++) {
        for (size_t column = 0; column < 3; column++) {
            block[row][column] =
                ((row == column) - (1 - DAMPING) * way[row] * way[column]) / length;
        }
    }
    add_term(knot, (const double[2]){1, -1}, block, way);
}

static void add_spring(spl_knot *knots, const spl_spring *spring) {
    const double stiffness = spring->stiffness;
    matrix block;
    double force[3];
    for (size_t row = 0; row < 3; row++) {
        force[row] = stiffness * (spring->padding - spring->gap) * spring->normal[row];
        for (size_t column = 0; column < 3; column++) {
            block[row][column] = stiffness * spring->normal[row] * spring->normal[column];
        }
    }
    add_term(&knots[spring->segment], (const double[2]){1 - spring->along, spring->along}, block,
             force);
}

/* Gauss-Jordan elimination in place, which a positive definite matrix needs no pivoting for. */
static void invert(matrix m) {
    for (size_t k = 0; k < 3; k++) {
        const double scale = 1 / m[k][k];
        m[k][k] = 1;
        for (size_t column = 0; column < 3; column++) {
            m[k][column] *= scale;
        }
        for (size_t row = (k + 1) % 3; row != k; row = (row + 1) % 3) {
            const double factor = m[row][k];
            m[row][k] = 0;
            for (size_t column = 0; column < 3; column++) {
                m[row][column] -= factor * m[k][column];
            }
        }
    }
}

static void multiply(matrix m, const double vector[3], double product[3]) {
    for (size_t row = 0; row < 3; row++) {
        product[row] = m[row][0] * vector[0] + m[row][1] * vector[1] + m[row][2] * vector[2];
    }
}

/* Takes a knot out of the equations of the next. Links are symmetric. */
static void eliminate(spl_knot *knot) {
    invert(knot->inverse);
    for (size_t row = 0; row < 3; row++) {
        double factors[3];
        double change[3];
        multiply(knot->inverse, knot->link[row], factors);
        multiply(knot->link, factors, change);
        for (size_t k = 0; k < 3; k++) {
            knot[1].inverse[row][k] -= change[k];
            knot[1].step[row] -= factors[k] * knot->step[k];
        }
    }
}

static void solve(spl_knot *knots, size_t count) {
    for (size_t i = 1; i + 1 < count; i++) {
        eliminate(&knots[i]);
    }
    memset(knots[0].step, 0, sizeof knots->step);
    memset(knots[count - 1].step, 0, sizeof knots->step);
    for (size_t i = count - 2; i > 0; i--) {
        double rest[3];
        multiply(knots[i].link, knots[i + 1].step, rest);
        for (size_t axis = 0; axis < 3; axis++) {
            rest[axis] = knots[i].step[axis] - rest[axis];
        }
        multiply(knots[i].inverse, rest, knots[i].step);
    }
}

static void assemble(spl_cord *cord) {
    spl_knot *knots = cord->knots.items;
    for (size_t i = 0; i < cord->knots.count; i++) {
        memset(knots[i].step, 0, sizeof knots->step);
        memset(knots[i].inverse, 0, sizeof knots->inverse);
        memset(knots[i].link, 0, sizeof knots->link);
    }
    for (size_t i = 0; i + 1 < cord->knots.count; i++) {
        add_tension(&knots[i], cord->scene->hair);
    }
    for (size_t i = 0; i < cord->springs.count; i++) {
        if (cord->springs.items[i].pressed) {
            add_spring(knots, &cord->springs.items[i]);
        }
    }
}

/* Whether the step presses other springs than it was found with. */
static bool revise(spl_cord *cord) {
    bool changed = false;
    for (size_t i = 0; i < cord->springs.count; i++) {
        spl_spring *spring = &cord->springs.items[i];
        const spl_knot *knot = &cord->knots.items[spring->segment];
        double gap = spring->gap;
        for (size_t axis = 0; axis < 3; axis++) {
            gap += spring->normal[axis] *
                   ((1 - spring->along) * knot[0].step[axis] + spring->along * knot[1].step[axis]);
        }
        changed |= spring->pressed != (gap < spring->padding);
        spring->pressed = gap < spring->padding;
    }
    return changed;
}

void spl_cord_find_step(spl_cord *cord) {
    int revisions = 0;
    do {
        assemble(cord);
        solve(cord->knots.items, cord->knots.count);
    } while (revise(cord) && ++revisions < REVISIONS && !spl_scene_halted(cord->scene));
}
