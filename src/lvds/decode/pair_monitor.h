// Monitors the LVDS pairs: aligns each channel's words by its clock pair, lines the channels up by
// DE, and hands each run of DE to the frame finder.
#pragma once

#include "lvds/decode/de_watch.h"
#include "lvds/decode/frame_finder.h"
#include "lvds/rules/pair_doctor.h"
#include "video/mode.h"

// Zero-initialise one, and call ps_pair_monitor_start.
struct ps_pair_monitor {
    struct ps_journal *journal;
    struct ps_frame_finder finder;
    struct ps_pair_doctor doctor; // the owner sets it up
    bool channels_known;          // otherwise it reads as many as are driven

    // What it has found
    int driven_channels, driven_pairs;
    double clock_hz;
    struct ps_de_watch de;
    int channel_skew; // clocks by which the second channel is late; the largest seen
    ps_time first_time;

    // The run of words now arriving
    bool running, in_line, line_cut;
    ps_time run_start, last_word;
    int64_t run_words, longest_run,
        position; // the last is that of the first word after the history
    struct ps_channel_state {
        uint64_t previous;
        int offset;
        bool locked;
        ps_lvds_word aligned[4 * PS_CHANNEL_SEARCH + PS_BLOCK_WORDS];
    } channels[PS_MAX_CHANNELS];
    size_t held; // aligned words, with the history in front
    int lag;
    struct ps_lvds_line line;
    ps_lvds_word line_words[PS_MAX_ACTIVE];
};

// `format` may have PS_MAPPING_COUNT for its mapping and 0 channels, which are then found out.
void ps_pair_monitor_start(struct ps_pair_monitor *monitor, struct ps_journal *journal,
                           struct ps_collector *frames, struct ps_lvds_format format,
                           int expected_height);
void ps_pair_monitor_feed(struct ps_pair_monitor *monitor, const struct ps_pair_block *block);
void ps_pair_monitor_break(struct ps_pair_monitor *monitor);
// In pixels.
struct ps_timing ps_pair_monitor_timing(const struct ps_pair_monitor *monitor);
