#include "support/test.h"

static struct ps_mode mode_of(const char *panel, const char *name)
{
    struct ps_mode mode = {0};
    struct ps_error error;
    if (!ps_panel_mode(test_panel(panel, NULL), name, &mode, &error))
        fail_msg("%s", error.message);
    return mode;
}

TEST(the_edid_gives_the_datasheets_timing)
{
    const struct ps_mode mode = mode_of("b116han05.0", "edid");
    assert_near(mode.clock_hz, 141.41e6, 0);
    assert_true(mode.h.active == 1920 && mode.h.front == 58 && mode.h.sync == 42 &&
                mode.h.back == 88);
    assert_true(mode.v.active == 1080 && mode.v.front == 8 && mode.v.sync == 14 &&
                mode.v.back == 16);
    assert_false(mode.h.sync_high || mode.v.sync_high);
    assert_string_equal(
        ps_mode_summary(&(struct ps_mode[]){mode_of("B116HAN05", "datasheet")}[0]).text,
        "1920x1080 in 2080x1111, 138.5 MHz, 59.93 Hz");
}

TEST(a_mode_of_its_own_goes_into_the_edid)
{
    const struct ps_panel *panel =
        test_panel("B116HAN05",
                   WITH("panel.mode=Modeline \"x\" 25,17 640 656 752 800 480 490 492 525 +HSync"));
    const struct ps_mode *mode = &panel->info.modes[0];
    assert_int_equal(ps_edid_block_sum(panel->edid.data), 0);
    assert_string_equal(ps_mode_summary(mode).text, "640x480 in 800x525, 25.17 MHz, 59.93 Hz");
    assert_true(mode->h.front == 16 && mode->h.sync == 96 && mode->h.sync_high &&
                !mode->v.sync_high);
    assert_false(panel->limits[PS_RULE_TIMING_CLOCK].given);
}

static void assert_refused(const char *profile, const char *message)
{
    static struct ps_panel panel;
    struct ps_error error;
    assert_false(ps_panel_load(test_text_file("p.ini", profile).text, NULL, &panel, &error));
    assert_contains(error.message, message);
}

TEST(a_bad_profile_is_refused_with_the_place_and_cause)
{
    assert_refused("[panel]\nlink = edp\nhpd_dely = 3ms\n",
                   "p.ini:3: unknown key \"panel.hpd_dely\"; the nearest is panel.hpd_delay");
    assert_refused("[panel]\nlink = edp\n", "needs panel.edid or panel.mode");
    assert_refused("[panel]\nlink = edp\nedid = 00 ff ff\n", "at least 128 bytes");
    assert_refused("[panel]\nedid = 00 fg\n", "p.ini:2: panel.edid: byte 1");
    assert_refused("[limits]\ntiming.clock = 5 MHz / - / 4 MHz\n", "minimum is above");
    assert_refused("[pins]\n99 = GND\n", "numbered 1 to 80");
}

TEST_MAIN(RUN(the_edid_gives_the_datasheets_timing), RUN(a_mode_of_its_own_goes_into_the_edid),
          RUN(a_bad_profile_is_refused_with_the_place_and_cause))
