// The connector's signals, and the two shapes that they travel in: single changes of the slow pins,
// and blocks of words from the fast ones.
#pragma once

#include "base/clock.h"
#include "base/memory.h"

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
    // Voltages that stand beside a pin whose own signal is logic
    PS_ROLE_PWM_VOLTS,
    PS_ROLE_LED_EN_VOLTS,
    PS_ROLE_IMG_EN_VOLTS,
    PS_ROLE_DCR_EN_VOLTS,
    PS_ROLE_HPD_VOLTS,
    PS_ROLE_LINK_SWING,
    PS_ROLE_LINK_COMMON_MODE,
    PS_ROLE_AUX_SWING,
    // From here on, the order is that of PS_WIRE_NAMES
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
    PS_ROLE_COUNT,
};

// The wires that a fault can strike. In a set of them, bit n is role PS_ROLE_HPD + n.
#define PS_WIRE_NAMES                                                                              \
    "hpd|aux|scl|sda|lane0|lane1|lane2|lane3|d0|d1|d2|d3|clk|d0_b|d1_b|d2_b|d3_b|clk_b"

static inline bool ps_wires_have(int wires, enum ps_role role)
{
    return wires >> (role - PS_ROLE_HPD) & 1;
}

enum ps_link_type { PS_LINK_EDP, PS_LINK_LVDS, PS_LINK_UNKNOWN };

const char *ps_role_name(enum ps_role role);
// PS_ROLE_COUNT if there is none.
enum ps_role ps_role_named(const char *name);

// Whether it is a voltage, and not logic.
bool ps_role_is_analog(enum ps_role role);
// The role of a logic pin's voltage, or PS_ROLE_COUNT if it has none.
enum ps_role ps_role_voltage(enum ps_role role);

enum ps_level { PS_LOW, PS_HIGH, PS_UNDRIVEN, PS_UNKNOWN, PS_ANALOG };

struct ps_pin_change {
    ps_time time;
    enum ps_role role;
    enum ps_level level;
    double volts; // for PS_ANALOG
};

// In order of time; changes at one time stay in the order added.
struct ps_pin_queue {
    PS_LIST(struct ps_pin_change) changes;
};

void ps_pin_queue_add(struct ps_pin_queue *queue, struct ps_pin_change change);
// Moves the changes before `time` into another queue.
void ps_pin_queue_take(struct ps_pin_queue *queue, ps_time time, struct ps_pin_queue *into);

enum {
    PS_MAX_LANES = 4,
    PS_BLOCK_WORDS = 4096, // the most in any block
    PS_LANE_WORD_BITS = 20,
    PS_LANE_WORD_MASK = 0xFFFFF,
};

// eDP lanes as a transceiver sees them: 20 unaligned bits a clock, bit 0 first on the wire.
struct ps_lane_block {
    struct ps_span span;
    int lanes;
    uint32_t *words[PS_MAX_LANES];
};

struct ps_lane_block ps_lane_block_slice(const struct ps_lane_block *block, size_t from, size_t to);

enum { PS_MAX_CHANNELS = 2, PS_SLOTS = 7, PS_DATA_PAIRS = 4, PS_CLOCK_PAIR = 4, PS_PAIRS = 5 };

// LVDS pairs, seven slots a clock. Byte n of a word is pair n, and its bit 0 is the earliest slot.
struct ps_pair_block {
    struct ps_span span;
    int channels, pairs; // those that are driven; `pairs` leaves out the clock
    uint64_t *words[PS_MAX_CHANNELS];
    double shortest_period_ps;
    // The furthest that an edge came from its place by the clock pair; negative is early.
    double stray_ps[PS_MAX_CHANNELS][PS_DATA_PAIRS];
};

static inline enum ps_role ps_pair_role(int channel, int pair)
{
    return (enum ps_role)(PS_ROLE_D0 + channel * PS_PAIRS + pair);
}

// The word that begins `offset` slots into `older`.
static inline uint64_t ps_pairs_cut(uint64_t older, uint64_t newer, int offset)
{
    const uint64_t bytes = 0x0101010101U, low = bytes * (0x7FU >> offset);
    return (older >> offset & low) | (newer << (PS_SLOTS - offset) & (bytes * 0x7F ^ low));
}

// Where a receiver strobes each slot, from its middle, as a fraction of the strobe window.
static inline double ps_strobe_offset(int slot)
{
    return (slot * 3 % PS_SLOTS) / 6.0 - 0.5;
}

// A panel's logic runs above this. The datasheets do not say; it is 90 % of their lowest VDD.
#define PS_POWER_GOOD_VOLTS 2.7

static inline bool ps_is_power_good(const struct ps_pin_change *vdd)
{
    return vdd->level == PS_HIGH || (vdd->level == PS_ANALOG && vdd->volts >= PS_POWER_GOOD_VOLTS);
}
