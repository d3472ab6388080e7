// Judges lvds.clock: a clock pair loses its pattern, or stops for a moment.
#pragma once

#include "lvds/rules/raster_rules.h"
#include "lvds/search/search.h"

// Zero-initialise one, and free its lists' items.
struct ps_clock_rules {
    PS_LIST(struct ps_lvds_event) faults;
    PS_LIST(struct ps_window) stops;
    bool was_on;
    ps_time off_time;
};

void ps_clock_rules_take(struct ps_clock_rules *rules, const struct ps_lvds_event *event);
// `found` may tell the cause. Adds the disturbances that it finds.
void ps_clock_rules_finish(const struct ps_clock_rules *rules, const struct ps_raster_rules *raster,
                           const struct ps_search_result *found, struct ps_lvds_context *context);
