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

/* A motion that is no longer than this many times its chord is direct. A quarter turn is. */
#define SPL_DIRECT_DETOUR 1.12

/* For a model that samples no states itself: the headings in a full turn, and how many gaps between
 * the samples on a box's edge would span the query. */
#define SPL_DEFAULT_HEADINGS 16
#define SPL_DEFAULT_EDGE_SAMPLES 8

/* --- Soft costs --- */

/* A side of a clearance map's bucket is this share of the body's reach and its clearance. Smaller
 * ones list fewer obstacles, but take longer to list. It spans at least so many of the sensor's
 * cells, and the scene's diagonal spans at most so many buckets. */
#define SPL_BUCKET_SHARE 0.5
#define SPL_BUCKET_CELLS 4
#define SPL_MOST_BUCKETS 4096

/* Buckets. Clearance is measured this far beyond where it is paid for, so that a path in the open
 * can be sampled in longer steps. */
#define SPL_HORIZON_BUCKETS 1

/* Samples in a clearance's length, for a search and for the cost that is reported. A clearance of
 * less than this share of a bucket is sampled as if it were that, which bounds the work. */
#define SPL_COARSE_SAMPLES 2
#define SPL_FINE_SAMPLES 16
#define SPL_LEAST_SAMPLED_CLEARANCE (1.0 / 16)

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

/* The factor by which one polygon may stand out farther than another, as its sides fall between the
 * normals. */
#define SPL_BULGE_ALLOWANCE 1.25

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

/* Candidates that the graph may make, before the primitives graph takes over. The
 * first is enough for a point or a disc among a few dozen obstacles. A footprint has many more
 * samples, so it is given only what an obstacle or two need. */
#define SPL_CONTACT_WORK 2000000
#define SPL_FOOTPRINT_CONTACT_WORK 20000

/* The same among voxels: enough if they make a few large boxes, and little lost if not. */
#define SPL_VOXEL_CONTACT_WORK 250000

/* --- bends --- */

/* How far outside a bend the robot may pass, in turning radii or reaches, whichever is more. */
#define SPL_LATERAL_OFFSETS                                                                        \
    { 0.02, 0.12, 0.5 }

/* Radians. A robot with no turning radius may go straight from bend to bend, so a corner is cut
 * into bends that turn no more than this, whose chords clear it. */
#define SPL_WIDEST_CHORD 0.5

/* In the same unit as those offsets, the runs whose speeds a bend is tried at, besides rest. */
#define SPL_BEND_RUNS                                                                              \
    { 1, 8, 64 }

/* The bends that an edge may span, since slight ones need no waypoint; and the motions that it may
 * try, cheapest first. */
#define SPL_BENDS_AHEAD 3
#define SPL_BEND_MOTIONS 4

/* --- cost_grid --- */

/* The spacing, in buckets of the clearance map. The ends are at least the second number of spacings
 * apart, and a path is at most the third long. */
#define SPL_GRID_BUCKETS 0.66
#define SPL_LEAST_GRID_STEPS 8
#define SPL_MOST_GRID_STEPS 4096

/* Sites that a search may come to. Beyond that, the spacing grows. */
#define SPL_MOST_GRID_SITES_2D 200000
#define SPL_MOST_GRID_SITES_3D 100000

/* Steps by which a site climbs away from an obstacle. The last is 1/32 of the spacing. */
#define SPL_RETRACTIONS 5

/* The share of a step's cost that it must promise to gain, which keeps ties from being priced. */
#define SPL_GRID_GAIN 0.01

/* Spacings, within which a site is joined to the goal. */
#define SPL_GRID_GOAL_RANGE 2.5

/* The factor by which a way on the grid may cost more than the best route, and yet beat it once it
 * is refined. */
#define SPL_GRID_EXCESS 1.05

/* --- primitives --- */

/* The unit of length is the radius of the guide's disc, but at least this share of the lever, so
 * that a thin body does not creep round its turns. A route is at most so many units long, and has
 * the second number if the robot has no size at all. */
#define SPL_UNIT_OF_LEVER 0.2
#define SPL_MOST_UNITS 2000
#define SPL_USUAL_UNITS 100

/* That share in space, where a finer unit would leave too many bins to fill. */
#define SPL_SPATIAL_UNIT_OF_LEVER 1

/* A bin's side at level 0, in units, and the levels. The finest is 1 mm for a robot a third of a
 * metre wide. */
#define SPL_BIN_SIDE 0.8
#define SPL_COARSEST_LEVEL 1
#define SPL_FINEST_LEVEL (-7)

/* A move's length in bins, so that it mostly leaves its own; and its widest turn, in
 * radians, so that a coarse level still has more than a few headings. */
#define SPL_STRIDE_BINS 1.2
#define SPL_WIDEST_MOVE 0.8

/* Moves at a state. A car that reverses has six, and the ring has fourteen. In space each may also
 * climb and dive. */
#define SPL_MOST_MOVES 48

/* Halvings that find the steepest climb, and the share by which that may be longer than a steady
 * one.
 */
#define SPL_CLIMB_BISECTIONS 8
#define SPL_CLIMB_EXCESS 0.01

/* Strides. The ring's radius for a model with no turning radius, and the least gap between moves.
 */
#define SPL_RING_STRIDES 2
#define SPL_SAME_MOVE 0.1

/* The share by which a blocked move stops short of contact, so that the next has room to turn; and
 * the share that it must get, since a shorter one is a finer level's. */
#define SPL_STOP_SHORT 0.04
#define SPL_LEAST_MOVE 0.25

/* The heuristic weight. The moves zigzag by a few percent, and turns cost more than the disc's, so
 * with much less the search would fill the whole passage. */
#define SPL_TREE_WEIGHT 1.3

/* The same for a model that states no cost for a unit of length. Its heuristic is that of a long
 * run in the open, and slowing down for corners costs many times as much. */
#define SPL_UNRATED_WEIGHT 8

/* The share of the ceiling by which a state must beat the holder of its bin. Less is only zigzag.
 */
#define SPL_REOPENING_GAIN 0.01

/* Settled nodes that come no nearer to the target, after which the reserves get their turns. */
#define SPL_STALLED_NODES 4

/* A level of the reserves gets this many times the work of the next. The coarser is the likelier
 * to be fine enough. */
#define SPL_LEVEL_SHARE 4

/* Levers, added to a node's estimate for each that came before it in the same place. */
#define SPL_CROWD_PENALTY 0.1

/* Branchings of the reserves, after which a tree that has nothing else left is exhausted. Each of
 * its first nodes earns it the second number, and each later one earns one, so an end that faces a
 * wall is soon given up. A robot that reverses starts with the third, as it may yet creep out. */
#define SPL_PATIENT_NODES 50
#define SPL_NODE_PATIENCE 100
#define SPL_REVERSING_PATIENCE 10000

/* The headings of a sector; the levers that a join in one goes on along the other tree, which is
 * room to steer onto it; and the levers within which the other end itself is tried. */
#define SPL_SECTOR_HEADINGS 8
#define SPL_JOIN_RUN 1.5
#define SPL_SHOT_RANGE 6

/* Nodes of the other tree that are tried from where two meet in a bin, toward its end. */
#define SPL_SHORT_JOINS 8

/* The least share of the heuristic that a clear join can cost, given the grid's errors. */
#define SPL_LEAST_JOIN 0.93

/* Moves in a tree's first turn. A later turn adds one part in so many of its work, since a searcher
 * may start afresh at each. */
#define SPL_FIRST_TREE_TURN 32
#define SPL_TREE_TURN_DIVISOR 8

/* The tree in the tighter place gets this many times the other's work. */
#define SPL_TIGHTER_SHARE 3

/* Moves, after which the field is first drawn afresh, and the factor by which they grow before the
 * next time. Drawing it takes about as long as a few hundred. */
#define SPL_FIRST_REVIEW 3000
#define SPL_REVIEW_GROWTH 3

/* A cell of the field, in units. Among few obstacles it is larger, so that the field takes about as
 * long as the search that found them: the route crosses at most the second number of cells for the
 * square root of their count, which is raised by the third. The region spans at most the fourth. */
#define SPL_FIELD_CELL 0.7
#define SPL_FIELD_DETAIL 8
#define SPL_FIELD_LEAST_OBSTACLES 16
#define SPL_FIELD_SPAN 4096

/* In space, where cells are many more: the most that the route crosses, and that the region spans.
 */
#define SPL_SPATIAL_FIELD_DETAIL 96
#define SPL_SPATIAL_FIELD_SPAN 512

/* The factor on a distance in space. Its steps zigzag by up to 10%, against 3% in the plane. */
#define SPL_SPATIAL_FIELD_SCALE 0.95

/* The factor on the disc's radius. A step between two free cells can pass a gap that is about this
 * much too narrow, and the search would be drawn to it. */
#define SPL_FIELD_STRICTNESS 1.1

/* Cells. No step jumps a wall that is grown by this much to either side. */
#define SPL_FIELD_LEAST_RADIUS 1.2

/* The factor on a step through a cell that has room for the disc only in its very corner. */
#define SPL_TIGHT_CELL_COST 100

/* The most that soft costs add to that factor, so that the field's floats keep their precision. */
#define SPL_MOST_FIELD_SURCHARGE 1e4

/* --- The strategy --- */

/* A route within this share of the relaxation's estimate is not worth another search. */
#define SPL_TOLERATED_GAP 0.01

/* For a point or a disc, the contact graph's route stands if it is within this share of the cost in
 * free space. Its samples seldom miss a way, but a detour is worth a second opinion. */
#define SPL_TRUSTED_GAP 0.2

/* Moves that are spent on a better route, when the gap is at least the share that follows. Below
 * that they fall with its square: a gain is both smaller and less likely. */
#define SPL_IMPROVING_WORK 12000
#define SPL_WIDE_GAP 0.1

/* A loss of more than so many levers is no manoeuvre, but a detour. It gets more work in
 * proportion, up to this factor. */
#define SPL_DETOUR_LEVERS 3
#define SPL_DETOUR_WORK 4

/* Moves for each lever of the route, with which the trees can follow it a few times, and the most
 * of those. A point or a disc gets no more, since it fits wherever the guide does. */
#define SPL_CROSSING_WORK 128
#define SPL_MOST_CROSSING_WORK 1400

/* The share of all that work which is spent if gears or places have a price. The estimate leaves
 * out what turning round costs then, so a wide gap is usual and promises less. */
#define SPL_PRICED_WORK 0.25

/* The share of the field's distance that counts as an estimate. Its steps zigzag by the rest. */
#define SPL_FIELD_ESTIMATE 0.985

/* Refinement gains a few percent, so a route of moves may cost this factor more than the best and
 * yet beat it. It must also undercut the last such route by the second factor. */
#define SPL_UNREFINED_EXCESS 1.03
#define SPL_NEXT_ROUTE 0.99

/* The first for a robot that turns on the spot, which pays for each zigzag of the moves twice. */
#define SPL_PIVOTING_EXCESS 1.07

/* --- Via points --- */

/* The states that are tried at a via point that is only a position. They are sampled more finely
 * until the first number are clear, and thinned to the second. */
#define SPL_LEAST_VIA_STATES 4
#define SPL_MOST_VIA_STATES 32

/* Levers. This far from its end, a leg is taken not to depend on the state there. */
#define SPL_LEG_END_LEVERS 4

/* The estimate of a leg whose ends no motion joins. It comes after all others. */
#define SPL_UNJOINED_COST 1e100

/* Choices of those states that are searched after the first that works. */
#define SPL_VIA_ROUNDS 3

/* --- Keeping to the last route --- */

/* Turning radii. The robot rejoins the route no nearer than this, so that it needs no loop. */
#define SPL_REJOIN_RUN 2

/* The least room to steer at a state of it, as a share of the distance between its neighbours. */
#define SPL_ANCHOR_ROOM 0.02

/* --- The relaxation --- */

/* Tangents that stand for the disc's outline among cells. Other obstacles are fewer, and may be
 * large circles, so they get as many as there can be. */
#define SPL_DISC_NORMALS 32

/* Turning radii. A run this long is straight but for the turn at its end. */
#define SPL_LONG_RUN 16

/* The share by which the guide's penalties may loosen the lower bound, to save a second search. */
#define SPL_BOUND_SLACK 0.07

/* Places tried for the disc along each of a footprint's axes, to either side. It must be wider by
 * one part in so many of its distance from the reference point. */
#define SPL_DISC_PLACES 16
#define SPL_DISC_PRECISION 100

/* Places. Sideways only one in so many is tried, since most bodies are symmetric. */
#define SPL_DISC_SIDE_STEP 4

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
#define SPL_PASS_GAIN 2e-4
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

/* A first, rough refinement tells routes apart: its gains that are not worth having are this many
 * times as large, and it has so many passes. */
#define SPL_ROUGH_GAINS 10
#define SPL_ROUGH_PASSES 2

/* Shortcuts that it tries for each waypoint, and the least that one spans, in motions. */
#define SPL_SHORTCUTS_TRIED 40
#define SPL_LEAST_SHORTCUT 0.6

/* Turning radii. A stretch in one gear that is shorter than the first is too short to drive, and is
 * avoided if that costs less than the second. */
#define SPL_LEAST_STRETCH 0.01
#define SPL_SHORT_STRETCH_PENALTY 0.05

/* A motion is split if its soft cost is this many times SPL_WAYPOINT_GAIN, until it is no longer
 * than so many turning radii or buckets of the clearance map: in a rough refinement, and in a fine.
 */
#define SPL_SPLIT_GAIN 500
#define SPL_ROUGH_SPACING 4
#define SPL_FINE_SPACING 2

/* The share of a motion's soft cost by which that of its halves may differ, as they are sampled in
 * other places. */
#define SPL_SPLIT_ALLOWANCE 0.5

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

/* Halvings that find where it leaves the bounds, or its clearance, to the last digits of a double.
 */
#define SPL_CHECK_BISECTIONS 50

#endif
