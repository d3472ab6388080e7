// Watches DE for the faults that leave no frame to measure: it never rises, never falls, never
// pauses between frames, or stops. Also for blips, which a timing generator does not make.
#pragma once

#include "rules/journal.h"

// Zero-initialise one.
struct ps_de_watch {
    struct ps_de_stretch {
        ps_time time;
        int64_t clocks;
    } longest_low, longest_pause, longest_high; // a pause is a low after DE has risen
    bool rose, rose_in_run;
    int tallest; // lines in a row
    // Levels that lasted one clock after a longer one, as a bit error makes; and other short ones.
    int64_t blips, flickers, lines, last_length;
    ps_time first_blip;

    ps_time since_time;
    int64_t since; // in clocks since the clock started
};

// The clock starts, or is recorded again.
void ps_de_watch_restart(struct ps_de_watch *watch, ps_time time);
// DE was `high`, or low, from the last call up to `position`.
void ps_de_watch_level(struct ps_de_watch *watch, bool high, int64_t position, ps_time time);
// `frame_clocks` is how long a frame is taken to be. `most_lines` is 0 if whole frames were found.
void ps_de_watch_judge(const struct ps_de_watch *watch, struct ps_journal *journal, double clock_hz,
                       int64_t frame_clocks, int most_lines);
// For when the timing is unstable.
void ps_de_watch_judge_blips(const struct ps_de_watch *watch, struct ps_journal *journal);
