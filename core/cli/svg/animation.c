/* The moving parts of a drive's picture, in SMIL. */
#include "core/cli/svg/animation.h"

#include "core/cli/io/number.h"
#include "core/cli/svg/obstacles.h"
#include "core/cli/svg/robot.h"

#include <sparseplan/inspect.h>

#include <math.h>

/* A longer drive shows several replans in each frame. */
enum { FRAME_LIMIT = 240, KEYS_IN_FRAME = 4, TIME_DECIMALS = 4 };

/* The share of each loop in which the robot moves. In the rest, the end stays in view. */
#define MOVING_SHARE 0.88

static size_t frame_count(const svg_animation *animation) {
    return animation->count < FRAME_LIMIT ? animation->count : FRAME_LIMIT;
}

static size_t snapshot_of(const svg_animation *animation, size_t frame) {
    return frame * animation->count / frame_count(animation);
}

/* The state of the driven path at which a frame begins. After the last frame comes the end. */
static size_t state_of(const svg_picture *picture, size_t frame) {
    const svg_animation *animation = picture->animation;
    return frame < frame_count(animation)
               ? animation->snapshots[snapshot_of(animation, frame)].state
               : picture->result->state_count - 1;
}

static void put_time(cli_text *text, const char *before, const svg_animation *animation,
                     double frame) {
    cli_put(text, before);
    cli_put_rounded(text, MOVING_SHARE * frame / (double)frame_count(animation), TIME_DECIMALS);
}

/* Ends an animation element, within its last attribute. */
static void put_loop(cli_text *text, const svg_animation *animation) {
    cli_putf(text, "\" dur=\"%.0fs\" repeatCount=\"indefinite\"/>",
             fmin(4 + 0.15 * (double)animation->count, 24));
}

/* Opens a group that is seen from one frame on, or for that frame only. */
static void open_frame(cli_text *text, const svg_animation *animation, size_t frame, bool stays) {
    cli_putf(text,
             "<g%s><animate attributeName=\"visibility\" calcMode=\"discrete\" "
             "values=\"hidden;visible%s\" keyTimes=\"0",
             stays ? "" : " visibility=\"hidden\"", stays ? "" : ";hidden");
    put_time(text, ";", animation, (double)frame);
    if (!stays) {
        put_time(text, ";", animation, (double)frame + 1);
    }
    put_loop(text, animation);
}

/* Where the robot is, and which way it faces, partway through a frame. */
static svg_point pose_at(const svg_picture *picture, const svg_view *view, size_t key,
                         double *heading) {
    const spl_world_info *info = picture->setup->info;
    const size_t frame = key / KEYS_IN_FRAME;
    const size_t first = state_of(picture, frame);
    const double steps = (double)(state_of(picture, frame + 1) - first);
    double whole = 0;
    const double part = modf(steps * (double)(key % KEYS_IN_FRAME) / KEYS_IN_FRAME, &whole);
    const double *from = &picture->result->states[(first + (size_t)whole) * info->state_size];
    const svg_point a = svg_project(view, from);
    const svg_point b = part > 0 ? svg_project(view, from + info->state_size) : a;
    if (info->has_heading) {
        *heading += remainder(from[info->dimensions] - *heading, 2 * SVG_PI);
    }
    return (svg_point){a.x + part * (b.x - a.x), a.y + part * (b.y - a.y)};
}

/* Opens a group that moves with the robot, or one that turns with it. */
static void open_robot_group(cli_text *text, const svg_picture *picture, const svg_view *view,
                             bool turns) {
    const char *kind = turns ? "rotate" : "translate";
    const size_t last = frame_count(picture->animation) * KEYS_IN_FRAME;
    cli_text times = {0};
    cli_text values = {0};
    cli_text value = {0};
    double heading = 0;
    for (size_t key = 0; key <= last; key++) {
        const svg_point at = pose_at(picture, view, key, &heading);
        value.size = 0;
        if (turns) {
            svg_put_length(&value, "", svg_degrees(view, heading));
        } else {
            svg_put_point(&value, "", at);
        }
        cli_put_text(&values, &value);
        cli_put(&values, ";");
        put_time(&times, "", picture->animation, (double)key / KEYS_IN_FRAME);
        cli_put(&times, ";");
    }
    cli_putf(text, "<g transform=\"%s(", kind);
    cli_put_text(text, &value);
    cli_putf(text, ")\"><animateTransform attributeName=\"transform\" type=\"%s\" values=\"", kind);
    cli_put_text(text, &values);
    cli_put_text(text, &value);
    cli_put(text, "\" keyTimes=\"");
    cli_put_text(text, &times);
    cli_put(text, "1");
    put_loop(text, picture->animation);
    cli_text_release(&times);
    cli_text_release(&values);
    cli_text_release(&value);
}

void svg_put_range(cli_text *text, const svg_picture *picture, const svg_view *view) {
    open_robot_group(text, picture, view, false);
    svg_put_length(text, "<circle class=\"range\" fill=\"" SVG_SENSED "\" opacity=\"0.7\" r=\"",
                   fmin(picture->animation->range * view->scale, view->size.x + view->size.y));
    cli_put(text, "\"/></g>\n");
}

typedef struct reveal {
    cli_text *text;
    const svg_animation *animation;
    svg_obstacles obstacles;
    size_t frame;
    size_t shapes; /* so far */
} reveal;

static void finish_frame(reveal *self) {
    if (self->obstacles.plain.count + self->obstacles.faint.count > 0) {
        open_frame(self->text, self->animation, self->frame, true);
        svg_obstacles_finish(&self->obstacles, self->text);
        cli_put(self->text, "</g>\n");
    }
    self->frame++;
}

static void reveal_shape(void *context, const spl_shape *shape, const spl_piece *piece) {
    reveal *self = context;
    const svg_animation *animation = self->animation;
    while (self->frame + 1 < frame_count(animation) &&
           self->shapes >= animation->snapshots[snapshot_of(animation, self->frame)].perceived) {
        finish_frame(self);
    }
    self->shapes++;
    svg_obstacles_add(&self->obstacles, shape, piece);
}

bool svg_put_perceived(cli_text *text, const svg_picture *picture, const svg_view *view,
                       svg_section *section, spl_error *error) {
    reveal self = {.text = text,
                   .animation = picture->animation,
                   .obstacles = {.view = view, .section = section}};
    const spl_status status = spl_planner_inspect(picture->setup->planner, SPL_LAYER_PERCEIVED,
                                                  reveal_shape, &self, error);
    finish_frame(&self);
    return status == SPL_OK;
}

static void put_plan(cli_text *text, const svg_picture *picture, const svg_view *view,
                     size_t frame) {
    const svg_animation *animation = picture->animation;
    const spl_world_info *info = picture->setup->info;
    const size_t snapshot = snapshot_of(animation, frame);
    const size_t first = snapshot > 0 ? animation->snapshots[snapshot - 1].plan_end : 0;
    const size_t end = animation->snapshots[snapshot].plan_end;
    if (end > first) {
        const svg_track plan = {info, &animation->plans[first * info->state_size], NULL,
                                end - first};
        cli_text data = {0};
        svg_put_steps(&data, view, &plan, 0);
        open_frame(text, animation, frame, false);
        svg_put_path(text, "", &data);
        cli_put(text, "</g>");
    }
}

void svg_put_drive(cli_text *text, const svg_picture *picture, const svg_view *view) {
    const spl_world_info *info = picture->setup->info;
    const spl_result *result = picture->result;
    cli_put(text,
            "<g class=\"plans\" fill=\"none\" stroke=\"" SVG_GRAPH "\" stroke-width=\"2\">\n");
    for (size_t frame = 0; frame < frame_count(picture->animation); frame++) {
        put_plan(text, picture, view, frame);
    }
    cli_put(text, "</g>\n<g class=\"path\">\n");
    for (size_t frame = 0; frame < frame_count(picture->animation); frame++) {
        const size_t first = state_of(picture, frame);
        const size_t last = state_of(picture, frame + 1);
        if (last > first) {
            open_frame(text, picture->animation, frame + 1, true);
            svg_put_track(text, view,
                          &(svg_track){info, &result->states[first * info->state_size],
                                       &result->directions[first], last - first + 1});
            cli_put(text, "</g>");
        }
    }
    cli_put(text, "</g>\n<g class=\"robot\" fill=\"" SVG_PATH "\" stroke=\"" SVG_PATH "\">");
    open_robot_group(text, picture, view, false);
    if (info->has_heading) {
        open_robot_group(text, picture, view, true);
    }
    svg_put_robot(text, view, info, info->has_heading);
    cli_put(text, info->has_heading ? "</g></g></g>\n" : "</g></g>\n");
}
