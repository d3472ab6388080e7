#include "edp/decode/video_monitor.h"

#include <math.h>
#include <string.h>

// A 3840x2160 frame at 8 bits.
#define MOST_HELD_BYTES ((size_t)25 << 20)
#define LINE_DETAIL (40 * PS_US)

static void deliver_line(struct ps_video_monitor *monitor, const struct ps_packed_line *line)
{
    struct ps_packing packing = {monitor->msa.width, line->lanes, ps_msa_bpc(&monitor->msa)};
    const size_t wanted = ps_packed_bytes(packing);
    if (line->length != wanted) {
        ps_journal_add(
            monitor->journal,
            PS_FINDING(EDP_LINE_LENGTH, PS_ERROR, line->time, .within = LINE_DETAIL,
                       PS_MEASURED((double)line->length, (double)wanted, (double)wanted)),
            "a line carries %zu bytes on each lane; %d pixels at %d bpc need %zu", line->length,
            packing.width, packing.bpc, wanted);
        packing.width =
            PS_MIN(packing.width, (int)line->length * 8 / (3 * packing.bpc) * line->lanes);
    }
    ps_pixel pixels[PS_MAX_ACTIVE];
    for (int lane = 0; lane < line->lanes; lane++)
        ps_unpack_lane(packing, lane, line->bytes[lane], pixels);
    ps_collector_line(monitor->frames, line->time, pixels, packing.width);
}

static void drop_held(struct ps_video_monitor *monitor)
{
    free(monitor->held_bytes.items);
    memset(&monitor->held_bytes, 0, sizeof monitor->held_bytes);
    monitor->held_lines.count = 0;
    monitor->held_whole = false;
}

static void hold_line(struct ps_video_monitor *monitor, const struct ps_packed_line *line)
{
    const size_t offset = monitor->held_bytes.count, size = line->length * (size_t)line->lanes;
    if (offset + size > MOST_HELD_BYTES || monitor->held_lines.count == PS_MAX_ACTIVE)
        return;
    uint8_t *bytes = PS_RESERVE(monitor->held_bytes, offset + size) + offset;
    for (int lane = 0; lane < line->lanes; lane++)
        memcpy(bytes + (size_t)lane * line->length, line->bytes[lane], line->length);
    monitor->held_bytes.count += size;
    monitor->held_lanes = line->lanes;
    *PS_PUSH(monitor->held_lines) = (struct ps_held_line){line->time, offset, line->length};
}

// Some sources send their first MSA only after their first frame.
static void deliver_held_frame(struct ps_video_monitor *monitor)
{
    const struct ps_held_line *held = monitor->held_lines.items;
    ps_collector_begin(monitor->frames, held->time, monitor->msa.width, ps_msa_bpc(&monitor->msa));
    for (; held < monitor->held_lines.items + monitor->held_lines.count; held++) {
        struct ps_packed_line line = {
            .time = held->time, .lanes = monitor->held_lanes, .length = held->length};
        for (int lane = 0; lane < line.lanes; lane++)
            line.bytes[lane] =
                monitor->held_bytes.items + held->offset + (size_t)lane * held->length;
        deliver_line(monitor, &line);
    }
    ps_collector_end(monitor->frames);
}

void ps_video_line(struct ps_video_monitor *monitor, const struct ps_packed_line *line)
{
    if (monitor->after_gap) {
        monitor->after_gap = false;
        monitor->in_frame = true;
        monitor->active_lines = 0;
        drop_held(monitor);
        if (!monitor->run_start.set)
            ps_journal_timeline(monitor->journal, line->time, LINE_DETAIL, "first pixels");
        if (monitor->msa_valid && ps_msa_displayable(&monitor->msa))
            ps_collector_begin(monitor->frames, line->time, monitor->msa.width,
                               ps_msa_bpc(&monitor->msa));
    }
    if (!monitor->in_frame)
        return;
    monitor->active_lines++;
    if (!monitor->msa_valid)
        hold_line(monitor, line);
    else if (ps_msa_displayable(&monitor->msa))
        deliver_line(monitor, line);
}

// BS wanders by a few symbols as the two clocks beat, and by more as the link clock is spread.
static void measure_line(struct ps_video_monitor *monitor, const struct ps_line_mark *now)
{
    const int64_t symbols = monitor->in_frame && monitor->active_lines > 1
                                ? now->position - monitor->last_line.position
                                : 0;
    if (symbols)
        ps_judge_steady(monitor->journal, now->time, "line's length in link clocks",
                        monitor->line_symbols, symbols, 8 + symbols / 180);
    monitor->line_symbols = symbols;
    monitor->last_line = *now;
}

static void end_frame(struct ps_video_monitor *monitor, const struct ps_line_mark *now)
{
    const double lines = (double)(now->line - monitor->run_start.line);
    monitor->in_frame = false;
    monitor->held_whole = monitor->held_lines.count == (size_t)monitor->active_lines;
    ps_collector_end(monitor->frames);
    monitor->measured.time = monitor->run_start.time;
    monitor->measured.v_active = monitor->active_lines;
    if (lines > 0) {
        monitor->measured.line_seconds = ps_seconds(now->time - monitor->run_start.time) / lines;
        monitor->measured.line_symbols =
            (double)(now->position - monitor->run_start.position) / lines;
    }
}

void ps_video_blanking(struct ps_video_monitor *monitor, ps_time time, int64_t position,
                       bool vertical)
{
    const struct ps_line_mark now = {true, ++monitor->line, position, time};
    measure_line(monitor, &now);
    if (monitor->in_frame && monitor->active_lines == 1) {
        if (monitor->frame_start.line > monitor->run_start.line && monitor->frame_start.set)
            ps_judge_steady(monitor->journal, time, "number of lines in a frame",
                            monitor->measured.v_total, now.line - monitor->frame_start.line, 0);
        if (monitor->frame_start.set)
            monitor->measured.v_total = (int)(now.line - monitor->frame_start.line);
        else
            monitor->run_start = now;
        monitor->frame_start = now;
    }
    if (vertical && monitor->in_frame)
        end_frame(monitor, &now);
    monitor->after_gap = vertical || monitor->after_gap;
}

static void judge_msa(struct ps_video_monitor *monitor, ps_time time, int lanes, double symbol_hz)
{
    const struct ps_msa *msa = &monitor->msa;
    const int bpc = ps_msa_bpc(msa);
    if (!ps_msa_displayable(msa)) {
        PS_RAISE(monitor->journal, EDP_FORMAT, PS_ERROR, time,
                 "the MSA describes %dx%d %s at %d bpc; a panel takes RGB at 6 or 8 bpc, up to %d "
                 "pixels wide",
                 msa->width, msa->height, ps_msa_format(msa), bpc, PS_MAX_ACTIVE);
        return;
    }
    if (monitor->most_bpc && bpc > monitor->most_bpc)
        ps_journal_add(
            monitor->journal,
            PS_FINDING(EDP_FORMAT, PS_ERROR, time, PS_MEASURED(bpc, NAN, monitor->most_bpc)),
            "the stream has %d bpc, and the panel takes only %d", bpc, monitor->most_bpc);

    const double pixel_hz = msa->nvid ? symbol_hz * msa->mvid / msa->nvid : 0;
    const double needed = pixel_hz * 3 * bpc, available = symbol_hz * 8 * lanes;
    if (needed > available)
        ps_journal_add(
            monitor->journal,
            PS_FINDING(EDP_BANDWIDTH, PS_ERROR, time, PS_MEASURED(needed, NAN, available)),
            "%.1f MHz at %d bpc needs %.2f Gb/s, and %d lane%s at %.2f Gb/s can carry %.2f Gb/s%s",
            pixel_hz / 1e6, bpc, needed / 1e9, lanes, lanes == 1 ? "" : "s", symbol_hz / 1e8,
            available / 1e9, bpc == 8 && needed * 6 / 8 <= available ? "; 6 bpc would fit" : "");
}

// The MSA has no parity. The first of a stream is believed, and after that a change must come
// twice.
void ps_video_msa(struct ps_video_monitor *monitor, ps_time time, const struct ps_msa *msa,
                  int lanes, double symbol_hz)
{
    const bool believed = !monitor->msa_valid || !ps_msa_displayable(&monitor->msa) ||
                          ps_msa_same_video(msa, &monitor->last_msa);
    const bool news = !monitor->msa_valid || !ps_msa_same_video(msa, &monitor->msa);
    monitor->last_msa = *msa;
    if (!believed || !news)
        return;
    monitor->msa = *msa;
    monitor->msa_time = time;
    monitor->msa_valid = monitor->msa_seen = true;
    ps_journal_timeline(monitor->journal, time, LINE_DETAIL / 8, "MSA: %dx%d in %dx%d, %s, %d bpc",
                        msa->width, msa->height, msa->h_total, msa->v_total, ps_msa_format(msa),
                        ps_msa_bpc(msa));
    judge_msa(monitor, time, lanes, symbol_hz);
    if (monitor->held_whole && ps_msa_displayable(msa))
        deliver_held_frame(monitor);
    drop_held(monitor);
}

void ps_video_interrupt(struct ps_video_monitor *monitor)
{
    ps_collector_abandon(monitor->frames);
    drop_held(monitor);
    monitor->msa_valid = monitor->after_gap = monitor->in_frame = false;
    monitor->run_start.set = monitor->frame_start.set = false;
}

struct ps_timing ps_video_timing(const struct ps_video_monitor *monitor, double symbol_hz)
{
    const struct ps_msa *msa = &monitor->msa;
    const struct ps_measured *measured = &monitor->measured;
    if (!monitor->msa_seen || msa->nvid == 0)
        return (struct ps_timing){0};
    const double ratio = (double)msa->mvid / msa->nvid;
    struct ps_timing timing = {
        .time = monitor->msa_time,
        .pixel_clock_hz = symbol_hz * ratio,
        .h_active = msa->width,
        .h_total = msa->h_total,
        .v_active = measured->v_active ? measured->v_active : msa->height,
        .v_total = measured->v_total ? measured->v_total : msa->v_total,
    };
    // The link carries no pixel clock. A line's length in pixels is known only as well as Mvid, so
    // the MSA's figure stands while it agrees; the line rate then gives the clock far more exactly.
    if (measured->line_seconds > 0) {
        const double pixels = fmin(measured->line_symbols * ratio, 1e9);
        if (fabs(pixels - msa->h_total) > 0.01 * pixels)
            timing.h_total = (int)lround(pixels);
        timing.pixel_clock_hz = timing.h_total / measured->line_seconds;
    }
    timing.pixel_clock_hz = round(timing.pixel_clock_hz / 1e3) * 1e3;
    return timing;
}

void ps_video_monitor_free(struct ps_video_monitor *monitor)
{
    free(monitor->held_bytes.items);
    free(monitor->held_lines.items);
}
