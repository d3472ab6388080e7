// Judges lvds.de: DE never rises, never falls, never pauses between frames, stops, or has blips.
#pragma once

#include "lvds/rules/raster_rules.h"

// Zero-initialise one.
struct ps_de_rules {
    struct ps_de_stretch {
        struct ps_window when;
        int64_t clocks;
    } longest_low, longest_high, first_high; // the last is one that the words began with
    bool rose, has_line;

    // Levels that lasted one clock after a long one, as a bit error makes; and other short ones.
    int64_t blips, flickers, last_clocks;
    struct ps_window blipped;

    int blankings; // that another frame followed
    struct ps_de_pause {
        struct ps_window when;
        bool is_last, link_off;
    } pauses[16]; // the longest blankings
};

void ps_de_rules_take(struct ps_de_rules *rules, const struct ps_lvds_event *event);
// Whether DE kept one level for so long that no frame can have been sent.
bool ps_de_stands_still(const struct ps_de_rules *rules, const struct ps_lvds_context *context);
// Judges the levels in the slot that the panel reads. If `is_timed`, the timing was measured there.
void ps_de_rules_judge_levels(const struct ps_de_rules *rules, const struct ps_raster_rules *raster,
                              bool is_timed, struct ps_lvds_context *context);
// Judges how DE is interrupted, and adds the disturbances that it finds.
void ps_de_rules_judge_breaks(const struct ps_de_rules *rules, const struct ps_raster_rules *raster,
                              struct ps_lvds_context *context);
