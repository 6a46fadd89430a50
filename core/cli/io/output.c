/* Writing results, to standard output and to files. */
#include "core/cli/io/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static bool fail_to_write(const char *name, spl_error *error) {
    /* A name that leads nowhere is the user's to fix. */
    const bool misnamed = errno == ENOENT || errno == ENOTDIR || errno == EISDIR;
    return cli_fail(error, misnamed ? SPL_BAD_INPUT : SPL_SYSTEM_ERROR, "%s: cannot write: %s",
                    name, strerror(errno));
}

bool cli_print(const cli_text *text, spl_error *error) {
    if (text->failed) {
        return cli_fail_memory(error);
    }
    return text->size == 0 || fwrite(text->bytes, text->size, 1, stdout) == 1 ||
           fail_to_write("standard output", error);
}

bool cli_flush(spl_error *error) {
    return fflush(stdout) == 0 || fail_to_write("standard output", error);
}

cli_exit cli_conclude(cli_text *text, cli_exit code) {
    spl_error error;
    const bool printed = cli_print(text, &error) && cli_flush(&error);
    cli_text_release(text);
    return printed ? code : cli_report(&error);
}

static bool write_all(int file, const cli_text *text) {
    for (size_t done = 0; done < text->size;) {
        const ssize_t written = write(file, text->bytes + done, text->size - done);
        if (written < 0) {
            return false;
        }
        done += (size_t)written;
    }
    return true;
}

/* Closes the file. If the work on it had failed, errno still says why. */
static bool close_after(int file, bool worked) {
    const int cause = errno;
    const bool closed = close(file) == 0;
    if (!worked) {
        errno = cause;
    }
    return worked && closed;
}

/* Writes a draft beside the file, and renames it once it is whole. `old` may be NULL. */
static bool replace(const char *path, const struct stat *old, const cli_text *text) {
    const char *slash = strrchr(path, '/');
    cli_text draft = {0};
    cli_putf(&draft, "%.*s.sparseplan-XXXXXX%c", slash ? (int)(slash + 1 - path) : 0, path, '\0');
    const int file = draft.failed ? -1 : mkstemp(draft.bytes);
    bool replaced = false;
    if (file >= 0) {
        const mode_t mask = umask(0);
        umask(mask);
        /* Some file systems have no modes, and the text is worth keeping there too. */
        (void)fchmod(file, old ? old->st_mode & 0777 : 0666 & ~mask);
        replaced = close_after(file, write_all(file, text) && fsync(file) == 0) &&
                   rename(draft.bytes, path) == 0;
    }
    const int cause = errno;
    if (file >= 0 && !replaced) {
        unlink(draft.bytes);
    }
    cli_text_release(&draft);
    errno = cause;
    return replaced;
}

static bool is_standard_output(const struct stat *file) {
    struct stat output;
    return fstat(STDOUT_FILENO, &output) == 0 && output.st_dev == file->st_dev &&
           output.st_ino == file->st_ino;
}

bool cli_save(const char *path, const cli_text *text, spl_error *error) {
    if (text->failed) {
        return cli_fail_memory(error);
    }
    struct stat old;
    if (stat(path, &old) != 0) {
        return replace(path, NULL, text) || fail_to_write(path, error);
    }
    if (is_standard_output(&old)) {
        return cli_print(text, error);
    }
    if (!S_ISREG(old.st_mode)) {
        const int file = open(path, O_WRONLY | O_CLOEXEC);
        return (file >= 0 && close_after(file, write_all(file, text))) ||
               fail_to_write(path, error);
    }
    /* A symbolic link stays one, and a read-only file stays as it is. */
    char *target = access(path, W_OK) == 0 ? realpath(path, NULL) : NULL;
    const bool saved = (target && replace(target, &old, text)) || fail_to_write(path, error);
    free(target);
    return saved;
}

bool cli_append(const char *path, const cli_text *text, spl_error *error) {
    if (text->failed) {
        return cli_fail_memory(error);
    }
    const int file = open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
    if (file < 0) {
        return fail_to_write(path, error);
    }
    const off_t end = lseek(file, 0, SEEK_END);
    const bool appended = write_all(file, text);
    const int cause = errno;
    if (!appended && ftruncate(file, end) != 0) {
        errno = cause; /* the first failure is the one to report */
    }
    return close_after(file, appended) || fail_to_write(path, error);
}
