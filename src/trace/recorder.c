#include "trace/recorder.h"

#include "base/output_file.h"
#include "base/text.h"

#include <assert.h>
#include <math.h>
#include <string.h>

struct pending {
    ps_time time;
    size_t variable;
    struct ps_value value;
    char *text; // owned
};

struct queue {
    PS_LIST(struct pending) changes;
    size_t next; // those before it are written
};

struct column {
    size_t place; // in the VCD, where variables are ordered by scope
    bool fingerprinted, written;
    struct ps_value value;
};

struct ps_recorder {
    struct ps_path folder;
    struct ps_output output;
    struct ps_vcd_writer writer;
    struct ps_gtkw_layout layout;
    bool urgent[PS_GTKW_MARKERS];
    struct column columns[PS_VCD_MOST_VARIABLES];
    // Values come in floods but nearly in order, and texts may come late. Apart, both sort cheaply.
    struct queue values, texts;
    bool started;
    uint64_t fingerprint;
};

struct ps_recorder *ps_recorder_create(const char *folder, struct ps_error *error)
{
    struct ps_recorder *recorder = PS_NEW(struct ps_recorder);
    PS_FORMAT(recorder->folder.text, "%s", folder);
    if (ps_output_open(&recorder->output, ps_path_in(folder, "trace.vcd").text, error))
        return recorder;
    free(recorder);
    return NULL;
}

size_t ps_recorder_declare(struct ps_recorder *recorder, const char *group,
                           struct ps_vcd_variable variable)
{
    assert(!recorder->started && recorder->layout.rows.count < PS_VCD_MOST_VARIABLES);
    *PS_PUSH(recorder->layout.rows) = (struct ps_gtkw_row){group, variable};
    const size_t number = recorder->layout.rows.count - 1;
    recorder->columns[number].fingerprinted = strcmp(variable.scope, "connector") == 0;
    return number;
}

static void enqueue(struct queue *queue, struct pending change)
{
    if (queue->changes.count == queue->changes.capacity)
        PS_RESERVE(queue->changes, queue->changes.count + 1);
    struct pending *place = &queue->changes.items[queue->changes.count++];
    for (; place > queue->changes.items + queue->next && place[-1].time > change.time; place--)
        *place = place[-1];
    *place = change;
}

void ps_recorder_value(struct ps_recorder *recorder, size_t variable, ps_time time,
                       struct ps_value value)
{
    enqueue(&recorder->values, (struct pending){time, variable, value, NULL});
}

void ps_recorder_text(struct ps_recorder *recorder, size_t variable, ps_time time, const char *text)
{
    enqueue(&recorder->texts, (struct pending){time, variable, .text = ps_duplicate(text)});
}

void ps_recorder_mark(struct ps_recorder *recorder, ps_time time, const char *name, bool urgent)
{
    struct ps_gtkw_layout *layout = &recorder->layout;
    size_t slot = layout->marker_count;
    // Names of markers this close would be drawn over each other in any but the closest view.
    if (slot && !urgent && llabs(time - layout->markers[slot - 1].time) < 10 * PS_US) {
        PS_APPEND(layout->markers[slot - 1].name, "; %s", name);
        return;
    }
    if (slot < PS_GTKW_MARKERS) {
        layout->marker_count++;
    } else {
        while (urgent && slot > 0 && recorder->urgent[slot - 1])
            slot--;
        if (!urgent || slot-- == 0)
            return;
    }
    recorder->urgent[slot] = urgent;
    layout->markers[slot].time = time;
    PS_FORMAT(layout->markers[slot].name, "%s", name);
    ps_make_printable(layout->markers[slot].name);
}

uint64_t ps_recorder_fingerprint(const struct ps_recorder *recorder)
{
    return recorder->fingerprint;
}

static void write_change(struct ps_recorder *recorder, struct pending change)
{
    const struct ps_vcd_variable *variable = &recorder->layout.rows.items[change.variable].variable;
    struct column *column = &recorder->columns[change.variable];
    struct ps_vcd_writer *writer = &recorder->writer;
    if (variable->kind == PS_SIGNAL_REAL)
        change.value.real = round(change.value.real * 1e6) / 1e6; // so that it reads back exactly
    if (!change.text && column->written && change.value.bits == column->value.bits &&
        change.value.unknown == column->value.unknown)
        return;
    column->written = true;
    column->value = change.value;

    ps_vcd_write_time(writer, PS_MAX(change.time, PS_MAX(writer->time, 0)));
    if (variable->kind == PS_SIGNAL_TEXT)
        ps_vcd_write_text(writer, column->place, change.text ? change.text : "");
    else if (variable->kind == PS_SIGNAL_REAL)
        ps_vcd_write_real(writer, column->place, change.value.real);
    else
        ps_vcd_write_bits(writer, column->place, variable->width, change.value);
    if (column->fingerprinted)
        recorder->fingerprint += ps_change_fingerprint(variable->name, writer->time, change.value);
    free(change.text);
}

static bool starts_at_zero(const struct queue *queue, size_t variable)
{
    for (size_t i = 0; i < queue->changes.count && queue->changes.items[i].time <= 0; i++) {
        if (queue->changes.items[i].variable == variable)
            return true;
    }
    return false;
}

static void start(struct ps_recorder *recorder)
{
    const struct ps_gtkw_row *rows = recorder->layout.rows.items;
    const size_t count = recorder->layout.rows.count;
    struct ps_vcd_variable by_scope[PS_VCD_MOST_VARIABLES] = {0};
    for (size_t i = 0; i < count; i++) {
        size_t place = 0;
        for (size_t other = 0; other < count; other++) {
            const int order = strcmp(rows[other].variable.scope, rows[i].variable.scope);
            place += order < 0 || (order == 0 && other < i);
        }
        recorder->columns[i].place = place;
        by_scope[place] = rows[i].variable;
    }
    ps_vcd_write_header(&recorder->writer, recorder->output.file, by_scope, count);
    for (size_t i = 0; i < count; i++) {
        const uint64_t unknown =
            rows[i].variable.kind == PS_SIGNAL_BITS ? ps_low_bits(rows[i].variable.width) : 0;
        if (!starts_at_zero(&recorder->values, i) && !starts_at_zero(&recorder->texts, i))
            write_change(recorder, (struct pending){.variable = i, .value.unknown = unknown});
    }
    recorder->started = true;
}

static ps_time next_time(const struct queue *queue)
{
    return queue->next < queue->changes.count ? queue->changes.items[queue->next].time : PS_NEVER;
}

static void drop_written(struct queue *queue)
{
    if (queue->next == 0 || queue->next < queue->changes.count / 2)
        return;
    queue->changes.count -= queue->next;
    memmove(queue->changes.items, queue->changes.items + queue->next,
            queue->changes.count * sizeof(struct pending));
    queue->next = 0;
}

void ps_recorder_flush(struct ps_recorder *recorder, ps_time time)
{
    if (time <= 0)
        return;
    if (!recorder->started)
        start(recorder);
    for (;;) {
        struct queue *queue = next_time(&recorder->texts) < next_time(&recorder->values)
                                  ? &recorder->texts
                                  : &recorder->values;
        if (next_time(queue) >= time)
            break;
        write_change(recorder, queue->changes.items[queue->next++]);
    }
    drop_written(&recorder->values);
    drop_written(&recorder->texts);
}

bool ps_recorder_commit(struct ps_recorder *recorder, ps_time end, ps_time view_from,
                        ps_time view_to, struct ps_error *error)
{
    ps_recorder_flush(recorder, PS_NEVER);
    ps_vcd_write_time(&recorder->writer, PS_MAX(end, recorder->writer.time));
    ps_vcd_flush(&recorder->writer);
    recorder->layout.view_from = view_from;
    recorder->layout.view_to = view_to;
    return ps_output_commit(&recorder->output, error) &&
           ps_gtkw_write(&recorder->layout, "trace.vcd",
                         ps_path_in(recorder->folder.text, "trace.gtkw").text, error);
}

void ps_recorder_destroy(struct ps_recorder *recorder)
{
    if (!recorder)
        return;
    ps_output_discard(&recorder->output);
    for (size_t i = recorder->texts.next; i < recorder->texts.changes.count; i++)
        free(recorder->texts.changes.items[i].text);
    free(recorder->values.changes.items);
    free(recorder->texts.changes.items);
    free(recorder->layout.rows.items);
    free(recorder);
}
