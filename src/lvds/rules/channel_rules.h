// Judges lvds.channels and lvds.channel_skew.
#pragma once

#include "lvds/rules/context.h"

// Zero-initialise one.
struct ps_channel_rules {
    int64_t lines, lines_with_de; // of whole frames; and those of them that both channels have
    int last_lag;                 // of the line before, if both had it; otherwise 0
    int worst_lag;
    struct ps_window skewed;
};

void ps_channel_rules_take(struct ps_channel_rules *rules, const struct ps_lvds_event *event);
void ps_judge_channel_skew(const struct ps_channel_rules *rules,
                           const struct ps_lvds_context *context);
// `width` is the usual line in clocks, or 0. Says whether the panel gets the channels that it
// needs.
bool ps_judge_channel_count(const struct ps_lvds_context *context, int driven_channels, int width,
                            ps_time start);
