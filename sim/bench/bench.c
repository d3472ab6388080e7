#include "bench/bench.h"
#include "dut/dut.h"
#include "power/intervals.h"
#include "rtl/halt_shim.h"

#define LONGEST_INTERVAL_SECONDS 10

void ps_bench_schedule_fault(struct ps_bench *bench, ps_time from)
{
    const double duration = bench->options.scenario->fault.duration;
    bench->fault =
        (struct ps_window){from, isnan(duration) ? PS_NEVER : from + ps_from_seconds(duration)};
}

bool ps_bench_has_pin(const struct ps_bench *bench, enum ps_role role)
{
    return role == PS_ROLE_VDD || role == PS_ROLE_VLED || ps_role_is(role, PS_KIND_CONTROL) ||
           (role == PS_ROLE_HPD ? bench->intended.link == PS_LINK_EDP
                                : ps_panel_has_pin(&bench->panel, role));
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
    if (voltage == PS_ROLE_COUNT || !ps_bench_has_pin(bench, role))
        return;
    show(bench, &(struct ps_pin_change){time, voltage, PS_ANALOG,
                                        bench->high[role]          ? scenario->pin.high[role]
                                        : bench->tcon_pins.powered ? scenario->pin.low[role]
                                                                   : 0});
}

static void run_tcon(struct ps_bench *bench, ps_time now)
{
    struct ps_tcon_pins pins = bench->tcon_pins;
    pins.self_test |= bench->high[PS_ROLE_AGING];
    pins.dcr = bench->high[PS_ROLE_DCR_EN];
    ps_tcon_run(&bench->tcon, now, pins);
}

// A supply that comes back before it has drained has had no off time.
static void time_the_off_time(struct ps_bench *bench, const struct ps_pin_change *vdd)
{
    const bool drained = vdd->volts <= bench->vdd_volts / 10 + 1e-6;
    if (bench->tcon_pins.powered) {
        bench->off_time = ps_bench_power_is_good(bench, vdd) ? bench->off_time : 0;
        bench->drained_at = PS_NEVER;
    } else if (drained && bench->off_time != PS_NEVER) {
        bench->drained_at = PS_MIN(bench->drained_at, vdd->time);
        bench->off_time = vdd->time - bench->drained_at;
    }
}

void ps_bench_pin(struct ps_bench *bench, const struct ps_pin_change *change)
{
    show(bench, change);
    bench->high[change->role] = change->level == PS_HIGH;
    show_voltage(bench, change->time, change->role);
    if (change->role == PS_ROLE_VDD)
        time_the_off_time(bench, change);
    if (change->role != PS_ROLE_VDD ||
        ps_bench_power_is_good(bench, change) == bench->tcon_pins.powered)
        return;
    bench->tcon_pins.powered = !bench->tcon_pins.powered;
    run_tcon(bench, change->time);
    for (enum ps_role role = 0; role < PS_ROLE_COUNT; role++)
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

// A missed frame too is known only at the end. The first to be missed is usually the very first, or
// one near the start of a fault.
static void record_frame_starts(struct ps_bench *bench)
{
    for (; bench->tracer && bench->frames_seen < bench->sent.frames.count; bench->frames_seen++) {
        const ps_time start = bench->sent.frames.items[bench->frames_seen].start;
        if (bench->frames_seen == 0 ||
            llabs(start - bench->fault.from) <= ps_bench_frame_time(bench))
            ps_tracer_open_window(bench->tracer, start, PS_US);
    }
}

void ps_bench_reached(struct ps_bench *bench, ps_time now)
{
    const struct ps_progress *progress = &bench->options.progress;
    record_first_bad_line(bench);
    record_frame_starts(bench);
    ps_monitor_poll(bench->monitor, now);
    run_tcon(bench, now);
    if (ps_rtl_halt() ||
        (progress->report &&
         !progress->report(progress->context, now, bench->result->frames.frames.count)))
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
        ps_bench_schedule_fault(bench, time + ps_from_seconds(scenario->fault.start));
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
    const struct ps_limit limit = ps_panel_limit(&bench->intended, ps_interval_rule(number));
    if (!limit.given)
        return fallback;
    // It stays 5 % inside each limit.
    const double seconds =
        fmin(fmax(ps_number_or(limit.typical, ps_seconds(fallback)), limit.min * 1.05),
             limit.max * 0.95);
    return ps_from_seconds(fmin(fmax(fmax(seconds, limit.min), 0), LONGEST_INTERVAL_SECONDS));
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

void ps_bench_judge_outputs(const struct ps_bench *bench, const struct ps_line_builder *lines)
{
    if (ps_dut.top && bench->monitored.frames.count && ps_result_passed(bench->result))
        ps_line_builder_judge(lines, &bench->result->journal);
}
