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
    PS_ROLE_HPD,
    PS_ROLE_AUX,
    PS_SLOW_ROLE_COUNT,

    PS_ROLE_LINK_CLK = PS_SLOW_ROLE_COUNT,
    PS_ROLE_LANE0,
    PS_ROLE_LANE1,
    PS_ROLE_LANE2,
    PS_ROLE_LANE3,
    PS_ROLE_COUNT,
};

enum ps_link_type { PS_LINK_EDP, PS_LINK_LVDS, PS_LINK_UNKNOWN };

const char *ps_role_name(enum ps_role role);
// PS_ROLE_COUNT if there is none.
enum ps_role ps_role_named(const char *name);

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
