#include "trace/vcd_header.h"

#include "base/text.h"
#include "base/units.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { NAME_BYTES = 4096, DEEPEST_SCOPE = 256, ALL_NAMES_BYTES = 32 << 20 };

struct scopes {
    char path[NAME_BYTES];
    size_t lengths[DEEPEST_SCOPE];
    size_t depth, name_bytes;
};

bool ps_vcd_skip_section(struct ps_vcd *vcd)
{
    struct ps_token token;
    while (ps_scanner_next(vcd->scanner, &token)) {
        if (ps_token_is(token, "$end"))
            return true;
    }
    return false;
}

// Joins the tokens up to $end with single spaces.
static bool read_section(struct ps_vcd *vcd, char text[NAME_BYTES], struct ps_error *error)
{
    size_t used = 0;
    struct ps_token token;
    text[0] = '\0';
    while (ps_scanner_next(vcd->scanner, &token)) {
        if (ps_token_is(token, "$end"))
            return true;
        if (used + token.length + 2 > NAME_BYTES)
            return ps_scanner_fail(vcd->scanner, error,
                                   "a declaration is longer than %d characters", NAME_BYTES);
        if (used)
            text[used++] = ' ';
        memcpy(text + used, token.text, token.length);
        used += token.length;
        text[used] = '\0';
    }
    return ps_scanner_fail(vcd->scanner, error, "the file ends in the middle of its header");
}

static char *take_word(char **rest)
{
    char *word = *rest;
    *rest += strcspn(word, " ");
    if (**rest)
        *(*rest)++ = '\0';
    return word;
}

static bool take_timescale(struct ps_vcd *vcd, const char *text, struct ps_error *error)
{
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    char *unit;
    double femtoseconds = strtod(text, &unit);
    if (unit == text)
        femtoseconds = 1;
    unit += *unit == ' ';
    for (size_t i = 0; i < PS_COUNT(units); i++, femtoseconds *= 1000) {
        if (strcasecmp(unit, units[i]) == 0 && femtoseconds >= 1 && femtoseconds <= 1e17) {
            vcd->tick_fs = llround(femtoseconds);
            return true;
        }
    }
    return ps_scanner_fail(vcd->scanner, error, "\"%.40s\" is not a timescale from 1 fs to 100 s",
                           text);
}

static bool enter_scope(struct ps_vcd *vcd, struct scopes *scopes, char *text,
                        struct ps_error *error)
{
    if (scopes->depth == DEEPEST_SCOPE)
        return ps_scanner_fail(vcd->scanner, error, "scopes are nested more than %d deep",
                               DEEPEST_SCOPE);
    scopes->lengths[scopes->depth++] = strlen(scopes->path);
    take_word(&text);
    if (*text)
        PS_APPEND(scopes->path, "%s.", text + (*text == '\\'));
    return true;
}

static size_t net_for(struct ps_vcd *vcd, struct ps_trace *trace, const char *code)
{
    if (2 * trace->first_tap.count >= vcd->code_slots) {
        struct ps_vcd_code *old = vcd->codes;
        const size_t old_slots = vcd->code_slots;
        vcd->code_slots *= 2;
        vcd->codes = ps_allocate(vcd->code_slots, sizeof *old);
        for (size_t i = 0; i < old_slots; i++) {
            if (old[i].key)
                *ps_vcd_slot(vcd, old[i].key) = old[i];
        }
        free(old);
    }
    const uint64_t key = ps_vcd_key(code, strlen(code));
    struct ps_vcd_code *slot = ps_vcd_slot(vcd, key);
    if (!slot->key) {
        *slot = (struct ps_vcd_code){key, trace->first_tap.count};
        *PS_PUSH(trace->first_tap) = 0;
    }
    return slot->net;
}

static enum ps_signal_kind kind_of(const char *type)
{
    if (strstr(type, "real"))
        return PS_SIGNAL_REAL;
    if (strcmp(type, "string") == 0)
        return PS_SIGNAL_TEXT;
    return strcmp(type, "event") == 0 ? PS_SIGNAL_EVENT : PS_SIGNAL_BITS;
}

static bool declare(struct ps_vcd *vcd, struct ps_trace *trace, struct scopes *scopes, char *text,
                    struct ps_error *error)
{
    const char *type = take_word(&text), *size = take_word(&text), *code = take_word(&text);
    char *end;
    const long width = strtol(size, &end, 10);
    if (!*code || !*text || *end || width < 0 || width > INT32_MAX)
        return ps_scanner_fail(vcd->scanner, error, "expected \"$var TYPE WIDTH CODE NAME $end\"");
    scopes->name_bytes += strlen(scopes->path) + strlen(text);
    if (trace->signals.count == PS_MAX_SIGNALS || scopes->name_bytes > ALL_NAMES_BYTES)
        return ps_scanner_fail(
            vcd->scanner, error,
            "more than %d signals, or %d MiB of names; dump only the scope that has the link",
            PS_MAX_SIGNALS, ALL_NAMES_BYTES >> 20);
    ps_trace_declare(trace, scopes->path, text, kind_of(type), (int)width,
                     net_for(vcd, trace, code));
    return true;
}

// sigrok's timescale is finer than its sampling, which it states in a comment.
static void take_comment(struct ps_vcd *vcd, struct ps_trace *trace)
{
    char text[80] = "";
    struct ps_token token;
    while (ps_scanner_next(vcd->scanner, &token) && !ps_token_is(token, "$end"))
        PS_APPEND(text, "%.*s ", (int)PS_MIN(token.length, sizeof text), token.text);
    const char *rate = strstr(ps_trim(text), " channels at ");
    double hz;
    if (rate &&
        ps_parse_quantity(rate + strlen(" channels at "), PS_UNIT_HERTZ, &hz,
                          &(struct ps_error){""}) &&
        hz >= 1)
        trace->resolution = llround((double)PS_SECOND / hz);
}

static bool read_declaration(struct ps_vcd *vcd, struct ps_trace *trace, struct scopes *scopes,
                             struct ps_token keyword, struct ps_error *error)
{
    char text[NAME_BYTES];
    if (ps_token_is(keyword, "$var"))
        return read_section(vcd, text, error) && declare(vcd, trace, scopes, text, error);
    if (ps_token_is(keyword, "$scope"))
        return read_section(vcd, text, error) && enter_scope(vcd, scopes, text, error);
    if (ps_token_is(keyword, "$timescale"))
        return read_section(vcd, text, error) && take_timescale(vcd, text, error);
    if (ps_token_is(keyword, "$upscope") && scopes->depth)
        scopes->path[scopes->lengths[--scopes->depth]] = '\0';
    if (ps_token_is(keyword, "$comment"))
        take_comment(vcd, trace);
    else if (!ps_token_is(keyword, "$end"))
        ps_vcd_skip_section(vcd);
    return true;
}

bool ps_vcd_read_header(struct ps_vcd *vcd, struct ps_trace *trace, struct ps_error *error)
{
    struct scopes scopes = {0};
    vcd->tick_fs = 1000000;
    vcd->code_slots = 1024;
    vcd->codes = ps_allocate(vcd->code_slots, sizeof *vcd->codes);

    struct ps_token token;
    while (ps_scanner_next(vcd->scanner, &token)) {
        // Some writers leave out $enddefinitions, or its $end.
        const bool changes_begin = token.text[0] == '#' || ps_token_is(token, "$dumpvars");
        if (ps_token_is(token, "$enddefinitions") || (changes_begin && trace->signals.count)) {
            vcd->scanner->at -= changes_begin ? token.length : 0;
            trace->resolution = PS_MAX(PS_MAX(1, trace->resolution), vcd->tick_fs / 1000);
            return true;
        }
        if (token.text[0] != '$')
            return ps_scanner_fail(vcd->scanner, error,
                                   "not a VCD: expected a $keyword, found \"%.*s\"",
                                   (int)PS_MIN(token.length, 24), token.text);
        if (!read_declaration(vcd, trace, &scopes, token, error))
            return false;
    }
    return ps_scanner_fail(vcd->scanner, error, "%s",
                           vcd->scanner->end == vcd->scanner->buffer
                               ? "the file is empty"
                               : "the file ends in the middle of its header");
}
