/* The matcher for any processor. The compiler uses what vectors its target always has. */
#include <stdint.h>

#define LANES 16
#define KERNEL static inline

typedef uint8_t octets __attribute__((vector_size(LANES)));
typedef int16_t words __attribute__((vector_size(LANES)));

/* Not every processor shifts bytes. The masks drop what comes in from the next one. */
KERNEL octets shifted(octets lanes, int by) { return (octets)((words)lanes >> by); }

KERNEL octets count_in_nibbles(octets lanes) {
    lanes -= shifted(lanes, 1) & 0x55;
    return (lanes & 0x33) + (shifted(lanes, 2) & 0x33);
}

/* A full adder turns three bytes into ones and twos, which leaves two to count. */
KERNEL octets count_bits(octets a, octets b, octets c) {
    const octets twos = count_in_nibbles((a & b) | ((a ^ b) & c));
    const octets nibbles = count_in_nibbles(a ^ b ^ c) + twos + twos;
    return (nibbles & 15) + (shifted(nibbles, 4) & 15);
}

KERNEL words lesser(words a, words b) { return b ^ ((a ^ b) & (a < b)); }

#include "plugins/sensors/stereo/kernel.h"

void stereo_match_portable(const stereo_job *job, void *scratch, stereo_matches matches) {
    match_tile(job, scratch, matches);
}
