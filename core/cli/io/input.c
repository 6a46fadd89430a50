/* Reading text files, however they are encoded. */
#include "core/cli/io/input.h"

#include "core/cli/io/interrupt.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHUNK_SIZE = 1 << 16 };

const char *cli_input_name(const char *path) {
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

/* The encoding, from a byte-order mark or the zeros around an ASCII letter; NULL for 8-bit text. */
static const char *wide_encoding(const cli_text *text) {
    const unsigned char *head = (const unsigned char *)text->bytes;
    if (text->size < 4) {
        return NULL;
    }
    if (head[0] == 0 && head[1] == 0) {
        return "UTF-32BE";
    }
    if (head[0] == 0 || (head[0] == 0xFE && head[1] == 0xFF)) {
        return "UTF-16BE";
    }
    if (head[1] == 0 || (head[0] == 0xFF && head[1] == 0xFE)) {
        return head[2] == 0 && head[3] == 0 ? "UTF-32LE" : "UTF-16LE";
    }
    return NULL;
}

static bool convert(const char *name, const char *encoding, cli_text *text, spl_error *error) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return cli_fail(error, SPL_SYSTEM_ERROR, "%s: cannot decode %s: %s", name, encoding,
                        strerror(errno));
    }
    cli_text narrow = {0};
    char *from = text->bytes;
    size_t unread = text->size;
    size_t room = unread + unread / 2;
    char *to = cli_text_room(&narrow, room);
    if (to) {
        iconv(converter, &from, &unread, &to, &room);
        narrow.size = (size_t)(to - narrow.bytes);
    }
    iconv_close(converter);
    cli_text_release(text);
    *text = narrow;
    if (text->failed) {
        return cli_fail_memory(error);
    }
    return unread == 0 ||
           cli_fail(error, SPL_BAD_INPUT, "%s: not text, or %s that is damaged", name, encoding);
}

/* Also drops a mark at the start of any line, as files that were joined have, and the Ctrl-Z with
 * which DOS ends a file. */
static void unify_lines(cli_text *text) {
    static const char mark[] = "\xEF\xBB\xBF";
    char *to = text->bytes;
    for (const char *from = text->bytes; *from; from++) {
        if (*from == '\r') {
            from += from[1] == '\r' && from[2] == '\n' ? 2 : from[1] == '\n';
            *to++ = '\n';
        } else if (*from == mark[0] && strncmp(from, mark, strlen(mark)) == 0) {
            from += strlen(mark) - 1;
        } else if (*from != '\x1A' || from[1]) {
            *to++ = *from;
        }
    }
    *to = '\0';
    text->size = (size_t)(to - text->bytes);
}

static bool decode(const char *name, const char *formats, cli_text *text, spl_error *error) {
    const char *encoding = wide_encoding(text);
    if (encoding && !convert(name, encoding, text, error)) {
        return false;
    }
    char *end = cli_text_room(text, 1);
    if (!end) {
        return cli_fail_memory(error);
    }
    *end = '\0';
    if (strlen(text->bytes) < text->size) {
        return cli_fail(error, SPL_BAD_INPUT, "%s: not a text file; save it as %s", name, formats);
    }
    unify_lines(text);
    return true;
}

static bool fail_to_read(const char *name, spl_error *error) {
    return cli_fail(error, SPL_BAD_INPUT, "%s: cannot read: %s", name, strerror(errno));
}

static bool read_all(int file, const char *name, size_t limit, cli_text *text, spl_error *error) {
    struct stat status;
    bool too_large = fstat(file, &status) == 0 && status.st_size > (off_t)limit;
    while (!too_large) {
        /* Unlike read(), poll() returns on Ctrl-C while a terminal or a pipe is silent. */
        (void)poll(&(struct pollfd){.fd = file, .events = POLLIN}, 1, -1);
        if (cli_interrupted()) {
            return cli_fail(error, SPL_CANCELLED, "cancelled while reading %s", name);
        }
        char *room = cli_text_room(text, CHUNK_SIZE);
        if (!room) {
            return cli_fail_memory(error);
        }
        const ssize_t size = read(file, room, CHUNK_SIZE);
        if (size <= 0) {
            return size == 0 || fail_to_read(name, error);
        }
        text->size += (size_t)size;
        too_large = text->size > limit;
    }
    return cli_fail(error, SPL_BAD_INPUT, "%s: larger than the limit of %zu MiB", name,
                    limit >> 20);
}

bool cli_read_text(const char *path, const cli_file_kind *kind, cli_text *text, spl_error *error) {
    const char *name = cli_input_name(path);
    const int file = name == path ? open(path, O_RDONLY | O_CLOEXEC) : dup(STDIN_FILENO);
    if (file < 0) {
        return fail_to_read(name, error);
    }
    const bool whole = read_all(file, name, kind->megabytes << 20, text, error);
    close(file);
    return whole && decode(name, kind->formats, text, error);
}
