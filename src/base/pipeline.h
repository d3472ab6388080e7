// A two-stage pipeline. Each item is run on a second thread, and then finished on the caller's, in
// order. Items are finished at fixed points, so results never depend on the threads' timing.
// If either stage gives up (see base/guard.h), the second thread is stopped, and then the caller's
// thread gives up for the same reason.
#pragma once

#include "base/guard.h"

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>

// The most items in flight, the one being filled included. The caller may reuse that many buffers
// in turn.
enum { PS_PIPELINE_DEPTH = 16 };

// Zero-initialise one, and set the fields before the gap.
struct ps_pipeline {
    void (*run)(void *context, void *item);
    void (*finish)(void *context, void *item);
    void *context;

    void *items[PS_PIPELINE_DEPTH];
    size_t pushed, finished;
    size_t offered, ran, awaited; // under the lock
    struct ps_failure failure;    // of the second thread, under the lock
    bool started, closing;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t changed;
};

// The buffer, of PS_PIPELINE_DEPTH, that is free for the next item.
static inline size_t ps_pipeline_slot(const struct ps_pipeline *pipeline)
{
    return pipeline->pushed % PS_PIPELINE_DEPTH;
}

// With `overlap`, it finishes only the item whose buffer is needed next. Without, it finishes all.
void ps_pipeline_push(struct ps_pipeline *pipeline, void *item, bool overlap);
void ps_pipeline_drain(struct ps_pipeline *pipeline);
// Items in flight are run, but not finished.
void ps_pipeline_close(struct ps_pipeline *pipeline);
