#include "power/sequence_rules.h"

// Most intervals nest: an inner stage opens after its outer one, and closes before it.
enum shape { OPENING, CLOSING, LENGTH, BETWEEN };

struct interval {
    int number;
    enum shape shape;
    enum ps_stage outer, inner; // BETWEEN runs from the end of `outer` to the start of `inner`
    const char *what;
};

#define STAGES(outer, inner) PS_STAGE_##outer, PS_STAGE_##inner

// clang-format off
static const struct interval lvds_intervals[] = {
    {1, OPENING, STAGES(VDD_10, VDD_90), "VDD's rise"},
    {2, OPENING, STAGES(VDD_90, VIDEO), "the time from VDD to video"},
    {3, OPENING, STAGES(VIDEO, ENABLE), "the time from video to backlight on"},
    {4, CLOSING, STAGES(VIDEO, ENABLE), "the time from backlight off to the end of video"},
    {5, CLOSING, STAGES(VDD_90, VIDEO), "the time from the end of video to VDD off"},
    {6, CLOSING, STAGES(VDD_10, VDD_90), "VDD's fall"},
    {7, BETWEEN, STAGES(VDD_10, VDD_10), "VDD's off time"},
    {8, OPENING, STAGES(VLED_90, PWM), "the time from VLED to PWM"},
    {9, OPENING, STAGES(PWM, ENABLE), "the time from PWM to enable"},
    {10, CLOSING, STAGES(PWM, ENABLE), "the time from disable to the end of PWM"},
    {11, CLOSING, STAGES(VLED_90, PWM), "the time from the end of PWM to VLED off"},
    {12, OPENING, STAGES(VLED_10, VLED_90), "VLED's rise"},
    {0},
};

static const struct interval edp_intervals[] = {
    {1, OPENING, STAGES(VDD_10, VDD_90), "VDD's rise"},
    {2, OPENING, STAGES(VDD_90, DRAWN), "the time from VDD to black video"},
    {3, OPENING, STAGES(VDD_90, HPD), "the time from VDD to HPD"},
    {4, OPENING, STAGES(HPD, TRAINING), "the time from HPD to training"},
    {5, LENGTH, STAGES(TRAINING, TRAINING), "the length of training"},
    {6, BETWEEN, STAGES(TRAINING, VIDEO), "the idle time before video"},
    {7, OPENING, STAGES(VIDEO, PICTURE), "the time from video to a picture"},
    {8, OPENING, STAGES(VIDEO, ENABLE), "the time from video to backlight on"},
    {9, CLOSING, STAGES(VIDEO, ENABLE), "the time from backlight off to the end of video"},
    {10, CLOSING, STAGES(VDD_90, VIDEO), "the time from the end of video to VDD off"},
    {11, CLOSING, STAGES(VDD_10, VDD_90), "VDD's fall"},
    {12, BETWEEN, STAGES(VDD_10, VDD_10), "VDD's off time"},
    {13, OPENING, STAGES(VLED_10, VLED_90), "VLED's rise"},
    {14, OPENING, STAGES(VLED_90, PWM), "the time from VLED to PWM"},
    {15, OPENING, STAGES(PWM, ENABLE), "the time from PWM to enable"},
    {16, CLOSING, STAGES(PWM, ENABLE), "the time from disable to the end of PWM"},
    {17, CLOSING, STAGES(VLED_90, PWM), "the time from the end of PWM to VLED off"},
    {18, CLOSING, STAGES(VLED_10, VLED_90), "VLED's fall"},
    {0},
};

#define SUPPLY(name) {name, name " was not recorded"}
static const struct { const char *name, *missing; } stage_texts[PS_STAGE_COUNT] = {
    SUPPLY("VDD"), SUPPLY("VDD"), SUPPLY("VLED"), SUPPLY("VLED"),
    {"PWM", "there is no PWM signal"},
    {"the backlight enable", "there is no backlight enable"},
    {"HPD", "there is no HPD signal"},
    {"AUX", "there is no AUX traffic"},
    {"the link", "there is no link traffic"},
    {"training", "there is no training handshake"},
    {"video", "neither the link nor video_valid was recorded"},
    {"black video", "the panel's own black video cannot be seen on its pins"},
    {"the picture", "the glass cannot be seen on the pins"},
};
// clang-format on

double ps_interval_seconds(ps_time interval)
{
    return round(ps_seconds(interval) * 1e6) / 1e6 + 0.0;
}

static bool is_seen(ps_time time)
{
    return time > -PS_NEVER && time < PS_NEVER;
}

// The first or last span that overlaps a window, or else the nearest.
static const struct ps_window *partner(const struct ps_spans *spans, const struct ps_window *window,
                                       bool last)
{
    const struct ps_window *best = NULL;
    ps_time best_distance = 0;
    for (size_t i = 0; i < spans->list.count; i++) {
        const struct ps_window *span = &spans->list.items[i];
        const ps_time distance =
            PS_MAX(PS_MAX(span->from, window->from) - PS_MIN(span->to, window->to), 0);
        if (!best || distance < best_distance || (last && distance == best_distance)) {
            best = span;
            best_distance = distance;
        }
    }
    return best;
}

// The interval that belongs to the inner stage's span `index`. Its ends are unseen if there is
// none.
static struct ps_window find_interval(const struct interval *interval,
                                      const struct ps_spans *outers, const struct ps_spans *inners,
                                      size_t index)
{
    const struct ps_window *inner = &inners->list.items[index], none = {-PS_NEVER, PS_NEVER};
    if (interval->shape == LENGTH)
        return *inner;
    if (interval->shape == BETWEEN) {
        struct ps_window between = {-PS_NEVER, inner->from};
        for (size_t i = 0; i < outers->list.count && outers->list.items[i].to <= inner->from; i++)
            between.from = outers->list.items[i].to;
        return index && inner[-1].from > between.from ? none : between;
    }
    // Of several inner spans in one outer span, only the first opens it and only the last closes
    // it.
    const bool closing = interval->shape == CLOSING,
               has_rival = closing ? index + 1 < inners->list.count : index > 0;
    const struct ps_window *outer = partner(outers, inner, closing);
    if (!outer ||
        (has_rival && partner(outers, closing ? inner + 1 : inner - 1, !closing) == outer))
        return none;
    return closing ? (struct ps_window){inner->to, outer->to}
                   : (struct ps_window){outer->from, inner->from};
}

static void judge_interval(const struct ps_judge *judge, const struct interval *interval,
                           const struct ps_power_report *report)
{
    const enum ps_rule rule = (enum ps_rule)(PS_RULE_POWER_T1 + interval->number - 1);
    const struct ps_spans *outers = &report->stages[interval->outer],
                          *inners = &report->stages[interval->inner];
    const bool is_ramp = interval->inner == PS_STAGE_VDD_90 || interval->inner == PS_STAGE_VLED_90;
    if (!outers->recorded || !inners->recorded) {
        ps_judge_skip(judge, rule,
                      stage_texts[inners->recorded ? interval->outer : interval->inner].missing);
        return;
    }
    if (is_ramp &&
        !(interval->inner == PS_STAGE_VDD_90 ? report->analog_vdd : report->analog_vled)) {
        ps_judge_skip(judge, rule, "the supply was recorded as one bit, and not in volts");
        return;
    }
    bool measured = false;
    for (size_t i = 0; i < inners->list.count; i++) {
        const struct ps_window window = find_interval(interval, outers, inners, i);
        if (!is_seen(window.from) || !is_seen(window.to))
            continue;
        measured = true;
        const bool off_time = interval->shape == BETWEEN && outers == inners;
        ps_judge(judge, (struct ps_measurement){
                            rule, window.from, ps_interval_seconds(window.to - window.from),
                            .what = interval->what,
                            .cause = off_time ? PS_CAUSE_SHORT_POWER_CYCLE : PS_CAUSE_NONE,
                            .damage = off_time ? PS_SYMPTOM_AUX_SILENCE | PS_SYMPTOM_NO_HPD
                                      : window.to < window.from ? PS_SYMPTOM_LINK_DRIVEN
                                                                : 0,
                            .unseen_for = PS_MAX(window.from - window.to, 0)});
    }
    const bool limited =
        judge->panel && judge->panel->limits[rule].given && judge->panel->limits[rule].min >= 0;
    struct ps_finding never = ps_judge_finding(judge, rule, PS_ERROR, 0);
    never.time = inners->list.count ? PS_MAX(inners->list.items[0].from, 0) : 0;
    never.symptom = interval->outer == PS_STAGE_VIDEO ? PS_SYMPTOM_VIDEO_INTERVAL
                    : interval->outer == PS_STAGE_PWM ? PS_SYMPTOM_NO_PWM
                                                      : 0;
    if (limited && interval->shape == OPENING && interval->inner != PS_STAGE_TRAINING &&
        inners->list.count && !outers->list.count)
        ps_journal_add(judge->journal, never, "%s came on, and %s never did",
                       stage_texts[interval->inner].name, stage_texts[interval->outer].name);
    else if (!measured)
        ps_judge_skip(judge, rule,
                      interval->shape == BETWEEN && outers == inners
                          ? "the power was not cycled"
                          : "its two edges were not both seen");
}

static void judge_driven(const struct ps_judge *judge, const struct ps_power_report *report,
                         enum ps_stage stage, struct ps_window capture)
{
    const struct ps_spans *vdd = &report->stages[PS_STAGE_VDD_10], *driven = &report->stages[stage];
    if (driven->recorded)
        ps_journal_judged(judge->journal, PS_RULE_ELECTRICAL_DRIVEN_WHILE_OFF);
    for (size_t i = 0; i < driven->list.count; i++) {
        const struct ps_window span = {PS_MAX(driven->list.items[i].from, capture.from),
                                       PS_MIN(driven->list.items[i].to, capture.to)};
        const struct ps_window *on = ps_spans_at(vdd, span.from);
        const ps_time from = on ? on->to : span.from;
        ps_time to = span.to;
        for (size_t next = vdd->list.count; next-- > 0 && vdd->list.items[next].from >= from;)
            to = PS_MIN(span.to, vdd->list.items[next].from);
        if (to - from < PS_US)
            continue;
        struct ps_finding finding =
            ps_judge_finding(judge, PS_RULE_ELECTRICAL_DRIVEN_WHILE_OFF, PS_ERROR, from);
        finding.subject = (int)stage;
        finding.symptom = stage == PS_STAGE_AUX    ? PS_SYMPTOM_AUX_DRIVEN
                          : stage == PS_STAGE_LINK ? PS_SYMPTOM_LINK_DRIVEN
                                                   : 0;
        finding.has_value = true;
        finding.value = ps_interval_seconds(to - from);
        finding.min = NAN;
        ps_journal_add(judge->journal, finding, "%s is driven for %s while VDD is off",
                       stage_texts[stage].name, ps_show(finding.value, PS_UNIT_SECONDS).text);
    }
}

void ps_judge_sequence(const struct ps_judge *judge, enum ps_link_type link,
                       const struct ps_power_report *report, ps_time start, ps_time end)
{
    static const enum ps_stage inputs[] = {PS_STAGE_AUX, PS_STAGE_LINK, PS_STAGE_PWM,
                                           PS_STAGE_ENABLE};
    for (const struct interval *interval = link == PS_LINK_EDP ? edp_intervals : lvds_intervals;
         interval->number; interval++) {
        const enum ps_rule rule = (enum ps_rule)(PS_RULE_POWER_T1 + interval->number - 1);
        if (link == PS_LINK_UNKNOWN)
            ps_judge_skip(judge, rule,
                          "the two links number their intervals differently; name the panel");
        else if (interval->inner == PS_STAGE_DRAWN && judge->panel && !judge->panel->black_video)
            ps_judge_skip(judge, rule, "black video is switched off");
        else
            judge_interval(judge, interval, report);
    }
    if (!report->stages[PS_STAGE_VDD_10].recorded)
        ps_judge_skip(judge, PS_RULE_ELECTRICAL_DRIVEN_WHILE_OFF, "VDD was not recorded");
    for (size_t i = 0; report->stages[PS_STAGE_VDD_10].recorded && i < PS_COUNT(inputs); i++) {
        // Through the DPCD, the backlight's enable is no pin.
        if (inputs[i] != PS_STAGE_ENABLE ||
            !judge->journal->activities[PS_ACTIVITY_AUX_LIGHT].list.count)
            judge_driven(judge, report, inputs[i], (struct ps_window){start, end});
    }
}
