// Stretches of aligned LVDS words, kept for the diagnosis, and the ways they might have been
// garbled.
#pragma once

#include "lvds/codec/mapping.h"

enum { PS_SPECIMEN_CLOCKS = 8192, PS_SPECIMEN_LINES = 8 };

struct ps_specimen {
    ps_time time;
    double period_ps;
    size_t count;
    ps_lvds_word words[PS_MAX_CHANNELS][PS_SPECIMEN_CLOCKS];
};

// One explanation of a wrong picture. A wire is channel * PS_DATA_PAIRS + pair.
struct ps_suspect {
    enum {
        PS_SUSPECT_NOTHING,
        PS_SUSPECT_FORMAT,         // `format` is not the panel's
        PS_SUSPECT_CROSSED,        // the channels
        PS_SUSPECT_INVERTED,       // `wires` is a set
        PS_SUSPECT_CLOCK_INVERTED, // `wires` is a set of channels, high for `other` slots
        PS_SUSPECT_SWAPPED,        // `wire` and `other`
        PS_SUSPECT_REVERSED,
        PS_SUSPECT_LATE,       // `wire`, by `other` slots
        PS_SUSPECT_STUCK,      // `wire`
        PS_SUSPECT_CLOCK_LATE, // against every pair, by `other` slots
        PS_SUSPECT_DE_INVERTED,
        PS_SUSPECT_ALL_INVERTED, // the clocks too, which are high for `other` slots
    } kind;
    struct ps_lvds_format format;
    int wire, other;
    unsigned wires;
};

enum { PS_MOST_SUSPECTS = 128 };
// Simplest first, starting with PS_SUSPECT_NOTHING. Gives their number.
size_t ps_list_suspects(struct ps_lvds_format format, int driven_pairs,
                        struct ps_suspect suspects[PS_MOST_SUSPECTS]);

// The first whole lines of a specimen, as they would be with the suspect's work undone.
struct ps_specimen_lines {
    size_t count;
    bool regular; // all of one length, and longer than the gaps between them or of the expected
                  // length
    struct ps_specimen_line {
        size_t start;
        int width;
        bool wire_still; // the suspect's wire did not change in it
        ps_pixel pixels[PS_SPECIMEN_CLOCKS];
    } lines[PS_SPECIMEN_LINES];
};

// `codec` is that of the suspect's format. `expected_width` may be 0.
void ps_specimen_read(const struct ps_specimen *specimen, const struct ps_suspect *suspect,
                      const struct ps_lvds_codec *codec, int expected_width,
                      struct ps_specimen_lines *lines);
