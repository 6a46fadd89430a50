/* Keeping a planner's frames, and taking new ones from memory. */
#include "plugins/sensors/camera/session.h"

#include "plugins/sensors/cells/frame.h"

bool spl_session_open(const void *self, spl_host *host, void **session) {
    const spl_rig *rig = self;
    if (!spl_cells_start(self, host, sizeof(spl_rig_session), session)) {
        return false;
    }
    spl_rig_session *state = *session;
    if (!SPL_RESERVE(host, &state->slots, rig->shots.count)) {
        return false;
    }
    for (size_t i = 0; i < rig->shots.count; i++) {
        state->slots.items[state->slots.count++] = (spl_slot){.shot = rig->shots.items[i]};
    }
    return true;
}

static void drop_tiles(const spl_rig *rig, spl_host *host, spl_slot *slot) {
    if (slot->tiles && rig->kind->release_tiles) {
        rig->kind->release_tiles(rig, host, slot->tiles);
    }
    spl_free(host, slot->tiles);
    slot->tiles = NULL;
    slot->data_read = 0;
}

void spl_session_close(const void *self, spl_host *host, void *session) {
    const spl_rig *rig = self;
    spl_rig_session *state = session;
    for (size_t i = 0; i < state->slots.count; i++) {
        drop_tiles(rig, host, &state->slots.items[i]);
        if (i >= rig->shots.count) {
            spl_shot_release(&state->slots.items[i].shot, host);
        }
    }
    SPL_RELEASE(host, &state->slots);
    spl_free(host, state->scratch);
    spl_cells_close(self, host, session);
}

uint64_t spl_session_data_read(const void *self, const void *session) {
    (void)self;
    const spl_rig_session *state = session;
    uint64_t total = 0;
    for (size_t i = 0; i < state->slots.count; i++) {
        total += state->slots.items[i].data_read;
    }
    return total;
}

/* A frame's images never change, so its tiles outlast the forgetting of a region. */
void spl_session_forget(const void *self, void *session, const spl_box *region) {
    spl_rig_session *state = session;
    for (size_t i = 0; !region && i < state->slots.count; i++) {
        drop_tiles(self, state->cells.host, &state->slots.items[i]);
    }
    spl_cells_forget(self, session, region);
}

bool spl_session_is_unseen(spl_cells *cells, const spl_range *range, bool blocked) {
    const spl_rig *rig = spl_rig_of(cells);
    const spl_rig_session *state = spl_session_of(cells);
    const spl_range near = spl_range_grown(*range, rig->margin);
    bool unseen = !blocked;
    for (size_t i = 0; unseen && i < state->slots.count; i++) {
        spl_window window;
        unseen = !spl_slot_window(rig, &state->slots.items[i], &near, &window);
    }
    return unseen;
}

static bool borrow(spl_host *host, const spl_pixels *pixels, const char *name,
                   spl_exposure *image) {
    const char *fault = NULL;
    const size_t row_size =
        (size_t)pixels->width * pixels->channels * spl_sample_size(pixels->type);
    if (!pixels->data) {
        fault = "has no data";
    } else if (pixels->type < SPL_SAMPLE_UINT8 || pixels->type > SPL_SAMPLE_FLOAT32) {
        fault = "has a type that is not an spl_sample_type";
    } else if (pixels->channels < 1 || pixels->channels > 4) {
        fault = "does not have 1 to 4 channels";
    } else if (pixels->stride != 0 && pixels->stride < row_size) {
        fault = "has a stride that is less than the bytes of a row";
    }
    *image = (spl_exposure){*pixels, __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__, NULL, name, NULL};
    image->pixels.stride = pixels->stride ? pixels->stride : row_size;
    return !fault || host->fail(host, SPL_BAD_INPUT, NULL, "%s %s", name, fault);
}

static bool take_frame(const spl_rig *rig, spl_host *host, const spl_camera_frame *frame,
                       spl_shot *shot) {
    spl_pose pose;
    const char *fault = NULL;
    if (rig->live_frames == 0) {
        fault = "the sensor takes none, unless the config sets sensor.live_frames";
    } else if (frame->size < offsetof(spl_camera_frame, right) + sizeof frame->right) {
        fault = "its size is not sizeof(spl_camera_frame)";
    } else if (frame->right.data && spl_rig_image_count(rig) == 1) {
        fault = "it has a right image, and the sensor is not stereo";
    } else {
        fault = spl_pose_set(&pose, frame->pose);
    }
    if (fault) {
        host->fail(host, SPL_BAD_INPUT, NULL, "frame: %s", fault);
        return false;
    }
    spl_exposure images[2] = {0};
    return borrow(host, &frame->image, "frame.image", &images[0]) &&
           (spl_rig_image_count(rig) == 1 ||
            borrow(host, &frame->right, "frame.right", &images[1])) &&
           spl_rig_take(rig, host, &pose, images, shot);
}

bool spl_session_add_frame(const void *self, void *session, const spl_camera_frame *frame,
                           spl_box *changed) {
    const spl_rig *rig = self;
    spl_rig_session *state = session;
    spl_host *host = state->cells.host;
    spl_shot shot;
    if (!SPL_RESERVE(host, &state->slots, state->slots.count + 1) ||
        !take_frame(rig, host, frame, &shot)) {
        return false;
    }
    if (!spl_rig_aim(rig, &shot)) {
        spl_shot_release(&shot, host);
        return host->fail(host, SPL_BAD_INPUT, NULL,
                          "frame: it sees more than 2e6 voxels from sensor.live_centre; set that "
                          "near the camera, or give a max_range");
    }
    spl_range range = shot.field;
    if (state->slots.count == rig->shots.count + rig->live_frames) {
        spl_slot *oldest = &state->slots.items[rig->shots.count];
        range = spl_range_union(range, &oldest->shot.field);
        drop_tiles(rig, host, oldest);
        spl_shot_release(&oldest->shot, host);
        memmove(oldest, oldest + 1, (rig->live_frames - 1) * sizeof *oldest);
        state->slots.count--;
    }
    state->slots.items[state->slots.count++] = (spl_slot){.shot = shot};
    *changed = spl_frame_box(&rig->camera.voxels.cells, &range);
    return true;
}
