/* The picture of a query, or the animation of a drive, as SVG. */
#ifndef SPL_CLI_SVG_PICTURE_H
#define SPL_CLI_SVG_PICTURE_H

#include "core/cli/setup.h"
#include "core/cli/simulation.h"

typedef struct svg_animation {
    const cli_snapshot *snapshots;
    size_t count;
    const double *plans;
    double range;
} svg_animation;

typedef struct svg_picture {
    const cli_setup *setup; /* whose planner has answered, with spl_planner_record() on */
    const cli_query *query; /* NULL for the map alone, whose result is zeroed */
    const spl_result *result;
    const svg_animation *animation; /* NULL for a still picture */
} svg_picture;

/* Whether it has a path in space. */
static inline bool svg_has_section(const svg_picture *picture) {
    return picture->setup->info->dimensions == 3 && picture->result->state_count > 1;
}

bool svg_save(const svg_picture *picture, const char *path, spl_error *error);

#endif
