#include "power/power_report.h"

void ps_power_report_screen(struct ps_power_report *report, ps_time time, enum ps_screen screen)
{
    enum { MOST_CHANGES = 1000 };
    const size_t count = report->screens.count;
    if (count < MOST_CHANGES &&
        screen != (count ? report->screens.items[count - 1].screen : PS_SCREEN_UNPOWERED))
        *PS_PUSH(report->screens) = (struct ps_screen_change){time, screen};
}

void ps_power_report_free(struct ps_power_report *report)
{
    for (int stage = 0; stage < PS_STAGE_COUNT; stage++)
        free(report->stages[stage].list.items);
    free(report->screens.items);
    free(report->sights.items);
}
