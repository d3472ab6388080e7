#include "trace/vcd_plain.h"

#include <string.h>

#define EACH_BYTE(byte) (0x0101010101010101U * (byte))
// The longest line that is taken here, with the bytes that are read beyond it.
enum { LOOKAHEAD = 96 };

// Each byte becomes its digit's value; the first character is the lowest byte.
static inline uint64_t load_digits(const char *text)
{
    uint64_t eight;
    memcpy(&eight, text, sizeof eight);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    eight = __builtin_bswap64(eight);
#endif
    return eight ^ EACH_BYTE('0');
}

static inline uint64_t non_decimals(uint64_t digits)
{
    return ((digits + EACH_BYTE(6)) | digits) & EACH_BYTE(0xF0);
}

static inline uint64_t decimal_value(uint64_t digits)
{
    digits = (digits * 10 + (digits >> 8)) & 0x00FF00FF00FF00FFU;
    digits = (digits * 100 + (digits >> 16)) & 0x0000FFFF0000FFFFU;
    return (digits * 10000 + (digits >> 32)) & 0xFFFFFFFFU;
}

// Each of these gives the end of what it read, or NULL if that is not plain.
static inline const char *read_ticks(const char *text, uint64_t *ticks)
{
    static const uint64_t powers[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000};
    const char *const start = text;
    uint64_t digits = load_digits(text), high = 0;
    for (; !non_decimals(digits) && text < start + 16; digits = load_digits(text += 8))
        high = high * 100000000 + decimal_value(digits);
    const int count = non_decimals(digits) ? __builtin_ctzll(non_decimals(digits)) / 8 : 8;
    if (count == 8 || text + count == start || text + count > start + 19)
        return NULL;
    *ticks = high * powers[count] + decimal_value(digits << (63 - 8 * count) << 1);
    return ps_is_space(text[count]) ? text + count : NULL;
}

static inline const char *read_bits(const char *text, uint64_t *bits)
{
    *bits = 0;
    for (const char *at = text; at < text + 64; at += 8) {
        const uint64_t digits = load_digits(at), others = digits & ~EACH_BYTE(1),
                       eight = (digits & EACH_BYTE(1)) * 0x8040201008040201U >> 56;
        if (others) {
            const int count = __builtin_ctzll(others) / 8;
            *bits = *bits << count | eight >> (8 - count);
            return at[count] == ' ' && at + count > text ? at + count + 1 : NULL;
        }
        *bits = *bits << 8 | eight;
    }
    return NULL;
}

// `tap` is the first on the code's net, plus one.
static inline const char *read_code(const struct ps_vcd *vcd, const struct ps_trace *trace,
                                    const char *code, size_t *tap)
{
    if (ps_is_space(code[1]) && vcd->one_letter_taps[(unsigned char)*code]) {
        *tap = vcd->one_letter_taps[(unsigned char)*code] - 1U;
        return code + 1;
    }
    size_t length = 0;
    while (length <= 8 && !ps_is_space(code[length]))
        length++;
    const struct ps_vcd_code *known = ps_vcd_slot(vcd, ps_vcd_key(code, length));
    if (!known->key || length > 8)
        return NULL;
    *tap = trace->first_tap.items[known->net];
    return code + length;
}

static void index_taps(struct ps_vcd *vcd, const struct ps_trace *trace)
{
    for (unsigned letter = '!'; letter <= '~'; letter++) {
        const struct ps_vcd_code *known = ps_vcd_slot(vcd, letter);
        vcd->one_letter_taps[letter] =
            (uint16_t)(known->key ? trace->first_tap.items[known->net] + 1 : 0);
    }
    vcd->indexed_taps = trace->taps.count + 1;
}

const char *ps_vcd_read_plain(struct ps_vcd *vcd, struct ps_trace *trace, const char *at,
                              struct ps_change **changes, const struct ps_change *full)
{
    const char *const end = vcd->scanner->end;
    const struct ps_tap *const taps = trace->taps.items;
    const uint64_t tick_fs = (uint64_t)vcd->tick_fs, tick_ps = tick_fs % 1000 ? 0 : tick_fs / 1000,
                   most_ticks = INT64_MAX / tick_fs - 1;
    struct ps_change *restrict out = *changes;
    ps_time now = trace->time;
    if (vcd->indexed_taps != trace->taps.count + 1)
        index_taps(vcd, trace);
    for (const char *next; end - at > LOOKAHEAD && out < full; at = next + 1) {
        uint64_t number = *at & 1;
        size_t tap = 0;
        if (*at == '#') {
            next = read_ticks(at + 1, &number);
            const ps_time time =
                (ps_time)(tick_ps ? number * tick_ps : (number * tick_fs + 500) / 1000);
            if (!next || number > most_ticks || time < now)
                break;
            now = time;
            continue;
        }
        next = (*at | 1) == '1' ? at + 1 : *at == 'b' ? read_bits(at + 1, &number) : NULL;
        if (!next && ps_is_space(*at))
            next = at;
        else if (!next || !(next = read_code(vcd, trace, next, &tap)) ||
                 (tap && taps[tap - 1].real))
            break;
        for (; tap; tap = taps[tap - 1].next)
            *out++ = (struct ps_change){
                now,
                tap - 1,
                {.bits = number >> PS_MIN(taps[tap - 1].lowest, 63) & taps[tap - 1].mask}};
    }
    trace->time = now;
    *changes = out;
    return at;
}
