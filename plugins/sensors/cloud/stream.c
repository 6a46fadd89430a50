/* Moving a window through a file. */
#include "plugins/sensors/cloud/stream.h"

#include "core/base/array.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { WINDOW_SIZE = 2 * CLOUD_RECORD_LIMIT };

/* Moves what has not been taken to the start of the window, and fills the rest. */
static void refill(cloud_stream *stream) {
    spl_text *text = &stream->text;
    size_t held = (size_t)(text->end - text->at);
    memmove(text->bytes, text->at, held);
    while (held < WINDOW_SIZE && stream->unread > 0) {
        const size_t room = WINDOW_SIZE - held;
        const ssize_t got = read(stream->descriptor, text->bytes + held,
                                 room < stream->unread ? room : (size_t)stream->unread);
        if (got > 0) {
            held += (size_t)got;
            stream->unread -= (uint64_t)got;
        } else if (got == 0) {
            stream->unread = 0;
        } else if (errno != EINTR) {
            char cause[128] = "";
            strerror_r(errno, cause, sizeof cause);
            text->host->fail(text->host, SPL_SYSTEM_ERROR, text->where, "cannot read %s: %s",
                             text->path, cause);
            stream->has_failed = true;
            stream->unread = 0;
        }
    }
    text->at = text->bytes;
    text->end = text->bytes + held;
    *text->end = 0;
}

static bool open_window(cloud_stream *stream, spl_host *host, const spl_value *file) {
    struct stat about;
    if (stat(file->text, &about) != 0 || !S_ISREG(about.st_mode) || about.st_size <= WINDOW_SIZE) {
        return false;
    }
    stream->descriptor = open(file->text, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    char mark[2] = "";
    if (stream->descriptor < 0 || pread(stream->descriptor, mark, 2, 0) != 2 ||
        memchr("\xFF\xFE", mark[0], 3) || mark[1] == 0) {
        return false; /* it may be UTF-16 */
    }
    char *bytes = host->resize(host, NULL, WINDOW_SIZE + 1, 1);
    stream->text = (spl_text){host, file, file->text, bytes, bytes, bytes, 1};
    stream->unread = (uint64_t)about.st_size;
    stream->has_failed = !bytes;
    if (bytes) {
        refill(stream);
    }
    return true;
}

/* The host reads whole whatever is not a large, plain file, or says why it cannot. */
bool cloud_stream_open(cloud_stream *stream, spl_host *host, const spl_value *file) {
    *stream = (cloud_stream){.descriptor = -1};
    if (!open_window(stream, host, file)) {
        stream->has_failed = !spl_text_open(&stream->text, host, file, file->text);
    }
    if (!stream->has_failed) {
        spl_text_decode(&stream->text);
    }
    return !stream->has_failed;
}

void cloud_stream_close(cloud_stream *stream) {
    if (stream->descriptor >= 0) {
        close(stream->descriptor);
    }
    spl_free(stream->text.host, stream->text.bytes);
}

bool cloud_stream_need(cloud_stream *stream, size_t size) {
    if ((size_t)(stream->text.end - stream->text.at) < size && stream->unread > 0) {
        refill(stream);
    }
    return (size_t)(stream->text.end - stream->text.at) >= size;
}

bool cloud_stream_take(cloud_stream *stream, void *to, uint64_t size) {
    if (size > cloud_stream_left(stream)) {
        return false;
    }
    while (size > 0 && cloud_stream_need(stream, 1)) {
        const size_t held = (size_t)(stream->text.end - stream->text.at);
        const size_t part = held < size ? held : (size_t)size;
        if (to) {
            to = (char *)memcpy(to, stream->text.at, part) + part;
        }
        stream->text.at += part;
        size -= part;
    }
    return size == 0;
}

bool cloud_stream_line(cloud_stream *stream) {
    spl_text *text = &stream->text;
    for (;; cloud_stream_end_line(stream)) {
        /* With a byte more, both of a CR LF are there. */
        cloud_stream_need(stream, CLOUD_RECORD_LIMIT + 2);
        stream->line_end = text->at + strcspn(text->at, "\r\n");
        if (stream->line_end - text->at > CLOUD_RECORD_LIMIT) {
            stream->has_failed = true;
            return spl_text_refuse_line(text, "the line is over the limit of %d bytes",
                                        CLOUD_RECORD_LIMIT);
        }
        if (*text->at == 0) {
            return false; /* some writers pad a file with zeros */
        }
        if (!spl_text_ends_line(text)) {
            return true;
        }
    }
}

void cloud_stream_end_line(cloud_stream *stream) {
    spl_text *text = &stream->text;
    text->at = stream->line_end;
    if (*text->at) {
        spl_text_skip_line(text);
    }
}

size_t cloud_stream_word(cloud_stream *stream, const char **word) {
    spl_text *text = &stream->text;
    const bool is_over = spl_text_ends_line(text);
    *word = text->at;
    while (!is_over && text->at < stream->line_end && *text->at != ' ' && *text->at != '\t') {
        text->at++;
    }
    return (size_t)(text->at - *word);
}
