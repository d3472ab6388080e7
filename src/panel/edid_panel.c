#include "panel/edid_panel.h"

#include "base/text.h"
#include "panel/edp_bandwidth.h"

#include <string.h>

// Laptop panels go to two channels well below the 112 MHz that LVDS chips are rated for. The
// fastest single channel among the built-in panels takes 87.41 MHz (B116XAN03, 6.3.1).
#define ONE_CHANNEL_HZ 88e6
// Twice that rating.
#define TWO_CHANNELS_HZ 224e6

#define ASSUME(panel, ...)                                                                         \
    ((panel)->assumptions.count < PS_MAX_REMARKS                                                   \
         ? ps_append((panel)->assumptions.text[(panel)->assumptions.count++], PS_TEXT_MAX,         \
                     __VA_ARGS__)                                                                  \
         : (void)0)

bool ps_panel_adopt_edid(struct ps_panel *panel, const struct ps_bytes *edid,
                         struct ps_error *error)
{
    if (!ps_edid_parse(edid->data, edid->count, &panel->info, error))
        return false;
    const uint8_t sum = ps_edid_block_sum(edid->data), last = edid->data[PS_EDID_BLOCK - 1];
    if (sum)
        return ps_fail(
            error,
            "the EDID has a bad checksum: byte 127 is %02X, and the others call for %02X. Read it "
            "from the panel again, or mend that byte if you edited it",
            last, (uint8_t)(last - sum));
    const size_t declared = edid->data[PS_EDID_EXTENSION_COUNT];
    size_t sound = 0;
    while (sound < declared && (sound + 2) * PS_EDID_BLOCK <= edid->count &&
           ps_edid_block_sum(edid->data + (sound + 1) * PS_EDID_BLOCK) == 0)
        sound++;
    panel->edid = *edid;
    panel->edid.count = (1 + sound) * PS_EDID_BLOCK;
    if (sound < declared) {
        ASSUME(panel,
               "The EDID declares %zu extension block%s, but block %zu %s. The panel offers only "
               "those before it.",
               declared, declared == 1 ? "" : "s", sound + 1,
               (sound + 2) * PS_EDID_BLOCK <= edid->count ? "has a bad checksum"
               : edid->count == PS_EDID_MAX               ? "is past the limit of 1024 bytes"
                                                          : "is missing: the file is short");
        panel->edid.data[PS_EDID_EXTENSION_COUNT] = (uint8_t)sound;
        panel->edid.data[PS_EDID_BLOCK - 1] = (uint8_t)(last + declared - sound);
    }
    panel->from_edid = true;
    return true;
}

static void infer_lvds(struct ps_panel *panel)
{
    const struct ps_mode *mode = &panel->info.modes[0];
    if (panel->channels == PS_UNSET) {
        panel->channels = mode->clock_hz > ONE_CHANNEL_HZ ? 2 : 1;
        ASSUME(panel, "%s, as is usual at %s (panel.channels).",
               panel->channels == 2 ? "Two channels" : "One channel",
               ps_show(mode->clock_hz, PS_UNIT_HERTZ).text);
    }
    if (panel->mapping == PS_UNSET) {
        panel->mapping = (int)ps_usual_mapping(ps_int_or(panel->bpc, panel->info.bpc));
        ASSUME(panel,
               "The mapping is %s, the usual one %s; an EDID does not give it (panel.mapping).",
               ps_mapping_name((enum ps_mapping)panel->mapping),
               panel->mapping == PS_VESA_24 ? "at 8 bits" : "for laptop panels");
    }
}

static void infer_edp(struct ps_panel *panel)
{
    static const int links[][2] = {{1, 2700}, {2, 2700}, {4, 2700},
                                   {1, 5400}, {2, 5400}, {4, 5400}};
    const int bpc = ps_int_or(panel->bpc, panel->info.bpc == 6 ? 6 : 8);
    if (panel->bpc == PS_UNSET && panel->info.bpc != bpc)
        ASSUME(panel, "8 bits per colour, since the EDID gives %s (panel.bpc).",
               panel->info.bpc ? "more than the model has" : "no depth");
    if (panel->dpcd_stated || (panel->lanes != PS_UNSET && panel->rate_mbps != PS_UNSET))
        return;
    int lanes = ps_int_or(panel->lanes, 4), rate = ps_int_or(panel->rate_mbps, 5400);
    for (size_t i = PS_COUNT(links); i-- > 0;) {
        const int these = ps_int_or(panel->lanes, links[i][0]),
                  speed = ps_int_or(panel->rate_mbps, links[i][1]);
        if (ps_edp_available(these, speed) >= ps_edp_needed(&panel->info.modes[0], bpc)) {
            lanes = these;
            rate = speed;
        }
    }
    panel->lanes = lanes;
    panel->rate_mbps = rate;
    ASSUME(panel,
           "%d lane%s at %g Gb/s, to suit its first mode; the DPCD has this, and an EDID does not "
           "(panel.lanes, panel.rate).",
           lanes, lanes == 1 ? "" : "s", rate / 1000.0);
}

void ps_panel_infer_link(struct ps_panel *panel)
{
    const struct ps_mode *mode = &panel->info.modes[0];
    const bool beyond_lvds =
        mode->clock_hz > TWO_CHANNELS_HZ ||
        (mode->clock_hz > ONE_CHANNEL_HZ && (mode->h.active | ps_axis_total(&mode->h)) & 1);
    const bool *stated = panel->has_keys_of;
    if (panel->link == PS_UNSET && !panel->info.displayport &&
        stated[PS_LINK_EDP] != stated[PS_LINK_LVDS]) {
        panel->link = stated[PS_LINK_EDP] ? PS_LINK_EDP : PS_LINK_LVDS;
        ASSUME(panel, "The link is %s, since settings of that link were given (panel.link).",
               stated[PS_LINK_EDP] ? "eDP" : "LVDS");
    }
    if (panel->link == PS_UNSET) {
        panel->link = panel->info.displayport || beyond_lvds ? PS_LINK_EDP : PS_LINK_LVDS;
        if (!panel->info.displayport)
            ASSUME(panel, "The link is %s (panel.link).",
                   beyond_lvds ? "eDP, since two LVDS channels cannot carry its mode"
                               : "LVDS, since the EDID does not say DisplayPort");
    }
    (panel->link == PS_LINK_LVDS ? infer_lvds : infer_edp)(panel);
}
