#include "support/test.h"

#include "edp/codec/aux_wire.h"

// One character for each half-bit.
#define ZEROS "LHLHLHLHLHLHLHLH"
#define MARK "HHHHLLLL"
#define BYTE_90 "HLLHLHHLLHLHLHLH"
#define BYTE_01 "LHLHLHLHLHLHLHHL"

static struct ps_aux_message decode(const char *halves, ps_time half_bit)
{
    struct ps_aux_decoder decoder = {.level = PS_UNDRIVEN};
    struct ps_aux_message message = {.problem = "nothing was found"};
    ps_time time = PS_US;
    for (; *halves; halves++, time += half_bit)
        ps_aux_decode(&decoder, time,
                      *halves == 'H'   ? PS_HIGH
                      : *halves == 'L' ? PS_LOW
                                       : PS_UNDRIVEN,
                      &message);
    ps_aux_poll(&decoder, time + 10 * PS_US, &message);
    return message;
}

TEST(encodes_the_known_half_bits)
{
    struct ps_pin_queue queue = {0};
    struct ps_aux_message message = {.length = 2, .bytes = {0x90, 0x01}};
    char halves[80] = "";
    ps_aux_encode(&message, (struct ps_aux_style){500 * PS_NS, 8, 0}, &queue);
    for (size_t i = 0; i + 1 < queue.changes.count; i++) {
        for (ps_time time = queue.changes.items[i].time; time < queue.changes.items[i + 1].time;
             time += 500 * PS_NS)
            PS_APPEND(halves, "%c", queue.changes.items[i].level == PS_HIGH ? 'H' : 'L');
    }
    assert_string_equal(halves, ZEROS MARK BYTE_90 BYTE_01 MARK);
    assert_int_equal(queue.changes.items[queue.changes.count - 1].level, PS_UNDRIVEN);
    assert_int_equal(message.end, 32 * PS_US);
    free(queue.changes.items);
}

TEST(decodes_at_any_rate_on_a_pair_that_idles_low_or_open)
{
    for (ps_time half = 400 * PS_NS; half <= 600 * PS_NS; half += 50 * PS_NS) {
        struct ps_aux_message message = decode(ZEROS MARK BYTE_90 BYTE_01 MARK "Z", half);
        assert_null(message.problem);
        assert_bytes(message.bytes, message.length, "90 01");
        assert_near(message.half_bit_ps, (double)half, 1);
        message = decode("LLLLLLLLLLLLLLLLLLLL" ZEROS MARK BYTE_01 BYTE_90 MARK, half);
        assert_null(message.problem);
        assert_bytes(message.bytes, message.length, "01 90");
    }
}

TEST(names_what_is_wrong_with_a_message)
{
    assert_contains(decode(ZEROS MARK "HLLLLHHLLHLHLHLH" MARK "Z", 500 * PS_NS).problem,
                    "no transition");
    assert_contains(decode(ZEROS MARK "HLLH" MARK "Z", 500 * PS_NS).problem, "whole byte");
    assert_contains(decode(ZEROS MARK BYTE_90 "Z", 500 * PS_NS).problem, "without STOP");
    assert_contains(decode(ZEROS "LLLH" ZEROS MARK BYTE_90 MARK "Z", 500 * PS_NS).problem,
                    "preamble");
}

TEST_MAIN(RUN(encodes_the_known_half_bits),
          RUN(decodes_at_any_rate_on_a_pair_that_idles_low_or_open),
          RUN(names_what_is_wrong_with_a_message))
