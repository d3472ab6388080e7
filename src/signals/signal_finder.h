// Finds the connector's pins among a capture's signals. What the user says comes first. The main
// link is then found by its behaviour, and the slow pins by exact names, behaviour and synonyms.
#pragma once

#include "signals/binding.h"

// `options` are the ROLE=NAME texts of --signal. It may read the trace, and then rewinds it.
// Where a choice is not clear it fails, with the options that would settle it.
bool ps_find_signals(struct ps_trace *trace, const char *const *options, size_t option_count,
                     struct ps_bindings *bindings, struct ps_error *error);
