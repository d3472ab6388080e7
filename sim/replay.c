#include "replay.h"

#include "bench/scoreboard.h"
#include "edp_bench/edp_replay.h"
#include "lvds_bench/lvds_replay.h"

#include <string.h>

// The RTL's time for a frame is never earlier than the monitor's by more than a few clocks.
#define LONGEST_LEAD (1 * PS_US)

// The monitor reads a link from any point, and goes back for a frame that came before its MSA. A
// receiver must lock first.
static size_t count_receivable_frames(const struct ps_result *result)
{
    const struct ps_collector *frames = &result->frames;
    size_t count = 0;
    for (size_t i = 0; i < frames->frames.count; i++) {
        const ps_time ready = result->edp.receivable_time;
        count += result->lvds.seen ? i > 0 : ready && frames->frames.items[i].time > ready;
    }
    return count;
}

// A receiver takes video that begins in mid-frame for a short frame. The monitor knows better.
static void drop_early_frames(struct ps_collector *received, const struct ps_collector *monitored)
{
    struct ps_frame_record *frames = received->frames.items;
    size_t early = 0;
    while (monitored->frames.count && early < received->frames.count &&
           frames[early].time < monitored->frames.items[0].time - LONGEST_LEAD)
        early++;
    received->frames.count -= early;
    if (early)
        memmove(frames, frames + early, received->frames.count * sizeof *frames);
}

static const struct ps_frame_record *first_bad_frame(const struct ps_collector *frames)
{
    for (size_t i = 0; i < frames->frames.count; i++) {
        if (frames->frames.items[i].bad_pixels)
            return &frames->frames.items[i];
    }
    return NULL;
}

static void judge_replay(struct ps_result *result, struct ps_collector *received)
{
    struct ps_journal *journal = &result->journal;
    const size_t receivable = count_receivable_frames(result);
    drop_early_frames(received, &result->frames);
    const struct ps_frame_record *bad = first_bad_frame(received);
    if (received->frames.count == 0 && receivable == 0) {
        PS_RAISE(journal, PICTURE_DISAGREEMENT, PS_NOTE, 0,
                 "the RTL gave no frame to compare with the C monitor's. %s",
                 result->lvds.seen
                     ? "A receiver needs to lock before a frame begins: take one frame more"
                     : "A receiver needs an SR once it has locked, and then an MSA: begin "
                       "the capture with training, or take 512 lines more");
        ps_journal_skip(journal, PS_RULE_PICTURE_DISAGREEMENT,
                        "the capture is too short for the RTL to lock");
    } else if (received->frames.count == 0) {
        PS_RAISE(journal, PICTURE_DISAGREEMENT, PS_ERROR,
                 result->frames.frames.items[result->frames.frames.count - receivable].time,
                 "the C monitor decoded %zu frames that a receiver could lock to, and the RTL none",
                 receivable);
    } else if (bad && !result->frames.bad_pixels) {
        PS_RAISE(journal, PICTURE_DISAGREEMENT, PS_ERROR, bad->time,
                 "the RTL received a frame with bad pixels, and the C monitor none");
    }
    ps_score_agreement(received, &result->frames, journal);
}

bool ps_replay_capture(struct ps_capture *capture, const char *path, struct ps_result *result,
                       struct ps_error *error)
{
    struct ps_collector received = {.reference = result->frames.reference};
    const bool played =
        result->lvds.seen ? ps_lvds_replay(capture, result, &received, error)
        : result->edp.seen
            ? ps_edp_replay(capture, result, &received, error)
            : ps_fail(error, "%s: --rtl needs the main link, and the capture has none", path);
    ps_journal_evidence(&result->journal, PS_EVIDENCE_RTL);
    if (played)
        judge_replay(result, &received);
    ps_collector_free(&received);
    return played;
}
