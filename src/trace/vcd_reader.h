// VCD, as tools really write it.
//
// Read: any layout of white space; timescales from 1 fs; fractional times; reopened and nameless
// scopes; aliases; ranges in either direction, attached to the name or not; escaped names; reals;
// the nine VHDL values; dump-off gaps. Strings and events are listed but cannot be tapped.
// Not read: the port values of extended VCD.
#pragma once

#include "trace/trace.h"

// Reads the header, from the trace's scanner.
bool ps_vcd_open(struct ps_trace *trace, struct ps_error *error);
