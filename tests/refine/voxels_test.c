/* Flight among voxels, where whether there is a path at all has an exact answer. */
#include "tests/refine/outcome.h"
#include "tests/support/files.h"
#include "tests/support/random.h"

#include <criterion/criterion.h>

#define DRONE "model: {plugin: holonomic3d}\n"

enum { SIDE = 6, CELLS = SIDE * SIDE * SIDE };

static const char *const searchers[] = {"astar", "lpastar", "dstar_lite"};
static const int strides[3] = {1, SIDE, SIDE *SIDE};

/* A hollow cube of voxels, in a map that is strewn with others. */
static const char *sealed_voxels(void) {
    const char *text = "voxel 200 200 200\n";
    for (int i = 0; i < 125; i++) {
        const int cell[3] = {i % 5, i / 5 % 5, i / 25};
        if (cell[0] % 4 == 0 || cell[1] % 4 == 0 || cell[2] % 4 == 0) {
            text = test_format("%s%d %d %d\n", text, 98 + cell[0], 98 + cell[1], 98 + cell[2]);
        }
    }
    test_random random = {2};
    for (int i = 0; i < 400; i++) {
        text = test_format("%s%d %d %d\n", text, test_integer(&random, 104, 190),
                           test_integer(&random, 0, 199), test_integer(&random, 0, 199));
    }
    return test_write("sealed.3dmap", "%s", text);
}

Test(voxels, a_sealed_end_has_no_path_whichever_way_the_searcher_runs) {
    const char *const ends[] = {"[100.5, 100.5, 100.5]", "[195.5, 20.5, 30.5]"};
    const char *map = sealed_voxels();
    for (size_t i = 0; i < 6; i++) {
        const plan_outcome found = outcome_of(
            test_world(DRONE "searcher: {plugin: %s}\nsensor: {plugin: grid, map: '%s'}\n"
                             "start: %s\ngoal: %s",
                       searchers[i / 2], map, ends[i % 2], ends[1 - i % 2]));
        cr_expect_eq(found.status, SPL_NO_PATH);
    }
}

static int coordinate(int cell, size_t axis) { return cell / strides[axis] % SIDE; }

/* Blocks all the free cells that are joined to this one by faces. */
static void fill(bool *blocked, int cell) {
    if (blocked[cell]) {
        return;
    }
    blocked[cell] = true;
    for (size_t axis = 0; axis < 3; axis++) {
        if (coordinate(cell, axis) > 0) {
            fill(blocked, cell - strides[axis]);
        }
        if (coordinate(cell, axis) < SIDE - 1) {
            fill(blocked, cell + strides[axis]);
        }
    }
}

/* So many cells are blocked that the rest barely hang together. The first and last are free. */
static const char *random_maze(test_random *random, bool *blocked) {
    const char *text = test_format("voxel %d %d %d\n", SIDE, SIDE, SIDE);
    for (int cell = 1; cell < CELLS - 1; cell++) {
        blocked[cell] = test_uniform(random, 0, 1) < 0.5;
        if (blocked[cell]) {
            text = test_format("%s%d %d %d\n", text, coordinate(cell, 0), coordinate(cell, 1),
                               coordinate(cell, 2));
        }
    }
    return test_write("maze.3dmap", "%s", text);
}

Test(voxels, whatever_fits_a_cell_gets_through_just_where_free_cells_share_faces) {
    const double radii[] = {0, 0.2, 0.499};
    test_random random = {6};
    int solved = 0;
    for (size_t i = 0; i < 18; i++) {
        bool blocked[CELLS] = {false};
        const char *map = random_maze(&random, blocked);
        fill(blocked, 0);
        const plan_outcome found = outcome_of(test_world(
            DRONE "searcher: {plugin: %s}\nsensor: {plugin: grid, map: '%s'}\nrobot: {radius: %g}\n"
                  "start: [0.5, 0.5, 0.5]\ngoal: [5.5, 5.5, 5.5]\nplanner: {time_limit: 1000}",
            searchers[i / 3 % 3], map, radii[i % 3]));
        cr_expect_eq(found.status, blocked[CELLS - 1] ? SPL_OK : SPL_NO_PATH, "maze %zu", i);
        solved += found.status == SPL_OK;
    }
    cr_expect(solved >= 5 && solved <= 15, "%d were solved", solved);
}
