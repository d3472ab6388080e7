// Turns a list of findings into causes and their consequences. It goes by the findings and the
// measurements alone, and so works alike on a simulation and on anyone's capture.
#pragma once

#include "check/result.h"

// Call it when every finding is in. It leaves them sorted.
void ps_diagnose(struct ps_result *result);
