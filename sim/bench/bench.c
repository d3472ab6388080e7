#include "bench/bench.h"

#include "bench/power_plan.h"
#include "panel/edp_bandwidth.h"
#include <limits.h>
#include <string.h>

// In windows, a microsecond of fast signals takes some 25 kB.
#define WINDOW_BUDGET (800 * PS_US)
#define LONGEST_VIDEO_SECONDS 600
#define LONGEST_INTERVAL_SECONDS 10

static bool load_image(struct ps_bench *bench, const char *path, struct ps_error *error)
{
    struct ps_frame loaded;
    if (!ps_frame_read_png(path, &loaded, error))
        return ps_fail_at(error, "video.image");
    const int width = bench->mode.h.active, height = bench->mode.v.active;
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

static void schedule_fault(struct ps_bench *bench, ps_time from)
{
    const double duration = bench->options.scenario->fault.duration;
    bench->fault =
        (struct ps_window){from, isnan(duration) ? PS_NEVER : from + ps_from_seconds(duration)};
}

// On eDP three of the intervals are the panel's own delays. It counts from when its logic wakes,
// and the datasheet from 90 % of VDD.
static void set_up_panel(struct ps_bench *bench)
{
    enum { VDD_RISE = 1, TO_BLACK, TO_HPD, TO_PICTURE = 7 };
    const struct ps_scenario *scenario = bench->options.scenario;
    const double *interval = scenario->power.interval;
    struct ps_panel *panel = &bench->panel;
    *panel = *bench->options.panel;
    if (scenario->fault.edid_byte != PS_UNSET)
        panel->edid.data[scenario->fault.edid_byte] ^= 0xFF;
    if (panel->link != PS_LINK_EDP || bench->intended.link != PS_LINK_EDP)
        return;
    const double head_start = (0.9 - PS_POWER_GOOD_VOLTS / scenario->power.vdd) / 0.8 *
                              ps_seconds(ps_bench_interval(bench, VDD_RISE, PS_USUAL_RAMP));
    panel->black_delay = ps_number_or(interval[TO_BLACK] + head_start, panel->black_delay);
    panel->hpd_delay =
        fmin(fmax(ps_number_or(interval[TO_HPD] + head_start, panel->hpd_delay), 1e-4), 6);
    panel->picture_delay = ps_number_or(interval[TO_PICTURE], panel->picture_delay);
}

static bool has_wire(const struct ps_panel *panel, enum ps_role role)
{
    if (panel->link == PS_LINK_EDP)
        return role == PS_ROLE_HPD || role == PS_ROLE_AUX ||
               (role >= PS_ROLE_LANE0 && (int)role < PS_ROLE_LANE0 + panel->lanes);
    const int wire = (int)role - PS_ROLE_D0, pair = wire % PS_PAIRS;
    return role == PS_ROLE_SCL || role == PS_ROLE_SDA ||
           (wire >= 0 && wire / PS_PAIRS < panel->channels &&
            (pair == PS_CLOCK_PAIR || pair < ps_mapping_pairs((enum ps_mapping)panel->mapping)));
}

static bool check_faulty_wires(const struct ps_bench *bench, struct ps_error *error)
{
    static const char *const keys[] = {"open", "stuck", "invert", "swap"};
    const struct ps_wiring *wiring = &bench->options.scenario->fault.wiring;
    const int sets[] = {wiring->open, wiring->stuck, wiring->inverted, wiring->swapped};
    for (size_t i = 0; i < PS_COUNT(sets); i++) {
        for (enum ps_role role = PS_ROLE_HPD; role <= PS_ROLE_CLK_B && sets[i] != INT_MAX; role++) {
            if (ps_wires_have(sets[i], role) && !has_wire(bench->options.panel, role))
                return ps_fail(error, "fault.%s: %s has no wire %s; it takes %s", keys[i],
                               bench->options.panel->name, ps_role_name(role),
                               ps_panel_link_text(bench->options.panel).text);
        }
    }
    return true;
}

static bool check_scenario(const struct ps_bench *bench, struct ps_error *error)
{
    static const int ramps[][6] = {
        [PS_LINK_EDP] = {1, 11, 13, 18, 19, 20}, [PS_LINK_LVDS] = {1, 6, 12}};
    const struct ps_scenario *scenario = bench->options.scenario;
    const struct ps_panel *panel = bench->options.panel;
    const int straps[] = {scenario->pin.aging, scenario->pin.img_en, scenario->pin.dcr_en};
    for (enum ps_role role = PS_ROLE_AGING; role <= PS_ROLE_DCR_EN; role++) {
        if (straps[role - PS_ROLE_AGING] && !ps_panel_has_pin(panel, role))
            return ps_fail(error, "pin.%s: %s has no such pin", ps_role_name(role), panel->name);
    }
    for (size_t i = 0; i < PS_COUNT(ramps[0]); i++) {
        if (scenario->power.interval[ramps[bench->intended.link][i]] < 0)
            return ps_fail(error, "power.T%d is a ramp on this panel, and cannot be negative",
                           ramps[bench->intended.link][i]);
    }
    for (int number = 13; bench->intended.link == PS_LINK_LVDS && number <= PS_POWER_INTERVALS;
         number++) {
        if (ps_bench_interval_is_set(bench, number))
            return ps_fail(error, "power.T%d: the sequence of an LVDS panel has only T1 to T12",
                           number);
    }
    const int bpc = ps_int_or(scenario->video.bpc, bench->intended.bpc);
    const double needed = ps_edp_needed(&bench->mode, bpc),
                 most = ps_edp_available(PS_MAX_LANES, 5400);
    if (bench->intended.link == PS_LINK_EDP && needed > most)
        return ps_fail(
            error,
            "%s: %s at %d bpc needs a bandwidth of %.2f Gb/s, and eDP 1.2 has at most %.2f, on "
            "four lanes at 5.4 Gb/s. "
            "HBR3 and compression are not modelled. Try --set %s",
            panel->name, ps_mode_summary(&bench->mode).text, bpc, needed / 1e9, most / 1e9,
            needed / bpc * 6 <= most ? "video.bpc=6" : "video.mode=edid2, or a slower modeline");
    return scenario->video.frames / ps_mode_frame_hz(&bench->mode) <= LONGEST_VIDEO_SECONDS ||
           ps_fail(error, "video.frames: %d frames of this mode last over the limit of %d s",
                   scenario->video.frames, LONGEST_VIDEO_SECONDS);
}

// The other link numbers its intervals differently, so the limits must go.
static void change_link(struct ps_panel *panel)
{
    panel->link = panel->link == PS_LINK_EDP ? PS_LINK_LVDS : PS_LINK_EDP;
    panel->mapping = panel->bpc == 6 ? PS_JEIDA_18 : PS_VESA_24;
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

static bool has_pin(const struct ps_bench *bench, enum ps_role role)
{
    return role <= PS_ROLE_VIDEO_VALID ||
           (role == PS_ROLE_HPD ? bench->intended.link == PS_LINK_EDP
                                : ps_panel_has_pin(&bench->panel, role));
}

static bool open_trace(struct ps_bench *bench, struct ps_error *error)
{
    bench->tracer = ps_tracer_create(bench->options.folder,
                                     (enum ps_trace_detail)bench->options.scenario->trace_detail,
                                     WINDOW_BUDGET, error);
    if (!bench->tracer)
        return false;
    bench->result->journal.listener = &bench->tracer->listener;
    for (enum ps_role role = PS_ROLE_VDD; role <= PS_ROLE_HPD; role++) {
        if (role <= PS_ROLE_DCR_EN && has_pin(bench, role))
            ps_tracer_declare_pin(bench->tracer, "Power", role, !ps_role_is_analog(role));
        if (ps_role_voltage(role) != PS_ROLE_COUNT && has_pin(bench, role))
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
    *bench =
        (struct ps_bench){.options = *options, .result = result, .fault = {PS_NEVER, PS_NEVER}};
    result->panel = options->panel;
    result->simulated = true;
    result->seed = scenario->seed;
    bench->intended = *options->panel;
    if (*scenario->source_panel.text &&
        !ps_panel_load(ps_panel_name_or_path(scenario->source_panel.text), NULL, &bench->intended,
                       error))
        return ps_fail_at(error, "link.panel");
    if (ps_int_or(scenario->link.type, bench->intended.link) != bench->intended.link)
        change_link(&bench->intended);
    if (!choose_mode(bench, error))
        return ps_fail_at(error, "video.mode");
    const struct ps_wiring *wiring = &scenario->fault.wiring;
    bench->has_wiring_fault = wiring->open || wiring->stuck || wiring->inverted ||
                              wiring->swapped || wiring->reversed || wiring->crossed ||
                              wiring->error_rate > 0;
    if (!check_scenario(bench, error) || !check_faulty_wires(bench, error))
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
        schedule_fault(bench, 0);

    result->frames.reference =
        (struct ps_reference){&bench->picture, ps_sent_frame_at, &bench->sent};
    result->frames.keeps_pictures = true;
    // The monitor's frames are held against the RTL's by their CRCs.
    bench->monitor = ps_monitor_create(
        result, &bench->monitored, &(struct ps_monitor_options){1, {.mapping = PS_MAPPING_COUNT}});
    if (!ps_make_folder(options->folder, error) ||
        (scenario->trace_detail != PS_TRACE_OFF && !open_trace(bench, error)))
        return false;
    for (enum ps_role role = PS_ROLE_VDD; role <= PS_ROLE_DCR_EN; role++) {
        if (has_pin(bench, role))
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

static void show(struct ps_bench *bench, const struct ps_pin_change *change)
{
    if (bench->tracer)
        ps_tracer_pin(bench->tracer, change);
    ps_monitor_pin(bench->monitor, change);
}

static void show_voltage(struct ps_bench *bench, ps_time time, enum ps_role role)
{
    const struct ps_scenario *scenario = bench->options.scenario;
    const enum ps_role voltage = ps_role_voltage(role);
    if (voltage == PS_ROLE_COUNT || !has_pin(bench, role))
        return;
    const int pin = (int)(voltage - PS_ROLE_PWM_VOLTS);
    show(bench, &(struct ps_pin_change){time, voltage, PS_ANALOG,
                                        bench->high[role]          ? scenario->pin.high[pin]
                                        : bench->tcon_pins.powered ? scenario->pin.low[pin]
                                                                   : 0});
}

static void run_tcon(struct ps_bench *bench, ps_time now)
{
    struct ps_tcon_pins pins = bench->tcon_pins;
    pins.self_test |= bench->high[PS_ROLE_AGING];
    pins.dcr = bench->high[PS_ROLE_DCR_EN];
    ps_tcon_run(&bench->tcon, now, pins);
}

void ps_bench_pin(struct ps_bench *bench, const struct ps_pin_change *change)
{
    show(bench, change);
    bench->high[change->role] = change->level == PS_HIGH;
    show_voltage(bench, change->time, change->role);
    if (change->role != PS_ROLE_VDD || ps_is_power_good(change) == bench->tcon_pins.powered)
        return;
    bench->tcon_pins.powered = !bench->tcon_pins.powered;
    run_tcon(bench, change->time);
    for (enum ps_role role = PS_ROLE_PWM; role <= PS_ROLE_HPD; role++)
        show_voltage(bench, change->time, role);
}

// The finding comes only with the verdict, too late for a window.
static void record_first_bad_line(struct ps_bench *bench)
{
    const struct ps_collector *frames = &bench->result->frames;
    if (!bench->tracer || bench->bad_line_recorded ||
        !(frames->bad_pixels || frames->current.bad_pixels))
        return;
    const ps_time end = frames->bad_pixels ? frames->first_bad.time : frames->current_bad.time,
                  line = PS_MIN(ps_bench_frame_time(bench) / ps_axis_total(&bench->mode.v),
                                50 * PS_US);
    ps_tracer_open_window(bench->tracer, end - line, 2 * line);
    bench->bad_line_recorded = true;
}

void ps_bench_reached(struct ps_bench *bench, ps_time now)
{
    const struct ps_progress *progress = &bench->options.progress;
    record_first_bad_line(bench);
    ps_monitor_poll(bench->monitor, now);
    run_tcon(bench, now);
    if (progress->report &&
        !progress->report(progress->context, now, bench->result->frames.frames.count))
        bench->stopped = true;
}

ps_time ps_bench_frame_time(const struct ps_bench *bench)
{
    return ps_from_seconds(1 / ps_mode_frame_hz(&bench->mode));
}

void ps_bench_video_starts(struct ps_bench *bench, ps_time time)
{
    const struct ps_scenario *scenario = bench->options.scenario;
    if (bench->sent.frames.count)
        return;
    if (!isnan(scenario->fault.start))
        schedule_fault(bench, time + ps_from_seconds(scenario->fault.start));
    // The blanking on each side shows a reader who knows no panel that the frame is whole.
    const ps_time frame = ps_bench_frame_time(bench), line = frame / ps_axis_total(&bench->mode.v);
    if (scenario->trace_detail == PS_TRACE_FRAME)
        bench->tracer->pins_only =
            (struct ps_window){time - 3 * line, time + frame + frame / 100 + 4 * line};
}

void ps_bench_excuse_frames(struct ps_bench *bench, ps_time from, ps_time to)
{
    ps_spans_set(&bench->excused, from, true);
    ps_spans_set(&bench->excused, to, false);
}

bool ps_bench_interval_is_set(const struct ps_bench *bench, int number)
{
    return !isnan(bench->options.scenario->power.interval[number]);
}

ps_time ps_bench_interval(const struct ps_bench *bench, int number, ps_time fallback)
{
    if (ps_bench_interval_is_set(bench, number))
        return ps_from_seconds(bench->options.scenario->power.interval[number]);
    const struct ps_limit *limit =
        &bench->intended.limits[PS_RULE_POWER_T1 + PS_MAX(number - 1, 0)];
    if (number == 0 || !limit->given)
        return fallback;
    const double seconds =
        fmin(fmax(ps_number_or(limit->typical, ps_seconds(fallback)), limit->min * 1.05),
             limit->max * 0.95);
    return ps_from_seconds(fmin(fmax(fmax(seconds, limit->min), 0), LONGEST_INTERVAL_SECONDS));
}

bool ps_bench_is_open(const struct ps_bench *bench, enum ps_role wire)
{
    return ps_bench_faulty(bench) &&
           ps_wires_have(bench->options.scenario->fault.wiring.open, wire);
}

ps_time ps_bench_recovered_at(const struct ps_bench *bench)
{
    const struct ps_collector *received = &bench->result->frames;
    ps_time time = PS_NEVER;
    for (size_t i = received->frames.count; i-- > 0 &&
                                            received->frames.items[i].time >= bench->fault.to &&
                                            !received->frames.items[i].bad_pixels;)
        time = received->frames.items[i].time;
    return time;
}

ps_time ps_bench_faults_settled(const struct ps_bench *bench)
{
    return bench->fault.to < PS_NEVER     ? bench->fault.to
           : bench->fault.from < PS_NEVER ? bench->fault.from
                                          : 0;
}

bool ps_bench_faulty(const struct ps_bench *bench)
{
    return bench->now >= bench->fault.from && bench->now < bench->fault.to;
}

ps_time ps_bench_next_stop(const struct ps_bench *bench, ps_time until)
{
    const ps_time change = bench->now < bench->fault.from ? bench->fault.from : bench->fault.to;
    return change > bench->now ? PS_MIN(change, until) : until;
}
