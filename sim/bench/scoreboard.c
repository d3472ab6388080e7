#include "bench/scoreboard.h"

// The two see a frame begin within their pipelines' latencies, and the time of a first pixel, of
// each other.
#define SAME_FRAME (50 * PS_US)
// A receiver that believed a damaged MSA needs to see the right one twice.
#define SETTLING_FRAMES 2

void ps_score_missing(const struct ps_sent_frames *sent, const struct ps_collector *received,
                      const struct ps_spans *excused, ps_time end, struct ps_journal *journal)
{
    size_t whole = 0, missing = 0, next = 0;
    ps_time first_missing = 0, frame_after = end;
    for (size_t number = 0; number < sent->frames.count; number++) {
        while (next < received->frames.count &&
               received->frames.items[next].number < (int64_t)number)
            next++;
        const bool arrived =
            next < received->frames.count && received->frames.items[next].number == (int64_t)number;
        whole += sent->frames.items[number].whole;
        if (sent->frames.items[number].whole && !arrived &&
            !ps_spans_at(excused, sent->frames.items[number].start) && missing++ == 0) {
            first_missing = sent->frames.items[number].start;
            frame_after =
                number + 1 < sent->frames.count ? sent->frames.items[number + 1].start : end;
        }
    }
    ps_journal_judged(journal, PS_RULE_PICTURE_MISSING);
    if (whole == 0)
        PS_RAISE(journal, PICTURE_MISSING, PS_ERROR, end, "the source never sent a whole frame");
    else if (missing)
        ps_journal_add(journal,
                       PS_FINDING(PICTURE_MISSING, PS_ERROR, first_missing,
                                  .within = frame_after - first_missing),
                       "the receiver missed %zu of the %zu whole frames sent", missing, whole);
}

void ps_score_agreement(const struct ps_collector *rtl, const struct ps_collector *monitor,
                        struct ps_journal *journal)
{
    const struct ps_frame_record *theirs = monitor->frames.items;
    size_t left = monitor->frames.count, good_in_a_row = SETTLING_FRAMES;
    for (size_t i = 0; i < rtl->frames.count; i++) {
        const struct ps_frame_record *ours = &rtl->frames.items[i];
        for (; left > 1 && llabs(theirs[1].time - ours->time) < llabs(theirs->time - ours->time);
             left--)
            theirs++;
        good_in_a_row = ours->bad_pixels ? 0 : good_in_a_row + 1;
        if (good_in_a_row <= SETTLING_FRAMES)
            continue;
        ps_journal_judged(journal, PS_RULE_PICTURE_DISAGREEMENT);
        if (left == 0 || llabs(theirs->time - ours->time) > SAME_FRAME)
            PS_RAISE(journal, PICTURE_DISAGREEMENT, PS_ERROR, ours->time,
                     "the RTL received a frame that the C monitor did not");
        else if (!ps_crc_equal(ours->crc, theirs->crc) || ours->height != theirs->height)
            PS_RAISE(journal, PICTURE_DISAGREEMENT, PS_ERROR, ours->time,
                     "a frame has the CRC %s in the RTL and %s in the C monitor",
                     ps_crc_show(ours->crc).text, ps_crc_show(theirs->crc).text);
    }
}
