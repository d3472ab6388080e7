#include "power/appearance.h"

// A pin that was not recorded is taken to be doing its job.
static bool holds(const struct ps_power_report *report, enum ps_stage stage, ps_time time)
{
    return !report->stages[stage].recorded || ps_spans_at(&report->stages[stage], time);
}

static enum ps_screen screen_at(const struct ps_power_report *report, bool draws_black,
                                ps_time time)
{
    enum ps_screen screen = PS_SCREEN_UNPOWERED;
    for (size_t i = 0; i < report->screens.count && report->screens.items[i].time <= time; i++)
        screen = report->screens.items[i].screen;
    if (report->screens.count || !holds(report, PS_STAGE_VDD_90, time))
        return screen;
    if (report->aging)
        return PS_SCREEN_SELF_TEST;
    if (holds(report, PS_STAGE_VIDEO, time))
        return PS_SCREEN_UNJUDGED_VIDEO;
    return draws_black ? PS_SCREEN_BLACK : PS_SCREEN_NOISE;
}

static ps_time sooner(ps_time next, ps_time candidate, ps_time now)
{
    return candidate > now ? PS_MIN(next, candidate) : next;
}

static ps_time next_change(const struct ps_power_report *report, ps_time now)
{
    static const enum ps_stage stages[] = {PS_STAGE_VDD_90, PS_STAGE_VLED_90, PS_STAGE_PWM,
                                           PS_STAGE_ENABLE, PS_STAGE_VIDEO};
    ps_time next = PS_NEVER;
    for (size_t i = 0; i < report->screens.count; i++)
        next = sooner(next, report->screens.items[i].time, now);
    for (size_t stage = 0; stage < PS_COUNT(stages); stage++) {
        const struct ps_spans *spans = &report->stages[stages[stage]];
        for (size_t i = 0; i < spans->list.count; i++)
            next =
                sooner(sooner(next, spans->list.items[i].from, now), spans->list.items[i].to, now);
    }
    return next;
}

static bool is_lit(const struct ps_power_report *report, ps_time time)
{
    return holds(report, PS_STAGE_VLED_90, time) && holds(report, PS_STAGE_ENABLE, time) &&
           holds(report, PS_STAGE_PWM, time) &&
           !(report->has_aux_duty && report->aux_duty_percent == 0);
}

static enum ps_appearance lit_appearance(enum ps_screen screen, const struct ps_panel *panel)
{
    static const enum ps_appearance of_screen[] = {
        [PS_SCREEN_NOISE] = PS_APPEARS_GARBAGE,
        [PS_SCREEN_BLACK] = PS_APPEARS_BLACK,
        [PS_SCREEN_PICTURE] = PS_APPEARS_PICTURE,
        [PS_SCREEN_SELF_TEST] = PS_APPEARS_SELF_TEST,
        [PS_SCREEN_WRONG_PICTURE] = PS_APPEARS_WRONG_PICTURE,
        [PS_SCREEN_UNJUDGED_VIDEO] = PS_APPEARS_VIDEO,
        [PS_SCREEN_UNPOWERED] = PS_APPEARS_BLANK_GLASS,
    };
    if (screen == PS_SCREEN_UNPOWERED && panel)
        return panel->glass == PS_NORMALLY_WHITE ? PS_APPEARS_WHITE_GLASS : PS_APPEARS_BLACK_GLASS;
    return of_screen[screen];
}

void ps_work_out_appearances(struct ps_power_report *report, const struct ps_panel *panel,
                             enum ps_link_type link)
{
    const bool draws_black = panel ? panel->black_video : link == PS_LINK_EDP;
    if (!report->stages[PS_STAGE_ENABLE].recorded ||
        (!report->stages[PS_STAGE_VIDEO].recorded && !report->screens.count))
        return;
    for (ps_time time = report->capture.from; time < PS_NEVER; time = next_change(report, time)) {
        const enum ps_appearance appearance =
            is_lit(report, time) ? lit_appearance(screen_at(report, draws_black, time), panel)
                                 : PS_APPEARS_DARK;
        const size_t count = report->appearances.count;
        if (count == 0 || appearance != report->appearances.items[count - 1].appearance)
            *PS_PUSH(report->appearances) = (struct ps_appearance_change){time, appearance};
    }
}
