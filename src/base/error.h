// Why work could not go on. Input that merely breaks a rule is a finding instead: see
// rules/journal.h.
#pragma once

#include <stdbool.h>

#define PS_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

struct ps_error {
    char message[4096];
};

void ps_error_set(struct ps_error *error, const char *format, ...) PS_PRINTF(2);
// Puts "place: " in front of the message.
void ps_error_locate(struct ps_error *error, const char *format, ...) PS_PRINTF(2);

// Both are false, for `return ps_fail(...)`.
#define ps_fail(...) (ps_error_set(__VA_ARGS__), false)
#define ps_fail_at(...) (ps_error_locate(__VA_ARGS__), false)
