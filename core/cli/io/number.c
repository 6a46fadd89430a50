/* Printing and reading numbers. */
#include "core/cli/io/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { NUMBER_SIZE = 32, LONGEST_NUMBER = 400 };

/* Between these, a double's whole part and its fraction each fit in 64 bits with room to work. */
static const double SMALLEST_FIXED = 0x1p-6;
static const double LARGEST_FIXED = 0x1p52;

/* Writes at least `width` digits, and gives their end. */
static char *write_digits(char *at, uint64_t value, int width) {
    char reversed[NUMBER_SIZE];
    int count = 0;
    do {
        reversed[count++] = (char)('0' + value % 10);
        value /= 10;
    } while (value > 0 || count < width);
    while (count > 0) {
        *at++ = reversed[--count];
    }
    return at;
}

/* Steele and White's free-format method, in fixed point: digits come until what is left over is
 * within half the gap to the neighbouring double. The gap below a power of two is narrower, but
 * those in this range end exactly, within six decimals. */
static char *write_fixed(char *at, double magnitude) {
    int exponent = 0;
    const uint64_t half_gaps = (uint64_t)(frexp(magnitude, &exponent) * 0x1p54);
    const int point = DBL_MANT_DIG + 1 - exponent;
    const uint64_t one = UINT64_C(1) << point;
    uint64_t rest = half_gaps & (one - 1);
    at = write_digits(at, half_gaps >> point, 1);
    if (rest == 0) {
        return at;
    }
    *at++ = '.';
    for (uint64_t slack = 10;; slack *= 10) {
        const uint64_t digit = rest * 10 >> point;
        rest = rest * 10 & (one - 1);
        if (rest < slack || one - rest < slack) {
            *at++ = (char)('0' + digit + (2 * rest > one));
            return at;
        }
        *at++ = (char)('0' + digit);
    }
}

static char *write_round_trip(char *at, double magnitude) {
    int length = 0;
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        length = snprintf(at, NUMBER_SIZE - 1, "%.*g", digits, magnitude);
        if (strtod(at, NULL) == magnitude) {
            break;
        }
    }
    return at + length;
}

void cli_put_number(cli_text *text, double value) {
    char *at = cli_text_room(text, NUMBER_SIZE);
    if (!at) {
        return;
    }
    if (value < 0) {
        *at++ = '-';
    }
    const double magnitude = fabs(value);
    const bool fixed = magnitude == 0 || (magnitude >= SMALLEST_FIXED && magnitude < LARGEST_FIXED);
    at = fixed ? write_fixed(at, magnitude) : write_round_trip(at, magnitude);
    text->size = (size_t)(at - text->bytes);
}

void cli_put_numbers(cli_text *text, const double *values, size_t count, const char *separator) {
    for (size_t i = 0; i < count; i++) {
        cli_put(text, i > 0 ? separator : "");
        cli_put_number(text, values[i]);
    }
}

void cli_put_rounded(cli_text *text, double value, int decimals) {
    uint64_t unit = 1;
    for (int i = 0; i < decimals; i++) {
        unit *= 10;
    }
    const double scaled = fabs(value) * (double)unit + 0.5;
    char *at = scaled < LARGEST_FIXED ? cli_text_room(text, NUMBER_SIZE) : NULL;
    if (!at) {
        cli_put_number(text, value);
        return;
    }
    const uint64_t units = (uint64_t)scaled;
    if (value < 0 && units > 0) {
        *at++ = '-';
    }
    at = write_digits(at, units / unit, 1);
    if (units % unit > 0) {
        *at++ = '.';
        at = write_digits(at, units % unit, decimals);
        while (at[-1] == '0') {
            at--;
        }
    }
    text->size = (size_t)(at - text->bytes);
}

void cli_put_count(cli_text *text, uint64_t count) {
    char *at = cli_text_room(text, NUMBER_SIZE);
    if (at) {
        text->size = (size_t)(write_digits(at, count, 1) - text->bytes);
    }
}

bool cli_parse_number(const char *bytes, size_t size, double *value) {
    char copy[LONGEST_NUMBER + 1];
    if (size == 0 || size > LONGEST_NUMBER) {
        return false;
    }
    memcpy(copy, bytes, size);
    copy[size] = '\0';
    char *end = NULL;
    *value = strtod(copy, &end);
    /* strtod() also takes hexadecimal, "nan" and "inf". */
    return end == copy + size && strspn(copy, "0123456789+-.eE") == size && isfinite(*value);
}
