/* The kit's chords and edge samples, against sampling and plain geometry. */
#include "tests/geometry/oracle.h"
#include "tests/paper/problems.h"

#include <sparseplan/model_kit.h>

static void describe_point(const void *self, spl_model_info *info) {
    (void)self;
    info->dimensions = info->state_size = 3;
}

/* Its second derivative is 2 x 5^2 long. */
static void along_a_coil(const void *self, const double *from, const double *to,
                         const spl_motion *motion, double fraction, double *state) {
    (void)self, (void)from, (void)to, (void)motion;
    memcpy(state, (double[]){2 * cos(5 * fraction), 2 * sin(5 * fraction), fraction},
           3 * sizeof *state);
}

Test(kit, chords_hold_their_curve_and_taper_toward_its_ends) {
    double ends[2][3];
    along_a_coil(NULL, NULL, NULL, NULL, 0, ends[0]);
    along_a_coil(NULL, NULL, NULL, NULL, 1, ends[1]);
    spl_piece chords[64] = {0};
    const spl_kit_curve coil = {NULL, describe_point, along_a_coil, 50, 0};
    const size_t count = spl_kit_chords(&coil, ends[0], ends[1], NULL, chords, COUNT_OF(chords));
    cr_assert_leq(count, COUNT_OF(chords));
    cr_expect(chords[0].deviation <= 1e-8 && chords[count - 1].deviation <= 1e-8);
    for (size_t i = 0; i < count; i++) {
        const double since = i > 0 ? chords[i - 1].until : 0;
        for (int k = 0; k <= 8; k++) {
            double curve[3];
            double chord[3];
            along_a_coil(NULL, NULL, NULL, NULL, since + (chords[i].until - since) * k / 8, curve);
            oracle_carry(&chords[i], chords[i].from, k / 8.0, chord);
            cr_expect_leq(
                hypot(hypot(curve[0] - chord[0], curve[1] - chord[1]), curve[2] - chord[2]),
                chords[i].deviation + 1e-14);
        }
    }
}

Test(kit, a_sphere_clears_a_box_at_each_sample_of_its_edges) {
    enum { ROOM = 1000 };
    const spl_shape box = {.kind = SPL_SHAPE_CUBOID, .bounds = {{0, 0, 0}, {3, 1, 2}}};
    const spl_body sphere = {.radius = 0.5, .reach = 0.5};
    const spl_boundary request = {
        .shape = &box, .body = &sphere, .hair = 1e-7, .region = {{-9, -9, -9}, {9, 9, 9}}};
    static double poses[ROOM][4];
    static spl_contact contacts[ROOM];
    spl_kit_samples samples = spl_kit_no_samples(&request, (double *)poses, contacts, ROOM);
    spl_kit_box_edges(&samples, 1, 8);
    cr_assert_leq(samples.count, ROOM);
    unsigned edges = 0;
    for (size_t i = 0; i < samples.count; i++) {
        const spl_piece still = {.from = {poses[i][0], poses[i][1], poses[i][2]},
                                 .to = {poses[i][0], poses[i][1], poses[i][2]}};
        const double gap =
            oracle_gap_at(&sphere, &still, 0, &(oracle_solid){.cuboid = box.bounds}).size;
        cr_expect(gap > 0 && gap < 0.5 * (sqrt(3) - 1) + 1e-6, "sample %zu: %g", i, gap);
        double placed[4];
        cr_expect(spl_kit_place_on_edge(NULL, &request, &contacts[i], placed));
        cr_expect_arr_eq(placed, poses[i], sizeof placed);
        edges |= 1U << contacts[i].feature;
    }
    cr_expect_eq(edges, (1U << SPL_KIT_EDGES) - 1);
}
