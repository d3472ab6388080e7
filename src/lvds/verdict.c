#include "lvds/verdict.h"

#include "base/text.h"
#include "lvds/rules/wiring_rules.h"

// The slowest that the built-in panels offer.
#define SLOWEST_FRAME_HZ 40.0
// A small test mode may keep a real one's blanking, such as the 45 lines of 1080p.
#define LONGEST_BLANKING_LINES 48

struct verdict {
    const struct ps_lvds_monitor_setup *setup;
    struct ps_lvds_observations *seen;
    struct ps_lvds_context *context;
    const struct ps_video_reader *timed; // the reader whose DE is the source's, if any is
    struct ps_video_reader *second_reader;
    bool others_move; // some slot of the first channel does
    unsigned open_wires;
    struct ps_search_result found;
};

// A second channel whose clock runs, but whose pairs are not driven, is not in use.
static int count_driven_channels(const struct ps_lvds_observations *seen)
{
    if (seen->aligner.driven_channels == 1)
        return 1;
    const struct ps_slot_survey second = ps_recording_survey(&seen->recording, 1);
    return second.ever_high || (seen->context.format.channels == 2 && !second.ever_unknown) ? 2 : 1;
}

// Two blankings show the usual one. A single one may be a pause, so the panel's frame is trusted
// first.
static void measure_times(struct verdict *verdict)
{
    struct ps_lvds_context *context = verdict->context;
    const struct ps_timing timing = ps_raster_timing(&verdict->timed->raster);
    const struct ps_mode *mode = context->panel ? &context->panel->info.modes[0] : NULL;
    const double line = context->clock_hz > 0 ? timing.h_total / context->clock_hz : 0;
    const double expected = 1 / (mode ? ps_mode_frame_hz(mode) : SLOWEST_FRAME_HZ);
    double frame = fmax(expected, line * timing.v_active);
    if (timing.v_total && timing.v_active > 1)
        frame = verdict->timed->de.blankings > 1 ? line * timing.v_total
                                                 : fmin(line * timing.v_total, frame);
    const double longest = line * (2.0 * timing.v_active + LONGEST_BLANKING_LINES);
    context->is_frame_time_guessed = !mode && verdict->timed->de.blankings <= 1 &&
                                     timing.v_active > 1 && line > 0 && frame > longest;
    context->frame_time =
        ps_from_seconds(fmin(context->is_frame_time_guessed ? longest : frame, 1e3));
    context->line_time = ps_from_seconds(
        fmin(line > 0 || !mode ? line : ps_axis_total(&mode->h) / mode->clock_hz, 1e3));
}

static bool is_de_garbled(const struct ps_video_reader *reader)
{
    return reader->raster.frames == 0 || reader->raster.changes.count;
}

static bool has_wrong_size(const struct verdict *verdict)
{
    const struct ps_panel *panel = verdict->context->panel;
    const struct ps_timing timing = ps_raster_timing(&verdict->seen->reader->raster);
    return panel && (timing.h_active * panel->channels != panel->info.modes[0].h.active ||
                     timing.v_active != panel->info.modes[0].v.active);
}

// One run of lines of the expected width. Any that are missing were not sent.
static bool is_only_cut_short(const struct verdict *verdict)
{
    const struct ps_raster_rules *raster = &verdict->seen->reader->raster;
    const struct ps_panel *panel = verdict->context->panel;
    const struct ps_picture *picture = verdict->setup->watched->reference.picture;
    const int width = panel ? panel->info.modes[0].h.active : picture ? picture->width : -1;
    return raster->changes.count == 0 && raster->lines == raster->tallest &&
           ps_raster_timing(raster).h_active * verdict->context->format.channels == width;
}

static struct ps_search_result search_without_reference(const struct verdict *verdict,
                                                        const struct ps_search *search)
{
    const struct ps_video_reader *reader = verdict->seen->reader;
    const struct ps_frame *first = &verdict->setup->frames->first;
    struct ps_search_result found = {.sent = search->format};
    if (((is_de_garbled(reader) || has_wrong_size(verdict)) && !is_only_cut_short(verdict)) ||
        search->second_lacks_de)
        found = ps_search_for_de(search);
    if (found.count == 0 && reader->raster.changes.count && first->pixels)
        found = ps_search_with_own_frame(search, first);
    if (found.count == 0 && !verdict->setup->watched->reference.picture &&
        reader->raster.changes.count == 0 &&
        !ps_has_unknown_bits(&reader->unknown, verdict->open_wires))
        found = ps_search_by_colours(search);
    return found;
}

static bool loses_second_clock(const struct ps_clock_rules *clock)
{
    for (size_t i = 0; i < clock->faults.count; i++) {
        const struct ps_lvds_clock_fault *fault = &clock->faults.items[i].clock;
        if (fault->channel == 1 && fault->was_locked && !fault->relocked &&
            2 * fault->still_words > fault->words)
            return true;
    }
    return false;
}

static struct ps_search_result search_for_faults(const struct verdict *verdict)
{
    const struct ps_lvds_observations *seen = verdict->seen;
    const struct ps_channel_rules *channels = &seen->reader->channels;
    const struct ps_collector *watched = verdict->setup->watched;
    const struct ps_panel *panel = verdict->context->panel;
    const bool is_dual = verdict->context->format.channels == 2;
    const bool second_lacks_de = is_dual && 2 * channels->lines_with_de < channels->lines &&
                                 !loses_second_clock(&seen->clock),
               is_unsteady = seen->reader->raster.changes.count;
    const struct ps_search search = {&seen->recording,
                                     verdict->context->format,
                                     seen->is_mapping_inferred ? PS_FORMAT_IS_SETTLED
                                                               : PS_FORMAT_IS_REQUIRED,
                                     seen->aligner.driven_pairs,
                                     seen->skew.wires | verdict->open_wires,
                                     panel ? panel->info.modes[0].h.active : 0,
                                     panel ? panel->info.modes[0].v.active : 0,
                                     second_lacks_de,
                                     is_unsteady};
    if (!watched->reference.picture)
        return search_without_reference(verdict, &search);
    if (!watched->bad_pixels && !watched->current.bad_pixels && watched->frames.count &&
        !is_de_garbled(seen->reader) && (!is_dual || channels->lines_with_de == channels->lines))
        return (struct ps_search_result){.sent = search.format};
    const struct ps_search_result found = ps_search_with_reference(&search, &watched->reference);
    return found.count ? found : search_without_reference(verdict, &search);
}

// A fault that only moves DE leaves the source's timing to be judged, where DE now is.
static void measure_again(struct verdict *verdict)
{
    const struct ps_recording *recording = &verdict->seen->recording;
    const struct ps_frame_finder *finder = &verdict->seen->reader->frames;
    struct ps_lvds_format format = verdict->found.sent;
    format.channels = finder->format.channels;
    struct ps_video_reader *reader =
        ps_video_reader_create(format, NULL, finder->expected_heights, NULL);
    // If DE has slipped, the other slots may be in the word before or after.
    reader->frames.doubtful_clocks = verdict->found.de.slot != ps_de_slot(format.mirror);
    ps_video_reader_replay(reader, recording, verdict->found.de);
    ps_line_decoder_break(&reader->lines,
                          recording->blocks.items[recording->blocks.count - 1].link_off);
    verdict->timed = verdict->second_reader = reader;
    measure_times(verdict);
    if (recording->has_gaps)
        ps_journal_skip(verdict->context->journal, PS_RULE_TIMING_UNSTABLE,
                        "DE is not in its place, so only samples of the lines were measured");
}

// Whether another mapping would put some pixel of the picture on the wires differently.
static bool tells_mappings_apart(const struct ps_picture *picture, struct ps_lvds_format format)
{
    enum { ROWS = 32 };
    struct ps_lvds_codec own, other;
    ps_pixel row[PS_MAX_ACTIVE];
    const ps_lvds_word read =
        ps_mapping_pairs(format.mapping) == PS_DATA_PAIRS ? UINT32_MAX : 0xFFFFFF;
    const ps_pixel depth = ps_depth_mask(picture->bpc);
    ps_lvds_codec_build(&own, format);
    format.mapping = format.mapping == PS_VESA_24 ? PS_JEIDA_24 : PS_VESA_24;
    ps_lvds_codec_build(&other, format);
    for (int n = 0; n < ROWS && picture->width <= PS_MAX_ACTIVE; n++) {
        ps_picture_draw(picture, 0, n * picture->height / ROWS, row);
        for (int x = 0; x < picture->width; x++) {
            if ((ps_lvds_encode(&own, row[x] & depth) ^ ps_lvds_encode(&other, row[x] & depth)) &
                read)
                return true;
        }
    }
    return false;
}

static void note_coverage(const struct verdict *verdict)
{
    const struct ps_collector *watched = verdict->setup->watched;
    const struct ps_picture *picture = watched->reference.picture;
    struct ps_journal *journal = verdict->context->journal;
    const bool is_compared = picture && (verdict->found.is_mapping_confirmed ||
                                         (watched->frames.count && !watched->bad_pixels));
    const char *const unmatched = "no line matches the reference, in any way that was tried";
    if (is_compared)
        ps_journal_judged(journal, PS_RULE_LVDS_WIRING);
    else
        ps_journal_skip(journal, PS_RULE_LVDS_WIRING,
                        picture
                            ? unmatched
                            : "a wrong pair may look like a right picture; --expect would tell");
    if (verdict->seen->is_mapping_inferred)
        ps_journal_skip(journal, PS_RULE_LVDS_MAPPING, "no panel was named");
    else if (picture ? is_compared && tells_mappings_apart(picture, verdict->context->format)
                     : verdict->found.is_mapping_confirmed)
        ps_journal_judged(journal, PS_RULE_LVDS_MAPPING);
    else
        ps_journal_skip(
            journal, PS_RULE_LVDS_MAPPING,
            is_compared ? "the picture is the same in either mapping"
            : picture   ? unmatched
                        : "the look of the picture does not show the mapping; --expect would tell");
}

// Bit errors alone are the cause of picture.bad_pixels. Beside another fault, that finding may
// follow from the other, so they need their own. Where they strike DE, lvds.de has them.
static void report_bit_errors(const struct verdict *verdict, const struct ps_found_fault *found,
                              const struct ps_wiring_facts *facts)
{
    const struct ps_video_reader *reader = verdict->seen->reader;
    const bool is_alone = verdict->found.count == 1 && !verdict->seen->skew.wires &&
                          !verdict->open_wires && !is_de_garbled(reader) &&
                          !has_wrong_size(verdict) && !ps_has_unknown_bits(&reader->unknown, 0);
    if (is_alone) {
        struct ps_pixel_cause *cause = &verdict->setup->report->pixel_cause;
        cause->cause = PS_CAUSE_BIT_ERRORS;
        PS_FORMAT(cause->reason, "%s",
                  ps_describe_fault(found, verdict->found.sent, verdict->context).text);
    } else if (!(found->fault.wires >> PS_DE_PAIR & 1 && reader->de.blips)) {
        ps_raise_found_fault(found, verdict->found.sent, facts, verdict->context);
    }
}

static void raise_wiring(struct verdict *verdict)
{
    const struct ps_video_reader *reader = verdict->seen->reader;
    const struct ps_search_result *found = &verdict->found;
    const struct ps_wiring_facts facts = {
        ps_de_stands_still(&reader->de, verdict->context),
        is_de_garbled(reader) || has_wrong_size(verdict), verdict->second_reader,
        reader->raster.lines ? reader->raster.first_line : verdict->seen->aligner.first_time,
        found->count > 1};
    for (const struct ps_found_fault *one = found->faults; one < found->faults + found->count;
         one++) {
        if (one->fault.kind == PS_FAULT_BIT_ERRORS)
            report_bit_errors(verdict, one, &facts);
        else
            ps_raise_found_fault(one, found->sent, &facts, verdict->context);
    }
    const unsigned open = verdict->open_wires & ps_data_wires(found->sent);
    for (int wire = 0; wire < PS_DATA_WIRES; wire++) {
        // A source of three pairs gives a jeida-24 panel its top six bits.
        const bool is_optional = wire % PS_DATA_PAIRS == PS_FOURTH_PAIR &&
                                 found->sent.mapping == PS_JEIDA_24 &&
                                 !verdict->setup->watched->bad_pixels;
        if (open >> wire & 1)
            ps_raise_open_pair(wire, !is_optional, &facts, verdict->context);
    }
}

static bool is_always_x(struct ps_slot_survey survey, int pair)
{
    return ps_slots_of(survey.ever_unknown, pair) && !ps_slots_of(survey.ever_known, pair) &&
           !(survey.ever_unknown >> 8 * pair & PS_PAIR_FLOATS);
}

// Six bits are widened with zeros, or with their own top two.
static bool has_eight_bits(const struct ps_picture *picture)
{
    const ps_pixel low = 0x030303;
    ps_pixel row[PS_MAX_ACTIVE];
    for (int y = 0; picture && y < picture->height && picture->width <= PS_MAX_ACTIVE; y++) {
        ps_picture_draw(picture, 0, y, row);
        for (int x = 0; x < picture->width; x++) {
            if (row[x] & low && (row[x] & low) != (row[x] >> 6 & low))
                return true;
        }
    }
    return false;
}

// With no panel, pairs that are always x were taken to be no part of the link. A design may leave
// unused pairs so, and only the reference can show that one was needed.
static void warn_of_unread_pairs(const struct verdict *verdict)
{
    const struct ps_lvds_observations *seen = verdict->seen;
    const struct ps_lvds_format format = verdict->context->format;
    if (!seen->is_mapping_inferred || !seen->reader->raster.lines)
        return;
    struct ps_journal *journal = verdict->context->journal;
    const ps_time time = seen->reader->raster.first_line;
    if (format.mapping == PS_JEIDA_18 &&
        is_always_x(ps_recording_survey(&seen->recording, 0), PS_FOURTH_PAIR))
        PS_RAISE(journal, PICTURE_UNKNOWN,
                 has_eight_bits(verdict->setup->watched->reference.picture) ? PS_WARNING : PS_NOTE,
                 time,
                 "the pair d3 is x throughout, so the link is read as 18 bits. If it is not in "
                 "use, add --signal d3=none");
    if (format.channels == 1 && !verdict->setup->format.channels &&
        seen->aligner.driven_channels == 2 &&
        is_always_x(ps_recording_survey(&seen->recording, 1), PS_DE_PAIR))
        PS_RAISE(journal, PICTURE_UNKNOWN, PS_NOTE, time,
                 "the pair d2_b is x throughout, so the link is read as one channel. If it has "
                 "two, add --set link.channels=2");
}

static void judge_rules(struct verdict *verdict)
{
    struct ps_lvds_observations *seen = verdict->seen;
    struct ps_lvds_context *context = verdict->context;
    const struct ps_video_reader *reader = seen->reader, *timed = verdict->timed;
    raise_wiring(verdict);
    ps_clock_rules_finish(&seen->clock, &timed->raster, &verdict->found, context);
    ps_skew_rules_finish(&seen->skew, context);
    // The bits are named as the source meant them.
    const struct ps_lvds_format read = context->format;
    context->format = verdict->second_reader ? timed->frames.format : read;
    ps_unknown_rules_finish(&timed->unknown, &timed->raster, verdict->open_wires,
                            verdict->others_move, context);
    context->format = read;
    warn_of_unread_pairs(verdict);
    ps_judge_channel_skew(&reader->channels, context);
    ps_de_rules_judge_levels(&reader->de, &reader->raster, timed == reader, context);

    ps_de_rules_judge_breaks(&timed->de, &timed->raster, context);
    ps_raster_rules_finish(&timed->raster, context);
    if (verdict->second_reader ||
        ps_disturbance_in(context, (struct ps_window){PS_NEVER, PS_NEVER}))
        ps_journal_skip(context->journal, PS_RULE_LVDS_DE, "another fault keeps DE from its slot");
}

static struct ps_timing timing_in_pixels(const struct verdict *verdict)
{
    const struct ps_lvds_context *context = verdict->context;
    struct ps_timing timing = ps_raster_timing(&verdict->timed->raster);
    // A blanking that was judged to be a pause is no measure of a frame.
    if ((double)timing.h_total * timing.v_total >
        2 * ps_seconds(context->frame_time) * context->clock_hz)
        timing.v_total = 0;
    timing.time = verdict->timed->raster.lines ? timing.time : verdict->seen->aligner.first_time;
    timing.pixel_clock_hz = round(context->clock_hz * context->format.channels / 1e3) * 1e3;
    timing.h_active *= context->format.channels;
    timing.h_total *= context->format.channels;
    return timing;
}

struct ps_timing ps_judge_lvds(const struct ps_lvds_monitor_setup *setup,
                               struct ps_lvds_observations *seen)
{
    struct ps_lvds_context *context = &seen->context;
    const struct ps_slot_survey first = seen->reader->raster.lines
                                            ? (struct ps_slot_survey){0}
                                            : ps_recording_survey(&seen->recording, 0);
    struct verdict verdict = {setup,
                              seen,
                              context,
                              seen->reader,
                              .others_move = first.ever_high & first.ever_low,
                              .found = {.sent = context->format}};
    context->clock_hz = seen->aligner.clock_hz;
    setup->report->driven_channels = count_driven_channels(seen);
    setup->report->margin_ps = seen->skew.is_judged ? seen->skew.margin_ps : NAN;
    if (seen->aligner.longest_run > PS_LVDS_LOCK_CLOCKS)
        ps_journal_judged(context->journal, PS_RULE_LVDS_CLOCK);
    measure_times(&verdict);
    verdict.open_wires = ps_open_wires(&seen->reader->unknown, context, verdict.others_move);
    if (ps_judge_channel_count(context, setup->report->driven_channels,
                               ps_raster_timing(&seen->reader->raster).h_active,
                               seen->aligner.first_time)) {
        verdict.found = search_for_faults(&verdict);
        note_coverage(&verdict);
    } else {
        const char *const why = "the panel does not get the channels that it needs";
        ps_journal_skip(context->journal, PS_RULE_LVDS_WIRING, why);
        ps_journal_skip(context->journal, PS_RULE_LVDS_MAPPING, why);
        // The pairs of a channel that is silent are not open.
        verdict.found.sent.channels = 1;
    }
    if (verdict.found.is_de_moved)
        measure_again(&verdict);
    judge_rules(&verdict);
    const struct ps_timing timing = timing_in_pixels(&verdict);
    ps_video_reader_destroy(verdict.second_reader);
    return timing;
}
