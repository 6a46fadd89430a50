/* Several sensors as one, whose obstacles are all of theirs and whose grades add up. */
#ifndef SPL_HOST_SENSOR_UNION_H
#define SPL_HOST_SENSOR_UNION_H

#include "core/config/limits.h"

#include <sparseplan/sensor.h>

typedef struct spl_union_member {
    const spl_sensor *sensor;
    const void *self;
    spl_sensor_info info;
} spl_union_member;

/* The `self` of the table. Its members must have the same dimensions, or none. */
typedef struct spl_sensor_union {
    spl_union_member members[SPL_SENSOR_LIMIT];
    size_t count;
    double origin[3];
} spl_sensor_union;

/* Sets the origin of a union that has its members, and gives its table, which has no name. */
spl_sensor spl_sensor_union_complete(spl_sensor_union *self);

#endif
