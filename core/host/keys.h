/* The core's own keys, declared as a plugin declares its parameters. */
#ifndef SPL_HOST_KEYS_H
#define SPL_HOST_KEYS_H

#include "core/config/schema.h"
#include "core/host/world.h"

enum {
    SPL_KEY_MODEL,
    SPL_KEY_SEARCHER,
    SPL_KEY_SENSOR,
    SPL_KEY_ROBOT,
    SPL_KEY_BOUNDS,
    SPL_KEY_START,
    SPL_KEY_GOAL,
    SPL_KEY_VIA,
    SPL_KEY_PLANNER,
    SPL_TOP_KEYS
};
enum {
    SPL_KEY_RADIUS,
    SPL_KEY_FOOTPRINT,
    SPL_KEY_PADDING,
    SPL_KEY_ROBOT_RADIUS,
    SPL_KEY_FOOTPRINT_PADDING,
    SPL_KEY_CLEARANCE,
    SPL_KEY_CLEARANCE_COST,
    SPL_ROBOT_KEYS
};
enum { SPL_KEY_MIN, SPL_KEY_MAX, SPL_BOUNDS_KEYS };

extern const spl_schema spl_top_schema;
extern const spl_schema spl_robot_schema;
extern const spl_schema spl_bounds_schema;
extern const spl_schema spl_planner_schema;
extern const spl_schema spl_lattice_schema;

/* Reads the `planner` section, which may be NULL. */
bool spl_read_options(spl_sources *sources, const spl_value *section, spl_options *options);

#endif
