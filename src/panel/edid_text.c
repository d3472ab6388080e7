#include "panel/edid_text.h"

#include "base/text.h"
#include "panel/edid.h"

#include <ctype.h>
#include <string.h>

#define HEX_DIGITS "0123456789abcdefABCDEF"
#define SEPARATORS " \t,:;{}()[]\"'\\-"
enum { ROW_BYTES = 16, NO_ADDRESS = -1 };

struct row {
    long address;
    struct ps_bytes bytes;
};

static void add_byte(struct ps_bytes *bytes, unsigned value)
{
    if (bytes->count < sizeof bytes->data)
        bytes->data[bytes->count++] = (uint8_t)value;
}

// Drops comments, and what programs put in front of the bytes.
static char *payload_of(char *line)
{
    static const char *const ends[] = {"//", "/*", "#", "|"}, *const starts[] = {
                                                                  "): ", "hex:", "hex(3):", "EDID:",
                                                                  "edid:"};
    for (size_t i = 0; i < PS_COUNT(ends); i++) {
        char *end = strstr(line, ends[i]),
             *resumes = end && end[1] == '*' ? strstr(end, "*/") : NULL;
        if (resumes)
            memset(end, ' ', (size_t)(resumes + 2 - end));
        else if (end)
            *end = '\0';
    }
    line = ps_trim(line);
    // A dump's text column may hold any of the marks below.
    if (strspn(line, HEX_DIGITS) >= 2 && strchr(": ", line[strspn(line, HEX_DIGITS)]))
        return line;
    for (size_t i = 0; i < PS_COUNT(starts); i++) {
        char *start = strstr(line, starts[i]);
        line = start ? start + strlen(starts[i]) : line;
    }
    return ps_trim(strchr(line, '=') ? strchr(line, '=') + 1 : line);
}

// An address has a colon and a space after it, or six to eight digits where the data has fewer.
static long take_address(char **text)
{
    char *digits = *text + (ps_starts_with(*text, "0x") ? 2 : 0);
    const size_t length = strspn(digits, HEX_DIGITS);
    char *after = digits + length;
    const bool marked =
        length && length <= 8 && after[0] == ':' && isspace((unsigned char)after[1]);
    if (!marked &&
        !(length >= 6 && length <= 8 && strspn(after + strspn(after, " \t"), HEX_DIGITS) <= 4 &&
          (*after ? isspace((unsigned char)*after)
                  : length != 8 || ps_starts_with(digits, "00000"))))
        return NO_ADDRESS;
    *text = after + marked;
    return strtol(digits, NULL, 16);
}

static bool read_row(char *line, struct row *row)
{
    char *text = payload_of(line), *rest;
    row->bytes.count = 0;
    row->address = take_address(&text);
    for (char *word = strtok_r(text, SEPARATORS, &rest);
         word && (row->address == NO_ADDRESS || row->bytes.count < ROW_BYTES);
         word = strtok_r(NULL, SEPARATORS, &rest)) {
        const size_t prefix = ps_starts_with(word, "0x") ? 2 : *word == 'x' || *word == '$',
                     digits = strspn(word + prefix, HEX_DIGITS);
        word += prefix;
        if (digits == 0 || (word[digits] && strcmp(word + digits, "h") != 0) ||
            (digits % 2 && !(prefix && digits == 1)))
            return false;
        for (size_t i = 0; i < digits; i += 2)
            add_byte(&row->bytes,
                     (unsigned)strtoul((char[]){word[i], word[i + 1], '\0'}, NULL, 16));
    }
    return true;
}

struct search {
    struct ps_bytes run, *best;
    bool repeats; // a dump has left out rows that equal the last
    bool internal, best_internal;
    int found, best_end;
};

// hexdump, with no options, prints little-endian words.
static void unswap(struct ps_bytes *run)
{
    for (size_t i = run->count >= 8 && memcmp(run->data, "\xFF\0\xFF\xFF\xFF\xFF\0\xFF", 8) == 0
                        ? 0
                        : run->count;
         i + 1 < run->count; i += 2) {
        const uint8_t first = run->data[i];
        run->data[i] = run->data[i + 1];
        run->data[i + 1] = first;
    }
}

static void end_run(struct search *search, int line)
{
    struct ps_bytes *run = &search->run;
    unswap(run);
    const bool same = search->found && run->count == search->best->count &&
                      memcmp(run->data, search->best->data, run->count) == 0;
    if (ps_edid_has_header(run->data, run->count) && !same &&
        search->internal >= search->best_internal) {
        search->found = search->internal > search->best_internal ? 1 : search->found + 1;
        search->best_internal = search->internal;
        search->best_end = line;
        *search->best = *run;
    }
    run->count = 0;
    search->repeats = false;
}

static void take_row(struct search *search, const struct row *row)
{
    struct ps_bytes *run = &search->run;
    while (search->repeats && run->count >= ROW_BYTES &&
           (long)run->count < PS_MIN(row->address, (long)sizeof run->data))
        add_byte(run, run->data[run->count - ROW_BYTES]);
    search->repeats = false;
    for (size_t i = 0; i < row->bytes.count; i++)
        add_byte(run, row->bytes.data[i]);
    // Rows of numbers may stand above it, such as a dump's column headings.
    if (run->count && run->data[0] != 0x00 && run->data[0] != 0xFF)
        run->count = 0;
    if (ps_edid_has_header(row->bytes.data, row->bytes.count) &&
        !ps_edid_has_header(run->data, run->count))
        *run = row->bytes;
}

bool ps_edid_from_text(const char *text, const char *path, struct ps_bytes *edid,
                       struct ps_error *error)
{
    struct search search = {.best = edid};
    struct row row;
    char *copy = ps_duplicate(text);
    int number = 1;
    edid->count = 0;
    for (char *line = copy, *next; line; line = next, number++) {
        next = strchr(line, '\n');
        if (next)
            *next++ = '\0';
        if (strstr(line, "connected")) {
            end_run(&search, number);
            search.internal = ps_starts_with(line, "eDP") || ps_starts_with(line, "LVDS");
        } else if (strcmp(ps_trim(line), "*") == 0) {
            search.repeats = true;
        } else if (read_row(line, &row)) {
            take_row(&search, &row);
        } else {
            end_run(&search, number);
        }
    }
    end_run(&search, 0);
    free(copy);
    if (search.found > 1)
        return ps_fail(error, "%s: it holds %d different EDIDs; keep only the panel's", path,
                       search.found);
    if (search.found && edid->count < PS_EDID_BLOCK && search.best_end)
        return ps_fail(
            error, "%s:%d: this is not hex, and the EDID above it is too short: %zu bytes of %d",
            path, search.best_end, edid->count, PS_EDID_BLOCK);
    return true;
}
