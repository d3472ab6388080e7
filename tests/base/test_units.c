#include "support/test.h"

static double parsed(const char *text, enum ps_unit unit)
{
    double value = NAN;
    struct ps_error error;
    if (!ps_parse_quantity(text, unit, &value, &error))
        fail_msg("%s", error.message);
    return value;
}

static void assert_refused(const char *text, enum ps_unit unit, const char *reason)
{
    double value;
    struct ps_error error;
    assert_false(ps_parse_quantity(text, unit, &value, &error));
    assert_contains(error.message, reason);
}

TEST(reads_units_as_people_write_them)
{
    assert_near(parsed("210ms", PS_UNIT_SECONDS), 0.21, 1e-15);
    assert_near(parsed("1.5 s", PS_UNIT_SECONDS), 1.5, 0);
    assert_near(parsed("1,5 MS", PS_UNIT_SECONDS), 1.5e-3, 1e-15);
    assert_near(parsed("0,125s", PS_UNIT_SECONDS), 0.125, 0);
    assert_near(parsed("2 \xC2\xB5s", PS_UNIT_SECONDS), 2e-6, 1e-18);
    assert_near(parsed("0", PS_UNIT_SECONDS), 0, 0);
    assert_near(parsed("76.3 mhz", PS_UNIT_HERTZ), 76.3e6, 1e-3);
    assert_near(parsed("10K", PS_UNIT_HERTZ), 1e4, 0);
    assert_near(parsed("-300mV", PS_UNIT_VOLTS), -0.3, 1e-15);
}

TEST(refuses_what_is_ambiguous_or_no_number)
{
    assert_refused("210", PS_UNIT_SECONDS, "needs a unit");
    assert_refused("1,000", PS_UNIT_HERTZ, "ambiguous");
    assert_refused("3 parsecs", PS_UNIT_SECONDS, "s, ms, us, ns, ps");
    assert_refused("nan", PS_UNIT_NONE, "not a number");
    assert_refused("1e999", PS_UNIT_NONE, "not a number");
    assert_refused("1.2.3", PS_UNIT_NONE, "not a number");
    assert_refused("", PS_UNIT_NONE, "not a number");
}

TEST(shows_the_handiest_unit)
{
    assert_string_equal(ps_show(0.21, PS_UNIT_SECONDS).text, "210 ms");
    assert_string_equal(ps_show(1e-3, PS_UNIT_SECONDS).text, "1 ms");
    assert_string_equal(ps_show(141.41e6, PS_UNIT_HERTZ).text, "141.41 MHz");
    assert_string_equal(ps_show_range(3, 3.6, PS_UNIT_VOLTS).text, "3 V to 3.6 V");
    assert_string_equal(ps_show_range(NAN, 0.01, PS_UNIT_SECONDS).text, "at most 10 ms");
}

TEST_MAIN(RUN(reads_units_as_people_write_them), RUN(refuses_what_is_ambiguous_or_no_number),
          RUN(shows_the_handiest_unit))
