// Binds signals to roles by their names.
#pragma once

#include "signals/signal_names.h"
#include "signals/survey.h"

enum ps_role_speed { PS_SLOW_ROLES, PS_FAST_ROLES };

// Binds the open roles of one speed to the signals whose names fit in this way. It fails if two
// signals that the survey saw behave differently fit one role. A slow signal inside an unrelated
// block is not bound, and is noted in the role's `passed_over`.
bool ps_bind_names(struct ps_bindings *bindings, const struct ps_survey *survey,
                   enum ps_name_fit fit, enum ps_role_speed speed, struct ps_error *error);

// Whether the file has the layout that panelsim itself writes: a whole link in a scope named
// "connector", and no other logic signal but the outputs of its receiver. It needs no survey.
bool ps_is_connector_trace(const struct ps_trace *trace, const struct ps_bindings *connector);
