#include "power/sight.h"

#include <string.h>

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
    return holds(report, PS_STAGE_VIDEO, time) ? PS_SCREEN_UNJUDGED_VIDEO
           : draws_black                       ? PS_SCREEN_BLACK
                                               : PS_SCREEN_NOISE;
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

void ps_work_out_sights(struct ps_power_report *report, const struct ps_panel *panel,
                        enum ps_link_type link, ps_time start)
{
    static const char *const names[] = {"garbage",   "black",         "picture",
                                        "self-test", "wrong picture", "video"};
    const char *at_rest = !panel                              ? "blank glass"
                          : panel->glass == PS_NORMALLY_WHITE ? "white glass"
                                                              : "black glass";
    const bool draws_black = panel ? panel->black_video : link == PS_LINK_EDP;
    if (!report->stages[PS_STAGE_ENABLE].recorded ||
        (!report->stages[PS_STAGE_VIDEO].recorded && !report->screens.count))
        return;
    for (ps_time time = start; time < PS_NEVER; time = next_change(report, time)) {
        const bool lit = holds(report, PS_STAGE_VLED_90, time) &&
                         holds(report, PS_STAGE_ENABLE, time) &&
                         holds(report, PS_STAGE_PWM, time) &&
                         !(report->has_aux_duty && report->aux_duty_percent == 0);
        const enum ps_screen screen = screen_at(report, draws_black, time);
        const char *what = !lit ? "dark" : screen == PS_SCREEN_UNPOWERED ? at_rest : names[screen];
        if (report->sights.count == 0 ||
            strcmp(what, report->sights.items[report->sights.count - 1].what) != 0)
            *PS_PUSH(report->sights) = (struct ps_sight){time, what};
    }
}
