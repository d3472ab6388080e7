#include "edp/codec/aux_wire.h"

#include <math.h>
#include <string.h>

// The coding is that of DisplayPort 1.1a.
enum {
    MARK_HALVES = 4,   // SYNC END and STOP are each this many halves high, then as many low
    FEWEST_HALVES = 6, // of preamble, to measure a rate from
    SETTLING_HALVES = 3,
    MOST_EDGES = 4096,
};
// No level inside a message lasts this long, even at the slowest rate.
#define SILENCE (5 * PS_US)
// Time stamps are often rounded to a nanosecond.
#define SAME_LENGTH (2 * PS_NS)

struct encoder {
    struct ps_pin_queue *queue;
    ps_time time, half_bit, late_falls;
    enum ps_level level;
};

static void drive(struct encoder *encoder, enum ps_level level, int halves)
{
    if (level != encoder->level)
        ps_pin_queue_add(
            encoder->queue,
            (struct ps_pin_change){encoder->time + (level == PS_LOW ? encoder->late_falls : 0),
                                   PS_ROLE_AUX, level, 0});
    encoder->level = level;
    encoder->time += halves * encoder->half_bit;
}

static void send_bit(struct encoder *encoder, bool bit)
{
    drive(encoder, bit ? PS_HIGH : PS_LOW, 1);
    drive(encoder, bit ? PS_LOW : PS_HIGH, 1);
}

static void send_mark(struct encoder *encoder)
{
    drive(encoder, PS_HIGH, MARK_HALVES);
    drive(encoder, PS_LOW, MARK_HALVES);
}

void ps_aux_encode(struct ps_aux_message *message, struct ps_aux_style style,
                   struct ps_pin_queue *queue)
{
    struct encoder encoder = {queue, message->start, style.half_bit, style.late_falls, PS_UNDRIVEN};
    for (int i = 0; i < style.preamble_zeros; i++)
        send_bit(&encoder, false);
    send_mark(&encoder);
    for (size_t bit = 0; bit < 8 * message->length; bit++)
        send_bit(&encoder, message->bytes[bit / 8] >> (7 - bit % 8) & 1);
    send_mark(&encoder);
    drive(&encoder, PS_UNDRIVEN, 0);
    message->end = encoder.time;
}

static void sort_length(struct ps_aux_decoder *decoder, ps_time length)
{
    int index = 0;
    while (index < 2 && decoder->lengths[index] &&
           llabs(length - decoder->lengths[index]) > SAME_LENGTH)
        index++;
    if (index < 2 && !decoder->lengths[index])
        decoder->lengths[index] = length;
    const unsigned seen = decoder->lengths_seen |=
        1U << (index < 2 ? 2 * (decoder->level == PS_HIGH) + index : 4);
    decoder->message.two_lengths = seen < 1U << 4 && ((seen & 3) == 3 || seen >> 2 == 3);
}

static void measure(struct ps_aux_decoder *decoder, ps_time length, int halves)
{
    struct ps_aux_message *message = &decoder->message;
    const double half = (double)length / halves;
    // The first high is part of the precharge, and may be cut short by the driver turning on.
    if (decoder->measured_halves > 1) {
        message->shortest_half_ps = fmin(message->shortest_half_ps, half);
        message->longest_half_ps = fmax(message->longest_half_ps, half);
        message->largest_step_ps =
            fmax(message->largest_step_ps, fabs(half - decoder->last_half_ps));
    } else {
        message->shortest_half_ps = message->longest_half_ps = half;
    }
    decoder->last_half_ps = half;
    if (halves == 1 && decoder->measured_halves)
        sort_length(decoder, length);
    decoder->measured += length;
    decoder->measured_halves += halves;
    message->half_bit_ps = (double)decoder->measured / decoder->measured_halves;
}

// Gives NULL, or what is wrong.
static const char *take_halves(struct ps_aux_decoder *decoder, bool high, int count)
{
    struct ps_aux_message *message = &decoder->message;
    for (; count > 0; count--, decoder->halves++) {
        const size_t byte = (size_t)decoder->halves / 16;
        if (decoder->halves % 2 == 0) {
            decoder->first_half = high;
            continue;
        }
        if (high == decoder->first_half)
            return "a bit has no transition in its middle";
        if (byte == PS_AUX_MAX_BYTES)
            return "it is longer than 20 bytes";
        message->bytes[byte] = (uint8_t)(message->bytes[byte] << 1 | decoder->first_half);
        message->length = (size_t)(decoder->halves + 1) / 16;
    }
    return NULL;
}

// Takes the level that has just ended. Gives NULL, or what is wrong.
static const char *take_run(struct ps_aux_decoder *decoder, ps_time length)
{
    const bool high = decoder->level == PS_HIGH;
    if (decoder->state == PS_AUX_PREAMBLE && decoder->measured_halves == 0) {
        // The first low is the precharge settling, or the idle level, and may be of any length.
        if (high)
            measure(decoder, length, 1);
        return NULL;
    }
    const int halves = (int)fmin(round((double)length / decoder->message.half_bit_ps), 100);
    // Until a few even half-bits have come, this may still be the idle level or the precharge.
    if (decoder->state == PS_AUX_PREAMBLE && decoder->measured_halves < SETTLING_HALVES &&
        halves != 1) {
        *decoder = (struct ps_aux_decoder){.state = PS_AUX_PREAMBLE,
                                           .level = decoder->level,
                                           .message.start = decoder->message.start};
        if (high)
            measure(decoder, length, 1);
        return NULL;
    }
    if (halves == 0)
        return "it has a glitch";
    measure(decoder, length, halves);

    switch (decoder->state) {
    case PS_AUX_PREAMBLE:
        if (high && halves == MARK_HALVES + 1 &&
            decoder->measured_halves > FEWEST_HALVES + halves) {
            decoder->state = PS_AUX_SYNC;
            decoder->message.zeros = (decoder->measured_halves - halves) / 2 + 1;
            return NULL;
        }
        if (halves != 1 || decoder->measured_halves > MOST_EDGES)
            return "its preamble is not an even run of zeros that ends in SYNC END";
        return NULL;
    case PS_AUX_SYNC:
        decoder->state = PS_AUX_DATA;
        return halves < MARK_HALVES ? "its SYNC END is too short"
                                    : take_halves(decoder, false, halves - MARK_HALVES);
    case PS_AUX_DATA: {
        if (!high || halves < MARK_HALVES)
            return take_halves(decoder, high, halves);
        const char *problem = take_halves(decoder, true, halves - MARK_HALVES);
        decoder->state = PS_AUX_STOP;
        return problem || (decoder->halves && decoder->halves % 16 == 0)
                   ? problem
                   : "its STOP does not follow a whole byte";
    }
    default:
        return "its STOP is too short";
    }
}

static bool deliver(struct ps_aux_decoder *decoder, ps_time end, const char *problem,
                    struct ps_aux_message *message)
{
    *message = decoder->message;
    message->end = end;
    message->problem = problem;
    decoder->state = problem ? PS_AUX_SPOILT : PS_AUX_QUIET;
    return true;
}

bool ps_aux_poll(struct ps_aux_decoder *decoder, ps_time now, struct ps_aux_message *message)
{
    const double half = decoder->message.half_bit_ps;
    if (decoder->state == PS_AUX_STOP && (double)(now - decoder->since) >= (MARK_HALVES - 1) * half)
        return deliver(decoder, decoder->since + llround(MARK_HALVES * half), NULL, message);
    // A message that is too slow is still worth decoding, so as to say so.
    const double silence = fmax(
        SILENCE,
        decoder->measured_halves > FEWEST_HALVES && decoder->state != PS_AUX_SPOILT ? 7 * half : 0);
    if (decoder->state == PS_AUX_QUIET || (double)(now - decoder->since) < silence)
        return false;
    // A lone edge is a pair changing its idle level, not a message.
    const bool broken = decoder->state != PS_AUX_SPOILT && decoder->measured_halves > 1 &&
                        deliver(decoder, decoder->since, "it ends without STOP", message);
    decoder->state = PS_AUX_QUIET;
    return broken;
}

bool ps_aux_decode(struct ps_aux_decoder *decoder, ps_time time, enum ps_level level,
                   struct ps_aux_message *message)
{
    if (level == decoder->level)
        return false;
    bool ended = ps_aux_poll(decoder, time, message);
    const bool driven = level == PS_LOW || level == PS_HIGH;
    if (decoder->state != PS_AUX_QUIET && decoder->state != PS_AUX_SPOILT) {
        const char *problem = take_run(decoder, time - decoder->since);
        if (!problem && !driven && decoder->measured_halves > 1)
            problem = level == PS_UNDRIVEN ? "it ends without STOP" : "both ends drive the pair";
        if (problem)
            ended = deliver(decoder, time, problem, message);
    }
    if (level == PS_UNDRIVEN || (!driven && decoder->state != PS_AUX_SPOILT))
        decoder->state = PS_AUX_QUIET;
    else if (decoder->state == PS_AUX_QUIET)
        *decoder = (struct ps_aux_decoder){.state = PS_AUX_PREAMBLE, .message.start = time};
    decoder->level = level;
    decoder->since = time;
    return ended;
}

bool ps_aux_same_bytes(const struct ps_aux_message *a, const struct ps_aux_message *b)
{
    return a->length == b->length && memcmp(a->bytes, b->bytes, a->length) == 0;
}
