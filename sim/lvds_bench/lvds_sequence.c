#include "lvds_bench/lvds_bench.h"

#include "bench/power_plan.h"

#define VEDID_VOLTS 3.3
#define VEDID_RAMP (400 * PS_US)
#define SUPPLY_GAP (10 * PS_MS) // between VDD and video

static void read_edid(struct ps_bench *bench, struct ps_lvds_source *source)
{
    uint8_t edid[256];
    if (bench->options.scenario->fault.mistakes & PS_EARLY_EDID)
        ps_ddc_read_edid(&source->ddc, edid);
    const ps_time early = bench->now + PS_MS;
    ps_supplies_ramp(&bench->supplies,
                     (struct ps_ramp){PS_ROLE_VEDID, 0, VEDID_VOLTS, early, early + VEDID_RAMP});
    source->wait(source->world, early + PS_MS);
    ps_ddc_read_edid(&source->ddc, edid);
}

// GTKWave opens on the first pixels, near enough to read the slots.
static void choose_view(const struct ps_bench *bench, const struct ps_serializer *serializer)
{
    const ps_time first = ps_serializer_first_pixel(serializer),
                  period = (ps_time)serializer->clock.period_ps;
    const int clocks = 17 + 5 * (bench->options.panel->channels - 1);
    if (bench->tracer && !bench->tracer->view.to)
        bench->tracer->view =
            (struct ps_window){first + (clocks - 7) * period, first + (clocks + 2) * period};
}

ps_time ps_lvds_start_video(struct ps_bench *bench, struct ps_lvds_source *source, ps_time vdd_up)
{
    ps_serializer_start(&source->serializer, bench->now, &source->video);
    ps_bench_video_starts(bench, ps_serializer_first_pixel(&source->serializer));
    choose_view(bench, &source->serializer);
    // A PLL that is slow to lock costs frames, and it is not the receiver's fault.
    const ps_time locked =
        PS_MAX(bench->now, vdd_up) + ps_from_seconds(bench->options.panel->lock_time);
    if (locked <= bench->now + PS_LVDS_TIME_TO_LOCK)
        return 0;
    ps_bench_excuse_frames(bench, bench->now, locked + 2 * ps_bench_frame_time(bench));
    return locked;
}

// `vdd_from` is when VDD may pass 10 % at the earliest. Gives the time when it falls through 10 %.
static ps_time run_cycle(struct ps_bench *bench, struct ps_lvds_source *source, ps_time vdd_from)
{
    const ps_time rise = ps_bench_interval(bench, PS_VDD_RISE, PS_USUAL_RAMP),
                  fall = ps_bench_interval(bench, PS_LVDS_VDD_FALL, PS_USUAL_RAMP);
    const ps_time to_video = ps_bench_interval(bench, PS_LVDS_VDD_TO_VIDEO, SUPPLY_GAP),
                  to_off = ps_bench_interval(bench, PS_LVDS_VIDEO_END_TO_OFF, SUPPLY_GAP);
    // Unless it is set otherwise, the PWM runs only while VDD is on.
    const ps_time to_light = ps_bench_interval(
        bench, PS_LVDS_VIDEO_TO_LIGHT,
        PS_MAX(ps_backlight_pwm_lead(bench, &ps_lvds_backlight) - to_video, 0) + PS_MS);
    const ps_time to_video_end = ps_bench_interval(
        bench, PS_LVDS_DARK_TO_VIDEO_END,
        PS_MAX(ps_backlight_pwm_lag(bench, &ps_lvds_backlight) - to_off, 0) + PS_MS);

    const ps_time earliest =
        PS_MAX(ps_ramp_margin(rise),
               PS_MAX(-rise - to_video + PS_US,
                      ps_backlight_lead(bench, &ps_lvds_backlight) - to_light - to_video - rise));
    const ps_time vdd_early = PS_MAX(vdd_from, bench->now + earliest),
                  video_start = vdd_early + rise + to_video;
    const ps_time light = video_start + to_light;
    ps_plan_vdd_on(bench, vdd_early, rise);
    ps_plan_backlight_supply(bench, &ps_lvds_backlight, light);
    const ps_time lit = ps_plan_light(bench, &ps_lvds_backlight, light) +
                        ps_darkness_lead(bench, &ps_lvds_backlight) + PS_MS;

    source->wait(source->world, video_start);
    const ps_time locked = ps_lvds_start_video(bench, source, vdd_early + rise);
    const ps_time settled = PS_MAX(locked, ps_bench_faults_settled(bench));
    const ps_time lit_until =
        PS_MAX(lit, settled ? settled + PS_MS + 4 * ps_bench_frame_time(bench) - to_video_end : 0);
    const ps_time video_end = ps_serializer_stop(&source->serializer, lit_until + to_video_end,
                                                 bench->options.scenario->video.frames);
    if (to_off < 0)
        ps_bench_excuse_frames(bench, video_end + to_off - ps_bench_frame_time(bench), video_end);
    const ps_time dark_done = ps_plan_darkness(bench, &ps_lvds_backlight, video_end - to_video_end);
    const ps_time vdd_done = ps_plan_vdd_off(bench, video_end + to_off, fall);
    source->wait(source->world, PS_MAX(PS_MAX(dark_done, vdd_done), video_end + PS_US));
    return video_end + to_off + fall;
}

void ps_lvds_sequence(struct ps_bench *bench, struct ps_lvds_source *source)
{
    read_edid(bench, source);
    ps_time vdd_from = bench->now + PS_MS;
    for (int cycle = 0; cycle < ps_plan_cycles(bench, PS_LVDS_OFF_TIME); cycle++)
        vdd_from = run_cycle(bench, source, vdd_from) +
                   ps_bench_interval(bench, PS_LVDS_OFF_TIME, PS_USUAL_OFF_TIME);
    const ps_time early = bench->now + PS_MS;
    ps_supplies_ramp(&bench->supplies,
                     (struct ps_ramp){PS_ROLE_VEDID, VEDID_VOLTS, 0, early, early + VEDID_RAMP});
    source->wait(source->world, early + PS_MS);
}
