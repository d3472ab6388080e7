// Splits a byte stream into tokens at white space, without copying or allocating per token.
#pragma once

#include "trace/input.h"

#include <stdint.h>

enum { PS_SCANNER_BYTES = 1 << 19 };

struct ps_token {
    const char *text; // not terminated; good until the next token is taken
    size_t length;
};

struct ps_scanner {
    struct ps_input *input;
    const char *path;
    const char *at, *end;  // *end is NUL, and the sixteen bytes after it may be read
    uint64_t lines_before; // in text that has left the buffer
    bool at_end, failed;
    bool wide, big_endian; // UTF-16
    struct ps_error failure;
    char buffer[PS_SCANNER_BYTES + 32];
};

// Skips a byte-order mark, and narrows UTF-16. Does not take over `input`.
void ps_scanner_start(struct ps_scanner *scanner, struct ps_input *input, const char *path);
// Drops the text before `at` and reads more. False at the end, and on failure.
bool ps_scanner_refill(struct ps_scanner *scanner);
// False at the end, and on failure.
bool ps_scanner_next(struct ps_scanner *scanner, struct ps_token *token);
// Sets an error that starts with the path and the line of `at`.
void ps_scanner_complain(const struct ps_scanner *scanner, struct ps_error *error,
                         const char *format, ...) PS_PRINTF(3);
#define ps_scanner_fail(...) (ps_scanner_complain(__VA_ARGS__), false)

bool ps_token_is(struct ps_token token, const char *text);

static inline bool ps_is_space(char character)
{
    return (unsigned char)character <= ' ';
}
