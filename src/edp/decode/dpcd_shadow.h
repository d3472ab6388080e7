// What the AUX traffic has revealed of the sink's DPCD.
#pragma once

#include "edp/codec/aux_request.h"
#include "edp/codec/dpcd.h"

enum { PS_SHADOW_BYTES = 0x800 };

// Zero-initialise one. An unknown register reads as zero.
struct ps_dpcd_shadow {
    uint8_t value[PS_SHADOW_BYTES];
    bool known[PS_SHADOW_BYTES];
};

// The registers that one transaction read or wrote.
struct ps_dpcd_access {
    ps_time start, end;
    bool write;
    uint32_t address;
    size_t count; // 0 if the sink did not serve it
    const uint8_t *data;
    bool refused;
    ps_time request_end; // when the sink acts on it
};

struct ps_dpcd_access ps_dpcd_access_of(const struct ps_aux_request *request,
                                        const struct ps_aux_transaction *transaction);
void ps_shadow_update(struct ps_dpcd_shadow *shadow, const struct ps_dpcd_access *access);
// The sink has lost power: only its capabilities remain.
void ps_shadow_reset(struct ps_dpcd_shadow *shadow);

static inline bool ps_access_covers(const struct ps_dpcd_access *access, uint32_t address)
{
    return address - access->address < access->count;
}

static inline bool ps_shadow_asleep(const struct ps_dpcd_shadow *shadow)
{
    return (shadow->value[PS_DPCD_POWER] & 3) == PS_POWER_SLEEP;
}
