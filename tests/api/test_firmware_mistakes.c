// Bring-up code that makes one mistake, or does something unusual and legal.
#include "support/test.h"

#include <panelsim/panelsim.h>
#include <string.h>

static struct panelsim *sim;

static void write_dpcd(unsigned address, uint8_t value)
{
    struct panelsim_aux_msg message = {address, PANELSIM_AUX_NATIVE_WRITE, 0, &value, 1};
    assert_true(panelsim_aux_transfer(sim, &message) >= 0);
}

static void read_status(void)
{
    struct panelsim_aux_msg message = {0x202, PANELSIM_AUX_NATIVE_READ, 0, (uint8_t[6]){0}, 6};
    assert_int_equal(panelsim_aux_transfer(sim, &message), 6);
}

static void power_up(const char *setting)
{
    sim = panelsim_open("vectors/panels/edp.ini", WITH("cable.loss=0", setting),
                        test_path("out").text, NULL, 0);
    assert_non_null(sim);
    panelsim_set_supply(sim, PANELSIM_SUPPLY_VDD, 3.3, 1000);
    for (int waited_ms = 0; waited_ms < 200 && !panelsim_get_hpd(sim); waited_ms++)
        panelsim_wait_us(sim, 1000);
}

static void set_link(int announced_lanes, int lanes, int rate_mbps)
{
    write_dpcd(0x100, (uint8_t)(rate_mbps / 270));
    write_dpcd(0x101, (uint8_t)(0x80 | announced_lanes));
    panelsim_set_link(sim, lanes, rate_mbps, PANELSIM_LINK_ENHANCED_FRAMING);
}

static void train(void)
{
    for (enum panelsim_pattern pattern = PANELSIM_PATTERN_TPS1; pattern <= PANELSIM_PATTERN_TPS2;
         pattern++) {
        panelsim_set_pattern(sim, pattern);
        write_dpcd(0x102, (uint8_t)(0x20 | pattern));
        panelsim_wait_us(sim, 400);
        read_status();
    }
    write_dpcd(0x102, 0);
}

static void show_video(void)
{
    panelsim_set_pattern(sim, PANELSIM_PATTERN_IDLE);
    panelsim_wait_us(sim, 300);
    assert_int_equal(panelsim_start_video(sim), 0);
    panelsim_wait_us(sim, 2000);
}

// `cause` is NULL for a run with no error.
static void assert_finds(const char *cause)
{
    assert_int_equal(panelsim_finish(sim, stdout), cause != NULL);
    if (cause)
        assert_string_equal(panelsim_get_finding(sim, 0)->cause, cause);
    panelsim_close(sim);
}

TEST(a_new_rate_may_be_set_while_the_lanes_idle_at_the_old_one)
{
    power_up("video.bpc=6");
    for (int rate = 2700; rate >= 1620; rate -= 1080) {
        set_link(2, 2, rate);
        train();
        show_video();
        panelsim_stop_video(sim);
    }
    assert_finds(NULL);
}

TEST(more_lanes_than_were_announced)
{
    power_up(NULL);
    set_link(1, 2, 2700);
    train();
    show_video();
    assert_finds("unsupported-link");
}

TEST(video_to_a_sleeping_panel)
{
    power_up(NULL);
    set_link(2, 2, 2700);
    train();
    show_video();
    write_dpcd(0x600, 2);
    panelsim_wait_us(sim, 45000);
    assert_finds("asleep");
}

TEST(no_training)
{
    power_up(NULL);
    set_link(2, 2, 2700);
    show_video();
    assert_finds("training-order");
}

TEST(requests_that_are_ignored_until_the_run_ends)
{
    power_up("cable.loss=20");
    set_link(2, 2, 2700);
    panelsim_set_pattern(sim, PANELSIM_PATTERN_TPS1);
    write_dpcd(0x102, 0x21);
    for (int round = 0; round < 3; round++) {
        panelsim_wait_us(sim, 100);
        read_status();
    }
    assert_finds("adjust-ignored");
}

TEST(a_refused_write_elsewhere_is_not_about_the_backlight)
{
    power_up(NULL);
    write_dpcd(0x68000, 1);
    panelsim_finish(sim, NULL);
    for (size_t i = 0; panelsim_get_finding(sim, i); i++)
        assert_string_not_equal(panelsim_get_finding(sim, i)->rule, "backlight.control");
    panelsim_close(sim);
}

TEST(lanes_that_the_panel_lacks_and_a_link_that_is_changed_unannounced_leave_a_sound_trace)
{
    power_up(NULL);
    set_link(2, 2, 2700);
    train();
    show_video();
    panelsim_set_link(sim, 4, 1620, 0);
    panelsim_set_pattern(sim, PANELSIM_PATTERN_TPS1);
    panelsim_wait_us(sim, 500);
    assert_finds(NULL);
}

TEST(a_pwm_that_is_set_high_in_mid_pulse_stays_high)
{
    char text[1 << 16] = "";
    power_up(NULL);
    panelsim_set_supply(sim, PANELSIM_SUPPLY_VLED, 12, 100);
    panelsim_set_pin(sim, "led_en", true);
    panelsim_set_pwm(sim, 1000, 50);
    panelsim_wait_us(sim, 3250);
    panelsim_set_pin(sim, "pwm", true);
    panelsim_wait_us(sim, 50000);
    FILE *report = fmemopen(text, sizeof text - 1, "w");
    panelsim_finish(sim, report);
    fclose(report);
    panelsim_close(sim);
    assert_contains(text, "dark; black from");
    assert_null(strstr(text, "dark from"));
}

TEST_MAIN(
    RUN(a_new_rate_may_be_set_while_the_lanes_idle_at_the_old_one),
    RUN(more_lanes_than_were_announced), RUN(video_to_a_sleeping_panel), RUN(no_training),
    RUN(requests_that_are_ignored_until_the_run_ends),
    RUN(a_refused_write_elsewhere_is_not_about_the_backlight),
    RUN(lanes_that_the_panel_lacks_and_a_link_that_is_changed_unannounced_leave_a_sound_trace),
    RUN(a_pwm_that_is_set_high_in_mid_pulse_stays_high))
