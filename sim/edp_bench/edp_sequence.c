#include "edp_bench/edp_sequence.h"

#include "bench/power_plan.h"
#include "edp/source/aux_master.h"
#include "edp/source/trainer.h"

#define HPD_TIMEOUT (2 * PS_SECOND)     // as in Linux, when it has no figure for the panel
#define IDLE_BEFORE_VIDEO (300 * PS_US) // five idle patterns at the lowest rate
#define PICTURE_READY (50 * PS_MS)      // the longest that a panel takes to show valid video

struct sequence {
    struct ps_bench *bench;
    struct ps_edp_source *source;
    const struct ps_scenario *scenario;
    uint8_t capabilities[PS_DPCD_CAPABILITY_BYTES], display_control[3];
    bool linked, streaming;
    ps_time video_start, light_ready; // the latter is when VLED and PWM that started early allow it
};

static ps_time interval(const struct sequence *sequence, int number, ps_time fallback)
{
    return ps_bench_interval(sequence->bench, number, fallback);
}

static bool read_sink(struct sequence *sequence)
{
    uint8_t edid[PS_EDID_MAX];
    if (!ps_dpcd_read(sequence->source, PS_DPCD_REVISION, sequence->capabilities,
                      sizeof sequence->capabilities))
        return false;
    if (sequence->capabilities[PS_DPCD_EDP_CAPABILITY] & PS_HAS_DISPLAY_CONTROL)
        ps_dpcd_read(sequence->source, PS_DPCD_EDP_REVISION, sequence->display_control,
                     sizeof sequence->display_control);
    ps_aux_read_edid(sequence->source, edid);
    return true;
}

static void train(struct sequence *sequence)
{
    const struct ps_scenario *scenario = sequence->scenario;
    const int swing = ps_int_or(
        scenario->link.swing, scenario->link.handshake || scenario->link.pre_emphasis == 3 ? 0 : 1);
    const struct ps_link_wishes wishes = {
        .lanes = scenario->link.lanes,
        .rate_mbps = scenario->link.rate_mbps,
        .enhanced = scenario->link.enhanced,
        .assr = scenario->link.assr,
        .downspread = scenario->link.downspread,
        .handshake = scenario->link.handshake,
        .drive = {swing, ps_int_or(scenario->link.pre_emphasis,
                                   scenario->link.handshake ? 0 : PS_MIN(2, 3 - swing))},
        .needed_bps = ps_edp_needed(&sequence->bench->mode, sequence->bench->picture.bpc),
        .least_time = interval(sequence, PS_EDP_TRAINING, 0),
    };
    sequence->streaming = false;
    sequence->linked = ps_train_link(sequence->source, sequence->capabilities, &wishes);
    if (sequence->linked)
        ps_dpcd_write_byte(sequence->source, PS_DPCD_TEST_SINK, 1);
}

ps_time ps_edp_start_video(struct ps_bench *bench, struct ps_edp_source *source)
{
    const struct ps_scenario *scenario = bench->options.scenario;
    const struct ps_edp_video video = {bench->mode,
                                       &bench->picture,
                                       &bench->sent,
                                       scenario->link.tu_size,
                                       scenario->link.synchronous,
                                       scenario->link.packets,
                                       scenario->fault.line_wobble};
    const ps_time start = ps_framer_start_video(&source->transmitter.framer, &video);
    ps_bench_video_starts(bench, start);
    return start;
}

static void start_video(struct sequence *sequence)
{
    sequence->video_start = ps_edp_start_video(sequence->bench, sequence->source);
    sequence->streaming = true;
}

static void resume(struct sequence *sequence)
{
    train(sequence);
    if (sequence->linked && sequence->video_start) {
        ps_edp_source_wait(sequence->source, sequence->source->now + IDLE_BEFORE_VIDEO);
        start_video(sequence);
    }
}

// Waits, and meanwhile mends the link whenever HPD says that it needs it.
static void serve(struct sequence *sequence, ps_time until)
{
    struct ps_edp_source *source = sequence->source;
    while (source->now < until && ps_edp_source_wait_hpd(source, until)) {
        const bool plugged = source->hpd_event == PS_HPD_PLUG;
        source->hpd_event = PS_HPD_NONE;
        if (plugged ? !read_sink(sequence)
                    : ps_source_makes(source, PS_IGNORES_IRQ) || ps_link_still_trained(source))
            continue;
        resume(sequence);
    }
}

static bool pwm_follows_video(const struct sequence *sequence)
{
    return ps_bench_interval_is_set(sequence->bench, ps_edp_backlight.to_enable);
}

// Gives whether the sink answers. Unless the PWM is timed from the enable, VLED and PWM start
// early, while the panel is still waking.
static bool power_up(struct sequence *sequence, ps_time not_before, bool with_light)
{
    struct ps_bench *bench = sequence->bench;
    struct ps_edp_source *source = sequence->source;
    const ps_time rise = interval(sequence, PS_VDD_RISE, PS_USUAL_RAMP);
    if (ps_source_makes(source, PS_EARLY_EDID))
        ps_aux_read_edid(source, (uint8_t[PS_EDID_MAX]){0});
    const ps_time vdd_up = PS_MAX(not_before, source->now + ps_ramp_margin(rise)) + rise;
    const double hpd_wait = sequence->scenario->link.hpd_wait;
    ps_plan_vdd_on(bench, vdd_up - rise, rise);
    if (with_light && !pwm_follows_video(sequence)) {
        sequence->light_ready = vdd_up + ps_backlight_lead(bench, &ps_edp_backlight);
        ps_plan_backlight_supply(bench, &ps_edp_backlight, sequence->light_ready);
    }
    source->hpd_event = PS_HPD_NONE;
    if (isnan(hpd_wait))
        ps_edp_source_wait_hpd(source, vdd_up + HPD_TIMEOUT);
    else
        ps_edp_source_wait(source, vdd_up + ps_from_seconds(hpd_wait));
    bool answers = read_sink(sequence);
    while (!answers && hpd_wait == 0 && source->now < vdd_up + HPD_TIMEOUT)
        answers = read_sink(sequence);
    source->hpd_event = PS_HPD_NONE;
    return answers;
}

static void switch_light_by_aux(struct sequence *sequence, ps_time time, bool on)
{
    if (!sequence->scenario->backlight.by_aux || !sequence->linked)
        return;
    const bool two_bytes =
        sequence->display_control[PS_DPCD_BACKLIGHT_CAPABILITY - PS_DPCD_EDP_REVISION] &
        PS_TWO_BRIGHTNESS_BYTES;
    const long level =
        lround(sequence->scenario->backlight.duty / 100 * (two_bytes ? 0xFFFF : 0xFF))
        << (two_bytes ? 0 : 8);
    const uint8_t brightness[] = {PS_BRIGHTNESS_BY_AUX, (uint8_t)(level >> 8), (uint8_t)level};
    if (on)
        ps_dpcd_write(sequence->source, PS_DPCD_BACKLIGHT_MODE, brightness, sizeof brightness);
    serve(sequence, time);
    ps_dpcd_write_byte(sequence->source, PS_DPCD_DISPLAY_CONTROL, on ? PS_BACKLIGHT_ON : 0);
}

// Starts video after the idle pattern, and gives the time until which the backlight should stay on.
static ps_time light_up(struct sequence *sequence)
{
    struct ps_bench *bench = sequence->bench;
    struct ps_edp_source *source = sequence->source;
    const ps_time to_light = interval(sequence, PS_EDP_VIDEO_TO_LIGHT, PICTURE_READY);
    const ps_time lead = pwm_follows_video(sequence)
                             ? ps_backlight_lead(bench, &ps_edp_backlight)
                             : PS_MAX(sequence->light_ready - source->now, 0);

    // Video can begin only at the end of an idle pattern, so that moment is worked out beforehand.
    const ps_time earliest =
        source->now + PS_MAX(interval(sequence, PS_EDP_IDLE, IDLE_BEFORE_VIDEO), lead - to_light);
    const ps_time video_start = ps_framer_idle_ends(&source->transmitter.framer, earliest),
                  light = video_start + to_light;
    if (pwm_follows_video(sequence))
        ps_plan_backlight_supply(bench, &ps_edp_backlight, light);
    const ps_time lit_until = ps_plan_light(bench, &ps_edp_backlight, light);
    ps_edp_source_wait(source, video_start - 10 * PS_NS);
    start_video(sequence);
    switch_light_by_aux(sequence, light, true);
    return lit_until;
}

static void sleep_and_wake(struct sequence *sequence)
{
    struct ps_edp_source *source = sequence->source;
    if (sequence->streaming)
        ps_edp_source_wait(source, ps_framer_stop_video(&source->transmitter.framer, source->now) +
                                       IDLE_BEFORE_VIDEO);
    ps_dpcd_write_byte(source, PS_DPCD_POWER, PS_POWER_SLEEP);
    ps_transmitter_send(&source->transmitter, PS_SIGNAL_NONE);
    ps_edp_source_wait(source, source->now + ps_from_seconds(sequence->scenario->link.sleep));
    resume(sequence);
}

static void read_crc(struct sequence *sequence)
{
    uint8_t status, crc[6];
    for (int tries = 0; tries < 3 && sequence->streaming; tries++) {
        // The count wraps, so with very short frames it may read zero by chance.
        if (ps_dpcd_read(sequence->source, PS_DPCD_CRC_STATUS, &status, 1) &&
            status & PS_CRC_COUNT_MASK) {
            ps_dpcd_read(sequence->source, PS_DPCD_CRC, crc, sizeof crc);
            return;
        }
        serve(sequence, sequence->source->now + ps_bench_frame_time(sequence->bench));
    }
}

// Gives the time at which VDD falls through 10 %. Unless they are set otherwise, the intervals let
// the PWM stop before VDD does.
static ps_time power_down(struct sequence *sequence, bool with_light)
{
    struct ps_bench *bench = sequence->bench;
    struct ps_edp_source *source = sequence->source;
    const ps_time pwm_lag = ps_backlight_pwm_lag(bench, &ps_edp_backlight) + PS_MS,
                  fall = interval(sequence, PS_EDP_VDD_FALL, PS_USUAL_RAMP);
    const ps_time to_off =
        interval(sequence, PS_EDP_VIDEO_END_TO_OFF,
                 PS_MAX(20 * PS_MS, pwm_lag - interval(sequence, PS_EDP_DARK_TO_VIDEO_END, 0)));
    const ps_time to_video_end =
        interval(sequence, PS_EDP_DARK_TO_VIDEO_END, PS_MAX(2 * PS_MS, pwm_lag - to_off));
    const ps_time frame = ps_bench_frame_time(bench);
    ps_time video_end =
        source->now + PS_MAX(PS_MAX(to_video_end + ps_darkness_lead(bench, &ps_edp_backlight),
                                    ps_ramp_margin(fall) - to_off),
                             0);
    if (sequence->streaming) {
        const int64_t still_wanted =
            sequence->scenario->video.frames - ps_sent_whole(&bench->sent, sequence->video_start);
        video_end = ps_framer_stop_video(
            &source->transmitter.framer,
            PS_MAX(video_end, sequence->video_start + still_wanted * frame - frame / 2));
    }
    if (to_off < 0)
        ps_bench_excuse_frames(bench, video_end + to_off - frame, video_end);
    const ps_time dark_done =
        with_light ? ps_plan_darkness(bench, &ps_edp_backlight, video_end - to_video_end) : 0;
    const ps_time vdd_done = ps_plan_vdd_off(bench, video_end + to_off, fall);
    switch_light_by_aux(sequence, video_end - to_video_end, false);

    // The panel is put to sleep first, if there is time, so that it takes the loss of its link
    // calmly.
    ps_edp_source_wait(source,
                       video_end + PS_MIN(IDLE_BEFORE_VIDEO, PS_MAX(to_off / 2, 5 * PS_US)));
    if (sequence->linked && to_off > 2 * PS_MS)
        ps_dpcd_write_byte(source, PS_DPCD_POWER, PS_POWER_SLEEP);
    ps_transmitter_send(&source->transmitter, PS_SIGNAL_NONE);
    ps_edp_source_wait(source, PS_MAX(dark_done, vdd_done) + PS_MS);
    return video_end + to_off + fall;
}

// Retraining starts the video afresh, so the wait may have to be made twice.
static void serve_one_frame(struct sequence *sequence)
{
    const ps_time frame = ps_bench_frame_time(sequence->bench);
    for (int round = 0; round < 2; round++)
        serve(sequence, sequence->video_start +
                            PS_MAX(frame + frame / 50,
                                   ps_from_seconds(sequence->bench->panel.picture_delay * 1.02)));
}

// A source whose link has failed tries again now and then, as a driver's timer would.
static void outlast_fault(struct sequence *sequence)
{
    struct ps_bench *bench = sequence->bench;
    struct ps_edp_source *source = sequence->source;
    const ps_time settled = ps_bench_faults_settled(bench), frame = ps_bench_frame_time(bench);
    if (!settled)
        return;
    serve(sequence, settled + 3 * PS_MS);
    const bool passing = bench->fault.to < PS_NEVER;
    if (passing && !sequence->linked && source->hpd && read_sink(sequence))
        resume(sequence);
    // A scrambler that has lost its place waits for the next SR, and a source has 100 ms for an
    // IRQ.
    const ps_time give_up = source->now + 4 * frame +
                            (ps_source_makes(source, PS_IGNORES_IRQ) ? 110 * PS_MS : 0) +
                            2 * PS_BS_PER_SR * frame / ps_axis_total(&bench->mode.v);
    while ((passing || ps_source_makes(source, PS_IGNORES_IRQ)) && source->now < give_up &&
           !bench->stopped && ps_bench_recovered_at(bench) == PS_NEVER)
        serve(sequence, source->now + frame);
}

static void show_video(struct sequence *sequence)
{
    serve(sequence, light_up(sequence));
    outlast_fault(sequence);
    serve_one_frame(sequence);
    if (!isnan(sequence->scenario->link.sleep)) {
        sleep_and_wake(sequence);
        serve_one_frame(sequence);
    }
    read_crc(sequence);
}

// VDD passes 10 % at `not_before` or later. Gives the time at which it falls through 10 % again.
static ps_time run_cycle(struct ps_bench *bench, struct ps_edp_source *source, ps_time not_before,
                         bool aux_only)
{
    struct sequence sequence = {
        .bench = bench, .source = source, .scenario = bench->options.scenario};
    if (power_up(&sequence, not_before, !aux_only) && !aux_only) {
        ps_edp_source_wait(source,
                           source->hpd_since + interval(&sequence, PS_EDP_HPD_TO_TRAINING, 0));
        train(&sequence);
    }
    const bool shown = sequence.linked;
    if (shown)
        show_video(&sequence);
    // A panel that is slow to draw black, or to raise HPD, must be given the time to show it.
    const double slowest =
        fmax(bench->panel.black_delay, sequence.linked ? 0 : bench->panel.hpd_delay);
    ps_edp_source_wait(source, not_before + interval(&sequence, PS_VDD_RISE, PS_USUAL_RAMP) +
                                   ps_from_seconds(slowest) + PS_MS);
    return power_down(&sequence, shown || (!aux_only && !pwm_follows_video(&sequence)));
}

void ps_edp_sequence(struct ps_bench *bench, struct ps_edp_source *source)
{
    const int aux_cycles = bench->options.scenario->power.aux_only_cycle;
    const int cycles =
        aux_cycles + (aux_cycles ? ps_int_or(bench->options.scenario->power.cycles, 1)
                                 : ps_plan_cycles(bench, PS_EDP_OFF_TIME));
    ps_time not_before =
        PS_MS + ps_ramp_margin(ps_bench_interval(bench, PS_VDD_RISE, PS_USUAL_RAMP));
    for (int cycle = 0; cycle < cycles; cycle++) {
        const ps_time off = run_cycle(bench, source, not_before, cycle < aux_cycles);
        not_before = off + ps_bench_interval(bench, PS_EDP_OFF_TIME, PS_USUAL_OFF_TIME);
    }
}
