#include "video/sent.h"

void ps_sent_begin(struct ps_sent_frames *sent, ps_time time)
{
    *PS_PUSH(sent->frames) = (struct ps_sent_frame){.start = time};
}

void ps_sent_complete(struct ps_sent_frames *sent)
{
    sent->frames.items[sent->frames.count - 1].whole = true;
}

int64_t ps_sent_whole(const struct ps_sent_frames *sent, ps_time before)
{
    int64_t count = 0;
    for (size_t i = 0; i < sent->frames.count; i++)
        count += sent->frames.items[i].whole && sent->frames.items[i].start < before;
    return count;
}

int64_t ps_sent_frame_at(const void *sent, ps_time time)
{
    const struct ps_sent_frames *log = sent;
    const struct ps_sent_frame *frames = log->frames.items;
    size_t number = log->frames.count ? log->frames.count - 1 : 0;
    while (number > 0 && frames[number].start - time > time - frames[number - 1].start)
        number--;
    return (int64_t)number;
}
