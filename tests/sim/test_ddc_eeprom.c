#include "support/test.h"

#include "lvds/source/ddc_master.h"
#include "rtl/lvds_shim.h"

static bool pulls;

static bool step(void *eeprom, bool scl, bool sda, ps_time wait)
{
    (void)wait;
    for (int clock = 0; clock < 8; clock++)
        pulls = ps_ddc_rtl_clock(eeprom, scl, sda && !pulls);
    return sda && !pulls;
}

static bool address(const struct ps_ddc_port *port, uint8_t byte)
{
    ps_ddc_stop(port);
    ps_ddc_start(port, false);
    return ps_ddc_write(port, byte);
}

TEST(it_behaves_as_a_protected_24c02)
{
    uint8_t memory[256];
    for (int i = 0; i < 256; i++)
        memory[i] = (uint8_t)(i ^ 0x5A);
    const struct ps_ddc_port port = {ps_ddc_rtl_create(memory), step};
    assert_false(address(&port, 0x60));
    assert_false(address(&port, 0xA2));
    assert_true(address(&port, 0xA0) && ps_ddc_write(&port, 0xFF));
    assert_false(ps_ddc_write(&port, 0x00));

    // The offset survives a STOP, and wraps.
    assert_true(address(&port, 0xA1));
    assert_int_equal(ps_ddc_read(&port, true), 0xFF ^ 0x5A);
    assert_int_equal(ps_ddc_read(&port, false), 0x00 ^ 0x5A);
    assert_true(address(&port, 0xA1));
    assert_int_equal(ps_ddc_read(&port, false), 0x01 ^ 0x5A);
    ps_ddc_rtl_destroy(port.context);
}

TEST_MAIN(RUN(it_behaves_as_a_protected_24c02))
