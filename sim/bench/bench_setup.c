// Opens and closes a bench.
#include "bench/bench.h"

#include "bench/power_plan.h"
#include "bench/scenario_check.h"
#include "panel/levels.h"
#include "panel/panel_load.h"

#include <string.h>

// In windows, a microsecond of fast signals takes some 25 kB.
#define WINDOW_BUDGET (800 * PS_US)

static bool load_image(struct ps_bench *bench, const char *path, struct ps_error *error)
{
    struct ps_frame loaded;
    if (!ps_frame_read_png(path, &loaded, error))
        return ps_fail_at(error, "video.image");
    const int width = bench->mode.h.active, height = bench->mode.v.active;
    ps_journal_judged(&bench->result->journal, PS_RULE_PICTURE_SIZE);
    if (loaded.width == width && loaded.height == height) {
        bench->image = loaded;
    } else {
        PS_RAISE(&bench->result->journal, PICTURE_SIZE, PS_NOTE, 0,
                 "the image is %dx%d and the mode %dx%d, so it is centred, and not scaled",
                 loaded.width, loaded.height, width, height);
        bench->image = ps_frame_centred(&loaded, width, height);
        ps_frame_free(&loaded);
    }
    bench->picture.image = &bench->image;
    return true;
}

// On eDP three of the intervals are the panel's own delays. It counts from when its logic wakes,
// and the datasheet from 90 % of VDD.
static void set_up_panel(struct ps_bench *bench)
{
    const struct ps_scenario *scenario = bench->options.scenario;
    const double *interval = scenario->power.interval;
    struct ps_panel *panel = &bench->panel;
    *panel = *bench->options.panel;
    // A panel whose profile gives no range is taken to suit a supply that is lower than usual.
    if (isnan(ps_power_good_volts(panel)))
        panel->power_good_volts =
            fmin(panel->power_good_volts, PS_POWER_GOOD_SHARE * bench->vdd_volts);
    if (scenario->fault.edid_byte != PS_UNSET)
        panel->edid.data[scenario->fault.edid_byte] ^= 0xFF;
    if (panel->link != PS_LINK_EDP || bench->intended.link != PS_LINK_EDP)
        return;
    const double head_start = (0.9 - panel->power_good_volts / bench->vdd_volts) / 0.8 *
                              ps_seconds(ps_bench_interval(bench, PS_VDD_RISE, PS_USUAL_RAMP));
    panel->black_delay = ps_number_or(interval[PS_EDP_TO_BLACK] + head_start, panel->black_delay);
    panel->hpd_delay =
        fmin(fmax(ps_number_or(interval[PS_EDP_TO_HPD] + head_start, panel->hpd_delay), 1e-4), 6);
    panel->picture_delay = ps_number_or(interval[PS_EDP_TO_PICTURE], panel->picture_delay);
}

static double choose_vdd(const struct ps_bench *bench)
{
    const struct ps_limit range = ps_panel_limit(&bench->intended, PS_RULE_ELECTRICAL_VDD);
    const bool usual_fits = !ps_breaks_limit(PS_USUAL_VDD_VOLTS, range.min, range.max);
    return ps_number_or(bench->options.scenario->power.vdd,
                        usual_fits ? PS_USUAL_VDD_VOLTS : ps_nominal_vdd(&bench->intended));
}

// The other link numbers its intervals differently, so the limits must go.
static void change_link(struct ps_panel *panel)
{
    panel->link = panel->link == PS_LINK_EDP ? PS_LINK_LVDS : PS_LINK_EDP;
    panel->mapping = (int)ps_usual_mapping(panel->bpc);
    memset(panel->limits, 0, sizeof panel->limits);
}

static bool choose_mode(struct ps_bench *bench, struct ps_error *error)
{
    const struct ps_scenario *scenario = bench->options.scenario;
    struct ps_axis *h = &bench->mode.h;
    if (!ps_panel_mode(&bench->intended, scenario->video.mode, &bench->mode, error))
        return false;
    bench->mode.clock_hz *= 1 + scenario->fault.clock_error / 100;
    if (scenario->fault.mistakes & PS_UNHALVED_PORCHES)
        *h = (struct ps_axis){h->active, 2 * h->front, 2 * h->sync, 2 * h->back, h->sync_high};
    return ps_mode_validate(&bench->mode, error);
}

// Whether the source drives this pin as part of its power sequence. VEDID is not simulated.
static bool is_sequenced(const struct ps_bench *bench, enum ps_role role)
{
    return (role == PS_ROLE_VDD || role == PS_ROLE_VLED || ps_role_is(role, PS_KIND_CONTROL) ||
            ps_role_is(role, PS_KIND_STRAP)) &&
           ps_bench_has_pin(bench, role);
}

static bool open_trace(struct ps_bench *bench, struct ps_error *error)
{
    bench->tracer = ps_tracer_create(bench->options.folder,
                                     (enum ps_trace_detail)bench->options.scenario->trace_detail,
                                     WINDOW_BUDGET, error);
    if (!bench->tracer)
        return false;
    bench->result->journal.listener = &bench->tracer->listener;
    for (enum ps_role role = 0; role < PS_ROLE_COUNT; role++) {
        if (is_sequenced(bench, role))
            ps_tracer_declare_pin(bench->tracer, "Power", role, !ps_role_is_analog(role));
        if (ps_role_voltage(role) != PS_ROLE_COUNT && ps_bench_has_pin(bench, role))
            ps_tracer_declare_pin(bench->tracer, NULL, ps_role_voltage(role), 0);
    }
    ps_tracer_declare_pin(bench->tracer, NULL, PS_ROLE_LINK_SWING, 0);
    ps_tracer_declare_pin(
        bench->tracer, NULL,
        bench->intended.link == PS_LINK_EDP ? PS_ROLE_AUX_SWING : PS_ROLE_LINK_COMMON_MODE, 0);
    return true;
}

bool ps_bench_open(struct ps_bench *bench, const struct ps_run_options *options,
                   struct ps_result *result, struct ps_error *error)
{
    const struct ps_scenario *scenario = options->scenario;
    *bench = (struct ps_bench){.options = *options,
                               .result = result,
                               .drained_at = PS_NEVER,
                               .off_time = PS_NEVER,
                               .fault = {PS_NEVER, PS_NEVER}};
    result->panel = options->panel;
    result->simulated = true;
    result->seed = scenario->seed;
    bench->intended = *options->panel;
    if (*scenario->source_panel.text &&
        !ps_panel_load(ps_panel_name_or_path(scenario->source_panel.text), NULL, &bench->intended,
                       error))
        return ps_fail_at(error, "link.panel");
    bench->vdd_volts = choose_vdd(bench);
    if (ps_int_or(scenario->link.type, bench->intended.link) != bench->intended.link)
        change_link(&bench->intended);
    if (!choose_mode(bench, error))
        return ps_fail_at(error, "video.mode");
    const struct ps_wiring *wiring = &scenario->fault.wiring;
    bench->has_wiring_fault = wiring->open || wiring->stuck || wiring->inverted ||
                              wiring->swapped || wiring->reversed || wiring->crossed ||
                              wiring->error_rate > 0;
    if (!ps_check_scenario(bench, error))
        return false;
    set_up_panel(bench);
    ps_tcon_open(&bench->tcon, &bench->panel, result);
    bench->picture = (struct ps_picture){(enum ps_pattern)scenario->video.pattern,
                                         bench->mode.h.active,
                                         bench->mode.v.active,
                                         ps_int_or(scenario->video.bpc, bench->intended.bpc),
                                         (uint64_t)scenario->seed,
                                         NULL};
    if (*scenario->video.image.text && !load_image(bench, scenario->video.image.text, error))
        return false;
    if (isnan(scenario->fault.start))
        ps_bench_schedule_fault(bench, 0);

    result->frames.reference =
        (struct ps_reference){&bench->picture, ps_sent_frame_at, &bench->sent};
    result->frames.keeps_pictures = true;
    // The monitor's frames are held against the RTL's by their CRCs.
    bench->monitor = ps_monitor_create(
        result, &bench->monitored, &(struct ps_monitor_options){1, {.mapping = PS_MAPPING_COUNT}});
    if (!ps_make_folder(options->folder, error) ||
        (scenario->trace_detail != PS_TRACE_OFF && !open_trace(bench, error)))
        return false;
    for (enum ps_role role = 0; role < PS_ROLE_COUNT; role++) {
        if (is_sequenced(bench, role))
            ps_bench_pin(bench,
                         &(struct ps_pin_change){
                             .role = role, .level = ps_role_is_analog(role) ? PS_ANALOG : PS_LOW});
    }
    return true;
}

void ps_bench_close(struct ps_bench *bench)
{
    bench->result->journal.listener = NULL;
    ps_tracer_destroy(bench->tracer);
    ps_monitor_destroy(bench->monitor);
    ps_tcon_close(&bench->tcon);
    free(bench->excused.list.items);
    ps_collector_free(&bench->monitored);
    ps_frame_free(&bench->image);
    free(bench->sent.frames.items);
    free(bench->supplies.planned.changes.items);
}
