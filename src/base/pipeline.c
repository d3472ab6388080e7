#include "base/pipeline.h"
#include "base/memory.h"

static void run_item(const struct ps_pipeline *pipeline, void *item, struct ps_failure *failure)
{
    PS_GUARD(failure, );
    pipeline->run(pipeline->context, item);
}

// After a failure it only counts the items, so that the caller is never left waiting.
static void *work(void *argument)
{
    struct ps_pipeline *pipeline = argument;
    struct ps_failure failure = {0};
    pthread_mutex_lock(&pipeline->lock);
    while (pipeline->ran < pipeline->offered || !pipeline->closing) {
        if (pipeline->ran == pipeline->offered) {
            pthread_cond_wait(&pipeline->changed, &pipeline->lock);
            continue;
        }
        void *item = pipeline->items[pipeline->ran % PS_PIPELINE_DEPTH];
        pthread_mutex_unlock(&pipeline->lock);
        if (!failure.code)
            run_item(pipeline, item, &failure);
        pthread_mutex_lock(&pipeline->lock);
        if (failure.code)
            pipeline->failure = failure;
        if (++pipeline->ran == pipeline->awaited)
            pthread_cond_signal(&pipeline->changed);
    }
    pthread_mutex_unlock(&pipeline->lock);
    return NULL;
}

static void start(struct ps_pipeline *pipeline)
{
    pipeline->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    pipeline->changed = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    pipeline->offered = pipeline->ran = pipeline->pushed;
    pipeline->started = pthread_create(&pipeline->thread, NULL, work, pipeline) == 0;
}

static void finish_item(const struct ps_pipeline *pipeline, void *item, struct ps_failure *failure)
{
    PS_GUARD(failure, );
    pipeline->finish(pipeline->context, item);
}

// Waking a thread costs the waker some 15 us on a virtual machine, so the caller sleeps through
// several items at once. The rest keep the second thread busy while it catches up.
static void finish_oldest(struct ps_pipeline *pipeline)
{
    enum { ITEMS_A_SLEEP = PS_PIPELINE_DEPTH / 2 };
    struct ps_failure failure = {0};
    if (pipeline->started) {
        pthread_mutex_lock(&pipeline->lock);
        if (pipeline->ran <= pipeline->finished)
            pipeline->awaited = PS_MIN(pipeline->finished + ITEMS_A_SLEEP, pipeline->offered);
        while (pipeline->ran < pipeline->awaited)
            pthread_cond_wait(&pipeline->changed, &pipeline->lock);
        failure = pipeline->failure;
        pthread_mutex_unlock(&pipeline->lock);
    }
    if (!failure.code)
        finish_item(pipeline, pipeline->items[pipeline->finished++ % PS_PIPELINE_DEPTH], &failure);
    if (!failure.code)
        return;
    // The pipeline may be on the stack that is about to be unwound.
    ps_pipeline_close(pipeline);
    ps_give_up(failure.code, failure.why);
}

void ps_pipeline_drain(struct ps_pipeline *pipeline)
{
    while (pipeline->finished < pipeline->pushed)
        finish_oldest(pipeline);
}

void ps_pipeline_push(struct ps_pipeline *pipeline, void *item, bool overlap)
{
    if (!overlap) {
        ps_pipeline_drain(pipeline);
        pipeline->run(pipeline->context, item);
        pipeline->finish(pipeline->context, item);
        return;
    }
    if (!pipeline->started)
        start(pipeline);
    pipeline->items[pipeline->pushed++ % PS_PIPELINE_DEPTH] = item;
    if (pipeline->started) {
        pthread_mutex_lock(&pipeline->lock);
        pipeline->offered++;
        pthread_cond_signal(&pipeline->changed);
        pthread_mutex_unlock(&pipeline->lock);
    } else {
        pipeline->run(pipeline->context, item); // there is no thread to be had
    }
    if (pipeline->pushed - pipeline->finished == PS_PIPELINE_DEPTH)
        finish_oldest(pipeline);
}

void ps_pipeline_close(struct ps_pipeline *pipeline)
{
    if (!pipeline->started)
        return;
    pthread_mutex_lock(&pipeline->lock);
    pipeline->closing = true;
    pthread_cond_signal(&pipeline->changed);
    pthread_mutex_unlock(&pipeline->lock);
    pthread_join(pipeline->thread, NULL);
    pipeline->started = false;
}
