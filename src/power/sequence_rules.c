#include "power/sequence_rules.h"

#include "power/interval_meter.h"

// A testbench may stop its stimulus a moment before it stops recording. That is no breach.
#define LOOSE_END PS_MS
// In a capture that begins during video, the video is found within a frame: 20 ms at 50 Hz.
#define TIME_TO_FIND_VIDEO (20 * PS_MS)
// A sink that loses its link pulls HPD low for an IRQ of up to 1 ms, or for longer if it is
// unplugged. The monitor may place the end of the video this far to either side of that.
#define NEAR_HPD (2 * PS_MS)

// clang-format off
static const struct stage {
    const char *name, *missing;
    unsigned if_absent; // the symptom that it is when another stage comes on without it
} stages[PS_STAGE_COUNT] = {
    [PS_STAGE_VDD_10] = {"VDD", "VDD was not recorded", 0},
    [PS_STAGE_VDD_90] = {"VDD", "VDD was not recorded", 0},
    [PS_STAGE_VLED_10] = {"VLED", "VLED was not recorded", 0},
    [PS_STAGE_VLED_90] = {"VLED", "VLED was not recorded", 0},
    [PS_STAGE_PWM] = {"PWM", "the PWM was not recorded, or not for long enough", PS_SYMPTOM_NO_PWM},
    [PS_STAGE_ENABLE] = {"the backlight enable", "the backlight enable was not recorded", 0},
    [PS_STAGE_HPD] = {"HPD", "there is no HPD signal", PS_SYMPTOM_NO_HPD},
    [PS_STAGE_TRAINING] = {"training", "there is no training handshake", 0},
    [PS_STAGE_VIDEO] = {"video", "neither the link nor video_valid was recorded", PS_SYMPTOM_VIDEO_INTERVAL},
    [PS_STAGE_DRAWN] = {"black video", "the panel's own black video cannot be seen on its pins", 0},
    [PS_STAGE_PICTURE] = {"the picture", "the glass cannot be seen on the pins", 0},
};
// clang-format on

// One interval, as it is being judged.
struct sequence {
    const struct ps_judge *judge;
    const struct ps_recording *recording;
    const struct ps_interval *interval;
    struct ps_limit limit;
};

// The supply whose ramp an interval is, or NULL.
static const struct ps_supply_meter *ramping_supply(const struct sequence *sequence)
{
    const enum ps_stage inner = sequence->interval->inner;
    if (inner == PS_STAGE_VDD_90)
        return sequence->recording->vdd;
    return inner == PS_STAGE_VLED_90 ? sequence->recording->vled : NULL;
}

// Whether training was repeated, or the video had run before, in the power cycle of this
// occurrence.
static bool link_came_late(const struct ps_recording *recording, const struct ps_occurrence *found)
{
    const ps_time start = found->video ? found->video->from : found->inner->from;
    const struct ps_window cycle = ps_power_cycle_at(recording, start),
                           before = {cycle.from, found->video ? start : cycle.to};
    return ps_count_starts(&recording->stages[PS_STAGE_TRAINING], before) > 1 ||
           (found->video && ps_count_starts(&recording->stages[PS_STAGE_VIDEO], before) > 0);
}

static bool hpd_fell_with_power(const struct ps_recording *recording, ps_time near)
{
    const struct ps_spans *hpd = &recording->stages[PS_STAGE_HPD],
                          *vdd = &recording->stages[PS_STAGE_VDD_90];
    for (size_t i = 0; i < hpd->list.count; i++) {
        const ps_time fall = hpd->list.items[i].to;
        if (fall >= near - NEAR_HPD && fall <= near + NEAR_HPD &&
            (!vdd->recorded || ps_spans_at(vdd, fall)))
            return true;
    }
    return false;
}

// Whether the video ended without the source meaning it to. A source that ends it has finished with
// the backlight, or at least goes on to turn VDD off within the time that the panel allows.
static bool video_was_cut(const struct sequence *sequence, const struct ps_window *video)
{
    const struct ps_recording *recording = sequence->recording;
    const struct ps_window after = {video->to, ps_power_cycle_at(recording, video->from).to};
    if (ps_count_starts(&recording->stages[PS_STAGE_TRAINING], after) ||
        ps_count_starts(&recording->stages[PS_STAGE_VIDEO], after) ||
        hpd_fell_with_power(recording, video->to))
        return true;
    const struct ps_window *vdd = ps_spans_at(&recording->stages[PS_STAGE_VDD_90], video->to);
    const ps_time powered_for = PS_MIN(vdd ? vdd->to : PS_NEVER, recording->capture.to) - video->to;
    const enum ps_rule to_off =
        recording->link == PS_LINK_EDP ? PS_RULE_POWER_T10 : PS_RULE_POWER_T5;
    const struct ps_spans *enable = &recording->stages[PS_STAGE_ENABLE];
    return (ps_spans_at(enable, video->to) || ps_count_starts(enable, after)) &&
           ps_seconds(powered_for) > ps_panel_limit(sequence->judge->panel, to_off).max;
}

static bool link_moved_an_edge(const struct sequence *sequence, const struct ps_occurrence *found)
{
    switch (sequence->interval->effect) {
    case PS_LINK_DELAYS_IT:
        return link_came_late(sequence->recording, found);
    case PS_LINK_CUTS_IT:
        return video_was_cut(sequence, found->video);
    case PS_LINK_SPOILS_IT:
        return true;
    case PS_LINK_HAS_NO_EFFECT:
        break;
    }
    return false;
}

// A panel that has not reset may be deaf, or keep HPD low, until its power goes again.
static void add_off_time_evidence(const struct ps_recording *recording,
                                  const struct ps_occurrence *found,
                                  struct ps_measurement *measured)
{
    const bool hpd_rose = ps_count_starts(&recording->stages[PS_STAGE_HPD], *found->inner);
    measured->damage = PS_SYMPTOM_AUX_SILENCE | (hpd_rose ? 0U : PS_SYMPTOM_NO_HPD);
    // It is timed by the start of the off time, but its effects begin only at the end of that.
    measured->unseen_for = found->edges.from - found->edges.to;
    measured->until = found->inner->to;
}

static struct ps_measurement measurement_of(const struct sequence *sequence,
                                            const struct ps_occurrence *found)
{
    const struct ps_interval *interval = sequence->interval;
    const struct ps_recording *recording = sequence->recording;
    const ps_time length = found->edges.to - found->edges.from;
    struct ps_measurement measured = {interval->rule, found->edges.from,
                                      ps_interval_seconds(length), .what = interval->what,
                                      .uncertainty = ps_sampling_error(recording)};
    const bool is_long = measured.value > sequence->limit.max;
    measured.cause = is_long ? interval->if_long : interval->if_short;
    if (interval->shape == PS_CLOSING && interval->outer == PS_STAGE_PWM && !is_long)
        measured.tolerance = ps_seconds(recording->pwm->last_low);
    if (interval->is_off_time && !is_long)
        add_off_time_evidence(recording, found, &measured);
    if (length < 0) {
        measured.damage = interval->if_negative;
        measured.unseen_for = -length;
        measured.until = found->edges.from;
    }
    if (link_moved_an_edge(sequence, found)) {
        measured.symptom = PS_SYMPTOM_VIDEO_INTERVAL;
        measured.within = PS_MAX(length, 0);
        // Video that ends too long before VDD does is also why the backlight finds none.
        if (interval->effect == PS_LINK_CUTS_IT && interval->inner == PS_STAGE_VIDEO && is_long) {
            measured.damage = PS_SYMPTOM_VIDEO_INTERVAL;
            measured.until = found->edges.to;
        }
    }
    return measured;
}

static bool draws_black(const struct sequence *sequence)
{
    return sequence->judge->panel && sequence->judge->panel->black_video;
}

// Whether an interval that the capture cuts short is broken already, whatever comes after it.
static bool is_broken_already(const struct sequence *sequence, const struct ps_occurrence *found)
{
    const ps_time length = found->edges.to - found->edges.from;
    if (found->inner->to != PS_NEVER)
        return ramping_supply(sequence) && ps_seconds(length) > sequence->limit.max;
    // A panel that draws its own black may be left lit while its video pauses.
    return length < -LOOSE_END && ps_seconds(length) < sequence->limit.min &&
           !(sequence->interval->outer == PS_STAGE_VIDEO && draws_black(sequence));
}

static void judge_alone(const struct sequence *sequence, const struct ps_window *inner)
{
    const struct ps_interval *interval = sequence->interval;
    const struct ps_recording *recording = sequence->recording;
    const struct stage *outer = &stages[interval->outer];
    const struct ps_window span = ps_overlap(*inner, recording->capture);
    const bool never = recording->stages[interval->outer].list.count == 0,
               too_brief = inner->from == -PS_NEVER && span.to - span.from < TIME_TO_FIND_VIDEO;
    // A source need not have HPD wired to train.
    if (!(sequence->limit.min >= 0) || too_brief || interval->inner == PS_STAGE_TRAINING ||
        (interval->of_the_panel && !never))
        return;
    struct ps_finding finding =
        ps_judge_finding(sequence->judge, interval->rule, PS_ERROR, span.from);
    finding.cause = interval->if_short;
    finding.symptom = outer->if_absent;
    finding.damage = interval->if_negative;
    finding.within = finding.symptom ? span.to - span.from : 0;
    finding.until = span.to;
    ps_journal_add(sequence->judge->journal, finding, "%s came on, and %s %s",
                   stages[interval->inner].name, outer->name,
                   never ? "never did" : "was off all the while");
}

// The link's own monitors judge video that breaks off. With only video_valid, nothing else would.
static void judge_pauses(const struct sequence *sequence)
{
    const struct ps_recording *recording = sequence->recording;
    const struct ps_spans *video = &recording->stages[PS_STAGE_VIDEO];
    if (recording->stages[PS_STAGE_LINK].recorded &&
        recording->pin_of[PS_STAGE_LINK] == PS_ROLE_COUNT)
        return;
    for (size_t i = 0;
         i + 1 < video->list.count && sequence->limit.min >= 0 && !draws_black(sequence); i++) {
        const struct ps_window pause = {video->list.items[i].to, video->list.items[i + 1].from};
        const struct ps_window *lit = ps_spans_at(&recording->stages[PS_STAGE_ENABLE], pause.from);
        if (!lit || lit->to < pause.to)
            continue;
        struct ps_finding finding =
            ps_judge_finding(sequence->judge, sequence->interval->rule, PS_ERROR, pause.from);
        ps_journal_add(sequence->judge->journal, finding,
                       "the video stops for %s while the backlight is on",
                       ps_show(ps_interval_seconds(pause.to - pause.from), PS_UNIT_SECONDS).text);
    }
}

// NULL if the interval can be judged.
static const char *why_not_judged(const struct sequence *sequence)
{
    const struct ps_interval *interval = sequence->interval;
    const struct ps_recording *recording = sequence->recording;
    if (recording->link == PS_LINK_UNKNOWN)
        return "the two links number their intervals differently; name the panel";
    if (interval->inner == PS_STAGE_DRAWN && sequence->judge->panel && !draws_black(sequence))
        return "black video is switched off";
    if (!recording->stages[interval->inner].recorded)
        return stages[interval->inner].missing;
    if (!recording->stages[interval->outer].recorded)
        return stages[interval->outer].missing;
    if (ramping_supply(sequence) && !ramping_supply(sequence)->analog)
        return "the supply was recorded as one bit, and not in volts";
    return NULL;
}

// Returns whether any occurrence was measured.
static bool judge_occurrences(const struct sequence *sequence)
{
    const struct ps_interval *interval = sequence->interval;
    bool any = false;
    for (size_t i = 0; i < sequence->recording->stages[interval->inner].list.count; i++) {
        const struct ps_occurrence found = ps_find_occurrence(sequence->recording, interval, i);
        if (found.kind == PS_ALONE)
            judge_alone(sequence, found.inner);
        if (found.kind != PS_WHOLE &&
            (found.kind != PS_UNFINISHED || !is_broken_already(sequence, &found)))
            continue;
        struct ps_measurement measured = measurement_of(sequence, &found);
        if (found.kind == PS_UNFINISHED)
            measured.remark = "That is up to the end of the capture, where it is not yet over";
        ps_judge(sequence->judge, measured);
        any = true;
    }
    if (interval->shape == PS_CLOSING && interval->outer == PS_STAGE_VIDEO)
        judge_pauses(sequence);
    return any;
}

void ps_judge_sequence(const struct ps_judge *judge, const struct ps_recording *recording)
{
    const struct ps_intervals intervals = ps_intervals_of(recording->link);
    for (size_t i = 0; i < intervals.count; i++) {
        const struct ps_interval *interval = &intervals.items[i];
        const struct sequence sequence = {judge, recording, interval,
                                          ps_panel_limit(judge->panel, interval->rule)};
        const char *why = why_not_judged(&sequence);
        if (!why && !judge_occurrences(&sequence))
            why = interval->is_off_time ? "the power was not cycled"
                                        : "its two edges were not both seen";
        if (why)
            ps_judge_skip(judge, interval->rule, why);
    }
}
