// A video timing, and its spelling as an X11 modeline.
#pragma once

#include "base/error.h"

enum { PS_MAX_ACTIVE = 8192, PS_MAX_TOTAL = 32767 };

// One direction, in pixels or lines. Real EDIDs have negative back porches; they are kept.
struct ps_axis {
    int active, front, sync, back;
    bool sync_high;
};

struct ps_mode {
    double clock_hz;
    struct ps_axis h, v;
};

static inline int ps_axis_total(const struct ps_axis *axis)
{
    return axis->active + axis->front + axis->sync + axis->back;
}

double ps_mode_frame_hz(const struct ps_mode *mode);
// Whether a source could send it, within this program's limits on size.
bool ps_mode_validate(const struct ps_mode *mode, struct ps_error *error);
// Changes the total, keeping the blanking's proportions.
void ps_axis_resize(struct ps_axis *axis, int total);

// [Modeline] ["name"] MHz, four horizontal and four vertical positions, then sync polarities.
bool ps_mode_parse(const char *modeline, struct ps_mode *mode, struct ps_error *error);

struct ps_mode_text {
    char text[120];
};
struct ps_mode_text ps_mode_summary(const struct ps_mode *mode);
// What ps_mode_parse reads, from the clock on.
struct ps_mode_text ps_modeline(const struct ps_mode *mode);
