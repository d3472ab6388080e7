// A logic analyser's or a scope's CSV export: a column for each channel, and a row for each sample
// or each change.
//
// Read: Saleae's and sigrok's layouts; commas, semicolons or tabs; quotes; decimal commas where the
// separator leaves no doubt; a time column in any unit, or a stated sample rate; negative times;
// titles above the heading, a row of units below it, and columns of notes.
// A column that holds anything but 0 and 1 in the file's first rows is analog.
// Not read: dates as times, and several channels packed in one number.
#pragma once

#include "trace/trace.h"

// Reads the header, from the trace's scanner.
bool ps_csv_open(struct ps_trace *trace, struct ps_error *error);
