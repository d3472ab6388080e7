#include "video/mode.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/units.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

double ps_mode_frame_hz(const struct ps_mode *mode)
{
    return mode->clock_hz / ps_axis_total(&mode->h) / ps_axis_total(&mode->v);
}

static bool validate_axis(const struct ps_axis *axis, const char *name, struct ps_error *error)
{
    const int total = ps_axis_total(axis);
    if (axis->active < 1 || axis->active > PS_MAX_ACTIVE)
        return ps_fail(error, "the %s active size, %d, is outside 1 to %d", name, axis->active,
                       PS_MAX_ACTIVE);
    if (total <= axis->active || total > PS_MAX_TOTAL)
        return ps_fail(error, "the %s total, %d, must be above the active size, %d, and at most %d",
                       name, total, axis->active, PS_MAX_TOTAL);
    if (axis->front < 0 || axis->sync < 0)
        return ps_fail(
            error, "the %s sync must start after the active part and end after it starts", name);
    return true;
}

bool ps_mode_validate(const struct ps_mode *mode, struct ps_error *error)
{
    if (!validate_axis(&mode->h, "horizontal", error) ||
        !validate_axis(&mode->v, "vertical", error))
        return false;
    if (!(mode->clock_hz >= 1e6 && mode->clock_hz <= 2e9))
        return ps_fail(error, "the pixel clock, %s, is outside 1 MHz to 2 GHz",
                       ps_show(mode->clock_hz, PS_UNIT_HERTZ).text);
    if (ps_mode_frame_hz(mode) < 1 || mode->clock_hz / ps_axis_total(&mode->h) < 1000)
        return ps_fail(error, "a frame may last 1 s at most, and a line 1 ms");
    return true;
}

void ps_axis_resize(struct ps_axis *axis, int total)
{
    const int before = ps_axis_total(axis) - axis->active, after = total - axis->active;
    axis->front = axis->front * after / before;
    axis->sync = PS_MAX(1, axis->sync * after / before);
    axis->back = after - axis->front - axis->sync;
}

static bool axis_from_positions(const double *at, struct ps_axis *axis, struct ps_error *error)
{
    for (int i = 0; i < 4; i++) {
        if (at[i] != floor(at[i]) || fabs(at[i]) > 1e8)
            return ps_fail(error, "%g is not a whole number of pixels or lines", at[i]);
    }
    axis->active = (int)at[0];
    axis->front = (int)(at[1] - at[0]);
    axis->sync = (int)(at[2] - at[1]);
    axis->back = (int)(at[3] - at[2]);
    return true;
}

bool ps_mode_parse(const char *modeline, struct ps_mode *mode, struct ps_error *error)
{
    char words[256], *rest;
    const char *name_end = strrchr(modeline, '"');
    PS_FORMAT(words, "%s", name_end ? name_end + 1 : modeline);
    *mode = (struct ps_mode){0};

    double numbers[9];
    size_t count = 0;
    for (char *word = strtok_r(words, " \t", &rest); word; word = strtok_r(NULL, " \t", &rest)) {
        if (count == 0 && (!isdigit((unsigned char)*word) || strchr(word, 'x')))
            continue;
        if (count < PS_COUNT(numbers)) {
            if (!ps_parse_quantity(word, PS_UNIT_NONE, &numbers[count++], error))
                return false;
        } else if (strchr("+-", *word) && strcasecmp(word + 1, "hsync") == 0) {
            mode->h.sync_high = *word == '+';
        } else if (strchr("+-", *word) && strcasecmp(word + 1, "vsync") == 0) {
            mode->v.sync_high = *word == '+';
        } else {
            return ps_fail(error,
                           "\"%s\" is not supported after a modeline's numbers; use +hsync, "
                           "-hsync, +vsync or -vsync",
                           word);
        }
    }
    if (count < PS_COUNT(numbers))
        return ps_fail(error,
                       "\"%.80s\" is not a modeline, such as \"138.5 1920 1968 2000 2080 1080 1083 "
                       "1088 1111\"",
                       modeline);
    mode->clock_hz = round(numbers[0] * 1e6);
    return axis_from_positions(numbers + 1, &mode->h, error) &&
           axis_from_positions(numbers + 5, &mode->v, error) && ps_mode_validate(mode, error);
}

struct ps_mode_text ps_mode_summary(const struct ps_mode *mode)
{
    struct ps_mode_text summary;
    PS_FORMAT(summary.text, "%dx%d in %dx%d, %s, %.2f Hz", mode->h.active, mode->v.active,
              ps_axis_total(&mode->h), ps_axis_total(&mode->v),
              ps_show(mode->clock_hz, PS_UNIT_HERTZ).text, ps_mode_frame_hz(mode));
    return summary;
}

struct ps_mode_text ps_modeline(const struct ps_mode *mode)
{
    struct ps_mode_text line;
    PS_FORMAT(line.text, "%.*f", fmod(mode->clock_hz, 1e4) == 0 ? 2 : 6, mode->clock_hz / 1e6);
    for (const struct ps_axis *axis = &mode->h; axis; axis = axis == &mode->h ? &mode->v : NULL)
        PS_APPEND(line.text, " %d %d %d %d", axis->active, axis->active + axis->front,
                  axis->active + axis->front + axis->sync, ps_axis_total(axis));
    PS_APPEND(line.text, " %chsync %cvsync", mode->h.sync_high ? '+' : '-',
              mode->v.sync_high ? '+' : '-');
    return line;
}
