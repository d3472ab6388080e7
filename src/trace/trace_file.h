// Opens a waveform file with the reader that suits what it holds: VCD or CSV.
#pragma once

#include "trace/trace.h"

struct ps_trace *ps_trace_open(const char *path, struct ps_error *error);
// Goes back to the start, with no taps. The signals keep their places in the list.
bool ps_trace_rewind(struct ps_trace *trace, struct ps_error *error);
// Takes NULL too.
void ps_trace_close(struct ps_trace *trace);
