/* ROS and Nav2 maps: a YAML file, and the image that it names. */
#include "plugins/sensors/grid/grid.h"
#include "plugins/sensors/image/image.h"
#include "plugins/sensors/input/values.h"

#include <math.h>
#include <unistd.h>

/* What the map saver writes for a cell that was never seen. */
enum { SAVED_UNKNOWN = 205 };

/* In radians. A yaw below this moves no cell of the largest map by a tenth of its side. */
#define NEGLIGIBLE_YAW 1e-6

typedef enum map_mode { TRINARY, SCALE, RAW } map_mode;

/* What the shades of an image mean. */
typedef struct legend {
    map_mode mode;
    bool negate;
    bool unknown_blocks;
    double occupied;
    double free;
    double threshold; /* the least value that blocks; 0 if none was given */
} legend;

/* In place of a value from 0 to 100. */
enum { UNKNOWN = UINT8_MAX };

/* The shade runs from 0 for black to 1 for white. */
static double chance_of(const legend *key, double shade) { return key->negate ? shade : 1 - shade; }

static uint8_t value_of(const legend *key, double shade) {
    shade = shade < 1 ? shade : 1;
    if (key->mode == RAW) {
        const double grey = round(shade * 255);
        return (uint8_t)(grey > GRID_MAX_OCCUPANCY ? UNKNOWN : grey);
    }
    const double chance = chance_of(key, shade);
    if (chance >= key->occupied) {
        return GRID_MAX_OCCUPANCY;
    }
    if (chance <= key->free) {
        return 0;
    }
    const double share = (chance - key->free) / (key->occupied - key->free);
    return (uint8_t)(key->threshold == 0 ? UNKNOWN : rint(share * GRID_MAX_OCCUPANCY));
}

static bool value_blocks(const legend *key, uint8_t value) {
    return value == UNKNOWN ? key->unknown_blocks : value > 0 && value >= key->threshold;
}

static bool blocks(const legend *key, double shade) {
    return value_blocks(key, value_of(key, shade));
}

static bool is_word(const spl_value *value, const char *word) {
    if (value->kind != SPL_VALUE_TEXT) {
        return false;
    }
    size_t i = 0;
    while (word[i] && (value->text[i] | ('a' - 'A')) == word[i]) {
        i++;
    }
    return !word[i] && !value->text[i];
}

static bool read_threshold(spl_host *host, const spl_value *root, const char *name,
                           double *chance) {
    const spl_value *value = spl_value_require(host, root, name);
    if (!value) {
        return false;
    }
    *chance = spl_value_number(value);
    return (*chance >= 0 && *chance <= 1) ||
           host->fail(host, SPL_BAD_INPUT, value, "expected a number from 0 to 1, such as 0.65");
}

static bool read_legend(spl_host *host, const spl_value *root, legend *key) {
    const spl_value *mode = spl_value_member(root, "mode");
    if (mode && is_word(mode, "raw")) {
        key->mode = RAW;
    } else if (mode && is_word(mode, "scale")) {
        key->mode = SCALE;
    } else if (mode && !is_word(mode, "trinary")) {
        return host->fail(host, SPL_BAD_INPUT, mode, "expected trinary, scale or raw");
    }
    const spl_value *negate = spl_value_require(host, root, "negate");
    if (!negate) {
        return false;
    }
    const double flag =
        negate->kind == SPL_VALUE_BOOLEAN ? negate->number : spl_value_number(negate);
    key->negate = flag == 1 || is_word(negate, "true");
    if (!key->negate && flag != 0 && !is_word(negate, "false")) {
        return host->fail(host, SPL_BAD_INPUT, negate, "expected 0, 1, true or false");
    }
    if (!read_threshold(host, root, "occupied_thresh", &key->occupied) ||
        !read_threshold(host, root, "free_thresh", &key->free)) {
        return false;
    }
    return key->mode == RAW || key->free <= key->occupied ||
           host->fail(host, SPL_BAD_INPUT, spl_value_member(root, "free_thresh"),
                      "is above occupied_thresh, so that a cell could be both free and occupied");
}

bool grid_refuse_threshold(spl_host *host, const spl_value *threshold) {
    return host->fail(
        host, SPL_BAD_INPUT, threshold,
        "is for a ROS map in scale or raw mode, or a grid in memory; this map's cells "
        "have no values to compare with it");
}

static bool set_threshold(spl_host *host, const spl_value *root, const spl_value *threshold,
                          legend *key) {
    if (!threshold) {
        if (key->mode != TRINARY) {
            host->warn(
                host, spl_value_member(root, "mode"),
                "%s; give sensor.threshold, the least value that blocks, which is 99 in Nav2",
                key->mode == RAW
                    ? "every value from 1 to 100 is taken as occupied"
                    : "every cell between free_thresh and occupied_thresh is taken as unknown");
        }
        return true;
    }
    if (key->mode == TRINARY) {
        return grid_refuse_threshold(host, threshold);
    }
    key->threshold = threshold->number;
    return key->threshold <= GRID_MAX_OCCUPANCY ||
           host->fail(host, SPL_BAD_INPUT, threshold,
                      "is above 100, so that no cell of a ROS map would block");
}

/* The last part of a path that is absolute on this or another system; otherwise NULL. */
static const char *name_if_absolute(const char *path) {
    if (!*path || (!strchr("/\\~", *path) && path[1] != ':')) {
        return NULL;
    }
    const char *name = path + strlen(path);
    while (name > path && name[-1] != '/' && name[-1] != '\\') {
        name--;
    }
    return name;
}

/* Maps are often copied from another computer, whose path to the image they keep. */
static bool load_image(spl_image *image, spl_host *host, const spl_value *named,
                       const char *yaml_path) {
    const char *path = host->resolve(host, named);
    if (!path) {
        return false;
    }
    const char *name = name_if_absolute(named->text);
    if (!name || !*name || access(path, F_OK) == 0) {
        return spl_image_load(image, host, named, path);
    }
    const char *slash = strrchr(yaml_path, '/');
    const size_t folder = slash ? (size_t)(slash + 1 - yaml_path) : 0;
    char *beside = spl_allocate(host, folder + strlen(name) + 1, 1);
    if (!beside) {
        return false;
    }
    memcpy(beside, yaml_path, folder);
    memcpy(beside + folder, name, strlen(name) + 1);
    if (access(beside, F_OK) == 0) {
        host->warn(host, named, "%s does not exist; using %s", named->text, beside);
        path = beside;
    }
    const bool loaded = spl_image_load(image, host, named, path);
    spl_free(host, beside);
    return loaded;
}

/* An image of 256 greys serves as it is. Its free shades make one run, and are never all. */
static void find_free_run(const legend *key, grid_raster *raster) {
    bool after_blocked = blocks(key, 1);
    for (uint32_t byte = 0; byte <= UINT8_MAX; byte++) {
        const bool blocked = blocks(key, (double)byte / UINT8_MAX);
        if (!blocked) {
            raster->first_free = after_blocked ? (uint8_t)byte : raster->first_free;
            raster->free_count++;
        }
        after_blocked = blocked;
    }
}

static void grade_greys(const legend *key, grid_map *map) {
    for (uint32_t byte = 0; byte <= UINT8_MAX; byte++) {
        const uint8_t value = value_of(key, (double)byte / UINT8_MAX);
        map->grades[byte] = value == UNKNOWN ? 0 : (double)value / GRID_MAX_OCCUPANCY;
    }
}

/* The shade of a colour, as Nav2 takes it from Jazzy on. */
static double weighted_shade(const spl_image *image, size_t first) {
    return (0.299 * spl_image_sample(image, first) + 0.587 * spl_image_sample(image, first + 1) +
            0.114 * spl_image_sample(image, first + 2)) /
           image->maximum;
}

/* What the pixels give cause to warn of. */
typedef struct doubts {
    bool has_saved_unknown;
    bool has_disputed_colour;
    size_t disputed; /* the first such pixel */
} doubts;

/* Any other image is decoded in place, to the values of an OccupancyGrid. */
static bool reduce(spl_image *image, spl_host *host, const legend *key, doubts *noted) {
    const spl_image source = *image;
    const size_t colours = source.channels < 3 ? 1 : 3;
    const size_t levels = colours * (source.maximum > UINT8_MAX ? UINT16_MAX : UINT8_MAX) + 1;
    uint8_t *values = host->resize(host, NULL, levels, 1);
    if (!values) {
        return false;
    }
    for (size_t level = 0; level < levels; level++) {
        values[level] = value_of(key, (double)level / (double)colours / source.maximum);
    }
    const size_t saved_unknown = source.maximum < UINT8_MAX
                                     ? SIZE_MAX
                                     : colours * (SAVED_UNKNOWN * source.maximum / UINT8_MAX);
    doubts found = {0};
    for (size_t pixel = 0; pixel < source.width * source.height; pixel++) {
        const size_t first = pixel * source.channels;
        size_t level = spl_image_sample(&source, first);
        bool is_grey = true;
        if (colours == 3) {
            const size_t green = spl_image_sample(&source, first + 1);
            const size_t blue = spl_image_sample(&source, first + 2);
            is_grey = green == level && blue == level;
            level += green + blue;
        }
        const bool opaque = source.channels == colours || key->mode == RAW ||
                            spl_image_sample(&source, first + colours) == source.maximum;
        found.has_saved_unknown |= opaque && level == saved_unknown;
        if (!is_grey && opaque && !found.has_disputed_colour) {
            found.has_disputed_colour =
                blocks(key, weighted_shade(&source, first)) != value_blocks(key, values[level]);
            found.disputed = pixel;
        }
        source.pixels[pixel] = opaque ? values[level] : UNKNOWN;
    }
    *noted = found;
    spl_free(host, values);
    return true;
}

/* Gives back the memory that reduce() has left unused. */
static bool shrink(spl_image *image, spl_host *host) {
    const size_t offset = (size_t)(image->pixels - (uint8_t *)image->block);
    uint8_t *block = host->resize(host, image->block, offset + image->width * image->height, 1);
    if (block) {
        image->block = block;
        image->pixels = block + offset;
    }
    return block != NULL;
}

static bool use_image(grid_map *map, spl_host *host, spl_image *image, const legend *key,
                      const spl_value *root) {
    const bool frees_unknown = key->unknown_blocks && key->mode != RAW &&
                               chance_of(key, SAVED_UNKNOWN / 255.0) <= key->free;
    doubts noted = {0};
    grid_raster raster = {.stride = -(ptrdiff_t)image->width};
    if (image->channels == 1 && image->maximum == UINT8_MAX) {
        find_free_run(key, &raster);
        grade_greys(key, map);
        noted.has_saved_unknown =
            frees_unknown && memchr(image->pixels, SAVED_UNKNOWN, image->width * image->height);
    } else if (reduce(image, host, key, &noted) && shrink(image, host)) {
        grid_free_below(&raster, key->threshold > 0 ? (int)key->threshold : 1, key->unknown_blocks);
        grid_grade_evenly(map, GRID_MAX_OCCUPANCY, GRID_MAX_OCCUPANCY);
    } else {
        return false;
    }
    if (frees_unknown && noted.has_saved_unknown) {
        host->warn(host, spl_value_member(root, "free_thresh"),
                   "makes grey 205 free, which the map saver writes for unknown; 0.196 would not");
    }
    if (noted.has_disputed_colour) {
        host->warn(
            host, spl_value_member(root, "image"),
            "has colours that Nav2's releases read differently, first in column %zu of row %zu; "
            "taking the mean of red, green and blue, as Humble does, though Jazzy weights them",
            noted.disputed % image->width, noted.disputed / image->width);
    }
    raster.first = image->pixels + (image->height - 1) * image->width;
    grid_use_raster(map, raster, image->width, image->height);
    return true;
}

bool grid_load_ros(grid_map *map, spl_host *host, const spl_value *file, const spl_value *threshold,
                   bool unknown_blocks) {
    const spl_value *root = host->read_yaml(host, file, file->text);
    if (!root) {
        return false;
    }
    if (root->kind != SPL_VALUE_MAP) {
        return host->fail(host, SPL_BAD_INPUT, file,
                          "%s: not a ROS map's YAML, a Moving AI .map or a .3dmap", file->text);
    }
    const spl_value *named = spl_value_require(host, root, "image");
    const spl_value *resolution = spl_value_require(host, root, "resolution");
    const spl_value *origin = spl_value_require(host, root, "origin");
    legend key = {.unknown_blocks = unknown_blocks};
    if (!named || !resolution || !origin || !grid_place(map, host, resolution, origin) ||
        !read_legend(host, root, &key) || !set_threshold(host, root, threshold, &key)) {
        return false;
    }
    if (fabs(map->cells.yaw) > NEGLIGIBLE_YAW) {
        host->warn(
            host, &origin->items[2],
            "the map is turned by this yaw of %.6g radians, which Nav2's costmap and AMCL ignore; "
            "to match poses from a running Nav2, make it 0",
            map->cells.yaw);
    }
    spl_image image = {0};
    const bool loaded =
        load_image(&image, host, named, file->text) && use_image(map, host, &image, &key, root);
    map->block = image.block;
    return loaded;
}
