#include "power/input_rules.h"

#include "base/text.h"
#include "power/interval_meter.h"

// Pins that are switched together differ by gate delays and a few clocks, and a gate's output may
// be x for as long. Nothing so short counts.
#define GLITCH PS_US
// A design whose video has run for this long is out of reset.
#define OUT_OF_RESET PS_MS

struct input {
    const char *name;
    const struct ps_spans *driven;
    ps_time known_from;
    unsigned symptom;
};

// When VDD is off, for the `index`th time. The window may be empty.
static struct ps_window off_time(const struct ps_recording *recording, size_t index)
{
    const struct ps_spans *vdd = &recording->stages[PS_STAGE_VDD_10];
    const struct ps_window off = {index ? vdd->list.items[index - 1].to : -PS_NEVER,
                                  index < vdd->list.count ? vdd->list.items[index].from : PS_NEVER};
    return ps_overlap(off, (struct ps_window){PS_MAX(recording->pins[PS_ROLE_VDD].known_from,
                                                     recording->capture.from),
                                              recording->capture.to});
}

// From the first to the last moment in `off` at which an input is driven, and for how long it is.
struct drive {
    struct ps_window window;
    ps_time time;
};

static struct drive find_drive(const struct ps_recording *recording, const struct input *input,
                               struct ps_window off)
{
    struct drive drive = {{PS_NEVER, -PS_NEVER}, 0};
    off.from = PS_MAX(off.from, input->known_from);
    for (size_t i = 0; input->driven && i < input->driven->list.count; i++) {
        const struct ps_window span = input->driven->list.items[i], both = ps_overlap(span, off);
        if (ps_overlap_time(span, off) < PS_MAX(GLITCH, recording->resolution))
            continue;
        drive.window = (struct ps_window){PS_MIN(drive.window.from, both.from), both.to};
        drive.time += both.to - both.from;
    }
    return drive;
}

// A pin that the panel's connector does not have is not its input.
static bool is_wired(const struct ps_panel *panel, enum ps_role role)
{
    return !panel || !panel->pin_count || !ps_role_is(role, PS_KIND_STRAP) ||
           ps_panel_has_pin(panel, role);
}

static struct input pin_input(const struct ps_judge *judge, const struct ps_recording *recording,
                              enum ps_role role, const char *name, unsigned symptom)
{
    const struct ps_pin_meter *pin = &recording->pins[role];
    const struct ps_spans *driven = role == PS_ROLE_PWM ? &recording->pwm->running : &pin->high;
    return (struct input){name, pin->high.recorded && is_wired(judge->panel, role) ? driven : NULL,
                          pin->known_from, symptom};
}

static struct input stage_input(const struct ps_recording *recording, enum ps_stage stage,
                                const char *name, unsigned symptom)
{
    const enum ps_role pin = recording->pin_of[stage];
    return (struct input){name,
                          recording->stages[stage].recorded ? &recording->stages[stage] : NULL,
                          pin == PS_ROLE_COUNT ? 0 : recording->pins[pin].known_from, symptom};
}

enum { LINK, ENABLE, PWM, AUX, AGING, IMG_EN, DCR_EN, INPUTS };

// One mistake drives several inputs. VDD that comes late, or goes early, leaves the backlight's
// pins driven within the link's time. The PWM runs around the enable. Such an input is named in the
// other's finding, and this gives which input that is.
static int reported_with(const struct drive drives[INPUTS], int input)
{
    const struct ps_window own = drives[input].window, link = drives[LINK].window;
    if ((input == ENABLE || input == PWM) && own.from >= link.from && own.to <= link.to)
        return LINK;
    if (input == PWM && ps_overlap_time(own, drives[ENABLE].window) > 0)
        return ENABLE;
    return input;
}

static void judge_off_time(const struct ps_judge *judge, const struct ps_recording *recording,
                           const struct input inputs[INPUTS], struct ps_window off)
{
    struct drive drives[INPUTS];
    int owners[INPUTS];
    for (int input = 0; input < INPUTS; input++)
        drives[input] = find_drive(recording, &inputs[input], off);
    for (int input = 0; input < INPUTS; input++)
        owners[input] =
            drives[input].time ? reported_with(drives, reported_with(drives, input)) : INPUTS;
    for (int input = 0; input < INPUTS; input++) {
        if (owners[input] != input)
            continue;
        char others[80] = "";
        for (int other = 0; other < INPUTS; other++) {
            if (other != input && owners[other] == input)
                PS_APPEND(others, "%s %s", *others ? " and" : ", and so is", inputs[other].name);
        }
        struct ps_finding finding = ps_judge_finding(judge, PS_RULE_ELECTRICAL_DRIVEN_WHILE_OFF,
                                                     PS_ERROR, drives[input].window.from);
        finding.subject = input;
        finding.symptom = inputs[input].symptom;
        finding.has_value = true;
        finding.value = ps_interval_seconds(drives[input].time);
        finding.min = NAN;
        ps_journal_add(judge->journal, finding, "%s is driven for %s while VDD is off%s",
                       inputs[input].name, ps_show(finding.value, PS_UNIT_SECONDS).text, others);
    }
}

void ps_judge_driven_inputs(const struct ps_judge *judge, const struct ps_recording *recording)
{
    const struct ps_spans *vdd = &recording->stages[PS_STAGE_VDD_10];
    const struct input inputs[INPUTS] = {
        [LINK] = stage_input(recording, PS_STAGE_LINK, "the link", PS_SYMPTOM_LINK_DRIVEN),
        [ENABLE] = pin_input(judge, recording, PS_ROLE_LED_EN, "the backlight enable",
                             PS_SYMPTOM_BACKLIGHT_DRIVEN),
        [PWM] = pin_input(judge, recording, PS_ROLE_PWM, "PWM", 0),
        [AUX] = stage_input(recording, PS_STAGE_AUX, "AUX", PS_SYMPTOM_AUX_DRIVEN),
        [AGING] = pin_input(judge, recording, PS_ROLE_AGING, "AGING", 0),
        [IMG_EN] = pin_input(judge, recording, PS_ROLE_IMG_EN, "IMG_EN", 0),
        [DCR_EN] = pin_input(judge, recording, PS_ROLE_DCR_EN, "DCR_EN", 0),
    };
    bool has_input = false, was_off = false;
    for (int input = 0; input < INPUTS; input++)
        has_input |= inputs[input].driven != NULL;
    for (size_t i = 0; vdd->recorded && i <= vdd->list.count; i++) {
        const struct ps_window off = off_time(recording, i);
        if (ps_overlap_time(off, recording->capture) < GLITCH)
            continue;
        was_off = true;
        judge_off_time(judge, recording, inputs, off);
    }
    const enum ps_rule rule = PS_RULE_ELECTRICAL_DRIVEN_WHILE_OFF;
    if (!vdd->recorded)
        ps_journal_skip(judge->journal, rule, "VDD was not recorded");
    else if (!was_off)
        ps_journal_skip(judge->journal, rule, "VDD was never off");
    else if (!has_input)
        ps_journal_skip(judge->journal, rule, "none of the panel's inputs was recorded");
    else
        ps_journal_judged(judge->journal, rule);
}

// Each pin's x and z go under the rule that needs its level most.
static const struct watched_pin {
    enum ps_role role;
    enum ps_rule rule;
    const char *name;
} watched_pins[] = {
    {PS_ROLE_VDD, PS_RULE_ELECTRICAL_VDD, "VDD"},
    {PS_ROLE_VLED, PS_RULE_ELECTRICAL_VLED, "VLED"},
    {PS_ROLE_LED_EN, PS_RULE_BACKLIGHT_ENABLE, "the backlight enable"},
    {PS_ROLE_PWM, PS_RULE_BACKLIGHT_DUTY, "PWM"},
    {PS_ROLE_HPD, PS_RULE_HPD_UNPLUG, "HPD"},
    {PS_ROLE_AGING, PS_RULE_ELECTRICAL_DRIVEN_WHILE_OFF, "AGING"},
    {PS_ROLE_IMG_EN, PS_RULE_ELECTRICAL_IMG_EN_LOW, "IMG_EN"},
    {PS_ROLE_DCR_EN, PS_RULE_ELECTRICAL_DCR_EN_LOW, "DCR_EN"},
};

// A simulator that pauses its dump makes every signal x. With only one pin, that cannot be told.
static bool is_pause_of_dump(const struct ps_recording *recording, ps_time time)
{
    int recorded = 0, unknown = 0;
    for (enum ps_role role = 0; role < PS_SLOW_ROLE_COUNT; role++) {
        recorded += recording->pins[role].unknown.recorded;
        unknown += ps_spans_at(&recording->pins[role].unknown, time) != NULL;
    }
    return recorded > 1 && unknown == recorded;
}

static bool outlasts_reset(const struct ps_recording *recording, struct ps_window span)
{
    const struct ps_spans *video = &recording->stages[PS_STAGE_VIDEO];
    for (size_t i = 0; i < video->list.count; i++) {
        if (ps_overlap_time(video->list.items[i], span) >= OUT_OF_RESET)
            return true;
    }
    return false;
}

static void report_level(const struct ps_judge *judge, const struct watched_pin *watched,
                         enum ps_severity severity, struct ps_window span, char level,
                         const char *meaning)
{
    const struct ps_finding finding = {.rule = watched->rule,
                                       .severity = severity,
                                       .subject = level,
                                       .time = span.from,
                                       .cause = severity != PS_NOTE ? PS_CAUSE_UNKNOWN_BITS
                                                                    : PS_CAUSE_NONE};
    ps_journal_add(judge->journal, finding, "%s is %c for %s%s", watched->name, level,
                   ps_show(ps_seconds(span.to - span.from), PS_UNIT_SECONDS).text, meaning);
}

static void judge_unknown(const struct ps_judge *judge, const struct ps_recording *recording,
                          const struct watched_pin *watched, struct ps_window span)
{
    const struct ps_pin_meter *pin = &recording->pins[watched->role];
    const bool leading = !pin->high.recorded || span.to <= pin->known_from;
    if (leading && outlasts_reset(recording, span))
        report_level(judge, watched, PS_WARNING, span, 'x',
                     ", and still when the video runs. In hardware it may be high or low");
    else if (leading)
        report_level(judge, watched, PS_NOTE, span, 'x',
                     " at first, as before a reset. That time is not judged");
    else if (span.to - span.from < GLITCH || is_pause_of_dump(recording, span.from))
        report_level(judge, watched, PS_NOTE, span, 'x',
                     ", as in a glitch or a pause of the dump. It is taken to keep its level");
    else
        report_level(judge, watched, PS_ERROR, span, 'x', ". In hardware it may be high or low");
}

static void judge_floating(const struct ps_judge *judge, const struct ps_recording *recording,
                           const struct watched_pin *watched, struct ps_window span)
{
    const struct ps_pin_meter *pin = &recording->pins[watched->role];
    if (ps_role_is(watched->role, PS_KIND_CONTROL) && !ps_pin_meter_has_level(pin)) {
        const bool needed = !pin->driven && outlasts_reset(recording, span);
        report_level(judge, watched, needed ? PS_WARNING : PS_NOTE, span, 'z',
                     ", and is never driven high. Its level depends on a pull resistor, so it is "
                     "not judged");
    } else {
        report_level(judge, watched, PS_NOTE, span, 'z', ". It is read as low");
    }
}

void ps_judge_unknown_levels(const struct ps_judge *judge, const struct ps_recording *recording)
{
    for (const struct watched_pin *watched = watched_pins;
         watched < watched_pins + PS_COUNT(watched_pins); watched++) {
        const struct ps_pin_meter *pin = &recording->pins[watched->role];
        if (!is_wired(judge->panel, watched->role))
            continue;
        for (size_t i = 0; i < pin->unknown.list.count; i++) {
            if (ps_overlap_time(pin->unknown.list.items[i], recording->capture) > 0)
                judge_unknown(judge, recording, watched,
                              ps_overlap(pin->unknown.list.items[i], recording->capture));
        }
        for (size_t i = 0; i < pin->floating.list.count; i++) {
            if (ps_overlap_time(pin->floating.list.items[i], recording->capture) > 0)
                judge_floating(judge, recording, watched,
                               ps_overlap(pin->floating.list.items[i], recording->capture));
        }
    }
}
