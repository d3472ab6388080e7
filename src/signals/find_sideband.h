// Finds AUX and DDC in a survey, by decoding each slow wire as if it were one of them.
#pragma once

#include "signals/survey.h"

// Zero-initialise one.
struct ps_sideband_search {
    struct ps_aux_listener *listeners; // one for each wire of the survey
    struct ps_bindings found;
};

// Call this for each chunk.
void ps_sideband_search(struct ps_sideband_search *search, const struct ps_survey *survey);
// Whether the names show AUX as two signals, and messages have not yet been seen on both.
bool ps_sideband_awaits_aux(const struct ps_sideband_search *search,
                            const struct ps_survey *survey);
// Call this at the end of each pass. It chooses AUX, and frees the listeners.
void ps_sideband_search_finish(struct ps_sideband_search *search, const struct ps_survey *survey);
