#include "power/power_report.h"

const char *ps_appearance_name(enum ps_appearance appearance)
{
    static const char *const names[] = {
        [PS_APPEARS_DARK] = "dark",
        [PS_APPEARS_GARBAGE] = "garbage",
        [PS_APPEARS_BLACK] = "black",
        [PS_APPEARS_PICTURE] = "picture",
        [PS_APPEARS_SELF_TEST] = "self-test",
        [PS_APPEARS_WRONG_PICTURE] = "wrong picture",
        [PS_APPEARS_VIDEO] = "video",
        [PS_APPEARS_BLANK_GLASS] = "blank glass",
        [PS_APPEARS_WHITE_GLASS] = "white glass",
        [PS_APPEARS_BLACK_GLASS] = "black glass",
    };
    return names[appearance];
}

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
    free(report->appearances.items);
}
