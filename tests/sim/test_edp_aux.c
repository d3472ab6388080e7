// The receiver RTL's AUX, DPCD and EDID, against the byte strings that the protocol prescribes.
#include "support/rig.h"

#include "base/random.h"
#include "edp/source/aux_master.h"

#define ASK(request, reply) assert_string_equal(rig_ask(rig, request), reply)

TEST(serves_the_profiles_capabilities)
{
    struct test_rig *rig = rig_start(NULL);
    ASK("90 00 00 0E", "00 11 0A 82 41 00 00 01 C0 02 00 00 00 0F 0B 00");
    ASK("90 04 00 02", "00 00 1C F8");
    ASK("90 07 00 02", "00 01 FB FD");
    ASK("90 02 00 00", "00 01");
    ASK("9F 12 34 01", "00 00 00");
}

TEST(stores_writes_and_refuses_those_it_has_no_register_for)
{
    struct test_rig *rig = rig_start(NULL);
    ASK("80 01 00 0A 06 81 00 01 02 03 08 10 01 08 01", "00");
    ASK("90 01 00 0A", "00 06 81 00 01 02 03 08 10 01 08 01");
    ASK("80 03 00 02 AA BB CC", "00");
    ASK("90 03 00 02", "00 AA BB CC");
    ASK("80 00 00 00 12", "10 00");
    ASK("80 01 09 03 01 00 00 00", "10 02");
    ASK("90 00 00 00", "00 11");
}

TEST(takes_a_brightness_only_if_its_capabilities_offer_that)
{
    struct test_rig *rig = rig_start(NULL);
    ASK("80 07 22 00 40", "10 00");
    rig = rig_start(WITH("panel.dpcd_700=01 87 06"));
    ASK("80 07 21 03 02 40 00 00", "10 03");
    ASK("80 00 00 00 12", "10 00");
}

TEST(stays_silent_after_a_malformed_request)
{
    struct test_rig *rig = rig_start(NULL);
    const char *const malformed[] = {"90 00 00",       "90 00",          "90 00 00 10",
                                     "90 00 00 00 00", "80 01 00 01 0A", "A0 00 00 00",
                                     "30 00 50"};
    for (size_t i = 0; i < PS_COUNT(malformed); i++)
        ASK(malformed[i], "none");
    ASK("90 00 00 00", "00 11");
}

TEST(stays_silent_after_a_glitch_in_a_requests_sync_or_stop)
{
    struct test_rig *rig = rig_start(NULL);
    // In ns from the end of the request: in the low halves of SYNC END and of STOP, and a low that
    // outlasts a bit.
    const struct {
        ps_time from, to;
        enum ps_level level;
    } glitches[] = {{-37200, -36800, PS_HIGH}, {-1200, -800, PS_HIGH}, {-4200, -2000, PS_LOW}};
    for (size_t n = 0; n < PS_COUNT(glitches); n++) {
        struct ps_aux_message request = {
            .start = rig->source->now + PS_US, .length = 4, .bytes = {0x90, 0, 0, 1}};
        struct ps_pin_queue *out = &rig->source->aux_out;
        ps_aux_encode(&request, PS_AUX_USUAL_STYLE, out);
        ps_pin_queue_add(out, (struct ps_pin_change){request.end + glitches[n].from * PS_NS,
                                                     PS_ROLE_AUX, glitches[n].level, 0});
        ps_pin_queue_add(out, (struct ps_pin_change){request.end + glitches[n].to * PS_NS,
                                                     PS_ROLE_AUX, PS_LOW, 0});
        for (size_t i = 0; glitches[n].level == PS_LOW && i < out->changes.count; i++) {
            if (out->changes.items[i].time > request.end + glitches[n].from * PS_NS)
                out->changes.items[i].level = PS_LOW;
        }
        rig->source->has_heard = false;
        ps_edp_source_wait(rig->source, request.end + 300 * PS_US);
        assert_false(rig->source->has_heard);
        ASK("90 00 00 00", "00 11");
    }
}

TEST(stays_silent_until_hpd_rises)
{
    struct test_rig *rig = rig_start(WITH("panel.hpd_delay=5ms"));
    ASK("90 00 00 00", "none");
    assert_false(rig->source->hpd);
    rig_wait(rig, 4 * PS_MS);
    assert_near(rig->source->hpd_since, 5 * PS_MS, PS_US);
    ASK("90 00 00 00", "00 11");
}

TEST(takes_the_whole_rate_range_with_short_preambles_and_jitter)
{
    struct test_rig *rig = rig_start(NULL);
    uint64_t random = 1;
    for (ps_time half = 400 * PS_NS; half <= 600 * PS_NS; half += 5 * PS_NS) {
        for (int zeros = 8; zeros <= 32; zeros += 8) {
            struct ps_aux_message request = {
                .start = rig->source->now + PS_US, .length = 4, .bytes = {0x90, 0x00, 0x01, 0x01}};
            ps_aux_encode(&request, (struct ps_aux_style){half, zeros, 0}, &rig->source->aux_out);
            for (size_t i = 0; i < rig->source->aux_out.changes.count; i++)
                rig->source->aux_out.changes.items[i].time +=
                    ps_random_below(&random, (int)half / 20);
            rig->source->heard.length = 0;
            ps_edp_source_wait(rig->source, request.end + 100 * PS_US);
            assert_bytes(rig->source->heard.bytes, rig->source->heard.length, "00 0A 82");
            assert_near(rig->source->heard.half_bit_ps, 500000, 100);
        }
    }
}

TEST(the_edid_offset_survives_a_stop_and_other_addresses_are_refused)
{
    struct test_rig *rig = rig_start(NULL);
    ASK("00 00 50 00 08", "00");
    ASK("50 00 50 01", "00 06 AF");
    ASK("90 00 00 00", "00 11");
    ASK("10 00 50 01", "00 5D 50");
    ASK("10 00 50", "00");
    ASK("40 00 37", "40");
    ASK("40 00 30 00 01", "40 00");
}

static void assert_reads_four_blocks(const char *slowness)
{
    char assignment[2048] = "panel.edid=";
    uint8_t stored[512], read[PS_EDID_MAX];
    for (size_t i = 0; i < sizeof stored; i++)
        stored[i] = (uint8_t)ps_hash(i);
    ps_edid_start(stored, 8, true);
    stored[PS_EDID_EXTENSION_COUNT] = 3;
    ps_append_hex(assignment, sizeof assignment, stored, sizeof stored, "");
    struct test_rig *rig = rig_start(WITH(assignment, slowness));
    assert_int_equal(ps_aux_read_edid(rig->source, read), 512);
    assert_memory_equal(read + 128, stored + 128, 384);
    // The STOP has cleared the segment.
    assert_int_equal(ps_aux_read_edid(rig->source, read), 512);
    assert_int_equal(read[1], 0xFF);
}

TEST(four_blocks_are_read_through_the_segment_pointer_however_slowly)
{
    assert_reads_four_blocks("panel.i2c_burst=16");
    assert_reads_four_blocks("panel.i2c_burst=3");
    assert_reads_four_blocks("panel.i2c_defers=2");
}

TEST(defers_as_often_as_it_is_set_to)
{
    struct test_rig *rig =
        rig_start(WITH("panel.aux_defers=1", "panel.i2c_defers=2", "panel.i2c_burst=2"));
    ASK("90 00 00 00", "20");
    ASK("90 00 00 00", "00 11");
    ASK("40 00 50 00 08", "80");
    ASK("60 00 50 00", "80");
    ASK("60 00 50", "00");
    ASK("50 00 50 0F", "80");
    ASK("50 00 50 0F", "80");
    ASK("50 00 50 0F", "00 06 AF");
}

TEST(asleep_it_misses_requests_for_a_while_and_keeps_hpd_high)
{
    struct test_rig *rig = rig_start(WITH("panel.wake_delay=0.8ms"));
    ASK("80 06 00 00 02", "00");
    ASK("90 06 00 00", "none");
    rig_wait(rig, 700 * PS_US);
    ASK("90 06 00 00", "00 02");
    ASK("80 06 00 00 01", "00");
    ASK("90 06 00 00", "00 01");
    assert_true(rig->source->hpd);
}

TEST_MAIN(RUN(serves_the_profiles_capabilities),
          RUN(stores_writes_and_refuses_those_it_has_no_register_for),
          RUN(takes_a_brightness_only_if_its_capabilities_offer_that),
          RUN(stays_silent_after_a_malformed_request),
          RUN(stays_silent_after_a_glitch_in_a_requests_sync_or_stop),
          RUN(stays_silent_until_hpd_rises),
          RUN(takes_the_whole_rate_range_with_short_preambles_and_jitter),
          RUN(the_edid_offset_survives_a_stop_and_other_addresses_are_refused),
          RUN(four_blocks_are_read_through_the_segment_pointer_however_slowly),
          RUN(defers_as_often_as_it_is_set_to),
          RUN(asleep_it_misses_requests_for_a_while_and_keeps_hpd_high))
