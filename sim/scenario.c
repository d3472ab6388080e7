#include "scenario.h"

#include "cable/lane_cable.h"
#include "panel/panel_load.h"
#include "video/picture.h"

#include <limits.h>

#define FIELD(name) offsetof(struct ps_scenario, name)
#define TIME(low, high) .min = (low), .max = (high), .unit = PS_UNIT_SECONDS
#define VOLTS(low, high) .min = (low), .max = (high), .unit = PS_UNIT_VOLTS

// clang-format off
#define INTERVAL(n, ...) \
    {"power.T" #n, PS_KEY_QUANTITY, FIELD(power.interval[n]), NULL, TIME(-1, 10), __VA_ARGS__}
#define LANE_DELAY(n) \
    {"cable.lane" #n "_delay", PS_KEY_INTEGER, FIELD(cable.lane_delay[n]), NULL, .max = PS_MAX_LANE_DELAY_BITS, \
     PS_EDP_KEY("this lane's delay in bits. By default 0 to 19, from the seed")}

#define PAIR_SKEW(name, channel, pair) \
    {"cable." name "_skew", PS_KEY_QUANTITY, FIELD(cable.pair_skew[channel][pair]), NULL, TIME(-1e-6, 1e-6), \
     PS_LVDS_KEY("how late this pair is against its clock. By default within 50 ps, from the seed")}
#define LEVELS(name, role) \
    {"pin." name "_high", PS_KEY_QUANTITY, FIELD(pin.high[role]), "3.3V", VOLTS(0, 12), .help = "This pin's high level"}, \
    {"pin." name "_low", PS_KEY_QUANTITY, FIELD(pin.low[role]), "0", VOLTS(0, 12), .help = "This pin's low level"}

static const struct ps_key keys[] = {
    {"run.panel", PS_KEY_PATH, FIELD(panel), NULL,
     .help = "The panel that `regress`, or `sim` without a PANEL, runs this scenario on: a built-in name, or a path"},
    {"run.seed", PS_KEY_INTEGER, FIELD(seed), "1", .max = 2e9,
     .help = "Seeds everything random: noise, bit errors and the lanes' delays"},
    {"run.serial_frames", PS_KEY_INTEGER, FIELD(serial_frames), "1", .max = 100000,
     PS_LVDS_KEY("lock-up and this many frames go through the RTL's deserializers, and the rest through its faster word entry")},

    {"video.pattern", PS_KEY_CHOICE, FIELD(video.pattern), "testcard", .choices = PS_PATTERN_NAMES,
     .help = "The picture. `testcard` and `noise` change every frame; `ramp`, `lines` and `squares` are DisplayPort's test patterns"},
    {"video.image", PS_KEY_PATH, FIELD(video.image), NULL,
     .help = "A PNG to send instead. One of another size is centred on black, and cropped if it is larger"},
    {"video.frames", PS_KEY_INTEGER, FIELD(video.frames), "3", .min = 1, .max = 100000,
     .help = "Whole frames to send, at least"},
    {"video.mode", PS_KEY_TEXT, FIELD(video.mode), "edid",
     .help = "`edid`, `edid2`, `datasheet`, or a modeline"},
    {"video.bpc", PS_KEY_NUMBER, FIELD(video.bpc), NULL, .choices = "6|8",
     .help = "Bits per colour. By default, the panel's. At 6 a PNG loses its low bits, and patterns are drawn at that depth"},

    {"link.panel", PS_KEY_PATH, FIELD(source_panel), NULL,
     .help = "Set the source up for this panel, and not the real one: its link, mode, mapping and power sequence"},
    {"link.type", PS_KEY_CHOICE, FIELD(link.type), NULL, .choices = "edp|lvds",
     .help = "The kind of link that the source drives. By default, the panel's"},
    {"link.lanes", PS_KEY_NUMBER, FIELD(link.lanes), NULL, .choices = "1|2|4",
     PS_EDP_KEY("lanes. By default the panel's most, and fewer if training fails")},
    {"link.rate", PS_KEY_NUMBER, FIELD(link.rate_mbps), NULL, .choices = "1620|2160|2430|2700|3240|4320|5400",
     PS_EDP_KEY("Mb/s on each lane. By default the panel's highest, and lower if training fails. eDP 1.2 has only 1620, 2700 and 5400")},
    {"link.framing", PS_KEY_CHOICE, FIELD(link.enhanced), NULL, .choices = "default|enhanced",
     PS_EDP_KEY("framing. Unless set, enhanced if the panel has it")},
    {"link.assr", PS_KEY_SWITCH, FIELD(link.assr), NULL,
     PS_EDP_KEY("the alternate scrambler seed. By default, on if the panel has it")},
    {"link.downspread", PS_KEY_SWITCH, FIELD(link.downspread), "off",
     PS_EDP_KEY("spread the link clock down by 0.5 % at 31.5 kHz")},
    {"link.clocking", PS_KEY_CHOICE, FIELD(link.synchronous), "asynchronous", .choices = "asynchronous|synchronous",
     PS_EDP_KEY("whether the pixel clock is free, with a counted Mvid, or derived from the link clock")},
    {"link.handshake", PS_KEY_SWITCH, FIELD(link.handshake), "on",
     PS_EDP_KEY("`off` trains blind, with 500 us each of TPS1 and TPS2")},
    {"link.swing", PS_KEY_INTEGER, FIELD(link.swing), NULL, .max = 3,
     PS_EDP_KEY("the swing level that training starts from. By default 0, or 1 without the handshake")},
    {"link.pre_emphasis", PS_KEY_INTEGER, FIELD(link.pre_emphasis), NULL, .max = 3,
     PS_EDP_KEY("likewise for pre-emphasis; by default 0, or 2 without the handshake")},
    {"link.tu_size", PS_KEY_INTEGER, FIELD(link.tu_size), "64", .min = 32, .max = 64,
     PS_EDP_KEY("symbols in a transfer unit")},
    {"link.packets", PS_KEY_SWITCH, FIELD(link.packets), "off",
     PS_EDP_KEY("put a secondary packet, of no meaning, in each blanking that has room")},
    {"link.aux_half_bit", PS_KEY_QUANTITY, FIELD(link.aux_half_bit), "500ns", TIME(200e-9, 900e-9),
     PS_EDP_KEY("the source's AUX half-bit")},
    {"link.aux_preamble", PS_KEY_INTEGER, FIELD(link.aux_preamble), "28", .min = 4, .max = 64,
     PS_EDP_KEY("zeros before each AUX request")},
    {"link.aux_swing", PS_KEY_QUANTITY, FIELD(link.aux_swing), "0.6V", VOLTS(0.01, 10),
     PS_EDP_KEY("AUX's voltage, peak to peak")},
    {"link.hpd_wait", PS_KEY_QUANTITY, FIELD(link.hpd_wait), NULL, TIME(0, 10),
     PS_EDP_KEY("ignore HPD, and start on AUX this long after VDD. `0` polls AUX until the panel answers")},
    {"link.sleep", PS_KEY_QUANTITY, FIELD(link.sleep), NULL, TIME(0, 10),
     PS_EDP_KEY("once the picture is up, put the panel to sleep through DPCD 600 for this long, then wake it and train again")},
    {"link.mapping", PS_KEY_CHOICE, FIELD(link.mapping), NULL, .choices = PS_MAPPING_NAMES,
     PS_LVDS_KEY("the bit mapping. By default, the panel's")},
    {"link.mirror", PS_KEY_SWITCH, FIELD(link.mirror), NULL,
     PS_LVDS_KEY("send each pair's slots in reverse order. By default, as the panel wants")},
    {"link.channels", PS_KEY_NUMBER, FIELD(link.channels), NULL, .choices = "1|2",
     PS_LVDS_KEY("channels. By default, the panel's")},
    {"link.syncs", PS_KEY_SWITCH, FIELD(link.syncs), "on",
     PS_LVDS_KEY("send HS and VS, with the mode's polarities. `off` is DE only")},
    {"link.clock_shape", PS_KEY_CHOICE, FIELD(link.short_clock), "4:3", .choices = "4:3|3:4",
     PS_LVDS_KEY("the slots for which the clock pair is high and low")},
    {"link.spread", PS_KEY_QUANTITY, FIELD(link.spread), "0", .max = 10, .unit = PS_UNIT_PERCENT,
     PS_LVDS_KEY("spread the clock this far either way")},
    {"link.spread_hz", PS_KEY_QUANTITY, FIELD(link.spread_hz), "100kHz", .min = 1e3, .max = 1e6, .unit = PS_UNIT_HERTZ,
     PS_LVDS_KEY("the spread's modulation")},
    {"link.voltage", PS_KEY_QUANTITY, FIELD(link.voltage), NULL, VOLTS(0.001, 10),
     .help = "The differential voltage shown at the connector, for its rule; it changes no bit. By default 350 mV on LVDS, and the eye that the drive and cable leave on eDP"},
    {"link.common_mode", PS_KEY_QUANTITY, FIELD(link.common_mode), "1.25V", VOLTS(0.001, 10),
     PS_LVDS_KEY("the pairs' common mode")},

    {"power.vdd", PS_KEY_QUANTITY, FIELD(power.vdd), NULL, .min = 0.5, .max = 24, .unit = PS_UNIT_VOLTS,
     .help = "The logic supply. By default 3.3 V, or the panel's typical VDD if its range is elsewhere"},
    {"power.vled", PS_KEY_QUANTITY, FIELD(power.vled), "12V", .min = 0.5, .max = 60, .unit = PS_UNIT_VOLTS,
     .help = "The backlight's supply"},
    {"power.ripple", PS_KEY_QUANTITY, FIELD(power.ripple), "0", VOLTS(0, 2),
     .help = "VDD's ripple, peak to peak"},
    {"power.undershoot", PS_KEY_QUANTITY, FIELD(power.undershoot), "0", VOLTS(0, 2),
     .help = "How far below zero VDD swings as it goes off"},
    {"power.adapter", PS_KEY_QUANTITY, FIELD(power.adapter), NULL, VOLTS(0.5, 60),
     .help = "Plug in an adapter while the panel is lit, which takes VLED to this level, and pull it out again. Setting T19 or T20 does it with 19 V"},
    {"power.cycles", PS_KEY_INTEGER, FIELD(power.cycles), NULL, .min = 1, .max = 100,
     .help = "Power cycles. By default one, or two if the off time is set"},
    {"power.aux_only_cycle", PS_KEY_SWITCH, FIELD(power.aux_only_cycle), "off",
     PS_EDP_KEY("begin with one more cycle, that only reads the DPCD and the EDID")},
    INTERVAL(1, .help = "VDD's rise. This and the next nineteen are the intervals of the rules with the same names; by default each is legal for the panel"),
    INTERVAL(2, .help = "LVDS: VDD to video. eDP: the panel's delay to black video"),
    INTERVAL(3, .help = "LVDS: video to backlight on. eDP: the panel's delay to HPD"),
    INTERVAL(4, .help = "LVDS: backlight off to the end of video. eDP: HPD to training, at least"),
    INTERVAL(5, .help = "LVDS: the end of video to VDD off. eDP: training, at least"),
    INTERVAL(6, .help = "LVDS: VDD's fall. eDP: idle before video, at least"),
    INTERVAL(7, .help = "LVDS: VDD's off time. eDP: the panel's delay to a picture, at least"),
    INTERVAL(8, .help = "LVDS: VLED to PWM. eDP: video to backlight on"),
    INTERVAL(9, .help = "LVDS: PWM to enable. eDP: backlight off to the end of video"),
    INTERVAL(10, .help = "LVDS: disable to the end of PWM. eDP: the end of video to VDD off"),
    INTERVAL(11, .help = "LVDS: the end of PWM to VLED off. eDP: VDD's fall"),
    INTERVAL(12, .help = "LVDS: VLED's rise. eDP: VDD's off time"),
    INTERVAL(13, PS_EDP_KEY("VLED's rise")),
    INTERVAL(14, PS_EDP_KEY("VLED to PWM")),
    INTERVAL(15, PS_EDP_KEY("PWM to enable")),
    INTERVAL(16, PS_EDP_KEY("disable to the end of PWM")),
    INTERVAL(17, PS_EDP_KEY("the end of PWM to VLED off")),
    INTERVAL(18, PS_EDP_KEY("VLED's fall")),
    INTERVAL(19, PS_EDP_KEY("VLED's step up to the adapter")),
    INTERVAL(20, PS_EDP_KEY("VLED's step down from the adapter")),

    {"pin.aging", PS_KEY_SWITCH, FIELD(pin.strapped[PS_ROLE_AGING]), "off",
     .help = "Raise AGING with VDD, on a panel that has it: the self test"},
    {"pin.img_en", PS_KEY_SWITCH, FIELD(pin.strapped[PS_ROLE_IMG_EN]), "off",
     .help = "Likewise IMG_EN: colour management"},
    {"pin.dcr_en", PS_KEY_SWITCH, FIELD(pin.strapped[PS_ROLE_DCR_EN]), "off",
     .help = "Likewise DCR_EN: dynamic contrast"},
    LEVELS("pwm", PS_ROLE_PWM), LEVELS("led_en", PS_ROLE_LED_EN),
    LEVELS("img_en", PS_ROLE_IMG_EN), LEVELS("dcr_en", PS_ROLE_DCR_EN),
    {"pin.hpd_high", PS_KEY_QUANTITY, FIELD(pin.high[PS_ROLE_HPD]), "3.3V", VOLTS(0, 12),
     PS_EDP_KEY("HPD's high level")},

    {"backlight.control", PS_KEY_CHOICE, FIELD(backlight.by_aux), "pins", .choices = "pins|aux",
     PS_EDP_KEY("`aux` sets the enable and the brightness through DPCD 720 to 723")},
    {"backlight.pwm_hz", PS_KEY_QUANTITY, FIELD(backlight.pwm_hz), "1kHz", .min = 20, .max = 1e6, .unit = PS_UNIT_HERTZ,
     .help = "The PWM's frequency"},
    {"backlight.duty", PS_KEY_QUANTITY, FIELD(backlight.duty), "80", .max = 100, .unit = PS_UNIT_PERCENT,
     .help = "The PWM's duty"},

    {"cable.loss", PS_KEY_QUANTITY, FIELD(cable.loss_db), "8dB", .max = 60, .unit = PS_UNIT_DECIBELS,
     PS_EDP_KEY("loss from source to panel at 1.35 GHz. The default needs one step of pre-emphasis at 2700")},
    LANE_DELAY(0), LANE_DELAY(1), LANE_DELAY(2), LANE_DELAY(3),
    {"cable.jitter", PS_KEY_QUANTITY, FIELD(cable.jitter), "50ps", TIME(0, 1e-6),
     PS_LVDS_KEY("each data edge moves at random by up to this much, either way")},
    PAIR_SKEW("d0", 0, 0), PAIR_SKEW("d1", 0, 1), PAIR_SKEW("d2", 0, 2), PAIR_SKEW("d3", 0, 3),
    PAIR_SKEW("d0_b", 1, 0), PAIR_SKEW("d1_b", 1, 1), PAIR_SKEW("d2_b", 1, 2), PAIR_SKEW("d3_b", 1, 3),
    {"cable.channel_skew", PS_KEY_QUANTITY, FIELD(cable.channel_skew), "0", TIME(-1e-5, 1e-5),
     PS_LVDS_KEY("how late the second channel is")},
    {"cable.phase", PS_KEY_INTEGER, FIELD(cable.phase), NULL, .max = PS_SLOTS - 1,
     PS_LVDS_KEY("the slot at which the panel's deserializer happens to cut its words. By default, from the seed")},

    {"fault.start", PS_KEY_QUANTITY, FIELD(fault.start), NULL, TIME(0, 100),
     .help = "When the faults begin, counted from the start of video. By default they are there from power-on"},
    {"fault.duration", PS_KEY_QUANTITY, FIELD(fault.duration), NULL, TIME(0, 100),
     .help = "How long they last, from fault.start or else from power-on. By default, to the end"},
    {"fault.open", PS_KEY_SET, FIELD(fault.wiring.open), "none", .choices = PS_WIRE_NAMES,
     .help = "Broken wires. `all` unplugs every signal, but not the supplies"},
    {"fault.stuck", PS_KEY_SET, FIELD(fault.wiring.stuck), "none", .choices = PS_WIRE_NAMES,
     .help = "Lanes or pairs that are stuck high; not the slow wires"},
    {"fault.invert", PS_KEY_SET, FIELD(fault.wiring.inverted), "none", .choices = PS_WIRE_NAMES,
     .help = "Lanes or pairs whose P and N are crossed; not the slow wires"},
    {"fault.swap", PS_KEY_SET, FIELD(fault.wiring.swapped), "none", .choices = PS_WIRE_NAMES,
     .help = "Two lanes, or two data pairs, that are exchanged"},
    {"fault.reverse", PS_KEY_SWITCH, FIELD(fault.wiring.reversed), "off",
     .help = "The lanes, or each channel's data pairs, are in reverse order"},
    {"fault.cross_channels", PS_KEY_SWITCH, FIELD(fault.wiring.crossed), "off",
     PS_LVDS_KEY("the odd and even channels are exchanged")},
    {"fault.wires", PS_KEY_SET, FIELD(fault.wiring.noisy), "lane0,d0", .choices = PS_WIRE_NAMES,
     .help = "The lanes or data pairs that the next three strike"},
    {"fault.error_rate", PS_KEY_QUANTITY, FIELD(fault.wiring.error_rate), "0", .max = 0.5,
     .help = "The share of their bits that are wrong"},
    {"fault.slip", PS_KEY_INTEGER, FIELD(fault.slip), "0", .max = 10,
     .help = "They slip by this many bits, and back when the fault ends"},
    {"fault.skew", PS_KEY_QUANTITY, FIELD(fault.skew), "0", TIME(-1e-6, 1e-6),
     .help = "They are this much later. On eDP it adds to the lane's delay, and the sum is kept within 0 to 29 bits"},
    {"fault.aux_noise", PS_KEY_QUANTITY, FIELD(fault.aux_noise), "0", .max = 100, .unit = PS_UNIT_PERCENT,
     PS_EDP_KEY("the share of AUX requests that a glitch spoils")},
    {"fault.source", PS_KEY_SET, FIELD(fault.mistakes), "none", .choices = PS_MISTAKE_NAMES,
     .help = "Mistakes that the source makes"},
    {"fault.clock_error", PS_KEY_QUANTITY, FIELD(fault.clock_error), "0", .min = -90, .max = 100, .unit = PS_UNIT_PERCENT,
     .help = "The source's PLL misses the pixel clock by this much, for the whole run"},
    {"fault.aux_asymmetry", PS_KEY_QUANTITY, FIELD(fault.aux_asymmetry), "0", TIME(0, 150e-9),
     PS_EDP_KEY("the source's AUX highs are this much too long, and its lows too short")},
    {"fault.reply", PS_KEY_CHOICE, FIELD(fault.reply), "normal", .choices = "normal|silent|defer|nack|empty|short|late|garbled",
     PS_EDP_KEY("how the panel answers on AUX. `empty` and `short` spoil only reads; `late` is a DEFER after 350 us")},
    {"fault.reply_to", PS_KEY_CHOICE, FIELD(fault.reply_to), "all", .choices = "all|dpcd|edid",
     PS_EDP_KEY("which requests get that answer. `edid` is the reads of its data")},
    {"fault.reply_run", PS_KEY_INTEGER, FIELD(fault.reply_run), NULL, .min = 1, .max = 1000,
     PS_EDP_KEY("after this many false answers comes one true one")},
    {"fault.dead_rate", PS_KEY_NUMBER, FIELD(fault.dead_rate_mbps), NULL, .choices = "1620|2700|5400",
     PS_EDP_KEY("a rate at which the panel never locks")},
    {"fault.edid_byte", PS_KEY_INTEGER, FIELD(fault.edid_byte), NULL, .max = PS_EDID_BLOCK - 1,
     .help = "This byte of the panel's EDID is inverted, for the whole run"},
    {"fault.latch_up", PS_KEY_SWITCH, FIELD(fault.latch_up), "off",
     PS_EDP_KEY("after less than its least off time, the panel raises HPD but stays deaf")},
    {"fault.line_wobble", PS_KEY_INTEGER, FIELD(fault.line_wobble), "0", .max = 1000,
     .help = "The source makes every second line this many clocks longer, and the others as much shorter, for the whole run"},
    {"fault.loss", PS_KEY_QUANTITY, FIELD(fault.loss_db), "0", .max = 60, .unit = PS_UNIT_DECIBELS,
     PS_EDP_KEY("more loss")},

    {"expect.verdict", PS_KEY_CHOICE, FIELD(expect.verdict), "pass", .choices = "pass|fail",
     .help = "For `regress`, as are the next five: the verdict"},
    {"expect.rules", PS_KEY_TEXT, FIELD(expect.rules), NULL,
     .help = "Every rule with an error or a warning, the leading one first. One that ends in `?` may be there or not"},
    {"expect.cause", PS_KEY_TEXT, FIELD(expect.cause), NULL,
     .help = "The leading finding's cause. `none` also takes one that is only likely, or that says no more than the rule"},
    {"expect.says", PS_KEY_TEXT, FIELD(expect.says), NULL,
     .help = "Words that the findings must hold, in the same letter case; `|` separates several"},
    {"expect.crc", PS_KEY_TEXT, FIELD(expect.crc), NULL,
     .help = "The first frame's CRC, as in `1F83 FCEB 47CF`"},
    {"expect.saved_trace", PS_KEY_SWITCH, FIELD(expect.saved_trace), "off",
     .help = "Checking trace.vcd, with no reference picture, must give the same leading finding, cause and words"},

    {"trace.detail", PS_KEY_CHOICE, FIELD(trace_detail), "windows", .choices = "off|windows|frame|all",
     .help = "How much of the fast signals the trace holds: windows around events, the first whole frame too, or everything"},
};
// clang-format on

const struct ps_schema ps_scenario_schema = {keys, PS_COUNT(keys)};

bool ps_scenario_load(const struct ps_settings *settings, struct ps_scenario *scenario,
                      struct ps_error *error)
{
    *scenario = (struct ps_scenario){0};
    for (size_t n = 0; n < PS_COUNT(scenario->power.interval); n++)
        scenario->power.interval[n] = NAN;
    ps_schema_reset(&ps_scenario_schema, scenario);
    for (size_t i = 0; i < settings->list.count; i++) {
        const struct ps_setting *setting = &settings->list.items[i];
        if (!ps_panel_owns_key(setting->key) &&
            !ps_schema_apply(&ps_scenario_schema, scenario, setting, error))
            return false;
    }
    for (const struct ps_key *key = keys; key < keys + PS_COUNT(keys); key++) {
        if (ps_key_link(key) != PS_LINK_UNKNOWN && ps_settings_find(settings, key->name))
            scenario->only_for[ps_key_link(key)] = key->name;
    }
    const struct ps_wiring *wiring = &scenario->fault.wiring;
    const int fast = wiring->stuck | wiring->inverted | wiring->swapped,
              lanes = ps_wires_of_kind(PS_KIND_LANE);
    if (fast != INT_MAX && fast & ps_wires_of_kind(PS_KIND_SIDEBAND))
        return ps_fail(error, "fault.stuck, fault.invert and fault.swap take only lanes and pairs");
    if (wiring->swapped && (__builtin_popcount((unsigned)wiring->swapped) != 2 ||
                            __builtin_popcount((unsigned)(wiring->swapped & lanes)) == 1 ||
                            ps_wires_have(wiring->swapped, PS_ROLE_CLK) ||
                            ps_wires_have(wiring->swapped, PS_ROLE_CLK_B)))
        return ps_fail(error, "fault.swap takes two lanes, or two data pairs, as in d0,d1");
    if (ps_int_or(scenario->link.swing, 0) + ps_int_or(scenario->link.pre_emphasis, 0) > 3)
        return ps_fail(error, "link.swing and link.pre_emphasis may add up to 3 at most");
    return true;
}
