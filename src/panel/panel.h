// A panel, as its profile describes it. No code branches on a panel's name.
#pragma once

#include "base/pins.h"
#include "base/schema.h"
#include "panel/edid.h"
#include "panel/limit.h"
#include "panel/lvds_format.h"
#include "rules/rules.h"

#include <math.h>

enum { PS_MAX_CONNECTOR_PINS = 80, PS_MAX_REMARKS = 24 };

enum ps_glass { PS_NORMALLY_BLACK, PS_NORMALLY_WHITE };

struct ps_remarks {
    size_t count;
    char text[PS_MAX_REMARKS][PS_TEXT_MAX];
};

// Plain data: copy it, and never free it. docs/settings.md describes each [panel] key.
struct ps_panel {
    char name[PS_TEXT_MAX], revision[PS_TEXT_MAX], maker[PS_TEXT_MAX];
    int link; // enum ps_link_type
    struct ps_path extends;
    bool from_edid; // it has no profile behind it, so its link is inferred
    // What its settings stated, so that no guess from the EDID takes its place.
    bool has_keys_of[PS_LINK_UNKNOWN], dpcd_stated;
    int bpc;
    struct ps_bytes edid;
    char mode[PS_TEXT_MAX];
    double totals_hz; // NAN if the totals are limited only one by one
    int glass;        // enum ps_glass
    int glass_bpc, black_video;
    double black_delay, picture_delay;

    // LVDS
    int mapping, mirror, channels;
    double strobe_window, lock_time;

    // eDP
    struct ps_bytes dpcd_000, dpcd_400, dpcd_700;
    int lanes, rate_mbps;
    double hpd_delay, wake_delay, sensitivity;
    int aux_defers, i2c_defers, i2c_burst;

    struct ps_edid_info info;
    struct ps_limit limits[PS_RULE_COUNT], advice[PS_RULE_COUNT];
    double power_good_volts;              // where the virtual panel's logic starts and stops
    char pins[PS_MAX_CONNECTOR_PINS][24]; // pin 1 first
    int pin_count;
    struct ps_remarks conflicts, assumptions;
};

extern const struct ps_schema ps_panel_schema;

static inline struct ps_lvds_format ps_panel_format(const struct ps_panel *panel)
{
    return (struct ps_lvds_format){(enum ps_mapping)panel->mapping, panel->mirror, panel->channels};
}

// The limit of a rule, with NAN for all that is not given. `panel` may be NULL, and `rule` may be
// PS_RULE_COUNT.
static inline struct ps_limit ps_panel_limit(const struct ps_panel *panel, enum ps_rule rule)
{
    if (panel && rule != PS_RULE_COUNT && panel->limits[rule].given)
        return panel->limits[rule];
    return (struct ps_limit){.min = NAN, .typical = NAN, .max = NAN};
}

struct ps_link_text {
    char text[96];
};
// "LVDS, 2 channels, jeida-18"
struct ps_link_text ps_panel_link_text(const struct ps_panel *panel);

// Whether its connector has a pin named after the role.
bool ps_panel_has_pin(const struct ps_panel *panel, enum ps_role role);

// `name` is "edid", "edid2", "datasheet" or a modeline.
bool ps_panel_mode(const struct ps_panel *panel, const char *name, struct ps_mode *mode,
                   struct ps_error *error);
