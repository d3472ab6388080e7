#include "replay.h"

#include "bench/scoreboard.h"
#include "edp_bench/edp_replay.h"
#include "lvds_bench/lvds_replay.h"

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

static void judge_replay(struct ps_result *result, const struct ps_collector *received)
{
    struct ps_journal *journal = &result->journal;
    const size_t receivable = count_receivable_frames(result);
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
    } else if (received->bad_pixels && !result->frames.bad_pixels) {
        PS_RAISE(journal, PICTURE_DISAGREEMENT, PS_ERROR, received->first_bad.time,
                 "the RTL received bad pixels, from x=%d y=%d, and the C monitor none",
                 received->first_bad.x, received->first_bad.y);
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
