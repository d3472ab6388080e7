#include "lvds/lvds_monitor.h"

#include "lvds/decode/ddc_decoder.h"
#include "lvds/rules/wiring_rules.h"
#include "lvds/verdict.h"

// How long the pairs are worth recording in a trace: some hundred clocks.
#define CLOCK_DETAIL (3 * PS_US)

struct ps_lvds_monitor {
    struct ps_lvds_monitor_setup setup;
    struct ps_ddc_decoder ddc;
    struct ps_ddc_rules ddc_rules;
    struct ps_lvds_observations seen;
    uint64_t bad_pixels, changes; // as they were after the last block
    bool was_going_wrong, has_shown_clock_fault;
};

static void take_ddc_event(void *rules, const struct ps_lvds_event *event)
{
    ps_ddc_rules_take(rules, event);
}

static void take_link_event(void *context, const struct ps_lvds_event *event)
{
    struct ps_lvds_monitor *monitor = context;
    struct ps_journal *journal = monitor->setup.journal;
    const unsigned skewed = monitor->seen.skew.wires;
    ps_clock_rules_take(&monitor->seen.clock, event);
    ps_skew_rules_take(&monitor->seen.skew, event);
    if (event->kind == PS_LVDS_LINK_ON || event->kind == PS_LVDS_LINK_OFF) {
        const bool on = event->kind == PS_LVDS_LINK_ON;
        ps_journal_timeline(journal, event->time, on ? CLOCK_DETAIL : 0, "LVDS %s",
                            on ? "on" : "off");
        ps_journal_activity(journal, PS_ACTIVITY_LINK, event->time, on);
        ps_journal_activity(journal, PS_ACTIVITY_VIDEO, event->time, on);
    } else if (event->kind == PS_LVDS_CLOCK_FAULT && event->clock.was_locked &&
               event->clock.relocked && !monitor->has_shown_clock_fault) {
        monitor->has_shown_clock_fault = true;
        ps_journal_timeline(journal, event->time, CLOCK_DETAIL, "a clock loses its place");
    } else if (!skewed && monitor->seen.skew.wires) {
        ps_journal_timeline(journal, event->time, CLOCK_DETAIL, "edges leave the margin");
    }
}

static void start_reading(struct ps_lvds_monitor *monitor, struct ps_lvds_format format)
{
    const struct ps_lvds_monitor_setup *setup = &monitor->setup;
    const struct ps_picture *picture = setup->watched->reference.picture;
    const int heights[2] = {setup->panel ? setup->panel->info.modes[0].v.active : 0,
                            picture ? picture->height : 0};
    monitor->seen.context.format = format;
    monitor->seen.reader = ps_video_reader_create(format, setup->frames, heights, setup->journal);
}

struct ps_lvds_monitor *ps_lvds_monitor_create(const struct ps_lvds_monitor_setup *setup)
{
    struct ps_lvds_monitor *monitor = PS_NEW(struct ps_lvds_monitor);
    struct ps_lvds_observations *seen = &monitor->seen;
    monitor->setup = *setup;
    monitor->ddc_rules =
        (struct ps_ddc_rules){setup->journal, setup->edid, .log = &setup->report->ddc};
    monitor->ddc.sink = (struct ps_lvds_sink){&monitor->ddc_rules, take_ddc_event};
    seen->aligner.sink = (struct ps_lvds_sink){monitor, take_link_event};
    seen->skew = (struct ps_skew_rules){setup->panel, .resolution = setup->resolution};
    seen->context = (struct ps_lvds_context){setup->journal, .panel = setup->panel};
    if (setup->panel)
        monitor->setup.format = ps_panel_format(setup->panel);
    seen->is_mapping_inferred = monitor->setup.format.mapping == PS_MAPPING_COUNT;
    setup->report->margin_ps = NAN;
    return monitor;
}

void ps_lvds_monitor_pin(struct ps_lvds_monitor *monitor, const struct ps_pin_change *change)
{
    if (change->role == PS_ROLE_SCL || change->role == PS_ROLE_SDA)
        ps_ddc_decoder_pin(&monitor->ddc, change);
    else if (change->role == PS_ROLE_VEDID)
        monitor->ddc_rules.unpowered = ps_is_supply_off(change);
    else
        ps_lvds_context_pin(&monitor->seen.context, change);
}

// Without a panel, nothing is decoded until the recording's opening has shown how to read the
// words.
static void infer_format(struct ps_lvds_monitor *monitor)
{
    const struct ps_lvds_monitor_setup *setup = &monitor->setup;
    struct ps_lvds_observations *seen = &monitor->seen;
    const struct ps_format_guess guess = ps_guess_format(
        &seen->recording, setup->format, seen->aligner.driven_pairs, &setup->watched->reference);
    ps_note_format_guess(&guess, setup->journal);
    start_reading(monitor, guess.format);
    ps_video_reader_replay(seen->reader, &seen->recording, ps_home_track(0, guess.format.mirror));
}

// Whether the words have more than syncs, mirrored or not.
static bool is_busy(const struct ps_lvds_words *words)
{
    const ps_lvds_word syncs = 0x36U << 8 * PS_DE_PAIR;
    return ps_end_of_level(words->slots[0], 0, words->count, ~syncs, 0) < words->count;
}

// The opening is long enough once it has two steady frames.
static void watch_for_trouble(struct ps_lvds_monitor *monitor)
{
    struct ps_lvds_observations *seen = &monitor->seen;
    const struct ps_collector *watched = monitor->setup.watched;
    const struct ps_raster_rules *raster = &seen->reader->raster;
    const uint64_t bad_pixels =
        watched->bad_pixels + (watched->open ? watched->current.bad_pixels : 0);
    const bool is_going_wrong =
        bad_pixels > monitor->bad_pixels || raster->changes.count > monitor->changes;
    if (is_going_wrong && !monitor->was_going_wrong)
        ps_recording_alarm(&seen->recording);
    monitor->was_going_wrong = is_going_wrong;
    monitor->bad_pixels = bad_pixels;
    monitor->changes = raster->changes.count;
    if (raster->frames >= 2 && raster->changes.count == 0 && raster->tallest > 1)
        seen->recording.is_opening_over = true;
}

void ps_lvds_monitor_pairs(struct ps_lvds_monitor *monitor, const struct ps_pair_block *block)
{
    struct ps_lvds_observations *seen = &monitor->seen;
    const struct ps_lvds_format stated = monitor->setup.format;
    const struct ps_lvds_words words = ps_word_aligner_feed(&seen->aligner, block);
    if (words.count == 0)
        return;
    if (!seen->reader && stated.mapping != PS_MAPPING_COUNT && stated.channels)
        start_reading(monitor, stated);
    if (seen->reader) {
        ps_line_decoder_feed(&seen->reader->lines, &words);
        watch_for_trouble(monitor);
    }
    ps_recording_add(&seen->recording, &words, seen->recording.opening_clocks || is_busy(&words));
    if (!seen->reader && seen->recording.is_opening_over)
        infer_format(monitor);
}

void ps_lvds_monitor_break(struct ps_lvds_monitor *monitor, ps_time time, bool off)
{
    struct ps_lvds_observations *seen = &monitor->seen;
    if (seen->reader)
        ps_line_decoder_break(&seen->reader->lines, off);
    ps_recording_break(&seen->recording, off);
    ps_word_aligner_break(&seen->aligner, time, off);
}

void ps_lvds_monitor_poll(struct ps_lvds_monitor *monitor, ps_time now)
{
    ps_ddc_decoder_poll(&monitor->ddc, now);
}

struct ps_timing ps_lvds_monitor_finish(struct ps_lvds_monitor *monitor)
{
    struct ps_lvds_observations *seen = &monitor->seen;
    struct ps_lvds_report *report = monitor->setup.report;
    const struct ps_recording *recording = &seen->recording;
    ps_ddc_decoder_poll(&monitor->ddc, PS_NEVER);
    ps_ddc_rules_finish(&monitor->ddc_rules);
    report->seen = seen->aligner.driven_channels;
    report->format = monitor->setup.format;
    if (!report->seen)
        return (struct ps_timing){0};
    if (!seen->reader)
        infer_format(monitor);
    ps_lvds_monitor_break(monitor, seen->aligner.last_word,
                          recording->blocks.count &&
                              recording->blocks.items[recording->blocks.count - 1].link_off);
    report->format = seen->context.format;
    report->driven_pairs = seen->aligner.driven_pairs;
    ps_journal_evidence(monitor->setup.journal, PS_EVIDENCE_PAIRS);
    return ps_judge_lvds(&monitor->setup, seen);
}

void ps_lvds_monitor_destroy(struct ps_lvds_monitor *monitor)
{
    if (!monitor)
        return;
    struct ps_lvds_observations *seen = &monitor->seen;
    ps_video_reader_destroy(seen->reader);
    ps_recording_free(&seen->recording);
    ps_lvds_context_free(&seen->context);
    free(seen->clock.faults.items);
    free(seen->clock.stops.items);
    free(monitor);
}
