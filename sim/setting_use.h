// Refuses a setting that would do nothing, so that a mistaken run cannot pass.
#pragma once

#include "scenario.h"

enum ps_setting_use { PS_FOR_CHECK, PS_FOR_API };

bool ps_settings_suit(const struct ps_settings *settings, enum ps_setting_use use,
                      struct ps_error *error);
// `link` is the one that the source drives.
bool ps_scenario_suits(const struct ps_scenario *scenario, enum ps_link_type link,
                       struct ps_error *error);
