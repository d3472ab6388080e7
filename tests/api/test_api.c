#include "support/test.h"

#include <errno.h>
#include <panelsim/panelsim.h>

static struct panelsim *open_panel(const char *panel)
{
    struct panelsim *sim =
        panelsim_open(panel, WITH("trace.detail=off"), test_path("out").text, NULL, 0);
    assert_non_null(sim);
    return sim;
}

TEST(a_failed_open_says_why)
{
    char error[200];
    assert_null(panelsim_open("B116HAN05", WITH("link.lnes=2"), test_path("out").text, error,
                              sizeof error));
    assert_contains(error, "link.lanes");
    assert_null(panelsim_open(NULL, NULL, NULL, error, sizeof error));
    assert_null(panelsim_open("B116HAN05", WITH("power.vdd=5V"), test_path("out").text, error,
                              sizeof error));
    assert_contains(error, "built-in source");
    struct panelsim *first = open_panel("B116HAN05");
    assert_null(panelsim_open("B116HAN05", NULL, test_path("out").text, error, sizeof error));
    assert_contains(error, "another run");
    panelsim_close(first);
}

TEST(a_null_handle_is_refused)
{
    const int results[] = {panelsim_wait_us(NULL, 1),
                           panelsim_set_supply(NULL, PANELSIM_SUPPLY_VDD, 0, 1),
                           panelsim_set_pin(NULL, "aging", true),
                           panelsim_set_pwm(NULL, 1000, 1),
                           panelsim_get_hpd(NULL),
                           panelsim_aux_transfer(NULL, NULL),
                           panelsim_ddc_read_edid(NULL, (uint8_t[1]){0}, 1),
                           panelsim_set_link(NULL, 1, 1620, 0),
                           panelsim_set_pattern(NULL, PANELSIM_PATTERN_OFF),
                           panelsim_set_drive(NULL, 0, 0, 0),
                           panelsim_start_video(NULL),
                           panelsim_stop_video(NULL),
                           panelsim_finish(NULL, NULL)};
    for (size_t i = 0; i < sizeof results / sizeof *results; i++)
        assert_int_equal(results[i], -EINVAL);
    assert_null(panelsim_get_finding(NULL, 0));
}

TEST(aux_answers_as_linux_expects)
{
    struct panelsim *sim = open_panel("B116HAN05");
    uint8_t bytes[16] = {0};
    struct panelsim_aux_msg message = {0x000, PANELSIM_AUX_NATIVE_READ, 0, bytes, 3};
    panelsim_set_supply(sim, PANELSIM_SUPPLY_VDD, 3.3, 1000);
    assert_int_equal(panelsim_set_supply(sim, PANELSIM_SUPPLY_VDD, 0, 1000), -EBUSY);
    assert_int_equal(panelsim_aux_transfer(sim, &message), -ETIMEDOUT);
    assert_int_equal(panelsim_get_hpd(sim), 0);
    panelsim_wait_us(sim, 82000);
    assert_int_equal(panelsim_get_hpd(sim), 1);
    assert_int_equal(panelsim_aux_transfer(sim, &message), 3);
    assert_bytes(bytes, 3, "11 0A 82");
    message.request = PANELSIM_AUX_NATIVE_WRITE;
    assert_int_equal(panelsim_aux_transfer(sim, &message), 0);
    assert_int_equal(message.reply, PANELSIM_AUX_NATIVE_REPLY_NACK);
    message = (struct panelsim_aux_msg){0x50, PANELSIM_AUX_I2C_READ, 0, bytes, 8};
    assert_int_equal(panelsim_aux_transfer(sim, &message), 8);
    assert_bytes(bytes, 8, "00 FF FF FF FF FF FF 00");
    message.size = 17;
    assert_int_equal(panelsim_aux_transfer(sim, &message), -EINVAL);
    panelsim_close(sim);
}

TEST(calls_out_of_order_are_refused)
{
    struct panelsim *sim = open_panel("B116HAN05");
    assert_int_equal(panelsim_set_pattern(sim, PANELSIM_PATTERN_TPS1), -EINVAL);
    assert_int_equal(panelsim_start_video(sim), -EINVAL);
    assert_int_equal(panelsim_stop_video(sim), -EINVAL);
    assert_int_equal(panelsim_set_link(sim, 3, 2700, 0), -EINVAL);
    assert_int_equal(panelsim_set_drive(sim, -1, 0, 0), -EINVAL);
    assert_int_equal(panelsim_set_pin(sim, "hpd", true), -EINVAL);
    assert_int_equal(panelsim_wait_us(sim, UINT64_MAX), -ERANGE);
    assert_int_equal(panelsim_ddc_read_edid(sim, (uint8_t[256]){0}, 256), -ENOTSUP);
    assert_int_equal(panelsim_finish(sim, NULL), 1);
    assert_string_equal(panelsim_get_finding(sim, 0)->rule, "picture.missing");
    assert_null(panelsim_get_finding(sim, 1));
    assert_int_equal(panelsim_wait_us(sim, 1), -EINVAL);
    panelsim_close(sim);
}

TEST(ddc_needs_its_own_supply_and_video_stops_whole)
{
    struct panelsim *sim = open_panel("vectors/panels/lvds.ini");
    uint8_t edid[256];
    assert_int_equal(panelsim_get_hpd(sim), -ENOTSUP);
    assert_int_equal(panelsim_ddc_read_edid(sim, edid, sizeof edid), -EIO);
    panelsim_set_supply(sim, PANELSIM_SUPPLY_VEDID, 3.3, 100);
    panelsim_set_supply(sim, PANELSIM_SUPPLY_VDD, 3.3, 1000);
    panelsim_wait_us(sim, 2000);
    assert_int_equal(panelsim_ddc_read_edid(sim, edid, sizeof edid), 128);
    assert_int_equal(panelsim_start_video(sim), 0);
    panelsim_wait_us(sim, 2000);
    assert_int_equal(panelsim_stop_video(sim), 0);
    assert_int_equal(panelsim_finish(sim, NULL), 1);
    assert_string_equal(panelsim_get_finding(sim, 0)->cause, "supply-off");
    assert_null(panelsim_get_finding(sim, 1));
    panelsim_close(sim);
}

TEST_MAIN(RUN(a_failed_open_says_why), RUN(a_null_handle_is_refused),
          RUN(aux_answers_as_linux_expects), RUN(calls_out_of_order_are_refused),
          RUN(ddc_needs_its_own_supply_and_video_stops_whole))
