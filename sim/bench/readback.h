// Reads a run's trace back from disk, and checks it with a second set of monitors.
#pragma once

#include "check/result.h"

// Adds trace.mismatch to the live result if the file does not hold the changes whose fingerprint is
// given, or if the monitors find something else in it than they did on the pins.
void ps_read_back(const char *path, uint64_t fingerprint, const struct ps_collector *monitored,
                  struct ps_result *live);
