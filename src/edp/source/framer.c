#include "edp/source/framer.h"

#include <math.h>
#include <string.h>

enum {
    FRACTION_BITS = 16,
    PACKET_BYTES = 48,
    // BS in either framing, four VB-ID triples and an MSA on one lane, and BE.
    SHORTEST_LINE = 4 + 3 * PS_VBID_COPIES + PS_MSA_BYTES + 3 + 1,
};

void ps_symbol_line_clear(struct ps_symbol_line *line, int lanes, size_t length)
{
    for (int lane = 0; lane < lanes; lane++)
        memset(PS_RESERVE(line->lanes[lane], length), 0, length * sizeof(ps_symbol));
    line->length = length;
    line->reset_at = 0;
}

void ps_framer_start(struct ps_framer *framer, struct ps_edp_link link, struct ps_clock clock,
                     int64_t position)
{
    framer->link = link;
    framer->clock = clock;
    framer->position = position;
    framer->lines = framer->video_line = framer->video_lines = 0;
}

static ps_time time_of(const struct ps_framer *framer, int64_t position)
{
    return ps_clock_edge(&framer->clock, (double)position);
}

static int64_t start_of_line(const struct ps_framer *framer, int64_t line)
{
    const bool late = line % framer->msa.v_total % 2;
    const double pixels =
        (double)line * framer->msa.h_total + (late ? framer->video.line_wobble : 0);
    if (framer->video.synchronous)
        return framer->video_start + llround(pixels * framer->msa.nvid / framer->msa.mvid);
    return ps_clock_index(&framer->clock,
                          time_of(framer, framer->video_start) +
                              ps_from_seconds(pixels / framer->video.mode.clock_hz));
}

// The pixel clocks counted in the last whole period of Nvid link clocks.
static int count_mvid(const struct ps_framer *framer)
{
    const int64_t end = framer->position - framer->position % PS_ASYNC_NVID;
    const double hz = framer->video.mode.clock_hz;
    return (int)(floor(ps_seconds(time_of(framer, end)) * hz) -
                 floor(ps_seconds(time_of(framer, end - PS_ASYNC_NVID)) * hz));
}

static int greatest_common_divisor(int a, int b)
{
    while (b) {
        const int rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

ps_time ps_framer_idle_ends(const struct ps_framer *framer, ps_time earliest)
{
    int64_t position = framer->position;
    while (time_of(framer, position) < earliest)
        position += PS_IDLE_LINE_SYMBOLS;
    return time_of(framer, position);
}

ps_time ps_framer_start_video(struct ps_framer *framer, const struct ps_edp_video *video)
{
    framer->video = *video;
    framer->video_start = framer->position;
    framer->video_line = 0;
    framer->video_lines = INT64_MAX;
    framer->msa = ps_msa_for_mode(&video->mode, video->picture->bpc);
    framer->msa.nvid = PS_ASYNC_NVID;
    if (video->synchronous) {
        const int pixel_khz = (int)lround(video->mode.clock_hz / 1e3),
                  link_khz = framer->link.rate_mbps * 100;
        const int common = greatest_common_divisor(pixel_khz, link_khz);
        framer->msa.mvid = pixel_khz / common;
        framer->msa.nvid = link_khz / common;
        framer->msa.misc0 |= PS_MISC0_SYNCHRONOUS;
    }
    return time_of(framer, framer->position);
}

ps_time ps_framer_stop_video(struct ps_framer *framer, ps_time earliest)
{
    const int v_total = framer->msa.v_total;
    int64_t lines = (framer->video_line + v_total - 1) / v_total * v_total;
    while (time_of(framer, start_of_line(framer, lines)) < earliest)
        lines += v_total;
    framer->video_lines = lines;
    return time_of(framer, start_of_line(framer, lines));
}

struct writer {
    struct ps_symbol_line *line;
    int lanes;
    size_t at;
};

static void put(struct writer *writer, int symbol)
{
    for (int lane = 0; lane < writer->lanes; lane++)
        writer->line->lanes[lane].items[writer->at] = (ps_symbol)symbol;
    writer->at++;
}

// Lane n takes `count` bytes from bytes + n * stride.
static void put_bytes(struct writer *writer, const uint8_t *bytes, size_t stride, size_t count)
{
    for (int lane = 0; lane < writer->lanes; lane++, bytes += stride) {
        ps_symbol *restrict out = writer->line->lanes[lane].items + writer->at;
        for (size_t i = 0; i < count; i++)
            out[i] = bytes[i];
    }
    writer->at += count;
}

static struct writer begin_line(struct ps_framer *framer, struct ps_symbol_line *line,
                                size_t length, int vbid, int mvid)
{
    struct writer writer = {line, framer->link.lanes, 0};
    const bool resets =
        framer->lines++ % (framer->mistakes & PS_RARE_SR ? 4 * PS_BS_PER_SR : PS_BS_PER_SR) == 0;
    ps_symbol_line_clear(line, writer.lanes, length);
    put(&writer, resets ? PS_SR : PS_BS);
    if (framer->link.enhanced != ((framer->mistakes & PS_WRONG_FRAMING) != 0)) {
        put(&writer, PS_BF);
        put(&writer, PS_BF);
        put(&writer, resets ? PS_SR : PS_BS);
    }
    line->reset_at = resets ? writer.at : 0;
    for (int copy = 0; copy < PS_VBID_COPIES / writer.lanes; copy++) {
        put(&writer, vbid | (framer->mistakes & PS_BAD_VBID ? 0x80 : 0));
        put(&writer, (mvid ^ (framer->mistakes & PS_WRONG_MVID ? 0x80 : 0)) & 0xFF);
        put(&writer, 0);
    }
    framer->position += (int64_t)length;
    return writer;
}

static void put_msa(struct writer *writer, const struct ps_msa *msa)
{
    uint8_t bytes[PS_MSA_BYTES];
    const size_t share = PS_MSA_BYTES / (size_t)writer->lanes;
    ps_msa_encode(msa, writer->lanes, bytes);
    put(writer, PS_SS);
    put(writer, PS_SS);
    put_bytes(writer, bytes, share, share);
    put(writer, PS_SE);
}

// It has the length of an InfoFrame, and nothing in it means anything: a panel must only skip it.
static void put_packet(struct writer *writer, size_t limit)
{
    const int share = PACKET_BYTES / writer->lanes;
    if (writer->at + (size_t)share + 2 > limit)
        return;
    put(writer, PS_SS);
    for (int i = 0; i < share; i++)
        put(writer, 0xA5 ^ i);
    put(writer, PS_SE);
}

struct stuffing {
    size_t tu, bytes;
    size_t mean; // data symbols in a transfer unit, in fixed point
};

static size_t bytes_in_units(struct stuffing stuffing, size_t units)
{
    return units * stuffing.mean >> FRACTION_BITS;
}

// The last unit has no fill.
static size_t stuffed_length(struct stuffing stuffing)
{
    const size_t whole_units = ((stuffing.bytes << FRACTION_BITS) - 1) / stuffing.mean;
    return whole_units * stuffing.tu + stuffing.bytes - bytes_in_units(stuffing, whole_units);
}

static struct stuffing plan_stuffing(const struct ps_framer *framer, size_t bytes,
                                     size_t line_length, size_t room)
{
    const size_t tu = (size_t)framer->video.tu_symbols, full = tu << FRACTION_BITS;
    const double line_bytes =
        framer->msa.h_total * 3.0 * framer->video.picture->bpc / 8 / framer->link.lanes;
    struct stuffing stuffing = {
        tu, bytes, (size_t)ceil((double)full * fmin(line_bytes / (double)line_length, 1))};
    if (stuffed_length(stuffing) > room || framer->mistakes & PS_OVERFULL)
        stuffing = (struct stuffing){tu, PS_MIN(bytes, room), full};
    return stuffing;
}

static void put_pixels(struct ps_framer *framer, struct writer *writer, int y)
{
    const struct ps_picture *picture = framer->video.picture;
    const struct ps_packing packing = {picture->width, writer->lanes, picture->bpc};
    const size_t length = writer->line->length;
    const struct stuffing stuffing =
        plan_stuffing(framer, ps_packed_bytes(packing), length, length - writer->at - 1);
    const size_t begin = length - stuffed_length(stuffing) - 1;
    if (framer->video.packets)
        put_packet(writer, begin);

    if (y == 0)
        ps_sent_begin(framer->video.sent,
                      time_of(framer, framer->position - (int64_t)(length - begin)));
    ps_picture_draw(picture, (int64_t)framer->video.sent->frames.count - 1, y, framer->pixels);
    for (int lane = 0; lane < writer->lanes; lane++)
        ps_pack_lane(packing, lane, framer->pixels, framer->bytes[lane]);

    writer->at = begin;
    put(writer, PS_BE);
    for (size_t unit = 1, sent = 0;; unit++) {
        const size_t data = PS_MIN(bytes_in_units(stuffing, unit), stuffing.bytes) - sent;
        put_bytes(writer, framer->bytes[0] + sent, PS_LANE_LINE_BYTES, data);
        sent += data;
        if (sent == stuffing.bytes)
            break;
        const size_t fill = stuffing.tu - data;
        if (fill > 1) {
            put(writer, PS_FS);
            writer->at += fill - 2;
        }
        if (fill > 0)
            put(writer, PS_FE);
    }
    if (y == picture->height - 1)
        ps_sent_complete(framer->video.sent);
}

enum ps_edp_signal ps_framer_next_line(struct ps_framer *framer, struct ps_symbol_line *line)
{
    if (framer->video_line == framer->video_lines) {
        begin_line(framer, line, PS_IDLE_LINE_SYMBOLS, PS_VBID_NO_VIDEO | PS_VBID_VERTICAL_BLANKING,
                   0);
        return PS_SIGNAL_IDLE;
    }
    struct ps_msa *msa = &framer->msa;
    const int in_frame = (int)(framer->video_line % msa->v_total),
              y = in_frame - (msa->v_total - msa->height);
    const int64_t length = start_of_line(framer, ++framer->video_line) - framer->position;
    if (!framer->video.synchronous)
        msa->mvid = count_mvid(framer);

    // A BS describes the line that it ends, so the one before the first pixels still says blanking.
    struct writer writer = begin_line(framer, line, (size_t)PS_MAX(length, SHORTEST_LINE),
                                      y <= 0 ? PS_VBID_VERTICAL_BLANKING : 0, msa->mvid);
    struct ps_msa claimed = *msa;
    claimed.h_total += framer->mistakes & PS_WRONG_MSA ? claimed.h_total / 8 : 0;
    if (in_frame == 0 && !(framer->mistakes & PS_NO_MSA))
        put_msa(&writer, &claimed);
    if (y >= 0)
        put_pixels(framer, &writer, y);
    else if (framer->video.packets)
        put_packet(&writer, line->length);
    return PS_SIGNAL_VIDEO;
}
