// When a source began each frame, and whether it finished it. A frame's number is its place here.
#pragma once

#include "base/clock.h"
#include "base/memory.h"

#include <stdbool.h>

struct ps_sent_frame {
    ps_time start; // of its first pixel
    bool whole;
};

struct ps_sent_frames {
    PS_LIST(struct ps_sent_frame) frames;
};

void ps_sent_begin(struct ps_sent_frames *sent, ps_time time);
void ps_sent_complete(struct ps_sent_frames *sent);
// How many whole frames began before a time.
int64_t ps_sent_whole(const struct ps_sent_frames *sent, ps_time before);
// The number of the frame whose start is nearest. It fits ps_reference's frame_at.
int64_t ps_sent_frame_at(const void *sent, ps_time time);
