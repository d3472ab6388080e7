#include "edp/source/aux_master.h"

#include <string.h>

// The standard asks for at least 3 retries and 7 deferrals. Drivers allow many more.
enum { MOST_ATTEMPTS = 32, MOST_TIMEOUTS = 7 };
#define DEFER_WAIT (500 * PS_US)

// Repeats a request until it is acknowledged or refused.
static bool transfer(struct ps_edp_source *source, struct ps_aux_request request,
                     struct ps_aux_message *reply)
{
    const bool native = request.command & PS_AUX_NATIVE,
               reads = ps_aux_action(&request) == PS_AUX_READ;
    for (int attempt = 0, timeouts = 0; attempt < MOST_ATTEMPTS && timeouts < MOST_TIMEOUTS;
         attempt++) {
        if (!ps_edp_source_exchange(source, &request, reply)) {
            timeouts += ps_source_makes(source, PS_NO_RETRY) ? MOST_TIMEOUTS : 1;
            continue;
        }
        const int code = reply->bytes[0];
        const size_t returned = reply->length - 1;
        if (code == PS_AUX_NACK || code == PS_AUX_I2C_NACK)
            return false;
        // An I2C read may come in pieces. A native one that is short is asked for again.
        const bool served =
            !reads ? returned == 0 : returned == request.size || (!native && returned > 0);
        if (code == PS_AUX_ACK && served)
            return true;
        if (code != PS_AUX_ACK && ps_source_makes(source, PS_IGNORES_DEFER)) {
            *reply = (struct ps_aux_message){.length = 1 + (reads ? request.size : 0)};
            return true;
        }
        // The sink has the data of a slow I2C write already, so only its progress is asked for.
        if (!native && !reads && code != PS_AUX_DEFER)
            request = (struct ps_aux_request){(request.command & PS_AUX_MOT) | PS_AUX_WRITE_STATUS,
                                              request.address, 0, NULL};
        ps_edp_source_wait(source, source->now + DEFER_WAIT);
    }
    return false;
}

bool ps_dpcd_read(struct ps_edp_source *source, uint32_t address, uint8_t *bytes, size_t count)
{
    struct ps_aux_message reply;
    if (!transfer(source,
                  (struct ps_aux_request){PS_AUX_NATIVE | PS_AUX_READ, address, count, NULL},
                  &reply))
        return false;
    memcpy(bytes, reply.bytes + 1, count);
    return true;
}

bool ps_dpcd_write(struct ps_edp_source *source, uint32_t address, const uint8_t *bytes,
                   size_t count)
{
    struct ps_aux_message reply;
    return transfer(source,
                    (struct ps_aux_request){PS_AUX_NATIVE | PS_AUX_WRITE, address, count, bytes},
                    &reply);
}

bool ps_dpcd_write_byte(struct ps_edp_source *source, uint32_t address, int value)
{
    return ps_dpcd_write(source, address, &(uint8_t){(uint8_t)value}, 1);
}

static bool address_only(struct ps_edp_source *source, int command, uint32_t address)
{
    struct ps_aux_message reply;
    return transfer(source, (struct ps_aux_request){command, address, 0, NULL}, &reply);
}

static bool i2c_write_byte(struct ps_edp_source *source, uint32_t address, size_t value)
{
    struct ps_aux_message reply;
    const uint8_t byte = (uint8_t)value;
    return address_only(source, PS_AUX_MOT | PS_AUX_WRITE, address) &&
           transfer(source, (struct ps_aux_request){PS_AUX_MOT | PS_AUX_WRITE, address, 1, &byte},
                    &reply);
}

static bool i2c_read_block(struct ps_edp_source *source, uint8_t *block)
{
    if (!address_only(source, PS_AUX_MOT | PS_AUX_READ, PS_I2C_EDID))
        return false;
    // After a short reply, later requests shrink to the size that the sink can give.
    for (size_t done = 0, burst = PS_AUX_MAX_DATA; done < PS_EDID_BLOCK; done += burst) {
        struct ps_aux_message reply;
        const size_t wanted = PS_MIN(burst, PS_EDID_BLOCK - done);
        if (!transfer(source,
                      (struct ps_aux_request){PS_AUX_MOT | PS_AUX_READ, PS_I2C_EDID, wanted, NULL},
                      &reply))
            return false;
        burst = reply.length - 1;
        memcpy(block + done, reply.bytes + 1, burst);
    }
    return true;
}

static bool read_edid_block(struct ps_edp_source *source, size_t index, uint8_t *block)
{
    const bool read = (index < 2 || i2c_write_byte(source, PS_I2C_SEGMENT, index / 2)) &&
                      i2c_write_byte(source, PS_I2C_EDID, index % 2 * PS_EDID_BLOCK) &&
                      i2c_read_block(source, block);
    if (!ps_source_makes(source, PS_NO_I2C_STOP))
        address_only(source, PS_AUX_READ, PS_I2C_EDID);
    return read;
}

size_t ps_aux_read_edid(struct ps_edp_source *source, uint8_t edid[PS_EDID_MAX])
{
    size_t blocks = 0;
    while (blocks < PS_EDID_MAX / PS_EDID_BLOCK &&
           (blocks == 0 || blocks <= edid[PS_EDID_EXTENSION_COUNT]) &&
           read_edid_block(source, blocks, edid + blocks * PS_EDID_BLOCK))
        blocks++;
    return blocks * PS_EDID_BLOCK;
}
