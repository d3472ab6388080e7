#include "edp/edp_sequence.h"

#include "edp/aux_master.h"
#include "edp/trainer.h"

// The intervals, by their numbers in eDP's power sequence.
enum {
    VDD_RISE = 1,
    HPD_TO_TRAINING = 4,
    IDLE = 6,
    VIDEO_TO_LIGHT = 8,
    DARK_TO_VIDEO_END,
    VIDEO_END_TO_OFF,
    VDD_FALL,
    VLED_RISE = 13,
    VLED_TO_PWM,
    PWM_TO_ENABLE,
    DISABLE_TO_PWM_END,
    PWM_END_TO_VLED,
    VLED_FALL,
};

#define RAMP (2 * PS_MS)
#define BACKLIGHT_GAP (12 * PS_MS)  // datasheets advise over 10 ms between the backlight's steps
#define HPD_TIMEOUT (2 * PS_SECOND) // as in Linux, when it has no figure for the panel
#define IDLE_BEFORE_VIDEO (300 * PS_US) // five idle patterns at the lowest rate
#define PICTURE_READY (50 * PS_MS)      // the longest that a panel takes to show valid video

struct sequence {
    struct ps_bench *bench;
    struct ps_edp_source *source;
    const struct ps_scenario *scenario;
    uint8_t capabilities[PS_DPCD_CAPABILITY_BYTES];
    bool linked, streaming;
    ps_time video_start;
};

static ps_time interval(const struct sequence *sequence, int number, ps_time fallback)
{
    return ps_bench_interval(sequence->bench, number, fallback);
}

static bool is_set(const struct sequence *sequence, int number)
{
    return !isnan(sequence->scenario->power.interval[number]);
}

static bool read_sink(struct sequence *sequence)
{
    uint8_t edid[PS_EDID_MAX], display_control[3];
    if (!ps_dpcd_read(sequence->source, PS_DPCD_REVISION, sequence->capabilities,
                      sizeof sequence->capabilities))
        return false;
    if (sequence->capabilities[PS_DPCD_EDP_CAPABILITY] & PS_HAS_DISPLAY_CONTROL)
        ps_dpcd_read(sequence->source, PS_DPCD_EDP_REVISION, display_control,
                     sizeof display_control);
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
    };
    sequence->streaming = false;
    sequence->linked = ps_train_link(sequence->source, sequence->capabilities, &wishes);
    if (sequence->linked)
        ps_dpcd_write_byte(sequence->source, PS_DPCD_TEST_SINK, 1);
}

static void start_video(struct sequence *sequence)
{
    struct ps_bench *bench = sequence->bench;
    const struct ps_edp_video video = {bench->mode,
                                       &bench->picture,
                                       &bench->sent,
                                       sequence->scenario->link.tu_size,
                                       sequence->scenario->link.synchronous,
                                       sequence->scenario->link.packets};
    sequence->video_start = ps_framer_start_video(&sequence->source->transmitter.framer, &video);
    sequence->streaming = true;
    ps_bench_video_starts(bench, sequence->video_start);
}

// Waits, and meanwhile mends the link whenever HPD says that it needs it.
static void serve(struct sequence *sequence, ps_time until)
{
    struct ps_edp_source *source = sequence->source;
    while (source->now < until && ps_edp_source_wait_hpd(source, until)) {
        const bool plugged = source->hpd_event == PS_HPD_PLUG;
        source->hpd_event = PS_HPD_NONE;
        if (plugged ? !read_sink(sequence) : ps_link_still_trained(source))
            continue;
        train(sequence);
        if (sequence->linked && sequence->video_start) {
            ps_edp_source_wait(source, source->now + IDLE_BEFORE_VIDEO);
            start_video(sequence);
        }
    }
}

// Gives the time at which the ramp passes 90 %.
static ps_time raise_supply(const struct sequence *sequence, enum ps_role role, ps_time start,
                            ps_time duration)
{
    const ps_time early = start + ps_ramp_margin(duration);
    const double volts =
        role == PS_ROLE_VDD ? sequence->scenario->power.vdd : sequence->scenario->power.vled;
    ps_supplies_ramp(&sequence->bench->supplies,
                     (struct ps_ramp){role, 0, volts, early, early + duration});
    return early + duration;
}

// Gives the time at which the ramp ends.
static ps_time drop_supply(const struct sequence *sequence, enum ps_role role, ps_time early,
                           ps_time duration)
{
    const double volts =
        role == PS_ROLE_VDD ? sequence->scenario->power.vdd : sequence->scenario->power.vled;
    ps_supplies_ramp(&sequence->bench->supplies,
                     (struct ps_ramp){role, volts, 0, early, early + duration});
    return early + duration + ps_ramp_margin(duration);
}

static void start_pwm(const struct sequence *sequence, ps_time time)
{
    ps_supplies_start_pwm(&sequence->bench->supplies, time, sequence->scenario->backlight.pwm_hz,
                          sequence->scenario->backlight.duty);
}

// Unless their intervals are set, VLED and PWM start early, while the panel is still waking.
static void power_up(struct sequence *sequence)
{
    struct ps_edp_source *source = sequence->source;
    const ps_time start = source->now + PS_MS, vled_rise = interval(sequence, VLED_RISE, RAMP);
    const ps_time vdd_up =
        raise_supply(sequence, PS_ROLE_VDD, start, interval(sequence, VDD_RISE, RAMP));
    if (!is_set(sequence, PWM_TO_ENABLE))
        start_pwm(sequence,
                  raise_supply(sequence, PS_ROLE_VLED,
                               vdd_up + PS_MAX(0, -interval(sequence, VLED_TO_PWM, 0)), vled_rise) +
                      interval(sequence, VLED_TO_PWM, BACKLIGHT_GAP));
    ps_edp_source_wait_hpd(source, vdd_up + HPD_TIMEOUT);
    source->hpd_event = PS_HPD_NONE;
}

// Starts video after the idle pattern, and gives the time at which the backlight comes on.
static ps_time light_up(struct sequence *sequence)
{
    struct ps_edp_source *source = sequence->source;
    const ps_time to_light = interval(sequence, VIDEO_TO_LIGHT, PICTURE_READY),
                  vled_rise = interval(sequence, VLED_RISE, RAMP);
    const ps_time to_enable = interval(sequence, PWM_TO_ENABLE, 0),
                  to_pwm = interval(sequence, VLED_TO_PWM, BACKLIGHT_GAP);
    const ps_time vled_lead = to_enable + to_pwm + vled_rise + ps_ramp_margin(vled_rise);
    const ps_time lead =
        is_set(sequence, PWM_TO_ENABLE) ? PS_MAX(PS_MAX(vled_lead, to_enable), 0) : 0;
    const ps_time idle = interval(sequence, IDLE, IDLE_BEFORE_VIDEO);

    // Video can begin only at the end of an idle pattern, so that moment is worked out beforehand.
    const ps_time earliest = source->now + PS_MAX(idle, lead - to_light);
    const ps_time video_start = ps_framer_idle_ends(&source->transmitter.framer, earliest),
                  light = video_start + to_light;
    if (is_set(sequence, PWM_TO_ENABLE)) {
        raise_supply(sequence, PS_ROLE_VLED, light - vled_lead, vled_rise);
        start_pwm(sequence, light - to_enable);
    }
    ps_supplies_set(&sequence->bench->supplies, light, PS_ROLE_LED_EN, PS_HIGH);
    ps_edp_source_wait(source, video_start - 10 * PS_NS);
    start_video(sequence);
    return light;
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

// Plans the backlight's way down from the moment it goes dark, and gives the time when it is done.
static ps_time plan_darkness(const struct sequence *sequence, ps_time dark)
{
    struct ps_supplies *supplies = &sequence->bench->supplies;
    const ps_time pwm_end = dark + interval(sequence, DISABLE_TO_PWM_END, BACKLIGHT_GAP);
    ps_supplies_set(supplies, dark, PS_ROLE_LED_EN, PS_LOW);
    ps_supplies_stop_pwm(supplies, pwm_end);
    const ps_time vled_off = drop_supply(
        sequence, PS_ROLE_VLED, pwm_end + interval(sequence, PWM_END_TO_VLED, BACKLIGHT_GAP),
        interval(sequence, VLED_FALL, RAMP));
    return PS_MAX(PS_MAX(dark, pwm_end), vled_off);
}

// How long before the backlight goes dark its way down must be planned, for intervals that are
// negative.
static ps_time darkness_lead(const struct sequence *sequence)
{
    const ps_time to_pwm_end = interval(sequence, DISABLE_TO_PWM_END, BACKLIGHT_GAP);
    const ps_time to_vled = to_pwm_end + interval(sequence, PWM_END_TO_VLED, BACKLIGHT_GAP) -
                            ps_ramp_margin(interval(sequence, VLED_FALL, RAMP));
    const ps_time pwm_cycles = ps_from_seconds(2 / sequence->scenario->backlight.pwm_hz);
    return PS_MAX(0, PS_MAX(pwm_cycles - to_pwm_end, -to_vled));
}

static void power_down(struct sequence *sequence)
{
    struct ps_edp_source *source = sequence->source;
    const ps_time to_video_end = interval(sequence, DARK_TO_VIDEO_END, 2 * PS_MS),
                  vdd_fall = interval(sequence, VDD_FALL, RAMP);
    const ps_time to_off = interval(sequence, VIDEO_END_TO_OFF, 20 * PS_MS);
    ps_time video_end = source->now + PS_MAX(PS_MAX(to_video_end + darkness_lead(sequence),
                                                    ps_ramp_margin(vdd_fall) - to_off),
                                             0);
    if (sequence->streaming) {
        const ps_time frame = ps_bench_frame_time(sequence->bench);
        const int64_t still_wanted = sequence->scenario->video.frames -
                                     ps_sent_whole(&sequence->bench->sent, sequence->video_start);
        video_end = ps_framer_stop_video(
            &source->transmitter.framer,
            PS_MAX(video_end, sequence->video_start + still_wanted * frame - frame / 2));
    }
    const ps_time dark_done = plan_darkness(sequence, video_end - to_video_end);
    const ps_time vdd_done = drop_supply(sequence, PS_ROLE_VDD, video_end + to_off, vdd_fall);

    // The panel is put to sleep first, if there is time, so that it takes the loss of its link
    // calmly.
    const ps_time idle = PS_MIN(IDLE_BEFORE_VIDEO, PS_MAX(to_off / 2, 2 * PS_US));
    ps_edp_source_wait(source, video_end + idle);
    if (sequence->linked && to_off > 2 * PS_MS)
        ps_dpcd_write_byte(source, PS_DPCD_POWER, PS_POWER_SLEEP);
    ps_transmitter_send(&source->transmitter, PS_SIGNAL_NONE);
    ps_edp_source_wait(source, PS_MAX(dark_done, vdd_done) + PS_MS);
}

void ps_edp_sequence(struct ps_bench *bench, struct ps_edp_source *source)
{
    struct sequence sequence = {
        .bench = bench, .source = source, .scenario = bench->options.scenario};
    power_up(&sequence);
    if (read_sink(&sequence)) {
        ps_edp_source_wait(source, source->hpd_since + interval(&sequence, HPD_TO_TRAINING, 0));
        train(&sequence);
    }
    if (sequence.linked) {
        const ps_time light = light_up(&sequence), frame = ps_bench_frame_time(bench);
        const ps_time fault_over = bench->fault.to < PS_NEVER     ? bench->fault.to
                                   : bench->fault.from < PS_NEVER ? bench->fault.from
                                                                  : 0;
        serve(&sequence, PS_MAX(PS_MAX(light, fault_over + (fault_over ? 3 * PS_MS : 0)),
                                sequence.video_start + frame + frame / 50));
        // Retraining starts the video afresh.
        serve(&sequence, sequence.video_start + frame + frame / 50);
        read_crc(&sequence);
    }
    power_down(&sequence);
}
