// Works out how the panel looks to a person, over time.
#pragma once

#include "panel/panel.h"
#include "power/power_report.h"

// Fills in the report's appearances, from its stages and screens. `panel` may be NULL.
void ps_work_out_appearances(struct ps_power_report *report, const struct ps_panel *panel,
                             enum ps_link_type link);
