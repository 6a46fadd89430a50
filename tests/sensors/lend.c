/* A plane map as a program's own grid. */
#include "tests/sensors/lend.h"

#include "tests/support/worlds.h"

#include <criterion/criterion.h>

spl_config *config_lending(const dense_map *map, const char *rest) {
    spl_config *config =
        test_config("sensor: {plugin: grid, width: %d, height: %d, resolution: %.17g, threshold: 1,"
                    " origin: [%.17g, %.17g, %.17g]}\n%s",
                    map->size[0], map->size[1], map->resolution, map->origin[0], map->origin[1],
                    map->yaw, rest);
    cr_assert_eq(spl_config_attach(config, "sensor.cells", map->cells, dense_count(map), NULL),
                 SPL_OK);
    return config;
}
