// Reads the declarations of a VCD.
#pragma once

#include "trace/vcd_state.h"

bool ps_vcd_read_header(struct ps_vcd *vcd, struct ps_trace *trace, struct ps_error *error);
// Skips to the next $end. Returns false if there is none.
bool ps_vcd_skip_section(struct ps_vcd *vcd);
