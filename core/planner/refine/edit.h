/* Edits that change which joints a chain has. Each says whether it changed anything. */
#ifndef SPL_PLANNER_REFINE_EDIT_H
#define SPL_PLANNER_REFINE_EDIT_H

#include "core/planner/refine/slide.h"

/* Working memory. A zeroed editor is ready for use. */
typedef struct spl_editor {
    spl_slider slider;
    spl_samples samples;
    SPL_ARRAY(double) bounds;
} spl_editor;

/* Drops the joints whose neighbours can be joined directly at no more cost. */
bool spl_drop_joints(spl_chain *chain);

/* Puts joints on the obstacles against which motions have jammed. */
bool spl_seat_joints(spl_editor *editor, spl_chain *chain);

/* Takes shortcuts past joints, between states along their motions. */
bool spl_cut_corners(spl_chain *chain);

void spl_editor_release(spl_editor *editor, spl_host *host);

#endif
