#include "run.h"

#include "bench/readback.h"
#include "bench/scoreboard.h"
#include "check/verdict.h"
#include "dut/dut.h"
#include "edp_bench/edp_bench.h"
#include "edp_bench/edp_sequence.h"
#include "lvds_bench/lvds_bench.h"
#include "rtl/halt_shim.h"

#include <unistd.h>

// A fault of the power sequence is seen best from afar, where the markers are in view too.
static void show_leading_error(struct ps_bench *bench)
{
    const struct ps_journal *journal = &bench->result->journal;
    const struct ps_finding *lead = journal->findings.items;
    if (!journal->findings.count || lead->severity != PS_ERROR)
        return;
    const enum ps_family family = ps_rule_info(lead->rule)->family;
    if (family == PS_FAMILY_POWER || family == PS_FAMILY_ELECTRICAL ||
        family == PS_FAMILY_BACKLIGHT || family == PS_FAMILY_HPD ||
        lead->rule == PS_RULE_LINK_SILENT)
        bench->tracer->view = (struct ps_window){0, bench->now};
}

static bool finish_trace(struct ps_bench *bench, struct ps_run_summary *summary,
                         struct ps_error *error)
{
    const struct ps_path path = ps_path_in(bench->options.folder, "trace.vcd");
    if (!bench->tracer) {
        unlink(path.text);
        unlink(ps_path_in(bench->options.folder, "trace.gtkw").text);
        ps_journal_skip(&bench->result->journal, PS_RULE_TRACE_MISMATCH, "the trace is off");
        return true;
    }
    bench->result->journal.listener = NULL;
    show_leading_error(bench);
    if (!ps_tracer_commit(bench->tracer, bench->now, error))
        return false;
    summary->trace_fingerprint = ps_recorder_fingerprint(bench->tracer->recorder);
    if (!bench->stopped)
        ps_read_back(path.text, summary->trace_fingerprint, &bench->monitored, bench->result);
    return true;
}

static void judge_recovery(const struct ps_bench *bench)
{
    struct ps_journal *journal = &bench->result->journal;
    const ps_time time = ps_bench_recovered_at(bench), ended = bench->fault.to;
    if (ended >= bench->now || bench->fault.from == 0)
        return;
    ps_journal_judged(journal, PS_RULE_PICTURE_RECOVERY);
    if (time == PS_NEVER)
        PS_RAISE(journal, PICTURE_RECOVERY, PS_ERROR, ended,
                 "the picture did not come back after the fault had ended");
    else
        PS_RAISE_VALUE(journal, PICTURE_RECOVERY, PS_NOTE, time, ps_seconds(time - ended), NAN, NAN,
                       "every frame is right again from %s after the fault ended",
                       ps_show(ps_seconds(time - ended), PS_UNIT_SECONDS).text);
}

bool ps_run_open(struct ps_run *run, const struct ps_run_options *options, struct ps_result *result,
                 struct ps_error *error)
{
    *run = (struct ps_run){0};
    if (!ps_bench_open(&run->bench, options, result, error))
        return false;
    if (!ps_dut_suits(options->panel))
        return ps_fail(error, "%s is an %s receiver, and %s has %s", ps_dut.top,
                       ps_dut.edp ? "eDP" : "LVDS", options->panel->name,
                       ps_panel_link_text(options->panel).text);
    result->dut = ps_dut.top;
    if (run->bench.intended.link == PS_LINK_EDP)
        run->edp = ps_edp_bench_open(&run->bench, error);
    else
        run->lvds = ps_lvds_bench_open(&run->bench, error);
    return run->edp || run->lvds;
}

bool ps_run_finish(struct ps_run *run, struct ps_run_summary *summary, struct ps_error *error)
{
    struct ps_bench *bench = &run->bench;
    struct ps_result *result = bench->result;
    *summary = (struct ps_run_summary){.interrupted = bench->stopped};
    ps_tcon_finish(&bench->tcon);
    ps_monitor_finish(bench->monitor, bench->now);
    if (run->lvds)
        ps_lvds_bench_finish(run->lvds);
    else if (!ps_edp_bench_finish(run->edp, error))
        return false;
    ps_journal_evidence(&result->journal, PS_EVIDENCE_SIMULATION | PS_EVIDENCE_RTL);
    ps_score_missing(&bench->sent, &result->frames, &bench->excused, bench->now, &result->journal);
    ps_score_agreement(&result->frames, &bench->monitored, &result->journal);
    judge_recovery(bench);
    ps_diagnose(result);
    const bool saved = finish_trace(bench, summary, error);
    ps_close_verdict(result, bench->options.required);
    return saved &&
           (!ps_rtl_halt() ||
            ps_fail(error,
                    "the receiver ran %s, so there is no verdict. Any trace up to then is in %s",
                    ps_rtl_halt(), bench->options.folder));
}

void ps_run_close(struct ps_run *run)
{
    if (run->edp)
        ps_edp_bench_close(run->edp);
    if (run->lvds)
        ps_lvds_bench_close(run->lvds);
    ps_bench_close(&run->bench);
}

bool ps_simulate(const struct ps_run_options *options, struct ps_result *result,
                 struct ps_run_summary *summary, struct ps_error *error)
{
    struct ps_run run;
    const bool opened = ps_run_open(&run, options, result, error);
    if (run.edp)
        ps_edp_sequence(&run.bench, run.edp);
    if (run.lvds)
        ps_lvds_sequence(&run.bench, run.lvds);
    const bool done = opened && ps_run_finish(&run, summary, error);
    ps_run_close(&run);
    return done;
}
