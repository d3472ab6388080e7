// The faults that can garble the pairs, and where each leaves the slots that were meant for a pair.
#pragma once

#include "lvds/codec/mapping.h"

// `wires` is a set of ps_data_wire numbers.
struct ps_pair_fault {
    enum ps_pair_fault_kind {
        PS_FAULT_DE_STUCK, // at `amount`
        PS_FAULT_DE_INVERTED,
        PS_FAULT_STUCK, // at `amount`
        PS_FAULT_INVERTED,
        PS_FAULT_LATE,         // by `amount` slots
        PS_FAULT_CLOCK_LATE,   // of the channels of `wires`, by `amount` slots
        PS_FAULT_ALL_INVERTED, // the clock too, which makes it `amount` slots late
        PS_FAULT_SWAPPED,
        PS_FAULT_REVERSED,
        PS_FAULT_CROSSED, // the channels; before the other faults if `amount` is set
        // These do not change the routing.
        PS_FAULT_MAPPING,
        PS_FAULT_MIRROR,
        PS_FAULT_BIT_ERRORS,
        PS_FAULT_CHANNELS_APART,
        PS_FAULT_DE_ELSEWHERE, // it is not known why
    } kind;
    unsigned wires;
    int amount;
};

// An inverted clock rises where it should fall, which is three or four slots late.
static inline bool ps_is_clock_inversion(int slots_late)
{
    const int within_a_word = (slots_late + PS_SLOTS) % PS_SLOTS;
    return within_a_word == 3 || within_a_word == 4;
}

enum ps_forced_level { PS_NOT_FORCED, PS_FORCED_LOW, PS_FORCED_HIGH };

// What became of the slots that were meant for one wire.
struct ps_route {
    int wire, late;
    bool inverted, de_inverted;
    enum ps_forced_level stuck, de_stuck;
};

struct ps_routing {
    struct ps_route routes[PS_DATA_WIRES];
};

struct ps_routing ps_sound_routing(void);
// The fault strikes after those that the routing already has.
void ps_routing_add(struct ps_routing *routing, const struct ps_pair_fault *fault);
bool ps_same_route(const struct ps_route *a, const struct ps_route *b);

enum { PS_MOST_PAIR_FAULTS = 192 };
// Every fault that changes the routing of these wires, the likelier first. Gives their number.
size_t ps_list_pair_faults(unsigned wires, struct ps_pair_fault faults[PS_MOST_PAIR_FAULTS]);

// The seven slots of a pair that begin `late` slots after its word does.
static inline unsigned ps_late_slots(const ps_lvds_word *word, int pair, int late)
{
    // Whole words are added to make the division round down.
    enum { BIAS = 16 };
    const unsigned slots = (unsigned)(late + BIAS * PS_SLOTS);
    word += (int)(slots / PS_SLOTS) - BIAS;
    return (ps_slots_of(word[0], pair) | ps_slots_of(word[1], pair) << PS_SLOTS) >>
               slots % PS_SLOTS &
           PS_ALL_SLOTS;
}
