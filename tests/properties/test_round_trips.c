// Seeded properties: what is written reads back the same.
#include "support/test.h"

#include "base/random.h"
#include "base/text.h"
#include "panel/edid_text.h"
#include "trace/trace_file.h"
#include "trace/vcd_writer.h"

static uint64_t seed = 20240229;

static struct ps_axis random_axis(int most_porch)
{
    return (struct ps_axis){1 + ps_random_below(&seed, 2000), ps_random_below(&seed, most_porch),
                            1 + ps_random_below(&seed, most_porch - 1), ps_random_below(&seed, 500),
                            ps_random_below(&seed, 2)};
}

static void assert_same_mode(const struct ps_mode *a, const struct ps_mode *b)
{
    assert_near(a->clock_hz, b->clock_hz, 0);
    assert_memory_equal(&a->h, &b->h, offsetof(struct ps_axis, sync_high) + 1);
    assert_memory_equal(&a->v, &b->v, offsetof(struct ps_axis, sync_high) + 1);
}

TEST(a_mode_through_a_modeline_and_an_edid_in_hex)
{
    for (int round = 0; round < 2000; round++) {
        const struct ps_mode mode = {1e4 * (2000 + ps_random_below(&seed, 60000)),
                                     random_axis(1024), random_axis(64)};
        struct ps_mode read;
        struct ps_error error;
        assert_true(ps_mode_parse(ps_modeline(&mode).text, &read, &error));
        assert_same_mode(&mode, &read);

        uint8_t block[PS_EDID_BLOCK];
        char text[1000] = "";
        struct ps_bytes edid;
        struct ps_edid_info info = {0};
        ps_edid_start(block, 8, true);
        assert_true(ps_edid_set_mode(block, &mode, &error));
        ps_append_hex(text, sizeof text, block, sizeof block,
                      (const char *[]){"", " ", ", 0x", "\n"}[round % 4]);
        assert_true(ps_edid_from_text(text, "text", &edid, &error) &&
                    ps_edid_parse(edid.data, edid.count, &info, &error));
        assert_int_equal(ps_edid_block_sum(edid.data), 0);
        assert_same_mode(&mode, &info.modes[0]);
    }
}

TEST(a_quantity_through_its_text)
{
    for (int round = 0; round < 5000; round++) {
        const enum ps_unit unit = (enum ps_unit)(PS_UNIT_SECONDS + round % 3);
        const double value =
            (ps_random_below(&seed, 19999) - 9999) * pow(10, ps_random_below(&seed, 12) - 9);
        double read;
        assert_true(
            ps_parse_quantity(ps_show(value, unit).text, unit, &read, &(struct ps_error){""}));
        assert_near(read, value, fabs(value) * 1e-9);
    }
}

// Over several of the reader's buffers, and through both of its paths.
TEST(changes_through_a_vcd)
{
    enum { CHANGES = 100000 };
    static const struct ps_vcd_variable variables[] = {{"a", "bit", PS_SIGNAL_BITS, 1},
                                                       {"a", "byte", PS_SIGNAL_BITS, 8},
                                                       {"a", "word", PS_SIGNAL_BITS, 20},
                                                       {"a", "long", PS_SIGNAL_BITS, 63},
                                                       {"a", "all", PS_SIGNAL_BITS, 64}};
    static struct ps_change written[CHANGES], read[CHANGES + PS_TRACE_BATCH];
    static struct ps_vcd_writer writer;
    struct ps_error error;
    FILE *file = fopen(test_path("random.vcd").text, "w");
    ps_vcd_write_header(&writer, file, variables, PS_COUNT(variables));
    ps_time time = 0;
    for (size_t i = 0; i < CHANGES; i++) {
        const size_t variable = (size_t)ps_random_below(&seed, PS_COUNT(variables));
        const uint64_t mask = ps_low_bits(variables[variable].width);
        time += (ps_time)(ps_random(&seed) >> (63 - i * 43 / CHANGES));
        written[i] = (struct ps_change){
            time,
            variable,
            {.bits = ps_random(&seed) & mask, .unknown = i % 9 ? 0 : ps_random(&seed) & mask}};
        ps_vcd_write_time(&writer, time);
        ps_vcd_write_bits(&writer, variable, variables[variable].width, written[i].value);
    }
    ps_vcd_flush(&writer);
    fclose(file);

    struct ps_trace *trace = ps_trace_open(test_path("random.vcd").text, &error);
    size_t total = 0;
    for (size_t i = 0; i < PS_COUNT(variables); i++)
        ps_trace_tap(trace, &trace->signals.items[i], 0, variables[i].width);
    for (size_t count = 1; count && total <= CHANGES; total += count)
        assert_true(ps_trace_read(trace, read + total, &count, &error));
    ps_trace_close(trace);
    assert_int_equal(total, CHANGES);
    assert_memory_equal(read, written, sizeof written);
}

TEST_MAIN(RUN(a_mode_through_a_modeline_and_an_edid_in_hex), RUN(a_quantity_through_its_text),
          RUN(changes_through_a_vcd))
