#include "lvds/decode/de_watch.h"

#include "lvds/codec/mapping.h"
#include "video/mode.h"

void ps_de_watch_restart(struct ps_de_watch *watch, ps_time time)
{
    watch->rose_in_run = false;
    watch->since = 0;
    watch->since_time = time;
}

static void count_blips(struct ps_de_watch *watch, int64_t length)
{
    enum { STEADY_CLOCKS = 8 };
    const bool blip = length == 1 && watch->last_length >= STEADY_CLOCKS;
    if (watch->rose_in_run && blip && watch->blips++ == 0)
        watch->first_blip = watch->since_time;
    watch->flickers += watch->rose_in_run && !blip && length < STEADY_CLOCKS;
    watch->last_length = length;
}

void ps_de_watch_level(struct ps_de_watch *watch, bool high, int64_t position, ps_time time)
{
    struct ps_de_stretch *longest = high                 ? &watch->longest_high
                                    : watch->rose_in_run ? &watch->longest_pause
                                                         : &watch->longest_low;
    if (position - watch->since > longest->clocks)
        *longest = (struct ps_de_stretch){watch->since_time, position - watch->since};
    count_blips(watch, position - watch->since);
    // DE counts as high until the clock has been found.
    watch->rose_in_run |= high && position > PS_LVDS_LOCK_CLOCKS;
    watch->rose |= watch->rose_in_run;
    watch->lines += high;
    watch->since = position;
    watch->since_time = time;
}

static void report(struct ps_journal *journal, enum ps_severity severity,
                   struct ps_de_stretch stretch, double clock_hz, const char *what)
{
    PS_RAISE(journal, LVDS_DE, severity, stretch.time, "%s for %s, while the clock runs", what,
             ps_show((double)stretch.clocks / clock_hz, PS_UNIT_SECONDS).text);
}

void ps_de_watch_judge(const struct ps_de_watch *watch, struct ps_journal *journal, double clock_hz,
                       int64_t frame_clocks, int most_lines)
{
    if (watch->longest_high.clocks > PS_MAX_ACTIVE)
        report(journal, PS_ERROR, watch->longest_high, clock_hz, "DE stays high");
    else if (!watch->rose && watch->longest_low.clocks > 2 * frame_clocks)
        report(journal, PS_ERROR, watch->longest_low, clock_hz, "DE never rises: it is low");
    else if (most_lines && watch->tallest > most_lines)
        PS_RAISE(journal, LVDS_DE, PS_ERROR, watch->longest_high.time,
                 "%d lines follow each other with no vertical blanking; a frame has at most %d",
                 watch->tallest, most_lines);
    else if (watch->longest_pause.clocks > 2 * frame_clocks)
        report(journal, PS_WARNING, watch->longest_pause, clock_hz, "the video stops: DE is low");
}

void ps_de_watch_judge_blips(const struct ps_de_watch *watch, struct ps_journal *journal)
{
    if (watch->blips > 2 * watch->flickers && watch->blips < watch->lines / 4)
        ps_journal_add(journal,
                       PS_FINDING(LVDS_DE, PS_ERROR, watch->first_blip, .subject = 1,
                                  .count = (uint64_t)watch->blips, .cause = PS_CAUSE_BIT_ERRORS,
                                  .unseen_for = PS_NEVER),
                       "DE flips for a single clock, which splits a line or makes a false one: "
                       "probably a bit error on the pair d2");
}
