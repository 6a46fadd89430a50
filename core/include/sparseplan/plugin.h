/* What every plugin has in common: its entry point, its parameters, and the host's services.
 *
 * A plugin is a shared object that exports one function, spl_plugin_entry(), and links to nothing
 * of sparseplan's. Tables and the structs that begin with `size` only ever grow at the end; every
 * other struct is fixed for the life of its ABI version.
 *
 * A callback that returns bool returns false after a failure, whose cause the host already has:
 * from fail(), or from the host service that failed.
 */
#ifndef SPARSEPLAN_PLUGIN_H
#define SPARSEPLAN_PLUGIN_H

#include <sparseplan/status.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum spl_value_kind {
    SPL_VALUE_NULL = 0,
    SPL_VALUE_TEXT = 1,
    SPL_VALUE_NUMBER = 2,  /* finite, in `number` */
    SPL_VALUE_BOOLEAN = 3, /* 0 or 1 in `number` */
    SPL_VALUE_LIST = 4,    /* `count` items */
    SPL_VALUE_MAP = 5,     /* `count` pairs: items[2 * i] is a key and items[2 * i + 1] its value */
    SPL_VALUE_MEMORY = 6   /* `count` bytes at `text`, lent by the embedding program */
} spl_value_kind;

/* A node of a YAML document. The host owns it, and knows the file and key that it came from. */
typedef struct spl_value {
    uint32_t kind; /* an spl_value_kind */
    uint32_t count;
    uint32_t line; /* from 1; 0 if it came from no file */
    uint32_t column;
    double number;
    const char *text; /* any scalar as it was written, in UTF-8 */
    const struct spl_value *items;
} spl_value;

typedef enum spl_param_type {
    SPL_PARAM_NUMBER = 0,  /* within min and max */
    SPL_PARAM_INTEGER = 1, /* within min and max */
    SPL_PARAM_BOOLEAN = 2,
    SPL_PARAM_TEXT = 3,
    SPL_PARAM_CHOICE = 4,  /* one of `choices`, whose index arrives in `number` */
    SPL_PARAM_PATH = 5,    /* arrives in `text`, resolved against the file that names it */
    SPL_PARAM_NUMBERS = 6, /* a list of between min and max numbers */
    SPL_PARAM_LIST = 7,    /* a list of at most max items, if that is above 0, unchecked */
    SPL_PARAM_MEMORY = 8   /* see spl_config_attach() */
} spl_param_type;

enum {
    SPL_PARAM_REQUIRED = 1,
    SPL_PARAM_ABOVE_MIN = 2 /* `min` itself is out of range */
};

/* The one declaration from which the core validates a key and prints its help. */
typedef struct spl_param {
    const char *name;
    uint32_t type;        /* an spl_param_type */
    uint32_t flags;       /* SPL_PARAM_REQUIRED and SPL_PARAM_ABOVE_MIN */
    const char *fallback; /* the default, as YAML; NULL if there is none */
    double min;
    double max;
    const char *choices; /* separated by '|' */
    const char *unit;
    const char *help;
} spl_param;

/* The core's services. A host belongs to the object that it was given with: it lasts as long, and
 * may be called only from within that object's callbacks. */
typedef struct spl_host spl_host;
struct spl_host {
    size_t size;

    /* Like realloc(), and like free() when `count` is 0. It counts toward the memory limit. On
     * failure it returns NULL and leaves `block` as it was. */
    void *(*resize)(spl_host *host, void *block, size_t count, size_t item_size);

    /* Records why the callback fails, and returns false. `where`, if not NULL, puts the value's
     * file, line, column and key before the message. Only the first failure is kept. */
    bool (*fail)(spl_host *host, spl_status status, const spl_value *where, const char *format, ...)
        SPL_PRINTF(4, 5);

    /* Tells the user of something doubtful that does not stop the work. */
    void (*warn)(spl_host *host, const spl_value *where, const char *format, ...) SPL_PRINTF(3, 4);

    /* Whether a limit, a cancellation or a failure has ended the work, so that the callback should
     * fail now. Ask at least once a millisecond. */
    bool (*should_stop)(spl_host *host);

    /* The next three serve create(). Each returns NULL on failure, and blames `where`. */

    /* The path that the text `where` names, resolved against its file. Valid during create(). */
    const char *(*resolve)(spl_host *host, const spl_value *where);

    /* The bytes of a file and a NUL after them, to be released with resize(). */
    void *(*read_file)(spl_host *host, const spl_value *where, const char *path, size_t *size);

    /* The one document of a YAML file. Valid during create(). */
    const spl_value *(*read_yaml)(spl_host *host, const spl_value *where, const char *path);
};

typedef enum spl_plugin_kind {
    SPL_PLUGIN_MODEL = 1,
    SPL_PLUGIN_SEARCHER = 2,
    SPL_PLUGIN_SENSOR = 3
} spl_plugin_kind;

/* The first member of each kind's table. */
typedef struct spl_plugin {
    size_t size;   /* of the whole table */
    uint32_t abi;  /* SPL_MODEL_ABI, SPL_SEARCHER_ABI or SPL_SENSOR_ABI */
    uint32_t kind; /* an spl_plugin_kind */
    const char *name;
    const char *summary; /* one line */
    const spl_param *params;
    size_t param_count;

    /* Makes the instance, once for each config. `params` holds the validated values in the order
     * of their declaration, with NULL for one that has neither a value nor a default; they are
     * valid during the call. The instance is read-only afterwards, as threads share it. After a
     * failure destroy() is still called, if `*self` was set.
     *
     * Both may be NULL, and `self` is then NULL in every callback. */
    bool (*create)(spl_host *host, const spl_value *const *params, void **self);
    void (*destroy)(spl_host *host, void *self);
} spl_plugin;

/* The one symbol that a plugin exports. The table is constant. */
SPL_EXPORT const spl_plugin *spl_plugin_entry(void);

#endif
