// The raw bytes of a capture: from a file, from a pipe, or from the program that converts its
// format.
//
// It can go back to its start. A pipe is copied to a temporary file for that, until it is told that
// there will be no going back.
#pragma once

#include "base/error.h"

#include <stddef.h>

struct ps_byte_source;

// "-" is standard input. FST goes through fst2vcd, and a sigrok session through sigrok-cli.
struct ps_byte_source *ps_byte_source_open(const char *path, struct ps_error *error);
// Gives fewer bytes than asked for only at the end, or on failure.
size_t ps_byte_source_read(struct ps_byte_source *source, void *buffer, size_t size);
// False, with the error set, once anything has failed.
bool ps_byte_source_check(const struct ps_byte_source *source, struct ps_error *error);
void ps_byte_source_rewind(struct ps_byte_source *source);
void ps_byte_source_commit(struct ps_byte_source *source);
double ps_byte_source_offset(const struct ps_byte_source *source);
// From 0 to 1; negative if its size is unknown.
double ps_byte_source_progress(const struct ps_byte_source *source);
void ps_byte_source_close(struct ps_byte_source *source);
