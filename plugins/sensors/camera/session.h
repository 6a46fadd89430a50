/* One planner's frames: the rig's, and the live ones that it was given, each with what has been
 * read of it. The spl_session_* callbacks go straight into the table of a sensor whose instance
 * starts with an spl_rig. */
#ifndef SPL_CAMERA_SESSION_H
#define SPL_CAMERA_SESSION_H

#include "plugins/sensors/camera/rig.h"

typedef struct spl_slot {
    spl_shot shot;
    void *tiles;        /* NULL until something is read: see spl_slot_tiles() */
    uint64_t data_read; /* pixels, by sense() */
} spl_slot;

typedef struct spl_rig_session {
    spl_cells cells;
    SPL_ARRAY(spl_slot) slots; /* the rig's, then the live ones from the oldest */
    void *scratch;             /* the sensor's to allocate, and released with the session */
} spl_rig_session;

/* These two take a source's argument, which may be a survey's. */
static inline spl_rig_session *spl_session_of(const spl_cells *cells) {
    return (spl_rig_session *)cells->session;
}

static inline const spl_rig *spl_rig_of(const spl_cells *cells) {
    return (const spl_rig *)cells->session->map;
}

/* The rig's `tiles_size` bytes for a frame, which start zeroed. NULL after a failure. */
static inline void *spl_slot_tiles(spl_cells *cells, spl_slot *slot) {
    if (!slot->tiles) {
        slot->tiles = spl_allocate(cells->host, 1, spl_rig_of(cells)->tiles_size);
        cells->failed |= !slot->tiles;
    }
    return slot->tiles;
}

/* False if no pixel of the frame can land in the range. */
static inline bool spl_slot_window(const spl_rig *rig, const spl_slot *slot, const spl_range *range,
                                   spl_window *window) {
    return spl_ranges_meet(&slot->shot.field, range) &&
           spl_pinhole_window(&rig->camera, &slot->shot.view, range, window);
}

/* A source's uniform(), where what no pixel has a say in is free. */
bool spl_session_is_unseen(spl_cells *cells, const spl_range *range, bool blocked);

bool spl_session_open(const void *self, spl_host *host, void **session);
void spl_session_close(const void *self, spl_host *host, void *session);
uint64_t spl_session_data_read(const void *self, const void *session);
void spl_session_forget(const void *self, void *session, const spl_box *region);
bool spl_session_add_frame(const void *self, void *session, const spl_camera_frame *frame,
                           spl_box *changed);

#endif
