// The Verilated lvds_rx and ddc_eeprom, for C. It only moves values and clocks; the modules' own
// files explain the ports.
#pragma once

#include "rtl/pixel_stream.h"

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

struct ps_lvds_rtl;

struct ps_lvds_rtl_inputs {
    bool reset, mirror, dual;
    int mapping;
    bool serial; // go through the deserializers, and not the word entry
};

struct ps_lvds_rtl_status {
    bool locked;
    int h_active, h_total, v_active, v_total, crc_count;
    uint64_t crc;
};

struct ps_lvds_rtl *ps_lvds_rtl_create(int channels);
void ps_lvds_rtl_destroy(struct ps_lvds_rtl *rtl);
// Clocks in words[channel][from] to words[channel][to - 1] of both channels, a byte for each pair,
// and adds to the stream. The word entry is fed as late as the deserializers deliver, so the two
// may be exchanged at any clock. `aligned` gains, for waveforms, aligned_o with locked_o in the top
// bit.
void ps_lvds_rtl_clocks(struct ps_lvds_rtl *rtl, const struct ps_lvds_rtl_inputs *inputs,
                        const uint64_t *const *words, size_t from, size_t to,
                        struct ps_pixel_stream *stream, uint64_t *aligned);
// Through the word entry with no output taken: the floor that `make bench` measures against.
void ps_lvds_rtl_bare_clocks(struct ps_lvds_rtl *rtl, const uint64_t *const *words, size_t count);
struct ps_lvds_rtl_status ps_lvds_rtl_read_status(const struct ps_lvds_rtl *rtl);

struct ps_ddc_rtl;

// Loads the memory and resets it.
struct ps_ddc_rtl *ps_ddc_rtl_create(const uint8_t memory[256]);
void ps_ddc_rtl_destroy(struct ps_ddc_rtl *rtl);
// One clock. Gives whether it pulls SDA low.
bool ps_ddc_rtl_clock(struct ps_ddc_rtl *rtl, bool scl, bool sda);

#ifdef __cplusplus
}
#endif
