#include "panel/offered_modes.h"

// A clock this near a mode's is that mode's. VESA's timing standards allow 0.5 %.
#define SAME_CLOCK 0.005

struct modes {
    size_t count;
    struct ps_mode items[PS_EDID_MODES + 1];
};

static struct modes offered_modes(const struct ps_panel *panel)
{
    struct modes modes = {0};
    for (; modes.count < panel->info.mode_count; modes.count++)
        modes.items[modes.count] = panel->info.modes[modes.count];
    modes.count +=
        ps_panel_mode(panel, "datasheet", &modes.items[modes.count], &(struct ps_error){""});
    return modes;
}

double ps_timing_frame_hz(const struct ps_timing *timing)
{
    if (!timing->h_total || !timing->v_total)
        return 0;
    return timing->pixel_clock_hz / timing->h_total / timing->v_total;
}

static bool has_totals_of(const struct ps_timing *timing, const struct ps_mode *mode)
{
    return (!timing->h_total || timing->h_total == ps_axis_total(&mode->h)) &&
           (!timing->v_total || timing->v_total == ps_axis_total(&mode->v));
}

const struct ps_mode *ps_advertised_mode(const struct ps_panel *panel,
                                         const struct ps_timing *timing)
{
    for (size_t i = 0; i < panel->info.mode_count; i++) {
        const struct ps_mode *mode = &panel->info.modes[i];
        if (fabs(timing->pixel_clock_hz / mode->clock_hz - 1) < SAME_CLOCK &&
            has_totals_of(timing, mode))
            return mode;
    }
    return NULL;
}

// Range limits are whole numbers, so a rate that rounds to one of them is within it.
static bool is_within(double rate, int least, int most)
{
    return rate == 0 || (rate >= least - 0.5 && rate <= most + 0.5);
}

bool ps_within_range_limits(const struct ps_panel *panel, const struct ps_timing *timing)
{
    const struct ps_edid_ranges *ranges = &panel->info.ranges;
    const double line_khz = timing->h_total ? timing->pixel_clock_hz / timing->h_total / 1e3 : 0;
    // panel.mode replaces all of the EDID's timings.
    return ranges->given && !*panel->mode &&
           timing->pixel_clock_hz <= ranges->most_clock_hz * (1 + SAME_CLOCK) &&
           is_within(line_khz, ranges->least_line_khz, ranges->most_line_khz) &&
           is_within(ps_timing_frame_hz(timing), ranges->least_frame_hz, ranges->most_frame_hz);
}

double ps_clock_miss(const struct ps_panel *panel, const struct ps_timing *timing)
{
    const struct modes modes = offered_modes(panel);
    double nearest = NAN;
    for (size_t i = 0; i < modes.count && timing->h_total; i++) {
        const double miss = timing->pixel_clock_hz / modes.items[i].clock_hz - 1;
        if (has_totals_of(timing, &modes.items[i]) && !(fabs(miss) >= fabs(nearest)))
            nearest = miss;
    }
    return nearest;
}

static void widen(struct ps_extent *extent, double value)
{
    *extent = (struct ps_extent){fmin(extent->least, value), fmax(extent->most, value)};
}

struct ps_offered ps_offered_extents(const struct ps_panel *panel)
{
    const struct modes modes = offered_modes(panel);
    struct ps_offered offered = {{NAN, NAN}, {NAN, NAN}, {NAN, NAN}, {NAN, NAN}};
    for (const struct ps_mode *mode = modes.items; mode < modes.items + modes.count; mode++) {
        widen(&offered.clock_hz, mode->clock_hz);
        widen(&offered.frame_hz, ps_mode_frame_hz(mode));
        widen(&offered.h_total, ps_axis_total(&mode->h));
        widen(&offered.v_total, ps_axis_total(&mode->v));
    }
    return offered;
}
