// What the LVDS decoders find. They judge nothing: the rules in lvds/rules take these events.
//
// Events of one kind come in order of time. A decoder may hold lines back until it knows where
// their frame starts, so events of different kinds need not.
#pragma once

#include "lvds/codec/mapping.h"

enum ps_lvds_event_kind {
    PS_LVDS_LINK_ON,
    PS_LVDS_LINK_OFF,
    PS_LVDS_CLOCK_FAULT,
    PS_LVDS_EDGES,
    PS_LVDS_DE_LEVEL,
    PS_LVDS_FIRST_PIXELS,
    PS_LVDS_LINE,
    PS_LVDS_UNKNOWN_PIXELS,
    PS_LVDS_FRAME,
    PS_LVDS_BLANKING,
    PS_LVDS_WORDS_END,
    PS_LVDS_DDC_START,
    PS_LVDS_DDC_ADDRESS,
    PS_LVDS_DDC_BYTE,
    PS_LVDS_DDC_STOP,
};

// A stretch in which a clock pair did not keep to its pattern.
struct ps_lvds_clock_fault {
    int channel;
    int64_t words, still_words; // that were bad; and those of them with no edge at all
    unsigned first_slots;       // what the pair carried in the first bad word
    bool was_locked, relocked;  // the pattern was steady before it; and after it
};

// A stretch in which the first channel's DE kept one level.
struct ps_lvds_de_level {
    enum ps_level level;
    int64_t position, clocks;
    bool is_first, is_last; // the words began, or ended, during it
};

struct ps_lvds_line_event {
    int64_t position, clocks;
    int64_t pitch; // clocks since the start of the line before; 0 for the first of a frame
    int64_t frame; // the number of whole frames before it
    int y;         // counted from the first line seen, if the frame's start was not
    bool start_seen;
    bool second_has_de; // the second channel's DE is as long, and `lag` clocks later
    int lag;
};

// The x or z bits that one pair has in the pixels of the last line.
struct ps_lvds_unknown_pixels {
    int wire;
    int x, slot; // of the first
    int pixels;
    bool floating, throughout;
};

struct ps_lvds_frame_event {
    int height;
    int64_t clocks, area; // of DE in its first line, and in all
};

// From the end of a frame's last line to the next line, or to the end of the words.
struct ps_lvds_blanking {
    int64_t clocks;
    ps_time frame_time;     // when the frame before it began
    int64_t frame_area;     // the clocks of DE in that frame
    int lines;              // that it lasted
    int frame_lines;        // with those of that frame; 0 if its start was not seen
    bool is_last, link_off; // the words ended during it; because the clock stopped
};

struct ps_ddc_byte {
    int address;
    bool read;
    bool addressed; // the address was acknowledged
    size_t index;   // among the transfer's data bytes
    uint8_t value;
    bool acknowledged;
};

struct ps_lvds_event {
    enum ps_lvds_event_kind kind;
    ps_time time, end;
    union {
        struct ps_lvds_clock_fault clock;
        const struct ps_pair_block *edges;
        struct ps_lvds_de_level de;
        struct ps_lvds_line_event line;
        struct ps_lvds_unknown_pixels unknown;
        struct ps_lvds_frame_event frame;
        struct ps_lvds_blanking blanking;
        bool link_off; // of PS_LVDS_WORDS_END; otherwise they are only not recorded
        struct ps_ddc_byte ddc;
    };
};

struct ps_lvds_sink {
    void *context;
    void (*take)(void *context, const struct ps_lvds_event *event);
};

// PS_LVDS_EMIT(sink, FRAME, start, end, .frame = {...})
#define PS_LVDS_EMIT(sink, name, ...)                                                              \
    (sink).take((sink).context, &(struct ps_lvds_event){.kind = PS_LVDS_##name, __VA_ARGS__})
