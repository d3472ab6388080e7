// Writes a VCD with a timescale of 1 ps. Text uses GTKWave's string variables.
#pragma once

#include "trace/trace.h"

#include <stdio.h>

struct ps_vcd_variable {
    const char *scope, *name; // static
    enum ps_signal_kind kind;
    int width;
};

enum { PS_VCD_MOST_VARIABLES = 90 }; // so that every identifier code is one character

struct ps_vcd_writer {
    FILE *file;
    ps_time time;
    size_t used;
    char buffer[1 << 16];
};

// Variables of one scope must be neighbours.
void ps_vcd_write_header(struct ps_vcd_writer *writer, FILE *file,
                         const struct ps_vcd_variable *variables, size_t count);
// Times never go back.
void ps_vcd_write_time(struct ps_vcd_writer *writer, ps_time time);
void ps_vcd_write_bits(struct ps_vcd_writer *writer, size_t variable, int width,
                       struct ps_value value);
void ps_vcd_write_real(struct ps_vcd_writer *writer, size_t variable, double value);
void ps_vcd_write_text(struct ps_vcd_writer *writer, size_t variable, const char *text);
// Errors are left on the FILE.
void ps_vcd_flush(struct ps_vcd_writer *writer);
