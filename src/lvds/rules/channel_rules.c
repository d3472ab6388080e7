#include "lvds/rules/channel_rules.h"

// What rtl/lvds/lvds_channel_deskew.sv can line up. The datasheets give no figure.
enum { MOST_CHANNEL_SKEW = 3 };

void ps_channel_rules_take(struct ps_channel_rules *rules, const struct ps_lvds_event *event)
{
    if (event->kind != PS_LVDS_LINE)
        return;
    const struct ps_lvds_line_event *line = &event->line;
    const int lag = line->second_has_de ? line->lag : 0;
    rules->lines += line->start_seen;
    rules->lines_with_de += line->start_seen && line->second_has_de;
    // Skew is the same from line to line, as a garbled DE is not.
    if (abs(lag) > MOST_CHANNEL_SKEW && lag == rules->last_lag) {
        rules->skewed.from = rules->worst_lag ? rules->skewed.from : event->time;
        rules->skewed.to = event->end;
        rules->worst_lag = abs(lag) > abs(rules->worst_lag) ? lag : rules->worst_lag;
    }
    rules->last_lag = lag;
}

void ps_judge_channel_skew(const struct ps_channel_rules *rules,
                           const struct ps_lvds_context *context)
{
    const int lag = rules->worst_lag;
    if (context->format.channels == 1)
        return;
    if (2 * rules->lines_with_de > rules->lines)
        ps_journal_judged(context->journal, PS_RULE_LVDS_CHANNEL_SKEW);
    else if (rules->lines)
        ps_journal_skip(context->journal, PS_RULE_LVDS_CHANNEL_SKEW,
                        "the two channels' DE do not match");
    if (lag == 0)
        return;
    // It is the second line of a pair that shows it.
    ps_journal_add(context->journal,
                   PS_FINDING(LVDS_CHANNEL_SKEW, PS_ERROR, rules->skewed.from,
                              .last_time = rules->skewed.to, .unseen_for = 2 * context->frame_time,
                              .until = ps_end_of_effects(context, rules->skewed.to),
                              .assumed = true,
                              PS_MEASURED(lag, -MOST_CHANNEL_SKEW, MOST_CHANNEL_SKEW)),
                   "DE rises %d clocks %s on the second channel; the receiver lines up at most %d",
                   abs(lag), lag < 0 ? "earlier" : "later", MOST_CHANNEL_SKEW);
}

bool ps_judge_channel_count(const struct ps_lvds_context *context, int driven_channels, int width,
                            ps_time start)
{
    const struct ps_panel *panel = context->panel;
    if (!panel)
        return driven_channels >= context->format.channels;
    ps_journal_judged(context->journal, PS_RULE_LVDS_CHANNELS);
    const double ratio = context->clock_hz * panel->channels / panel->info.modes[0].clock_hz;
    // A source may copy a picture to a second channel, or send another there. Only if it has split
    // this one does the first channel have half of the pixels, at half of the clock.
    const bool has_all_pixels =
        width == panel->info.modes[0].h.active || (width == 0 && ratio > 0.75);
    if (driven_channels == panel->channels || (panel->channels == 1 && has_all_pixels))
        return true;
    ps_journal_add(context->journal,
                   PS_FINDING(LVDS_CHANNELS, PS_ERROR, start, .unseen_for = PS_NEVER,
                              PS_MEASURED(driven_channels, panel->channels, panel->channels)),
                   "%s, and the clock, %.2f MHz, is %.2f times what it expects",
                   panel->channels == 2 ? "the panel takes two channels, but the second is silent"
                                        : "the panel takes one channel, but two are driven",
                   context->clock_hz / 1e6, ratio);
    return false;
}
