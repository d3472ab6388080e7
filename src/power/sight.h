// Works out what a person in front of the panel would have seen.
#pragma once

#include "panel/panel.h"
#include "power/power_report.h"

// Fills report->sights from its stages and screens. Without the enable pin it can tell nothing.
void ps_work_out_sights(struct ps_power_report *report, const struct ps_panel *panel,
                        enum ps_link_type link, ps_time start);
