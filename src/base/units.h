// Quantities as people write and read them. Values are in seconds, hertz, volts, percent or
// decibels.
#pragma once

#include "base/clock.h"
#include "base/error.h"

enum ps_unit {
    PS_UNIT_NONE,
    PS_UNIT_SECONDS,
    PS_UNIT_HERTZ,
    PS_UNIT_VOLTS,
    PS_UNIT_PERCENT,
    PS_UNIT_DECIBELS,
};

// Takes "210ms", "1,5 s", "76.3 MHz" and the like. A time needs its unit, unless it is zero; a bare
// number of any other kind is in the base unit.
bool ps_parse_quantity(const char *text, enum ps_unit unit, double *value, struct ps_error *error);

const char *ps_unit_symbol(enum ps_unit unit);

// Returned by value, so that `ps_show(...).text` can be an argument of printf.
struct ps_shown {
    char text[48];
};

struct ps_shown ps_show(double value, enum ps_unit unit);
// A moment of a run, as "12.345 ms".
struct ps_shown ps_show_moment(ps_time time);
// "3 V to 3.6 V", "at least 200 ms" or "at most 10 ms". An open end is NAN.
struct ps_shown ps_show_range(double min, double max, enum ps_unit unit);
