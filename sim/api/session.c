// The public API: opening, time, and the verdict.
#include "api/session.h"

#include "base/text.h"
#include "panel/panel_load.h"
#include "report/files.h"
#include "report/text.h"
#include "setting_use.h"

#define LONGEST_RUN (600 * PS_SECOND)

static bool open_session(struct panelsim *sim, const char *panel, const char *const *assignments,
                         const char *folder, struct ps_error *error)
{
    PS_GUARD(&sim->failure, ps_fail(error, "%s", sim->failure.why));
    for (size_t i = 0; assignments && assignments[i]; i++) {
        if (!ps_settings_add_assignment(&sim->settings, assignments[i], error))
            return false;
    }
    const struct ps_run_options options = {&sim->panel, &sim->scenario, .folder = sim->folder.text};
    PS_FORMAT(sim->folder.text, "%s", folder);
    return ps_panel_load(panel, &sim->settings, &sim->panel, error) &&
           ps_scenario_load(&sim->settings, &sim->scenario, error) &&
           ps_settings_suit(&sim->settings, PS_FOR_API, error) &&
           ps_take_folder(folder, &sim->folder_lock, error) &&
           ps_run_open(&sim->run, &options, &sim->result, error);
}

struct panelsim *panelsim_open(const char *panel, const char *const *settings, const char *folder,
                               char *error, size_t error_size)
{
    struct ps_error why = {"panelsim_open needs a panel and a folder"};
    struct panelsim *sim = calloc(1, sizeof *sim);
    if (sim)
        sim->folder_lock = -1;
    else
        ps_error_set(&why, "out of memory");
    if (sim && panel && folder && open_session(sim, panel, settings, folder, &why))
        return sim;
    if (error)
        snprintf(error, error_size, "%s", why.message);
    panelsim_close(sim);
    return NULL;
}

void panelsim_close(struct panelsim *sim)
{
    if (!sim)
        return;
    if (sim->run.bench.result)
        ps_run_close(&sim->run);
    ps_release_folder(&sim->folder_lock);
    ps_result_free(&sim->result);
    ps_settings_free(&sim->settings);
    free(sim->findings.items);
    free(sim);
}

void ps_session_wait(struct panelsim *sim, ps_time until)
{
    if (sim->run.edp)
        ps_edp_source_wait(sim->run.edp, until);
    else
        sim->run.lvds->wait(sim->run.lvds->world, until);
}

int panelsim_wait_us(struct panelsim *sim, uint64_t microseconds)
{
    PS_SESSION_CALL(sim);
    if (sim->finished)
        return -EINVAL;
    const ps_time now = sim->run.bench.now;
    if (microseconds > (uint64_t)(PS_MAX(LONGEST_RUN - now, 0) / PS_US))
        return -ERANGE;
    ps_session_wait(sim, now + (ps_time)microseconds * PS_US);
    return 0;
}

uint64_t panelsim_now_us(const struct panelsim *sim)
{
    return sim ? (uint64_t)(sim->run.bench.now / PS_US) : 0;
}

void ps_session_cut_video(struct panelsim *sim)
{
    struct ps_bench *bench = &sim->run.bench;
    if (sim->video)
        ps_bench_excuse_frames(bench, bench->now - ps_bench_frame_time(bench) - 100 * PS_US,
                               bench->now);
    sim->video = false;
}

int panelsim_finish(struct panelsim *sim, FILE *report)
{
    PS_SESSION_CALL(sim);
    if (sim->finished)
        return -EINVAL;
    const struct ps_journal *journal = &sim->result.journal;
    struct ps_error error;
    // What was set last takes effect in the next step.
    ps_session_wait(sim, sim->run.bench.now + PS_US);
    ps_session_cut_video(sim);
    sim->finished = true;
    const bool written = ps_run_finish(&sim->run, &(struct ps_run_summary){0}, &error) &&
                         ps_report_files(&sim->result, sim->folder.text, &error);
    ps_release_folder(&sim->folder_lock);
    for (size_t i = 0; i < journal->findings.count; i++) {
        const struct ps_finding *found = &journal->findings.items[i];
        *PS_PUSH(sim->findings) = (struct panelsim_finding){ps_rule_info(found->rule)->id,
                                                            ps_severity_name(found->severity),
                                                            found->message,
                                                            ps_cause_id(found->cause),
                                                            ps_finding_leader(found),
                                                            found->time,
                                                            ps_confidence_name(found->confidence),
                                                            found->last_time};
    }
    if (report && written) {
        ps_report_text(&sim->result, report);
        ps_report_verdict(&sim->result, report);
    } else if (report) {
        fprintf(report, "%s\n", error.message);
    }
    return written ? !ps_result_passed(&sim->result) : -EIO;
}

const struct panelsim_finding *panelsim_get_finding(const struct panelsim *sim, size_t index)
{
    return sim && !sim->failure.code && index < sim->findings.count ? &sim->findings.items[index]
                                                                    : NULL;
}
