/* Checking a camera and its frames, and placing the cells around what they see. */
#include "plugins/sensors/camera/rig.h"

#include "plugins/sensors/camera/params.h"

#include <math.h>

/* The share of an image's side by which a real camera's principal point may be off its middle. */
#define OFF_CENTRE 0.2

/* In all the frames together. */
#define PIXEL_LIMIT UINT64_C(2000000000)

/* In voxels each way from a centre: the cells of a rig whose frames do not bound them. Coordinates
 * are counted from their corner, so more would cost precision. */
enum { WIDE_REACH = 1 << 21 };

static bool read_size(spl_pinhole *camera, spl_host *host, const spl_value *list) {
    for (size_t axis = 0; axis < 2; axis++) {
        const double side = list->items[axis].number;
        if (!(side >= 1 && side <= SPL_IMAGE_SIDE_LIMIT && side == floor(side))) {
            return host->fail(host, SPL_BAD_INPUT, &list->items[axis],
                              "must be a whole number from 1 to %d", SPL_IMAGE_SIDE_LIMIT);
        }
        camera->size[axis] = (int32_t)side;
    }
    return true;
}

bool spl_rig_begin(spl_rig *rig, spl_host *host, const spl_rig_kind *kind,
                   const spl_value *const *params) {
    spl_pinhole *camera = &rig->camera;
    rig->kind = kind;
    rig->max_range = params[SPL_RIG_MAX_RANGE] ? params[SPL_RIG_MAX_RANGE]->number : INFINITY;
    rig->live_frames = (size_t)params[SPL_RIG_LIVE_FRAMES]->number;
    camera->voxels.cells.resolution = params[SPL_RIG_RESOLUTION]->number;
    double intrinsics[4];
    if (!spl_value_numbers(host, params[SPL_RIG_INTRINSICS], "[fx, fy, cx, cy]", 4, intrinsics)) {
        return false;
    }
    memcpy(camera->focal, intrinsics, sizeof camera->focal);
    memcpy(camera->centre, intrinsics + 2, sizeof camera->centre);
    if (camera->focal[0] <= 0 || camera->focal[1] <= 0) {
        return host->fail(host, SPL_BAD_INPUT, params[SPL_RIG_INTRINSICS],
                          "the focal lengths fx and fy must be above 0");
    }
    return !params[SPL_RIG_IMAGE_SIZE] || read_size(camera, host, params[SPL_RIG_IMAGE_SIZE]);
}

void spl_shot_release(spl_shot *shot, spl_host *host) {
    spl_free(host, shot->blocks[0]);
    spl_free(host, shot->blocks[1]);
}

static bool check_type(const spl_rig *rig, spl_host *host, const spl_exposure *image) {
    const spl_pixels *pixels = &image->pixels;
    const bool is_depth = rig->kind->is_depth;
    return (is_depth ? pixels->channels == 1 && pixels->type != SPL_SAMPLE_UINT8
                     : pixels->type != SPL_SAMPLE_FLOAT32) ||
           host->fail(host, SPL_BAD_INPUT, image->where, "%s is %zu-bit with %u channel%s; %s",
                      image->name, 8 * spl_sample_size(pixels->type), pixels->channels,
                      pixels->channels == 1 ? "" : "s",
                      is_depth ? "a depth image is 16-bit or float, with one"
                               : "a stereo image is 8-bit or 16-bit");
}

static bool check_size(const spl_rig *rig, spl_host *host, const spl_exposure *image,
                       bool is_right) {
    const int32_t *size = rig->camera.size;
    const spl_pixels *pixels = &image->pixels;
    return (pixels->width == (uint32_t)size[0] && pixels->height == (uint32_t)size[1]) ||
           host->fail(host, SPL_BAD_INPUT, image->where,
                      "the size of %s is %u x %u, and %s %d x %d", image->name, pixels->width,
                      pixels->height,
                      is_right               ? "that of the left image"
                      : rig->shots.count > 0 ? "that of the first image"
                                             : "image_size is",
                      size[0], size[1]);
}

bool spl_rig_take(const spl_rig *rig, spl_host *host, const spl_pose *pose, spl_exposure *images,
                  spl_shot *shot) {
    for (size_t i = 0; i < spl_rig_image_count(rig); i++) {
        if (!check_type(rig, host, &images[i]) || !check_size(rig, host, &images[i], i == 1)) {
            return false;
        }
    }
    *shot = (spl_shot){.view.pose = *pose};
    if (!rig->kind->take(rig, host, images, shot)) {
        spl_shot_release(shot, host);
        return false;
    }
    shot->view.farthest = fmin(shot->view.farthest, rig->max_range);
    return true;
}

/* Counts the pixels of so many frames, and of the live ones. */
static bool count_pixels(spl_rig *rig, spl_host *host, const spl_value *where, size_t frames) {
    spl_pinhole *camera = &rig->camera;
    camera->voxels.cells.data_total =
        (uint64_t)camera->size[0] * (uint64_t)camera->size[1] * (frames + rig->live_frames);
    return (frames <= SPL_FRAME_LIMIT && camera->voxels.cells.data_total <= PIXEL_LIMIT) ||
           host->fail(host, SPL_BAD_INPUT, where,
                      "the frames are over the limit of %d, or of 2e9 pixels in all",
                      SPL_FRAME_LIMIT);
}

bool spl_rig_add(spl_rig *rig, spl_host *host, const spl_pose *pose, spl_exposure *images) {
    if (rig->camera.size[0] == 0) {
        rig->camera.size[0] = (int32_t)images->pixels.width;
        rig->camera.size[1] = (int32_t)images->pixels.height;
    }
    const bool is_taken =
        count_pixels(rig, host, images->where, rig->shots.count + 1) &&
        SPL_RESERVE(host, &rig->shots, rig->shots.count + 1) &&
        spl_rig_take(rig, host, pose, images, &rig->shots.items[rig->shots.count]);
    rig->shots.count += is_taken;
    return is_taken;
}

static bool check_centre(const spl_pinhole *camera, spl_host *host, const spl_value *intrinsics) {
    bool is_off = false;
    for (size_t axis = 0; axis < 2; axis++) {
        if (camera->centre[axis] < 0 || camera->centre[axis] > camera->size[axis] - 1) {
            return host->fail(host, SPL_BAD_INPUT, intrinsics,
                              "the principal point (cx, cy) is outside the images, whose size is "
                              "%d x %d",
                              camera->size[0], camera->size[1]);
        }
        is_off |= fabs((camera->centre[axis] + 0.5) / camera->size[axis] - 0.5) > OFF_CENTRE;
    }
    if (is_off) {
        host->warn(host, intrinsics,
                   "(cx, cy) is far from the middle of the images, whose size is %d x %d; are "
                   "these the intrinsics for another size?",
                   camera->size[0], camera->size[1]);
    }
    return true;
}

/* Includes the voxels that lie within `reach` of a point along each axis. */
static bool include_cube(const spl_rig *rig, const double point[3], double reach,
                         spl_voxel_box *box) {
    const double resolution = rig->camera.voxels.cells.resolution;
    spl_voxel_box cube;
    for (size_t axis = 0; axis < 3; axis++) {
        if (!spl_voxel_of(point[axis] - reach, resolution, &cube.min[axis]) ||
            !spl_voxel_of(point[axis] + reach, resolution, &cube.max[axis])) {
            return false;
        }
    }
    spl_voxels_include(box, cube.min);
    spl_voxels_include(box, cube.max);
    return true;
}

/* With a voxel to spare, for rounding. */
static bool field_of(const spl_rig *rig, const spl_shot *shot, spl_voxel_box *field) {
    if (!spl_pinhole_field(&rig->camera, &shot->view, field) ||
        !include_cube(rig, shot->view.pose.position, rig->near_zone, field)) {
        return false;
    }
    for (size_t axis = 0; axis < 3; axis++) {
        field->min[axis] -= 1 + rig->margin;
        field->max[axis] += 1 + rig->margin;
    }
    return true;
}

bool spl_rig_aim(const spl_rig *rig, spl_shot *shot) {
    spl_voxel_box field;
    spl_pinhole_aim(&rig->camera, &shot->view);
    return field_of(rig, shot, &field) &&
           spl_voxels_range(&rig->camera.voxels, &field, &shot->field);
}

static bool place(spl_rig *rig, const spl_value *live_centre) {
    spl_voxel_map *voxels = &rig->camera.voxels;
    double centre[3] = {0};
    for (size_t axis = 0; axis < 3; axis++) {
        centre[axis] = live_centre            ? live_centre->items[axis].number
                       : rig->shots.count > 0 ? rig->shots.items->view.pose.position[axis]
                                              : 0;
    }
    spl_voxel_box data = SPL_NO_VOXELS;
    bool fits = rig->shots.count > 0 || include_cube(rig, centre, 0, &data);
    for (size_t i = 0; fits && i < rig->shots.count; i++) {
        spl_voxel_box field = SPL_NO_VOXELS;
        fits = field_of(rig, &rig->shots.items[i], &field);
        spl_voxels_include(&data, field.min);
        spl_voxels_include(&data, field.max);
    }
    spl_voxel_box all = data;
    if (rig->live_frames > 0 || voxels->cells.unknown_blocks) {
        fits = fits && include_cube(rig, centre, WIDE_REACH * voxels->cells.resolution, &all);
    }
    fits = fits && spl_voxels_place(voxels, &all) && spl_voxels_range(voxels, &data, &voxels->data);
    if (fits && voxels->cells.unknown_blocks) {
        spl_voxels_fence(voxels, &all);
    }
    for (size_t i = 0; fits && i < rig->shots.count; i++) {
        fits = spl_rig_aim(rig, &rig->shots.items[i]);
    }
    return fits;
}

bool spl_rig_finish(spl_rig *rig, spl_host *host, const spl_value *const *params) {
    const spl_value *frames = params[SPL_RIG_FRAMES];
    if (rig->shots.count + rig->live_frames == 0) {
        return host->fail(host, SPL_BAD_INPUT, frames,
                          "expected at least one frame in sensor.frames, or sensor.live_frames "
                          "for those that a program adds");
    }
    if (rig->camera.size[0] == 0) {
        return host->fail(host, SPL_BAD_INPUT, params[SPL_RIG_LIVE_FRAMES],
                          "needs image_size, as there is no file to give it");
    }
    return count_pixels(rig, host, params[SPL_RIG_LIVE_FRAMES], rig->shots.count) &&
           check_centre(&rig->camera, host, params[SPL_RIG_INTRINSICS]) &&
           (place(rig, params[SPL_RIG_LIVE_CENTRE]) ||
            host->fail(host, SPL_BAD_INPUT, frames,
                       "the views are over the limit of %d voxels across and 1e13 from the "
                       "origin; check the resolution, %s and intrinsics, or give a max_range",
                       SPL_CELL_LIMIT, rig->kind->is_depth ? "depth_scale" : "baseline"));
}

void spl_rig_release(spl_rig *rig, spl_host *host) {
    for (size_t i = 0; i < rig->shots.count; i++) {
        spl_shot_release(&rig->shots.items[i], host);
    }
    SPL_RELEASE(host, &rig->shots);
}
