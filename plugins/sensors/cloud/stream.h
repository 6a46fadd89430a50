/* A cloud's file, read through a small window, so that it is never in memory whole. */
#ifndef SPL_CLOUD_STREAM_H
#define SPL_CLOUD_STREAM_H

#include "plugins/sensors/input/text.h"

/* In bytes: the most that a line or a record may take. */
enum { CLOUD_RECORD_LIMIT = 1 << 17 };

typedef struct cloud_stream {
    spl_text text;   /* the window. What is between `at` and `end` has not been taken. */
    int descriptor;  /* -1 if the window is the whole file */
    uint64_t unread; /* bytes of the file beyond the window */
    char *line_end;  /* that of the current line */
    bool has_failed; /* the host has the cause */
} cloud_stream;

/* Close it even if this fails. */
bool cloud_stream_open(cloud_stream *stream, spl_host *host, const spl_value *file);
void cloud_stream_close(cloud_stream *stream);

/* The bytes that have not been taken. */
static inline uint64_t cloud_stream_left(const cloud_stream *stream) {
    return stream->unread + (uint64_t)(stream->text.end - stream->text.at);
}

/* Brings the next `size` bytes, at most CLOUD_RECORD_LIMIT, into the window. False if there are
 * fewer. */
bool cloud_stream_need(cloud_stream *stream, size_t size);

/* Takes bytes, and copies them unless `to` is NULL. False if there are fewer. */
bool cloud_stream_take(cloud_stream *stream, void *to, uint64_t size);

/* Goes to the first word of the next line that is not blank or a `#` comment, and brings that whole
 * line into the window. False if there is none. Leave it by cloud_stream_end_line(). */
bool cloud_stream_line(cloud_stream *stream);
void cloud_stream_end_line(cloud_stream *stream);

/* Takes the next word of the line, and gives its length, which is 0 at the end. */
size_t cloud_stream_word(cloud_stream *stream, const char **word);

#endif
