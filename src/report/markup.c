#include "report/markup.h"

#include "base/text.h"

#include <stdarg.h>
#include <string.h>

void ps_put_escaped(const char *text, FILE *file)
{
    while (*text) {
        const size_t length = ps_utf8_length(text);
        const bool non_character =
            strncmp(text, "\xEF\xBF\xBE", 3) == 0 || strncmp(text, "\xEF\xBF\xBF", 3) == 0;
        if (strchr("&<>\"'", *text))
            fprintf(file, "&#%d;", *text);
        else if (length == 0 || non_character || ((unsigned char)*text < ' ' && *text != '\n'))
            fputc('?', file);
        else
            fwrite(text, 1, length, file);
        text += length ? length : 1;
    }
}

void ps_put_markup(FILE *file, const char *format, ...)
{
    va_list strings;
    va_start(strings, format);
    for (const char *hole; (hole = strstr(format, "{}")); format = hole + 2) {
        fwrite(format, 1, (size_t)(hole - format), file);
        ps_put_escaped(va_arg(strings, const char *), file);
    }
    fputs(format, file);
    va_end(strings);
}
