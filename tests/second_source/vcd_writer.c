/* Merges tracks by time into a value change dump (IEEE 1364-2005, section 18). */
#include "second_source.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The one-character codes run from '!' to '~'. */
enum { MAX_VARIABLES = 94, BUFFER_BYTES = 1 << 16, STEP_BYTES = 128 * MAX_VARIABLES };

/* A track's next change. */
struct cursor {
    double time_ps;
    const struct ss_track *track;
    int64_t index;
};

struct writer {
    const struct ss_dump *dump;
    FILE *file;
    uint64_t random;
    char values[MAX_VARIABLES][SS_MAX_WIDTH];
    bool changed[MAX_VARIABLES];
    int changes[MAX_VARIABLES], change_count;
    size_t used;
    char buffer[BUFFER_BYTES + STEP_BYTES];
    int cursor_count;
    struct cursor heap[];
};

/* A number from -1 to 1, from Knuth's MMIX generator. */
static double random_share(struct writer *writer)
{
    writer->random = writer->random * 6364136223846793005U + 1442695040888963407U;
    return (double)(int64_t)(writer->random >> 32) / 2147483648.0 - 1;
}

static double time_of(struct writer *writer, const struct ss_track *track, int64_t index)
{
    double time_ps = track->start_ps + (double)index * track->step_ps;
    if (track->spread > 0) {
        /* The integral of a triangle is a chain of parabolas, one for each half of its period. */
        double halves = 2 * fabs(time_ps) / track->spread_period_ps;
        int64_t whole = (int64_t)halves;
        double part = halves - (double)whole;
        time_ps +=
            (whole & 1 ? 0.5 : -0.5) * part * (1 - part) * track->spread * track->spread_period_ps;
    }
    if (track->jitter_ps > 0)
        time_ps += track->jitter_ps * random_share(writer);
    return time_ps + (track->levels[index * track->width] == '0' ? track->fall_delay_ps : 0);
}

static bool comes_before(const struct cursor *a, const struct cursor *b)
{
    return a->time_ps < b->time_ps || (a->time_ps == b->time_ps && a->track < b->track);
}

static void sift_down(struct writer *writer, int place)
{
    struct cursor *heap = writer->heap, moving = heap[place];
    for (int child; (child = 2 * place + 1) < writer->cursor_count; place = child) {
        if (child + 1 < writer->cursor_count && comes_before(&heap[child + 1], &heap[child]))
            child++;
        if (!comes_before(&heap[child], &moving))
            break;
        heap[place] = heap[child];
    }
    heap[place] = moving;
}

/* Applies the earliest change, and moves its track on to the next sample that differs. */
static void take_change(struct writer *writer)
{
    struct cursor *cursor = &writer->heap[0];
    const struct ss_track *track = cursor->track;
    int width = track->width;
    const char *sample = track->levels + cursor->index * width;
    char *value = writer->values[track->variable] + track->position;
    for (int i = 0; i < width; i++)
        value[i] = sample[track->reversed ? width - 1 - i : i];
    if (!writer->changed[track->variable])
        writer->changes[writer->change_count++] = track->variable;
    writer->changed[track->variable] = true;

    const char *next = sample;
    do {
        next += width;
        cursor->index++;
    } while (cursor->index < track->count && *next == *sample &&
             (width == 1 || memcmp(next, sample, (size_t)width) == 0));
    if (cursor->index < track->count)
        cursor->time_ps = time_of(writer, track, cursor->index);
    else
        *cursor = writer->heap[--writer->cursor_count];
    sift_down(writer, 0);
}

static char *put_time(char *out, int64_t tick)
{
    char digits[20];
    size_t first = sizeof digits;
    do {
        unsigned pair = (unsigned)(tick % 100);
        digits[--first] = (char)('0' + pair % 10);
        digits[--first] = (char)('0' + pair / 10);
        tick /= 100;
    } while (tick);
    first += digits[first] == '0';
    *out++ = '#';
    memcpy(out, digits + first, sizeof digits - first);
    out += sizeof digits - first;
    *out++ = '\n';
    return out;
}

static char *put_value(const struct writer *writer, char *out, int index)
{
    const struct ss_variable *variable = &writer->dump->variables[index];
    const char *value = writer->values[index];
    size_t width = (size_t)variable->width;
    if (width == 1) {
        *out++ = *value;
    } else {
        /* A reader extends 0, x and z to the left, and puts zeros before a 1. */
        while (writer->dump->trim && !variable->is_real && width > 1 && value[0] != '1' &&
               (value[1] == value[0] || (value[0] == '0' && value[1] == '1'))) {
            value++;
            width--;
        }
        *out++ = variable->is_real ? 'r' : 'b';
        memcpy(out, value, width);
        out += width;
        *out++ = ' ';
    }
    *out++ = (char)('!' + index);
    *out++ = '\n';
    return out;
}

static void flush(struct writer *writer)
{
    fwrite(writer->buffer, 1, writer->used, writer->file);
    writer->used = 0;
}

static void put_step(struct writer *writer, int64_t tick)
{
    char *out = put_time(writer->buffer + writer->used, tick);
    for (int i = 0; i < writer->change_count; i++) {
        out = put_value(writer, out, writer->changes[i]);
        writer->changed[writer->changes[i]] = false;
    }
    writer->change_count = 0;
    writer->used = (size_t)(out - writer->buffer);
    if (writer->used >= BUFFER_BYTES)
        flush(writer);
}

static int64_t tick_of(const struct ss_dump *dump, double time_ps)
{
    return (int64_t)((time_ps - dump->origin_ps) / dump->unit_ps + 0.5);
}

static void start_tracks(struct writer *writer)
{
    const struct ss_dump *dump = writer->dump;
    for (int i = 0; i < dump->track_count; i++) {
        const struct ss_track *track = &dump->tracks[i];
        /* Spread moves an edge by far less than 1 us, so no earlier sample can be recorded. */
        double skipped = (dump->begin_ps - 1e6 - track->start_ps) / track->step_ps;
        int64_t index = (int64_t)fmin(fmax(skipped, 0), (double)(track->count - 1));
        writer->heap[i] = (struct cursor){time_of(writer, track, index), track, index};
    }
    writer->cursor_count = dump->track_count;
    for (int place = dump->track_count / 2 - 1; place >= 0; place--)
        sift_down(writer, place);
}

static void put_changes(struct writer *writer)
{
    const struct ss_dump *dump = writer->dump;
    int64_t now = tick_of(dump, dump->begin_ps), last = tick_of(dump, dump->end_ps);
    while (writer->cursor_count > 0 && writer->heap[0].time_ps < dump->end_ps) {
        int64_t tick = tick_of(dump, writer->heap[0].time_ps);
        if (tick > now) {
            put_step(writer, now);
            now = tick;
        }
        take_change(writer);
    }
    put_step(writer, now);
    if (last > now)
        put_step(writer, last);
    flush(writer);
}

int ss_write_vcd(const struct ss_dump *dump)
{
    struct writer *writer =
        calloc(1, sizeof *writer + (size_t)dump->track_count * sizeof(struct cursor));
    FILE *file = writer && dump->variable_count <= MAX_VARIABLES ? fopen(dump->path, "w") : NULL;
    if (!file) {
        free(writer);
        return -1;
    }
    writer->dump = dump;
    writer->file = file;
    memset(writer->values, 'x', sizeof writer->values);
    fputs(dump->header, file);
    start_tracks(writer);
    put_changes(writer);
    free(writer);
    bool failed = ferror(file);
    return fclose(file) || failed ? -1 : 0;
}
