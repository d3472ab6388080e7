// The two shapes that the connector's signals travel in: single changes of the slow pins, and
// blocks of words from the fast ones.
#pragma once

#include "base/clock.h"
#include "base/memory.h"
#include "base/roles.h"

#include <stdbool.h>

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
    PS_BLOCK_WORDS = 4096, // the most in any block
    PS_LANE_WORD_BITS = 20,
    PS_LANE_WORD_MASK = 0xFFFFF,
};

// eDP lanes as a transceiver sees them: 20 unaligned bits a clock, bit 0 first on the wire.
struct ps_lane_block {
    struct ps_span span;
    int lanes;
    uint32_t *words[PS_MAX_LANES];
    // In a capture the clock may run while the lanes are off, so words need not mean a driver.
    bool captured;
    unsigned unknown, undriven; // the lanes whose words all hold x, or z; those words are 0
};

struct ps_lane_block ps_lane_block_slice(const struct ps_lane_block *block, size_t from, size_t to);

enum { PS_SLOTS = 7, PS_PAIR_FLOATS = 0x80 };

// LVDS pairs, seven slots a clock. Byte n of a word is pair n, and its bit 0 is the earliest slot.
struct ps_pair_block {
    struct ps_span span;
    int channels, pairs; // those that are driven; `pairs` leaves out the clock
    uint64_t *words[PS_MAX_CHANNELS];
    // Laid out as `words`: the data slots that were x or z, which are 0 there. PS_PAIR_FLOATS in a
    // pair's byte says that it was z. NULL if every slot of the channel is known.
    const uint32_t *unknown[PS_MAX_CHANNELS];
    double shortest_period_ps;
    // The furthest that an edge came from its place by the clock pair; negative is early.
    double stray_ps[PS_MAX_CHANNELS][PS_DATA_PAIRS];
};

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

// Whether a supply is high enough for logic that runs from `good_volts` up.
static inline bool ps_is_power_good(const struct ps_pin_change *vdd, double good_volts)
{
    return vdd->level == PS_HIGH || (vdd->level == PS_ANALOG && vdd->volts >= good_volts - 1e-9);
}
