// Gathers a receiver's lines into frames: the CRC of each, its pixels compared with a reference,
// and the first whole one kept. Its memory grows by a few bytes a frame.
#pragma once

#include "base/clock.h"
#include "rules/journal.h"
#include "video/crc.h"
#include "video/picture.h"

// What should arrive. Pixels are compared at the lesser of the two depths.
struct ps_reference {
    const struct ps_picture *picture;
    // Which frame of the picture starts arriving at a time. NULL for a still picture.
    int64_t (*frame_at)(const void *context, ps_time time);
    const void *context;
};

struct ps_frame_record {
    ps_time time;   // of its first pixel
    int64_t number; // by the reference's count
    int width, height;
    struct ps_crc crc;
    uint64_t bad_pixels; // wrong, missing or surplus
};

struct ps_bad_pixel {
    ps_time time;
    int x, y;
    bool missing, surplus;
    ps_pixel expected, received, unknown;
};

// Zero-initialise one, and set `reference` and `keeps_pictures` as needed.
struct ps_collector {
    struct ps_reference reference;
    bool keeps_pictures;

    PS_LIST(struct ps_frame_record) frames; // whole ones only
    struct ps_frame first;
    // Of the first bad frame. In the difference, bad pixels are red and the rest dimmed.
    struct ps_frame bad_sent, bad_received, difference;
    struct ps_bad_pixel first_bad;
    uint64_t bad_pixels;
    ps_time last_line, line_pitch; // the latter is the longest from one line of a frame to the next

    // The frame now arriving
    bool open;
    int bpc;
    struct ps_frame_record current;
    struct ps_bad_pixel current_bad;
    PS_LIST(ps_pixel) rows;
};

// Abandons any frame still open. A width of 0 takes that of the first line.
void ps_collector_begin(struct ps_collector *collector, ps_time time, int width, int bpc);
// Ignored when no frame is open.
void ps_collector_line(struct ps_collector *collector, ps_time time, const ps_pixel *pixels,
                       int count);
// `unknown` has each pixel's bits that were x or z, which are wrong whatever the reference has. It
// may be NULL.
void ps_collector_line_with_unknown(struct ps_collector *collector, ps_time time,
                                    const ps_pixel *pixels, const ps_pixel *unknown, int count);
void ps_collector_end(struct ps_collector *collector);
// Forgets the open frame, because its end will not be seen.
void ps_collector_abandon(struct ps_collector *collector);

// A monitor's inference of why pixels are bad, where it has no finding of its own to say so.
struct ps_pixel_cause {
    enum ps_cause cause;
    char reason[200];
};

// Raises picture.bad_pixels if there were any. `likely` may be NULL.
void ps_collector_judge(const struct ps_collector *collector, const struct ps_pixel_cause *likely,
                        struct ps_journal *journal);
void ps_collector_free(struct ps_collector *collector);
