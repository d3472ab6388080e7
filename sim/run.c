#include "run.h"

#include "bench/readback.h"
#include "bench/scoreboard.h"
#include "check/diagnosis.h"
#include "edp/edp_bench.h"
#include "lvds/lvds_bench.h"

#include <unistd.h>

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
    if (time == PS_NEVER)
        PS_RAISE(journal, PICTURE_RECOVERY, PS_ERROR, ended,
                 "the picture did not come back after the fault had ended");
    else
        PS_RAISE_VALUE(journal, PICTURE_RECOVERY, PS_NOTE, time, ps_seconds(time - ended), NAN, NAN,
                       "every frame is right again from %s after the fault ended",
                       ps_show(ps_seconds(time - ended), PS_UNIT_SECONDS).text);
}

bool ps_simulate(const struct ps_run_options *options, struct ps_result *result,
                 struct ps_run_summary *summary, struct ps_error *error)
{
    struct ps_bench bench;
    *summary = (struct ps_run_summary){0};
    bool done =
        ps_bench_open(&bench, options, result, error) &&
        (bench.intended.link == PS_LINK_EDP ? ps_edp_bench_run : ps_lvds_bench_run)(&bench, error);
    if (done) {
        ps_collector_judge(&result->frames, &result->journal);
        ps_score_missing(&bench.sent, &result->frames, &bench.excused, bench.now, &result->journal);
        ps_score_agreement(&result->frames, &bench.monitored, &result->journal);
        judge_recovery(&bench);
        done = finish_trace(&bench, summary, error);
        ps_diagnose(result);
    }
    summary->interrupted = bench.stopped;
    ps_bench_close(&bench);
    return done;
}
