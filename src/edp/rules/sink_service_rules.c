// What the source uses AUX for besides the link: the test CRC, and the backlight.
#include "edp/rules/rule_sets.h"

// The sink's CRC is that of the last whole frame before it was read, or before its count moved.
enum { RECENT_FRAMES = 64 };

static void judge_crc(const struct ps_edp_state *state, ps_time time, struct ps_crc crc)
{
    const struct ps_frame_record *frames = state->frames->frames.items;
    const size_t count = state->frames->frames.count;
    if (count == 0 || state->last_gap)
        return;
    for (size_t i = count; i-- > count - PS_MIN(count, RECENT_FRAMES);) {
        if (ps_crc_equal(frames[i].crc, crc)) {
            ps_journal_judged(state->journal, PS_RULE_EDP_CRC);
            return;
        }
    }
    // It may be that of a frame from before the capture began.
    if (count > 1 || ps_edp_saw_pattern(state))
        PS_RAISE(state->journal, EDP_CRC, PS_ERROR, time,
                 "the sink reports the CRC %s; the last frame on the link had %s",
                 ps_crc_show(crc).text, ps_crc_show(frames[count - 1].crc).text);
}

static void judge_backlight(const struct ps_edp_state *state, const struct ps_dpcd_access *access)
{
    if (!access->write || access->address < PS_DPCD_DISPLAY_CONTROL ||
        access->address > PS_DPCD_BRIGHTNESS + 1)
        return;
    ps_journal_judged(state->journal, PS_RULE_BACKLIGHT_CONTROL);
    // Writing zeros asks for the pins, which is what such a panel uses anyway.
    if (access->count == 0 && access->refused && access->data[0])
        PS_RAISE(state->journal, BACKLIGHT_CONTROL, PS_ERROR, access->start,
                 "the panel refused a write to DPCD %03X; it takes its backlight from the pins",
                 access->address);
}

static void take(void *memory, const struct ps_edp_state *state, const struct ps_edp_event *event)
{
    struct ps_crc crc;
    (void)memory;
    if (event->kind != PS_EDP_ACCESS)
        return;
    judge_backlight(state, event->access);
    if (ps_shadow_read_crc(&state->dpcd, event->access, &crc))
        judge_crc(state, event->access->end, crc);
}

const struct ps_edp_rule_set ps_sink_service_rules = {0, take};
