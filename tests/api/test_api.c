#include "support/test.h"

#include "base/random.h"

#include <errno.h>
#include <limits.h>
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

// The panel needs 90 % of its least VDD, and raises HPD 20 ms later.
TEST(the_panel_runs_on_its_own_supply_range)
{
    static const struct {
        const char *range;
        double too_low, right;
    } panels[] = {{"limits.electrical.vdd=1.7V/1.8V/1.9V", 1.5, 1.8},
                  {"limits.electrical.vdd=10.8V/12V/13.2V", 9.6, 12}};
    for (size_t i = 0; i < sizeof panels / sizeof *panels; i++) {
        struct panelsim *sim =
            panelsim_open("vectors/panels/edp.ini", WITH("trace.detail=off", panels[i].range),
                          test_path("out").text, NULL, 0);
        panelsim_set_supply(sim, PANELSIM_SUPPLY_VDD, panels[i].too_low, 1000);
        panelsim_wait_us(sim, 30000);
        assert_int_equal(panelsim_get_hpd(sim), 0);
        panelsim_set_supply(sim, PANELSIM_SUPPLY_VDD, panels[i].right, 1000);
        panelsim_wait_us(sim, 30000);
        assert_int_equal(panelsim_get_hpd(sim), 1);
        panelsim_close(sim);
    }
}

TEST(absurd_settings_are_refused)
{
    static char long_text[100000] = "video.image=";
    memset(long_text + strlen(long_text), 'a', sizeof long_text - strlen(long_text) - 1);
    const char *const settings[] = {"",
                                    "=",
                                    long_text,
                                    long_text + strlen("video.image="),
                                    "panel.mode=300 8193 8200 8208 8300 8 9 10 12",
                                    "panel.mode=300 8 9 10 99999999999 8 9 10 12",
                                    "panel.mode=1e300 8 9 10 12 8 9 10 12",
                                    "panel.mode=nan 8 9 10 12 8 9 10 12",
                                    "video.mode=1e-300 8 9 10 12 8 9 10 12",
                                    "video.mode=10 -8 9 10 12 8 9 10 12",
                                    "video.image=/dev/null",
                                    "panel.extends=/dev/zero",
                                    "panel.edid=00",
                                    "pins.1-2000000000=vdd",
                                    "cable.lane0_delay=2000000000",
                                    "run.seed=1e99",
                                    "fault.start=inf",
                                    "link.tu_size=0"};
    for (size_t i = 0; i < PS_COUNT(settings); i++) {
        char error[8] = "";
        if (panelsim_open("B116HAN05", WITH(settings[i]), test_path("out").text, error,
                          sizeof error) ||
            !*error)
            fail_msg("\"%.60s\" is taken", settings[i]);
    }
    const char *const names[] = {"", "/", "/dev/zero", "/dev/null/x", long_text};
    for (size_t i = 0; i < PS_COUNT(names); i++)
        assert_null(panelsim_open(names[i], NULL, test_path("out").text, (char[1]){0}, 0));
    const char *const folders[] = {"", "/dev/null/x", long_text};
    for (size_t i = 0; i < PS_COUNT(folders); i++)
        assert_null(panelsim_open("B116HAN05", NULL, folders[i], NULL, SIZE_MAX));
}

TEST(absurd_arguments_are_refused_and_the_session_goes_on)
{
    static const int numbers[] = {INT_MIN, -1, 99999, INT_MAX};
    static const double reals[] = {NAN, INFINITY, -INFINITY, -1, 1e300};
    struct panelsim *sim = open_panel("B116HAN05");
    uint8_t byte = 0;
    for (const int *number = numbers; number < numbers + PS_COUNT(numbers); number++) {
        const int results[] = {
            panelsim_set_supply(sim, (enum panelsim_supply) * number, 1, 1),
            panelsim_set_link(sim, *number, 1620, 0),
            panelsim_set_link(sim, 1, *number, 0),
            panelsim_set_link(sim, 1, 1620, (unsigned)*number),
            panelsim_set_pattern(sim, (enum panelsim_pattern) * number),
            panelsim_set_drive(sim, *number, 0, 0),
            panelsim_set_drive(sim, 0, *number, 0),
            panelsim_set_drive(sim, 0, 0, *number),
            panelsim_aux_transfer(sim, &(struct panelsim_aux_msg){0, 9, 0, &byte, (size_t)*number}),
            panelsim_aux_transfer(sim, &(struct panelsim_aux_msg){0, 255, 0, &byte, 1}),
            panelsim_aux_transfer(sim, &(struct panelsim_aux_msg){UINT_MAX, 9, 0, &byte, 1}),
            panelsim_aux_transfer(sim, &(struct panelsim_aux_msg){0, 9, 0, NULL, 1})};
        for (size_t i = 0; i < PS_COUNT(results); i++)
            assert_int_equal(results[i], -EINVAL);
    }
    for (const double *real = reals; real < reals + PS_COUNT(reals); real++) {
        assert_int_equal(panelsim_set_supply(sim, PANELSIM_SUPPLY_VDD, *real, 1), -EINVAL);
        assert_int_equal(panelsim_set_pwm(sim, *real, 50), -EINVAL);
        assert_int_equal(panelsim_set_pwm(sim, 1000, *real), -EINVAL);
    }
    assert_int_equal(panelsim_set_supply(sim, PANELSIM_SUPPLY_VDD, 1, UINT32_MAX), -EINVAL);
    assert_int_equal(panelsim_wait_us(sim, UINT64_MAX), -ERANGE);
    assert_int_equal(panelsim_set_pin(sim, NULL, true), -EINVAL);
    assert_int_equal(panelsim_set_pin(sim, "lane0", true), -EINVAL);
    assert_int_equal(panelsim_finish(sim, NULL), 1);
    assert_null(panelsim_get_finding(sim, SIZE_MAX));
    panelsim_close(sim);
}

// Every value here is legal, and the order is not one that any driver would use.
TEST(calls_in_a_random_order_end_in_a_verdict)
{
    static const char *const panels[] = {"tests/data/small-edp.ini", "tests/data/small-lvds.ini"};
    for (uint64_t seed = 0; seed < 40; seed++) {
        struct panelsim *sim =
            panelsim_open(panels[seed % 2], WITH(seed % 2 ? "run.seed=1" : "panel.hpd_delay=0.1ms"),
                          test_path("out").text, NULL, 0);
        assert_non_null(sim);
        for (uint64_t call = 0; call < 150; call++) {
            const uint64_t draw = ps_hash(seed << 32 | call);
            const unsigned a = draw >> 8 & 0xFFFF, b = draw >> 24 & 0xFFFF;
            uint8_t bytes[256] = {(uint8_t)a, (uint8_t)b};
            switch (draw % 11) {
            case 0:
                panelsim_set_supply(sim, (enum panelsim_supply)(a % 3), b % 4 * 3.3, a % 50);
                break;
            case 1:
                panelsim_set_pwm(sim, a % 2 ? 20 : 1e6, b % 3 * 50);
                break;
            case 2:
                panelsim_set_pin(sim, a % 2 ? "pwm" : "led_en", b % 2);
                break;
            case 3:
                panelsim_aux_transfer(sim, &(struct panelsim_aux_msg){
                                               0x100 + a % 8, (uint8_t)(b % 10), 0, bytes, a % 17});
                break;
            case 4:
                panelsim_set_link(sim, 1 << a % 3, 1620 + (int)(b % 6481), a % 8);
                break;
            case 5:
                panelsim_set_pattern(sim, (enum panelsim_pattern)PS_MIN(a % 8, 4));
                break;
            case 6:
                panelsim_set_drive(sim, (int)a % 4, (int)b % 4, (int)(b >> 2) % 4);
                break;
            case 7:
                panelsim_start_video(sim);
                break;
            case 8:
                panelsim_stop_video(sim);
                break;
            case 9:
                panelsim_ddc_read_edid(sim, bytes, a % 16 ? 0 : sizeof bytes);
                break;
            default:
                panelsim_wait_us(sim, a % 200);
            }
        }
        assert_in_range(panelsim_finish(sim, NULL), 0, 1);
        panelsim_close(sim);
    }
}

TEST_MAIN(RUN(the_panel_runs_on_its_own_supply_range), RUN(absurd_settings_are_refused),
          RUN(absurd_arguments_are_refused_and_the_session_goes_on),
          RUN(calls_in_a_random_order_end_in_a_verdict), RUN(a_failed_open_says_why),
          RUN(a_null_handle_is_refused), RUN(aux_answers_as_linux_expects),
          RUN(calls_out_of_order_are_refused), RUN(ddc_needs_its_own_supply_and_video_stops_whole))
