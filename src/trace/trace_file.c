#include "trace/trace_file.h"

#include "trace/csv_reader.h"
#include "trace/scanner.h"
#include "trace/vcd_reader.h"

#include <string.h>

static bool read_header(struct ps_trace *trace, struct ps_error *error)
{
    const struct ps_scanner *scanner = trace->scanner;
    ps_scanner_start(trace->scanner, trace->input, trace->path);
    trace->resolution = 1;
    // sigrok-cli may put a line of its own in front of either format.
    const char *text = scanner->at;
    if (strncmp(text, "META ", 5) == 0)
        text += strcspn(text, "\n");
    text += strspn(text, " \t\r\n");
    if (*text != '$' && text != scanner->end)
        return ps_csv_open(trace, error);
    trace->scanner->at = text;
    return ps_vcd_open(trace, error);
}

static void forget_header(struct ps_trace *trace)
{
    if (trace->reader)
        trace->close(trace->reader);
    for (size_t i = 0; i < trace->signals.count; i++)
        free(trace->signals.items[i].name);
    trace->reader = NULL;
    trace->signals.count = trace->taps.count = trace->first_tap.count = 0;
    trace->time = 0;
    trace->truncated = false;
}

struct ps_trace *ps_trace_open(const char *path, struct ps_error *error)
{
    struct ps_trace *trace = PS_NEW(struct ps_trace);
    trace->path = ps_duplicate(path);
    trace->scanner = PS_NEW(struct ps_scanner);
    trace->input = ps_input_open(path, error);
    if (trace->input && read_header(trace, error))
        return trace;
    ps_trace_close(trace);
    return NULL;
}

bool ps_trace_rewind(struct ps_trace *trace, struct ps_error *error)
{
    const size_t signals = trace->signals.count;
    forget_header(trace);
    return ps_input_rewind(trace->input, error) && read_header(trace, error) &&
           (trace->signals.count == signals ||
            ps_fail(error, "%s: the file changed while it was being read", trace->path));
}

void ps_trace_close(struct ps_trace *trace)
{
    if (!trace)
        return;
    forget_header(trace);
    ps_input_close(trace->input);
    free(trace->scanner);
    free(trace->signals.items);
    free(trace->taps.items);
    free(trace->first_tap.items);
    free(trace->path);
    free(trace);
}
