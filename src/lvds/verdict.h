// At the end of a capture: searches for the faults that explain what was seen, and has each rule
// give its verdict, those that explain a garbled DE before those that it would mislead.
#pragma once

#include "lvds/decode/word_aligner.h"
#include "lvds/lvds_report.h"
#include "lvds/rules/clock_rules.h"
#include "lvds/rules/skew_rules.h"
#include "lvds/video_reader.h"

// All that the monitor gathered from the pairs.
struct ps_lvds_observations {
    struct ps_word_aligner aligner;
    struct ps_recording recording;
    struct ps_video_reader *reader;
    struct ps_clock_rules clock;
    struct ps_skew_rules skew;
    struct ps_lvds_context context;
    bool is_mapping_inferred;
};

// Completes the report, and gives the timing in pixels.
struct ps_timing ps_judge_lvds(const struct ps_lvds_monitor_setup *setup,
                               struct ps_lvds_observations *seen);
