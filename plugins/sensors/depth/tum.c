/* A TUM folder lists its images in depth.txt and its poses in groundtruth.txt, each by its own
 * times, in seconds. */
#include "plugins/sensors/depth/tum.h"

#include "plugins/sensors/camera/frames.h"
#include "plugins/sensors/input/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* In seconds. Poses farther apart than the first are a break in the tracking. An image within a
 * break takes the pose at its edge only if that is as near as TUM's own tools ask. */
#define LONGEST_GAP 0.25
#define NEAR_IN_TIME 0.02

enum { PATH_SIZE = 4096 };

typedef struct timed_pose {
    double time;
    size_t line;
    double numbers[7];
} timed_pose;

typedef SPL_ARRAY(timed_pose) trajectory;

static bool join(char path[PATH_SIZE], spl_host *host, const spl_value *folder, const char *name,
                 size_t length) {
    const bool is_absolute = name[0] == '/';
    if (strlen(folder->text) + 1 + length >= PATH_SIZE) {
        return host->fail(host, SPL_BAD_INPUT, folder, "a path in it is over the limit of %d bytes",
                          PATH_SIZE - 1);
    }
    return snprintf(path, PATH_SIZE, "%s%s%.*s", is_absolute ? "" : folder->text,
                    is_absolute ? "" : "/", (int)length, name) > 0;
}

static bool open_list(spl_text *text, char path[PATH_SIZE], spl_host *host, const spl_value *folder,
                      const char *name) {
    if (!join(path, host, folder, name, strlen(name)) || !spl_text_open(text, host, folder, path)) {
        return false;
    }
    spl_text_decode(text);
    return true;
}

static int by_time(const void *a, const void *b) {
    const timed_pose *first = a;
    const timed_pose *second = b;
    return first->time != second->time
               ? (first->time > second->time ? 1 : -1)
               : (first->line > second->line) - (first->line < second->line);
}

static bool read_poses(trajectory *poses, spl_text *text) {
    while (spl_text_next(text)) {
        timed_pose read = {.line = text->line};
        bool is_whole = spl_text_number(text, &read.time);
        for (size_t i = 0; i < 7; i++) {
            is_whole = is_whole && spl_text_number(text, &read.numbers[i]);
        }
        if (!is_whole || !spl_text_ends_line(text)) {
            return spl_text_refuse_line(text, "%sexpected 8 numbers: time tx ty tz qx qy qz qw",
                                        text->at == text->end ? "the file is cut off: " : "");
        }
        spl_pose pose;
        const char *fault = spl_pose_set(&pose, read.numbers);
        timed_pose *kept = fault ? NULL : SPL_PUSH(text->host, poses);
        if (!kept) {
            return fault ? spl_text_refuse_line(text, "%s", fault) : false;
        }
        memcpy(read.numbers + 3, pose.rotation, sizeof pose.rotation);
        *kept = read;
    }
    if (poses->count == 0) {
        spl_text_refuse(text, "there is no pose in it");
        return false;
    }
    qsort(poses->items, poses->count, sizeof *poses->items, by_time);
    return true;
}

/* Moves straight, and turns the short way at a steady rate. */
static void interpolate(const double *from, const double *to, double share, double numbers[7]) {
    const double cosine = from[3] * to[3] + from[4] * to[4] + from[5] * to[5] + from[6] * to[6];
    const double angle = acos(fmin(fabs(cosine), 1));
    const double before = angle > 0 ? sin((1 - share) * angle) / sin(angle) : 1;
    const double after = angle > 0 ? copysign(sin(share * angle) / sin(angle), cosine) : 0;
    for (size_t i = 0; i < 7; i++) {
        numbers[i] = i < 3 ? from[i] + share * (to[i] - from[i]) : before * from[i] + after * to[i];
    }
}

/* False if the camera's pose is not known at that time. */
static bool pose_at(const trajectory *poses, double time, spl_pose *pose) {
    size_t low = 0; /* the last pose that is no later, or else the first */
    for (size_t high = poses->count; high - low > 1;) {
        const size_t middle = (low + high) / 2;
        *(poses->items[middle].time <= time ? &low : &high) = middle;
    }
    const timed_pose *before = &poses->items[low];
    const timed_pose *after = low + 1 < poses->count ? before + 1 : before;
    if (before->time < time && time < after->time && after->time - before->time <= LONGEST_GAP) {
        double numbers[7];
        interpolate(before->numbers, after->numbers,
                    (time - before->time) / (after->time - before->time), numbers);
        return !spl_pose_set(pose, numbers);
    }
    const timed_pose *nearer =
        fabs(time - before->time) <= fabs(after->time - time) ? before : after;
    return fabs(nearer->time - time) <= NEAR_IN_TIME && !spl_pose_set(pose, nearer->numbers);
}

/* The rest of the line, which may have blanks within it. */
static bool read_path(spl_text *text, char path[PATH_SIZE]) {
    const char *name = text->at;
    size_t length = strcspn(name, "\r\n");
    while (length > 0 && (name[length - 1] == ' ' || name[length - 1] == '\t')) {
        length--;
    }
    return join(path, text->host, text->where, name, length);
}

static bool read_images(spl_rig *rig, spl_text *text, const trajectory *poses, size_t every) {
    size_t listed = 0;
    size_t posed = 0;
    for (; spl_text_next(text); spl_text_skip_line(text), listed++) {
        double time = 0;
        if (!spl_text_number(text, &time) || spl_text_ends_line(text)) {
            return spl_text_refuse_line(text, "%sexpected a time and an image's file",
                                        text->at == text->end ? "the file is cut off: " : "");
        }
        spl_pose pose;
        char path[PATH_SIZE];
        if (pose_at(poses, time, &pose) && posed++ % every == 0 &&
            !(read_path(text, path) &&
              spl_frames_load(rig, text->host, &pose, (const char *const[2]){path},
                              (const spl_value *const[2]){text->where}))) {
            return false;
        }
    }
    if (posed == 0) {
        return spl_text_refuse(text, listed ? "no image has a pose near its time in groundtruth.txt"
                                            : "there is no image in it");
    }
    if (posed < listed) {
        text->host->warn(text->host, text->where,
                         "%s: %zu of %zu images have no pose near their time, and are left out",
                         text->path, listed - posed, listed);
    }
    return true;
}

bool depth_load_tum(spl_rig *rig, spl_host *host, const spl_value *folder, size_t every) {
    char paths[2][PATH_SIZE];
    spl_text images = {0};
    spl_text truth = {0};
    trajectory poses = {0};
    const bool loaded = open_list(&images, paths[0], host, folder, "depth.txt") &&
                        open_list(&truth, paths[1], host, folder, "groundtruth.txt") &&
                        read_poses(&poses, &truth) && read_images(rig, &images, &poses, every);
    SPL_RELEASE(host, &poses);
    spl_free(host, images.bytes);
    spl_free(host, truth.bytes);
    return loaded;
}
