// Holds what the RTL received against what was sent, and against what the C monitor decoded.
#pragma once

#include "video/collector.h"
#include "video/sent.h"

// Raises picture.missing for whole frames that were sent and not received.
void ps_score_missing(const struct ps_sent_frames *sent, const struct ps_collector *received,
                      const struct ps_spans *excused, ps_time end, struct ps_journal *journal);
// Raises picture.disagreement for a frame of the RTL's that the monitor decoded differently or not
// at all. Frames with bad pixels are left out: two receivers may well make different garbage. So
// are the two frames that follow one.
void ps_score_agreement(const struct ps_collector *rtl, const struct ps_collector *monitor,
                        struct ps_journal *journal);
