#include "lvds/source/ddc_master.h"

#include "panel/edid_snoop.h"

#define QUARTER_BIT (2500 * PS_NS)
enum { TRIES = 5 };

// SDA changes in the middle of SCL's low time, and is read at the end of its high time.
static bool clock_bit(const struct ps_ddc_port *port, bool bit)
{
    port->step(port->context, false, bit, QUARTER_BIT);
    const bool level = port->step(port->context, true, bit, 2 * QUARTER_BIT);
    port->step(port->context, false, bit, QUARTER_BIT);
    return level;
}

void ps_ddc_start(const struct ps_ddc_port *port, bool repeated)
{
    if (repeated)
        port->step(port->context, false, true, QUARTER_BIT);
    port->step(port->context, true, true, 2 * QUARTER_BIT);
    port->step(port->context, true, false, 2 * QUARTER_BIT);
    port->step(port->context, false, false, QUARTER_BIT);
}

void ps_ddc_stop(const struct ps_ddc_port *port)
{
    port->step(port->context, false, false, QUARTER_BIT);
    port->step(port->context, true, false, 2 * QUARTER_BIT);
    port->step(port->context, true, true, 2 * QUARTER_BIT);
}

bool ps_ddc_write(const struct ps_ddc_port *port, uint8_t byte)
{
    for (int bit = 7; bit >= 0; bit--)
        clock_bit(port, byte >> bit & 1);
    return !clock_bit(port, true);
}

uint8_t ps_ddc_read(const struct ps_ddc_port *port, bool acknowledge)
{
    uint8_t byte = 0;
    for (int bit = 0; bit < 8; bit++)
        byte = (uint8_t)(byte << 1 | clock_bit(port, true));
    clock_bit(port, !acknowledge);
    return byte;
}

static bool read_block(const struct ps_ddc_port *port, uint8_t offset, uint8_t *block)
{
    bool answered = false;
    for (int tries = 0; tries < TRIES && !answered; tries++) {
        ps_ddc_start(port, false);
        answered = ps_ddc_write(port, PS_I2C_EDID << 1) && ps_ddc_write(port, offset);
        if (answered) {
            ps_ddc_start(port, true);
            answered = ps_ddc_write(port, PS_I2C_EDID << 1 | 1);
        }
        for (int i = 0; answered && i < PS_EDID_BLOCK; i++)
            block[i] = ps_ddc_read(port, i < PS_EDID_BLOCK - 1);
        ps_ddc_stop(port);
    }
    return answered;
}

size_t ps_ddc_read_edid(const struct ps_ddc_port *port, uint8_t edid[256])
{
    if (!read_block(port, 0, edid))
        return 0;
    return edid[PS_EDID_EXTENSION_COUNT] && read_block(port, PS_EDID_BLOCK, edid + PS_EDID_BLOCK)
               ? 256
               : PS_EDID_BLOCK;
}
