/* The words of which the titles of columns are made. */
#include "core/cli/io/tables/vocabulary.h"

#include "core/base/angle.h"

#include <string.h>

static const struct entry {
    cli_word word;
    const char *spellings; /* a space follows each */
} ENTRIES[] = {
    {{CLI_WORD_START, 0}, "s start from src source origin init initial begin "},
    {{CLI_WORD_GOAL, 0}, "g t e goal to end target tgt dst dest destination final finish stop "},
    {{CLI_WORD_AXIS, 0}, "x "},
    {{CLI_WORD_AXIS, 1}, "y "},
    {{CLI_WORD_AXIS, 2}, "z "},
    {{CLI_WORD_AXIS, 3}, "w "},
    {{CLI_WORD_HEADING, 0}, "heading yaw hdg "},
    /* Beside psi, theta is the pitch and phi the roll. */
    {{CLI_WORD_HEADING, 1}, "psi \xCF\x88 rz "},
    {{CLI_WORD_HEADING, 2}, "theta th \xCE\xB8 "},
    {{CLI_WORD_HEADING, 3}, "phi \xCF\x86 angle ang "},
    {{CLI_WORD_QUATERNION, 0}, "q quat quaternion "},
    {{CLI_WORD_ROTATION, 3}, "orientation orient ori rotation rot "},
    {{CLI_WORD_VELOCITY, 0}, "v vel velocity speed linear dot "},
    {{CLI_WORD_OTHER, 0},
     "acc accel acceleration angular rate omega gyro force torque jerk roll pitch "
     "steer steering wheel slip cov covariance var variance std sigma err error "
     "d delta diff offset min max size scale "},
    {{CLI_WORD_FILLER, 0},
     "p pos position pose point pt coord coordinate location loc translation "
     "trans transform field state euler "},
    {{CLI_WORD_LABEL, 0},
     "id idx index no nr num number name label query trial run step seq frame "
     "time timestamp stamp date sec secs nsec nsecs nanosec unnamed "},
    {{CLI_WORD_ANGLE_UNIT, SPL_DEGREE}, "deg degs degree degrees \xC2\xB0 \xC2\xBA \xB0 "},
    {{CLI_WORD_ANGLE_UNIT, 1}, "rad rads radian radians "},
    {{CLI_WORD_ANGLE_UNIT, 1e-3}, "mrad "},
    {{CLI_WORD_ANGLE_UNIT, 0.9 * SPL_DEGREE}, "gon "},
    {{CLI_WORD_ANGLE_UNIT, 360 * SPL_DEGREE}, "rev revs turns "},
    {{CLI_WORD_METRE, 0}, "m metre metres meter meters "},
    {{CLI_WORD_LENGTH_UNIT, 0},
     "mm cm dm km um \xC2\xB5m millimetre millimetres millimeter millimeters "
     "centimetre centimetres centimeter centimeters kilometres kilometers "
     "in inch inches ft foot feet yd yards mi miles px pixel pixels cell cells "},
    {{CLI_WORD_PROSE, 0}, "and or the of is are then with for each "},
};

cli_word cli_look_up(const char *letters, size_t size) {
    for (size_t i = 0; i < sizeof ENTRIES / sizeof *ENTRIES; i++) {
        for (const char *word = ENTRIES[i].spellings; *word; word += strcspn(word, " ") + 1) {
            if (strncmp(word, letters, size) == 0 && word[size] == ' ') {
                return ENTRIES[i].word;
            }
        }
    }
    return (cli_word){CLI_WORD_UNKNOWN, 0};
}
