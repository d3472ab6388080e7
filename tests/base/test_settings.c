#include "support/test.h"

#include "scenario.h"

static void assert_reads(const void *bytes, size_t size, const char *key, const char *value)
{
    struct ps_settings settings = {0};
    struct ps_error error;
    if (!ps_settings_add_file(&settings, test_file("a.ini", bytes, size).text, &error))
        fail_msg("%s", error.message);
    const struct ps_setting *setting = ps_settings_find(&settings, key);
    assert_string_equal(setting ? setting->value : "(missing)", value);
    ps_settings_free(&settings);
}

#define ASSERT_READS(text, key, value) assert_reads(text, sizeof(text) - 1, key, value)

static void assert_refused(const char *text, const char *message)
{
    struct ps_settings settings = {0};
    struct ps_error error;
    assert_false(ps_settings_add_ini(&settings, text, "a.ini", &error));
    assert_contains(error.message, message);
    ps_settings_free(&settings);
}

TEST(reads_files_as_people_save_them)
{
    ASSERT_READS("\xEF\xBB\xBF[video]\r\nbpc=6\r\n", "video.bpc", "6");
    ASSERT_READS("[ Video ]\r  BPC = 6 ; six\r", "video.bpc", "6");
    ASSERT_READS("[video]\nmode = edid\n\tbpc = \"6\"  # six", "video.bpc", "6");
    ASSERT_READS("video.bpc\xC2\xA0= 6", "video.bpc", "6");
    ASSERT_READS("\xFF\xFE"
                 "a\0=\0"
                 "6\0\r\0\n\0",
                 "a", "6");
    ASSERT_READS("\0a\0=\0"
                 "6",
                 "a", "6");
    ASSERT_READS("t = 2\xB5s", "t", "2\xC2\xB5s");
    ASSERT_READS("image = take#2.png", "image", "take#2.png");
}

TEST(an_indented_line_continues_a_value)
{
    ASSERT_READS("[panel]\nedid =\n  00 ff\n  ff\nbpc = 8\n", "panel.edid", "00 ff ff");
}

TEST(errors_name_the_line)
{
    assert_refused("[video]\n\nbpc\n", "a.ini:3: expected");
    assert_refused("[video]\nbpc = 6\nbpc = 8\n", "a.ini:3: video.bpc is already set at a.ini:2");
    char text[1000];
    PS_FORMAT(text, "\nkey = %900d", 1);
    assert_refused(text, "a.ini:2: longer than");
}

TEST(the_help_of_a_key_names_the_link_that_it_is_for)
{
    const struct ps_schema schemas[] = {ps_scenario_schema, ps_panel_schema};
    for (const struct ps_schema *schema = schemas; schema < schemas + PS_COUNT(schemas); schema++) {
        for (const struct ps_key *key = schema->keys; key < schema->keys + schema->count; key++) {
            const bool edp = ps_starts_with(key->help, "eDP:"),
                       lvds = ps_starts_with(key->help, "LVDS:") && !strstr(key->help, "eDP:");
            if (edp != (ps_key_link(key) == PS_LINK_EDP) ||
                lvds != (ps_key_link(key) == PS_LINK_LVDS))
                fail_msg("%s needs PS_EDP_KEY or PS_LVDS_KEY", key->name);
        }
    }
}

TEST_MAIN(RUN(the_help_of_a_key_names_the_link_that_it_is_for),
          RUN(reads_files_as_people_save_them), RUN(an_indented_line_continues_a_value),
          RUN(errors_name_the_line))
