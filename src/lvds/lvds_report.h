// What the LVDS monitor is given, and what it reports beside its findings.
#pragma once

#include "lvds/rules/ddc_rules.h"
#include "panel/panel.h"
#include "video/collector.h"

struct ps_lvds_report {
    bool seen;
    struct ps_lvds_format format; // as it was read
    int driven_channels, driven_pairs;
    double margin_ps; // what skew and jitter have left on the worst pair; NAN if unknown
    struct ps_pixel_cause pixel_cause;
    struct ps_ddc_log ddc;
};

// Everything is borrowed, and must outlive the monitor.
struct ps_lvds_monitor_setup {
    const struct ps_panel *panel; // an LVDS one, or NULL
    // How to read the pairs without one. PS_MAPPING_COUNT and 0 channels ask for those to be
    // inferred.
    struct ps_lvds_format format;
    ps_time resolution;
    struct ps_journal *journal;
    struct ps_collector *frames;
    struct ps_edid_snoop *edid;
    struct ps_lvds_report *report;
    const struct ps_collector *watched; // the frames that are held against a reference, if any are
};
