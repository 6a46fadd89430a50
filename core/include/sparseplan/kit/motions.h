/* Keeping the cheapest motions. */
#ifndef SPARSEPLAN_KIT_MOTIONS_H
#define SPARSEPLAN_KIT_MOTIONS_H

#include <sparseplan/model.h>

/* For motions(): puts a motion in its place among the `count` so far, of which the `capacity`
 * cheapest are kept. Gives how many there are now. */
static inline size_t spl_kit_keep(const spl_motion *motion, spl_motion *motions, size_t count,
                                  size_t capacity) {
    size_t place = count;
    for (; place > 0 && motions[place - 1].cost > motion->cost; place--) {
        if (place < capacity) {
            motions[place] = motions[place - 1];
        }
    }
    if (place < capacity) {
        motions[place] = *motion;
    }
    return count < capacity ? count + 1 : count;
}

#endif
