#include "check/scenario.h"

#include "cable/lane_cable.h"
#include "video/picture.h"

#define FIELD(name) offsetof(struct ps_scenario, name)
#define TIME(low, high) .min = (low), .max = (high), .unit = PS_UNIT_SECONDS

// clang-format off
#define INTERVAL(n, what) \
    {"power.T" #n, PS_KEY_QUANTITY, FIELD(power.interval[n]), NULL, TIME(-1, 10), .help = (what)}
#define LANE_DELAY(n) \
    {"cable.lane" #n "_delay", PS_KEY_INTEGER, FIELD(cable.lane_delay[n]), NULL, .max = PS_MAX_LANE_DELAY_BITS, \
     .help = "eDP: this lane's delay in bits. By default 0 to 19, from the seed"}

static const struct ps_key keys[] = {
    {"run.seed", PS_KEY_INTEGER, FIELD(seed), "1", .max = 2e9,
     .help = "Seeds everything random: noise, bit errors and the lanes' delays"},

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

    {"link.lanes", PS_KEY_NUMBER, FIELD(link.lanes), NULL, .choices = "1|2|4",
     .help = "eDP: lanes. By default the panel's most, and fewer if training fails"},
    {"link.rate", PS_KEY_NUMBER, FIELD(link.rate_mbps), NULL, .choices = "1620|2160|2430|2700|3240|4320|5400",
     .help = "eDP: Mb/s on each lane. By default the panel's highest, and lower if training fails. eDP 1.2 has only 1620, 2700 and 5400"},
    {"link.framing", PS_KEY_CHOICE, FIELD(link.enhanced), NULL, .choices = "default|enhanced",
     .help = "eDP: framing. Unless set, enhanced if the panel has it"},
    {"link.assr", PS_KEY_SWITCH, FIELD(link.assr), NULL,
     .help = "eDP: the alternate scrambler seed. By default, on if the panel has it"},
    {"link.downspread", PS_KEY_SWITCH, FIELD(link.downspread), "off",
     .help = "eDP: spread the link clock down by 0.5 % at 31.5 kHz"},
    {"link.clocking", PS_KEY_CHOICE, FIELD(link.synchronous), "asynchronous", .choices = "asynchronous|synchronous",
     .help = "eDP: whether the pixel clock is free, with a counted Mvid, or derived from the link clock"},
    {"link.handshake", PS_KEY_SWITCH, FIELD(link.handshake), "on",
     .help = "eDP: `off` trains blind, with 500 us each of TPS1 and TPS2"},
    {"link.swing", PS_KEY_INTEGER, FIELD(link.swing), NULL, .max = 3,
     .help = "eDP: the swing level that training starts from. By default 0, or 1 without the handshake"},
    {"link.pre_emphasis", PS_KEY_INTEGER, FIELD(link.pre_emphasis), NULL, .max = 3,
     .help = "eDP: likewise for pre-emphasis; by default 0, or 2 without the handshake"},
    {"link.tu_size", PS_KEY_INTEGER, FIELD(link.tu_size), "64", .min = 32, .max = 64,
     .help = "eDP: symbols in a transfer unit"},
    {"link.packets", PS_KEY_SWITCH, FIELD(link.packets), "off",
     .help = "eDP: put a secondary packet, of no meaning, in each blanking that has room"},
    {"link.aux_half_bit", PS_KEY_QUANTITY, FIELD(link.aux_half_bit), "500ns", TIME(200e-9, 900e-9),
     .help = "eDP: the source's AUX half-bit"},
    {"link.aux_preamble", PS_KEY_INTEGER, FIELD(link.aux_preamble), "28", .min = 4, .max = 64,
     .help = "eDP: zeros before each AUX request"},

    {"power.vdd", PS_KEY_QUANTITY, FIELD(power.vdd), "3.3V", .min = 0.5, .max = 24, .unit = PS_UNIT_VOLTS,
     .help = "The logic supply"},
    {"power.vled", PS_KEY_QUANTITY, FIELD(power.vled), "12V", .min = 0.5, .max = 60, .unit = PS_UNIT_VOLTS,
     .help = "The backlight's supply"},
    INTERVAL(1, "VDD's rise"),
    INTERVAL(4, "eDP: HPD to training"),
    INTERVAL(6, "eDP: idle before video"),
    INTERVAL(8, "eDP: video to backlight on"),
    INTERVAL(9, "eDP: backlight off to the end of video"),
    INTERVAL(10, "eDP: the end of video to VDD off"),
    INTERVAL(11, "eDP: VDD's fall"),
    INTERVAL(13, "eDP: VLED's rise"),
    INTERVAL(14, "eDP: VLED to PWM"),
    INTERVAL(15, "eDP: PWM to enable"),
    INTERVAL(16, "eDP: disable to the end of PWM"),
    INTERVAL(17, "eDP: the end of PWM to VLED off"),
    INTERVAL(18, "eDP: VLED's fall"),

    {"backlight.pwm_hz", PS_KEY_QUANTITY, FIELD(backlight.pwm_hz), "1kHz", .min = 20, .max = 1e6, .unit = PS_UNIT_HERTZ,
     .help = "The PWM's frequency"},
    {"backlight.duty", PS_KEY_QUANTITY, FIELD(backlight.duty), "80", .max = 100, .unit = PS_UNIT_PERCENT,
     .help = "The PWM's duty"},

    {"cable.loss", PS_KEY_QUANTITY, FIELD(cable.loss_db), "8dB", .max = 60, .unit = PS_UNIT_DECIBELS,
     .help = "eDP: loss from source to panel at 1.35 GHz. The default needs one step of pre-emphasis at 2700"},
    LANE_DELAY(0), LANE_DELAY(1), LANE_DELAY(2), LANE_DELAY(3),

    {"fault.start", PS_KEY_QUANTITY, FIELD(fault.start), NULL, TIME(0, 100),
     .help = "When the faults begin, counted from the start of video. By default they are there from power-on"},
    {"fault.duration", PS_KEY_QUANTITY, FIELD(fault.duration), NULL, TIME(0, 100),
     .help = "How long they last. By default, to the end"},
    {"fault.open", PS_KEY_CHOICE, FIELD(fault.open), "none", .choices = "none|lane0|lane1|lane2|lane3|aux|hpd|all",
     .help = "A broken wire. `all` is every signal, but not the supplies"},
    {"fault.loss", PS_KEY_QUANTITY, FIELD(fault.loss_db), "0", .max = 60, .unit = PS_UNIT_DECIBELS,
     .help = "eDP: more loss"},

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
    if (ps_int_or(scenario->link.swing, 0) + ps_int_or(scenario->link.pre_emphasis, 0) > 3)
        return ps_fail(error, "link.swing and link.pre_emphasis may add up to 3 at most");
    return true;
}
