/* Passing each call on to every member, in that member's own coordinates. */
#include "core/host/sensor_union.h"

#include "core/base/array.h"
#include "core/geometry/piece.h"
#include "core/geometry/shape.h"

typedef struct union_session {
    void *members[SPL_SENSOR_LIMIT];
} union_session;

/* What is added to a member's coordinates to give the union's. */
typedef struct member_offset {
    double by[3];
} member_offset;

static member_offset offset_of(const spl_sensor_union *all, size_t member, double sign) {
    member_offset offset;
    for (size_t axis = 0; axis < 3; axis++) {
        offset.by[axis] = sign * (all->members[member].info.origin[axis] - all->origin[axis]);
    }
    return offset;
}

static spl_box box_outward(const spl_sensor_union *all, size_t member, const spl_box *box) {
    return spl_box_moved(*box, offset_of(all, member, 1).by);
}

static spl_box box_inward(const spl_sensor_union *all, size_t member, const spl_box *box) {
    return spl_box_moved(*box, offset_of(all, member, -1).by);
}

static spl_piece piece_inward(const spl_sensor_union *all, size_t member, const spl_piece *piece) {
    return spl_piece_moved(*piece, offset_of(all, member, -1).by);
}

/* Nothing beyond a member's walls can matter. */
static void describe(const void *self, spl_sensor_info *info) {
    const spl_sensor_union *all = self;
    spl_box within_walls = info->range;
    memcpy(info->origin, all->origin, sizeof info->origin);
    for (size_t i = 0; i < all->count; i++) {
        const spl_sensor_info *own = &all->members[i].info;
        const spl_box extent = box_outward(all, i, &own->extent);
        const spl_box range = box_outward(all, i, &own->range);
        if (own->dimensions > 0 && info->dimensions == 0) {
            info->extent = extent;
            info->dimensions = own->dimensions;
        } else if (own->dimensions > 0) {
            spl_box_include(&info->extent, extent.min, 3);
            spl_box_include(&info->extent, extent.max, 3);
        }
        if (own->flags & SPL_SENSOR_WALLED) {
            within_walls = spl_box_clipped(within_walls, &extent, 3);
        }
        info->range = spl_box_clipped(info->range, &range, 3);
        info->flags |= own->flags;
        info->resolution = spl_max(info->resolution, own->resolution);
        info->data_total += own->data_total;
        info->blocked_hint = info->blocked_hint ? info->blocked_hint : own->blocked_hint;
    }
    info->extent = info->flags & SPL_SENSOR_WALLED ? within_walls : info->extent;
}

static bool open_session(const void *self, spl_host *host, void **session) {
    const spl_sensor_union *all = self;
    union_session *opened = spl_allocate(host, 1, sizeof *opened);
    *session = opened;
    for (size_t i = 0; opened && i < all->count; i++) {
        const spl_union_member *member = &all->members[i];
        if (member->sensor->open &&
            !member->sensor->open(member->self, host, &opened->members[i])) {
            return false;
        }
    }
    return opened;
}

static void *session_of(const void *session, size_t member) {
    return ((const union_session *)session)->members[member];
}

static void close_session(const void *self, spl_host *host, void *session) {
    const spl_sensor_union *all = self;
    for (size_t i = 0; i < all->count; i++) {
        if (session_of(session, i)) {
            all->members[i].sensor->close(all->members[i].self, host, session_of(session, i));
        }
    }
    spl_free(host, session);
}

/* A member may use all 63 bits, so its keys are mixed. No two of one member's become equal but for
 * the bit that is dropped. */
static uint64_t key_of(size_t member, uint64_t key) {
    const uint64_t golden = UINT64_C(0x9E3779B97F4A7C15);
    key = (key ^ key >> 31) * golden + member;
    key = (key ^ key >> 29) * golden;
    return (key ^ key >> 32) >> 1;
}

/* Each member is asked only as far as those before it have let the body come. */
static spl_sensed sense_piece(const spl_sensor_union *all, void *session, const spl_body *body,
                              const spl_piece *piece, bool needs_first, spl_hit *hit) {
    spl_sensed result = SPL_SENSED_CLEAR;
    double reached = 1;
    for (size_t i = 0; i < all->count && reached > 0; i++) {
        const spl_sensor *sensor = all->members[i].sensor;
        const spl_piece part = reached < 1 ? spl_piece_part(piece, 0, reached) : *piece;
        const spl_piece local = piece_inward(all, i, &part);
        spl_hit own;
        const spl_sensed sensed =
            (needs_first || !sensor->sense_any ? sensor->sense : sensor->sense_any)(
                all->members[i].self, session_of(session, i), body, &local, 1, &own);
        if (sensed == SPL_SENSED_CLEAR) {
            continue;
        }
        if (sensed != SPL_SENSED_HIT || own.shape.vertex_count > SPL_SHAPE_VERTICES) {
            return SPL_SENSED_FAILURE;
        }
        *hit = own;
        hit->key = key_of(i, own.key);
        hit->fraction *= reached;
        spl_shape_translate(&hit->shape, offset_of(all, i, 1).by);
        reached = needs_first ? hit->fraction : 0;
        result = SPL_SENSED_HIT;
    }
    return result;
}

static spl_sensed sense_pieces(const void *self, void *session, const spl_body *body,
                               const spl_piece *pieces, size_t count, bool needs_first,
                               spl_hit *hit) {
    spl_sensed sensed = SPL_SENSED_CLEAR;
    for (uint32_t i = 0; i < count && sensed == SPL_SENSED_CLEAR; i++) {
        sensed = sense_piece(self, session, body, &pieces[i], needs_first, hit);
        hit->piece = i;
    }
    return sensed;
}

static spl_sensed sense(const void *self, void *session, const spl_body *body,
                        const spl_piece *pieces, size_t count, spl_hit *hit) {
    return sense_pieces(self, session, body, pieces, count, true, hit);
}

static spl_sensed sense_any(const void *self, void *session, const spl_body *body,
                            const spl_piece *pieces, size_t count, spl_hit *hit) {
    return sense_pieces(self, session, body, pieces, count, false, hit);
}

typedef struct shape_relay {
    member_offset offset;
    spl_shape_sink sink;
    void *context;
} shape_relay;

static bool relay_shape(void *context, const spl_shape *shape) {
    const shape_relay *relay = context;
    spl_shape moved = *shape;
    if (moved.vertex_count > SPL_SHAPE_VERTICES) {
        return false;
    }
    spl_shape_translate(&moved, relay->offset.by);
    return relay->sink(relay->context, &moved);
}

static bool gather_shapes(const spl_sensor_union *all, void *session, const spl_box *region,
                          bool is_sensing, spl_shape_sink sink, void *context) {
    bool going = true;
    for (size_t i = 0; going && i < all->count; i++) {
        const spl_sensor *sensor = all->members[i].sensor;
        const spl_box local = box_inward(all, i, region);
        going = (is_sensing && sensor->sense_region ? sensor->sense_region : sensor->survey)(
            all->members[i].self, session_of(session, i), &local, relay_shape,
            &(shape_relay){offset_of(all, i, 1), sink, context});
    }
    return going;
}

static bool survey(const void *self, void *session, const spl_box *region, spl_shape_sink sink,
                   void *context) {
    return gather_shapes(self, session, region, false, sink, context);
}

static bool sense_region(const void *self, void *session, const spl_box *region,
                         spl_shape_sink sink, void *context) {
    return gather_shapes(self, session, region, true, sink, context);
}

static bool cost_rate(const void *self, void *session, const spl_piece *piece, double *rate) {
    const spl_sensor_union *all = self;
    *rate = 0;
    for (size_t i = 0; i < all->count; i++) {
        const spl_union_member *member = &all->members[i];
        const spl_piece local = piece_inward(all, i, piece);
        double own = 0;
        if (member->info.flags & SPL_SENSOR_GRADED &&
            !(member->sensor->cost_rate(member->self, session_of(session, i), &local, &own) &&
              own >= 0)) {
            return false;
        }
        *rate += own;
    }
    return true;
}

static uint64_t data_read(const void *self, const void *session) {
    const spl_sensor_union *all = self;
    uint64_t sum = 0;
    for (size_t i = 0; i < all->count; i++) {
        const spl_union_member *member = &all->members[i];
        if (member->sensor->data_read) {
            sum += member->sensor->data_read(member->self, session_of(session, i));
        }
    }
    return sum;
}

static void forget(const void *self, void *session, const spl_box *region) {
    const spl_sensor_union *all = self;
    for (size_t i = 0; i < all->count; i++) {
        const spl_union_member *member = &all->members[i];
        const spl_box local = region ? box_inward(all, i, region) : (spl_box){0};
        if (member->sensor->forget) {
            member->sensor->forget(member->self, session_of(session, i), region ? &local : NULL);
        }
    }
}

/* The first member that takes frames, or the count if none does. */
static size_t camera_of(const spl_sensor_union *all) {
    size_t i = 0;
    while (i < all->count && !all->members[i].sensor->add_frame) {
        i++;
    }
    return i;
}

static bool add_frame(const void *self, void *session, const spl_camera_frame *frame,
                      spl_box *changed) {
    const spl_sensor_union *all = self;
    const size_t i = camera_of(all);
    if (!all->members[i].sensor->add_frame(all->members[i].self, session_of(session, i), frame,
                                           changed)) {
        return false;
    }
    *changed = box_outward(all, i, changed);
    return true;
}

static void views(const void *self, const void *session, spl_view_sink sink, void *context) {
    const spl_sensor_union *all = self;
    for (size_t i = 0; i < all->count; i++) {
        const spl_union_member *member = &all->members[i];
        if (member->sensor->views) {
            member->sensor->views(member->self, session_of(session, i), sink, context);
        }
    }
}

spl_sensor spl_sensor_union_complete(spl_sensor_union *self) {
    for (size_t i = self->count; i-- > 0;) {
        if (self->members[i].info.dimensions > 0) {
            memcpy(self->origin, self->members[i].info.origin, sizeof self->origin);
        }
    }
    return (spl_sensor){.describe = describe,
                        .open = open_session,
                        .close = close_session,
                        .sense = sense,
                        .survey = survey,
                        .data_read = data_read,
                        .forget = forget,
                        .add_frame = camera_of(self) < self->count ? add_frame : NULL,
                        .views = views,
                        .sense_any = sense_any,
                        .sense_region = sense_region,
                        .cost_rate = cost_rate};
}
