#include "edp/decode/dpcd_shadow.h"

#include "edp/codec/scrambler.h"

struct ps_dpcd_access ps_dpcd_access_of(const struct ps_aux_exchange *exchange)
{
    const struct ps_aux_request *request = &exchange->request;
    const struct ps_aux_message *reply = &exchange->transaction->reply;
    const bool write = ps_aux_action(request) == PS_AUX_WRITE;
    struct ps_dpcd_access access = {.start = exchange->transaction->request.start,
                                    .end = reply->end,
                                    .request_end = exchange->transaction->request.end,
                                    .write = write,
                                    .refused = exchange->outcome == PS_OUTCOME_REFUSED,
                                    .address = request->address,
                                    .data = write ? request->data : reply->bytes + 1};
    if (reply->length == 0)
        return access;
    if (reply->bytes[0] == PS_AUX_ACK)
        access.count = write ? request->size : reply->length - 1;
    else if (reply->bytes[0] == PS_AUX_NACK && write && reply->length == 2)
        access.count = PS_MIN(reply->bytes[1], request->size);
    return access;
}

void ps_shadow_update(struct ps_dpcd_shadow *shadow, const struct ps_dpcd_access *access)
{
    for (uint32_t i = 0; i < access->count; i++) {
        const uint32_t address = access->address + i,
                       extended = address - PS_DPCD_EXTENDED_CAPABILITIES;
        if (address < PS_SHADOW_BYTES) {
            shadow->value[address] = access->data[i];
            shadow->known[address] = true;
        } else if (extended < PS_DPCD_CAPABILITY_BYTES) {
            shadow->extended[extended] = access->data[i];
            shadow->extended_known[extended] = true;
        }
    }
}

void ps_shadow_reset(struct ps_dpcd_shadow *shadow)
{
    for (size_t address = PS_DPCD_RATE; address < PS_SHADOW_BYTES; address++) {
        if (address < PS_DPCD_EDP_REVISION || address >= PS_DPCD_DISPLAY_CONTROL)
            shadow->value[address] = shadow->known[address] = false;
    }
}

static bool has_extended(const struct ps_dpcd_shadow *shadow)
{
    return shadow->value[PS_DPCD_TRAINING_WAIT] & PS_HAS_EXTENDED_CAPABILITIES;
}

int ps_shadow_capability(const struct ps_dpcd_shadow *shadow, uint32_t address)
{
    if (has_extended(shadow) && shadow->extended_known[address])
        return shadow->extended[address];
    return shadow->known[address] ? shadow->value[address] : -1;
}

bool ps_shadow_may_understate(const struct ps_dpcd_shadow *shadow, uint32_t address)
{
    return has_extended(shadow) && !shadow->extended_known[address];
}

int ps_shadow_lanes(const struct ps_dpcd_shadow *shadow)
{
    const int lanes = shadow->value[PS_DPCD_LANES] & PS_LANE_COUNT_MASK;
    return lanes == 1 || lanes == 2 || lanes == 4 ? lanes : 0;
}

int ps_shadow_seed(const struct ps_dpcd_shadow *shadow)
{
    const int capability = ps_shadow_capability(shadow, PS_DPCD_EDP_CAPABILITY);
    const bool has_assr = capability < 0 || capability & PS_ASSR;
    return has_assr && shadow->value[PS_DPCD_EDP_CONFIGURATION] & PS_ASSR ? PS_SEED_ASSR
                                                                          : PS_SEED_DEFAULT;
}

bool ps_shadow_asleep(const struct ps_dpcd_shadow *shadow)
{
    const int state = shadow->value[PS_DPCD_POWER] & PS_POWER_MASK;
    return state == PS_POWER_SLEEP || state == PS_POWER_SLEEP_WITH_AUX;
}

bool ps_shadow_read_crc(const struct ps_dpcd_shadow *shadow, const struct ps_dpcd_access *access,
                        struct ps_crc *crc)
{
    const uint8_t *bytes = shadow->value + PS_DPCD_CRC;
    const bool not_counting = shadow->known[PS_DPCD_CRC_STATUS] &&
                              !(shadow->value[PS_DPCD_CRC_STATUS] & PS_CRC_COUNT_MASK);
    if (access->write || !ps_access_covers(access, PS_DPCD_CRC + sizeof crc->rgb - 1) ||
        !shadow->known[PS_DPCD_CRC] || not_counting)
        return false;
    for (size_t i = 0; i < PS_COUNT(crc->rgb); i++)
        crc->rgb[i] = (uint16_t)(bytes[2 * i] | bytes[2 * i + 1] << 8);
    return true;
}
