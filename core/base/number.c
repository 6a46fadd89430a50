/* Reading decimal numbers, whatever the locale. */
#include "core/base/number.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    EXACT_POWER = 22,  /* the largest power of ten that a double holds exactly */
    WORD_DIGITS = 19,  /* that fit in 64 bits */
    KEPT_DIGITS = 780, /* more than any midpoint between two doubles has */
    EXPONENT_CAP = 1000000000
};

/* The number is its digits, read as an integer, times ten to the `exponent`. */
typedef struct decimal {
    char digits[KEPT_DIGITS + 32]; /* with room for a sticky digit and an exponent */
    size_t count;
    uint64_t word; /* the digits' value, if there are at most WORD_DIGITS */
    int64_t exponent;
    bool inexact; /* digits that were not kept are not all 0 */
} decimal;

static bool at_digit(const char *text, const char *end) {
    return text < end && *text >= '0' && *text <= '9';
}

static const char *read_sign(const char *text, const char *end, bool *negative) {
    *negative = text < end && *text == '-';
    return text < end && (*text == '-' || *text == '+') ? text + 1 : text;
}

static const char *read_digits(const char *text, const char *end, decimal *number) {
    for (; at_digit(text, end); text++) {
        if (number->count == KEPT_DIGITS) {
            number->exponent++;
            number->inexact |= *text != '0';
        } else if (number->count > 0 || *text != '0') {
            number->digits[number->count++] = *text;
            number->word = 10 * number->word + (uint64_t)(*text - '0');
        }
    }
    return text;
}

static const char *read_exponent(const char *text, const char *end, decimal *number) {
    if (text == end || (*text != 'e' && *text != 'E')) {
        return text;
    }
    bool negative = false;
    const char *at = read_sign(text + 1, end, &negative);
    if (!at_digit(at, end)) {
        return text;
    }
    int64_t exponent = 0;
    for (; at_digit(at, end); at++) {
        exponent = exponent < EXPONENT_CAP ? 10 * exponent + (*at - '0') : exponent;
    }
    number->exponent += negative ? -exponent : exponent;
    return at;
}

static double nearest_double(decimal *number) {
    static const double powers[EXACT_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                   1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                   1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (number->count == 0) {
        return 0;
    }
    /* One operation on two exact doubles rounds correctly. */
    if (number->count <= WORD_DIGITS && number->word <= UINT64_C(1) << 53 &&
        llabs(number->exponent) <= EXACT_POWER) {
        const double power = powers[llabs(number->exponent)];
        return number->exponent < 0 ? (double)number->word / power : (double)number->word * power;
    }
    /* Without a decimal point, strtod() reads alike in every locale. */
    if (number->inexact) {
        number->digits[number->count++] = '1';
        number->exponent--;
    }
    snprintf(number->digits + number->count, sizeof number->digits - number->count, "e%lld",
             (long long)number->exponent);
    return strtod(number->digits, NULL);
}

const char *spl_parse_number(const char *text, const char *end, double *value) {
    decimal number;
    number.count = 0;
    number.word = 0;
    number.exponent = 0;
    number.inexact = false;

    bool negative = false;
    const char *whole = read_sign(text, end, &negative);
    const char *at = read_digits(whole, end, &number);
    bool has_digits = at > whole;
    if (at < end && *at == '.') {
        const char *fraction = at + 1;
        at = read_digits(fraction, end, &number);
        number.exponent -= at - fraction;
        has_digits |= at > fraction;
    }
    if (!has_digits) {
        return NULL;
    }
    at = read_exponent(at, end, &number);
    const double size = nearest_double(&number);
    if (isinf(size)) {
        return NULL;
    }
    *value = negative ? -size : size;
    return at;
}
