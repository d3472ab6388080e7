#include "trace/csv_reader.h"

#include "base/text.h"
#include "base/units.h"
#include "trace/scanner.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { MOST_COLUMNS = 256, SURVEYED_ROWS = 20000 };

struct csv {
    char separator;
    size_t columns; // the time's included
    bool has_time;
    double unit_ps, sample_ps; // of the time column and of one row; 0 if unknown
    double first_time;
    int64_t rows;
    double row[MOST_COLUMNS], last[MOST_COLUMNS]; // NAN for an empty cell
};

static struct ps_token line_at(const char *at)
{
    return (struct ps_token){at, strcspn(at, "\r\n")};
}

// Leaves the scanner at the line's start. False at the end.
static bool next_line(struct ps_scanner *scanner, struct ps_token *line)
{
    do {
        scanner->at += strspn(scanner->at, "\r\n");
        *line = line_at(scanner->at);
    } while (line->text + line->length == scanner->end && ps_scanner_refill(scanner));
    *line = line_at(scanner->at);
    return scanner->at < scanner->end && !scanner->failed;
}

// Cuts the next cell off a line, without its quotes and spaces. The line's text is NULL after the
// last.
static struct ps_token take_cell(struct ps_token *line, char separator)
{
    size_t length = 0;
    for (bool quoted = false; length < line->length && (quoted || line->text[length] != separator);
         length++)
        quoted ^= line->text[length] == '"';
    struct ps_token cell = {line->text, length};
    *line = length < line->length
                ? (struct ps_token){line->text + length + 1, line->length - length - 1}
                : (struct ps_token){NULL, 0};
    for (; cell.length && (ps_is_space(*cell.text) || *cell.text == '"'); cell.length--)
        cell.text++;
    while (cell.length &&
           (ps_is_space(cell.text[cell.length - 1]) || cell.text[cell.length - 1] == '"'))
        cell.length--;
    return cell;
}

static bool parse_cell(struct ps_token cell, double *value)
{
    char digits[48], *end;
    if (cell.length <= 1) {
        *value = cell.length ? (double)(*cell.text - '0') : (double)NAN;
        return cell.length == 0 || isdigit((unsigned char)*cell.text);
    }
    if (cell.length >= sizeof digits)
        return false;
    for (size_t i = 0; i < cell.length; i++)
        digits[i] = (char)(cell.text[i] == ',' ? '.' : cell.text[i]);
    digits[cell.length] = '\0';
    *value = strtod(digits, &end);
    return !*end && isfinite(*value);
}

// Gives NULL, or what is wrong. A row of nothing but separators has no time, and is passed over.
static const char *parse_row(struct csv *csv, struct ps_token line)
{
    for (size_t column = 0; column < csv->columns; column++) {
        if (!line.text)
            return "has fewer cells than the heading";
        if (!parse_cell(take_cell(&line, csv->separator), &csv->row[column]))
            return column == 0 && csv->has_time
                       ? "does not start with a number; export times in seconds, not as dates"
                       : "has a cell that is not a number";
    }
    while (line.text) {
        if (take_cell(&line, csv->separator).length)
            return csv->separator == ','
                       ? "has more cells than the heading. If its commas are decimal commas, "
                         "export it with semicolons between the cells"
                       : "has more cells than the heading";
    }
    return NULL;
}

static bool is_remark(struct ps_token line)
{
    return *line.text == ';' || *line.text == '#' || strncmp(line.text, "META ", 5) == 0 ||
           strspn(line.text, " \t") >= line.length;
}

static const char *advance_time(struct csv *csv, struct ps_trace *trace)
{
    const double time =
        csv->has_time ? csv->row[0] * csv->unit_ps : (double)csv->rows * csv->sample_ps;
    if (csv->rows++ == 0)
        csv->first_time = fmin(time, 0);
    if (!(time - csv->first_time <= (double)PS_LONGEST_TRACE))
        return "is not within 1,000,000 s of the start";
    if (time - csv->first_time < (double)trace->time - 1)
        return "is earlier than the row before it";
    trace->time = PS_MAX(llround(time - csv->first_time), trace->time);
    return NULL;
}

static struct ps_change *put_changes(struct csv *csv, const struct ps_trace *trace,
                                     struct ps_change *out)
{
    for (size_t column = csv->has_time; column < csv->columns; column++) {
        const double value = csv->row[column];
        if (isnan(value) || value == csv->last[column])
            continue;
        csv->last[column] = value;
        for (size_t next = trace->first_tap.items[column - csv->has_time]; next;
             next = trace->taps.items[next - 1].next) {
            *out = (struct ps_change){trace->time, next - 1, {.bits = value > 0.5}};
            if (trace->taps.items[next - 1].real)
                out->value.real = value;
            out++;
        }
    }
    return out;
}

static bool read_rows(struct ps_trace *trace, struct ps_change *changes, size_t *count,
                      struct ps_error *error)
{
    struct csv *csv = trace->reader;
    struct ps_scanner *scanner = trace->scanner;
    struct ps_change *out = changes;
    for (struct ps_token line;
         out < changes + PS_TRACE_BATCH - PS_MAX_TAPS && next_line(scanner, &line);
         scanner->at += line.length) {
        if (line.length && is_remark(line))
            continue;
        const char *problem = line.length ? parse_row(csv, line) : "is not text";
        if (!problem && csv->has_time && isnan(csv->row[0]))
            continue;
        problem = problem ? problem : advance_time(csv, trace);
        if (!problem)
            out = put_changes(csv, trace, out);
        else if (line.text + line.length == scanner->end)
            trace->truncated = true;
        else
            return ps_scanner_fail(scanner, error, "the row \"%.*s\" %s",
                                   (int)PS_MIN(line.length, 40), line.text, problem);
    }
    *count = (size_t)(out - changes);
    if (scanner->failed)
        *error = scanner->failure;
    return !scanner->failed;
}

static void take_remark(struct csv *csv, struct ps_token line, char channels[], size_t size)
{
    char text[2048];
    PS_FORMAT(text, "%.*s", (int)PS_MIN(line.length, sizeof text), line.text);
    char *value = strchr(text, ':'), *key = text + strspn(text, ";# ");
    double hz;
    if (value && ps_starts_with(key, "Channels"))
        snprintf(channels, size, "%s", value + 1);
    else if (value &&
             (ps_starts_with(key, "Samplerate") || ps_starts_with(key, "META samplerate")) &&
             ps_parse_quantity(ps_trim(value + 1), PS_UNIT_HERTZ, &hz, &(struct ps_error){""}) &&
             hz > 0)
        csv->sample_ps = (double)PS_SECOND / hz;
}

// "Time [s]", "time (us)", "nanoseconds", "Sample". Gives 0 for a heading that is not a time.
static double time_unit(const struct csv *csv, const char *heading)
{
    static const char *const names[][2] = {
        {"ps", "picosec"}, {"ns", "nanosec"}, {"us", "microsec"}, {"ms", "millisec"}, {"s", "sec"}};
    const bool is_time = ps_starts_with(heading, "time");
    const char *unit = is_time ? heading + strlen("time") : heading;
    unit += strspn(unit, " _[(");
    double picoseconds = 1;
    for (size_t i = 0; i < PS_COUNT(names); i++, picoseconds *= 1000) {
        if (ps_starts_with(unit, names[i][1]) ||
            (is_time && ps_starts_with(unit, names[i][0]) &&
             !isalpha((unsigned char)unit[strlen(names[i][0])])))
            return picoseconds;
    }
    if (strncasecmp(unit, "\xC2\xB5s", 3) == 0 || strncasecmp(unit, "\xCE\xBCs", 3) == 0 ||
        strncasecmp(unit, "?s", 2) == 0 || strncasecmp(unit, "\xB5s", 2) == 0)
        return (double)PS_US;
    return ps_starts_with(heading, "sample") ? csv->sample_ps : is_time ? (double)PS_SECOND : 0;
}

static bool take_heading(struct csv *csv, struct ps_trace *trace, struct ps_token line,
                         const char *channels, struct ps_error *error)
{
    struct ps_token listed = {*channels ? channels : NULL, strlen(channels)};
    csv->separator = (char)(memchr(line.text, '\t', line.length)  ? '\t'
                            : memchr(line.text, ';', line.length) ? ';'
                                                                  : ',');
    const bool has_heading = !strchr("0123456789-+.", *line.text);
    if (has_heading)
        trace->scanner->at += line.length;
    for (; line.text; csv->columns++) {
        char name[256];
        struct ps_token cell = take_cell(&line, csv->separator);
        if (!line.text && cell.length == 0)
            break;
        if (csv->columns == MOST_COLUMNS)
            return ps_scanner_fail(trace->scanner, error, "more than %d columns", MOST_COLUMNS);
        PS_FORMAT(name, "%.*s", (int)PS_MIN(cell.length, sizeof name), cell.text);
        csv->last[csv->columns] = NAN;
        if (csv->columns == 0 && (csv->unit_ps = time_unit(csv, name)) > 0) {
            csv->has_time = true;
            continue;
        }
        // sigrok heads a column with its unit, and lists the names in a remark.
        if (listed.text) {
            cell = take_cell(&listed, ',');
            PS_FORMAT(name, "%.*s", (int)PS_MIN(cell.length, sizeof name), cell.text);
        }
        ps_trace_declare(trace, "", name, PS_SIGNAL_BITS, 1, trace->first_tap.count);
        *PS_PUSH(trace->first_tap) = 0;
    }
    return (trace->signals.count && (csv->has_time || csv->sample_ps > 0)) ||
           ps_scanner_fail(trace->scanner, error,
                           "not a trace: it has no VCD header, and no CSV heading such as \"Time "
                           "[s],scl,sda\"");
}

// Looks at the rows that are already in the buffer, for the analog columns and the sampling period.
static void survey_rows(struct csv *csv, struct ps_trace *trace)
{
    static const double megahertz[] = {0.001, 0.01, 0.1, 0.5, 1,    2,   2.5, 4,  5,
                                       6.25,  8,    10,  12,  12.5, 16,  20,  24, 25,
                                       40,    48,   50,  100, 125,  200, 250};
    bool misfits[PS_COUNT(megahertz)] = {false};
    double first = NAN;
    const char *at = trace->scanner->at;
    for (int rows = 0; rows < SURVEYED_ROWS; rows++) {
        const struct ps_token line = line_at(at + strspn(at, "\r\n"));
        at = line.text + line.length;
        if (!line.length || (at == trace->scanner->end && !trace->scanner->at_end))
            break;
        if (parse_row(csv, line))
            continue;
        for (size_t column = csv->has_time; column < csv->columns; column++) {
            if (csv->row[column] != 0 && csv->row[column] != 1 && !isnan(csv->row[column]))
                trace->signals.items[column - csv->has_time].kind = PS_SIGNAL_REAL;
        }
        first = isnan(first) ? csv->row[0] : first;
        for (size_t i = 0; i < PS_COUNT(megahertz); i++)
            misfits[i] |=
                fabs(remainder((csv->row[0] - first) * csv->unit_ps, 1e6 / megahertz[i])) > 1100;
    }
    double period = csv->sample_ps;
    for (size_t i = 0; i < PS_COUNT(megahertz) && period == 0; i++)
        period = misfits[i] ? 0 : 1e6 / megahertz[i];
    trace->resolution = llround(fmin(fmax(period, 1), (double)PS_SECOND));
}

bool ps_csv_open(struct ps_trace *trace, struct ps_error *error)
{
    struct csv *csv = trace->reader = PS_NEW(struct csv);
    char channels[2048] = "";
    struct ps_token line;
    trace->read = read_rows;
    trace->close = free;
    for (; next_line(trace->scanner, &line) && line.length && is_remark(line);
         trace->scanner->at += line.length)
        take_remark(csv, line, channels, sizeof channels);
    if (!take_heading(csv, trace, line, channels, error))
        return false;
    survey_rows(csv, trace);
    return true;
}
