// What the AUX traffic, or the panel's profile, has revealed of the sink's DPCD.
#pragma once

#include "edp/decode/events.h"
#include "video/crc.h"

enum { PS_SHADOW_BYTES = 0x800 };

// Zero-initialise one. An unknown register reads as zero.
struct ps_dpcd_shadow {
    uint8_t value[PS_SHADOW_BYTES];
    bool known[PS_SHADOW_BYTES];
    // The second block of capabilities, which replaces the first where DPCD 00E says that it
    // exists.
    uint8_t extended[PS_DPCD_CAPABILITY_BYTES];
    bool extended_known[PS_DPCD_CAPABILITY_BYTES];
};

struct ps_dpcd_access ps_dpcd_access_of(const struct ps_aux_exchange *exchange);
void ps_shadow_update(struct ps_dpcd_shadow *shadow, const struct ps_dpcd_access *access);
// The sink has lost power: only its capabilities remain.
void ps_shadow_reset(struct ps_dpcd_shadow *shadow);

// A register of 000 to 00E, from the second block if that was read; or -1 if it is unknown.
int ps_shadow_capability(const struct ps_dpcd_shadow *shadow, uint32_t address);
// Whether a second block, which was not read, may offer more than the first.
bool ps_shadow_may_understate(const struct ps_dpcd_shadow *shadow, uint32_t address);
// 1, 2 or 4 as DPCD 101 says; otherwise 0.
int ps_shadow_lanes(const struct ps_dpcd_shadow *shadow);
// The scrambler's seed, by DPCD 00D and 10A.
int ps_shadow_seed(const struct ps_dpcd_shadow *shadow);
bool ps_shadow_asleep(const struct ps_dpcd_shadow *shadow);
// True if the access has completed a reading of the sink's test CRC.
bool ps_shadow_read_crc(const struct ps_dpcd_shadow *shadow, const struct ps_dpcd_access *access,
                        struct ps_crc *crc);
