/* The tables of numbers that PCD and PLY files hold, as text or as bytes. */
#ifndef SPL_CLOUD_RECORDS_H
#define SPL_CLOUD_RECORDS_H

#include "plugins/sensors/cloud/index.h"
#include "plugins/sensors/cloud/stream.h"

/* In all of a file's header. */
enum { CLOUD_FIELD_LIMIT = 4096 };

typedef struct cloud_type {
    char kind;    /* 'F', 'I' or 'U', as in a PCD */
    uint8_t size; /* 1, 2, 4 or 8 bytes; a float has at least 4 */
} cloud_type;

typedef struct cloud_field {
    cloud_type type;
    cloud_type list_type; /* that of the count before a list; zeroed if it is not one */
    uint32_t count;       /* of numbers, if it is not a list */
    char name;            /* 'x', 'y', 'z', '_' for padding, or 0 */
} cloud_field;

typedef enum cloud_encoding { CLOUD_ASCII, CLOUD_LITTLE_ENDIAN, CLOUD_BIG_ENDIAN } cloud_encoding;

typedef struct cloud_table {
    const cloud_field *fields;
    size_t field_count;
    uint64_t count; /* of records */
    cloud_encoding encoding;
    const char *noun; /* for the records, in messages */
} cloud_table;

/* Where one coordinate of each point is, in memory. */
typedef struct cloud_column {
    const char *first;
    size_t stride;
    cloud_type type;
} cloud_column;

/* A field's `name`, from its name in a header. */
char cloud_field_name(const char *word, size_t length);

/* Checks that a table has x, y and z, and is not over the limit, and readies the index for it. */
bool cloud_table_begin(const cloud_table *table, const cloud_stream *stream, cloud_index *index);

/* Reads a table into the index, or passes over it if that is NULL. */
bool cloud_table_read(const cloud_table *table, cloud_stream *stream, cloud_index *index);

bool cloud_columns_read(const cloud_column columns[3], size_t count, bool is_big_endian,
                        spl_host *host, const spl_value *where, cloud_index *index);

/* Warns if the file holds more than blanks and zeros after its last table. */
bool cloud_check_rest(cloud_stream *stream, bool is_text);

#endif
