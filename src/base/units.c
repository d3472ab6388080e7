#include "base/units.h"

#include "base/memory.h"
#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

// Largest first within each unit. Only the first spelling of a scale is ever printed.
static const struct suffix {
    enum ps_unit unit;
    const char *symbol;
    double scale;
} suffixes[] = {
    {PS_UNIT_SECONDS, "s", 1},
    {PS_UNIT_SECONDS, "sec", 1},
    {PS_UNIT_SECONDS, "ms", 1e-3},
    {PS_UNIT_SECONDS, "msec", 1e-3},
    {PS_UNIT_SECONDS, "us", 1e-6},
    {PS_UNIT_SECONDS, "\xC2\xB5s", 1e-6},
    {PS_UNIT_SECONDS, "\xCE\xBCs", 1e-6},
    {PS_UNIT_SECONDS, "ns", 1e-9},
    {PS_UNIT_SECONDS, "ps", 1e-12},
    {PS_UNIT_HERTZ, "GHz", 1e9},
    {PS_UNIT_HERTZ, "MHz", 1e6},
    {PS_UNIT_HERTZ, "kHz", 1e3},
    {PS_UNIT_HERTZ, "k", 1e3},
    {PS_UNIT_HERTZ, "Hz", 1},
    {PS_UNIT_VOLTS, "V", 1},
    {PS_UNIT_VOLTS, "mV", 1e-3},
    {PS_UNIT_PERCENT, "%", 1},
    {PS_UNIT_DECIBELS, "dB", 1},
};

const char *ps_unit_symbol(enum ps_unit unit)
{
    static const char *const symbols[] = {"", "s", "Hz", "V", "%", "dB"};
    return symbols[unit];
}

// Reads a decimal number and leaves `rest` at what follows it.
static bool parse_number(const char *text, double *value, const char **rest, struct ps_error *error)
{
    char digits[48];
    const size_t length = strspn(text, "+-0123456789.,eE");
    if (length == 0 || length >= sizeof digits)
        return ps_fail(error, "\"%.60s\" is not a number", text);
    memcpy(digits, text, length);
    digits[length] = '\0';

    char *comma = strchr(digits, ',');
    if (comma) {
        const char *whole = digits + strspn(digits, "+-");
        if (strspn(comma + 1, "0123456789") == 3 && comma - whole <= 3 && whole[0] != '0' &&
            !strpbrk(comma + 1, ",."))
            return ps_fail(error,
                           "\"%s\" is ambiguous: its comma may mark decimals or thousands. "
                           "Write a decimal point, or no separator",
                           digits);
        *comma = '.';
    }
    char *end;
    *value = strtod(digits, &end);
    if (end == digits || *end || !isfinite(*value))
        return ps_fail(error, "\"%.60s\" is not a number", text);
    *rest = text + length;
    return true;
}

bool ps_parse_quantity(const char *text, enum ps_unit unit, double *value, struct ps_error *error)
{
    const char *rest;
    if (!parse_number(text, value, &rest, error))
        return false;
    while (isspace((unsigned char)*rest))
        rest++;
    if (!*rest && unit == PS_UNIT_SECONDS && *value != 0)
        return ps_fail(error, "the time \"%s\" needs a unit, as in %sms", text, text);
    if (!*rest)
        return true;

    char known[64] = "";
    for (size_t i = 0; i < PS_COUNT(suffixes); i++) {
        if (suffixes[i].unit != unit)
            continue;
        if (strcasecmp(rest, suffixes[i].symbol) == 0) {
            *value *= suffixes[i].scale;
            return true;
        }
        if (!*known || suffixes[i].scale != suffixes[i - 1].scale)
            PS_APPEND(known, "%s%s", *known ? ", " : "", suffixes[i].symbol);
    }
    if (!*known)
        return ps_fail(error, "\"%.60s\" is not a plain number", text);
    return ps_fail(error, "\"%.60s\" has an unknown unit; use %s", text, known);
}

struct ps_shown ps_show(double value, enum ps_unit unit)
{
    const struct suffix *best = NULL;
    for (size_t i = 0; i < PS_COUNT(suffixes); i++) {
        const bool too_large = !best || fabs(value) < best->scale * (1 - 1e-9);
        if (suffixes[i].unit == unit && too_large && (!best || suffixes[i].scale < best->scale))
            best = &suffixes[i];
    }
    struct ps_shown shown;
    if (!best)
        PS_FORMAT(shown.text, "%.10g", value);
    else if (value == 0)
        PS_FORMAT(shown.text, "0 %s", unit == PS_UNIT_SECONDS ? "ms" : ps_unit_symbol(unit));
    else
        PS_FORMAT(shown.text, "%.6g %s", value / best->scale, best->symbol);
    return shown;
}

struct ps_shown ps_show_range(double min, double max, enum ps_unit unit)
{
    struct ps_shown shown;
    if (isnan(min) && isnan(max))
        PS_FORMAT(shown.text, "no limit");
    else if (isnan(max))
        PS_FORMAT(shown.text, "at least %s", ps_show(min, unit).text);
    else if (isnan(min))
        PS_FORMAT(shown.text, "at most %s", ps_show(max, unit).text);
    else if (min == max)
        shown = ps_show(min, unit);
    else
        PS_FORMAT(shown.text, "%s to %s", ps_show(min, unit).text, ps_show(max, unit).text);
    return shown;
}

struct ps_shown ps_show_moment(ps_time time)
{
    struct ps_shown shown;
    PS_FORMAT(shown.text, "%.3f ms", ps_seconds(time) * 1e3);
    return shown;
}
