#include "edp/decode/hpd_monitor.h"

#include <math.h>

#define ANSWER_WITHIN (100 * PS_MS)
#define SHORTEST_IRQ (500 * PS_US)
#define LONGEST_IRQ (1000 * PS_US)
// The longest that any panel may take to raise HPD.
#define LATEST_PLUG (200 * PS_MS)

static void report_unplug(struct ps_hpd_monitor *monitor, ps_time until, enum ps_severity severity)
{
    const double low = ps_seconds(until - monitor->since);
    ps_journal_add(monitor->journal,
                   PS_FINDING(HPD_UNPLUG, severity, monitor->since, .unseen_for = PS_US,
                              .damage = PS_SYMPTOMS_NO_LINK | PS_SYMPTOMS_STREAM |
                                        PS_SYMPTOM_DEAD_WIRE | PS_SYMPTOM_SYMBOL_ERRORS,
                              PS_MEASURED(low, NAN, ps_seconds(PS_HPD_UNPLUG))),
                   "HPD was low for %s, which a source takes as an unplug",
                   ps_show(low, PS_UNIT_SECONDS).text);
}

void ps_hpd_level(struct ps_hpd_monitor *monitor, ps_time time, bool high)
{
    monitor->seen = true;
    if (high == monitor->high)
        return;
    const ps_time lasted = time - monitor->since;
    if (high && monitor->plugged && lasted <= PS_HPD_UNPLUG &&
        (lasted < SHORTEST_IRQ * 99 / 100 || lasted > LONGEST_IRQ * 101 / 100))
        PS_RAISE_VALUE(monitor->journal, HPD_PULSE, PS_WARNING, monitor->since, ps_seconds(lasted),
                       ps_seconds(SHORTEST_IRQ), ps_seconds(LONGEST_IRQ),
                       "HPD was low for %s, which a source %s",
                       ps_show(ps_seconds(lasted), PS_UNIT_SECONDS).text,
                       lasted < PS_HPD_GLITCH ? "ignores as a glitch"
                                              : "may or may not take as an IRQ");
    if (high && (!monitor->plugged || lasted > PS_HPD_UNPLUG)) {
        if (monitor->plugged)
            report_unplug(monitor, time, PS_WARNING);
        monitor->plugged = true;
        monitor->plug_time = time;
        ps_journal_timeline(monitor->journal, time, 0, "HPD high");
    } else if (high && lasted >= PS_HPD_GLITCH) {
        ps_journal_timeline(monitor->journal, time, 0, "IRQ: HPD low for %s",
                            ps_show(ps_seconds(lasted), PS_UNIT_SECONDS).text);
        if (!monitor->interrupted)
            monitor->interrupt_time = time;
        monitor->interrupted = true;
    }
    monitor->high = high;
    monitor->since = time;
}

static void judge_interrupt(struct ps_hpd_monitor *monitor, ps_time time)
{
    const ps_time waited = time - monitor->interrupt_time;
    if (monitor->interrupted && monitor->has_aux && waited > ANSWER_WITHIN)
        ps_journal_add(monitor->journal,
                       PS_FINDING(HPD_IRQ, PS_ERROR, monitor->interrupt_time,
                                  PS_MEASURED(ps_seconds(waited), NAN, ps_seconds(ANSWER_WITHIN))),
                       "the source had not read the link status %s after an IRQ; it has 100 ms",
                       ps_show(ps_seconds(waited), PS_UNIT_SECONDS).text);
    monitor->interrupted = false;
}

void ps_hpd_status_read(struct ps_hpd_monitor *monitor, ps_time time)
{
    judge_interrupt(monitor, time);
}

// The end of a time with power.
static void judge_level(struct ps_hpd_monitor *monitor, ps_time time)
{
    if (!monitor->powered || !monitor->seen || monitor->high)
        return;
    if (monitor->plugged && time - monitor->since > PS_HPD_UNPLUG)
        report_unplug(monitor, time, PS_ERROR);
    else if (!monitor->plugged && time - monitor->powered_since > LATEST_PLUG)
        PS_RAISE(monitor->journal, HPD_MISSING, PS_ERROR, monitor->powered_since,
                 "HPD did not rise in the %s that the panel had power",
                 ps_show(ps_seconds(time - monitor->powered_since), PS_UNIT_SECONDS).text);
}

void ps_hpd_power(struct ps_hpd_monitor *monitor, ps_time time, bool on)
{
    if (!on) {
        judge_level(monitor, time);
        judge_interrupt(monitor, time);
        monitor->plugged = false;
    }
    monitor->powered = on;
    monitor->power_seen = true;
    monitor->powered_since = time;
}

void ps_hpd_finish(struct ps_hpd_monitor *monitor, ps_time end)
{
    judge_level(monitor, end);

    judge_interrupt(monitor, end);
}
