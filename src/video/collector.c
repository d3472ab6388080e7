#include "video/collector.h"

#include "base/text.h"
#include "video/mode.h"

#include <inttypes.h>
#include <string.h>

void ps_collector_begin(struct ps_collector *collector, ps_time time, int width, int bpc)
{
    const struct ps_reference *reference = &collector->reference;
    collector->open = true;
    collector->bpc = bpc;
    collector->rows.count = 0;
    collector->current = (struct ps_frame_record){
        .time = time,
        .number = reference->frame_at ? reference->frame_at(reference->context, time) : 0,
        .width = PS_MIN(width, PS_MAX_ACTIVE)};
}

static ps_pixel comparison_mask(const struct ps_collector *collector)
{
    return ps_depth_mask(collector->bpc) & ps_depth_mask(collector->reference.picture->bpc);
}

static void count_bad(struct ps_collector *collector, struct ps_bad_pixel first, int count)
{
    if (count > 0 && collector->current.bad_pixels == 0)
        collector->current_bad = first;
    collector->current.bad_pixels += (uint64_t)count;
}

static void compare_line(struct ps_collector *collector, ps_time time, const ps_pixel *pixels,
                         const ps_pixel *unknown, int count)
{
    const struct ps_picture *picture = collector->reference.picture;
    const int y = collector->current.height, wanted = y < picture->height ? picture->width : 0;
    const int common = PS_MIN(count, wanted);
    const ps_pixel mask = comparison_mask(collector);
    ps_pixel expected[PS_MAX_ACTIVE];
    if (wanted)
        ps_picture_draw(picture, collector->current.number, y, expected);

    // An unknown bit is taken to be the opposite of the right one.
    ps_pixel worst[PS_MAX_ACTIVE];
    for (int x = 0; unknown && x < common; x++)
        worst[x] = (pixels[x] & ~unknown[x]) | (~expected[x] & unknown[x]);
    pixels = unknown ? worst : pixels;

    int wrong = 0;
    for (int x = 0; x < common; x++)
        wrong += ((pixels[x] ^ expected[x]) & mask) != 0;
    if (wrong) {
        int x = 0;
        while (x + 1 < common && !((pixels[x] ^ expected[x]) & mask))
            x++;
        count_bad(collector,
                  (struct ps_bad_pixel){time, x, y, .expected = expected[x] & mask,
                                        .received = pixels[x] & mask,
                                        .unknown = unknown ? unknown[x] & mask : 0},
                  wrong);
    }
    count_bad(collector,
              (struct ps_bad_pixel){time, common, y, .missing = (count < wanted),
                                    .surplus = (count > wanted)},
              abs(count - wanted));
}

static bool needs_rows(const struct ps_collector *collector)
{
    return collector->keeps_pictures &&
           (!collector->first.pixels ||
            (collector->reference.picture && !collector->difference.pixels));
}

void ps_collector_line(struct ps_collector *collector, ps_time time, const ps_pixel *pixels,
                       int count)
{
    ps_collector_line_with_unknown(collector, time, pixels, NULL, count);
}

void ps_collector_line_with_unknown(struct ps_collector *collector, ps_time time,
                                    const ps_pixel *pixels, const ps_pixel *unknown, int count)
{
    struct ps_frame_record *current = &collector->current;
    if (!collector->open || current->height == PS_MAX_ACTIVE)
        return;
    count = PS_MIN(count, PS_MAX_ACTIVE);
    if (current->height > 0)
        collector->line_pitch = PS_MAX(collector->line_pitch, time - collector->last_line);
    collector->last_line = time;
    if (current->width == 0)
        current->width = PS_MAX(count, 1);
    ps_crc_add(&current->crc, pixels, (size_t)count);
    if (collector->reference.picture)
        compare_line(collector, time, pixels, unknown, count);
    if (needs_rows(collector)) {
        const size_t width = (size_t)current->width, kept = PS_MIN((size_t)count, width);
        ps_pixel *row =
            PS_RESERVE(collector->rows, collector->rows.count + width) + collector->rows.count;
        memcpy(row, pixels, kept * sizeof *row);
        memset(row + kept, 0, (width - kept) * sizeof *row);
        collector->rows.count += width;
    }
    current->height++;
}

static void keep_bad_frame(struct ps_collector *collector, const struct ps_frame *received)
{
    const struct ps_picture *picture = collector->reference.picture;
    const ps_pixel mask = comparison_mask(collector);
    collector->bad_sent = ps_frame_create(picture->width, picture->height, picture->bpc);
    collector->bad_received = ps_frame_centred(received, received->width, received->height);
    collector->difference = ps_frame_create(picture->width, picture->height, 8);
    for (int y = 0; y < picture->height; y++) {
        ps_pixel *sent = ps_frame_row(&collector->bad_sent, y),
                 *row = ps_frame_row(&collector->difference, y);
        ps_picture_draw(picture, collector->current.number, y, sent);
        for (int x = 0; x < picture->width; x++) {
            const bool good = x < received->width && y < received->height &&
                              !((ps_frame_row(received, y)[x] ^ sent[x]) & mask);
            row[x] = good ? sent[x] >> 2 & 0x3F3F3F : 0xFF0000;
        }
    }
}

void ps_collector_end(struct ps_collector *collector)
{
    struct ps_frame_record *current = &collector->current;
    const struct ps_picture *picture = collector->reference.picture;
    const bool whole = collector->open && current->height > 0;
    collector->open = false;
    if (!whole)
        return;
    if (picture && current->height < picture->height)
        count_bad(collector,
                  (struct ps_bad_pixel){collector->last_line, 0, current->height, .missing = true},
                  (picture->height - current->height) * picture->width);
    if (current->bad_pixels && !collector->bad_pixels)
        collector->first_bad = collector->current_bad;
    collector->bad_pixels += current->bad_pixels;
    *PS_PUSH(collector->frames) = *current;

    if (!needs_rows(collector))
        return;
    const struct ps_frame received = {current->width, current->height, collector->bpc,
                                      collector->rows.items};
    if (picture && current->bad_pixels && !collector->difference.pixels)
        keep_bad_frame(collector, &received);
    if (!collector->first.pixels) {
        collector->first = received;
        collector->rows.items = NULL;
        collector->rows.capacity = 0;
    }
}

void ps_collector_abandon(struct ps_collector *collector)
{
    collector->open = false;
}

void ps_collector_judge(const struct ps_collector *collector, const struct ps_pixel_cause *likely,
                        struct ps_journal *journal)
{
    ps_journal_evidence(journal, (collector->frames.count ? PS_EVIDENCE_FRAME : 0U) |
                                     (collector->reference.picture ? PS_EVIDENCE_REFERENCE : 0U));
    ps_journal_judged(journal, PS_RULE_PICTURE_BAD_PIXELS);
    if (!collector->bad_pixels)
        return;
    size_t bad_frames = 0;
    ps_time last_bad = 0;
    for (size_t i = 0; i < collector->frames.count; i++) {
        const struct ps_frame_record *frame = &collector->frames.items[i];
        bad_frames += frame->bad_pixels != 0;
        last_bad = frame->bad_pixels ? frame->time : last_bad;
    }
    const struct ps_bad_pixel *bad = &collector->first_bad;
    char what[80];
    if (bad->missing || bad->surplus)
        PS_FORMAT(what, "is %s", bad->missing ? "missing" : "outside the picture");
    else if (bad->unknown)
        PS_FORMAT(what, "should be %06X, and has x or z in the bits %06X", bad->expected,
                  bad->unknown);
    else
        PS_FORMAT(what, "is %06X for %06X (wrong bits %06X)", bad->received, bad->expected,
                  bad->received ^ bad->expected);
    const enum ps_cause cause = likely ? likely->cause : PS_CAUSE_NONE;
    // The harm came in the first bad pixel's line, or in the next if that one was lost.
    ps_journal_add(journal,
                   PS_FINDING(PICTURE_BAD_PIXELS, PS_ERROR, bad->time, .last_time = last_bad,
                              .within = 2 * collector->line_pitch, .cause = cause,
                              .confidence = cause ? PS_LIKELY : PS_CERTAIN),
                   "%" PRIu64 " bad pixels in %zu of %zu frames; the first, at x=%d y=%d, %s%s%s",
                   collector->bad_pixels, bad_frames, collector->frames.count, bad->x, bad->y, what,
                   cause ? ". " : "", cause ? likely->reason : "");
}

void ps_collector_free(struct ps_collector *collector)
{
    free(collector->frames.items);
    free(collector->rows.items);
    ps_frame_free(&collector->first);
    ps_frame_free(&collector->difference);
    ps_frame_free(&collector->bad_sent);
    ps_frame_free(&collector->bad_received);
}
