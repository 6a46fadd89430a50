/* The planner's tuning constants, each with its unit and its reason. They trade time, memory and
 * the quality of a path against each other. None decides whether a path is valid: those are in
 * tolerances.h. All work is bounded by counts, never by the clock, so that answers repeat. */
#ifndef SPL_BASE_TUNING_H
#define SPL_BASE_TUNING_H

#include <stdint.h>

/* --- Limits --- */

/* Calls of spl_scene_halted() for each reading of the clock, which takes as long as a short sweep.
 */
#define SPL_POLLS_IN_CLOCK_READ 32

/* Nodes that a tight loop takes between two such calls, in a few microseconds. */
#define SPL_NODES_IN_POLL 64

/* Nodes or states. A pass over more may take as long as all the calls between two readings. */
#define SPL_LONG_PASS 256

/* --- First sizes, in items. Most queries fit, and so never copy an array to grow it. --- */

#define SPL_USUAL_PIECES 8
#define SPL_USUAL_SAMPLES 128
#define SPL_USUAL_NODES 128
#define SPL_USUAL_EDGES 1024
#define SPL_USUAL_CANDIDATES 96

/* --- The scene --- */

/* Shapes. Up to this many are quicker to try one by one than to look up. */
#define SPL_FEW_SHAPES 4

/* Share of a padded footprint's reach by which its corners may stand out beyond the padding. Less
 * takes more vertices, each of which slows every sweep. */
#define SPL_PADDING_EXCESS 0.01

/* Obstacles. So few may leave the known map without its being made afresh, which drops the graph.
 */
#define SPL_FEW_GONE 32

/* Obstacles. So few that were added and removed may keep their memory, as freeing it drops the
 * graph. */
#define SPL_FEW_REMOVED 128

/* Shares of the diagonal of all that is known. A query needs the first as free room around that,
 * and takes the second, so that the next query seldom needs a new region and with it a new graph.
 */
#define SPL_REGION_NEEDED 0.01
#define SPL_REGION_TAKEN 0.25

/* Standoffs of room besides, so that a world of no size still holds its nodes. */
#define SPL_REGION_STANDOFFS 16

/* Radians. The sensing log follows an arc as such chords, which stray by 0.02% of its radius. */
#define SPL_LOG_CHORD_TURN 0.04

/* --- Placing the ends --- */

/* Directions tried, after the diagonals, to step off a boundary: enough for a sharp notch. */
#define SPL_STEP_OFF_DIRECTIONS 64

/* The level at which a footprint's headings are tried at a goal that has none: a slot admits few.
 */
#define SPL_GOAL_HEADING_LEVEL 3

/* Directions in which a blocked goal looks for room: 1.4 degrees apart, and about 6 in space. */
#define SPL_GOAL_DIRECTIONS_2D 256
#define SPL_GOAL_DIRECTIONS_3D 1024

/* The most steps along one of them, which bounds the work among tiny obstacles. */
#define SPL_GOAL_STEPS 256

/* The best direction is then turned, in so many directions a round and for at most so many rounds,
 * by angles in radians from that spacing in space down to what no longer moves the goal. */
#define SPL_GOAL_POLISH_DIRECTIONS 16
#define SPL_GOAL_POLISH_ROUNDS 200
#define SPL_GOAL_FIRST_ANGLE 0.1
#define SPL_GOAL_FINEST_ANGLE 1e-7

/* --- Giving up --- */

/* A graph's size, in rays, nodes or problems, at which it first looks for a boxed-in end. Most
 * queries are over sooner, and so pay nothing. */
#define SPL_FIRST_BOXED_IN_CHECK 4096

/* Among rays or on a lattice, a look from within may be one part in so many of the search. */
#define SPL_REVERSE_SEARCH_SHARE 16

/* The factor by which the rays of a search in the plane grow between two looks. */
#define SPL_REVERSE_SEARCH_GROWTH 4

/* For each level of sampling, the most work after which the next is still tried. The first is
 * always followed, since a coarse sampling often misses a door. Each level costs many times the
 * last. */
#define SPL_CONTACT_AFFORDABLE                                                                     \
    { SIZE_MAX, 150000, 10000, 10000 } /* edges and primitive steps */
#define SPL_VISIBILITY3D_AFFORDABLE                                                                \
    { SIZE_MAX, 5000, 5000, 5000 } /* checks of an edge */
#define SPL_SUBPROBLEMS_AFFORDABLE                                                                 \
    { SIZE_MAX, SIZE_MAX } /* problems */

/* --- visibility2d --- */

/* A share of the detour so far. The search is likely to go this much farther, so the rays that it
 * would then reach are shot at once rather than deferred. */
#define SPL_RAY_LOOKAHEAD 0.1

/* The factor by which later queries may grow a search's rays, before starting again is cheaper than
 * keeping them in repair. */
#define SPL_REPAIR_GROWTH 1.5

/* Vertices. Beyond this many, inflating polygons again is quicker than finding fresh memory. */
#define SPL_KEPT_VERTICES 12000

/* Vertices. A polygon with more is searched for its tangent, rather than scanned. */
#define SPL_SMALL_POLYGON 12

/* Steps round a corner. Fewer are quicker to sweep one by one than as an arc. */
#define SPL_ARC_STEPS 3

/* Obstacles. A wall may be left anywhere, at the cost of a ray, so this bounds one ray's work. */
#define SPL_LONGEST_WALL 64

/* Rays of a sector, among which a wall looks for one that has seen to the rest of it. Looking among
 * all would be quadratic. */
#define SPL_RECENT_RAYS 16

/* Obstacles that are kept as adjacent to one, and that are tried. Adjacency only saves work, so in
 * a heap of overlapping shapes it need not be complete. */
#define SPL_MOST_ADJACENCIES 32
#define SPL_MOST_NEIGHBOURS 48

/* --- visibility3d --- */

/* Checks of an edge in the first turn, in which an easy query is done before a second search
 * starts. A later turn adds one part in so many of the work done, so that switching costs little.
 */
#define SPL_FIRST_TURN 256
#define SPL_TURN_DIVISOR 4

/* The search whose bound is ahead gets this many times the other's work. */
#define SPL_LEADER_SHARE 4

/* The end that was exhausted is likely to be so again, so its finer search runs alone for this many
 * times the work. */
#define SPL_EXHAUSTED_LEAD 256

/* The level of the last search of all, which leaves no edge out. Its work is the square of its
 * nodes, so it must be coarse. */
#define SPL_EXHAUSTIVE_LEVEL 1

/* Edges. Up to this many, none is pruned, so that the search can be repaired. */
#define SPL_UNPRUNED_EDGES 2048

/* Trying this many samples as successors is as much work as checking one edge. */
#define SPL_CANDIDATES_IN_CHECK 16

/* The share of the cost so far that a shortcut must gain. Refinement wins back anything less. */
#define SPL_SHORTCUT_GAIN 5e-4

/* Samples are densest between the ends, so they are made afresh once those have moved by this share
 * of the distance between them. */
#define SPL_RESAMPLE_SHARE 0.5

/* --- contact --- */

/* Deferred work is done this far ahead of the search, as shares of the detour so far and of the
 * direct cost, so that it is done in batches. */
#define SPL_DETOUR_LOOKAHEAD 0.25
#define SPL_DIRECT_LOOKAHEAD 0.015

/* A motion within this share of its bound will soon be wanted, so it is checked while at hand. */
#define SPL_NEARLY_DUE 0.02

/* Finding a motion blocked takes about as long as bounding this many candidates. */
#define SPL_BLOCKED_WORK 8

/* Candidates. A search that has made this many is in difficulty, and may pay to ask why. */
#define SPL_DIFFICULT_WORK 100000

/* Blocked motions, after which it is worth sensing which end is the tighter. */
#define SPL_PATIENCE 100

/* An end is the tighter if it has less than this share of the other's room. A smaller difference is
 * not worth starting again for. */
#define SPL_TIGHTER_END 0.9

/* A search that has expanded one node in so many was not held back by its own end. */
#define SPL_SPREAD_DIVISOR 4

/* Motion primitives taken at a state. A car that reverses has six. */
#define SPL_MOST_PRIMITIVES 16

/* The share by which a primitive stops short of contact, so that the robot is clear where it
 * stands. */
#define SPL_STOP_SHORT 1e-3

/* At level 0, the cells along an end's longest primitive, and the steps that may be spent. A level
 * halves the cells' side, and so takes eight times the steps. */
#define SPL_PRIMITIVE_CELLS 4
#define SPL_PRIMITIVE_STEPS 1000

/* Ways out of a tight end that are wanted, since the first may lead nowhere. */
#define SPL_WAYS_OUT 4

/* --- The 2D relaxation --- */

/* Tangents that stand for the disc's outline. It loses 0.5% of its radius to them, which only makes
 * it a little more hopeful than it need be. */
#define SPL_DISC_NORMALS 32

/* Places tried for the disc along a footprint's axis, to either side. One that is farther from the
 * reference point must be wider by one part in so many of the reach. */
#define SPL_DISC_PLACES 16
#define SPL_DISC_PRECISION 100

/* --- lattice --- */

/* Spacings. An end is joined to sites no farther off, unless the connectivity is more, as the joins
 * grow with the square or the cube of it. */
#define SPL_LATTICE_JOIN_LIMIT 8

/* --- Refining curved motions --- */

/* Motions between two states that are tried, cheapest first. The later ones are loops. */
#define SPL_REFINE_MOTIONS 6

/* The gain that is not worth having at one waypoint, as a share of a motion's mean cost. */
#define SPL_WAYPOINT_GAIN 1e-5

/* A pass that gains less than this share of the cost is the last, and there are at most so many. */
#define SPL_PASS_GAIN 5e-5
#define SPL_REFINE_PASSES 12

/* Rounds. A waypoint that is still moving after these is creeping past an obstacle, which inserting
 * a contact does better. */
#define SPL_SLIDE_ROUNDS 20

/* A waypoint's first step in the open, as a share of the way to its nearer neighbour; and its
 * finest, as a share of that, whose square is below SPL_WAYPOINT_GAIN. */
#define SPL_OPEN_STEP 0.125
#define SPL_FINEST_STEP 2e-3

/* A step's factors for the next round. Where a parabola fits the cost, the step goes to its vertex
 * but for the first three bounds: on any, after a move, and after none. Otherwise it grows after a
 * move and shrinks after none. Growing more slowly than shrinking keeps it from cycling. */
#define SPL_STEP_LEAST_FACTOR (1.0 / 8)
#define SPL_STEP_MOST_FACTOR 3
#define SPL_STEP_IDLE_FACTOR 0.5
#define SPL_STEP_GROWTH 1.5
#define SPL_STEP_DIVISOR 3

/* The gain that a parabola over wide steps may hide, as a share of its curvature. */
#define SPL_HIDDEN_GAIN (1.0 / 256)

/* A move whose parabola has this many times the least gain as its curvature may have shifted the
 * best places of its neighbours. */
#define SPL_DISTURBING_GAIN 8

/* A goal's free part is wanted for its own sake, so it is found this much more closely. */
#define SPL_GOAL_PRECISION 1e-4

/* Boundary states tried as a new contact, cheapest first. Each costs the sensor two motions. */
#define SPL_CONTACTS_TRIED 8

/* A new contact is only a sample. It may add this share to its motions' cost until it has slid. */
#define SPL_CONTACT_ALLOWANCE 0.1

/* A shortcut adds a waypoint, so it must gain this many times SPL_WAYPOINT_GAIN. */
#define SPL_CUT_GAIN 50

/* Shortcuts tried past a waypoint, longest first. A car's cost jumps, so most fail. One that rests
 * on its obstacle with nothing else in the way seldom has a corner to cut, and gets fewer. */
#define SPL_CUTS_TRIED 24
#define SPL_CUTS_TRIED_AT_REST 2

/* --- Refining straight motions --- */

/* The elastic band's padding at first and at last, as shares of its length, and the factor by which
 * it falls. Thick padding converges from afar, and the last is what the path loses. */
#define SPL_THICKEST_PADDING 1e-3
#define SPL_THINNEST_PADDING 2e-6
#define SPL_PADDING_FALL 12

/* The last for a sphere, whose polyline loses more than this at its corners anyway. */
#define SPL_THINNEST_SPHERE_PADDING 2e-5

/* The most padding, as a share of the sensor's cell, so that it closes no gap of one cell. */
#define SPL_CELL_PADDING 0.125

/* The skin at first, in paddings, and at most, as a share of the length. A wide skin allows long
 * steps, but has many springs. */
#define SPL_FIRST_SKIN 16
#define SPL_WIDEST_SKIN 0.03

/* The least step or gain that counts, as a share of the padding. The next stage does the rest. */
#define SPL_LEAST_BAND_STEP (1.0 / 64)

/* The most steps of Newton's method in a relaxation, revisions of the pressed springs in a step,
 * and sensings of the whole band in a stage. They only end the rare case that cycles. */
#define SPL_NEWTON_STEPS 30
#define SPL_ACTIVE_SET_REVISIONS 12
#define SPL_BAND_SENSINGS 24

/* What the corners that are left uncut may add to the length in all, as a share of it. */
#define SPL_CORNER_EXCESS 1e-4

/* Times that the corners are cut in a stage, and that a blocked chord is halved. Each cut or
 * halving leaves about a quarter of the gain for the next. */
#define SPL_CORNER_CUTS 6
#define SPL_CHORD_HALVINGS 3

/* Length has no curvature along a segment. This share of its curvature across keeps the points from
 * running along the band. */
#define SPL_BAND_DAMPING 0.02

/* A spring's force when it is pressed flat, in tensions. A hairpin pulls with 2, so the band rests
 * clear. */
#define SPL_SPRING_FORCE 8

/* The shortest lever that a spring is stiffened for, as a share of its segment, which keeps the
 * Hessian well conditioned. */
#define SPL_LEAST_LEVER 1e-4

/* --- Checking a path from a file --- */

/* Halvings that find where it leaves the bounds, to the last digits of a double. */
#define SPL_EXIT_BISECTIONS 50

#endif
