/* The words of which the titles of columns are made. */
#ifndef SPL_CLI_IO_TABLES_VOCABULARY_H
#define SPL_CLI_IO_TABLES_VOCABULARY_H

#include <stddef.h>

typedef enum cli_word_kind {
    CLI_WORD_UNKNOWN,
    CLI_WORD_START,
    CLI_WORD_GOAL,
    CLI_WORD_AXIS,       /* its value is 0 to 3, for x, y, z and w */
    CLI_WORD_HEADING,    /* its value is the less, the more surely it means that */
    CLI_WORD_QUATERNION, /* before an axis */
    CLI_WORD_ROTATION,   /* that, or by itself a heading */
    CLI_WORD_VELOCITY,
    CLI_WORD_OTHER,      /* makes it another quantity, as in steering_angle or x_error */
    CLI_WORD_FILLER,     /* adds nothing, as in pose.position.x */
    CLI_WORD_LABEL,      /* of a column that numbers, names or times the rows */
    CLI_WORD_ANGLE_UNIT, /* its value is its size in radians */
    CLI_WORD_METRE,
    CLI_WORD_LENGTH_UNIT, /* any other */
    CLI_WORD_PROSE        /* belongs in a sentence */
} cli_word_kind;

typedef struct cli_word {
    cli_word_kind kind;
    double value;
} cli_word;

/* `letters` are in lower case. */
cli_word cli_look_up(const char *letters, size_t size);

#endif
