#include "panel/limit.h"

#include "base/text.h"

#include <math.h>
#include <string.h>
#include <strings.h>

// Cuts off the text up to `separator`. Gives "" once nothing is left.
static char *take_part(char **rest, char separator)
{
    char *part = *rest, *end = strchr(part, separator);
    *rest = end ? end + 1 : part + strlen(part);
    if (end)
        *end = '\0';
    return ps_trim(part);
}

bool ps_limit_parse(const char *text, enum ps_unit unit, struct ps_limit *limit,
                    struct ps_error *error)
{
    *limit = (struct ps_limit){.min = NAN, .typical = NAN, .max = NAN};
    if (strcasecmp(text, "none") == 0)
        return true;

    char copy[400], *rest = copy;
    PS_FORMAT(copy, "%s", text);
    char *numbers = take_part(&rest, '|');
    double *const values[] = {&limit->min, &limit->typical, &limit->max};
    for (int i = 0; i < 3; i++) {
        const char *number = take_part(&numbers, '/');
        if (!*number || (i == 2 && *numbers))
            return ps_fail(error, "write MIN / TYPICAL / MAX, with - where there is none");
        if (strcmp(number, "-") != 0 && !ps_parse_quantity(number, unit, values[i], error))
            return false;
    }
    if (limit->min > limit->max)
        return ps_fail(error, "the minimum is above the maximum");

    while (*rest) {
        char *part = take_part(&rest, '|');
        if (ps_starts_with(part, "assumed:"))
            PS_FORMAT(limit->assumed, "%s", ps_trim(part + strlen("assumed:")));
        else
            PS_FORMAT(limit->section, "%s", part);
    }
    ps_make_printable(limit->assumed);
    ps_make_printable(limit->section);
    limit->given = true;
    return true;
}

bool ps_limit_has_bounds(const struct ps_limit *limit)
{
    return limit->given && !(isnan(limit->min) && isnan(limit->max));
}
