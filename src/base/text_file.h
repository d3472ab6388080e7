// Small files, read whole.
#pragma once

#include "base/error.h"

#include <stddef.h>

#define PS_SMALL_FILE_BYTES ((size_t)1 << 20)

// The bytes, with a NUL after them; the caller frees them. NULL on failure.
char *ps_read_small_file(const char *path, size_t *size, struct ps_error *error);

// Turns UTF-8, UTF-16 or Latin-1, with any line ends and with or without a byte-order mark, into
// UTF-8 with LF. No-break spaces become spaces. The caller frees it. NULL if it is not text.
char *ps_decode_text(const char *bytes, size_t size);

// Both of the above.
char *ps_read_text_file(const char *path, struct ps_error *error);
