/* The measurements of bench/run that a shell cannot make.
 *
 *   probe process N COMMAND...   the median milliseconds and the peak megabytes of N runs
 *   probe stop CONFIG            the most milliseconds by which a query outlasts a time limit, and
 *                                the same for a cancellation
 *   probe load CONFIG            the milliseconds of processor time that loading takes
 *   probe terrain SIDE           a binary PCD of SIDE x SIDE points on hills, about 5 cm apart
 */
#include <sparseplan/sparseplan.h>

#include <fcntl.h>
#include <math.h>
#include <pthread.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

extern char **environ;

enum { RUN_LIMIT = 1000 };

/* When queries are stopped, in milliseconds. */
static const long DELAYS[] = {1, 2, 5, 10, 20, 50, 100, 200, 500};

static double now_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return 1e3 * (double)now.tv_sec + 1e-6 * (double)now.tv_nsec;
}

static int refuse(const char *cause) {
    (void)fprintf(stderr, "probe: %s\n", cause);
    return EXIT_FAILURE;
}

/* A command that says there is no path, or that reaches a limit, has still done its work. */
static bool run_quietly(char *const *command) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    pid_t child = 0;
    int status = 0;
    const bool ran = posix_spawnp(&child, command[0], &actions, NULL, command, environ) == 0 &&
                     waitpid(child, &status, 0) == child;
    posix_spawn_file_actions_destroy(&actions);
    return ran && WIFEXITED(status) && WEXITSTATUS(status) != 2 && WEXITSTATUS(status) < 4;
}

static int time_process(long runs, char *const *command) {
    double times[RUN_LIMIT]; /* kept in order */
    if (runs < 1 || runs > RUN_LIMIT) {
        return refuse("the number of runs is out of range");
    }
    for (long run = 0; run < runs; run++) {
        const double began = now_ms();
        if (!run_quietly(command)) {
            return refuse("the command failed");
        }
        const double ms = now_ms() - began;
        long place = run;
        for (; place > 0 && times[place - 1] > ms; place--) {
            times[place] = times[place - 1];
        }
        times[place] = ms;
    }
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    printf("%g %g\n", times[runs / 2], (double)usage.ru_maxrss / 1024);
    return EXIT_SUCCESS;
}

typedef struct canceller {
    spl_planner *planner;
    long delay;
    double cancelled; /* when */
} canceller;

static void *cancel_later(void *context) {
    canceller *self = context;
    nanosleep(&(struct timespec){.tv_nsec = self->delay * 1000000}, NULL);
    self->cancelled = now_ms();
    spl_planner_cancel(self->planner);
    return NULL;
}

/* How late a query stops; NaN if it ends in another way. */
static double time_one_stop(spl_planner *planner, long delay, bool cancel) {
    canceller other = {.planner = planner, .delay = delay};
    pthread_t thread;
    if (cancel && pthread_create(&thread, NULL, cancel_later, &other) != 0) {
        return NAN;
    }
    const double began = now_ms();
    const spl_status status = spl_planner_plan(planner)->status;
    const double ended = now_ms();
    if (cancel) {
        pthread_join(thread, NULL);
        return status == SPL_CANCELLED ? ended - other.cancelled : NAN;
    }
    return status == SPL_TIME_LIMIT ? ended - began - (double)delay : NAN;
}

static bool worst_stop(spl_config *config, bool cancel, double *worst, spl_error *error) {
    *worst = NAN;
    bool ok = true;
    for (size_t i = 0; ok && i < sizeof DELAYS / sizeof *DELAYS; i++) {
        char limit[32];
        (void)snprintf(limit, sizeof limit, "%g", cancel ? 10 : (double)DELAYS[i] / 1000);
        spl_world *world = NULL;
        spl_planner *planner = NULL;
        ok = spl_config_set(config, "planner.time_limit", limit, error) == SPL_OK &&
             spl_world_create(config, &world, error) == SPL_OK &&
             spl_planner_create(world, &planner, error) == SPL_OK;
        if (ok) {
            *worst = fmax(*worst, time_one_stop(planner, DELAYS[i], cancel));
        }
        spl_planner_destroy(planner);
        spl_world_destroy(world);
    }
    return ok;
}

static int time_stops(const char *path) {
    spl_config *config = NULL;
    spl_error error;
    double limited = 0;
    double cancelled = 0;
    const bool ok = spl_config_load(path, &config, &error) == SPL_OK &&
                    worst_stop(config, false, &limited, &error) &&
                    worst_stop(config, true, &cancelled, &error);
    spl_config_destroy(config);
    if (!ok || isnan(limited) || isnan(cancelled)) {
        return refuse(ok ? "the query was over before it could be stopped" : error.message);
    }
    printf("%g %g\n", limited, cancelled);
    return EXIT_SUCCESS;
}

static int time_load(const char *path) {
    spl_config *config = NULL;
    spl_world *world = NULL;
    spl_error error;
    const clock_t began = clock();
    const bool ok = spl_config_load(path, &config, &error) == SPL_OK &&
                    spl_world_create(config, &world, &error) == SPL_OK;
    printf("%g\n", 1e3 * (double)(clock() - began) / CLOCKS_PER_SEC);
    spl_world_destroy(world);
    spl_config_destroy(config);
    return ok ? EXIT_SUCCESS : refuse(error.message);
}

/* The points come row by row, as a scanner gives them. */
static int write_terrain(long side) {
    printf("FIELDS x y z\nPOINTS %ld\nDATA binary\n", side * side);
    for (long row = 0; row < side; row++) {
        for (long column = 0; column < side; column++) {
            const double x = 0.05 * (double)column + 0.02 * sin((double)(row * column));
            const double y = 0.05 * (double)row + 0.02 * cos((double)(row * column));
            const float point[3] = {(float)x, (float)y, (float)(3 * sin(x / 7) * cos(y / 5))};
            if (fwrite(point, sizeof point, 1, stdout) != 1) {
                return refuse("cannot write the points");
            }
        }
    }
    return EXIT_SUCCESS;
}

int main(int argc, char **argv) {
    if (argc > 3 && strcmp(argv[1], "process") == 0) {
        return time_process(strtol(argv[2], NULL, 10), argv + 3);
    }
    if (argc == 3 && strcmp(argv[1], "stop") == 0) {
        return time_stops(argv[2]);
    }
    if (argc == 3 && strcmp(argv[1], "load") == 0) {
        return time_load(argv[2]);
    }
    if (argc == 3 && strcmp(argv[1], "terrain") == 0) {
        return write_terrain(strtol(argv[2], NULL, 10));
    }
    return refuse("usage: probe process N COMMAND... | stop CONFIG | load CONFIG | terrain SIDE");
}
