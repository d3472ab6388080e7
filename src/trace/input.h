// A stream of bytes from a file or standard input ("-"), unpacked on the way if it is gzip or xz.
#pragma once

#include "base/error.h"

#include <stddef.h>

struct ps_input;

struct ps_input *ps_input_open(const char *path, struct ps_error *error);
// Gives fewer bytes than asked for only at the end.
bool ps_input_read(struct ps_input *input, void *buffer, size_t size, size_t *count,
                   struct ps_error *error);
bool ps_input_rewind(struct ps_input *input, struct ps_error *error);
// Promises that it will not be rewound again.
void ps_input_commit(struct ps_input *input);
// Whether a compressed stream ended before it was complete.
bool ps_input_truncated(const struct ps_input *input);
// How much of the file has been read, from 0 to 1; negative for a pipe.
double ps_input_progress(const struct ps_input *input);
void ps_input_close(struct ps_input *input);
