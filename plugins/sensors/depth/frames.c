/* Loading and checking the frames. No pixel is looked at. */
#include "plugins/sensors/depth/frames.h"

#include "core/geometry/vector.h"
#include "plugins/sensors/input/values.h"

/* How far from 1 a quaternion's length may be. */
#define UNIT_TOLERANCE 0.01

/* The share of an image's side by which a real camera's principal point may be off its middle. */
#define OFF_CENTRE 0.2

/* In voxels from the origin. Beyond it, rounding nears a voxel's size. */
#define FARTHEST_VOXEL 1e13

/* Bounds rounding, as a share of a number's size. A pixel's offset from its camera is rounded
 * several times over, as it is scaled and rotated. */
#define ROUNDING 1e-15
#define OFFSET_ROUNDINGS 8

/* In all the frames together, which then take 4 GB. */
#define PIXEL_LIMIT UINT64_C(2000000000)

static bool read_pose(depth_frame *frame, spl_host *host, const spl_value *value) {
    double pose[7];
    if (!spl_value_numbers(host, value, "[tx, ty, tz, qx, qy, qz, qw]", 7, pose)) {
        return false;
    }
    const double *turn = pose + 3;
    const double length =
        sqrt(turn[0] * turn[0] + turn[1] * turn[1] + turn[2] * turn[2] + turn[3] * turn[3]);
    if (fabs(length - 1) > UNIT_TOLERANCE) {
        return host->fail(host, SPL_BAD_INPUT, value,
                          "the quaternion is far from unit length; a pose is [tx, ty, tz, qx, qy, "
                          "qz, qw]");
    }
    memcpy(frame->position, pose, sizeof frame->position);
    for (size_t i = 0; i < 4; i++) {
        frame->rotation[i] = turn[i] / length;
    }
    for (size_t axis = 0; axis < 3; axis++) {
        frame->axes[axis][axis] = 1;
        depth_rotate(frame, frame->axes[axis]);
    }
    return true;
}

static bool read_image(depth_map *map, spl_image *image, spl_host *host, const spl_value *value) {
    const char *path = host->resolve(host, value);
    if (!path || !spl_image_load_as(image, host, value, path, "16-bit PNG or PGM")) {
        return false;
    }
    if (image->channels != 1 || spl_image_sample_size(image) != 2) {
        return host->fail(host, SPL_BAD_INPUT, value,
                          "%s is %zu-bit with %zu channel%s; a depth image is 16-bit with one",
                          path, 8 * spl_image_sample_size(image), image->channels,
                          image->channels == 1 ? "" : "s");
    }
    if (map->frames.count == 1) {
        map->size[0] = (int32_t)image->width;
        map->size[1] = (int32_t)image->height;
    }
    return ((int32_t)image->width == map->size[0] && (int32_t)image->height == map->size[1]) ||
           host->fail(host, SPL_BAD_INPUT, value,
                      "the size of %s is %zu x %zu, and that of the first image %d x %d", path,
                      image->width, image->height, map->size[0], map->size[1]);
}

static bool read_frame(depth_map *map, spl_host *host, const spl_value *value) {
    if (value->kind != SPL_VALUE_MAP) {
        return host->fail(host, SPL_BAD_INPUT, value, "expected {image: FILE, pose: [...]}");
    }
    for (size_t i = 0; i < value->count; i++) {
        const char *key = value->items[2 * i].text;
        if (!key || (strcmp(key, "image") != 0 && strcmp(key, "pose") != 0)) {
            return host->fail(host, SPL_BAD_INPUT, &value->items[2 * i],
                              "unknown key; a frame has \"image\" and \"pose\"");
        }
    }
    const spl_value *image = spl_value_require(host, value, "image");
    const spl_value *pose = spl_value_require(host, value, "pose");
    depth_frame *frame = image && pose ? SPL_PUSH(host, &map->frames) : NULL;
    if (!frame) {
        return false;
    }
    *frame = (depth_frame){0};
    return read_pose(frame, host, pose) && read_image(map, &frame->image, host, image);
}

static bool read_intrinsics(depth_map *map, spl_host *host, const spl_value *value) {
    double intrinsics[4];
    if (!spl_value_numbers(host, value, "[fx, fy, cx, cy]", 4, intrinsics)) {
        return false;
    }
    for (size_t axis = 0; axis < 2; axis++) {
        map->focal[axis] = intrinsics[axis];
        map->centre[axis] = intrinsics[2 + axis];
        if (map->focal[axis] <= 0) {
            return host->fail(host, SPL_BAD_INPUT, value,
                              "the focal lengths fx and fy must be above 0");
        }
        if (map->centre[axis] < 0 || map->centre[axis] > map->size[axis] - 1) {
            return host->fail(host, SPL_BAD_INPUT, value,
                              "the principal point (cx, cy) is outside the images, whose size is "
                              "%d x %d",
                              map->size[0], map->size[1]);
        }
    }
    if (fabs((map->centre[0] + 0.5) / map->size[0] - 0.5) > OFF_CENTRE ||
        fabs((map->centre[1] + 0.5) / map->size[1] - 0.5) > OFF_CENTRE) {
        host->warn(host, value,
                   "(cx, cy) is far from the middle of the images, whose size is %d x %d; are "
                   "these the intrinsics for another size?",
                   map->size[0], map->size[1]);
    }
    return true;
}

/* The box around all that the cameras could see, out to the largest value that a pixel can have. */
static spl_box field_of_view(const depth_map *map) {
    spl_box box = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    for (size_t i = 0; i < map->frames.count; i++) {
        const depth_frame *frame = &map->frames.items[i];
        spl_box_include(&box, frame->position, 3);
        for (int32_t corner = 0; corner < 4; corner++) {
            double point[3];
            depth_point(map, frame, corner % 2 * (map->size[0] - 1),
                        corner / 2 * (map->size[1] - 1), UINT16_MAX, point);
            spl_box_include(&box, point, 3);
        }
    }
    return box;
}

/* Puts a camera in terms of cells. */
static void to_cells(const depth_map *map, depth_frame *frame) {
    const double cells_per_value = map->depth_scale / map->cells.resolution;
    for (size_t axis = 0; axis < 3; axis++) {
        frame->eye[axis] = frame->position[axis] / map->cells.resolution - map->first_voxel[axis];
        double *gradient = frame->gradients[axis];
        gradient[0] = cells_per_value * frame->axes[0][axis] / map->focal[0];
        gradient[1] = cells_per_value * frame->axes[1][axis] / map->focal[1];
        gradient[2] = cells_per_value * frame->axes[2][axis] - gradient[0] * map->centre[0] -
                      gradient[1] * map->centre[1];
    }
}

static bool place(depth_map *map, spl_host *host, const spl_value *frames) {
    const double resolution = map->cells.resolution;
    const spl_box view = field_of_view(map);
    for (size_t axis = 0; axis < 3; axis++) {
        const double first = floor(view.min[axis] / resolution) - 1;
        const double last = floor(view.max[axis] / resolution) + 1;
        if (!(last - first < SPL_CELL_LIMIT && fabs(first) < FARTHEST_VOXEL)) {
            return host->fail(host, SPL_BAD_INPUT, frames,
                              "the views are over the limit of %d voxels across and 1e13 from the "
                              "origin; check the resolution, depth_scale and intrinsics",
                              SPL_CELL_LIMIT);
        }
        map->first_voxel[axis] = first;
        map->rounding += ROUNDING * (fabs(first) + OFFSET_ROUNDINGS * (last - first));
        map->cells.origin[axis] = first * resolution;
        map->cells.extent.max[axis] = (int32_t)(last - first);
    }
    for (size_t i = 0; i < map->frames.count; i++) {
        to_cells(map, &map->frames.items[i]);
    }
    return true;
}

bool depth_load(depth_map *map, spl_host *host, const spl_value *intrinsics,
                const spl_value *frames) {
    if (frames->count == 0) {
        return host->fail(host, SPL_BAD_INPUT, frames, "expected at least one frame");
    }
    for (size_t i = 0; i < frames->count; i++) {
        if (!read_frame(map, host, &frames->items[i])) {
            return false;
        }
        map->cells.data_total = (uint64_t)map->size[0] * (uint64_t)map->size[1] * frames->count;
        if (map->cells.data_total > PIXEL_LIMIT) {
            return host->fail(host, SPL_BAD_INPUT, frames,
                              "are over the limit of 2e9 pixels in all");
        }
    }
    return read_intrinsics(map, host, intrinsics) && place(map, host, frames);
}
