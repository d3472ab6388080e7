#include "support/test.h"

#include "trace/trace_file.h"

#include <inttypes.h>

#define HEADER                                                                                     \
    "$timescale 1 ns $end $scope module tb $end $var wire 4 ! bus [3:0] $end $upscope $end "       \
    "$enddefinitions $end\n"

// The changes of the first signal as "time:bits/unknown", or else the error.
static const char *changes_in(const char *vcd)
{
    static struct ps_error text;
    static struct ps_change changes[PS_TRACE_BATCH];
    struct ps_trace *trace = ps_trace_open(test_text_file("a.vcd", vcd).text, &text);
    if (!trace)
        return text.message;
    text.message[0] = '\0';
    ps_trace_tap(trace, trace->signals.items, 0, trace->signals.items->width);
    for (size_t count = 1; count && ps_trace_read(trace, changes, &count, &text);) {
        for (size_t i = 0; i < count; i++)
            PS_APPEND(text.message, "%" PRId64 ":%" PRIx64 "/%" PRIx64 " ", changes[i].time,
                      changes[i].value.bits, changes[i].value.unknown);
    }
    PS_APPEND(text.message, "%s", trace->truncated ? "cut" : "");
    ps_trace_close(trace);
    return text.message;
}

TEST(short_values_are_extended)
{
    assert_string_equal(changes_in(HEADER "#0 b1 ! #1 bx0 ! #2 bz ! #3 B1z10\n!"),
                        "0:1/0 1000:0/e 2000:f/f 3000:e/4 ");
}

TEST(vhdl_values_are_read)
{
    assert_string_equal(changes_in(HEADER "#0 bHLUW ! #1 b-ZX1 !\n"), "0:8/3 1000:5/e ");
}

TEST(a_bom_crlf_comments_and_dump_sections_change_nothing)
{
    assert_string_equal(
        changes_in(
            "\xEF\xBB\xBF" HEADER
            "$dumpvars\r\nb11 !\r\n$end\r\n$comment b1 ! $end\r\n#5\r\n$dumpoff bx ! $end\r\n"),
        "0:3/0 5000:0/f ");
}

TEST(femtoseconds_and_fractions_round_to_picoseconds)
{
    assert_string_equal(changes_in("$timescale 1fs $end $var wire 1 a x $end $enddefinitions $end "
                                   "#1499 1a #20000000000000000000 0a\n"),
                        "1:1/0 20000000000000000:0/0 ");
    assert_string_equal(changes_in(HEADER "#3.25 b1 !\n"), "3250:1/0 ");
}

TEST(a_file_cut_short_is_read_as_far_as_it_goes)
{
    assert_string_equal(changes_in(HEADER "#10\nb1 !\n#20\nb10"), "10000:1/0 cut");
    assert_string_equal(changes_in(HEADER "#10\nb1 !\n#2"), "10000:1/0 cut");
}

TEST(errors_name_the_line_and_cause)
{
    assert_contains(changes_in(HEADER "#10\n#9\n"), "a.vcd:3: \"#9\" is earlier");
    assert_contains(changes_in(HEADER "1?\n"),
                    "a.vcd:2: \"1?\" changes a signal that the header does not declare");
    assert_contains(changes_in("hello\n"), "a.vcd:1: not a trace");
    assert_contains(changes_in(""), "empty");
    assert_contains(changes_in("$var wire 1 ! a"), "ends in the middle of its header");
}

TEST(names_lose_their_ranges_and_keep_their_scopes)
{
    struct ps_error error;
    struct ps_trace *trace = ps_trace_open(
        test_text_file("b.vcd", "$scope module $end $scope module a $end $var reg 4 ! up[0:3] $end "
                                "$upscope $end $upscope $end "
                                "$scope module a $end $var wire 1 \" \\b/c [2] $end $var wire 4 ! "
                                "same $end $upscope $end $enddefinitions $end")
            .text,
        &error);
    const struct ps_signal *signals = trace->signals.items;
    assert_string_equal(signals[0].name, "a.up");
    assert_true(signals[0].left == 0 && signals[0].right == 3);
    assert_string_equal(signals[1].name, "a.b/c[2]");
    assert_int_equal(signals[2].net, signals[0].net);
    ps_trace_close(trace);
}

TEST_MAIN(RUN(short_values_are_extended), RUN(vhdl_values_are_read),
          RUN(a_bom_crlf_comments_and_dump_sections_change_nothing),
          RUN(femtoseconds_and_fractions_round_to_picoseconds),
          RUN(a_file_cut_short_is_read_as_far_as_it_goes), RUN(errors_name_the_line_and_cause),
          RUN(names_lose_their_ranges_and_keep_their_scopes))
