// The syntax of AUX requests and replies, and how a transaction reads in words.
#pragma once

#include "edp/codec/aux_wire.h"
#include "panel/edid_snoop.h"

// The top nibble of a request.
enum {
    PS_AUX_WRITE = 0x0,
    PS_AUX_READ = 0x1,
    PS_AUX_WRITE_STATUS = 0x2,
    PS_AUX_MOT = 0x4, // the I2C transfer stays open
    PS_AUX_NATIVE = 0x8,
};

// The first byte of a reply.
enum {
    PS_AUX_ACK = 0x00,
    PS_AUX_NACK = 0x10,
    PS_AUX_DEFER = 0x20,
    PS_AUX_I2C_NACK = 0x40,
    PS_AUX_I2C_DEFER = 0x80,
};

#define PS_AUX_TIMEOUT (400 * PS_US)

struct ps_aux_request {
    int command;
    uint32_t address;
    size_t size;         // 0 for an I2C request that is only an address
    const uint8_t *data; // for a write
};

static inline int ps_aux_action(const struct ps_aux_request *request)
{
    return request->command & 3;
}

struct ps_aux_message ps_aux_compose(const struct ps_aux_request *request);
// `request->data` points into the message.
bool ps_aux_parse(const struct ps_aux_message *message, struct ps_aux_request *request);
bool ps_aux_answers(const struct ps_aux_request *request, const struct ps_aux_message *reply);

struct ps_aux_transaction {
    struct ps_aux_message request, reply; // the reply's length is 0 if there was none
};

struct ps_aux_text {
    char brief[96];    // "R 202 = 77 00 81", for where there is little room
    char meaning[400]; // the register's name and its fields
};
struct ps_aux_text ps_aux_describe(const struct ps_aux_transaction *transaction);
