// The main stream attributes, and their four columns of nine bytes.
#pragma once

#include "video/mode.h"

#include <stddef.h>
#include <stdint.h>

// From DisplayPort 1.1a, but for MISC1's top two bits, which are from Linux's drm_dp.h.
enum {
    PS_MSA_BYTES = 36,
    PS_ASYNC_NVID = 32768,
    PS_MISC0_SYNCHRONOUS = 0x01,
    PS_MISC0_FORMAT_MASK = 0x06,
    PS_MISC1_FORMAT_IN_VSC = 0x40, // a secondary packet gives the format, and MISC0 does not
    PS_MISC1_LUMA_ONLY = 0x80,
};

struct ps_msa {
    int mvid, nvid;
    int h_total, v_total, h_start, v_start;
    int h_sync, v_sync; // the width, and bit 15 if active low
    int width, height;
    int misc0, misc1;
};

// All but Mvid, Nvid and the synchronous flag.
struct ps_msa ps_msa_for_mode(const struct ps_mode *mode, int bpc);
int ps_msa_bpc(const struct ps_msa *msa);
// "RGB", "YCbCr 4:2:2" and so on.
const char *ps_msa_format(const struct ps_msa *msa);
bool ps_msa_is_rgb(const struct ps_msa *msa);
// Whether it describes a picture that a panel here could show.
bool ps_msa_displayable(const struct ps_msa *msa);
// The Mvid that fits lines of this many link clocks.
double ps_mvid_for_line(const struct ps_msa *msa, double line_symbols);
// Whether the MSA's Mvid cannot be right for such lines, as measured over a span of link clocks.
bool ps_mvid_contradicts(const struct ps_msa *msa, double line_symbols, double span_symbols);

// BS wanders by a few symbols as the two clocks beat and as a source rounds to its word, and by
// 0.5 % more as the link clock is spread.
static inline int64_t ps_line_wander(int64_t symbols)
{
    return 8 + symbols / 180;
}

// In everything but Mvid, which may wander.
bool ps_msa_same_video(const struct ps_msa *a, const struct ps_msa *b);

// Lane n's share is the PS_MSA_BYTES / lanes bytes from n * PS_MSA_BYTES / lanes.
void ps_msa_encode(const struct ps_msa *msa, int lanes, uint8_t bytes[PS_MSA_BYTES]);
struct ps_msa ps_msa_decode(const uint8_t bytes[PS_MSA_BYTES], int lanes);
