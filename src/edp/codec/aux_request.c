#include "edp/codec/aux_request.h"

#include "base/text.h"
#include "edp/codec/dpcd.h"

#include <string.h>

enum { ADDRESS_BYTES = 3, HEADER_BYTES = 4 };

struct ps_aux_message ps_aux_compose(const struct ps_aux_request *request)
{
    struct ps_aux_message message = {
        .length = request->size ? HEADER_BYTES : ADDRESS_BYTES,
        .bytes = {(uint8_t)((uint32_t)request->command << 4 | (request->address >> 16 & 15)),
                  (uint8_t)(request->address >> 8), (uint8_t)request->address,
                  (uint8_t)(request->size - 1)},
    };
    if (request->size && ps_aux_action(request) == PS_AUX_WRITE) {
        memcpy(message.bytes + HEADER_BYTES, request->data, request->size);
        message.length += request->size;
    }
    return message;
}

bool ps_aux_parse(const struct ps_aux_message *message, struct ps_aux_request *request)
{
    const uint8_t *bytes = message->bytes;
    *request = (struct ps_aux_request){
        .command = bytes[0] >> 4,
        .address = (uint32_t)((bytes[0] & 15) << 16 | bytes[1] << 8 | bytes[2]),
        .size = message->length > ADDRESS_BYTES ? bytes[3] + 1U : 0,
        .data = bytes + HEADER_BYTES,
    };
    const bool native = request->command & PS_AUX_NATIVE;
    if (native ? request->command > (PS_AUX_NATIVE | PS_AUX_READ)
               : ps_aux_action(request) > PS_AUX_WRITE_STATUS || request->address > 0x7F)
        return false;
    if (message->length == ADDRESS_BYTES)
        return !native;
    // i915 sends a write's data again when it asks for the write's status.
    const bool has_data =
        ps_aux_action(request) == PS_AUX_WRITE ||
        (ps_aux_action(request) == PS_AUX_WRITE_STATUS && message->length > HEADER_BYTES);
    return request->size <= PS_AUX_MAX_DATA &&
           message->length == HEADER_BYTES + (has_data ? request->size : 0);
}

bool ps_aux_answers(const struct ps_aux_request *request, const struct ps_aux_message *reply)
{
    const bool native = request->command & PS_AUX_NATIVE,
               reads = ps_aux_action(request) == PS_AUX_READ;
    if (reply->length == 0)
        return false;
    switch (reply->bytes[0]) {
    case PS_AUX_ACK:
        return reply->length <= 1 + (reads ? request->size : !native);
    case PS_AUX_NACK:
        return reply->length <= 2;
    case PS_AUX_DEFER:
        return reply->length == 1;
    case PS_AUX_I2C_NACK:
        return !native && reply->length <= 2;
    case PS_AUX_I2C_DEFER:
        return !native && reply->length == 1;
    default:
        return false;
    }
}

static const char *outcome_of(const struct ps_aux_message *reply)
{
    if (reply->length == 0)
        return "no reply";
    switch (reply->bytes[0]) {
    case PS_AUX_NACK:
        return "NACK";
    case PS_AUX_DEFER:
        return "DEFER";
    case PS_AUX_I2C_NACK:
        return "I2C NACK";
    case PS_AUX_I2C_DEFER:
        return "I2C DEFER";
    default:
        return NULL;
    }
}

static void explain_native(const struct ps_aux_request *request, const uint8_t *data, size_t count,
                           struct ps_aux_text *text)
{
    char fields[320] = "";
    for (size_t i = 0; i < count; i++)
        ps_dpcd_explain(request->address + (uint32_t)i, data[i], fields, sizeof fields);
    const char *name = ps_dpcd_name(request->address);
    PS_FORMAT(text->meaning, "%s%s%s", name ? name : "unknown register", *fields ? ": " : "",
              fields);
}

static void explain_i2c(const struct ps_aux_request *request, struct ps_aux_text *text)
{
    static const char *const edid_actions[] = {"EDID offset", "EDID data", "EDID write status"};
    const bool open = request->command & PS_AUX_MOT;
    if (request->size == 0 && ps_aux_action(request) != PS_AUX_WRITE_STATUS)
        PS_FORMAT(text->meaning, "I2C %s", open ? "start" : "stop");
    else
        PS_FORMAT(text->meaning, "%s%s",
                  request->address == PS_I2C_EDID      ? edid_actions[ps_aux_action(request)]
                  : request->address == PS_I2C_SEGMENT ? "EDID segment"
                                                       : "I2C",
                  open ? "" : ", then stop");
}

struct ps_aux_text ps_aux_describe(const struct ps_aux_transaction *transaction)
{
    struct ps_aux_text text = {.brief = "?"};
    struct ps_aux_request request;
    if (!ps_aux_parse(&transaction->request, &request))
        return text;
    const bool native = request.command & PS_AUX_NATIVE,
               writes = ps_aux_action(&request) == PS_AUX_WRITE;
    const char *outcome = outcome_of(&transaction->reply);
    const uint8_t *data = writes ? request.data : transaction->reply.bytes + 1;
    const size_t count = writes ? request.size : outcome ? 0 : transaction->reply.length - 1;

    PS_FORMAT(text.brief, "%s%c %0*X%s", native ? "" : "I2C ", "WRS"[ps_aux_action(&request)],
              native ? 3 : 2, request.address, count ? "=" : "");
    ps_append_hex(text.brief, sizeof text.brief, data, count, " ");
    if (outcome)
        PS_APPEND(text.brief, " %s", outcome);
    if (native)
        explain_native(&request, data, count, &text);
    else
        explain_i2c(&request, &text);
    return text;
}
