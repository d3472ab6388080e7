#include "export/export.h"

#include "base/text.h"

#include <ctype.h>

struct ps_plain_text ps_plain(const char *text)
{
    struct ps_plain_text plain;
    PS_FORMAT(plain.text, "%s", text);
    for (char *at = plain.text; *at; at++) {
        if (!isalnum((unsigned char)*at) && *at != '.' && *at != '-')
            *at = '_';
    }
    return plain;
}
