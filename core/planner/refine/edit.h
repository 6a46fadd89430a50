/* Edits that change which waypoints a chain has. Each says whether it changed anything. */
#ifndef SPL_REFINE_EDIT_H
#define SPL_REFINE_EDIT_H

#include "core/planner/refine/slide.h"

/* Working memory. A zeroed editor is ready for use. */
typedef struct spl_editor {
    spl_slider slider;
    spl_samples samples;
    SPL_ARRAY(double) bounds;
} spl_editor;

/* Drops the waypoints whose neighbours can be joined directly at no more cost. */
bool spl_drop_waypoints(spl_chain *chain);

/* Puts waypoints in contact with the obstacles that are active constraints on motions. */
bool spl_insert_contacts(spl_editor *editor, spl_chain *chain);

/* Takes shortcuts past waypoints, between states along their motions. */
bool spl_cut_corners(spl_chain *chain);

/* Takes shortcuts between states anywhere along the chain, at every scale. */
void spl_take_shortcuts(spl_chain *chain);

/* Halves the motions that have soft costs until none is longer than `spacing`, so that the chain
 * can bend away from what it pays for. */
void spl_split_costly_motions(spl_chain *chain, double spacing);

void spl_editor_release(spl_editor *editor, spl_host *host);

#endif
