// Small string helpers.
#pragma once

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

// Formats onto the end of a string, cutting it short if the buffer is full.
void ps_append(char *text, size_t size, const char *format, ...) PS_PRINTF(3);
#define PS_APPEND(array, ...) ps_append(array, sizeof(array), __VA_ARGS__)
#define PS_FORMAT(array, ...) ((array)[0] = '\0', PS_APPEND(array, __VA_ARGS__))

// Appends bytes as upper-case hex, with `separator` between them.
void ps_append_hex(char *text, size_t size, const uint8_t *bytes, size_t count,
                   const char *separator);
// Reads pairs of hex digits, with or without spaces, commas, colons and 0x.
bool ps_parse_hex(const char *text, uint8_t *bytes, size_t capacity, size_t *count,
                  struct ps_error *error);

// Cuts white space from both ends, in place.
char *ps_trim(char *text);
bool ps_starts_with(const char *text, const char *prefix); // ignores letter case
bool ps_ends_with(const char *text, const char *suffix);   // ignores letter case

// Finds the name that a misspelt one most likely meant. Start with only `wanted` set.
struct ps_nearest {
    const char *wanted;
    const char *name;
    size_t distance;
};
void ps_nearest_offer(struct ps_nearest *nearest, const char *name);

// The length of the UTF-8 sequence at `text`, or 0 if there is no valid one.
size_t ps_utf8_length(const char *text);
// Replaces control characters and broken UTF-8 by '?', in place.
void ps_make_printable(char *text);
