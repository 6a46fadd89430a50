/* A plane of bytes as a source of cells. */
#include "core/base/angle.h"
#include "plugins/sensors/grid/grid.h"
#include "plugins/sensors/input/values.h"

typedef uint8_t eight_bytes __attribute__((vector_size(8)));

/* Sets bit 8 * x for each of a row's eight cells that is free. */
static inline uint64_t free_in_row(const grid_raster *raster, const uint8_t *row) {
    eight_bytes bytes;
    memcpy(&bytes, row, sizeof bytes);
    const uint64_t free = (uint64_t)(bytes - raster->first_free < raster->free_count);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    return __builtin_bswap64(free) & UINT64_C(0x0101010101010101);
#else
    return free & UINT64_C(0x0101010101010101);
#endif
}

static uint32_t read_brick(spl_cells *cells, const int32_t corner[3], uint64_t wanted,
                           spl_brick *brick) {
    (void)wanted;
    const grid_map *map = (const grid_map *)cells->map;
    const grid_raster raster = map->raster;
    const int32_t width = spl_cell_min(map->cells.extent.max[0] + 1 - corner[0], 8);
    const int32_t height = spl_cell_min(map->cells.extent.max[1] + 1 - corner[1], 8);
    const uint8_t *first = raster.first + corner[1] * raster.stride + corner[0];
    uint64_t free = 0;
    if (width * height == 64) {
#pragma GCC unroll 8
        for (int32_t y = 0; y < 8; y++) {
            free |= free_in_row(&raster, first + y * raster.stride) << y;
        }
    } else {
        for (int32_t y = 0; y < height; y++) {
            uint8_t row[8] = {0};
            memcpy(row, first + y * raster.stride, (size_t)width);
            free |= free_in_row(&raster, row) << y;
        }
    }
    *brick = (spl_brick){free, ~free};
    return (uint32_t)(width * height);
}

void grid_use_raster(grid_map *map, grid_raster raster, size_t width, size_t height) {
    static const spl_cell_source source = {.read = read_brick};
    map->raster = raster;
    map->cells.source = &source;
    map->cells.dimensions = 2;
    map->cells.extent = (spl_range){{0}, {(int32_t)width - 1, (int32_t)height - 1, 0}};
}

/* As C, C++ and YAML print it: nan, -nan, -nan(ind), .NaN. */
static bool is_nan(const char *text) {
    text += strspn(text, "+-.");
    return strspn(text, "nNaA") == 3 && (text[1] | ('a' - 'A')) == 'a' &&
           (!text[3] || text[3] == '(');
}

static bool read_origin(spl_host *host, const spl_value *origin, double pose[3]) {
    static const char form[] = "[x, y, yaw]";
    if (origin->kind != SPL_VALUE_LIST || origin->count != 3 ||
        origin->items[2].kind != SPL_VALUE_TEXT) {
        return spl_value_numbers(host, origin, form, 3, pose);
    }
    const spl_value *yaw = &origin->items[2];
    if (is_nan(yaw->text)) {
        host->warn(host, yaw, "the yaw is %s, as ROS 1's map saver can leave it; taking 0",
                   yaw->text);
    } else if (!spl_parse_angle(yaw->text, yaw->text + strlen(yaw->text), &pose[2])) {
        return spl_value_numbers(host, origin, form, 3, pose);
    }
    const spl_value position = {.kind = SPL_VALUE_LIST, .count = 2, .items = origin->items};
    return spl_value_numbers(host, &position, form, 2, pose);
}

bool grid_place(grid_map *map, spl_host *host, const spl_value *resolution,
                const spl_value *origin) {
    const double side = spl_value_number(resolution);
    if (!(side >= SPL_RESOLUTION_MIN && side <= SPL_RESOLUTION_MAX)) {
        return host->fail(host, SPL_BAD_INPUT, resolution,
                          "expected the side of a cell, a number from 1e-6 to 1e6 such as 0.05");
    }
    double pose[3] = {0};
    if (origin && !read_origin(host, origin, pose)) {
        return false;
    }
    map->cells.resolution = side;
    map->cells.origin[0] = pose[0];
    map->cells.origin[1] = pose[1];
    map->cells.yaw = pose[2];
    return true;
}
