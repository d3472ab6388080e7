// The LVDS bench: source, cable, panel and the EDID's EEPROM, stepped together a block at a time.
#pragma once

#include "bench/bench.h"
#include "lvds/ddc_master.h"
#include "lvds/serializer.h"

// Runs the source's whole sequence, and finishes the monitors.
bool ps_lvds_bench_run(struct ps_bench *bench, struct ps_error *error);

// What the source's firmware works with.
struct ps_lvds_source {
    struct ps_lvds_video video;
    struct ps_serializer serializer;
    struct ps_ddc_port ddc;
    void *world;
    void (*wait)(void *world, ps_time until);
};

// The built-in firmware: read the EDID, power up, show video, power down.
void ps_lvds_sequence(struct ps_bench *bench, struct ps_lvds_source *source);
