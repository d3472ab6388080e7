#include "base/pipeline.h"
#include "base/memory.h"

static void *work(void *argument)
{
    struct ps_pipeline *pipeline = argument;
    pthread_mutex_lock(&pipeline->lock);
    while (pipeline->ran < pipeline->offered || !pipeline->closing) {
        if (pipeline->ran == pipeline->offered) {
            pthread_cond_wait(&pipeline->changed, &pipeline->lock);
            continue;
        }
        void *item = pipeline->items[pipeline->ran % PS_PIPELINE_DEPTH];
        pthread_mutex_unlock(&pipeline->lock);
        pipeline->run(pipeline->context, item);
        pthread_mutex_lock(&pipeline->lock);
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

// Waking a thread costs the waker some 15 us on a virtual machine, so the caller sleeps through
// several items at once. The rest keep the second thread busy while it catches up.
static void finish_oldest(struct ps_pipeline *pipeline)
{
    enum { ITEMS_A_SLEEP = PS_PIPELINE_DEPTH / 2 };
    if (pipeline->started) {
        pthread_mutex_lock(&pipeline->lock);
        if (pipeline->ran <= pipeline->finished)
            pipeline->awaited = PS_MIN(pipeline->finished + ITEMS_A_SLEEP, pipeline->offered);
        while (pipeline->ran < pipeline->awaited)
            pthread_cond_wait(&pipeline->changed, &pipeline->lock);
        pthread_mutex_unlock(&pipeline->lock);
    }
    pipeline->finish(pipeline->context, pipeline->items[pipeline->finished++ % PS_PIPELINE_DEPTH]);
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
