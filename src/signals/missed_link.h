// When no main link was found, the slow pins alone could still give a PASS. This decides whether
// that is safe, or whether the capture may hold a link that was not recognised.
#pragma once

#include "signals/survey.h"

// Zero-initialise one. A name is empty if there is no such wire.
struct ps_link_signs {
    struct ps_slice_name named; // a wire that moves fast, and is named as a pair or a lane
    struct ps_slice_name busy;  // any other wire that carries fast data
    size_t unwatched;           // the wires that no pass had room for
};

// Call this at the end of each pass.
void ps_note_link_signs(struct ps_link_signs *signs, const struct ps_survey *survey);
// For bindings with no link. It fails if there are none at all, or if the signs speak of a link.
bool ps_check_no_link_is_missed(const struct ps_link_signs *signs, const struct ps_trace *trace,
                                const struct ps_bindings *bindings, struct ps_error *error);
