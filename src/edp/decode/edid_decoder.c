#include "edp/decode/edid_decoder.h"

// A capture may open in the middle of a read. Where that began is known from a write of the offset,
// or from the EDID's header, 00 FF.
static bool begins_with_header(const struct ps_aux_message *reply)
{
    return reply->length > 1 && reply->bytes[1] == 0 &&
           (reply->length == 2 || reply->bytes[2] == 0xFF);
}

void ps_edid_decode_exchange(struct ps_edid_decoder *decoder,
                             const struct ps_aux_exchange *exchange)
{
    const struct ps_aux_request *request = &exchange->request;
    const struct ps_aux_message *reply = &exchange->transaction->reply;
    const bool served = exchange->outcome == PS_OUTCOME_SERVED;
    // The sink keeps the data of a write for which its I2C bus needs time.
    const bool taken = served || (reply->length && reply->bytes[0] == PS_AUX_I2C_DEFER);
    if (ps_aux_action(request) == PS_AUX_WRITE && request->size && taken) {
        ps_edid_snoop_write(decoder->edid, request->address, request->data[0]);
        decoder->offset_known |= request->address == PS_I2C_EDID;
    }
    if (ps_aux_action(request) == PS_AUX_READ && served && request->address == PS_I2C_EDID) {
        decoder->offset_known |= !decoder->has_read && begins_with_header(reply);
        decoder->has_read |= reply->length > 1;
        for (size_t i = 1; decoder->offset_known && i < reply->length; i++)
            ps_edid_snoop_read(decoder->edid, reply->end, request->address, reply->bytes[i],
                               decoder->journal);
    }
    // The sink may have served a read whose reply could not be decoded, and moved its offset on.
    if (ps_aux_action(request) == PS_AUX_READ && exchange->outcome == PS_OUTCOME_GARBLED)
        decoder->offset_known = false;
    if (!(request->command & PS_AUX_MOT) && served)
        ps_edid_snoop_stop(decoder->edid);
}
