#include "trace/vcd_writer.h"

#include <string.h>

enum { LONGEST_LINE = 1024 };

// Starts after '#' and '$', which simple readers mistake for times and keywords.
static char code_of(size_t variable)
{
    return (char)('%' + variable);
}

void ps_vcd_write_header(struct ps_vcd_writer *writer, FILE *file,
                         const struct ps_vcd_variable *variables, size_t count)
{
    static const char *const types[] = {"wire", "real", "string"};
    writer->file = file;
    writer->time = -1;
    writer->used = 0;
    fputs("$version panelsim $end\n$timescale 1ps $end\n", file);
    for (size_t i = 0; i < count; i++) {
        const struct ps_vcd_variable *variable = &variables[i];
        if (i == 0 || strcmp(variable->scope, variable[-1].scope) != 0)
            fprintf(file, "%s$scope module %s $end\n", i ? "$upscope $end\n" : "", variable->scope);
        fprintf(file, "$var %s %d %c %s", types[variable->kind], variable->width, code_of(i),
                variable->name);
        if (variable->kind == PS_SIGNAL_BITS && variable->width > 1)
            fprintf(file, " [%d:0]", variable->width - 1);
        fputs(" $end\n", file);
    }
    fputs("$upscope $end\n$enddefinitions $end\n", file);
}

void ps_vcd_flush(struct ps_vcd_writer *writer)
{
    fwrite(writer->buffer, 1, writer->used, writer->file);
    writer->used = 0;
}

static char *start_line(struct ps_vcd_writer *writer)
{
    if (writer->used + LONGEST_LINE > sizeof writer->buffer)
        ps_vcd_flush(writer);
    return writer->buffer + writer->used;
}

static void end_change(struct ps_vcd_writer *writer, char *out, size_t variable, bool spaced)
{
    if (spaced)
        *out++ = ' ';
    *out++ = code_of(variable);
    *out++ = '\n';
    writer->used = (size_t)(out - writer->buffer);
}

void ps_vcd_write_time(struct ps_vcd_writer *writer, ps_time time)
{
    if (time == writer->time)
        return;
    writer->time = time;
    char digits[24], *first = digits + sizeof digits;
    *--first = '\n';
    do {
        *--first = (char)('0' + time % 10);
        time /= 10;
    } while (time);
    *--first = '#';
    const size_t length = (size_t)(digits + sizeof digits - first);
    memcpy(start_line(writer), first, length);
    writer->used += length;
}

void ps_vcd_write_bits(struct ps_vcd_writer *writer, size_t variable, int width,
                       struct ps_value value)
{
    char *out = start_line(writer);
    if (width > 1)
        *out++ = 'b';
    for (int bit = width - 1; bit >= 0; bit--)
        *out++ = "01xz"[(value.bits >> bit & 1) | (value.unknown >> bit & 1) << 1];
    end_change(writer, out, variable, width > 1);
}

void ps_vcd_write_real(struct ps_vcd_writer *writer, size_t variable, double value)
{
    char *out = start_line(writer);
    end_change(writer, out + snprintf(out, 32, "r%.9g", value), variable, true);
}

void ps_vcd_write_text(struct ps_vcd_writer *writer, size_t variable, const char *text)
{
    char *out = start_line(writer);
    const char *last = out + LONGEST_LINE - 8;
    *out++ = 's';
    for (text = *text ? text : " "; *text && out < last; text++) {
        if (*text > ' ' && *text <= '~' && *text != '\\')
            *out++ = *text;
        else
            out += snprintf(out, 5, "\\%03o", (unsigned char)*text);
    }
    end_change(writer, out, variable, true);
}
