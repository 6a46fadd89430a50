/* A corridor: the band round a disc's shortest path within which a car's is looked for. It says
 * which states are worth a node, how far each has to go, and which pairs are worth an edge. */
#ifndef SPL_CONTACT_CORRIDOR_H
#define SPL_CONTACT_CORRIDOR_H

#include "core/geometry/vector.h"
#include "core/planner/scene/route.h"

/* A bend in the disc's path. */
typedef struct spl_bend {
    spl_vec at;
    double along;   /* from the start */
    double heading; /* half way through it */
    int turn;       /* 1 to the left, and -1 to the right */
} spl_bend;

/* Where a state lies in the corridor. */
typedef struct spl_corridor_position {
    spl_vec at; /* the disc's centre */
    double along;
    float aside;
    uint32_t bend;  /* the last before it */
    bool is_sample; /* it is a boundary state, and not an end or a pose at a bend */
} spl_corridor_position;

/* The robot, as far as a corridor needs to know it. */
typedef struct spl_kinematics {
    /* The turning radius, as the corridor's unit of length: at least the body's reach, and a part
     * of the route for a model that has none. */
    double radius;
    double offset; /* of the disc's centre, ahead of the reference point */
    bool steers;   /* it moves along its heading, */
    bool reverses; /* or against it too */
} spl_kinematics;

typedef struct spl_corridor {
    SPL_ARRAY(spl_bend) bends; /* the start and the goal included */
    spl_kinematics kinematics;
    double width;             /* to either side */
    double penalties[2];      /* for turning onto it and off it, as lengths */
    SPL_ARRAY(uint32_t) near; /* the stretches that spl_corridor_focus() picked */
    double progress;          /* the farthest that a search has got from its root, */
    double front;             /* and how far along that is */
} spl_corridor;

/* The disc's centre when the robot is in a state. */
static inline spl_vec spl_disc_centre(const spl_kinematics *kinematics, const double *state) {
    if (kinematics->offset == 0) {
        return spl_vec_of(state);
    }
    return (spl_vec){state[0] + kinematics->offset * cos(state[2]),
                     state[1] + kinematics->offset * sin(state[2])};
}

/* Lays the corridor along a route of positions. Set `kinematics` first. */
bool spl_corridor_lay(spl_corridor *corridor, spl_host *host, const spl_route *route);

static inline double spl_corridor_length(const spl_corridor *corridor) {
    return corridor->bends.items[corridor->bends.count - 1].along;
}

spl_vec spl_corridor_point(const spl_corridor *corridor, double along);

/* Readies the corridor to locate states within a box. False if none there can be in it. */
bool spl_corridor_focus(spl_corridor *corridor, spl_host *host, const spl_box *box);

/* False if the state is outside the corridor, or lies across it far from either end. */
bool spl_corridor_locate(const spl_corridor *corridor, const double *state,
                         spl_corridor_position *position);

/* Whether a path may go from one position to the other with no waypoint between. It may pass bends
 * without touching what they go round, if they are slight. */
bool spl_corridor_joins(const spl_corridor *corridor, const spl_corridor_position *tail,
                        const spl_corridor_position *head);

/* Notes that a search from the start, or from the goal, has got so far along. */
void spl_corridor_note_progress(spl_corridor *corridor, double along, bool from_goal);

/* An estimate of the length of a path between a position and an end. */
double spl_corridor_way(const spl_corridor *corridor, const spl_corridor_position *position,
                        bool to_goal);

void spl_corridor_release(spl_corridor *corridor, spl_host *host);

#endif
