#include "edp_bench/edp_panel.h"

#include "edp/codec/dpcd.h"
#include "power/supplies.h"

#include <string.h>

// The RTL's load port and clocking contract: see rtl/edp/edp_pkg.sv and edp_rx.sv.
enum { LOAD_DPCD_000 = 0x400, LOAD_DPCD_400 = 0x410, LOAD_DPCD_700 = 0x420, LOAD_OPTIONS = 0x430 };
enum { RESET_CLOCKS = 8, WAKE_CLOCKS = 16, SEGMENT_BYTES = 256 };
#define TICK (100 * PS_US)
// The transceiver's time to lock to a signal.
#define LOCK_TIME (5 * PS_US)

struct ps_edp_panel {
    struct ps_edp_rtl *rtl;
    uint8_t image[PS_EDP_LOAD_BYTES];
    struct ps_edp_rtl_inputs in;
    struct ps_edp_rtl_outputs out;
    struct ps_edp_rtl_msa msa;
    struct ps_line_builder lines;
    struct ps_pixel_stream ignored;

    ps_time now;
    double power_good_volts;
    bool powered, never_stops;
    struct ps_clock sys_clock;
    int64_t sys_edge; // the next
    int wake_clocks;  // still owed since an input changed
    ps_time timer_edge;
    ps_time locks_at; // PS_NEVER while the transceiver has no signal at its rate
};

void ps_edp_load_image(const struct ps_panel *profile, uint8_t image[PS_EDP_LOAD_BYTES])
{
    const long hpd_ticks = lround(profile->hpd_delay / ps_seconds(TICK));
    const uint8_t options[] = {
        (uint8_t)hpd_ticks,
        (uint8_t)(hpd_ticks >> 8),
        (uint8_t)((profile->edid.count + SEGMENT_BYTES - 1) / SEGMENT_BYTES),
        (uint8_t)profile->aux_defers,
        (uint8_t)profile->i2c_defers,
        (uint8_t)(profile->i2c_burst - 1),
        (uint8_t)lround(profile->wake_delay / ps_seconds(TICK)),
    };
    memset(image, 0, PS_EDP_LOAD_BYTES);
    memset(image, 0xFF, PS_EDID_MAX);
    memcpy(image, profile->edid.data, profile->edid.count);
    memcpy(image + LOAD_DPCD_000, profile->dpcd_000.data, 16);
    memcpy(image + LOAD_DPCD_400, profile->dpcd_400.data, 16);
    memcpy(image + LOAD_DPCD_700, profile->dpcd_700.data, 16);
    memcpy(image + LOAD_OPTIONS, options, sizeof options);
}

struct ps_edp_panel *ps_edp_panel_create(const struct ps_panel *profile,
                                         struct ps_collector *frames)
{
    struct ps_edp_panel *panel = PS_NEW(struct ps_edp_panel);
    panel->rtl = ps_edp_rtl_create(profile->lanes);
    panel->power_good_volts = profile->power_good_volts;
    panel->lines.frames = frames;
    panel->locks_at = PS_NEVER;
    ps_edp_load_image(profile, panel->image);
    return panel;
}

void ps_edp_panel_never_stop_clock(struct ps_edp_panel *panel)
{
    panel->never_stops = true;
}

static void set_outputs(struct ps_edp_panel *panel, struct ps_edp_rtl_outputs out,
                        struct ps_pin_queue *changes)
{
    if (out.aux_enable != panel->out.aux_enable || (out.aux_enable && out.aux != panel->out.aux))
        ps_pin_queue_add(changes,
                         (struct ps_pin_change){panel->now, PS_ROLE_AUX,
                                                out.aux_enable ? out.aux : PS_UNDRIVEN, 0});
    if (out.hpd != panel->out.hpd)
        ps_pin_queue_add(changes, (struct ps_pin_change){panel->now, PS_ROLE_HPD, out.hpd, 0});
    panel->out = out;
}

// Loading takes some 50 us, which is counted as part of the delay before HPD.
static void power_up(struct ps_edp_panel *panel)
{
    panel->in = (struct ps_edp_rtl_inputs){.reset = true, .load = true};
    for (; panel->in.load_address < PS_EDP_LOAD_BYTES; panel->in.load_address++) {
        panel->in.load_data = panel->image[panel->in.load_address];
        ps_edp_rtl_sys_clock(panel->rtl, &panel->in);
    }
    panel->in.load = false;
    for (int i = 0; i < RESET_CLOCKS; i++)
        ps_edp_rtl_sys_clock(panel->rtl, &panel->in);
    panel->in.reset = false;
    panel->sys_clock = ps_clock_steady(panel->now, PS_EDP_SYS_CLOCK_HZ);
    panel->sys_edge = 1;
    panel->wake_clocks = WAKE_CLOCKS;
    panel->timer_edge = panel->now + TICK;
    panel->locks_at = PS_NEVER;
}

static bool is_awake(const struct ps_edp_panel *panel)
{
    return panel->wake_clocks > 0 || panel->out.busy || panel->never_stops;
}

static void wake(struct ps_edp_panel *panel)
{
    if (!is_awake(panel))
        panel->sys_edge = ps_clock_index(&panel->sys_clock, panel->now);
    panel->wake_clocks = WAKE_CLOCKS;
}

static void take_input(struct ps_edp_panel *panel, const struct ps_pin_change *change,
                       struct ps_pin_queue *outputs)
{
    if (change->role == PS_ROLE_AUX && panel->powered) {
        panel->in.aux = change->level == PS_HIGH;
        wake(panel);
    } else if (change->role == PS_ROLE_VDD &&
               ps_is_power_good(change, panel->power_good_volts) != panel->powered) {
        panel->powered = !panel->powered;
        if (panel->powered)
            power_up(panel);
        else
            set_outputs(panel, (struct ps_edp_rtl_outputs){0}, outputs);
    }
}

// The transceiver locks only to the rate that the RTL has set it to.
static void follow_signal(struct ps_edp_panel *panel, const struct ps_edp_panel_step *step,
                          bool restarted)
{
    const bool present = step->block && step->rate_mbps == panel->out.link_rate * PS_RATE_UNIT_MBPS;
    if (!present)
        panel->locks_at = PS_NEVER;
    else if (panel->locks_at == PS_NEVER || restarted)
        panel->locks_at = panel->now + LOCK_TIME;
    if ((panel->now >= panel->locks_at) != panel->in.link_ready) {
        panel->in.link_ready = !panel->in.link_ready;
        wake(panel);
    }
}

static void run_link(struct ps_edp_panel *panel, const struct ps_edp_panel_step *step,
                     size_t *clock, ps_time until)
{
    static const uint32_t silence[PS_BLOCK_WORDS];
    const struct ps_lane_block *block = step->block;
    const size_t end = block ? ps_span_before(&block->span, until) : 0;
    if (end > *clock && panel->powered && panel->locks_at != PS_NEVER) {
        const uint32_t *words[PS_MAX_LANES];
        for (int lane = 0; lane < PS_MAX_LANES; lane++)
            words[lane] = lane < block->lanes ? block->words[lane] : silence;
        // Until its reset has been clocked through, the link side's outputs are whatever it woke
        // with.
        ps_edp_rtl_link_clocks(panel->rtl, words, *clock, end,
                               panel->in.link_ready ? step->stream : &panel->ignored);
        panel->ignored.pixel_count = panel->ignored.mark_count = 0;
    }
    *clock = end;
}

static void run_oscillators(struct ps_edp_panel *panel, struct ps_pin_queue *outputs)
{
    if (panel->now == panel->timer_edge) {
        panel->in.timer = !panel->in.timer;
        panel->timer_edge += TICK / 2;
        wake(panel);
    }
    if (is_awake(panel) &&
        ps_clock_edge(&panel->sys_clock, (double)panel->sys_edge) == panel->now) {
        panel->sys_edge++;
        panel->wake_clocks -= panel->wake_clocks > 0;
        set_outputs(panel, ps_edp_rtl_sys_clock(panel->rtl, &panel->in), outputs);
    }
}

static ps_time next_own_event(const struct ps_edp_panel *panel)
{
    if (!panel->powered)
        return PS_NEVER;
    const ps_time sys_edge =
        is_awake(panel) ? ps_clock_edge(&panel->sys_clock, (double)panel->sys_edge) : PS_NEVER;
    const ps_time next = PS_MIN(sys_edge, panel->timer_edge);
    return panel->in.link_ready ? next : PS_MIN(next, panel->locks_at);
}

void ps_edp_panel_collect(struct ps_edp_panel *panel, const struct ps_edp_panel_step *step)
{
    // A short stream may begin and end within one step. The RTL keeps its MSA's fields after it.
    if (step->msa.valid || (step->block && step->stream->pixel_count)) {
        panel->msa = step->msa;
        panel->msa.valid = true;
        panel->lines.width = step->msa.width;
        panel->lines.height = step->msa.height;
        panel->lines.bpc = step->msa.misc0 >> 5 ? 8 : 6;
    }
    if (step->block)
        ps_line_builder_feed(&panel->lines, step->stream, &step->block->span);
    if (!step->msa.valid)
        ps_collector_abandon(panel->lines.frames);
}

void ps_edp_panel_run(struct ps_edp_panel *panel, struct ps_edp_panel_step *step)
{
    const struct ps_pin_change *input = step->inputs->changes.items;
    size_t inputs_left = step->inputs->changes.count, clock = 0;
    step->stream->pixel_count = step->stream->mark_count = 0;
    if (step->block)
        memset(step->stream->beats, 0, step->block->span.count);

    for (bool restarted = step->block && step->block->span.first == 0 && !step->block->span.times;;
         restarted = false) {
        if (panel->powered)
            follow_signal(panel, step, restarted);
        const ps_time own = next_own_event(panel),
                      outside = inputs_left ? input->time : step->until;
        const ps_time next = PS_MIN(own, outside);
        run_link(panel, step, &clock, next);
        panel->now = next;
        if (inputs_left && input->time == next) {
            take_input(panel, input++, step->outputs);
            inputs_left--;
        } else if (next < step->until) {
            run_oscillators(panel, step->outputs);
        } else {
            break;
        }
    }
    step->state = panel->out;
    step->msa = ps_edp_rtl_read_msa(panel->rtl);
    step->msa.valid &= panel->powered && panel->in.link_ready;
}

struct ps_edp_rtl *ps_edp_panel_rtl(const struct ps_edp_panel *panel)
{
    return panel->rtl;
}

const struct ps_edp_rtl_msa *ps_edp_panel_msa(const struct ps_edp_panel *panel)
{
    return &panel->msa;
}

void ps_edp_panel_destroy(struct ps_edp_panel *panel)
{
    if (panel)
        ps_edp_rtl_destroy(panel->rtl);
    free(panel);
}

const struct ps_line_builder *ps_edp_panel_lines(const struct ps_edp_panel *panel)
{
    return &panel->lines;
}
