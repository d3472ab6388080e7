#include "edp/rules/stream_rules.h"

#include <math.h>

enum { RESERVED_VBID = 0xC0, SMALLEST_UNIT = 32, LARGEST_UNIT = 64, MVID_WANDER = 2 };

static void judge_sr(struct ps_stream_rules *rules, ps_time time, bool reset)
{
    const int count = ++rules->blankings;
    if (reset && rules->sr_seen && count != PS_BS_PER_SR && count < 2 * PS_BS_PER_SR)
        PS_RAISE_VALUE(rules->video->journal, EDP_SR_INTERVAL, PS_WARNING, time, count,
                       PS_BS_PER_SR, PS_BS_PER_SR, "an SR came after %d BS", count);
    else if (!reset && count == 2 * PS_BS_PER_SR)
        PS_RAISE_VALUE(rules->video->journal, EDP_SR_INTERVAL, PS_WARNING, time, count,
                       PS_BS_PER_SR, PS_BS_PER_SR, "%d BS have passed without an SR", count);
    rules->sr_seen |= reset;
    rules->blankings = reset ? 0 : PS_MIN(count, 2 * PS_BS_PER_SR);
}

static void judge_msa(const struct ps_stream_rules *rules, ps_time time)
{
    const struct ps_video_monitor *video = rules->video;
    const struct ps_msa *msa = &video->msa;
    const struct ps_measured *measured = &video->measured;
    const double mvid = measured->line_symbols > 0
                            ? msa->nvid * (double)msa->h_total / measured->line_symbols
                            : msa->mvid;
    if (measured->v_active >= msa->v_total && msa->v_total > msa->height)
        ps_journal_add(
            video->journal, PS_FINDING(EDP_MSA, PS_ERROR, time, .cause = PS_CAUSE_VBID),
            "%d lines of pixels pass without the vertical blanking flag in VB-ID; the MSA says "
            "that a frame has %d in all",
            measured->v_active, msa->v_total);
    else if (msa->nvid == 0)
        PS_RAISE(video->journal, EDP_MSA, PS_ERROR, time,
                 "the MSA has an Nvid of 0, so it gives no pixel clock");
    else if (measured->v_active != msa->height ||
             (measured->v_total && video->frame_start.line > video->run_start.line &&
              measured->v_total != msa->v_total))
        PS_RAISE(video->journal, EDP_MSA, PS_ERROR, time,
                 "the MSA says %d active lines in %d, and the stream has %d in %d", msa->height,
                 msa->v_total, measured->v_active,
                 measured->v_total ? measured->v_total : msa->v_total);
    else if (fabs(msa->mvid - mvid) > 0.02 * mvid + 1)
        PS_RAISE_VALUE(video->journal, EDP_MSA, PS_ERROR, time, msa->mvid, mvid * 0.98, mvid * 1.02,
                       "the MSA has Mvid %d, Nvid %d and %d pixels a line, but a line lasts %.1f "
                       "link clocks, which calls for an Mvid of %.0f",
                       msa->mvid, msa->nvid, msa->h_total, measured->line_symbols, mvid);
    else if (msa->h_start + msa->width > msa->h_total || msa->v_start + msa->height > msa->v_total)
        PS_RAISE(video->journal, EDP_MSA, PS_WARNING, time,
                 "the MSA starts its %dx%d at %d, %d, which does not fit in %dx%d", msa->width,
                 msa->height, msa->h_start, msa->v_start, msa->h_total, msa->v_total);
    if (rules->mvid_miss > MVID_WANDER)
        PS_RAISE(video->journal, EDP_MVID, PS_WARNING, time,
                 "the Mvid byte after BS is %02X; the MSA's Mvid is %06X, and the measured pixel "
                 "rate calls for %06lX",
                 rules->mvid_byte, video->last_msa.mvid, lround(mvid));
}

void ps_stream_rules_blanking(struct ps_stream_rules *rules, ps_time time, bool reset,
                              const uint8_t triples[3 * PS_VBID_COPIES])
{
    const struct ps_video_monitor *video = rules->video;
    const int vbid = triples[0];
    judge_sr(rules, time, reset);
    if (triples[3] != vbid || triples[6] != vbid || triples[9] != vbid)
        PS_RAISE(video->journal, EDP_VBID, PS_WARNING, time,
                 "the copies of VB-ID differ: %02X %02X %02X %02X", vbid, triples[3], triples[6],
                 triples[9]);
    else if (vbid & RESERVED_VBID ||
             (vbid & PS_VBID_NO_VIDEO && !(vbid & PS_VBID_VERTICAL_BLANKING)))
        PS_RAISE(video->journal, EDP_VBID, PS_WARNING, time, "VB-ID is %02X, which has %s", vbid,
                 vbid & RESERVED_VBID ? "reserved bits set"
                                      : "the no-video flag without the blanking flag");

    rules->last_byte = triples[1];
    const int miss = abs((int8_t)(triples[1] - video->last_msa.mvid));
    if (video->msa_valid && miss < rules->mvid_miss) {
        rules->mvid_miss = miss;
        rules->mvid_byte = triples[1];
    }
    const bool frame_ended = rules->in_frame && !video->in_frame;
    rules->in_frame = video->in_frame;
    if (frame_ended && video->msa_valid)
        judge_msa(rules, time);
    if (frame_ended && ++rules->frames_without_msa == 3)
        ps_journal_add(video->journal,
                       PS_FINDING(EDP_MSA, video->msa_valid ? PS_WARNING : PS_ERROR, time,
                                  .unseen_for = video->msa_valid ? 0 : PS_NEVER),
                       "two frames have passed without an MSA");
}

void ps_stream_rules_line(struct ps_stream_rules *rules, ps_time time, int lanes, size_t bytes,
                          int64_t symbols, int64_t unit)
{
    const struct ps_video_monitor *video = rules->video;
    const struct ps_msa *msa = &video->msa;
    if (!video->msa_valid || !video->line_symbols || !ps_msa_displayable(msa) || symbols <= 0 ||
        msa->h_total == 0)
        return;
    if (unit && unit < SMALLEST_UNIT)
        PS_RAISE_VALUE(video->journal, EDP_FILL, PS_WARNING, time, (double)unit, SMALLEST_UNIT,
                       LARGEST_UNIT, "a transfer unit has only %lld symbols", (long long)unit);
    // A line's last unit has no fill, so the line may end up to one unit early.
    const double due =
                     msa->h_total * 3.0 * ps_msa_bpc(msa) / 8 / lanes / (double)video->line_symbols,
                 fill = (double)bytes / (double)symbols;
    const double surplus = (double)bytes / ((double)symbols + LARGEST_UNIT) / due - 1;
    if (surplus > 0.03)
        PS_RAISE_VALUE(
            video->journal, EDP_FILL, surplus > 0.1 ? PS_ERROR : PS_WARNING, time,
            fill * LARGEST_UNIT, NAN, due * LARGEST_UNIT,
            "transfer units carry %.1f data symbols in 64, and the pixel rate calls for %.1f",
            fill * LARGEST_UNIT, due * LARGEST_UNIT);
}

void ps_stream_rules_msa(struct ps_stream_rules *rules, int mvid)
{
    rules->frames_without_msa = 0;
    rules->mvid_byte = rules->last_byte;
    rules->mvid_miss = abs((int8_t)(rules->last_byte - mvid));
}

void ps_stream_rules_restart(struct ps_stream_rules *rules)
{
    *rules = (struct ps_stream_rules){.video = rules->video};
}
