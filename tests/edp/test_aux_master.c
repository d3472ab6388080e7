// The source's AUX and HPD against a sink that follows a script, and is not our own.
#include "support/test.h"

#include "edp/source/aux_master.h"

static struct scripted_sink {
    struct ps_edp_source source;
    struct ps_aux_decoder decoder;
    struct ps_pin_queue replies, due;
    const char *const
        *script; // replies in hex, or "" for none; after the last, ACKs with all the data
    char requests[8192];
    ps_time starts[64];
    size_t count;
} sink;

static void answer(const struct ps_aux_message *request)
{
    struct ps_aux_message reply = {.start = request->end + 50 * PS_US, .length = 1};
    struct ps_aux_request parsed;
    struct ps_error error;
    ps_append_hex(sink.requests, sizeof sink.requests, request->bytes, request->length, "");
    PS_APPEND(sink.requests, " ");
    sink.starts[sink.count++ % PS_COUNT(sink.starts)] = request->start;
    assert_true(ps_aux_parse(request, &parsed));
    if (*sink.script)
        assert_true(
            ps_parse_hex(*sink.script++, reply.bytes, sizeof reply.bytes, &reply.length, &error));
    else if (ps_aux_action(&parsed) == PS_AUX_READ)
        reply.length += parsed.size;
    if (reply.length)
        ps_aux_encode(&reply, (struct ps_aux_style){420 * PS_NS, 16, 0}, &sink.replies);
}

static ps_time advance(__attribute__((unused)) void *world, ps_time until)
{
    struct ps_aux_message request;
    sink.due.changes.count = 0;
    ps_pin_queue_take(&sink.source.aux_out, until, &sink.due);
    for (size_t i = 0; i < sink.due.changes.count; i++) {
        if (ps_aux_decode(&sink.decoder, sink.due.changes.items[i].time,
                          sink.due.changes.items[i].level, &request))
            answer(&request);
    }
    sink.due.changes.count = 0;
    ps_pin_queue_take(&sink.replies, until, &sink.due);
    for (size_t i = 0; i < sink.due.changes.count; i++)
        ps_edp_source_sense(&sink.source, &sink.due.changes.items[i]);
    return until;
}

static struct ps_edp_source *follow(const char *const *script)
{
    ps_edp_source_free(&sink.source);
    free(sink.replies.changes.items);
    free(sink.due.changes.items);
    sink = (struct scripted_sink){.source = {advance, .aux_style = {500 * PS_NS, 26}},
                                  .script = script};
    return &sink.source;
}

TEST(a_read_is_repeated_after_silence_a_defer_nonsense_and_a_short_reply)
{
    uint8_t bytes[2];
    assert_true(ps_dpcd_read(follow(WITH("", "20", "55", "00 11", "00 11 0A")), 0x000, bytes, 2));
    assert_string_equal(sink.requests, "90000001 90000001 90000001 90000001 90000001 ");
    assert_bytes(bytes, 2, "11 0A");
    assert_true(sink.starts[1] - sink.starts[0] >= (66 + 400) * PS_US);
}

TEST(it_puts_up_with_seven_defers_but_not_a_nack_or_endless_silence)
{
    assert_true(
        ps_dpcd_write_byte(follow(WITH("20", "20", "20", "20", "20", "20", "20", "00")), 0x600, 1));
    assert_false(ps_dpcd_write_byte(follow(WITH("10 00")), 0x600, 1));
    assert_string_equal(sink.requests, "8006000001 ");
    assert_false(ps_dpcd_write_byte(follow(WITH("", "", "", "", "", "", "", "", "")), 0x600, 1));
    assert_in_range(sink.count, 4, 8);
}

TEST(the_edid_is_read_by_the_steps_that_linux_takes)
{
    uint8_t edid[PS_EDID_MAX];
    assert_int_equal(ps_aux_read_edid(follow(WITH("00")), edid), 128);
    assert_string_equal(sink.requests,
                        "400050 4000500000 500050 5000500F 5000500F 5000500F 5000500F "
                        "5000500F 5000500F 5000500F 5000500F 100050 ");
}

TEST(a_slow_i2c_write_is_polled_and_short_reads_shrink)
{
    uint8_t edid[PS_EDID_MAX];
    assert_int_equal(
        ps_aux_read_edid(
            follow(WITH("00", "80", "00 00", "00", "00", "80", "00", "00 01 02 03 04")), edid),
        128);
    assert_contains(
        sink.requests,
        "400050 4000500000 600050 600050 500050 5000500F 5000500F 5000500F 50005003 50005003 ");
    assert_bytes(edid, 5, "01 02 03 04 00");
}

TEST(an_i2c_nack_ends_the_transfer)
{
    uint8_t edid[PS_EDID_MAX];
    assert_int_equal(ps_aux_read_edid(follow(WITH("40")), edid), 0);
    assert_string_equal(sink.requests, "400050 100050 ");
}

static enum ps_hpd_event event_after_low(ps_time low)
{
    struct ps_edp_source *source = follow(NULL);
    ps_edp_source_sense(source, &(struct ps_pin_change){PS_US, PS_ROLE_HPD, PS_HIGH, 0});
    assert_int_equal(source->hpd_event, PS_HPD_PLUG);
    source->hpd_event = PS_HPD_NONE;
    ps_edp_source_sense(source, &(struct ps_pin_change){PS_SECOND, PS_ROLE_HPD, PS_LOW, 0});
    ps_edp_source_sense(source, &(struct ps_pin_change){PS_SECOND + low, PS_ROLE_HPD, PS_HIGH, 0});
    return source->hpd_event;
}

TEST(hpd_pulses_are_told_apart_by_length)
{
    assert_int_equal(event_after_low(249 * PS_US), PS_HPD_NONE);
    assert_int_equal(event_after_low(250 * PS_US), PS_HPD_INTERRUPT);
    assert_int_equal(event_after_low(2000 * PS_US), PS_HPD_INTERRUPT);
    assert_int_equal(event_after_low(2001 * PS_US), PS_HPD_PLUG);
}

TEST_MAIN(RUN(a_read_is_repeated_after_silence_a_defer_nonsense_and_a_short_reply),
          RUN(it_puts_up_with_seven_defers_but_not_a_nack_or_endless_silence),
          RUN(the_edid_is_read_by_the_steps_that_linux_takes),
          RUN(a_slow_i2c_write_is_polled_and_short_reads_shrink),
          RUN(an_i2c_nack_ends_the_transfer), RUN(hpd_pulses_are_told_apart_by_length))
