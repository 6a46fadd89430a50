/* Making the pieces of a motion from straights, arcs, slides and turns on the spot. */
#ifndef SPARSEPLAN_KIT_TRACK_H
#define SPARSEPLAN_KIT_TRACK_H

#include <sparseplan/geometry.h>

#include <math.h>
#include <string.h>

/* For pieces(): a track is begun, driven stretch by stretch, and ended. */
typedef struct spl_kit_track {
    spl_piece *pieces;
    size_t capacity;
    size_t count;
    double pose[3];
    double ahead[2]; /* the unit vector of the heading */
    double spent;    /* the shares so far */
} spl_kit_track;

static inline spl_kit_track spl_kit_begin(const double *from, spl_piece *pieces, size_t capacity) {
    const spl_kit_track track = {
        pieces, capacity, 0, {from[0], from[1], from[2]}, {cos(from[2]), sin(from[2])}, 0};
    return track;
}

/* Adds a straight, an arc or a turn on the spot. `distance` is negative in reverse, and `turn` is
 * less than a full turn. The motion's fraction is spread over its stretches by their `share`. */
static inline void spl_kit_drive(spl_kit_track *track, double distance, double turn, double share) {
    double *pose = track->pose;
    double *ahead = track->ahead;
    track->spent += share;
    spl_piece piece = {{pose[0], pose[1], 0}, {0, 0, 0}, {0, 0}, pose[2], turn, 0, track->spent,
                       distance < 0 ? -1 : 1};
    if (turn == 0) {
        pose[0] += distance * ahead[0];
        pose[1] += distance * ahead[1];
    } else {
        const double radius = distance / turn;
        piece.centre[0] = pose[0] - radius * ahead[1];
        piece.centre[1] = pose[1] + radius * ahead[0];
        const double heading = pose[2] + turn;
        ahead[0] = cos(heading);
        ahead[1] = sin(heading);
        pose[0] = piece.centre[0] + radius * ahead[1];
        pose[1] = piece.centre[1] - radius * ahead[0];
        pose[2] = heading;
    }
    piece.to[0] = pose[0];
    piece.to[1] = pose[1];
    if ((distance != 0 || turn != 0) && track->count++ < track->capacity) {
        track->pieces[track->count - 1] = piece;
    }
}

/* Adds a straight that moves by `x` and `y` along the world's axes, and keeps the heading. */
static inline void spl_kit_slide(spl_kit_track *track, double x, double y, double share) {
    double *pose = track->pose;
    const int32_t direction =
        x * track->ahead[0] + y * track->ahead[1] < -1e-9 * hypot(x, y) ? -1 : 1;
    track->spent += share;
    const spl_piece piece = {{pose[0], pose[1], 0},
                             {pose[0] + x, pose[1] + y, 0},
                             {0, 0},
                             pose[2],
                             0,
                             0,
                             track->spent,
                             direction};
    pose[0] = piece.to[0];
    pose[1] = piece.to[1];
    if ((x != 0 || y != 0) && track->count++ < track->capacity) {
        track->pieces[track->count - 1] = piece;
    }
}

/* Adds an arc that moves by `x` and `y` along the world's axes while it turns, at any angle to the
 * heading. `turn` is not 0, and is less than a full turn. */
static inline void spl_kit_swing(spl_kit_track *track, double x, double y, double turn,
                                 double share) {
    const size_t index = track->count;
    const double inward = 0.5 / tan(turn / 2);
    spl_kit_drive(track, 0, turn, share);
    track->pose[0] += x;
    track->pose[1] += y;
    if (index < track->capacity) {
        spl_piece *piece = &track->pieces[index];
        const double middle = piece->heading + turn / 2;
        piece->centre[0] += x / 2 - y * inward;
        piece->centre[1] += y / 2 + x * inward;
        memcpy(piece->to, track->pose, 2 * sizeof *track->pose);
        piece->direction = x * cos(middle) + y * sin(middle) < -1e-9 * hypot(x, y) ? -1 : 1;
    }
}

/* Closes what gap rounding has left before `to`, and gives the number of pieces. */
static inline size_t spl_kit_end(spl_kit_track *track, const double *to) {
    if (track->count == 0 && track->count++ < track->capacity) {
        const double *pose = track->pose;
        const spl_piece still = {{pose[0], pose[1], 0}, {0, 0, 0}, {0, 0}, pose[2], 0, 0, 0, 1};
        track->pieces[0] = still;
    }
    for (size_t i = 0; i < track->count && i < track->capacity; i++) {
        spl_piece *piece = &track->pieces[i];
        piece->until = track->spent > 0 ? piece->until / track->spent : 1;
        if (i + 1 == track->count) {
            piece->to[0] = to[0];
            piece->to[1] = to[1];
            piece->until = 1;
        }
    }
    return track->count;
}

/* Ends a track in space, which then climbs steadily from the height of one position to that of the
 * other. Each stretch's share must be its length. */
static inline size_t spl_kit_end_climb(spl_kit_track *track, const double *from, const double *to) {
    const size_t count = spl_kit_end(track, to);
    double height = from[2];
    for (size_t i = 0; i < count && i < track->capacity; i++) {
        spl_piece *piece = &track->pieces[i];
        piece->from[2] = height;
        height = piece->until < 1 ? from[2] + piece->until * (to[2] - from[2]) : to[2];
        piece->to[2] = height;
    }
    return count;
}

/* For state_at(): the pose after a fraction of a motion's pieces, which end at `to`. */
static inline void spl_kit_pose_at(const spl_piece *pieces, const double *to, double fraction,
                                   double *pose) {
    if (!(fraction < 1)) {
        memcpy(pose, to, 3 * sizeof *pose);
        return;
    }
    const spl_piece *piece = pieces;
    double since = 0;
    while (piece->until < fraction) {
        since = piece->until;
        piece++;
    }
    const double part = fraction > since ? (fraction - since) / (piece->until - since) : 0;
    const double turn = part * piece->turn;
    if (turn == 0) {
        pose[0] = piece->from[0] + part * (piece->to[0] - piece->from[0]);
        pose[1] = piece->from[1] + part * (piece->to[1] - piece->from[1]);
    } else {
        const double x = piece->from[0] - piece->centre[0];
        const double y = piece->from[1] - piece->centre[1];
        pose[0] = piece->centre[0] + x * cos(turn) - y * sin(turn);
        pose[1] = piece->centre[1] + x * sin(turn) + y * cos(turn);
    }
    pose[2] = piece->heading + turn;
}

#endif
