// The role that each signal of a connector plays, and one table of what is known about each role.
// The order of `enum ps_role` is only the order in which reports list the signals: ask the table.
#pragma once

#include <stdbool.h>

enum ps_role {
    PS_ROLE_VDD,
    PS_ROLE_VLED,
    PS_ROLE_PWM,
    PS_ROLE_LED_EN,
    PS_ROLE_VIDEO_VALID,
    PS_ROLE_AGING,
    PS_ROLE_IMG_EN,
    PS_ROLE_DCR_EN,
    PS_ROLE_VEDID,
    PS_ROLE_PWM_VOLTS,
    PS_ROLE_LED_EN_VOLTS,
    PS_ROLE_IMG_EN_VOLTS,
    PS_ROLE_DCR_EN_VOLTS,
    PS_ROLE_HPD_VOLTS,
    PS_ROLE_LINK_SWING,
    PS_ROLE_LINK_COMMON_MODE,
    PS_ROLE_AUX_SWING,
    PS_ROLE_HPD,
    PS_ROLE_AUX,
    PS_ROLE_SCL,
    PS_ROLE_SDA,
    PS_SLOW_ROLE_COUNT,

    PS_ROLE_LANE0 = PS_SLOW_ROLE_COUNT,
    PS_ROLE_LANE1,
    PS_ROLE_LANE2,
    PS_ROLE_LANE3,
    PS_ROLE_D0,
    PS_ROLE_D1,
    PS_ROLE_D2,
    PS_ROLE_D3,
    PS_ROLE_CLK,
    PS_ROLE_D0_B,
    PS_ROLE_D1_B,
    PS_ROLE_D2_B,
    PS_ROLE_D3_B,
    PS_ROLE_CLK_B,
    PS_ROLE_LINK_CLK,
    PS_ROLE_COUNT, // also stands for "no role"
};

enum ps_link_type { PS_LINK_EDP, PS_LINK_LVDS, PS_LINK_UNKNOWN };

enum {
    PS_MAX_LANES = 4,    // of an eDP link
    PS_MAX_CHANNELS = 2, // of an LVDS link
    PS_DATA_PAIRS = 4,   // in a channel; they are pairs 0 to 3
    PS_CLOCK_PAIR = 4,
    PS_PAIRS = 5,
};

enum ps_role_kind {
    PS_KIND_NONE,       // of PS_ROLE_COUNT
    PS_KIND_SUPPLY,     // a power rail
    PS_KIND_CONTROL,    // a logic signal of the power sequence: PWM, LED_EN, video valid
    PS_KIND_STRAP,      // a logic input that selects an option: AGING, IMG_EN, DCR_EN
    PS_KIND_VOLTAGE,    // a voltage that is given beside a logic pin or a link
    PS_KIND_SIDEBAND,   // a slow wire of a link: HPD, AUX, SCL, SDA
    PS_KIND_LANE,       // an eDP lane
    PS_KIND_WORD_CLOCK, // the clock of eDP lanes that are given as parallel words
    PS_KIND_PAIR,       // an LVDS data pair or clock pair
};

struct ps_role_info {
    const char *name;
    enum ps_role_kind kind;
    enum ps_link_type link; // PS_LINK_UNKNOWN if the role does not tell which link is in use
    enum ps_role voltage;   // the role that gives this logic pin's voltage, or PS_ROLE_COUNT
    int wire;               // its bit in a set of wires; 0 if no wiring fault can strike it
    int lane;               // of a PS_KIND_LANE
    int channel, pair;      // of a PS_KIND_PAIR
};

// The tables are public only so that the accessors below can be inlined.
extern const struct ps_role_info ps_roles[PS_ROLE_COUNT + 1];
extern const enum ps_role ps_lane_roles[PS_MAX_LANES];
extern const enum ps_role ps_pair_roles[PS_MAX_CHANNELS][PS_PAIRS];

// The wires that a fault can strike. In a set of wires, bit n stands for the nth of these names.
#define PS_WIRE_NAMES                                                                              \
    "hpd|aux|scl|sda|lane0|lane1|lane2|lane3|d0|d1|d2|d3|clk|d0_b|d1_b|d2_b|d3_b|clk_b"

// Returns PS_ROLE_COUNT if no role has that name. Case does not matter.
enum ps_role ps_role_named(const char *name);
// Returns the set of the wires of one kind.
int ps_wires_of_kind(enum ps_role_kind kind);
// Returns a role whose wire is in the set, or PS_ROLE_COUNT if the set is empty.
enum ps_role ps_wires_any(int wires);

static inline const struct ps_role_info *ps_role_info(enum ps_role role)
{
    return &ps_roles[role];
}

static inline const char *ps_role_name(enum ps_role role)
{
    return ps_roles[role].name;
}

static inline bool ps_role_is(enum ps_role role, enum ps_role_kind kind)
{
    return ps_roles[role].kind == kind;
}

// A fast signal travels in blocks of words, and a slow one as single changes.
static inline bool ps_role_is_fast(enum ps_role role)
{
    return ps_role_is(role, PS_KIND_LANE) || ps_role_is(role, PS_KIND_WORD_CLOCK) ||
           ps_role_is(role, PS_KIND_PAIR);
}

// Whether the signal is a voltage, and not logic.
static inline bool ps_role_is_analog(enum ps_role role)
{
    return ps_role_is(role, PS_KIND_SUPPLY) || ps_role_is(role, PS_KIND_VOLTAGE);
}

// Returns the role of a logic pin's voltage, or PS_ROLE_COUNT if it has none.
static inline enum ps_role ps_role_voltage(enum ps_role role)
{
    return ps_roles[role].voltage;
}

static inline enum ps_role ps_lane_role(int lane)
{
    return ps_lane_roles[lane];
}

static inline enum ps_role ps_pair_role(int channel, int pair)
{
    return ps_pair_roles[channel][pair];
}

static inline bool ps_wires_have(int wires, enum ps_role role)
{
    return wires & ps_roles[role].wire;
}
