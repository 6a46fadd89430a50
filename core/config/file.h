/* Reading whole files. */
#ifndef SPL_CONFIG_FILE_H
#define SPL_CONFIG_FILE_H

#include <sparseplan/plugin.h>

/* The bytes of a file or pipe and a NUL after them, in the host's memory. It fails at `where`, and
 * returns NULL, for anything else or for more than `limit` bytes. */
char *spl_read_file(spl_host *host, const spl_value *where, const char *path, size_t limit,
                    size_t *size);

/* Says that the file has more than `limit` bytes, and returns false. */
bool spl_refuse_file_size(spl_host *host, const spl_value *where, const char *path, size_t limit);

#endif
