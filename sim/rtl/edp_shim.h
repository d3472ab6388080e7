// The Verilated edp_rx, for C. It only moves values and clocks; rtl/edp/edp_rx.sv explains the
// ports.
#pragma once

#include "rtl/pixel_stream.h"

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { PS_EDP_SYS_CLOCK_HZ = 24000000 };

struct ps_edp_rtl;

struct ps_edp_rtl_inputs {
    bool reset, timer, aux, link_ready, load;
    uint16_t load_address;
    uint8_t load_data;
};

struct ps_edp_rtl_outputs {
    bool busy, aux, aux_enable, hpd;
    uint8_t link_rate;
    bool self_test, black_video;
};

struct ps_edp_rtl_msa {
    bool valid;
    int nvid, h_total, v_total, h_start, v_start, h_sync, v_sync, width, height, misc0;
};

// The receiver is built for 2 lanes or for 4, whichever is the least that has `lanes`.
struct ps_edp_rtl *ps_edp_rtl_create(int lanes);
void ps_edp_rtl_destroy(struct ps_edp_rtl *rtl);

struct ps_edp_rtl_outputs ps_edp_rtl_sys_clock(struct ps_edp_rtl *rtl,
                                               const struct ps_edp_rtl_inputs *inputs);
// Clocks in words[lane][from] to words[lane][to - 1] of all four lanes, and adds to the stream.
void ps_edp_rtl_link_clocks(struct ps_edp_rtl *rtl, const uint32_t *const *words, size_t from,
                            size_t to, struct ps_pixel_stream *stream);
// The same with no output taken: the floor that `make bench` measures against.
void ps_edp_rtl_bare_clocks(struct ps_edp_rtl *rtl, const uint32_t *const *words, size_t count);
struct ps_edp_rtl_msa ps_edp_rtl_read_msa(const struct ps_edp_rtl *rtl);

#ifdef __cplusplus
}
#endif
