/* Reading whole files. */
#include "core/config/file.h"

#include "core/base/array.h"
#include "core/base/services.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PIPE_BUFFER = 65536, WRITER_WAIT_MS = 500 };

typedef struct reading {
    spl_host *host;
    const spl_value *where;
    const char *path;
    size_t limit;
    int descriptor;
    char *bytes;
    size_t count;
} reading;

static bool refuse(const reading *file, spl_status status, const char *cause) {
    return file->host->fail(file->host, status, file->where, "cannot read %s: %s", file->path,
                            cause);
}

static bool refuse_errno(const reading *file) {
    const int code = errno;
    char cause[128] = "";
    strerror_r(code, cause, sizeof cause);
    const bool system = code == ENOMEM || code == EMFILE || code == ENFILE || code == EIO;
    return refuse(file, system ? SPL_SYSTEM_ERROR : SPL_BAD_INPUT, cause);
}

bool spl_refuse_file_size(spl_host *host, const spl_value *where, const char *path, size_t limit) {
    return host->fail(host, SPL_BAD_INPUT, where, "%s is larger than the limit of %zu MB", path,
                      limit / SPL_MEGABYTE);
}

/* `room` exceeds the expected size, so that the end is seen without growing. */
static bool read_to_end(reading *file, size_t room) {
    for (;; room = 2 * room > file->limit ? file->limit + 1 : 2 * room) {
        char *bytes = file->host->resize(file->host, file->bytes, room, 1);
        if (!bytes) {
            return false;
        }
        file->bytes = bytes;
        while (file->count < room) {
            const ssize_t got = read(file->descriptor, bytes + file->count, room - file->count);
            if (got == 0) {
                bytes[file->count] = '\0';
                return true;
            }
            if (got < 0 && errno != EINTR) {
                return refuse_errno(file);
            }
            file->count += got > 0 ? (size_t)got : 0;
        }
        if (file->count > file->limit) {
            return spl_refuse_file_size(file->host, file->where, file->path, file->limit);
        }
    }
}

/* A pipe that nobody writes to reads as empty, rather than hanging. */
static bool read_pipe(reading *file) {
    struct pollfd writer = {.fd = file->descriptor, .events = POLLIN};
    poll(&writer, 1, WRITER_WAIT_MS);
    if (fcntl(file->descriptor, F_SETFL, 0) < 0) {
        return refuse_errno(file);
    }
    return read_to_end(file, PIPE_BUFFER) &&
           (file->count > 0 || refuse(file, SPL_BAD_INPUT, "nothing was written to this pipe"));
}

static bool read_opened(reading *file) {
    struct stat about;
    if (fstat(file->descriptor, &about) != 0) {
        return refuse_errno(file);
    }
    if (S_ISFIFO(about.st_mode)) {
        return read_pipe(file);
    }
    if (!S_ISREG(about.st_mode)) {
        return refuse(file, SPL_BAD_INPUT,
                      S_ISDIR(about.st_mode) ? "it is a directory" : "it is a device, not a file");
    }
    if ((uintmax_t)about.st_size > file->limit) {
        return spl_refuse_file_size(file->host, file->where, file->path, file->limit);
    }
    return read_to_end(file, (size_t)about.st_size + 1);
}

char *spl_read_file(spl_host *host, const spl_value *where, const char *path, size_t limit,
                    size_t *size) {
    reading file = {.host = host, .where = where, .path = path, .limit = limit};
    file.descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    if (file.descriptor < 0) {
        refuse_errno(&file);
        return NULL;
    }
    const bool whole = read_opened(&file);
    close(file.descriptor);
    if (!whole) {
        spl_free(host, file.bytes);
        return NULL;
    }
    *size = file.count;
    return file.bytes;
}
