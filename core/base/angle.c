/* Angles as people type them. */
#include "core/base/angle.h"

#include "core/base/number.h"

#include <string.h>

/* A full turn, as it is typed when rounded up. */
#define FULL_TURN 6.3

/* Compares ASCII letters in either case. strncasecmp() would follow the locale. */
static bool spells(const char *text, const char *word) {
    for (; *word; text++, word++) {
        if (*text != *word && (*word < 'a' || *word > 'z' || *text != *word - 'a' + 'A')) {
            return false;
        }
    }
    return true;
}

double spl_strip_angle_unit(const char *text, const char **end) {
    /* The signs are the degree's in UTF-8, the ordinal that is typed for it, and Latin-1's. */
    static const struct {
        const char *name;
        double size;
    } units[] = {{"deg", SPL_DEGREE},
                 {"degree", SPL_DEGREE},
                 {"degrees", SPL_DEGREE},
                 {"degs", SPL_DEGREE},
                 {"\xC2\xB0", SPL_DEGREE},
                 {"\xC2\xBA", SPL_DEGREE},
                 {"\xB0", SPL_DEGREE},
                 {"rad", 1},
                 {"radian", 1},
                 {"radians", 1}};
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        const size_t length = strlen(units[i].name);
        if ((size_t)(*end - text) >= length && spells(*end - length, units[i].name)) {
            *end -= length;
            while (*end > text && (*end)[-1] == ' ') {
                --*end;
            }
            return units[i].size;
        }
    }
    return 0;
}

bool spl_parse_angle(const char *text, const char *end, double *radians) {
    const double unit = spl_strip_angle_unit(text, &end);
    double number = 0;
    if (unit == 0 || spl_parse_number(text, end, &number) != end) {
        return false;
    }
    *radians = number * unit;
    return true;
}

bool spl_exceeds_full_turn(double radians) { return radians > FULL_TURN || radians < -FULL_TURN; }
