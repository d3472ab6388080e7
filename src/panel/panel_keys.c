// The keys of a profile's [panel] section.
#include "base/text.h"
#include "panel/panel.h"

#include <string.h>

#define FIELD(name) offsetof(struct ps_panel, name)

// clang-format off
static const struct ps_key keys[] = {
    {"panel.extends", PS_KEY_PATH, FIELD(extends), NULL,
     .help = "In a profile: start from this built-in panel, profile or EDID file"},
    {"panel.name", PS_KEY_TEXT, FIELD(name), NULL,
     .help = "The model's name. By default, the file's"},
    {"panel.revision", PS_KEY_TEXT, FIELD(revision), NULL,
     .help = "What follows the name on the datasheet"},
    {"panel.maker", PS_KEY_TEXT, FIELD(maker), NULL,
     .help = "Who makes it"},
    {"panel.link", PS_KEY_CHOICE, FIELD(link), NULL, .choices = "edp|lvds",
     .help = "The kind of link"},
    {"panel.bpc", PS_KEY_NUMBER, FIELD(bpc), NULL, .choices = "6|8",
     .help = "The most bits per colour that it takes. By default, what the EDID says, or 8"},
    {"panel.edid", PS_KEY_BYTES, FIELD(edid), NULL, .max = PS_EDID_MAX,
     .help = "The EDID"},
    {"panel.mode", PS_KEY_TEXT, FIELD(mode), NULL,
     .help = "A modeline that replaces the EDID's timings, and drops the `timing.` limits set before it. "
             "It makes a small, fast copy of a panel, or a panel that has no EDID"},
    {"panel.glass", PS_KEY_CHOICE, FIELD(glass), "normally-black", .choices = "normally-black|normally-white",
     .help = "What the glass shows without power"},
    {"panel.glass_bpc", PS_KEY_NUMBER, FIELD(glass_bpc), NULL, .choices = "6|8",
     .help = "The column drivers' depth. At 6 behind an 8-bit link, Hi-FRC makes the levels between"},
    {"panel.black_video", PS_KEY_SWITCH, FIELD(black_video), NULL,
     .help = "Whether it draws black when it has no valid video. By default on for eDP, where `off` is the debug switch"},
    {"panel.black_delay", PS_KEY_QUANTITY, FIELD(black_delay), "10ms", .max = 6, .unit = PS_UNIT_SECONDS,
     .help = "From power to black video"},
    {"panel.picture_delay", PS_KEY_QUANTITY, FIELD(picture_delay), "0", .max = 6, .unit = PS_UNIT_SECONDS,
     .help = "The least time from valid video to a picture. It always waits for one whole frame"},
    {"panel.mapping", PS_KEY_CHOICE, FIELD(mapping), NULL, .choices = PS_MAPPING_NAMES,
     .help = "LVDS: how it reads the pairs. By default jeida-18 at 6 bits, and vesa-24 at 8"},
    {"panel.mirror", PS_KEY_SWITCH, FIELD(mirror), "off",
     .help = "LVDS: it takes each pair's slots in reverse order"},
    {"panel.channels", PS_KEY_NUMBER, FIELD(channels), NULL, .choices = "1|2",
     .help = "LVDS: channels; one by default"},
    {"panel.strobe_window", PS_KEY_QUANTITY, FIELD(strobe_window), "700ps", .max = 5e-9, .unit = PS_UNIT_SECONDS,
     .help = "LVDS: the span around the middle of a slot in which its strobes fall"},
    {"panel.lock_time", PS_KEY_QUANTITY, FIELD(lock_time), "100us", .max = 0.1, .unit = PS_UNIT_SECONDS,
     .help = "LVDS: its PLL's time to lock"},
    {"panel.dpcd_000", PS_KEY_BYTES, FIELD(dpcd_000), "11 0A 82 41 00 00 01 00 02 00 00 00 0F 01 00", .max = 16,
     .help = "eDP: the capabilities at DPCD 000"},
    {"panel.dpcd_400", PS_KEY_BYTES, FIELD(dpcd_400), NULL, .max = 16,
     .help = "eDP: the identity at DPCD 400"},
    {"panel.dpcd_700", PS_KEY_BYTES, FIELD(dpcd_700), NULL, .max = 16,
     .help = "eDP: the display-control capabilities at DPCD 700"},
    {"panel.lanes", PS_KEY_NUMBER, FIELD(lanes), NULL, .choices = "1|2|4",
     .help = "eDP: the most lanes. Overrides DPCD 002"},
    {"panel.rate", PS_KEY_NUMBER, FIELD(rate_mbps), NULL, .choices = "1620|2700|5400",
     .help = "eDP: the highest rate in Mb/s. Overrides DPCD 001; 5400 brings DPCD 1.2 and TPS3 with it"},
    {"panel.hpd_delay", PS_KEY_QUANTITY, FIELD(hpd_delay), "80ms", .min = 1e-4, .max = 6, .unit = PS_UNIT_SECONDS,
     .help = "eDP: from power to HPD, in steps of 0.1 ms"},
    {"panel.wake_delay", PS_KEY_QUANTITY, FIELD(wake_delay), "0", .max = 25e-3, .unit = PS_UNIT_SECONDS,
     .help = "eDP: how long a sleeping panel misses AUX requests after the first one"},
    {"panel.sensitivity", PS_KEY_QUANTITY, FIELD(sensitivity), "100mV", .min = 0.01, .max = 2, .unit = PS_UNIT_VOLTS,
     .help = "eDP: the smallest eye, peak to peak, that it receives without errors"},
    {"panel.aux_defers", PS_KEY_INTEGER, FIELD(aux_defers), "0", .max = 255,
     .help = "eDP: DEFER replies before each native request is served"},
    {"panel.i2c_defers", PS_KEY_INTEGER, FIELD(i2c_defers), "0", .max = 255,
     .help = "eDP: I2C DEFER replies before each I2C read or write is served"},
    {"panel.i2c_burst", PS_KEY_INTEGER, FIELD(i2c_burst), "16", .min = 1, .max = 16,
     .help = "eDP: the most bytes in a reply to an I2C read"},
};
// clang-format on

const struct ps_schema ps_panel_schema = {keys, PS_COUNT(keys)};

enum ps_link_type ps_key_link(const struct ps_key *key)
{
    return ps_starts_with(key->help, "eDP:")                                  ? PS_LINK_EDP
           : ps_starts_with(key->help, "LVDS:") && !strstr(key->help, "eDP:") ? PS_LINK_LVDS
                                                                              : PS_LINK_UNKNOWN;
}
