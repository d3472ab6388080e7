// A bit-level I2C master at 100 kHz, which reads an EDID as Linux does.
#pragma once

#include "base/pins.h"

struct ps_ddc_port {
    void *context;
    // Drives both lines (true lets one go), waits, and gives the level that SDA then has.
    bool (*step)(void *context, bool scl, bool sda, ps_time wait);
};

// Reads the base block and any first extension. Gives the bytes read.
size_t ps_ddc_read_edid(const struct ps_ddc_port *port, uint8_t edid[256]);

// The steps of any transfer. Each begins and ends with SCL low, but for the first START and the
// STOP.
void ps_ddc_start(const struct ps_ddc_port *port, bool repeated);
// True if it was acknowledged.
bool ps_ddc_write(const struct ps_ddc_port *port, uint8_t byte);
uint8_t ps_ddc_read(const struct ps_ddc_port *port, bool acknowledge);
void ps_ddc_stop(const struct ps_ddc_port *port);
