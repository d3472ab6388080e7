#include "trace/trace.h"

#include "base/random.h"
#include "base/text.h"
#include "trace/input.h"

#include <assert.h>
#include <string.h>

void ps_trace_commit(struct ps_trace *trace)
{
    ps_input_commit(trace->input);
}

size_t ps_trace_tap(struct ps_trace *trace, const struct ps_signal *signal, int lowest, int width)
{
    assert(trace->taps.count < PS_MAX_TAPS);
    size_t *first = &trace->first_tap.items[signal->net];
    *PS_PUSH(trace->taps) =
        (struct ps_tap){lowest, width, ps_low_bits(width), signal->kind == PS_SIGNAL_REAL, *first};
    *first = trace->taps.count;
    return trace->taps.count - 1;
}

bool ps_trace_read(struct ps_trace *trace, struct ps_change *changes, size_t *count,
                   struct ps_error *error)
{
    const bool read = trace->read(trace, changes, count, error);
    trace->progress = ps_input_progress(trace->input);
    trace->truncated |= ps_input_truncated(trace->input);
    return read;
}

// Bit 0 is the value and bit 1 says that it is not a level. VHDL's weak levels count as levels.
static unsigned digit_code(char digit)
{
    switch (digit) {
    case '0':
    case 'l':
    case 'L':
        return 0;
    case '1':
    case 'h':
    case 'H':
        return 1;
    case 'z':
    case 'Z':
        return 3;
    default:
        return 2;
    }
}

struct ps_value ps_tap_digits(const struct ps_tap *tap, const char *digits, size_t length)
{
    const size_t end = length - PS_MIN(length, (size_t)tap->lowest);
    size_t at = end - PS_MIN(end, (size_t)tap->width);
    // A short value is extended with zeros, or with its first digit if that is not a level.
    const unsigned first = length ? digit_code(digits[0]) : 2;
    struct ps_value value = {.bits = first == 3 ? UINT64_MAX : 0,
                             .unknown = first >= 2 ? UINT64_MAX : 0};
    for (; at < end; at++) {
        const unsigned code = (digits[at] | 1) == '1' ? digits[at] == '1' : digit_code(digits[at]);
        value.bits = value.bits << 1 | (code & 1);
        value.unknown = value.unknown << 1 | code >> 1;
    }
    value.bits &= ps_low_bits(tap->width);
    value.unknown &= ps_low_bits(tap->width);
    return value;
}

// Takes "[left:right]" off the end of a name. A single index stays, since it tells bits apart.
static void split_range(char *name, struct ps_signal *signal)
{
    char *open = strrchr(name, '['), *end;
    if (!open || open == name)
        return;
    const long left = strtol(open + 1, &end, 10);
    const bool ranged = *end == ':';
    const long right = ranged ? strtol(end + 1, &end, 10) : left;
    if (strcmp(end, "]") != 0)
        return;
    if (open[-1] == ' ') {
        memmove(open - 1, open, strlen(open) + 1);
        open--;
    }
    if (!ranged)
        return;
    *open = '\0';
    if (labs(left) < INT32_MAX / 2 && labs(right) < INT32_MAX / 2 &&
        labs(left - right) + 1 == signal->width) {
        signal->left = (int)left;
        signal->right = (int)right;
    }
}

void ps_trace_declare(struct ps_trace *trace, const char *scope, char *name,
                      enum ps_signal_kind kind, int width, size_t net)
{
    struct ps_signal *signal = PS_PUSH(trace->signals);
    *signal = (struct ps_signal){.kind = kind, .width = width, .left = width - 1, .net = net};
    name += name[0] == '\\' && name[1];
    split_range(name, signal);
    const size_t size = strlen(scope) + strlen(name) + 1;
    signal->name = ps_allocate(size, 1);
    ps_append(signal->name, size, "%s%s", scope, name);
    ps_make_printable(signal->name);
}

uint64_t ps_change_fingerprint(const char *name, ps_time time, struct ps_value value)
{
    uint64_t sum = 0;
    for (; *name; name++)
        sum = sum * 131 + (unsigned char)*name;
    return ps_hash(ps_hash(sum << 40 ^ (uint64_t)time) ^ value.bits ^ value.unknown << 32);
}
