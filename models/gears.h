/* The parameters of every model that can reverse. */
#ifndef SPL_MODELS_GEARS_H
#define SPL_MODELS_GEARS_H

#include <sparseplan/model.h>

#define SPL_REVERSE_COST_PARAM                                                                     \
    {                                                                                              \
        .name = "reverse_cost", .type = SPL_PARAM_NUMBER, .fallback = "1", .min = 1, .max = 1e6,   \
        .help = "what a unit of length in reverse costs"                                           \
    }

#define SPL_CUSP_COST_PARAM                                                                        \
    {                                                                                              \
        .name = "cusp_cost", .type = SPL_PARAM_NUMBER, .fallback = "0", .min = 0, .max = 1e6,      \
        .unit = "length", .help = "what each change of gear adds to the cost"                      \
    }

typedef struct spl_gear_costs {
    double reverse;
    double cusp;
} spl_gear_costs;

/* Whether a path's cost depends on its gears at all. */
static inline bool spl_gears_are_priced(const spl_gear_costs *costs) {
    return costs->reverse > 1 || costs->cusp > 0;
}

/* For describe(). */
static inline void spl_gears_describe(const spl_gear_costs *costs, spl_model_info *info) {
    info->cusp_cost = costs->cusp;
    info->reverse_cost = costs->reverse > 1 ? costs->reverse : 0;
}

/* Of stretches that are driven in this order, and are negative in reverse. */
static inline double spl_gears_price(const spl_gear_costs *costs, const double *lengths,
                                     size_t count) {
    double cost = 0;
    double last = 0;
    for (size_t i = 0; i < count; i++) {
        cost += lengths[i] < 0 ? -costs->reverse * lengths[i] : lengths[i];
        cost += last * lengths[i] < 0 ? costs->cusp : 0;
        last = lengths[i] == 0 ? last : lengths[i];
    }
    return cost;
}

#endif
