// Another source's AUX edges, at their own times, into the receiver RTL.
#include "support/rig.h"

#include "base/text_file.h"
#include "trace/trace_file.h"

#define DELAY (2 * PS_MS)
// A source waits for each reply, and this receiver's preambles are longer than the capture's.
#define PATIENCE (20 * PS_US)

static struct ps_path data_file(const char *name)
{
    return ps_path_in(getenv("DATA"), name);
}

// The capture's own sink served a monitor's EDID, which its log holds.
static void take_edid_from_log(char *assignment, size_t size)
{
    struct ps_error error;
    char *log = ps_read_text_file(data_file("aux/hamsternz_aux.txt").text, &error);
    assert_non_null(log);
    for (const char *at = strstr(log, "> 50 00 50 0F"); at; at = strstr(at + 1, "> 50 00 50 0F"))
        ps_append(assignment, size, "%.48s", strstr(at, "< 00") + 4);
    free(log);
}

static void queue_requests(struct ps_pin_queue *queue)
{
    static struct ps_change changes[PS_TRACE_BATCH];
    struct ps_error error;
    struct ps_trace *trace = ps_trace_open(data_file("aux/hamsternz_aux.vcd").text, &error);
    assert_non_null(trace);
    assert_string_equal(trace->signals.items[1].name, "dp.src_out");
    assert_string_equal(trace->signals.items[2].name, "dp.src_oe");
    ps_trace_tap(trace, &trace->signals.items[1], 0, 1);
    ps_trace_tap(trace, &trace->signals.items[2], 0, 1);
    bool levels[2] = {false, false};
    ps_time delay = DELAY;
    for (size_t count = 1; count;) {
        assert_true(ps_trace_read(trace, changes, &count, &error));
        for (size_t i = 0; i < count; i++) {
            levels[changes[i].tap] = changes[i].value.bits;
            ps_pin_queue_add(queue, (struct ps_pin_change){changes[i].time + delay, PS_ROLE_AUX,
                                                           levels[1] ? levels[0] : PS_UNDRIVEN, 0});
            delay += changes[i].tap == 1 && !levels[1] ? PATIENCE : 0;
        }
    }
    ps_trace_close(trace);
}

TEST(answers_every_request_of_another_source)
{
    char edid[1024] = "panel.edid=";
    take_edid_from_log(edid, sizeof edid);
    struct test_rig *rig =
        rig_start(WITH(edid, "panel.mode=", "panel.dpcd_000=11 0A A4 01 01 00 01 81"));
    struct ps_edp_source *source = rig->source;
    char replies[4096] = "";
    int count = 0;
    queue_requests(&source->aux_out);
    // The capture's sink recovered a clock, so this one gets a pattern to recover it from.
    ps_transmitter_start(&source->transmitter, source->now,
                         (struct ps_edp_link){.lanes = 1, .rate_mbps = 2700});
    while (source->now < DELAY + 8 * PS_MS) {
        rig_wait(rig, 10 * PS_US);
        if (count == 20)
            ps_transmitter_send(&source->transmitter, PS_SIGNAL_TPS2);
        if (source->has_heard) {
            assert_null(source->heard.problem);
            ps_append_hex(replies, sizeof replies, source->heard.bytes + (count >= 1 && count <= 8),
                          source->heard.length - (count >= 1 && count <= 8), " ");
            PS_APPEND(replies, "%s", count >= 1 && count <= 7 ? " " : "|");
            source->has_heard = false;
            count++;
        }
    }
    // As in the capture, but for its one DEFER, and a sink count that it left at 0 while training.
    char expected[4096];
    PS_FORMAT(expected,
              "00|%s|00 01|00 11 0A A4 01 01 00 01 81 00 00 00 00|00|00|00|00|00|00|00|"
              "00 01 00 01 00 80 00 00 00|00 00 00|00|00|00 01 00 07 00 81 00 00 00|00 00 00|00|",
              edid + strlen("panel.edid= "));
    assert_int_equal(count, 25);
    assert_string_equal(replies, expected);
}

TEST_MAIN(RUN(answers_every_request_of_another_source))
