#include "report/text.h"

#include "edp/scrambler.h"

#include <inttypes.h>

enum { MOST_EVENTS_SHOWN = 36 };

static double milliseconds(ps_time time)
{
    return ps_seconds(time) * 1e3;
}

static void print_timeline(const struct ps_journal *journal, FILE *file)
{
    const size_t count = journal->events.count, half = MOST_EVENTS_SHOWN / 2;
    for (size_t i = 0; i < count; i++) {
        if (i == half && count > MOST_EVENTS_SHOWN + 1) {
            fprintf(file, "%13s  (%zu more, in report.json)\n", "...", count - 2 * half);
            i = count - half;
        }
        fprintf(file, "%10.3f ms  %s\n", milliseconds(journal->events.items[i].time),
                journal->events.items[i].text);
    }
    if (count)
        fputc('\n', file);
}

static void print_edp_link(const struct ps_edp_report *edp, FILE *file)
{
    if (!edp->lanes)
        return;
    fprintf(file, "Link    eDP, %d lane%s at %g Gb/s", edp->lanes, edp->lanes == 1 ? "" : "s",
            edp->rate_mbps / 1000.0);
    if (edp->bpc)
        fprintf(file, ", %d bpc", edp->bpc);
    if (edp->framing)
        fprintf(file, ", %s framing", edp->framing);
    if (edp->seed)
        fprintf(file, ", ASSR %s", edp->seed == PS_SEED_ASSR ? "on" : "off");
    fputc('\n', file);
}

static void print_video(const struct ps_result *result, FILE *file)
{
    const struct ps_timing *timing = &result->timing;
    const struct ps_collector *frames = &result->frames;
    if (timing->h_total && timing->v_total)
        fprintf(file, "Video   %dx%d in %dx%d, %s, %.2f Hz\n", timing->h_active, timing->v_active,
                timing->h_total, timing->v_total,
                ps_show(timing->pixel_clock_hz, PS_UNIT_HERTZ).text,
                timing->pixel_clock_hz / timing->h_total / timing->v_total);
    fprintf(file, "Frames  %zu whole", frames->frames.count);
    if (frames->frames.count && frames->reference.picture)
        fprintf(file, ", %" PRIu64 " bad pixels", frames->bad_pixels);
    if (frames->frames.count)
        fprintf(file, "; the first has CRC %s", ps_crc_show(frames->frames.items[0].crc).text);
    fputc('\n', file);
}

static void print_finding(const struct ps_finding *finding, FILE *file)
{
    const struct ps_rule_info *rule = ps_rule_info(finding->rule);
    fprintf(file, "\n%s %s at %.3f ms", ps_severity_name(finding->severity), rule->id,
            milliseconds(finding->time));
    if (finding->count > 1)
        fprintf(file, " (%" PRIu64 " times)", finding->count);
    fprintf(file, "\n    %s\n", finding->message);
    if (finding->severity != PS_NOTE)
        fprintf(file, "    Source: %s\n    Usual fix: %s\n", finding->source, rule->fix);
}

void ps_report_text(const struct ps_result *result, FILE *file)
{
    const struct ps_journal *journal = &result->journal;
    print_timeline(journal, file);
    print_edp_link(&result->edp, file);
    print_video(result, file);
    for (size_t i = 0; i < journal->findings.count; i++)
        print_finding(&journal->findings.items[i], file);

    const size_t errors = ps_journal_count(journal, PS_ERROR),
                 warnings = ps_journal_count(journal, PS_WARNING);
    fprintf(file, "\n%s%s%s: %zu error%s, %zu warning%s", errors ? "FAIL" : "PASS",
            result->panel ? " " : "", result->panel ? result->panel->name : "", errors,
            errors == 1 ? "" : "s", warnings, warnings == 1 ? "" : "s");
    if (journal->unchecked.count)
        fprintf(file, ", %zu rule%s not checked", journal->unchecked.count,
                journal->unchecked.count == 1 ? "" : "s");
    if (result->simulated)
        fprintf(file, " (seed %d)", result->seed);
    fputc('\n', file);
}
