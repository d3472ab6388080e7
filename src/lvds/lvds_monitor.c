#include "lvds/lvds_monitor.h"

#include "lvds/decode/pair_monitor.h"

// What the receiver RTL can line up. The datasheets give no figure.
enum { MOST_CHANNEL_SKEW = 3 };
#define SLOWEST_FRAME_HZ 40.0
#define CLOCK_DETAIL (3 * PS_US)
#define LONGEST_DROPOUT (10 * PS_MS)

struct ps_lvds_monitor {
    struct ps_lvds_monitor_setup setup;
    struct ps_ddc_monitor ddc;
    struct ps_pair_monitor pairs;
    bool on;
    ps_time off_time;
};

struct ps_lvds_monitor *ps_lvds_monitor_create(const struct ps_lvds_monitor_setup *setup)
{
    struct ps_lvds_monitor *monitor = PS_NEW(struct ps_lvds_monitor);
    const struct ps_panel *panel = setup->panel;
    monitor->setup = *setup;
    monitor->ddc = (struct ps_ddc_monitor){setup->journal, setup->edid, .log = &setup->report->ddc};
    setup->report->margin_ps = NAN;
    monitor->pairs.doctor = (struct ps_pair_doctor){setup->journal, .watched = setup->watched};
    ps_pair_monitor_start(&monitor->pairs, setup->journal, setup->frames,
                          panel ? ps_panel_format(panel) : setup->format,
                          panel ? panel->info.modes[0].v.active : 0);
    return monitor;
}

void ps_lvds_monitor_pin(struct ps_lvds_monitor *monitor, const struct ps_pin_change *change)
{
    if (change->role == PS_ROLE_SCL || change->role == PS_ROLE_SDA)
        ps_ddc_monitor_pin(&monitor->ddc, change);
    else if (change->role == PS_ROLE_VEDID)
        monitor->ddc.unpowered =
            change->level == PS_LOW || (change->level == PS_ANALOG && change->volts < 1);
}

static void set_on(struct ps_lvds_monitor *monitor, ps_time time, bool on)
{
    if (on == monitor->on)
        return;
    // A source that restarts this soon did not mean to stop.
    if (on && monitor->off_time && time - monitor->off_time < LONGEST_DROPOUT)
        ps_journal_add(
            monitor->setup.journal,
            PS_FINDING(LVDS_CLOCK, PS_ERROR, monitor->off_time, .cause = PS_CAUSE_LANE_STUCK),
            "the pair clk stood still for %s",
            ps_show(ps_seconds(time - monitor->off_time), PS_UNIT_SECONDS).text);
    monitor->off_time = time;
    monitor->on = on;
    ps_journal_timeline(monitor->setup.journal, time, on ? CLOCK_DETAIL : 0, "LVDS %s",
                        on ? "on" : "off");
    ps_journal_activity(monitor->setup.journal, PS_ACTIVITY_LINK, time, on);
    ps_journal_activity(monitor->setup.journal, PS_ACTIVITY_VIDEO, time, on);
}

static void judge_skew(struct ps_lvds_monitor *monitor, const struct ps_pair_block *block)
{
    const struct ps_panel *panel = monitor->setup.panel;
    const double margin = ps_lvds_margin_ps(block->shortest_period_ps, panel->strobe_window * 1e12);
    struct ps_lvds_report *report = monitor->setup.report;
    for (int channel = 0; channel < PS_MIN(block->channels, panel->channels); channel++) {
        for (int pair = 0;
             pair < PS_MIN(block->pairs, ps_mapping_pairs((enum ps_mapping)panel->mapping));
             pair++) {
            const double stray = block->stray_ps[channel][pair];
            report->margin_ps = fmin(report->margin_ps, margin - fabs(stray));
            if (fabs(stray) - (double)monitor->setup.resolution < margin)
                continue;
            const enum ps_role role = ps_pair_role(channel, pair);
            ps_journal_add(monitor->setup.journal,
                           PS_FINDING(LVDS_SKEW, PS_ERROR, ps_span_time(&block->span, 0),
                                      .subject = (int)role, .assumed = true,
                                      PS_MEASURED(stray * 1e-12, -margin * 1e-12, margin * 1e-12)),
                           "edges on %s come up to %.0f ps %s, with skew and jitter together; the "
                           "receiver's margin at this clock is %.0f ps",
                           ps_role_name(role), fabs(stray), stray < 0 ? "early" : "late", margin);
        }
    }
}

void ps_lvds_monitor_pairs(struct ps_lvds_monitor *monitor, const struct ps_pair_block *block)
{
    if (block->span.count == 0)
        return;
    set_on(monitor, ps_span_time(&block->span, 0), true);
    ps_pair_monitor_feed(&monitor->pairs, block);
    if (monitor->setup.panel)
        judge_skew(monitor, block);
}

void ps_lvds_monitor_break(struct ps_lvds_monitor *monitor, ps_time time, bool off)
{
    ps_pair_monitor_break(&monitor->pairs);
    if (off)
        set_on(monitor, time, false);
}

void ps_lvds_monitor_poll(struct ps_lvds_monitor *monitor, ps_time now)
{
    ps_ddc_monitor_poll(&monitor->ddc, now);
}

static void judge_channels(const struct ps_lvds_monitor *monitor)
{
    const struct ps_pair_monitor *pairs = &monitor->pairs;
    const struct ps_panel *panel = monitor->setup.panel;
    struct ps_journal *journal = monitor->setup.journal;
    if (abs(pairs->channel_skew) > MOST_CHANNEL_SKEW)
        ps_journal_add(
            journal,
            PS_FINDING(LVDS_CHANNEL_SKEW, PS_ERROR, pairs->finder.timing.time, .assumed = true,
                       PS_MEASURED(pairs->channel_skew, -MOST_CHANNEL_SKEW, MOST_CHANNEL_SKEW)),
            "DE rises %d clocks %s on the second channel; the receiver lines up at most %d",
            abs(pairs->channel_skew), pairs->channel_skew < 0 ? "earlier" : "later",
            MOST_CHANNEL_SKEW);
    if (!panel || pairs->driven_channels == panel->channels)
        return;
    const double ratio = pairs->clock_hz * panel->channels / panel->info.modes[0].clock_hz;
    ps_journal_add(
        journal,
        PS_FINDING(LVDS_CHANNELS, PS_ERROR, pairs->first_time,
                   PS_MEASURED(pairs->driven_channels, panel->channels, panel->channels)),
        "%s, and the clock, %.2f MHz, is %.2f times what it expects",
        panel->channels == 2 ? "the panel takes two channels, but the second is silent"
                             : "the panel takes one channel, but two are driven",
        pairs->clock_hz / 1e6, ratio);
}

static bool is_steady(const struct ps_lvds_monitor *monitor)
{
    return monitor->pairs.finder.whole_seen &&
           !ps_journal_find(monitor->setup.journal, PS_RULE_TIMING_UNSTABLE);
}

static void judge_de(const struct ps_lvds_monitor *monitor)
{
    const struct ps_pair_monitor *pairs = &monitor->pairs;
    const struct ps_timing *timing = &pairs->finder.timing;
    const struct ps_panel *panel = monitor->setup.panel;
    const bool framed = pairs->finder.whole_seen;
    // Without a clock there are no words to find DE in.
    if (ps_journal_find(monitor->setup.journal, PS_RULE_LVDS_CLOCK))
        return;
    if (ps_journal_find(monitor->setup.journal, PS_RULE_TIMING_UNSTABLE))
        ps_de_watch_judge_blips(&pairs->de, monitor->setup.journal);
    const double measured = (double)timing->h_total * PS_MAX(timing->v_total, timing->v_active),
                 expected = pairs->clock_hz /
                            (panel ? ps_mode_frame_hz(&panel->info.modes[0]) : SLOWEST_FRAME_HZ);
    ps_de_watch_judge(
        &pairs->de, monitor->setup.journal, pairs->clock_hz,
        (int64_t)fmin(is_steady(monitor) ? fmax(measured, panel ? expected : 0) : expected, 1e15),
        framed  ? 0
        : panel ? panel->info.modes[0].v.active
                : PS_MAX_ACTIVE);
}

struct ps_timing ps_lvds_monitor_finish(struct ps_lvds_monitor *monitor)
{
    struct ps_journal *journal = monitor->setup.journal;
    struct ps_lvds_report *report = monitor->setup.report;
    ps_pair_monitor_break(&monitor->pairs);
    ps_ddc_monitor_finish(&monitor->ddc);
    report->seen = monitor->pairs.driven_channels;
    report->format = monitor->pairs.finder.format;
    report->driven_channels = monitor->pairs.driven_channels;
    report->driven_pairs = monitor->pairs.driven_pairs;
    const struct ps_panel *panel = monitor->setup.panel;
    if (report->seen) {
        judge_channels(monitor);
        judge_de(monitor);
    }
    if (report->seen && report->driven_channels == report->format.channels)
        ps_pair_doctor_judge(&monitor->pairs.doctor, report->format, report->driven_pairs,
                             panel ? panel->info.modes[0].h.active : 0, is_steady(monitor));
    ps_journal_evidence(journal, report->seen ? PS_EVIDENCE_PAIRS : 0);
    for (enum ps_rule rule = 0; rule < PS_RULE_COUNT; rule++) {
        if (ps_rule_info(rule)->family == PS_FAMILY_LVDS)
            ps_journal_judged(journal, rule);
    }
    return ps_pair_monitor_timing(&monitor->pairs);
}

void ps_lvds_monitor_destroy(struct ps_lvds_monitor *monitor)
{
    if (!monitor)
        return;
    ps_finder_free(&monitor->pairs.finder);
    ps_pair_doctor_free(&monitor->pairs.doctor);
    free(monitor);
}
