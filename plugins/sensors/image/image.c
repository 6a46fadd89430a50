/* Telling an image's format, and handing it to its decoder. */
#include "core/base/array.h"
#include "plugins/sensors/image/formats.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

/* In bytes: a file that is slow to read whole, and how much of its start should hold its header. */
enum { LARGE_FILE = 16 << 20, START_SIZE = 4096 };

typedef struct image_format {
    const char *signature;
    bool (*decode)(spl_image *image, spl_text *file);
} image_format;

static const image_format *format_of(const spl_text *file) {
    static const image_format formats[] = {
        {"P2", spl_image_from_netpbm},   {"P3", spl_image_from_netpbm},
        {"P5", spl_image_from_netpbm},   {"P6", spl_image_from_netpbm},
        {"\x89PNG", spl_image_from_png}, {"BM", spl_image_from_stb},
        {"GIF8", spl_image_from_stb},    {"\xFF\xD8\xFF", spl_image_from_stb}};
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        if (strncmp(file->at, formats[i].signature, strlen(formats[i].signature)) == 0) {
            return &formats[i];
        }
    }
    return NULL;
}

bool spl_image_begins(const spl_text *file) { return format_of(file) != NULL; }

/* A PGM is as large as its pixels, so the header of a large file is judged before all is read. */
static bool check_start(spl_host *host, const spl_value *where, const char *path) {
    struct stat about;
    if (stat(path, &about) != 0 || !S_ISREG(about.st_mode) || about.st_size < LARGE_FILE) {
        return true;
    }
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0) {
        return true;
    }
    char bytes[START_SIZE + 1] = "";
    const ssize_t size = read(descriptor, bytes, START_SIZE);
    close(descriptor);
    spl_text start = {host, where, path, bytes, bytes, bytes + (size > 0 ? size : 0), 1};
    return spl_image_check_netpbm(&start);
}

static bool load(spl_image *image, spl_host *host, const spl_value *where, const char *path,
                 bool is_depth) {
    *image = (spl_image){0};
    spl_text file;
    if (!check_start(host, where, path) || !spl_text_open(&file, host, where, path)) {
        return false;
    }
    if (!spl_image_begins(&file)) {
        spl_text_decode(&file); /* a plain PGM may have been through a text editor */
    }
    const image_format *format = format_of(&file);
    bool decoded = false;
    if (format) {
        decoded = format->decode(image, &file);
    } else if (is_depth && file.at[0] == 'P' && (file.at[1] == 'f' || file.at[1] == 'F')) {
        decoded = spl_image_from_pfm(image, &file);
    } else {
        spl_text_refuse(&file, is_depth ? "not a 16-bit PNG or PGM image, nor a PFM"
                                        : "not a PGM, PPM, PNG, BMP, GIF or JPEG image");
    }
    spl_free(host, file.bytes);
    return decoded;
}

bool spl_image_load(spl_image *image, spl_host *host, const spl_value *where, const char *path) {
    return load(image, host, where, path, false);
}

bool spl_image_load_depth(spl_image *image, spl_host *host, const spl_value *where,
                          const char *path) {
    return load(image, host, where, path, true);
}
