// What the source uses AUX for besides the link: the test CRC, sleep, the backlight and the EDID.
#include "edp/edp_monitor_parts.h"

void ps_edp_take_sink_crc(struct ps_edp_monitor *monitor, const struct ps_dpcd_access *access)
{
    enum { RECENT_FRAMES = 64 };
    const uint8_t *value = monitor->shadow.value;
    if (access->write || !ps_access_covers(access, PS_DPCD_CRC + 5) ||
        !monitor->shadow.known[PS_DPCD_CRC] ||
        (monitor->shadow.known[PS_DPCD_CRC_STATUS] &&
         !(value[PS_DPCD_CRC_STATUS] & PS_CRC_COUNT_MASK)))
        return;
    struct ps_edp_report *report = monitor->setup.report;
    report->has_sink_crc = true;
    for (int i = 0; i < 3; i++)
        report->sink_crc.rgb[i] =
            (uint16_t)(value[PS_DPCD_CRC + 2 * i] | value[PS_DPCD_CRC + 2 * i + 1] << 8);
    ps_journal_timeline(monitor->setup.journal, access->end, 0, "sink CRC %s",
                        ps_crc_show(report->sink_crc).text);

    const struct ps_frame_record *frames = monitor->setup.frames->frames.items;
    const size_t count = monitor->setup.frames->frames.count;
    if (count == 0 || monitor->lanes_have_gaps)
        return;
    monitor->crc_judged = true;
    for (size_t i = count; i-- > count - PS_MIN(count, RECENT_FRAMES);) {
        if (ps_crc_equal(frames[i].crc, report->sink_crc))
            return;
    }
    PS_RAISE(monitor->setup.journal, EDP_CRC, PS_ERROR, access->end,
             "the sink reports the CRC %s; the last frame on the link had %s",
             ps_crc_show(report->sink_crc).text, ps_crc_show(frames[count - 1].crc).text);
}

void ps_edp_take_power_state(struct ps_edp_monitor *monitor, const struct ps_dpcd_access *access)
{
    const bool asleep = ps_shadow_asleep(&monitor->shadow);
    if (!access->write || !ps_access_covers(access, PS_DPCD_POWER) ||
        asleep == (monitor->asleep_since != 0))
        return;
    monitor->asleep_since = asleep ? access->end : 0;
    ps_journal_timeline(monitor->setup.journal, access->start, 0, "panel %s, through DPCD 600",
                        asleep ? "asleep" : "awake");
}

void ps_edp_take_backlight(struct ps_edp_monitor *monitor, const struct ps_dpcd_access *access)
{
    const uint8_t *value = monitor->shadow.value;
    struct ps_journal *journal = monitor->setup.journal;
    struct ps_edp_report *report = monitor->setup.report;
    if (!access->write || access->address < PS_DPCD_DISPLAY_CONTROL ||
        access->address > PS_DPCD_BRIGHTNESS + 1)
        return;
    if (access->count == 0 && access->refused)
        PS_RAISE(journal, BACKLIGHT_CONTROL, PS_ERROR, access->start,
                 "the panel refused a write to DPCD %03X; it takes its backlight from the pins",
                 access->address);
    const bool on = value[PS_DPCD_DISPLAY_CONTROL] & PS_BACKLIGHT_ON;
    if (on != journal->activities[PS_ACTIVITY_AUX_LIGHT].on) {
        ps_journal_timeline(journal, access->start, 0, "backlight %s, through DPCD 720",
                            on ? "on" : "off");
        ps_journal_activity(journal, PS_ACTIVITY_AUX_LIGHT, access->start, on);
    }
    report->has_brightness =
        (value[PS_DPCD_BACKLIGHT_MODE] & PS_BRIGHTNESS_MODE_MASK) == PS_BRIGHTNESS_BY_AUX;
    report->brightness_percent =
        value[PS_DPCD_BACKLIGHT_CAPABILITY] & PS_TWO_BRIGHTNESS_BYTES
            ? (value[PS_DPCD_BRIGHTNESS] << 8 | value[PS_DPCD_BRIGHTNESS + 1]) * 100.0 / 0xFFFF
            : value[PS_DPCD_BRIGHTNESS] * 100.0 / 0xFF;
}

void ps_edp_take_i2c(struct ps_edp_monitor *monitor, const struct ps_aux_request *request,
                     const struct ps_aux_message *reply)
{
    struct ps_edid_snoop *edid = monitor->setup.edid;
    const int code = reply->length ? reply->bytes[0] : PS_AUX_DEFER;
    if (ps_aux_action(request) == PS_AUX_WRITE && request->size &&
        (code == PS_AUX_ACK || code == PS_AUX_I2C_DEFER))
        ps_edid_snoop_write(edid, request->address, request->data[0]);
    for (size_t i = 1;
         ps_aux_action(request) == PS_AUX_READ && code == PS_AUX_ACK && i < reply->length; i++)
        ps_edid_snoop_read(edid, reply->end, request->address, reply->bytes[i],
                           monitor->setup.journal);
    if (!(request->command & PS_AUX_MOT) && code == PS_AUX_ACK)
        ps_edid_snoop_stop(edid);
}
