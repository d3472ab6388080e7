// The value changes of a VCD, in any form. vcd_plain.c takes the usual ones faster.
#include "trace/vcd_reader.h"

#include "trace/vcd_header.h"
#include "trace/vcd_plain.h"

#include <math.h>
#include <string.h>

enum outcome { TAKEN, NEEDS_MORE, MALFORMED };

struct cursor {
    struct ps_vcd *vcd;
    struct ps_trace *trace;
    const char *at; // past what has been taken
    struct ps_change *out;
    const char *problem;
};

static inline const char *token_end(const char *text)
{
    while (!ps_is_space(*text))
        text++;
    return text;
}

// A token that touches the end of the buffer may go on beyond it.
static inline bool is_cut(const struct cursor *cursor, const char *end)
{
    return end == cursor->vcd->scanner->end && !cursor->vcd->scanner->at_end;
}

static inline enum outcome reject(struct cursor *cursor, const char *problem)
{
    cursor->problem = problem;
    return MALFORMED;
}

static inline enum outcome take_time(struct cursor *cursor)
{
    const char *digits = cursor->at + 1, *end = token_end(digits);
    char *number_end;
    const long double picoseconds = strtold(digits, &number_end) * cursor->vcd->tick_fs / 1000;
    if (is_cut(cursor, end))
        return NEEDS_MORE;
    if (number_end != end || !(picoseconds >= 0 && picoseconds <= PS_LONGEST_TRACE))
        return reject(cursor, "is not a time between 0 and 1,000,000 s");
    const ps_time time = llroundl(picoseconds);
    if (time < cursor->trace->time)
        return reject(cursor, "is earlier than the time before it");
    cursor->trace->time = time;
    cursor->at = end;
    return TAKEN;
}

// Reads the identifier code at `code`, and gives the first tap on its net, plus one.
static inline enum outcome take_code(struct cursor *cursor, const char *code, size_t *tap)
{
    while (ps_is_space(*code) && code < cursor->vcd->scanner->end)
        code++;
    const char *end = token_end(code);
    if (is_cut(cursor, end))
        return NEEDS_MORE;
    const struct ps_vcd_code *known =
        ps_vcd_slot(cursor->vcd, ps_vcd_key(code, (size_t)(end - code)));
    if (!known->key)
        return reject(cursor, "changes a signal that the header does not declare");
    *tap = cursor->trace->first_tap.items[known->net];
    cursor->at = end;
    return TAKEN;
}

static inline enum outcome take_value(struct cursor *cursor, const char *digits, const char *end)
{
    const char kind = (char)(*cursor->at | 0x20);
    size_t next = 0;
    const enum outcome outcome = take_code(cursor, end, &next);
    while (next) {
        const struct ps_tap *tap = &cursor->trace->taps.items[next - 1];
        struct ps_value value = {.unknown = ps_low_bits(tap->width)};
        if (kind == 'r' && tap->real) {
            value.real = strtod(digits, NULL);
            if (isfinite(value.real))
                value.unknown = 0;
        } else if (kind != 'r' && kind != 's' && !tap->real) {
            value = ps_tap_digits(tap, digits, (size_t)(end - digits));
        }
        *cursor->out++ = (struct ps_change){cursor->trace->time, next - 1, value};
        next = tap->next;
    }
    return outcome;
}

static enum outcome take_keyword(struct cursor *cursor)
{
    struct ps_scanner *scanner = cursor->vcd->scanner;
    struct ps_token keyword;
    scanner->at = cursor->at;
    // The values inside $dumpvars and its kin are ordinary changes.
    if (ps_scanner_next(scanner, &keyword) && !ps_token_is(keyword, "$end") &&
        strncmp(keyword.text, "$dump", 5) != 0 && !ps_vcd_skip_section(cursor->vcd))
        cursor->trace->truncated = true;
    cursor->at = scanner->at;
    return TAKEN;
}

static inline enum outcome take_item(struct cursor *cursor)
{
    const char *at = cursor->at;
    if ((*at | 1) == '1')
        return take_value(cursor, at, at + 1);
    if (*at == '#')
        return take_time(cursor);
    if (strchr("bBrRsS", *at))
        return take_value(cursor, at + 1, token_end(at));
    if (strchr("xXzZuUwWlLhH-", *at))
        return take_value(cursor, at, at + 1);
    return *at == '$' ? take_keyword(cursor)
                      : reject(cursor, "is not a time, a value or a keyword");
}

// Nonsense that runs to the very end of the file is a line that was cut short.
static bool is_last_line(const struct ps_scanner *scanner)
{
    return scanner->at_end && !memchr(scanner->at, '\n', (size_t)(scanner->end - scanner->at));
}

static bool read_changes(struct ps_trace *trace, struct ps_change *changes, size_t *count,
                         struct ps_error *error)
{
    struct ps_vcd *vcd = trace->reader;
    struct ps_scanner *scanner = vcd->scanner;
    struct cursor cursor = {.vcd = vcd, .trace = trace, .at = scanner->at, .out = changes};
    const struct ps_change *full = changes + PS_TRACE_BATCH - PS_MAX_TAPS;

    while (cursor.out < full && !scanner->failed) {
        cursor.at = ps_vcd_read_plain(vcd, trace, cursor.at, &cursor.out, full);
        if (cursor.out >= full)
            break;
        while (ps_is_space(*cursor.at) && cursor.at < scanner->end)
            cursor.at++;
        const bool drained = cursor.at == scanner->end;
        if (drained && scanner->at_end)
            break;
        const enum outcome outcome = drained ? NEEDS_MORE : take_item(&cursor);
        if (outcome == TAKEN)
            continue;
        scanner->at = cursor.at;
        if (outcome == NEEDS_MORE) {
            ps_scanner_refill(scanner);
        } else if (is_last_line(scanner)) {
            trace->truncated = true;
            scanner->at = scanner->end;
        } else {
            const size_t length = strcspn(cursor.at, "\r\n");
            return ps_scanner_fail(scanner, error, "\"%.*s\" %s", (int)PS_MIN(length, 40),
                                   cursor.at, cursor.problem);
        }
        cursor.at = scanner->at;
    }
    scanner->at = cursor.at;
    *count = (size_t)(cursor.out - changes);
    if (scanner->failed)
        *error = scanner->failure;
    return !scanner->failed;
}

static void close_vcd(void *reader)
{
    struct ps_vcd *vcd = reader;

    free(vcd->codes);
    free(vcd);
}

bool ps_vcd_open(struct ps_trace *trace, struct ps_error *error)
{
    struct ps_vcd *vcd = PS_NEW(struct ps_vcd);
    trace->reader = vcd;
    trace->read = read_changes;
    trace->close = close_vcd;
    vcd->scanner = trace->scanner;
    const bool read = ps_vcd_read_header(vcd, trace, error);
    trace->tick_fs = vcd->tick_fs;
    return read;
}
