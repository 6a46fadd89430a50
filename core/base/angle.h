/* Angles as people type them: 1.57, 90deg, 90 degrees. */
#ifndef SPL_BASE_ANGLE_H
#define SPL_BASE_ANGLE_H

#include <stdbool.h>

/* In radians. */
#define SPL_DEGREE (3.14159265358979323846 / 180)

/* What a warning says of a bare number for which spl_exceeds_full_turn() holds. */
#define SPL_DEGREES_ADVICE                                                                         \
    "is read as radians, and is beyond a full turn; write degrees as in 90deg"

/* If the text ends in a unit of angle, moves `*end` back over it and any spaces before it, and
 * gives its size in radians. Otherwise it gives 0. */
double spl_strip_angle_unit(const char *text, const char **end);

/* Whether the text, all of it, is a number and then a unit of angle. */
bool spl_parse_angle(const char *text, const char *end, double *radians);

/* Whether a heading that was given in radians is likelier to be in degrees. */
bool spl_exceeds_full_turn(double radians);

#endif
