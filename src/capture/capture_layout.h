// A GTKWave layout for someone's capture: its link's signals, and a marker at each finding.
#pragma once

#include "capture/capture.h"
#include "rules/journal.h"

// Writes capture.gtkw, or removes it if the capture is nothing that GTKWave reads.
bool ps_write_capture_layout(const struct ps_capture *capture, const struct ps_journal *journal,
                             const char *folder, struct ps_error *error);
