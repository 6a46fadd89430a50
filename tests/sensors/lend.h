/* A plane map as a program's own grid. */
#ifndef TESTS_SENSORS_LEND_H
#define TESTS_SENSORS_LEND_H

#include "tests/sensors/dense.h"

#include <sparseplan/config.h>

/* A config whose sensor borrows the map's cells, of which all but 0 block. `rest` is its other
 * sections. */
spl_config *config_lending(const dense_map *map, const char *rest);

#endif
