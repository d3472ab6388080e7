#include "base/text.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

void ps_append(char *text, size_t size, const char *format, ...)
{
    const size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + used, size - used, format, arguments);
    va_end(arguments);
}

void ps_append_hex(char *text, size_t size, const uint8_t *bytes, size_t count,
                   const char *separator)
{
    for (size_t i = 0; i < count; i++)
        ps_append(text, size, "%s%02X", i ? separator : "", bytes[i]);
}

bool ps_parse_hex(const char *text, uint8_t *bytes, size_t capacity, size_t *count,
                  struct ps_error *error)
{
    *count = 0;
    for (text += strspn(text, " \t\n,:"); *text; text += strspn(text, " \t\n,:")) {
        if (ps_starts_with(text, "0x"))
            text += 2;
        if (!isxdigit((unsigned char)text[0]) || !isxdigit((unsigned char)text[1]))
            return ps_fail(error, "byte %zu, \"%.2s\", is not two hex digits", *count, text);
        if (*count == capacity)
            return ps_fail(error, "more than %zu bytes", capacity);
        const char digits[] = {text[0], text[1], '\0'};
        bytes[(*count)++] = (uint8_t)strtoul(digits, NULL, 16);
        text += 2;
    }
    return true;
}

char *ps_trim(char *text)
{
    while (isspace((unsigned char)*text))
        text++;
    size_t length = strlen(text);
    while (length && isspace((unsigned char)text[length - 1]))
        text[--length] = '\0';
    return text;
}

bool ps_starts_with(const char *text, const char *prefix)
{
    return strncasecmp(text, prefix, strlen(prefix)) == 0;
}

bool ps_ends_with(const char *text, const char *suffix)
{
    const size_t length = strlen(text), wanted = strlen(suffix);
    return length >= wanted && strcasecmp(text + length - wanted, suffix) == 0;
}

static size_t edit_distance(const char *a, const char *b)
{
    enum { LONGEST = 80 };
    const size_t width = strnlen(b, LONGEST), height = strnlen(a, LONGEST);
    size_t row[LONGEST + 1];
    for (size_t x = 0; x <= LONGEST; x++)
        row[x] = x;
    for (size_t y = 0; y < height; y++) {
        size_t diagonal = row[0]++;
        for (size_t x = 0; x < width; x++) {
            const bool differs = tolower((unsigned char)a[y]) != tolower((unsigned char)b[x]);
            const size_t replace = diagonal + differs;
            const size_t insert = PS_MIN(row[x], row[x + 1]) + 1;
            diagonal = row[x + 1];
            row[x + 1] = PS_MIN(replace, insert);
        }
    }
    return row[width];
}

void ps_nearest_offer(struct ps_nearest *nearest, const char *name)
{
    size_t distance = edit_distance(nearest->wanted, name);
    // A key typed without its section is nearer than its length suggests.
    const char *dot = strchr(name, '.');
    if (dot && !strchr(nearest->wanted, '.'))
        distance = edit_distance(nearest->wanted, dot + 1);
    if (!nearest->name || distance < nearest->distance) {
        nearest->name = name;
        nearest->distance = distance;
    }
}

size_t ps_utf8_length(const char *text)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t lead = (uint8_t)text[0];
    if (lead < 0x80)
        return 1;
    if (lead < 0xC0 || lead > 0xF4)
        return 0;
    const size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    uint32_t code = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (((uint8_t)text[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | ((uint8_t)text[i] & 0x3FU);
    }
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code < smallest[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

void ps_make_printable(char *text)
{
    while (*text) {
        const size_t length = ps_utf8_length(text);
        if (length == 0 || (uint8_t)*text < ' ' || *text == 0x7F)
            *text = '?';
        text += length ? length : 1;
    }
}
