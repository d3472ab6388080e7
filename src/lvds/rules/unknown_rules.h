// Judges picture.unknown: x or z in the colour of an active pixel, or in DE once video has begun.
// A pair that is z throughout is open, which is for lvds.wiring.
#pragma once

#include "lvds/rules/raster_rules.h"

struct ps_unknown_place {
    struct ps_window when;
    uint64_t count;                 // of pixels, or for DE of clocks
    struct ps_lvds_line_event line; // of the first; for DE, the last line before it
    int x, slot;
    bool floating;
};

// Zero-initialise one.
struct ps_unknown_rules {
    int64_t lines;
    struct ps_lvds_line_event line;
    struct ps_unknown_place pixels[PS_DATA_WIRES];
    int64_t floating_lines[PS_DATA_WIRES]; // in which all of the pair was z

    bool has_line_in_run, has_left_reset;
    struct ps_unknown_place de, de_before_video, de_at_end;
    int64_t de_position;
};

void ps_unknown_rules_take(struct ps_unknown_rules *rules, const struct ps_lvds_event *event);
bool ps_has_unknown_bits(const struct ps_unknown_rules *rules, unsigned ignored_wires);
// The set of wires that are open. `others_move` says that the link carries something.
unsigned ps_open_wires(const struct ps_unknown_rules *rules, const struct ps_lvds_context *context,
                       bool others_move);
// Passes over the open wires. Adds the disturbances that it finds.
void ps_unknown_rules_finish(const struct ps_unknown_rules *rules,
                             const struct ps_raster_rules *raster, unsigned open_wires,
                             bool others_move, struct ps_lvds_context *context);
