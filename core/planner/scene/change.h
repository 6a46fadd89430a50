/* How the world has changed since a graph last heard. The known map is already up to date. */
#ifndef SPL_SCENE_CHANGE_H
#define SPL_SCENE_CHANGE_H

#include "core/geometry/shape_set.h"

typedef struct spl_change {
    /* Obstacles may have appeared within these shapes: whatever was sensed through one of them must
     * be sensed again. */
    spl_shape_set appeared;
    bool vanished; /* obstacles have left the known map: see spl_scene_is_gone() */
} spl_change;

/* Whether what a body sensed along these pieces must be sensed again. */
static inline bool spl_change_touches(const spl_change *change, const spl_body *body,
                                      const spl_piece *pieces, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (spl_shape_set_any(&change->appeared, body, &pieces[i], 0) != SPL_ABSENT) {
            return true;
        }
    }
    return false;
}

#endif
