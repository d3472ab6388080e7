#include "trace/csv_reader.h"

#include "base/text.h"
#include "base/units.h"
#include "trace/scanner.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { MOST_COLUMNS = 256, NO_COLUMN = MOST_COLUMNS, SURVEYED_ROWS = 20000, MOST_TITLE_ROWS = 40 };

struct csv {
    char separator;
    size_t columns;     // the time's included
    size_t time_column; // NO_COLUMN if there is none
    bool is_text[MOST_COLUMNS], in_millivolts[MOST_COLUMNS];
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

static bool has_time(const struct csv *csv)
{
    return csv->time_column != NO_COLUMN;
}

static size_t net_of(const struct csv *csv, size_t column)
{
    return column - (column > csv->time_column);
}

// Gives NULL, or what is wrong.
static const char *parse_row(struct csv *csv, struct ps_token line)
{
    for (size_t column = 0; column < csv->columns; column++) {
        if (!line.text)
            return "has fewer cells than the heading";
        const struct ps_token cell = take_cell(&line, csv->separator);
        csv->row[column] = NAN;
        if (!csv->is_text[column] && !parse_cell(cell, &csv->row[column]))
            return column == csv->time_column
                       ? "has a time that is not a number; export times in seconds, not as dates"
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
    // A row may also start with an empty cell, or with a spreadsheet's #N/A or #REF!.
    const bool marked = (*line.text == ';' && !isdigit((unsigned char)line.text[1])) ||
                        (*line.text == '#' && !(isupper((unsigned char)line.text[1]) &&
                                                !islower((unsigned char)line.text[2])));
    return marked || strncmp(line.text, "META ", 5) == 0 ||
           strspn(line.text, " \t,\"") >= line.length;
}

static const char *advance_time(struct csv *csv, struct ps_trace *trace)
{
    const double time = has_time(csv) ? csv->row[csv->time_column] * csv->unit_ps
                                      : (double)csv->rows * csv->sample_ps;
    if (isnan(time))
        return "has no time";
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
    for (size_t column = 0; column < csv->columns; column++) {
        const double value = csv->row[column];
        if (column == csv->time_column || isnan(value) || value == csv->last[column])
            continue;
        csv->last[column] = value;
        for (size_t next = trace->first_tap.items[net_of(csv, column)]; next;
             next = trace->taps.items[next - 1].next) {
            *out = (struct ps_change){trace->time, next - 1, {.bits = value > 0.5}};
            if (trace->taps.items[next - 1].real)
                out->value.real = csv->in_millivolts[column] ? value / 1000 : value;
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

static char separator_of(struct ps_token line)
{
    return (char)(memchr(line.text, '\t', line.length)  ? '\t'
                  : memchr(line.text, ';', line.length) ? ';'
                                                        : ',');
}

// A time that is not in the first column must be headed as one: "secondary" is a signal.
static size_t find_time(struct csv *csv, struct ps_token line)
{
    const char separator = separator_of(line);
    for (size_t column = 0; line.text && column < MOST_COLUMNS; column++) {
        char name[64];
        const struct ps_token cell = take_cell(&line, separator);
        PS_FORMAT(name, "%.*s", (int)PS_MIN(cell.length, sizeof name), cell.text);
        if ((column == 0 || (ps_starts_with(name, "time") && !isalpha((unsigned char)name[4]))) &&
            (csv->unit_ps = time_unit(csv, name)) > 0)
            return column;
    }
    return NO_COLUMN;
}

// Scopes and spreadsheets put titles and settings above the heading, which is the last line with a
// time before the numbers.
static struct ps_token skip_titles(struct csv *csv, struct ps_scanner *scanner)
{
    const char *at = scanner->at;
    for (int rows = 0; rows < MOST_TITLE_ROWS && csv->sample_ps == 0; rows++) {
        const struct ps_token line = line_at(at + strspn(at, "\r\n"));
        at = line.text + line.length;
        if (strchr("0123456789-+.", line.text[strspn(line.text, " \"")]))
            break;
        if (memchr(line.text, separator_of(line), line.length) && find_time(csv, line) != NO_COLUMN)
            scanner->at = line.text;
    }
    return line_at(scanner->at);
}

static bool says_millivolts(const char *heading)
{
    return ps_ends_with(heading, "[mV]") || ps_ends_with(heading, "(mV)") ||
           strcasecmp(heading, "mV") == 0;
}

static bool take_heading(struct csv *csv, struct ps_trace *trace, struct ps_token line,
                         const char *channels, struct ps_error *error)
{
    struct ps_token listed = {*channels ? channels : NULL, strlen(channels)};
    csv->separator = separator_of(line);
    csv->time_column = find_time(csv, line);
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
        csv->in_millivolts[csv->columns] = says_millivolts(name);
        if (csv->columns == csv->time_column)
            continue;
        // sigrok heads a column with its unit, and lists the names in a remark.
        if (listed.text) {
            cell = take_cell(&listed, ',');
            PS_FORMAT(name, "%.*s", (int)PS_MIN(cell.length, sizeof name), cell.text);
        }
        ps_trace_declare(trace, "", name, PS_SIGNAL_BITS, 1, trace->first_tap.count);
        *PS_PUSH(trace->first_tap) = 0;
    }
    return (trace->signals.count && (has_time(csv) || csv->sample_ps > 0)) ||
           ps_scanner_fail(trace->scanner, error,
                           "not a trace: it has no VCD header, and no CSV heading such as \"Time "
                           "[s],scl,sda\". Only gzip and xz are unpacked, and only around text");
}

static void take_units_row(struct csv *csv, struct ps_scanner *scanner)
{
    const struct ps_token line = line_at(scanner->at + strspn(scanner->at, "\r\n"));
    struct ps_token rest = line;
    for (size_t column = 0; has_time(csv) && column < csv->columns && rest.text; column++) {
        const struct ps_token cell = take_cell(&rest, csv->separator);
        const size_t bracket = cell.length > 2 && (*cell.text == '(' || *cell.text == '[');
        char unit[32];
        double seconds;
        PS_FORMAT(unit, "1 %.*s", (int)PS_MIN(cell.length - 2 * bracket, sizeof unit),
                  cell.text + bracket);
        csv->in_millivolts[column] |= says_millivolts(unit + 2);
        if (column == csv->time_column && cell.length &&
            ps_parse_quantity(unit, PS_UNIT_SECONDS, &seconds, &(struct ps_error){""})) {
            csv->unit_ps = round(seconds * 1e12);
            scanner->at = line.text + line.length;
        }
    }
}

// A column of notes has text, and no number, in the first rows.
static void find_text_columns(struct csv *csv, struct ps_trace *trace)
{
    bool has_number[MOST_COLUMNS] = {false};
    const char *at = trace->scanner->at;
    for (int rows = 0; rows < MOST_TITLE_ROWS; rows++) {
        struct ps_token line = line_at(at + strspn(at, "\r\n"));
        at = line.text + line.length;
        for (size_t column = 0;
             column < csv->columns && line.length && (column || !is_remark(line)); column++) {
            double value = NAN;
            const bool number = parse_cell(take_cell(&line, csv->separator), &value);
            has_number[column] |= number && !isnan(value);
            csv->is_text[column] = column != csv->time_column && !has_number[column] &&
                                   (csv->is_text[column] || !number);
        }
    }
    for (size_t column = 0; column < csv->columns; column++) {
        if (csv->is_text[column])
            trace->signals.items[net_of(csv, column)].kind = PS_SIGNAL_TEXT;
    }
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
        for (size_t column = 0; column < csv->columns; column++) {
            if (column != csv->time_column && csv->row[column] != 0 && csv->row[column] != 1 &&
                !isnan(csv->row[column]))
                trace->signals.items[net_of(csv, column)].kind = PS_SIGNAL_REAL;
        }
        const double time = has_time(csv) ? csv->row[csv->time_column] : 0;
        first = isnan(first) ? time : first;
        for (size_t i = 0; i < PS_COUNT(megahertz); i++)
            misfits[i] |= fabs(remainder((time - first) * csv->unit_ps, 1e6 / megahertz[i])) > 1100;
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
    if (!take_heading(csv, trace, skip_titles(csv, trace->scanner), channels, error))
        return false;
    take_units_row(csv, trace->scanner);
    find_text_columns(csv, trace);
    survey_rows(csv, trace);
    return true;
}
