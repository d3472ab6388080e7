// The LVDS bench: source, cable, panel and the EDID's EEPROM, stepped together a block at a time.
#pragma once

#include "bench/bench.h"
#include "lvds/source/ddc_master.h"
#include "lvds/source/serializer.h"

// What the source's firmware works with.
struct ps_lvds_source {
    struct ps_lvds_video video;
    struct ps_serializer serializer;
    struct ps_ddc_port ddc;
    void *world;
    void (*wait)(void *world, ps_time until);
};

// Gives the source, for firmware to drive; or NULL.
struct ps_lvds_source *ps_lvds_bench_open(struct ps_bench *bench, struct ps_error *error);
// After the monitors have finished.
void ps_lvds_bench_finish(struct ps_lvds_source *source);
void ps_lvds_bench_close(struct ps_lvds_source *source);

// The built-in firmware: read the EDID, power up, show video, power down.
void ps_lvds_sequence(struct ps_bench *bench, struct ps_lvds_source *source);
// One step of it, for other firmware too. Gives when the panel's PLL locks, or 0 if that is in time
// for the first frame.
ps_time ps_lvds_start_video(struct ps_bench *bench, struct ps_lvds_source *source, ps_time vdd_up);
