/* Reading a config's frames, and decoding their images. */
#include "plugins/sensors/camera/frames.h"

#include "plugins/sensors/camera/params.h"

#include <stdio.h>

static bool load_image(const spl_rig *rig, spl_host *host, const spl_value *where, const char *path,
                       spl_exposure *exposure) {
    spl_image image;
    const bool loaded = rig->kind->is_depth ? spl_image_load_depth(&image, host, where, path)
                                            : spl_image_load(&image, host, where, path);
    const uint32_t type = image.is_float              ? SPL_SAMPLE_FLOAT32
                          : image.maximum > UINT8_MAX ? SPL_SAMPLE_UINT16
                                                      : SPL_SAMPLE_UINT8;
    const spl_pixels pixels = {image.pixels,
                               type,
                               (uint32_t)image.channels,
                               (uint32_t)image.width,
                               (uint32_t)image.height,
                               spl_image_row_size(&image)};
    *exposure = (spl_exposure){pixels, true, image.block, path, where};
    return loaded;
}

bool spl_frames_load(spl_rig *rig, spl_host *host, const spl_pose *pose, const char *const paths[2],
                     const spl_value *const where[2]) {
    spl_exposure images[2] = {0};
    bool loaded = true;
    for (size_t i = 0; loaded && i < spl_rig_image_count(rig); i++) {
        loaded = load_image(rig, host, where[i], paths[i], &images[i]);
    }
    loaded = loaded && spl_rig_add(rig, host, pose, images);
    spl_free(host, images[0].block);
    spl_free(host, images[1].block);
    return loaded;
}

static bool check_keys(const spl_rig *rig, spl_host *host, const spl_value *frame) {
    const char *const *keys = rig->kind->keys;
    char form[64];
    snprintf(form, sizeof form, "{%s: FILE, %s%spose: [...]}", keys[0], keys[1] ? keys[1] : "",
             keys[1] ? ": FILE, " : "");
    if (frame->kind != SPL_VALUE_MAP) {
        return host->fail(host, SPL_BAD_INPUT, frame, "expected %s", form);
    }
    for (size_t i = 0; i < frame->count; i++) {
        const char *key = frame->items[2 * i].text;
        if (!key || (strcmp(key, "pose") != 0 && strcmp(key, keys[0]) != 0 &&
                     strcmp(key, keys[spl_rig_image_count(rig) - 1]) != 0)) {
            return host->fail(host, SPL_BAD_INPUT, &frame->items[2 * i],
                              "unknown key; a frame is %s", form);
        }
    }
    return true;
}

static bool read_frame(spl_rig *rig, spl_host *host, const spl_value *frame) {
    if (!check_keys(rig, host, frame)) {
        return false;
    }
    const spl_value *where[2] = {NULL, NULL};
    const char *paths[2] = {NULL, NULL};
    for (size_t i = 0; i < spl_rig_image_count(rig); i++) {
        where[i] = spl_value_require(host, frame, rig->kind->keys[i]);
        paths[i] = where[i] ? host->resolve(host, where[i]) : NULL;
        if (!paths[i]) {
            return false;
        }
    }
    const spl_value *numbers = spl_value_require(host, frame, "pose");
    spl_pose pose;
    return numbers && spl_pose_read(&pose, host, numbers) &&
           spl_frames_load(rig, host, &pose, paths, where);
}

bool spl_frames_read(spl_rig *rig, spl_host *host, const spl_value *list) {
    for (size_t i = 0; list && i < list->count; i++) {
        if (!read_frame(rig, host, &list->items[i])) {
            return false;
        }
    }
    return true;
}
