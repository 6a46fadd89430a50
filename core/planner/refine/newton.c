/* Newton's step for a band. Each segment joins two points, so the Hessian is block tridiagonal. */
#include "core/geometry/vector.h"
#include "core/planner/refine/band.h"

typedef double matrix[3][3];

/* Adds weight[a] * weight[b] * block to the Hessian of a segment's two points, and weight[a] *
 * force to the right-hand side, which `step` holds until the solution replaces it. */
static void add_term(spl_band_point *point, const double weight[2], matrix block,
                     const double force[3]) {
    for (size_t row = 0; row < 3; row++) {
        point[0].step[row] += weight[0] * force[row];
        point[1].step[row] += weight[1] * force[row];
        for (size_t column = 0; column < 3; column++) {
            point[0].inverse[row][column] += weight[0] * weight[0] * block[row][column];
            point[0].link[row][column] += weight[0] * weight[1] * block[row][column];
            point[1].inverse[row][column] += weight[1] * weight[1] * block[row][column];
        }
    }
}

static void add_tension(spl_band_point *point, double shortest) {
    const double length = spl_max(spl_distance(point[0].at, point[1].at, 3), shortest);
    double way[3];
    for (size_t axis = 0; axis < 3; axis++) {
        way[axis] = (point[1].at[axis] - point[0].at[axis]) / length;
    }
    matrix block;
    for (size_t row = 0; row < 3; row++) {
        for (size_t column = 0; column < 3; column++) {
            block[row][column] =
                ((row == column) - (1 - SPL_BAND_DAMPING) * way[row] * way[column]) / length;
        }
    }
    add_term(point, (const double[2]){1, -1}, block, way);
}

static void add_spring(spl_band_point *points, const spl_spring *spring) {
    const double stiffness = spring->stiffness;
    matrix block;
    double force[3];
    for (size_t row = 0; row < 3; row++) {
        force[row] = stiffness * (spring->padding - spring->gap) * spring->normal[row];
        for (size_t column = 0; column < 3; column++) {
            block[row][column] = stiffness * spring->normal[row] * spring->normal[column];
        }
    }
    add_term(&points[spring->segment], (const double[2]){1 - spring->along, spring->along}, block,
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

/* Takes a point out of the equations of the next. Links are symmetric. */
static void eliminate(spl_band_point *point) {
    invert(point->inverse);
    for (size_t row = 0; row < 3; row++) {
        double factors[3];
        double change[3];
        multiply(point->inverse, point->link[row], factors);
        multiply(point->link, factors, change);
        for (size_t k = 0; k < 3; k++) {
            point[1].inverse[row][k] -= change[k];
            point[1].step[row] -= factors[k] * point->step[k];
        }
    }
}

static void solve(spl_band_point *points, size_t count) {
    for (size_t i = 1; i + 1 < count; i++) {
        eliminate(&points[i]);
    }
    memset(points[0].step, 0, sizeof points->step);
    memset(points[count - 1].step, 0, sizeof points->step);
    for (size_t i = count - 2; i > 0; i--) {
        double rest[3];
        multiply(points[i].link, points[i + 1].step, rest);
        for (size_t axis = 0; axis < 3; axis++) {
            rest[axis] = points[i].step[axis] - rest[axis];
        }
        multiply(points[i].inverse, rest, points[i].step);
    }
}

/* Takes an axis out of the equations, so that no point moves along it. */
static void pin(spl_elastic_band *band, size_t axis) {
    for (size_t i = 0; i < band->points.count; i++) {
        spl_band_point *point = &band->points.items[i];
        point->step[axis] = 0;
        for (size_t k = 0; k < 3; k++) {
            point->inverse[axis][k] = point->inverse[k][axis] = k == axis;
            point->link[axis][k] = point->link[k][axis] = 0;
        }
    }
}

static void assemble(spl_elastic_band *band) {
    spl_band_point *points = band->points.items;
    for (size_t i = 0; i < band->points.count; i++) {
        memset(points[i].step, 0, sizeof points->step);
        memset(points[i].inverse, 0, sizeof points->inverse);
        memset(points[i].link, 0, sizeof points->link);
    }
    for (size_t i = 0; i + 1 < band->points.count; i++) {
        add_tension(&points[i], band->robot->standoff);
    }
    for (size_t i = 0; i < band->springs.count; i++) {
        if (band->springs.items[i].pressed) {
            add_spring(points, &band->springs.items[i]);
        }
    }
    /* Between bounds that are closer than their springs reach, the band would be pressed out. */
    const spl_box *bounds = &band->robot->bounds;
    for (size_t axis = 0; axis < band->robot->dimensions; axis++) {
        if (bounds->max[axis] - bounds->min[axis] < 2 * band->padding) {
            pin(band, axis);
        }
    }
}

/* Whether the step presses other springs than it was found with. */
static bool revise(spl_elastic_band *band) {
    bool changed = false;
    for (size_t i = 0; i < band->springs.count; i++) {
        spl_spring *spring = &band->springs.items[i];
        const spl_band_point *point = &band->points.items[spring->segment];
        double gap = spring->gap;
        for (size_t axis = 0; axis < 3; axis++) {
            gap += spring->normal[axis] * ((1 - spring->along) * point[0].step[axis] +
                                           spring->along * point[1].step[axis]);
        }
        changed |= spring->pressed != (gap < spring->padding);
        spring->pressed = gap < spring->padding;
    }
    return changed;
}

void spl_band_find_step(spl_elastic_band *band) {
    int revisions = 0;
    do {
        assemble(band);
        solve(band->points.items, band->points.count);
    } while (revise(band) && ++revisions < SPL_ACTIVE_SET_REVISIONS &&
             !spl_scene_halted(band->robot->scene));
}
