/* Threads that work through numbered items, whose outcomes come out in order. */
#include "core/cli/pool.h"

#include "core/cli/io/interrupt.h"

#include <pthread.h>
#include <stdlib.h>

/* How far the others may run ahead of one slow item, for each worker. */
enum { LEAD = 4096 };

typedef struct slot {
    cli_text output;
    bool done;
} slot;

typedef struct pool {
    const cli_work *work;
    pthread_mutex_t lock; /* guards all below */
    pthread_cond_t progress;
    slot *slots; /* a circular buffer of the items from `delivered` up to `begun` */
    size_t slot_count;
    size_t begun;
    size_t delivered;
    size_t workers;
    bool delivering; /* some worker is, and will see to any item that is done meanwhile */
    bool failed;
    spl_error *error;
} pool;

static bool claim(pool *self, size_t *item) {
    while (!self->failed && self->begun - self->delivered == self->slot_count) {
        pthread_cond_wait(&self->progress, &self->lock);
    }
    if (self->failed || self->begun == self->work->count || cli_interrupted()) {
        return false;
    }
    *item = self->begun++;
    return true;
}

static slot *slot_of(const pool *self, size_t item) {
    return &self->slots[item % self->slot_count];
}

/* Delivers all that is ready, without the lock. The worker keeps one buffer, as `recycled`. */
static void deliver_ready(pool *self, cli_text *recycled) {
    self->delivering = true;
    while (!self->failed && slot_of(self, self->delivered)->done) {
        const size_t item = self->delivered;
        slot *ready = slot_of(self, item);
        pthread_mutex_unlock(&self->lock);
        const bool taken =
            self->work->deliver(self->work->context, item, &ready->output, self->error);
        cli_text_release(recycled);
        *recycled = (cli_text){.bytes = ready->output.bytes, .capacity = ready->output.capacity};
        pthread_mutex_lock(&self->lock);
        *ready = (slot){0};
        self->failed = !taken;
        self->delivered++;
    }
    self->delivering = false;
    pthread_cond_broadcast(&self->progress);
}

static void *run_worker(void *shared) {
    pool *self = shared;
    cli_text output = {0};
    size_t item = 0;
    pthread_mutex_lock(&self->lock);
    const size_t worker = self->workers++;
    while (claim(self, &item)) {
        pthread_mutex_unlock(&self->lock);
        self->work->perform(self->work->context, worker, item, &output);
        pthread_mutex_lock(&self->lock);
        *slot_of(self, item) = (slot){.output = output, .done = true};
        output = (cli_text){0};
        if (!self->delivering) {
            deliver_ready(self, &output);
        }
    }
    pthread_mutex_unlock(&self->lock);
    cli_text_release(&output);
    return NULL;
}

bool cli_pool_run(const cli_work *work, spl_error *error) {
    const size_t workers = work->workers < work->count ? work->workers : work->count;
    pool self = {.work = work,
                 .lock = PTHREAD_MUTEX_INITIALIZER,
                 .progress = PTHREAD_COND_INITIALIZER,
                 .slot_count = workers > 1 ? workers * LEAD : 1,
                 .error = error};
    self.slots = calloc(self.slot_count, sizeof *self.slots);
    if (!self.slots) {
        return cli_fail_memory(error);
    }

    /* If the system grants fewer threads, those do all the work. */
    pthread_t threads[CLI_WORKER_LIMIT];
    size_t started = 0;
    while (started + 1 < workers && !pthread_create(&threads[started], NULL, run_worker, &self)) {
        started++;
    }
    run_worker(&self);
    while (started > 0) {
        pthread_join(threads[--started], NULL);
    }

    for (size_t item = self.delivered; item < self.begun; item++) {
        cli_text_release(&slot_of(&self, item)->output);
    }
    free(self.slots);
    return !self.failed;
}
