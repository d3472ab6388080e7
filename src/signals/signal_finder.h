// Finds the connector's pins among a capture's signals: by what the user says, then by exact names,
// then by behaviour, and last by the usual synonyms.
#pragma once

#include "signals/binding.h"

// `options` are the ROLE=NAME texts of --signal. It may read the trace, and then rewinds it.
// Where a choice is not clear it fails, with the options that would settle it.
bool ps_find_signals(struct ps_trace *trace, const char *const *options, size_t option_count,
                     struct ps_bindings *bindings, struct ps_error *error);
