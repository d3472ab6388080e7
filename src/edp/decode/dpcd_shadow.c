#include "edp/decode/dpcd_shadow.h"

#include <string.h>

struct ps_dpcd_access ps_dpcd_access_of(const struct ps_aux_request *request,
                                        const struct ps_aux_transaction *transaction)
{
    const struct ps_aux_message *reply = &transaction->reply;
    const bool write = ps_aux_action(request) == PS_AUX_WRITE;
    struct ps_dpcd_access access = {transaction->request.start,
                                    reply->end,
                                    write,
                                    request->address,
                                    0,
                                    write ? request->data : reply->bytes + 1,
                                    reply->length && reply->bytes[0] == PS_AUX_NACK,
                                    transaction->request.end};
    if (!(request->command & PS_AUX_NATIVE) || reply->length == 0)
        return access;
    if (reply->bytes[0] == PS_AUX_ACK)
        access.count = write ? request->size : reply->length - 1;
    else if (reply->bytes[0] == PS_AUX_NACK && write && reply->length == 2)
        access.count = PS_MIN(reply->bytes[1], request->size);
    return access;
}

void ps_shadow_update(struct ps_dpcd_shadow *shadow, const struct ps_dpcd_access *access)
{
    for (size_t i = 0; i < access->count && access->address + i < PS_SHADOW_BYTES; i++) {
        shadow->value[access->address + i] = access->data[i];
        shadow->known[access->address + i] = true;
    }
}

void ps_shadow_reset(struct ps_dpcd_shadow *shadow)
{
    for (size_t address = PS_DPCD_RATE; address < PS_SHADOW_BYTES; address++) {
        if (address < PS_DPCD_EDP_REVISION || address >= PS_DPCD_DISPLAY_CONTROL)
            shadow->value[address] = shadow->known[address] = false;
    }
}
