// The user's receiver, if build.sh has put one in the place of ours.
#pragma once

#include "panel/panel.h"

extern const struct ps_dut {
    const char *top; // NULL for ours
    bool edp;
    bool lacks_words, lacks_serial, lacks_eof; // of the LVDS ports
} ps_dut;

static inline bool ps_dut_suits(const struct ps_panel *panel)
{
    return !ps_dut.top || ps_dut.edp == (panel->link == PS_LINK_EDP);
}
