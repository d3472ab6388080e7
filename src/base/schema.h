// A table of setting keys, which parses each value into a field of a struct and documents it.
#pragma once

#include "base/roles.h"
#include "base/settings.h"

#include <math.h>

enum ps_key_type {
    PS_KEY_INTEGER,  // int, from min to max
    PS_KEY_QUANTITY, // double in `unit`, from min to max
    PS_KEY_CHOICE,   // int: the place of the name in `choices`
    PS_KEY_NUMBER,   // int: one of the numbers in `choices`
    PS_KEY_SWITCH,   // int: 0 for off, 1 for on
    PS_KEY_SET,      // int: a bit for each of the `choices` listed; or `none`, or `all`
    PS_KEY_TEXT,     // char[PS_TEXT_MAX]
    PS_KEY_PATH,     // struct ps_path; relative to the file that set it
    PS_KEY_BYTES,    // struct ps_bytes, written in hex; at most `max` of them
};

enum { PS_TEXT_MAX = 256, PS_UNSET = -1 };

struct ps_bytes {
    size_t count;
    uint8_t data[1024];
};

enum ps_key_links { PS_KEY_OF_BOTH, PS_KEY_OF_EDP, PS_KEY_OF_LVDS };

struct ps_key {
    const char *name;
    enum ps_key_type type;
    size_t offset;
    // Without one an int is PS_UNSET, a double NAN, and anything else empty.
    const char *fallback;
    const char *help;
    double min, max;
    enum ps_unit unit;
    const char *choices; // separated by '|'
    enum ps_key_links links;
};

// These set the link and the help of a key that only one link has.
#define PS_EDP_KEY(text) .links = PS_KEY_OF_EDP, .help = "eDP: " text
#define PS_LVDS_KEY(text) .links = PS_KEY_OF_LVDS, .help = "LVDS: " text

// Returns the one link that has this key, or PS_LINK_UNKNOWN if both have it.
static inline enum ps_link_type ps_key_link(const struct ps_key *key)
{
    return key->links == PS_KEY_OF_EDP    ? PS_LINK_EDP
           : key->links == PS_KEY_OF_LVDS ? PS_LINK_LVDS
                                          : PS_LINK_UNKNOWN;
}

struct ps_schema {
    const struct ps_key *keys;
    size_t count;
};

void ps_schema_reset(const struct ps_schema *schema, void *fields);
// An unknown key is an error that names the nearest known one.
bool ps_schema_apply(const struct ps_schema *schema, void *fields, const struct ps_setting *setting,
                     struct ps_error *error);

// Appends a field as a setting would give it; nothing if it is unset. Not for sets.
void ps_key_format(const struct ps_key *key, const void *fields, char *text, size_t size);

static inline int ps_int_or(int value, int fallback)
{
    return value == PS_UNSET ? fallback : value;
}

static inline double ps_number_or(double value, double fallback)
{
    return isnan(value) ? fallback : value;
}
