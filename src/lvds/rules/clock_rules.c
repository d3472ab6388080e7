#include "lvds/rules/clock_rules.h"

// A transmitter's PLL takes up to this long to lock (TI DS90CR287), so a source that meant to stop
// is not back sooner.
#define LONGEST_DROPOUT (10 * PS_MS)
// Bounds the memory. Any more are counted with the last.
enum { MOST_FAULTS = 256 };

void ps_clock_rules_take(struct ps_clock_rules *rules, const struct ps_lvds_event *event)
{
    if (event->kind == PS_LVDS_CLOCK_FAULT && rules->faults.count < MOST_FAULTS) {
        *PS_PUSH(rules->faults) = *event;
    } else if (event->kind == PS_LVDS_CLOCK_FAULT) {
        struct ps_lvds_event *last = &rules->faults.items[MOST_FAULTS - 1];
        last->end = event->end;
        last->clock.words += event->clock.words;
        last->clock.was_locked = last->clock.relocked = true;
    } else if (event->kind == PS_LVDS_LINK_OFF) {
        rules->was_on = true;
        rules->off_time = event->time;
    } else if (event->kind == PS_LVDS_LINK_ON && rules->was_on &&
               event->time - rules->off_time < LONGEST_DROPOUT &&
               rules->stops.count < MOST_FAULTS) {
        *PS_PUSH(rules->stops) = (struct ps_window){rules->off_time, event->time};
    }
}

// Any clock may be untidy as it starts and stops, and while there is no video yet.
static bool does_harm(const struct ps_lvds_event *event, const struct ps_raster_rules *raster,
                      const struct ps_lvds_context *context)
{
    const struct ps_lvds_clock_fault *fault = &event->clock;
    if (fault->channel >= context->format.channels)
        return false;
    if (raster->frames && event->end < raster->whole_frames.from && event->end < raster->first_line)
        return false;
    if (fault->was_locked && fault->relocked)
        return true;
    if (fault->words <= PS_LVDS_LOCK_CLOCKS || ps_spans_at(&context->shut_down, event->time))
        return false;
    if (fault->channel == 0 || raster->frames == 0)
        return !fault->relocked;
    // The second channel may start later than the first, and stop a few lines sooner.
    return fault->was_locked ? event->end - event->time > context->frame_time
                             : event->end > raster->whole_frames.from;
}

static enum ps_cause cause_of(const struct ps_lvds_event *event,
                              const struct ps_search_result *found)
{
    const unsigned de_wire = 1U << ps_data_wire(event->clock.channel, PS_DE_PAIR);
    // A clock pair that is inverted for a while loses its place twice.
    for (const struct ps_found_fault *one = found->faults; one < found->faults + found->count;
         one++) {
        if ((one->fault.kind == PS_FAULT_CLOCK_LATE || one->fault.kind == PS_FAULT_ALL_INVERTED) &&
            ps_is_clock_inversion(one->fault.amount) && one->fault.wires & de_wire &&
            !ps_is_permanent(one) && event->end >= one->possible.from &&
            event->time <= one->possible.to)
            return PS_CAUSE_PAIR_INVERTED;
    }
    return 2 * event->clock.still_words > event->clock.words ? PS_CAUSE_LANE_STUCK : PS_CAUSE_NONE;
}

// The harm shows from the start of the line that it falls in.
static struct ps_finding finding_for(struct ps_window when, int channel, enum ps_cause cause,
                                     struct ps_lvds_context *context)
{
    if (channel == 0)
        ps_add_disturbance(context, (struct ps_window){when.from - context->line_time, when.to});
    return PS_FINDING(
        LVDS_CLOCK, PS_ERROR, when.from, .last_time = when.to, .subject = channel, .cause = cause,
        .unseen_for = context->line_time, .until = ps_end_of_effects(context, when.to),
        .damage = channel ? PS_SYMPTOMS_OF_SECOND_DE
                          : PS_SYMPTOMS_OF_DE | PS_SYMPTOM_CLOCK_RATE | PS_SYMPTOM_VIDEO_INTERVAL);
}

static void raise_fault(const struct ps_lvds_event *event, const struct ps_search_result *found,
                        struct ps_lvds_context *context)
{
    const struct ps_lvds_clock_fault *fault = &event->clock;
    char slots[PS_SLOTS + 1] = "";
    for (int slot = 0; slot < PS_SLOTS; slot++)
        slots[slot] = fault->first_slots >> slot & 1 ? '1' : '0';
    struct ps_finding finding = finding_for((struct ps_window){event->time, event->end},
                                            fault->channel, cause_of(event, found), context);
    finding.count = (uint64_t)fault->words;
    finding.until = fault->relocked ? finding.until : 0;
    ps_journal_add(
        context->journal, finding,
        "the pair %s reads %s in one period, the earliest slot first; a clock is high for "
        "four slots in a row, or three, and keeps its place",
        ps_role_name(ps_pair_role(fault->channel, PS_CLOCK_PAIR)), slots);
}

void ps_clock_rules_finish(const struct ps_clock_rules *rules, const struct ps_raster_rules *raster,
                           const struct ps_search_result *found, struct ps_lvds_context *context)
{
    for (size_t i = 0; i < rules->faults.count; i++) {
        if (does_harm(&rules->faults.items[i], raster, context))
            raise_fault(&rules->faults.items[i], found, context);
    }
    // A source may restart its PLL before it sends video, and with the panel shut down.
    for (size_t i = 0; i < rules->stops.count; i++) {
        const struct ps_window stop = rules->stops.items[i];
        if ((raster->lines && stop.to < raster->first_line) ||
            ps_spans_at(&context->shut_down, stop.from))
            continue;
        ps_journal_add(context->journal, finding_for(stop, 0, PS_CAUSE_LANE_STUCK, context),
                       "the pair clk stood still for %s",
                       ps_show(ps_seconds(stop.to - stop.from), PS_UNIT_SECONDS).text);
    }
}
