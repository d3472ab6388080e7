#include "report/text.h"

#include "edp/codec/scrambler.h"
#include "report/colour.h"
#include "report/scope.h"

#include <inttypes.h>

enum { MOST_EVENTS_SHOWN = 36, MOST_TRANSFERS_SHOWN = 200, MOST_APPEARANCES_SHOWN = 12 };

static double milliseconds(ps_time time)
{
    return ps_seconds(time) * 1e3;
}

static void print_timeline(const struct ps_journal *journal, FILE *file)
{
    const size_t count = journal->timeline.count, half = MOST_EVENTS_SHOWN / 2;
    for (size_t i = 0; i < count; i++) {
        if (i == half && count > MOST_EVENTS_SHOWN + 1) {
            fprintf(file, "%13s  (%zu more, in report.json)\n", "...", count - 2 * half);
            i = count - half;
        }
        fprintf(file, "%10.3f ms  %s\n", milliseconds(journal->timeline.items[i].time),
                journal->timeline.items[i].text);
    }
    if (count)
        fputc('\n', file);
}

static void print_signals(const struct ps_bindings *bindings, FILE *file)
{
    const char *heading = "Signals";
    for (enum ps_role role = 0; role < PS_ROLE_COUNT; role++) {
        const struct ps_binding *binding = &bindings->roles[role];
        if (*binding->passed_over)
            fprintf(file, "Note: passed over %s, as a pin of another block\n",
                    binding->passed_over);
        if (!binding->used)
            continue;
        fprintf(file, "%-7s %s = %s (%s)\n", heading, ps_role_name(role), binding->name,
                binding->how);
        heading = "";
    }
    if (!*heading)
        fputc('\n', file);
}

static void end_log(size_t count, FILE *file)
{
    if (count > MOST_TRANSFERS_SHOWN)
        fprintf(file, "%13s  (%zu more, in report.json)\n", "...", count - MOST_TRANSFERS_SHOWN);
    if (count)
        fputc('\n', file);
}

static void print_logs(const struct ps_result *result, FILE *file)
{
    const struct ps_aux_log *aux = &result->edp.aux;
    const struct ps_ddc_log *ddc = &result->lvds.ddc;
    for (size_t i = 0; i < PS_MIN(aux->transactions.count, MOST_TRANSFERS_SHOWN); i++) {
        const struct ps_aux_text text = ps_aux_describe(&aux->transactions.items[i]);
        fprintf(file, "%10.3f ms  AUX %-30s %s\n",
                milliseconds(aux->transactions.items[i].request.start), text.brief, text.meaning);
    }
    end_log(aux->transactions.count, file);
    for (size_t i = 0; i < PS_MIN(ddc->transfers.count, MOST_TRANSFERS_SHOWN); i++) {
        const struct ps_ddc_transfer *transfer = &ddc->transfers.items[i];
        char bytes[64] = "";
        ps_append_hex(bytes, sizeof bytes, transfer->bytes, PS_MIN(transfer->count, 16), " ");
        fprintf(file, "%10.3f ms  DDC %c %02X%s %s", milliseconds(transfer->time),
                transfer->read ? 'R' : 'W', transfer->address,
                transfer->acknowledged ? "" : " NACK", bytes);
        fprintf(file, transfer->count > 16 ? " ... (%zu bytes)\n" : "\n", transfer->count);
    }
    end_log(ddc->transfers.count, file);
}

static void print_lvds_link(const struct ps_lvds_report *lvds, FILE *file)
{
    if (!lvds->seen)
        return;
    fprintf(file, "Link    LVDS, %d channel%s, read as %s%s", lvds->format.channels,
            lvds->format.channels == 1 ? "" : "s", ps_mapping_name(lvds->format.mapping),
            lvds->format.mirror ? ", mirrored" : "");
    if (!isnan(lvds->margin_ps))
        fprintf(file, "; %.0f ps of skew margin left", lvds->margin_ps);
    fputc('\n', file);
}

static void print_light(const struct ps_power_report *power, FILE *file)
{
    if (!isnan(power->duty_percent)) {
        fprintf(file, "Light   %.4g %% duty", power->duty_percent);
        if (!isnan(power->pwm_hz))
            fprintf(file, " at %s", ps_show(power->pwm_hz, PS_UNIT_HERTZ).text);
        if (!isnan(power->nits))
            fprintf(file, ", about %.0f nits", power->nits);
        if (power->dcr_percent)
            fprintf(file, "; dynamic contrast scales it to %d %%", power->dcr_percent);
        fprintf(file, "%s\n", power->img_en ? "; colour management is on" : "");
    }
    for (size_t i = 0; i < PS_MIN(power->appearances.count, MOST_APPEARANCES_SHOWN); i++) {
        if (i == 0)
            fprintf(file, "Seen    %s", ps_appearance_name(power->appearances.items[i].appearance));
        else
            fprintf(file, "; %s from %.1f ms",
                    ps_appearance_name(power->appearances.items[i].appearance),
                    milliseconds(power->appearances.items[i].time));
    }
    if (power->appearances.count)
        fputs(power->appearances.count > MOST_APPEARANCES_SHOWN ? "; ...\n" : "\n", file);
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
        fprintf(file, ", %s framing", ps_framing_name(edp->framing));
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

static void print_finding(const struct ps_result *result, const struct ps_finding *finding,
                          FILE *file)
{
    const struct ps_rule_info *rule = ps_rule_info(finding->rule);
    const char *doubt = finding->confidence == PS_LIKELY ? " (likely)" : "";
    if (finding->is_consequence) {
        fprintf(file, "    Then %s at %.3f ms: %s\n", rule->id, milliseconds(finding->time),
                finding->message);
        return;
    }
    fprintf(file, "\n%s%s %s%s at %.3f ms",
            ps_colour(finding->severity == PS_ERROR     ? PS_RED
                      : finding->severity == PS_WARNING ? PS_YELLOW
                                                        : PS_BOLD,
                      file),
            ps_severity_name(finding->severity), rule->id, ps_colour(PS_PLAIN, file),
            milliseconds(finding->time));
    if (finding->count > 1)
        fprintf(file, " (%" PRIu64 " times, up to %.3f ms)", finding->count,
                milliseconds(finding->last_time));
    fputs(finding->cause ? "" : doubt, file);
    fprintf(file, "\n    %s\n", finding->message);
    if (finding->cause)
        fprintf(file, "    Cause: %s%s%s%s\n", ps_colour(PS_BOLD, file),
                ps_cause_id(finding->cause), ps_colour(PS_PLAIN, file), doubt);
    if (finding->severity != PS_NOTE)
        fprintf(file, "    Source: %s\n    Usual fix: %s\n", finding->source,
                ps_rule_fix(finding->rule, ps_result_link(result)).text);
}

void ps_report_summary(const struct ps_result *result, FILE *file)
{
    for (size_t i = 0;
         result->panel && result->panel->from_edid && i < result->panel->assumptions.count; i++)
        fprintf(file, "%-7s %s\n", i ? "" : "Assumed", result->panel->assumptions.text[i]);
    print_edp_link(&result->edp, file);
    print_lvds_link(&result->lvds, file);
    if (result->simulated || result->lvds.seen ||
        result->journal.activities[PS_ACTIVITY_LINK].recorded)
        print_video(result, file);
    print_light(&result->power, file);
}

void ps_report_findings(const struct ps_result *result, FILE *file)
{
    for (size_t i = 0; i < result->journal.findings.count; i++)
        print_finding(result, &result->journal.findings.items[i], file);
}

void ps_report_text(const struct ps_result *result, FILE *file)
{
    const struct ps_journal *journal = &result->journal;
    print_signals(&result->signals, file);
    if (!result->simulated)
        print_logs(result, file);
    print_timeline(journal, file);
    ps_report_summary(result, file);
    ps_report_findings(result, file);
    fputc('\n', file);
}

void ps_report_verdict(const struct ps_result *result, FILE *file)
{
    const struct ps_journal *journal = &result->journal;
    const size_t unchecked = ps_count_not_checked(&journal->coverage, ps_result_link(result));
    const size_t errors = ps_journal_count(journal, PS_ERROR),
                 warnings = ps_journal_count(journal, PS_WARNING);
    fprintf(file, "%s%s%s%s%s: %zu error%s, %zu warning%s",
            ps_colour(errors ? PS_RED : PS_GREEN, file), errors ? "FAIL" : "PASS",
            ps_colour(PS_PLAIN, file), result->panel ? " " : "",
            result->panel ? result->panel->name : "", errors, errors == 1 ? "" : "s", warnings,
            warnings == 1 ? "" : "s");
    if (unchecked)
        fprintf(file, ", %zu rule%s not checked", unchecked, unchecked == 1 ? "" : "s");
    if (result->simulated)
        fprintf(file, " (seed %d%s%s)", result->seed, result->dut ? ", receiver " : "",
                result->dut ? result->dut : "");
    fprintf(file, ". %s\n", ps_verdict_scope(result).text);
}
