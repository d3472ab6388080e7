#include "report/markup.h"

#include "base/text.h"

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
