// Tells when the source was set up for another panel than the one named.
#pragma once

#include "check/result.h"

// Raises link.mismatch if the link is of the wrong kind, or fails and is exactly a built-in
// panel's.
void ps_match_panel(struct ps_result *result);
