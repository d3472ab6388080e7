// The first frame that a panel's glass shows, from the timing controller's pixel path.
//
// It has a copy of the RTL to itself, so that it can be drawn a little at a time, while the
// receiver's thread is busy, and not be cut short by what the panel does next.
#pragma once

#include "check/result.h"
#include "rtl/tcon_shim.h"

// Set `rtl` and `result`, and zero the rest. Both are borrowed.
struct ps_glass_frame {
    struct ps_tcon_rtl *rtl;
    struct ps_result *result;
    int next_line;
    bool dcr;
};

// It fills result->glass, unless that would be the frame that was received.
void ps_glass_frame_start(struct ps_glass_frame *glass, struct ps_tcon_rtl_inputs inputs, bool dcr);
// Does nothing before the start, or after the last line.
void ps_glass_frame_draw(struct ps_glass_frame *glass, int lines);
