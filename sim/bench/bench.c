#include "bench/bench.h"

// In windows, a microsecond of fast signals takes some 25 kB.
#define WINDOW_BUDGET (800 * PS_US)
#define LONGEST_VIDEO_SECONDS 600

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

bool ps_bench_open(struct ps_bench *bench, const struct ps_run_options *options,
                   struct ps_result *result, struct ps_error *error)
{
    const struct ps_scenario *scenario = options->scenario;
    *bench =
        (struct ps_bench){.options = *options, .result = result, .fault = {PS_NEVER, PS_NEVER}};
    result->panel = options->panel;
    result->simulated = true;
    result->seed = scenario->seed;
    if (!ps_panel_mode(options->panel, scenario->video.mode, &bench->mode, error))
        return ps_fail_at(error, "video.mode");
    if (scenario->video.frames / ps_mode_frame_hz(&bench->mode) > LONGEST_VIDEO_SECONDS)
        return ps_fail(error, "video.frames: %d frames of this mode last over the limit of %d s",
                       scenario->video.frames, LONGEST_VIDEO_SECONDS);
    bench->picture = (struct ps_picture){(enum ps_pattern)scenario->video.pattern,
                                         bench->mode.h.active,
                                         bench->mode.v.active,
                                         ps_int_or(scenario->video.bpc, options->panel->bpc),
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
    bench->monitor = ps_monitor_create(result, &bench->monitored, 1);
    if (!ps_make_folder(options->folder, error))
        return false;
    if (scenario->trace_detail == PS_TRACE_OFF)
        return true;
    bench->tracer = ps_tracer_create(options->folder, (enum ps_trace_detail)scenario->trace_detail,
                                     WINDOW_BUDGET, error);
    if (!bench->tracer)
        return false;
    result->journal.listener = &bench->tracer->listener;
    for (enum ps_role role = PS_ROLE_VDD; role <= PS_ROLE_VIDEO_VALID; role++)
        ps_tracer_declare_pin(bench->tracer, "Power", role, role > PS_ROLE_VLED);
    for (enum ps_role role = PS_ROLE_PWM; role <= PS_ROLE_VIDEO_VALID; role++)
        ps_tracer_pin(bench->tracer, &(struct ps_pin_change){.role = role, .level = PS_LOW});
    return true;
}

void ps_bench_close(struct ps_bench *bench)
{
    bench->result->journal.listener = NULL;
    ps_tracer_destroy(bench->tracer);
    ps_monitor_destroy(bench->monitor);
    ps_collector_free(&bench->monitored);
    ps_frame_free(&bench->image);
    free(bench->sent.frames.items);
    free(bench->supplies.planned.changes.items);
}

void ps_bench_pin(struct ps_bench *bench, const struct ps_pin_change *change)
{
    if (bench->tracer)
        ps_tracer_pin(bench->tracer, change);
    ps_monitor_pin(bench->monitor, change);
}

void ps_bench_reached(struct ps_bench *bench, ps_time now)
{
    const struct ps_progress *progress = &bench->options.progress;
    bench->now = now;
    ps_monitor_poll(bench->monitor, now);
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
    // The blanking after the frame is needed too, to show that the frame has ended.
    const ps_time frame = ps_bench_frame_time(bench), line = frame / ps_axis_total(&bench->mode.v);
    if (scenario->trace_detail == PS_TRACE_FRAME)
        bench->tracer->pins_only =
            (struct ps_window){time - line, time + frame + frame / 100 + 4 * line};
}

ps_time ps_bench_interval(const struct ps_bench *bench, int number, ps_time fallback)
{
    const double seconds = bench->options.scenario->power.interval[number];
    return isnan(seconds) ? fallback : ps_from_seconds(seconds);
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
