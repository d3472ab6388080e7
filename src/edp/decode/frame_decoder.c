#include "edp/decode/frame_decoder.h"

#include <math.h>
#include <string.h>

// A 3840x2160 frame at 8 bits.
#define MOST_HELD_BYTES ((size_t)25 << 20)

static bool collects(const struct ps_frame_decoder *decoder)
{
    return decoder->msa_valid && !decoder->muted && ps_msa_displayable(&decoder->msa);
}

// A sink counts pixels up to the MSA's width and drops the rest. So a source may pad a line with
// zeros to the end of its group of four pixels, or of its word of four bytes.
static bool is_only_padded(const struct ps_stream_line *line, struct ps_packing packing)
{
    const size_t wanted = ps_packed_bytes(packing), group = packing.bpc == 6 ? 9 : 1;
    const size_t whole_groups = (wanted + group - 1) / group * group;
    if (line->length != whole_groups && line->length != (wanted + 1) / 2 * 2 &&
        line->length != (wanted + 3) / 4 * 4)
        return false;
    for (int lane = 0; lane < packing.lanes; lane++) {
        for (size_t i = wanted; i < line->length; i++) {
            if (line->bytes[lane][i])
                return false;
        }
    }
    return true;
}

static void count_misfit(struct ps_stream_frame *frame, ps_time time,
                         const struct ps_stream_line *line)
{
    if (frame->misfits++ == 0) {
        frame->misfit_time = time;
        frame->misfit_end = line->end;
        frame->misfit_length = line->length;
        frame->misfits_alike = true;
    }
    frame->misfits_alike &= line->length == frame->misfit_length;
}

static void deliver_line(struct ps_frame_decoder *decoder, struct ps_stream_frame *frame,
                         ps_time time, const struct ps_stream_line *line)
{
    struct ps_packing packing = {decoder->msa.width, line->lanes, ps_msa_bpc(&decoder->msa)};
    frame->wanted_length = ps_packed_bytes(packing);
    const bool fits = line->length == frame->wanted_length || is_only_padded(line, packing);
    decoder->fitting_lines += fits;
    if (!fits && !line->damaged)
        count_misfit(frame, time, line);
    if (!fits)
        packing.width =
            PS_MIN(packing.width, (int)line->length * 8 / (3 * packing.bpc) * line->lanes);
    ps_pixel pixels[PS_MAX_ACTIVE];
    for (int lane = 0; lane < line->lanes; lane++)
        ps_unpack_lane(packing, lane, line->bytes[lane], pixels);
    ps_collector_line(decoder->frames, time, pixels, packing.width);
}

static void drop_held(struct ps_frame_decoder *decoder)
{
    free(decoder->held_bytes.items);
    memset(&decoder->held_bytes, 0, sizeof decoder->held_bytes);
    decoder->held_lines.count = 0;
    decoder->held_frame.lines = 0;
}

static void hold_line(struct ps_frame_decoder *decoder, ps_time time,
                      const struct ps_stream_line *line)
{
    const size_t offset = decoder->held_bytes.count, size = line->length * (size_t)line->lanes;
    if (offset + size > MOST_HELD_BYTES || decoder->held_lines.count == PS_MAX_ACTIVE)
        return;
    uint8_t *bytes = PS_RESERVE(decoder->held_bytes, offset + size) + offset;
    for (int lane = 0; lane < line->lanes; lane++)
        memcpy(bytes + (size_t)lane * line->length, line->bytes[lane], line->length);
    decoder->held_bytes.count += size;
    *PS_PUSH(decoder->held_lines) =
        (struct ps_held_line){time, line->end, offset, line->length, line->lanes, line->damaged};
}

// A source may start or stop its video in mid-frame, and a capture may too. Such a frame is whole
// only if it has all the lines that the MSA gives.
static bool is_whole(const struct ps_frame_decoder *decoder, int lines, bool both_ends_seen)
{
    return both_ends_seen || (decoder->msa_valid && lines >= decoder->msa.height);
}

static void keep_measurements(struct ps_frame_decoder *decoder, const struct ps_stream_frame *frame)
{
    struct ps_measured_video *measured = &decoder->measured;
    // A frame that agrees with the MSA speaks for the video better than an odd one.
    if (frame->whole && !frame->damaged && measured->v_active != decoder->msa.height)
        measured->v_active = frame->lines;
    if (frame->v_total && !frame->damaged && measured->v_total != decoder->msa.v_total)
        measured->v_total = frame->v_total;
}

static void close_frame(struct ps_frame_decoder *decoder, ps_time time,
                        struct ps_stream_frame *frame)
{
    frame->msa = decoder->msa_valid ? &decoder->msa : NULL;
    frame->misfits_alike &= decoder->fitting_lines == 0;
    if (frame->whole)
        ps_collector_end(decoder->frames);
    else
        ps_collector_abandon(decoder->frames);
    if (frame->msa)
        keep_measurements(decoder, frame);
    PS_EDP_EMIT(decoder->sink, FRAME, time, .frame = frame);
}

// Some sources send their first MSA only after their first frame.
static void deliver_held_frame(struct ps_frame_decoder *decoder, int lanes)
{
    struct ps_stream_frame frame = decoder->held_frame;
    const struct ps_held_line *held = decoder->held_lines.items;
    ps_time end = held->end;
    frame.late = true;
    frame.whole = is_whole(decoder, frame.lines, frame.whole);
    decoder->fitting_lines = 0;
    decoder->previous_lines = frame.whole ? frame.lines : 0;
    ps_collector_begin(decoder->frames, held->time, decoder->msa.width, ps_msa_bpc(&decoder->msa));
    for (; held < decoder->held_lines.items + decoder->held_lines.count; held++) {
        struct ps_stream_line line = {.end = end = held->end,
                                      .lanes = PS_MIN(held->lanes, lanes),
                                      .length = held->length,
                                      .damaged = held->damaged};
        for (int lane = 0; lane < line.lanes; lane++)
            line.bytes[lane] =
                decoder->held_bytes.items + held->offset + (size_t)lane * held->length;
        deliver_line(decoder, &frame, held->time, &line);
    }
    close_frame(decoder, end, &frame);
}

static void begin_frame(struct ps_frame_decoder *decoder, ps_time time)
{
    decoder->frame = (struct ps_stream_frame){.start = time, .damaged = decoder->damaged_gap};
    decoder->in_frame = true;
    decoder->start_seen = decoder->after_gap;
    decoder->fitting_lines = 0;
    decoder->blank_lines =
        decoder->last_line.set
            ? (int)PS_MIN(decoder->blankings - decoder->last_line.number, INT16_MAX)
            : -1;
    drop_held(decoder);
    if (collects(decoder))
        ps_collector_begin(decoder->frames, time, decoder->msa.width, ps_msa_bpc(&decoder->msa));
}

static void end_frame(struct ps_frame_decoder *decoder, ps_time time, bool end_seen)
{
    struct ps_stream_frame *frame = &decoder->frame;
    frame->whole = is_whole(decoder, frame->lines, decoder->start_seen && end_seen);
    const int active = frame->whole ? frame->lines : decoder->previous_lines;
    frame->v_total = active && decoder->blank_lines >= 0 ? active + decoder->blank_lines : 0;
    decoder->previous_lines = frame->whole && !frame->damaged ? frame->lines : 0;
    decoder->in_frame = decoder->damaged_gap = false;
    if (decoder->held_lines.count == (size_t)frame->lines)
        decoder->held_frame = *frame;
    close_frame(decoder, time, frame);
}

// A few lines give their length only to some symbols. Whole frames give it far more exactly, if
// their blank lines are as long as the active ones.
static void measure_run(struct ps_frame_decoder *decoder, struct ps_line_mark now)
{
    struct ps_measured_video *measured = &decoder->measured;
    const struct ps_line_mark *start = &decoder->run_start;
    const double lines = (double)(now.number - start->number),
                 span = (double)(now.position - start->position);
    if (span <= measured->span_symbols || measured->line_symbols <= 0)
        return;
    const double doubt =
        (double)ps_line_wander((int64_t)measured->line_symbols) / measured->span_symbols;
    if (fabs(span / lines / measured->line_symbols - 1) > doubt)
        return;
    measured->line_seconds = ps_seconds(now.time - start->time) / lines;
    measured->over_frames = true;
}

static void measure_line(struct ps_frame_decoder *decoder, struct ps_line_mark now,
                         struct ps_stream_line *line)
{
    const struct ps_line_mark *last = &decoder->last_line, *start = &decoder->span_start;
    const bool follows = last->set && now.number == last->number + 1 && decoder->frame.lines > 0;
    line->previous_period = decoder->period;
    line->period = follows && !line->damaged ? now.position - last->position : 0;
    decoder->period = line->period;
    const bool unsteady =
        line->period && line->previous_period &&
        llabs(line->period - line->previous_period) > ps_line_wander(line->period);
    // A mean is taken only over lines in a row, since a source may space its blank lines otherwise.
    if (!line->period || unsteady)
        decoder->span_start = now;
    if (!last->set || line->damaged || unsteady)
        decoder->run_start = now;
    decoder->last_line = now;
    const double lines = (double)(now.number - start->number),
                 span = (double)(now.position - start->position);
    if (span > decoder->frame.span_symbols) {
        decoder->frame.span_symbols = span;
        decoder->frame.line_symbols = span / lines;
    }
    if (span > decoder->measured.span_symbols) {
        decoder->measured.span_symbols = span;
        decoder->measured.line_symbols = span / lines;
        if (!decoder->measured.over_frames)
            decoder->measured.line_seconds = ps_seconds(now.time - start->time) / lines;
    }
    if (decoder->frame.lines == 0)
        measure_run(decoder, now);
}

void ps_frames_line(struct ps_frame_decoder *decoder, ps_time time, int64_t position,
                    struct ps_stream_line *line)
{
    struct ps_stream_frame *frame = &decoder->frame;
    line->y = -1;
    if (!line->muted) {
        if (!decoder->in_frame)
            begin_frame(decoder, time);
        measure_line(decoder,
                     (struct ps_line_mark){true, decoder->blankings + 1, position, line->end},
                     line);
        line->y = decoder->start_seen ? frame->lines : -1;
        frame->lines += frame->lines < INT32_MAX;
        frame->damaged |= line->damaged;
        if (!decoder->msa_valid)
            hold_line(decoder, time, line);
        else if (collects(decoder))
            deliver_line(decoder, frame, time, line);
    }
    PS_EDP_EMIT(decoder->sink, LINE, time, .line = line);
    if (!line->muted && decoder->msa_valid && decoder->msa.v_total > decoder->msa.height &&
        frame->lines == 2 * decoder->msa.height) {
        struct ps_stream_frame endless = *frame;
        endless.endless = true;
        endless.msa = &decoder->msa;
        PS_EDP_EMIT(decoder->sink, FRAME, time, .frame = &endless);
    }
}

void ps_frames_blanking(struct ps_frame_decoder *decoder, ps_time time,
                        const struct ps_blanking *blanking)
{
    const bool vertical = blanking->vbid & PS_VBID_VERTICAL_BLANKING,
               idle = blanking->vbid & PS_VBID_NO_VIDEO;
    decoder->blankings++;
    decoder->frame.damaged |= blanking->damaged;
    // Errors close ahead may hide that the source went idle here, just before it stopped.
    if (decoder->in_frame && (vertical || idle))
        end_frame(decoder, time, !idle && !blanking->damaged);
    decoder->damaged_gap |= blanking->damaged;
    decoder->after_gap = !idle && (vertical || decoder->after_gap);
    if (idle && decoder->last_line.set)
        ps_frames_interrupt(decoder, time);
}

// The MSA has no parity. The first of a stream is believed, and while video runs a change must come
// twice.
void ps_frames_msa(struct ps_frame_decoder *decoder, ps_time time, struct ps_msa_arrival arrival)
{
    const struct ps_msa *msa = arrival.msa;
    if (msa && !arrival.damaged) {
        const bool believed = !decoder->msa_valid || !decoder->last_line.set ||
                              !ps_msa_displayable(&decoder->msa) ||
                              ps_msa_same_video(msa, &decoder->last_msa);
        arrival.adopted =
            believed && (!decoder->msa_valid || !ps_msa_same_video(msa, &decoder->msa));
        decoder->last_msa = *msa;
    }
    if (msa && arrival.adopted) {
        const bool as_before = decoder->msa_seen && ps_msa_same_video(msa, &decoder->msa);
        if (decoder->msa_seen && !as_before)
            decoder->measured = (struct ps_measured_video){0};
        decoder->msa = *msa;
        decoder->msa_time = as_before ? decoder->msa_time : time;
        decoder->msa_valid = decoder->msa_seen = true;
    } else if (msa && !arrival.damaged && ps_msa_same_video(msa, &decoder->msa)) {
        decoder->msa.mvid = msa->mvid;
    }
    PS_EDP_EMIT(decoder->sink, MSA, time, .msa = arrival);
    if (arrival.adopted && decoder->held_frame.lines && collects(decoder))
        deliver_held_frame(decoder, arrival.lanes);
    if (arrival.adopted)
        drop_held(decoder);
}

void ps_frames_interrupt(struct ps_frame_decoder *decoder, ps_time time)
{
    if (decoder->in_frame)
        end_frame(decoder, time, false);
    drop_held(decoder);
    decoder->msa_valid = decoder->after_gap = decoder->last_line.set = false;
    decoder->previous_lines = 0;
    decoder->period = 0;
    PS_EDP_EMIT(decoder->sink, STREAM_END, time, .on = false);
}

struct ps_timing ps_frames_timing(const struct ps_frame_decoder *decoder, double symbol_hz)
{
    const struct ps_msa *msa = &decoder->msa;
    const struct ps_measured_video *measured = &decoder->measured;
    if (!decoder->msa_seen || msa->nvid == 0)
        return (struct ps_timing){0};
    const double ratio = (double)msa->mvid / msa->nvid;
    struct ps_timing timing = {
        .time = decoder->msa_time,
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
        if (ps_mvid_contradicts(msa, measured->line_symbols, measured->span_symbols))
            timing.h_total = (int)lround(pixels);
        timing.pixel_clock_hz = timing.h_total / measured->line_seconds;
    }
    timing.pixel_clock_hz = round(timing.pixel_clock_hz / 1e3) * 1e3;
    return timing;
}

void ps_frame_decoder_free(struct ps_frame_decoder *decoder)
{
    free(decoder->held_bytes.items);
    free(decoder->held_lines.items);
}
