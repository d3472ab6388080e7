// A panel's named modes.
#include "panel/panel.h"

#include <string.h>
#include <strings.h>

static double typical(const struct ps_panel *panel, enum ps_rule rule)
{
    return panel->limits[rule].given ? panel->limits[rule].typical : NAN;
}

// The timing table's typical clock and totals. It gives no porches, so the EDID's are scaled.
static bool datasheet_mode(const struct ps_panel *panel, struct ps_mode *mode,
                           struct ps_error *error)
{
    const double clock = typical(panel, PS_RULE_TIMING_CLOCK) * panel->channels;
    const double h_total = typical(panel, PS_RULE_TIMING_H_TOTAL) * panel->channels;
    const double v_total = typical(panel, PS_RULE_TIMING_V_TOTAL);
    if (!(clock > 0 && h_total > 0 && h_total <= PS_MAX_TOTAL && v_total > 0 &&
          v_total <= PS_MAX_TOTAL))
        return ps_fail(error, "the profile of %s gives no typical clock and totals", panel->name);
    *mode = panel->info.modes[0];
    if (!ps_mode_validate(mode, error))
        return false;
    mode->clock_hz = round(clock);
    ps_axis_resize(&mode->h, (int)h_total);
    ps_axis_resize(&mode->v, (int)v_total);
    return true;
}

bool ps_panel_mode(const struct ps_panel *panel, const char *name, struct ps_mode *mode,
                   struct ps_error *error)
{
    if (strcasecmp(name, "edid") == 0) {
        *mode = panel->info.modes[0];
    } else if (strcasecmp(name, "edid2") == 0) {
        if (panel->info.mode_count < 2)
            return ps_fail(error, "the EDID of %s has only one mode", panel->name);
        *mode = panel->info.modes[1];
    } else if (strcasecmp(name, "datasheet") == 0) {
        if (!datasheet_mode(panel, mode, error))
            return false;
    } else if (!strchr(name, ' ')) {
        return ps_fail(error, "\"%s\" is not edid, edid2, datasheet or a modeline", name);
    } else if (!ps_mode_parse(name, mode, error)) {
        return false;
    }
    return ps_mode_validate(mode, error);
}
