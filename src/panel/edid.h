// EDID: reading what a source needs from it, and writing a timing into one.
#pragma once

#include "video/mode.h"

#include <stddef.h>
#include <stdint.h>

enum {
    PS_EDID_BLOCK = 128,
    PS_EDID_MAX = 1024,
    PS_EDID_EXTENSION_COUNT = 126,
    PS_EDID_MODES = 32, // the most that are kept
    PS_BRIGHTNESS_POINTS = 4
};

// From a Display Range Limits descriptor.
struct ps_edid_ranges {
    bool given;
    int least_frame_hz, most_frame_hz, least_line_khz, most_line_khz;
    double most_clock_hz;
};

struct ps_edid_info {
    char maker[4];
    unsigned product;
    int year, version, revision;
    int width_mm, height_mm;
    int bpc; // 0 if it does not say
    bool displayport;
    char text[64]; // its name and comment descriptors
    struct ps_mode modes[PS_EDID_MODES];
    size_t mode_count;
    struct ps_edid_ranges ranges;
    // From the maker's descriptor 02, if there is one: brightness at four duties, the last 100 %.
    bool has_brightness;
    double duty_percent[PS_BRIGHTNESS_POINTS], nits[PS_BRIGHTNESS_POINTS];
};

// Zero for a sound block.
uint8_t ps_edid_block_sum(const uint8_t *block);
bool ps_edid_has_header(const uint8_t *bytes, size_t size);
// Refuses only what is no EDID at all: real ones break many of the standard's rules.
bool ps_edid_parse(const uint8_t *bytes, size_t size, struct ps_edid_info *info,
                   struct ps_error *error);

// Along straight lines between the table's points. NAN without a table.
double ps_edid_nits(const struct ps_edid_info *info, double duty_percent);

// Starts a version 1.4 base block that has no timing yet.
void ps_edid_start(uint8_t *block, int bpc, bool displayport);
// Makes `mode` a base block's only detailed timing, and mends the checksum.
bool ps_edid_set_mode(uint8_t *block, const struct ps_mode *mode, struct ps_error *error);
