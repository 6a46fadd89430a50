/* The core's tolerances: what is put down to rounding. Changing one can make a path wrong, where
 * changing a constant in tuning.h only makes it slower to find, or longer.
 *
 * Most are multiples of two lengths. Nodes keep the *standoff* from obstacles. A body touches what
 * is within its *margin*, which is a part of the standoff. */
#ifndef SPL_BASE_TOLERANCES_H
#define SPL_BASE_TOLERANCES_H

/* --- The standoff and the margin --- */

/* In the config's unit of length, and as a share of a world that is smaller than that unit. No
 * robot can tell it from touching, and it is far above the rounding of everyday coordinates. */
#define SPL_STANDOFF 1e-7

/* A message gives the place of a contact to this many fewer digits than the standoff has. */
#define SPL_CONTACT_SKIPPED_DIGITS 2

/* The least standoff, as a share of the largest coordinate: 2^14 units in the last place of the
 * scene's, which the geometry works in, and 8 of the config's, which paths are only written in. */
#define SPL_SCENE_ROUNDING 0x1p-38
#define SPL_CONFIG_ROUNDING 0x1p-49

/* The next power of two above SPL_END_MARGINS, so that a node is clear by every test. */
#define SPL_MARGINS_IN_STANDOFF 8

/* --- In margins --- */

/* The sensor ABI lets a body touch what is this near. */
#define SPL_TOUCH_MARGINS 2.0

/* The core's own sweeps touch an edge, a corner, and what is near their start, at even steps
 * between one margin and that. Each test overlaps the one before, so rounding leaves no gap. */
#define SPL_TOUCH_STEP ((SPL_TOUCH_MARGINS - 1) / 4)
#define SPL_EDGE_MARGINS (1 + SPL_TOUCH_STEP)
#define SPL_CORNER_MARGINS (1 + 2 * SPL_TOUCH_STEP)
#define SPL_START_MARGINS (1 + 3 * SPL_TOUCH_STEP)

/* How far a straight may stray from the waypoints that it replaces, and still be clear. */
#define SPL_STRAIGHTENING_MARGINS 0.5

/* A point this near the line of a side counts as on either side of it, in the test for a tangent.
 */
#define SPL_TANGENCY_MARGINS 0.5

/* The margin of rays against the known map. What the sensor finds on a straightened route must
 * block the rays that it came from, or the loop would propose them again. A tenth is to spare. */
#define SPL_RAY_MARGINS (SPL_TOUCH_MARGINS + SPL_STRAIGHTENING_MARGINS + 0.1)

/* An end of a query that is this clear is clear for those rays too. */
#define SPL_END_MARGINS ((int)(SPL_RAY_MARGINS * SPL_START_MARGINS) + 1)

/* The margin with which a path from a file is checked. A planned path is clear by a whole one, and
 * the difference leaves room for the rounding of its printed states. */
#define SPL_CHECK_MARGINS 0.125

/* --- In standoffs --- */

/* A point this near a line is on it: either may be a node's, and so out by a standoff or two. */
#define SPL_ON_LINE_STANDOFFS 4

/* A length below this has no direction to speak of, and a gap below it is no gap. */
#define SPL_NEGLIGIBLE_STANDOFFS 100

/* How much longer a path's step may become when its ends are put back where they were given. */
#define SPL_END_SHIFT_STANDOFFS 4

/* Two samples in one cube of this side are the same sample. */
#define SPL_SAME_SAMPLE_STANDOFFS 16

/* A query's end that is this near a lattice state, and SPL_SAME_STATE in its other numbers, is that
 * state. It is well within the margin, so that the same edges are clear. */
#define SPL_SAME_POSITION_STANDOFFS (1.0 / 1024)

/* --- In radians --- */

/* Angles, and other numbers near 1, that two calculations should have given alike. */
#define SPL_SAME_STATE 1e-12

/* A footprint's vertex at which it turns by less lies on a straight side. */
#define SPL_COLLINEAR SPL_SAME_STATE

/* A turn this near a round fraction of a circle is that fraction. */
#define SPL_SAME_TURN 1e-9

/* Tangents of an inflated polygon that are closer than this would meet at a point that rounding
 * decides. The first is for one through a query's end, and the second for a regular one. */
#define SPL_SAME_END_TANGENT 1e-7
#define SPL_SAME_TANGENT 3e-3

/* Two rays from one node that are this close run the same way. It is the most that the standoff is
 * allowed to excuse. */
#define SPL_SAME_DIRECTION 1e-4

/* Beyond this size, a double is too coarse for a path to leave along a heading. */
#define SPL_HEADING_LIMIT 1e5

/* More than one motion turns, and so carries a path beyond that limit. */
#define SPL_HEADING_OVERRUN 20

/* --- As shares --- */

/* Costs that are sums of the same terms in another order. */
#define SPL_COST_ROUNDING 1e-13

/* The cost of a motion, against those of its two parts, each of which the model solved afresh. */
#define SPL_SPLIT_COST_ROUNDING 1e-10

/* Covers a number's rounding to single precision, several times over. */
#define SPL_FLOAT_ROUNDING 1e-6

/* Of a sphere's radius: samples that are this near one line lie along the same edge of a box. */
#define SPL_SAME_EDGE_SHARE 0.1

/* Of a padded footprint's size: points of its outline that are this close are the same. */
#define SPL_SAME_OFFSET_POINT 1e-11

/* Of a tile of simulated perception: a side that is this near its edge is on it. */
#define SPL_ON_TILE_EDGE 1e-9

/* Of the way along an arc: it is taken as clear only this far toward a contact, so that rounding
 * cannot put the contact beyond a vertex that it is at. */
#define SPL_SHORT_OF_CONTACT 0.99

/* --- Paths from files, in turning radii or radians --- */

/* The most that is put down to rounding, in a path that a program printed and in one that may have
 * been typed. Any more would excuse a slide that the model cannot make. */
#define SPL_PRINTED_ROUNDING 0.01
#define SPL_TYPED_ROUNDING 0.001

/* The error of a heading, for each unit of error in the parts of its quaternion. */
#define SPL_QUATERNION_ROUNDING 3

/* The least: what single precision leaves, whatever the digits. */
#define SPL_LEAST_ROUNDING (2 * SPL_FLOAT_ROUNDING)

/* The most that the body may be shifted, to clear an obstacle that rounding has put it in. */
#define SPL_ROUNDING_SHIFT 1e-4

/* Parts into which a chord is cut when it touches only by its padding. The body then strays from
 * the parts by a millionth of that padding or, as a footprint turns, by a thousandth. */
#define SPL_CHORD_SPLITS 1024

/* --- Lengths --- */

/* In sizes of the robot for each radian: a step whose centre is farther is taken as straight, since
 * it would lose more to rounding than the bend is worth. */
#define SPL_FARTHEST_CENTRE 1e5

/* In tiles of simulated perception: beyond this, a double cannot tell where in its tile a point is.
 */
#define SPL_FARTHEST_TILE 1e13

/* The square of a length below this has lost precision. */
#define SPL_LEAST_LENGTH 1e-150

#endif
