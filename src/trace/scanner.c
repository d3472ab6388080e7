#include "trace/scanner.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static uint64_t count_lines(const char *text, const char *end)
{
    enum { RUN = 128 };
    uint64_t lines = 0;
    // Counting in bytes lets the compiler use its widest vectors.
    for (; end - text >= RUN; text += RUN) {
        uint8_t in_run = 0;
        for (int i = 0; i < RUN; i++)
            in_run = (uint8_t)(in_run + (text[i] == '\n'));
        lines += in_run;
    }
    for (; text < end; text++)
        lines += *text == '\n';
    return lines;
}

// Times and values are ASCII, so any other character can only be in a name.
static size_t narrow(const struct ps_scanner *scanner, char *text, size_t bytes)
{
    for (size_t i = 0; i < bytes / 2; i++) {
        const char low = text[2 * i + scanner->big_endian],
                   high = text[2 * i + !scanner->big_endian];
        text[i] = (char)(high || low & 0x80 ? '?' : low);
    }
    return bytes / 2;
}

void ps_scanner_start(struct ps_scanner *scanner, struct ps_input *input, const char *path)
{
    char *text = scanner->buffer;
    scanner->input = input;
    scanner->path = path;
    scanner->at = scanner->end = text;
    scanner->lines_before = 0;
    scanner->at_end = scanner->failed = scanner->wide = false;
    if (!ps_scanner_refill(scanner))
        return;
    scanner->big_endian = strncmp(text, "\xFE\xFF", 2) == 0;
    scanner->wide = scanner->big_endian || strncmp(text, "\xFF\xFE", 2) == 0;
    if (scanner->wide) {
        const size_t count = narrow(scanner, text, (size_t)(scanner->end - text));
        text[count] = '\0';
        scanner->end = text + count;
    }
    scanner->at += scanner->wide ? 1 : strncmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
}

bool ps_scanner_refill(struct ps_scanner *scanner)
{
    if (scanner->at_end || scanner->failed)
        return false;
    const size_t kept = (size_t)(scanner->end - scanner->at),
                 room = (PS_SCANNER_BYTES - kept) & ~(size_t)1;
    if (room == 0) {
        ps_scanner_complain(scanner, &scanner->failure, "a value or line is longer than %d KiB",
                            PS_SCANNER_BYTES / 1024);
        scanner->failed = true;
        return false;
    }
    scanner->lines_before += count_lines(scanner->buffer, scanner->at);
    memmove(scanner->buffer, scanner->at, kept);
    size_t count = 0;
    scanner->failed =
        !ps_input_read(scanner->input, scanner->buffer + kept, room, &count, &scanner->failure);
    scanner->at_end = count < room;
    if (scanner->wide)
        count = narrow(scanner, scanner->buffer + kept, count);
    scanner->buffer[kept + count] = '\0';
    scanner->at = scanner->buffer;
    scanner->end = scanner->buffer + kept + count;
    return count > 0;
}

bool ps_scanner_next(struct ps_scanner *scanner, struct ps_token *token)
{
    for (;;) {
        while (scanner->at < scanner->end && ps_is_space(*scanner->at))
            scanner->at++;
        size_t length = 0;
        while (!ps_is_space(scanner->at[length]))
            length++;
        if (scanner->at + length == scanner->end && ps_scanner_refill(scanner))
            continue;
        *token = (struct ps_token){scanner->at, length};
        scanner->at += length;
        return length > 0 && !scanner->failed;
    }
}

void ps_scanner_complain(const struct ps_scanner *scanner, struct ps_error *error,
                         const char *format, ...)
{
    if (scanner->failed) {
        *error = scanner->failure;
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    ps_error_locate(error, "%s:%" PRIu64, scanner->path,
                    scanner->lines_before + count_lines(scanner->buffer, scanner->at) + 1);
}

bool ps_token_is(struct ps_token token, const char *text)
{
    return token.length == strlen(text) && memcmp(token.text, text, token.length) == 0;
}
