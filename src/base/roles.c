#include "base/roles.h"

#include <strings.h>

#define EITHER PS_LINK_UNKNOWN
#define NONE PS_ROLE_COUNT
// The place of a wire's name in PS_WIRE_NAMES. A unit test holds the two together.
#define WIRE(place) .wire = 1 << (place)
#define LANE(name, number, place)                                                                  \
    {                                                                                              \
        name, PS_KIND_LANE, PS_LINK_EDP, NONE, WIRE(place), .lane = (number)                       \
    }
#define PAIR(name, in_channel, number, place)                                                      \
    {                                                                                              \
        name, PS_KIND_PAIR, PS_LINK_LVDS, NONE, WIRE(place), .channel = (in_channel),              \
                                                             .pair = (number)                      \
    }

const struct ps_role_info ps_roles[PS_ROLE_COUNT + 1] = {
    [PS_ROLE_VDD] = {"vdd", PS_KIND_SUPPLY, EITHER, .voltage = NONE},
    [PS_ROLE_VLED] = {"vled", PS_KIND_SUPPLY, EITHER, .voltage = NONE},
    [PS_ROLE_VEDID] = {"vedid", PS_KIND_SUPPLY, EITHER, .voltage = NONE},
    [PS_ROLE_PWM] = {"pwm", PS_KIND_CONTROL, EITHER, .voltage = PS_ROLE_PWM_VOLTS},
    [PS_ROLE_LED_EN] = {"led_en", PS_KIND_CONTROL, EITHER, .voltage = PS_ROLE_LED_EN_VOLTS},
    [PS_ROLE_VIDEO_VALID] = {"video_valid", PS_KIND_CONTROL, EITHER, .voltage = NONE},
    [PS_ROLE_AGING] = {"aging", PS_KIND_STRAP, EITHER, .voltage = NONE},
    [PS_ROLE_IMG_EN] = {"img_en", PS_KIND_STRAP, EITHER, .voltage = PS_ROLE_IMG_EN_VOLTS},
    [PS_ROLE_DCR_EN] = {"dcr_en", PS_KIND_STRAP, EITHER, .voltage = PS_ROLE_DCR_EN_VOLTS},

    [PS_ROLE_PWM_VOLTS] = {"pwm_volts", PS_KIND_VOLTAGE, EITHER, .voltage = NONE},
    [PS_ROLE_LED_EN_VOLTS] = {"led_en_volts", PS_KIND_VOLTAGE, EITHER, .voltage = NONE},
    [PS_ROLE_IMG_EN_VOLTS] = {"img_en_volts", PS_KIND_VOLTAGE, EITHER, .voltage = NONE},
    [PS_ROLE_DCR_EN_VOLTS] = {"dcr_en_volts", PS_KIND_VOLTAGE, EITHER, .voltage = NONE},
    [PS_ROLE_HPD_VOLTS] = {"hpd_volts", PS_KIND_VOLTAGE, EITHER, .voltage = NONE},
    [PS_ROLE_LINK_SWING] = {"link_swing", PS_KIND_VOLTAGE, EITHER, .voltage = NONE},
    [PS_ROLE_LINK_COMMON_MODE] = {"link_common_mode", PS_KIND_VOLTAGE, EITHER, .voltage = NONE},
    [PS_ROLE_AUX_SWING] = {"aux_swing", PS_KIND_VOLTAGE, EITHER, .voltage = NONE},

    [PS_ROLE_HPD] = {"hpd", PS_KIND_SIDEBAND, PS_LINK_EDP, PS_ROLE_HPD_VOLTS, WIRE(0)},
    [PS_ROLE_AUX] = {"aux", PS_KIND_SIDEBAND, PS_LINK_EDP, NONE, WIRE(1)},
    [PS_ROLE_SCL] = {"scl", PS_KIND_SIDEBAND, PS_LINK_LVDS, NONE, WIRE(2)},
    [PS_ROLE_SDA] = {"sda", PS_KIND_SIDEBAND, PS_LINK_LVDS, NONE, WIRE(3)},

    [PS_ROLE_LANE0] = LANE("lane0", 0, 4),
    [PS_ROLE_LANE1] = LANE("lane1", 1, 5),
    [PS_ROLE_LANE2] = LANE("lane2", 2, 6),
    [PS_ROLE_LANE3] = LANE("lane3", 3, 7),
    [PS_ROLE_LINK_CLK] = {"link_clk", PS_KIND_WORD_CLOCK, PS_LINK_EDP, .voltage = NONE},

    [PS_ROLE_D0] = PAIR("d0", 0, 0, 8),
    [PS_ROLE_D1] = PAIR("d1", 0, 1, 9),
    [PS_ROLE_D2] = PAIR("d2", 0, 2, 10),
    [PS_ROLE_D3] = PAIR("d3", 0, 3, 11),
    [PS_ROLE_CLK] = PAIR("clk", 0, PS_CLOCK_PAIR, 12),
    [PS_ROLE_D0_B] = PAIR("d0_b", 1, 0, 13),
    [PS_ROLE_D1_B] = PAIR("d1_b", 1, 1, 14),
    [PS_ROLE_D2_B] = PAIR("d2_b", 1, 2, 15),
    [PS_ROLE_D3_B] = PAIR("d3_b", 1, 3, 16),
    [PS_ROLE_CLK_B] = PAIR("clk_b", 1, PS_CLOCK_PAIR, 17),

    [NONE] = {"none", PS_KIND_NONE, EITHER, .voltage = NONE},
};

const enum ps_role ps_lane_roles[PS_MAX_LANES] = {PS_ROLE_LANE0, PS_ROLE_LANE1, PS_ROLE_LANE2,
                                                  PS_ROLE_LANE3};

const enum ps_role ps_pair_roles[PS_MAX_CHANNELS][PS_PAIRS] = {
    {PS_ROLE_D0, PS_ROLE_D1, PS_ROLE_D2, PS_ROLE_D3, PS_ROLE_CLK},
    {PS_ROLE_D0_B, PS_ROLE_D1_B, PS_ROLE_D2_B, PS_ROLE_D3_B, PS_ROLE_CLK_B},
};

enum ps_role ps_role_named(const char *name)
{
    enum ps_role role = 0;
    while (role < PS_ROLE_COUNT && strcasecmp(name, ps_roles[role].name) != 0)
        role++;
    return role;
}

int ps_wires_of_kind(enum ps_role_kind kind)
{
    int wires = 0;
    for (enum ps_role role = 0; role < PS_ROLE_COUNT; role++)
        wires |= ps_role_is(role, kind) ? ps_roles[role].wire : 0;
    return wires;
}

enum ps_role ps_wires_any(int wires)
{
    enum ps_role role = 0;
    while (role < PS_ROLE_COUNT && !ps_wires_have(wires, role))
        role++;
    return role;
}
