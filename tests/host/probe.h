/* The parts of a config that the host's tests share. */
#ifndef SPL_TESTS_HOST_PROBE_H
#define SPL_TESTS_HOST_PROBE_H

#define PROBE BUILD_DIR "/tests/host/.libs/probe.so"

/* Each is one line. */
#define EMPTY_WORLD "sensor: {plugin: line_intersection}\n"
#define POINT "model: {plugin: holonomic2d}\n"
#define CAR "model: {plugin: dubins}\n"

#endif
