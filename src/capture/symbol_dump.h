// .u16 symbol dumps: one little-endian 16-bit word for each lane in each symbol time, the lanes
// interleaved. A word holds ten bits, bit 0 first on the wire. There is no header and no time base.
#pragma once

#include "base/error.h"
#include "capture/capture_summary.h"
#include "capture/pin_sink.h"

#include <stdio.h>

struct ps_symbol_dump;

// By its name: .u16, with or without .gz or .xz.
bool ps_is_symbol_dump(const char *path);
// With 0 lanes, their number is found from the data.
struct ps_symbol_dump *ps_symbol_dump_open(const char *path, int lanes, int rate_mbps,
                                           struct ps_error *error);
bool ps_symbol_dump_play(struct ps_symbol_dump *dump, const struct ps_pin_sink *sink,
                         void (*progress)(double share, ps_time time),
                         struct ps_capture_summary *summary, struct ps_error *error);
void ps_symbol_dump_close(struct ps_symbol_dump *dump);

// A dump has one width, kept in `lanes`, so a block of another starts it afresh. Errors are left on
// the FILE.
void ps_symbol_dump_write(FILE *file, int *lanes, const struct ps_lane_block *block);
