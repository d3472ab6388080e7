#include "replay.h"

#include "bench/scoreboard.h"
#include "edp_bench/edp_replay.h"
#include "lvds_bench/lvds_replay.h"

bool ps_replay_capture(struct ps_capture *capture, const char *path, struct ps_result *result,
                       struct ps_error *error)
{
    struct ps_collector monitored = result->frames;
    ps_journal_evidence(&result->journal, PS_EVIDENCE_RTL);
    result->frames =
        (struct ps_collector){.reference = monitored.reference, .keeps_pictures = true};
    const bool played =
        result->lvds.seen ? ps_lvds_replay(capture, result, &result->frames, error)
        : result->edp.seen
            ? ps_edp_replay(capture, result, &result->frames, error)
            : ps_fail(error, "%s: --rtl needs the main link, and the capture has none", path);
    if (played && result->frames.frames.count == 0 &&
        (monitored.frames.count == 1 || (!result->lvds.seen && !result->edp.keyable))) {
        PS_RAISE(&result->journal, PICTURE_DISAGREEMENT, PS_NOTE, 0,
                 "the RTL gave no frame, so these are the C monitor's. %s",
                 result->lvds.seen
                     ? "A receiver needs to lock before a frame begins: take one frame more"
                     : "A receiver needs an SR once it has locked: begin the capture with "
                       "training, or take 512 lines more");
        ps_journal_skip(&result->journal, PS_RULE_PICTURE_DISAGREEMENT,
                        "the capture is too short for the RTL to lock");
        ps_collector_free(&result->frames);
        result->frames = monitored;
        return true;
    }
    ps_score_agreement(&result->frames, &monitored, &result->journal);
    if (monitored.frames.count > 1 && result->frames.frames.count == 0)
        PS_RAISE(&result->journal, PICTURE_DISAGREEMENT, PS_ERROR, monitored.frames.items[0].time,
                 "the C monitor decoded %zu frames, and the RTL none", monitored.frames.count);
    ps_collector_free(&monitored);
    return played;
}
