#include "base/text_file.h"

#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

char *ps_read_small_file(const char *path, size_t *size, struct ps_error *error)
{
    FILE *file = fopen(path, "rb");
    if (!file) {
        ps_error_set(error, "%s: %s", path, strerror(errno));
        return NULL;
    }
    char *bytes = ps_allocate(PS_SMALL_FILE_BYTES + 2, 1);
    *size = fread(bytes, 1, PS_SMALL_FILE_BYTES + 1, file);
    const int failure = ferror(file) ? errno : 0;
    fclose(file);
    if (!failure && *size <= PS_SMALL_FILE_BYTES)
        return bytes;
    ps_error_set(error, "%s: %s", path,
                 failure ? strerror(failure) : "larger than the limit of 1 MiB");
    free(bytes);
    return NULL;
}

static char *put_utf8(char *out, uint32_t code)
{
    if (code < 0x80) {
        *out++ = (char)code;
        return out;
    }
    const int trailing = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    *out++ = (char)(0xFF80U >> trailing | code >> 6 * trailing);
    for (int i = trailing - 1; i >= 0; i--)
        *out++ = (char)(0x80 | (code >> 6 * i & 0x3F));
    return out;
}

enum encoding { BYTES, UTF16_LITTLE, UTF16_BIG };

static uint32_t take_utf16(const uint8_t **at, enum encoding encoding)
{
    const uint8_t *unit = *at;
    *at += 2;
    return (uint32_t)(encoding == UTF16_BIG ? unit[0] << 8 | unit[1] : unit[1] << 8 | unit[0]);
}

static uint32_t take_character(const uint8_t **at, const uint8_t *end, enum encoding encoding)
{
    if (encoding != BYTES) {
        const uint32_t unit = take_utf16(at, encoding);
        if (unit < 0xD800 || unit > 0xDFFF)
            return unit;
        if (unit > 0xDBFF || *at == end)
            return '?';
        return 0x10000 + ((unit & 0x3FF) << 10 | (take_utf16(at, encoding) & 0x3FF));
    }
    const size_t length = ps_utf8_length((const char *)*at);
    uint32_t code = *(*at)++;
    if (length > 1)
        code &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++)
        code = code << 6 | (*(*at)++ & 0x3FU);
    return code;
}

char *ps_decode_text(const char *bytes, size_t size)
{
    const uint8_t *at = (const uint8_t *)bytes, *end = at + size;
    enum encoding encoding = BYTES;
    if (size >= 2 && size % 2 == 0) {
        if ((at[0] == 0xFF && at[1] == 0xFE) || (at[0] && !at[1]))
            encoding = UTF16_LITTLE;
        else if ((at[0] == 0xFE && at[1] == 0xFF) || (!at[0] && at[1]))
            encoding = UTF16_BIG;
    }
    char *text = ps_allocate(2 * size + 1, 1), *out = text;
    uint32_t previous = 0;
    while (at < end) {
        const uint32_t code = take_character(&at, end, encoding);
        if (code == 0) {
            free(text);
            return NULL;
        }
        const bool invisible = code == 0xFEFF || code == 0x200B || code == 0x1A;
        if (code == 0xA0 || code == 0x202F)
            *out++ = ' ';
        else if (code == 0x2212) // the typographic minus
            *out++ = '-';
        else if (!invisible && !(code == '\n' && previous == '\r'))
            out = put_utf8(out, code == '\r' ? '\n' : code);
        previous = code;
    }
    return text;
}

char *ps_read_text_file(const char *path, struct ps_error *error)
{
    size_t size;
    char *bytes = ps_read_small_file(path, &size, error);
    if (!bytes)
        return NULL;
    char *text = ps_decode_text(bytes, size);
    free(bytes);
    if (!text)
        ps_error_set(error, "%s: not a text file", path);
    return text;
}
