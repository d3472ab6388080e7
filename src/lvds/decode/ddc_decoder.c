#include "lvds/decode/ddc_decoder.h"

static void take_byte(struct ps_ddc_decoder *decoder, uint8_t value, bool acknowledged)
{
    struct ps_ddc_byte *byte = &decoder->byte;
    if (!decoder->has_address) {
        decoder->has_address = true;
        *byte = (struct ps_ddc_byte){value >> 1, value & 1, acknowledged, 0, value, acknowledged};
        PS_LVDS_EMIT(decoder->sink, DDC_ADDRESS, decoder->byte_time, decoder->changed,
                     .ddc = *byte);
        return;
    }
    byte->value = value;
    byte->acknowledged = acknowledged;
    PS_LVDS_EMIT(decoder->sink, DDC_BYTE, decoder->byte_time, decoder->changed, .ddc = *byte);
    byte->index++;
}

static void take_bit(struct ps_ddc_decoder *decoder, bool high)
{
    enum { BITS_WITH_ACKNOWLEDGE = 9 };
    if (decoder->bits == 0)
        decoder->byte_time = decoder->changed;
    decoder->shift = decoder->shift << 1 | high;
    if (++decoder->bits == BITS_WITH_ACKNOWLEDGE) {
        decoder->bits = 0;
        take_byte(decoder, (uint8_t)(decoder->shift >> 1), !high);
    }
}

static void settle(struct ps_ddc_decoder *decoder)
{
    const struct ps_ddc_lines before = decoder->lines, now = decoder->next;
    decoder->lines = now;
    if (!before.known || !now.scl)
        return;
    if (before.scl && before.sda != now.sda) {
        decoder->in_transfer = !now.sda;
        decoder->has_address = false;
        decoder->bits = 0;
        if (now.sda)
            PS_LVDS_EMIT(decoder->sink, DDC_STOP, .time = decoder->changed);
        else
            PS_LVDS_EMIT(decoder->sink, DDC_START, .time = decoder->changed);
    } else if (!before.scl && decoder->in_transfer) {
        take_bit(decoder, now.sda);
    }
}

void ps_ddc_decoder_poll(struct ps_ddc_decoder *decoder, ps_time now)
{
    if (now > decoder->changed)
        settle(decoder);
}

void ps_ddc_decoder_pin(struct ps_ddc_decoder *decoder, const struct ps_pin_change *change)
{
    ps_ddc_decoder_poll(decoder, change->time);
    decoder->changed = change->time;
    decoder->next.known = true;
    // A line that nothing drives is pulled up.
    *(change->role == PS_ROLE_SCL ? &decoder->next.scl : &decoder->next.sda) =
        change->level != PS_LOW;
}
