// Main-link symbols before 8b/10b coding: a byte, and flags above it.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef uint16_t ps_symbol;

enum {
    PS_SYMBOL_K = 0x100,
    // Set by the decoder. An illegal code is never a K code.
    PS_SYMBOL_ILLEGAL = 0x200,
    PS_SYMBOL_DISPARITY = 0x400,
    PS_SYMBOL_BAD = PS_SYMBOL_ILLEGAL | PS_SYMBOL_DISPARITY,
    PS_SYMBOL_VALUE = 0x1FF,

    PS_BS = 0x1BC, // K28.5, also the comma of the training patterns
    PS_SR = 0x11C, // K28.0
    PS_CP = 0x13C, // K28.1
    PS_BF = 0x17C, // K28.3
    PS_BE = 0x1FB, // K27.7
    PS_FS = 0x1FE, // K30.7
    PS_FE = 0x1F7, // K23.7
    PS_SS = 0x15C, // K28.2
    PS_SE = 0x1FD, // K29.7
    PS_D10_2 = 0x4A,
    PS_D21_5 = 0xB5, // D10.2 inverted, or a bit late
    PS_D11_6 = 0xCB,
    PS_D30_3 = 0x7E,
};

// From the main link's chapters of DisplayPort 1.1a, as are the codes above.
enum {
    PS_VBID_VERTICAL_BLANKING = 0x01,
    PS_VBID_INTERLACED = 0x04,
    PS_VBID_NO_VIDEO = 0x08,
    PS_VBID_AUDIO_MUTE = 0x10,
    PS_VBID_RESERVED = 0xC0,
    PS_VBID_COPIES = 4, // of the triple VB-ID, Mvid, Maud, over all lanes
    PS_BS_PER_SR = 512,
    PS_IDLE_LINE_SYMBOLS = 8192,
    PS_SMALLEST_TRANSFER_UNIT = 32,
    PS_LARGEST_TRANSFER_UNIT = 64,
    PS_LANE_SKEW_SYMBOLS = 2, // from each lane to the next
};
// What DisplayPort 1.1a lets a channel add to that, between any two lanes.
#define PS_CABLE_SKEW_SECONDS 5.2e-9

// VB-ID as a progressive stream has it: in a line, in vertical blanking, or idle.
static inline bool ps_is_usual_vbid(unsigned vbid)
{
    vbid &= ~(unsigned)PS_VBID_AUDIO_MUTE;
    return vbid <= PS_VBID_VERTICAL_BLANKING ||
           vbid == (PS_VBID_NO_VIDEO | PS_VBID_VERTICAL_BLANKING);
}

// What the lanes carry.
enum ps_edp_signal {
    PS_SIGNAL_NONE,
    PS_SIGNAL_TPS1,
    PS_SIGNAL_TPS2,
    PS_SIGNAL_TPS3,
    PS_SIGNAL_TPS4, // the monitor recognises it; the source and the receiver lack it
    PS_SIGNAL_IDLE,
    PS_SIGNAL_VIDEO,
    PS_SIGNAL_COUNT
};

static inline bool ps_signal_is_stream(enum ps_edp_signal signal)
{
    return signal == PS_SIGNAL_IDLE || signal == PS_SIGNAL_VIDEO;
}

static inline bool ps_signal_is_pattern(enum ps_edp_signal signal)
{
    return signal != PS_SIGNAL_NONE && !ps_signal_is_stream(signal);
}

// The patterns of the second phase of training.
static inline bool ps_signal_equalises(enum ps_edp_signal signal)
{
    return ps_signal_is_pattern(signal) && signal != PS_SIGNAL_TPS1;
}

const char *ps_edp_signal_name(enum ps_edp_signal signal);

struct ps_symbol_text {
    char text[8];
};
// "BS" or "3F" in a stream; "K28.5" or "D10.2" in a training pattern.
struct ps_symbol_text ps_symbol_show(ps_symbol symbol, enum ps_edp_signal signal);
