/* The scales of a query, and the names of its bins. */
#include "core/planner/graphs/primitives/bins.h"

/* For a model with no cost for a unit of length, that of a straight run as long as the route. */
static double rate_of(const spl_robot *robot, const double *start, double length) {
    double far[SPL_STATE_LIMIT];
    memcpy(far, start, robot->state_size * sizeof *far);
    far[0] += length;
    const double rate = robot->info->cost_per_length > 0
                            ? robot->info->cost_per_length
                            : spl_free_cost(robot, start, far) / length;
    return rate < INFINITY ? rate : 0;
}

void spl_bins_fit(spl_bins *bins, spl_robot *robot, const spl_query *query, const spl_guide *guide,
                  spl_move_set *scratch) {
    const double lever = spl_robot_lever(robot);
    const double share = robot->dimensions == 3 ? SPL_SPATIAL_UNIT_OF_LEVER : SPL_UNIT_OF_LEVER;
    const double own = spl_max(guide->disc.radius, share * lever);
    const double length = spl_max(spl_route_cost(&guide->route), SPL_USUAL_UNITS * robot->standoff);
    bins->robot = robot;
    bins->origin = query->start;
    bins->unit = spl_max(own, length / (own > 0 ? SPL_MOST_UNITS : SPL_USUAL_UNITS));
    bins->lever = spl_max(lever, bins->unit);
    bins->rate = rate_of(robot, query->start, length + bins->lever);
    if (robot->state_size == 2U + robot->has_heading) {
        return;
    }
    /* Height and the other numbers have scales of their own. A move must change their bins too. */
    spl_moves_find(scratch, robot, query->start, query->start, false, spl_stride_at(bins, 0));
    for (size_t k = 2; k < robot->state_size; k++) {
        double most = 0;
        for (size_t i = 0; i < scratch->count; i++) {
            most = spl_max(most,
                           fabs(scratch->ends.items[i * robot->state_size + k] - bins->origin[k]));
        }
        bins->sides[k] = most > 0 ? most / SPL_STRIDE_BINS : 1;
    }
}

static uint64_t mix(uint64_t key, double index) {
    key = (key ^ (uint64_t)(int64_t)rint(spl_clamp(index, -1e15, 1e15))) *
          UINT64_C(0x9E3779B97F4A7C15);
    return key ^ key >> 29;
}

static uint64_t pose_key(const spl_bins *bins, const double *state, double side, double headings) {
    const double *origin = bins->origin;
    const size_t heading = bins->robot->dimensions;
    uint64_t key = mix(mix(1, (state[0] - origin[0]) / side), (state[1] - origin[1]) / side);
    if (bins->robot->dimensions == 3) {
        key = mix(key, (state[2] - origin[2]) / bins->sides[2] * spl_bin_side(bins, 0) / side);
    }
    if (!bins->robot->has_heading) {
        return key;
    }
    const double turns = (state[heading] - origin[heading]) / SPL_TAU + 0.5 / headings;
    return mix(key, floor((turns - floor(turns)) * headings));
}

/* A heading's bin moves the body's far end by about a side. */
uint64_t spl_bin_of(const spl_bins *bins, const double *state, int level, int gear) {
    const spl_robot *robot = bins->robot;
    const double side = spl_bin_side(bins, level);
    const double headings = ceil(SPL_TAU * spl_stride_at(bins, level).lever / side);
    uint64_t key = mix(pose_key(bins, state, side, headings), level);
    for (size_t k = robot->dimensions + robot->has_heading; k < robot->state_size; k++) {
        key = mix(key, ldexp((state[k] - bins->origin[k]) / bins->sides[k], -level));
    }
    return gear < 0 ? ~key : key;
}

uint64_t spl_sector_of(const spl_bins *bins, const double *state) {
    return pose_key(bins, state, bins->lever, SPL_SECTOR_HEADINGS);
}
